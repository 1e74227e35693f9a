import { mix } from "../../dag/hash";
import type { Term } from "../../dag/term";
import { equalValues, hashOfValues } from "../../dag/value/value";
import { HashSlots } from "../../table/hash-slots";
import { UNINDEXED_ROWS } from "../costs";
import type { Dictionary } from "./dictionary";
import { atLeast, HashChains } from "./hash-chains";

// A fact is a row of integers: its flags, and then the ids of its arguments. Where derivations are counted, two more
// fields lie before the flags.

/** The number of its derivations. */
export const TOTAL = -1;
/** The number of its derivations whose premises are all from earlier rounds than the fact. While there is one, it is well founded. */
export const SUPPORT = -2;
export const FLAGS = 0;
const ARGUMENTS = 1;

/** The row is in use. */
const USED = 1;
/** The rules see the fact. */
export const ACTIVE = 2;
/** Queries see it. This differs from `ACTIVE` during a commit, and for a fact that `min` or `max` has a better one for. */
export const SHOWN = 4;
/** It is among the facts to be looked at when the fixpoint is reached. */
export const TOUCHED = 8;

interface Index {
  readonly positions: readonly number[];
  readonly chains: HashChains;
}

function hashOfIds(ids: Int32Array, start: number, count: number): number {
  let hash = 0;
  for (let i = 0; i < count; i++) hash = mix(hash, ids[start + i]);
  return hash;
}

/** A set of facts, each known by the number of its row, with a hash index for each way in which it has been looked up. */
export class Relation {
  /** The rows in use. */
  size = 0;
  /** The rows that queries see. */
  shown = 0;
  /** The facts that have become active, or ceased to be, in the last round. */
  delta: readonly number[] = [];
  deltaSign: 1 | -1 = 1;
  private data = new Int32Array(0);
  /** By row: the round in which it became active. */
  private rounds = new Float64Array(0);
  private readonly width: number;
  /** A bound on the rows. 0 is no row. */
  span = 1;
  private readonly free: number[] = [];
  /** By the ids of all arguments. */
  private readonly byIds = new HashSlots();
  /** The first row that `append` has left out of `byIds`, or 0. */
  private unhashed = 0;
  private readonly indexes: Index[] = [];

  /** Unless it `counts` derivations, its rows have no `TOTAL`, `SUPPORT` or round, and are shown from the start. */
  constructor(
    readonly arity: number,
    readonly dictionary: Dictionary,
    readonly counts = true,
  ) {
    this.width = ARGUMENTS + arity - (counts ? SUPPORT : 0);
  }

  get(row: number, field: number): number {
    return this.data[row * this.width + field];
  }

  /** Adds to a field, and gives its new value. A flag is set by adding it, and cleared by taking it away. */
  add(row: number, field: number, amount: number): number {
    return (this.data[row * this.width + field] += amount);
  }

  has(row: number, flag: number): boolean {
    return (this.data[row * this.width + FLAGS] & flag) !== 0;
  }

  id(row: number, position: number): number {
    return this.data[row * this.width + ARGUMENTS + position];
  }

  value(row: number, position: number): Term {
    return this.dictionary.terms[this.id(row, position)]!;
  }

  /** A row's arguments: all, or those at some positions. */
  values(row: number, positions?: readonly number[]): Term[] {
    const values = new Array<Term>(positions?.length ?? this.arity);
    for (let i = 0; i < values.length; i++) values[i] = this.value(row, positions ? positions[i] : i);
    return values;
  }

  round(row: number): number {
    return this.rounds[row];
  }

  /** Lets the rules see a fact. All its derivations so far are from older facts, so all of them support it. */
  activate(row: number, round: number): void {
    if (row >= this.rounds.length) this.rounds = atLeast(this.rounds, this.span);
    this.rounds[row] = round;
    this.add(row, FLAGS, ACTIVE);
    this.data[row * this.width + SUPPORT] = this.get(row, TOTAL);
  }

  setShown(row: number, shown: boolean): void {
    this.add(row, FLAGS, shown ? SHOWN : -SHOWN);
    this.shown += shown ? 1 : -1;
  }

  /**
   * `rowFor` for `count` facts, whose ids follow each other in `ids`. Their slots are first read in one short loop, which
   * lets the processor fetch many from memory at once.
   */
  rowsFor(ids: Int32Array, count: number, rows: Int32Array): void {
    const { arity } = this;
    for (let i = 0; i < count; i++) rows[i] = hashOfIds(ids, i * arity, arity);
    this.byIds.prefetch(rows, count);
    for (let i = 0; i < count; i++) rows[i] = this.rowFor(ids, i * arity, rows[i]);
  }

  /** The row whose arguments have the ids from `start` on. If there is none, it is added, without derivations. */
  rowFor(ids: Int32Array, start = 0, hash = hashOfIds(ids, start, this.arity)): number {
    if (this.unhashed !== 0) this.hashAppended();
    const { arity, width, data, byIds } = this;
    for (let row = byIds.first(hash); row !== 0; row = byIds.next(hash)) {
      let same = 0;
      while (same < arity && data[row * width + ARGUMENTS + same] === ids[start + same]) same++;
      if (same === arity) return row;
    }
    const row = this.insert(ids, start);
    byIds.add(row, hash);
    return row;
  }

  /** Adds a row that is known to be new, to a relation that never loses one. It is hashed only if `rowFor` is called later. */
  append(ids: Int32Array, start = 0): void {
    const row = this.insert(ids, start);
    this.unhashed ||= row;
  }

  /** Gives up a row that has no derivations. */
  remove(row: number): void {
    this.byIds.remove(row, this.hashOfRow(row));
    for (const { chains } of this.indexes) chains.remove(row);
    for (let i = 0; i < this.arity; i++) this.dictionary.release(this.id(row, i));
    this.data[row * this.width + FLAGS] = 0;
    this.free.push(row);
    this.size--;
  }

  /** All the rows with `flag`. */
  rows(flag = USED): number[] {
    const rows: number[] = [];
    for (let row = 1; row < this.span; row++) if (this.has(row, flag)) rows.push(row);
    return rows;
  }

  /** The rows with `flag` whose arguments at `positions` have these values, as by `==`. */
  lookUp(positions: readonly number[], values: readonly Term[], flag: number): number[] {
    if (positions.length === 0) return this.rows(flag);
    const rows: number[] = [];
    const chains = this.chainsOn(positions);
    for (let row = chains.first(hashOfValues(values)); row !== 0; row = chains.next(row)) {
      let same = this.has(row, flag) ? 0 : -1;
      while (same >= 0 && same < values.length) {
        const value = this.value(row, positions[same]);
        same = value === values[same] || equalValues(value, values[same]) ? same + 1 : -1;
      }
      if (same >= 0) rows.push(row);
    }
    return rows;
  }

  /** The rows in use that have the same arguments at `positions` as this one. */
  group(row: number, positions: readonly number[]): number[] {
    const rows = this.lookUp(positions, this.values(row, positions), USED);
    return rows.filter((other) => positions.every((position) => this.id(other, position) === this.id(row, position)));
  }

  /** About how many rows `lookUp` would read. It builds no index. */
  count(positions: readonly number[], values: readonly Term[]): number {
    if (positions.length === 0) return this.size;
    return this.existing(positions)?.count(hashOfValues(values)) ?? Math.min(this.size, UNINDEXED_ROWS);
  }

  /** The rows by `hashOfValues` of their arguments at `positions`. The first call builds this index. */
  chainsOn(positions: readonly number[]): HashChains {
    const known = this.existing(positions);
    if (known) return known;
    const chains = new HashChains();
    for (let row = 1; row < this.span; row++) if (this.has(row, USED)) chains.add(row, this.hash(row, positions));
    this.indexes.push({ positions, chains });
    return chains;
  }

  private existing(positions: readonly number[]): HashChains | undefined {
    for (const index of this.indexes) {
      if (index.positions.length === positions.length && index.positions.every((each, i) => each === positions[i]))
        return index.chains;
    }
    return undefined;
  }

  private hashAppended(): void {
    for (let row = this.unhashed; row < this.span; row++) this.byIds.add(row, this.hashOfRow(row));
    this.unhashed = 0;
  }

  private hashOfRow(row: number): number {
    return hashOfIds(this.data, row * this.width + ARGUMENTS, this.arity);
  }

  private insert(ids: Int32Array, start: number): number {
    const { width, indexes } = this;
    const row = this.free.pop() ?? this.span++;
    if (this.span * width > this.data.length) this.data = atLeast(this.data, this.span * width);
    this.data[row * width + FLAGS] = USED;
    if (!this.counts) this.setShown(row, true);
    for (let i = 0; i < this.arity; i++)
      this.dictionary.hold((this.data[row * width + ARGUMENTS + i] = ids[start + i]));
    for (let i = 0; i < indexes.length; i++) indexes[i].chains.add(row, this.hash(row, indexes[i].positions));
    this.size++;
    return row;
  }

  private hash(row: number, positions: readonly number[]): number {
    let hash = 0;
    for (let i = 0; i < positions.length; i++) hash = mix(hash, this.dictionary.hashes[this.id(row, positions[i])]);
    return hash;
  }
}
