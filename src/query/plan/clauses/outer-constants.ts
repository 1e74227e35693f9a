import { equal } from "../../../dag/equality";
import type { Term } from "../../../dag/term";
import type { Source } from "../../match/source";
import { MatchState, type Values } from "../../match/state";
import { type Condition, readingColumns } from "../logical";

/**
 * The condition for a pattern in an inner query that names an outer slot which a match need not bind: on one side of
 * `|`, or in an optional field. A join on that slot would drop the matches that leave it unbound. But an outer slot is
 * a constant, so they must stay, and only the matches that do bind it must agree with its value.
 *
 * `homes` has the outer column for each such slot of `source`, and `term` is the column of what the source has matched.
 */
export function meetsConstants(source: Source, term: number, homes: ReadonlyMap<number, number>): Condition {
  const optional = [...homes.keys()];
  const others = source.slots.filter((slot) => !homes.has(slot));
  const same = (slot: number, a: Term | undefined, b: Term | undefined): boolean =>
    a && b ? (source.outer.includes(slot) ? source.agree(slot, a, b) : equal(a, b)) : a === b;

  function holds({ values: row, parameters, context, meter, budget }: MatchState): boolean {
    const fits = (values: Values): boolean =>
      optional.every((slot) => !values[slot] || source.agree(slot, values[slot], row[homes.get(slot)!]));
    if (!fits(row)) return false;
    // Matches that differ only in whether they bind such a slot would give equal rows, so only the first is kept.
    const state = Object.assign(new MatchState(row.length, context, meter, budget), { parameters });
    const first = source
      .matchesAt(row[term]!, undefined, state)
      .find(({ values }) => fits(values) && others.every((slot) => same(slot, values[slot], row[slot])));
    return !first || optional.every((slot) => !first.values[slot] === !row[slot]);
  }

  return {
    ...readingColumns([term, ...source.slots, ...homes.values()]),
    parameterized: source.parameters.length > 0,
    holds,
  };
}
