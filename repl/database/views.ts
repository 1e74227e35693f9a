import type { Store } from "../../src/index";

/** The texts of each view's definitions, by the view's name. */
export type ViewTexts = ReadonlyMap<string, readonly string[]>;

/** Takes a store that has the views `from` to the views `to`. */
export function switchViews(store: Pick<Store, "define" | "undefine">, from: ViewTexts, to: ViewTexts): void {
  if (from === to) return;
  for (const name of from.keys()) if (!to.has(name)) store.undefine(name);
  const changed = [...to].flatMap(([name, texts]) => (from.get(name) === texts ? [] : texts));
  if (changed.length > 0) store.define(...changed);
}
