import type { KeyboardEvent } from "react";

/** Makes the arrow keys, Home and End choose among a list's items. The list is then one stop for Tab. */
export function moveInList(event: KeyboardEvent<HTMLElement>): void {
  const items = [...event.currentTarget.querySelectorAll<HTMLElement>("[data-item]")];
  const at = items.indexOf(event.target as HTMLElement);
  const targets: Record<string, number> = {
    ArrowDown: at + 1,
    ArrowUp: at - 1,
    Home: 0,
    End: items.length - 1,
    Enter: at,
    " ": at,
  };
  const item = items[targets[event.key]];
  if (at < 0 || !item) return;
  event.preventDefault();
  item.focus();
  item.click();
}
