import type { MouseEvent } from "react";

/** A handler that takes a double click for one click. The second would do it again, or to whatever has moved there. */
export function once(handle: () => void): (event: MouseEvent) => void {
  return (event) => {
    event.preventDefault();
    if (event.detail <= 1) handle();
  };
}
