import { Buckets } from "../../dag/buckets";
import { mix } from "../../dag/hash";
import type { Term } from "../../dag/term";
import { UNINDEXED_ROWS } from "../costs";
import type { Bound, Request } from "../operator";
import { type Cell, hashCell, hashTuple, sameTuple, type Tuple } from "../tuple";

type IndexColumn = Pick<Bound, "column" | "equality">;

interface HashIndex {
  readonly columns: readonly IndexColumn[];
  readonly buckets: Buckets<Tuple>;
}

const hashOf = ({ equality }: IndexColumn, cell: Cell): number =>
  equality && cell !== undefined ? equality.hash(cell as Term) : hashCell(cell);

/** Tuples with a hash index for each set of columns that they have been looked up by. */
export class TupleTable {
  private readonly tuples = new Set<Tuple>();
  private readonly indexes: HashIndex[] = [];
  private byIdentity: HashIndex | undefined;

  constructor(private readonly columns: readonly number[]) {}

  get size(): number {
    return this.tuples.size;
  }

  add(tuple: Tuple): void {
    this.tuples.add(tuple);
    for (const index of this.indexes) index.buckets.add(this.hash(index, tuple), tuple);
  }

  /** Deletes a tuple that is in the table. */
  delete(tuple: Tuple): void {
    this.tuples.delete(tuple);
    for (const index of this.indexes) index.buckets.delete(this.hash(index, tuple), tuple);
  }

  /** The tuple in the table that is the same as this one. */
  find(tuple: Tuple): Tuple | undefined {
    const { columns } = this;
    this.byIdentity ??= this.index(columns.map((column) => ({ column, equality: undefined })));
    return this.byIdentity.buckets.find(hashTuple(tuple, columns), (other) => sameTuple(tuple, other, columns));
  }

  /** The tuples that may meet the request's equations. */
  lookUp({ bounds }: Request): Iterable<Tuple> {
    const equations = this.equations(bounds);
    return equations.length === 0 ? this.tuples : this.index(equations).buckets.get(hashOfEquations(equations));
  }

  /** About how many tuples `lookUp` would give. It builds no index. */
  count({ bounds }: Request): number {
    const equations = this.equations(bounds);
    if (equations.length === 0) return this.size;
    return this.existing(equations)?.buckets.count(hashOfEquations(equations)) ?? Math.min(this.size, UNINDEXED_ROWS);
  }

  private equations(bounds: readonly Bound[]): readonly Bound[] {
    const usable = ({ operator, column }: Bound): boolean => operator === "==" && this.columns.includes(column);
    return bounds.every(usable) ? bounds : bounds.filter(usable);
  }

  private hash({ columns }: HashIndex, tuple: Tuple): number {
    let hash = 0;
    for (let i = 0; i < columns.length; i++) hash = mix(hash, hashOf(columns[i], tuple[columns[i].column]));
    return hash;
  }

  private existing(wanted: readonly IndexColumn[]): HashIndex | undefined {
    const isWanted = ({ column, equality }: IndexColumn, i: number): boolean =>
      column === wanted[i].column && equality === wanted[i].equality;
    return this.indexes.find(({ columns }) => columns.length === wanted.length && columns.every(isWanted));
  }

  private index(wanted: readonly IndexColumn[]): HashIndex {
    const known = this.existing(wanted);
    if (known) return known;
    const index = {
      columns: wanted.map(({ column, equality }) => ({ column, equality })),
      buckets: new Buckets<Tuple>(),
    };
    for (const tuple of this.tuples) index.buckets.add(this.hash(index, tuple), tuple);
    this.indexes.push(index);
    return index;
  }
}

function hashOfEquations(equations: readonly Bound[]): number {
  let hash = 0;
  for (let i = 0; i < equations.length; i++) hash = mix(hash, hashOf(equations[i], equations[i].value));
  return hash;
}
