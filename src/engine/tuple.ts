import { identical } from "../dag/equality";
import { mix } from "../dag/hash";
import { Term } from "../dag/term";
import type { Match } from "../query/match/source";
import type { SortKey } from "../query/plan/logical";
import { compareOrder, compareTerms } from "../dag/value/value";

/** What a column holds if it holds no term, such as a place. Operators only hash, equate and order these. */
export interface Token {
  readonly hash: number;
  isSame(other: Token): boolean;
  compare?(other: Token): number;
}

/** Undefined is no value. */
export type Cell = Term | Token | number | undefined;

/**
 * A row as operators pass it on: an array with a cell for each column of the plan. It is never changed once it has
 * been passed on. No two tuples of one operator are the same in that operator's columns, unless they carry `Copies`.
 */
export type Tuple = Cell[];

/** A cell that says something about its tuple, but does not tell it from others. */
abstract class Annotation implements Token {
  get hash(): number {
    return 0;
  }

  isSame(): boolean {
    return true;
  }
}

/**
 * Stands in the column of a place, and says that the tuple stands for this many equal rows. So a count need not visit
 * each copy of a term.
 */
export class Copies extends Annotation {
  constructor(readonly count: number) {
    super();
  }
}

/** How a pattern has matched at a node: where its slots stand, and which operands of a chain it has taken. */
export class Detail extends Annotation {
  /** A cache for the consumer. All the copies of a term share one detail, so they can share their `bindings` too. */
  made: unknown = undefined;

  constructor(readonly match: Match) {
    super();
  }
}

/**
 * A copy of a tuple that is safe to keep. A `Detail` refers to its whole root as it was, and would keep that in memory
 * after an edit.
 */
export function withoutDetails(tuple: Tuple): Tuple {
  return tuple.map((cell) => (cell instanceof Detail ? undefined : cell));
}

/** How many rows a tuple stands for. `columns` are those that may hold `Copies`. */
export function weightOf(tuple: Tuple, columns: readonly number[]): number {
  let weight = 1;
  for (let i = 0; i < columns.length; i++) weight *= (tuple[columns[i]] as Copies).count;
  return weight;
}

export function hashCell(cell: Cell): number {
  return cell === undefined ? 0 : typeof cell === "number" ? cell & 0x3fffffff : cell.hash;
}

/** Terms are the same if they print alike. */
export function sameCell(a: Cell, b: Cell): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object") return (a ?? b) instanceof Annotation;
  return a instanceof Term ? b instanceof Term && identical(a, b) : !(b instanceof Term) && a.isSame(b);
}

export function hashTuple(tuple: Tuple, columns: readonly number[]): number {
  let hash = 0;
  for (let i = 0; i < columns.length; i++) hash = mix(hash, hashCell(tuple[columns[i]]));
  return hash;
}

export function sameTuple(a: Tuple, b: Tuple, columns: readonly number[]): boolean {
  for (let i = 0; i < columns.length; i++) if (!sameCell(a[columns[i]], b[columns[i]])) return false;
  return true;
}

/** Copies some columns from one tuple into another, which must not have been passed on yet. */
export function copyColumns(from: Tuple, to: Tuple, columns: readonly number[]): Tuple {
  for (let i = 0; i < columns.length; i++) to[columns[i]] = from[columns[i]];
  return to;
}

function compareCells(a: Cell, b: Cell, byText: boolean): number {
  if (a instanceof Term || b instanceof Term) return (byText ? compareTerms : compareOrder)(a as Term, b as Term);
  if (a === undefined || b === undefined) return a === undefined ? 1 : -1;
  return typeof a === "number" ? a - (b as number) : a.compare!(b as Token);
}

export type Comparator = (a: Tuple, b: Tuple) => number;

export function comparatorOf(keys: readonly SortKey[]): Comparator {
  return (a, b) => {
    for (let i = 0; i < keys.length; i++) {
      const { column, descending, byText } = keys[i];
      const sign = a[column] === b[column] ? 0 : compareCells(a[column], b[column], byText);
      if (sign !== 0) return descending ? -sign : sign;
    }
    return 0;
  };
}
