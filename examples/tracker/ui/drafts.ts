// Text that has been typed and is not saved yet. It goes to localStorage at each keystroke, because that is written at
// once, whereas a save that begins as the tab closes may never end.
import * as v from "valibot";
import { newId } from "../data/schema";

export type TextField = "title" | "notes";

const Draft = v.object({
  /** Its key in localStorage. Two tabs' drafts of one field have different keys. */
  key: v.string(),
  text: v.string(),
  /** Counts the keystrokes, to tell whether a save is of the latest. */
  revision: v.number(),
  /** The stored texts that it may replace: the one that the typing began on, and its own earlier saves. */
  replaces: v.array(v.string()),
});
export type Draft = v.InferOutput<typeof Draft>;

const prefixOf = (id: string, field: TextField): string => `draft/${id}/${field}/`;

/** A browser may refuse localStorage, or have no room in it. A draft then lasts as long as its box does. */
function ifPossible<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

const read = (key: string): Draft | undefined => ifPossible(() => v.parse(Draft, JSON.parse(localStorage[key])));

export function newDraft(id: string, field: TextField, stored: string): Draft {
  return { key: prefixOf(id, field) + newId(), text: stored, revision: 0, replaces: [stored] };
}

export function findDraft(id: string, field: TextField): Draft | undefined {
  const key = ifPossible(() => Object.keys(localStorage).find((each) => each.startsWith(prefixOf(id, field))));
  return key === undefined ? undefined : read(key);
}

export function keepDraft(draft: Draft): void {
  ifPossible(() => localStorage.setItem(draft.key, JSON.stringify(draft)));
}

/** Does nothing if more has been typed since. */
export function forgetDraft({ key, revision }: Draft): void {
  if ((read(key)?.revision ?? Infinity) <= revision) localStorage.removeItem(key);
}
