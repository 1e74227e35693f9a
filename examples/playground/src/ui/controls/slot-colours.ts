const COLOURS = 5;

/** Finds the slots in a query's text. Strings are matched too, without a group, to pass over what is in them. */
export const SLOTS = /"(?:\\.|[^"\\])*"|\?([\p{L}_][\p{L}\p{M}\p{N}_']*)/gu;

/** Gives each slot of a query the class of its colour, in the order in which the slots first stand. */
export function slotColours(query: string): (slot: string) => string {
  const names = [...new Set([...query.matchAll(SLOTS)].flatMap(([, name]) => name?.normalize() ?? []))];
  return (slot) => {
    // A column such as that of count() has a name that is not in the text.
    const index = names.indexOf(slot.normalize());
    return index < 0 ? "slot" : `slot slot-${index % COLOURS}`;
  };
}
