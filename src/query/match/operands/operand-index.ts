import { LivedagError } from "../../../dag/error";
import { mix } from "../../../dag/hash";
import { checkHeap } from "../../../dag/heap";
import type { Term } from "../../../dag/term";
import type { Laws } from "../laws";
import type { Part } from "../part";
import type { MatchState, Values } from "../state";

// In `?a * ?x + ?b * ?x`, the second product is sought once for each operand that the first one takes. Scanning the sum
// each time is quadratic. So this is done as a hash join: the operands are filed by the values that they would give ?x.

/** Up to this many operands, scanning costs less than an index. */
const FEW = 12;
/** How often a part scans the operands before they are indexed for it. Most searches end sooner. */
const SCANS = 2;
/** For more operands than this, the heap is checked before an index is built. */
const MANY = 4096;
const BYTES_AN_ENTRY = 120;

/** A hash of the values of `slots`, the same for values that agree under the laws. Undefined if one has no value. */
export function keyOf(slots: readonly number[], values: Values, laws: Laws): number | undefined {
  let key = 0;
  for (const slot of slots) {
    const value = values[slot];
    if (value === undefined) return undefined;
    key = mix(key, laws.bagHash(value));
  }
  return key;
}

/**
 * The values that `keyOf(slots)` can take when `part` matches `term`, ignoring what is bound in `state`. Undefined if
 * they are too costly to find. With `guarded`, early guards prune too; that is sound only if none of the part's slots
 * has been bound before it.
 */
export function keysAt(
  part: Part,
  term: Term,
  slots: readonly number[],
  guarded: boolean,
  state: MatchState,
  laws: Laws,
): readonly number[] | undefined {
  state.meter.tick(1);
  if (!part.fits(term)) return [];
  const trial = state.trial(guarded);
  const keys: number[] = [];
  let known = true;
  try {
    part.search(term, trial, undefined, () => {
      const key = keyOf(slots, trial.values, laws);
      if (key === undefined) known = false;
      else if (!keys.includes(key)) keys.push(key);
      return !known || slots.length === 0;
    });
  } catch (error) {
    // The real search may never try this operand, so a limit that only the trial passes is no error.
    if (error instanceof LivedagError && ["step-budget", "digit-limit"].includes(error.code)) return undefined;
    throw error;
  }
  return known ? keys : undefined;
}

/** The positions of some operands by key, and of those that could have any key. */
interface Positions {
  readonly byKey: Map<number, number[]>;
  readonly anyKey: number[];
}

/** Finds, among the operands of one call or list, those that one part of a pattern could take. */
export class OperandIndex {
  private lookups = 0;
  /** One index for each set of slots that were bound at a lookup. Only alternatives lead to more than one. */
  private readonly indexes = new Map<string, Positions>();

  /** Whether an index could pay off for so many operands. */
  static suits(operands: number): boolean {
    return operands > FEW;
  }

  constructor(
    private readonly part: Part,
    /** The slots that the part mentions. */
    private readonly slots: readonly number[],
    private readonly terms: readonly Term[],
    private readonly laws: Laws,
  ) {}

  /** Whether the part is known to match no operand, whatever is bound. */
  get isEmpty(): boolean {
    const buckets = this.indexes.get("");
    return buckets !== undefined && buckets.byKey.size + buckets.anyKey.length === 0;
  }

  /** The positions worth trying with what is bound now, in order. Undefined while scanning is the better way. */
  positions(state: MatchState): readonly number[] | undefined {
    if (this.lookups++ < SCANS) return undefined;
    const bound = this.slots.filter((slot) => state.values[slot] !== undefined);
    const name = bound.join();
    if (!this.indexes.has(name)) this.indexes.set(name, this.build(bound, state));
    const { byKey, anyKey } = this.indexes.get(name)!;
    const bucket = byKey.get(keyOf(bound, state.values, this.laws)!) ?? [];
    return anyKey.length === 0 ? bucket : bucket.concat(anyKey).sort((a, b) => a - b);
  }

  private build(bound: readonly number[], state: MatchState): Positions {
    const { terms, part, laws } = this;
    if (terms.length > MANY) checkHeap(BYTES_AN_ENTRY * terms.length);
    const { byKey, anyKey }: Positions = { byKey: new Map(), anyKey: [] };
    for (let i = 0; i < terms.length; i++) {
      const keys = keysAt(part, terms[i], bound, bound.length === 0, state, laws);
      if (!keys) anyKey.push(i);
      else for (const key of keys) if (!byKey.get(key)?.push(i)) byKey.set(key, [i]);
    }
    return { byKey, anyKey };
  }
}
