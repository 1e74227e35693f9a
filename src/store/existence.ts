import { mix } from "../dag/hash";
import type { MatchState, Values } from "../query/match/state";
import type { Source } from "../query/match/source";
import type { Collection } from "./sources/candidates";
import { countMatches } from "./sources/multiplicity";

/** How many matches have one set of values for a pattern's outer slots, and who has asked. */
export interface Fact<Asker> {
  readonly index: Existence<Asker>;
  readonly hash: number;
  readonly values: Values;
  count: number;
  askers: Set<Asker> | undefined;
}

/** The same for values that agree in `slots`. */
export function hashOfSlots(source: Source, slots: readonly number[], values: Values): number {
  let hash = 0;
  for (const slot of slots) hash = mix(hash, source.hashOf(slot, values[slot]!));
  return hash;
}

/** The index behind one `exists`, on the slots that its pattern has in common with the query. */
export class Existence<Asker> {
  private readonly facts = new Map<number, Fact<Asker>[]>();

  constructor(
    private readonly source: Source,
    collection: Collection,
    state: MatchState,
  ) {
    countMatches(source, collection, state, ({ values }, places) => (this.fact(values).count += places));
  }

  holds(values: Values): boolean {
    return (this.find(hashOfSlots(this.source, this.source.outer, values), values)?.count ?? 0) > 0;
  }

  /** The fact for these values, which is kept until `tidy` finds no use for it. */
  fact(values: Values): Fact<Asker> {
    const { outer } = this.source;
    const hash = hashOfSlots(this.source, outer, values);
    let fact = this.find(hash, values);
    if (!fact) {
      const own = values.map((value, slot) => (outer.includes(slot) ? value : undefined));
      fact = { index: this, hash, values: own, count: 0, askers: undefined };
      this.facts.set(hash, [...(this.facts.get(hash) ?? []), fact]);
    }
    return fact;
  }

  tidy(fact: Fact<Asker>): void {
    if (fact.count > 0 || fact.askers?.size) return;
    const others = this.facts.get(fact.hash)?.filter((other) => other !== fact);
    if (others?.length) this.facts.set(fact.hash, others);
    else this.facts.delete(fact.hash);
  }

  private find(hash: number, values: Values): Fact<Asker> | undefined {
    const { source } = this;
    const agrees = (fact: Fact<Asker>): boolean =>
      source.outer.every((slot) => source.agree(slot, fact.values[slot]!, values[slot]!));
    return this.facts.get(hash)?.find(agrees);
  }
}
