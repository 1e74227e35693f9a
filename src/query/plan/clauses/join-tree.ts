import { partAt } from "../../../dag/path";
import type { FieldAccess } from "../../syntax/syntax";
import type { Relationship } from "../comparisons";
import type { Compiler, Names } from "../compiler";
import {
  type Columns,
  type Comparison,
  type Computed,
  type Condition,
  isCheap,
  isContextual,
  type Link,
  type ParametersNode,
  type PlanNode,
  project,
  readingColumns,
} from "../logical";
import { rowRecord } from "../row-record";
import { showAccess } from "../show";

/** One source of a query. It stands alone as a `node`, or depends on other sources and is built `over` their rows. */
export interface JoinInput {
  node?: PlanNode;
  readonly reads?: ReadonlySet<number>;
  readonly over?: (rows: PlanNode) => PlanNode;
  /** Whether it is joined after the other sources, as an optional one is. */
  readonly last?: boolean;
}

/** A plan, with the columns that it has. */
interface Piece {
  node: PlanNode;
  readonly columns: ReadonlySet<number>;
}

const ONE_ROW: ParametersNode = { op: "parameters", key: undefined, columns: new Set(), placed: false };

function isSubset(columns: Iterable<number>, of: ReadonlySet<number>): boolean {
  for (const column of columns) if (!of.has(column)) return false;
  return true;
}

/** Puts a query's sources together, with each link and condition as low in the tree as its columns allow. */
export class JoinTree {
  private readonly parts: (JoinInput & { readonly columns: Set<number>; readonly fields: Columns })[] = [];
  /** The columns that have been made for fields, by the slot's column and the path. */
  private readonly fields = new Map<string, number>();
  private readonly guard: [Condition, readonly Relationship[]][] = [];
  private readonly finishers: ((rows: PlanNode) => PlanNode)[] = [];
  // What has not been put into the tree yet.
  private links: Link[] = [];
  private conditions: Condition[] = [];
  private comparisons: Comparison[] = [];
  private relationships: Relationship[] = [];

  constructor(private readonly compiler: Compiler) {}

  /** Adds a source, which has the columns from `first` on. */
  add(first: number, { node, reads, over, last }: JoinInput): void {
    const columns = new Set<number>();
    for (let column = first; column < this.compiler.names.length; column++) columns.add(column);
    this.parts.push({ node, reads, over, last, columns, fields: [] });
  }

  /** The column of a field such as `?d.title`, which is made the first time. Undefined if its slot comes from around the query. */
  columnOf(value: FieldAccess, slots: Names["slots"]): number | undefined {
    const slot = value.record.type === "slot" ? slots.get(value.record.name) : undefined;
    const part = slot === undefined ? undefined : this.parts.find(({ columns }) => columns.has(slot));
    if (slot === undefined || !part) return undefined;
    const match = part.node?.op === "match" ? part.node : undefined;
    const { compiler, fields } = this;
    const { path } = value;
    const key = JSON.stringify([slot, path]);
    if (!fields.has(key)) {
      const column = compiler.use(compiler.column(showAccess(compiler.names[slot] ?? "_", path)));
      fields.set(key, column);
      part.columns.add(column);
      // After `select ?c.by as ?b`, the slot `?b` is a field itself.
      const above = match?.fields.find((field) => field.column === slot) ?? { slot, path: [] };
      if (match) match.fields.push({ column, slot: above.slot, path: [...above.path, ...path] });
      else {
        const read: Computed["value"] = ({ values }) => values[slot] && partAt(values[slot], path);
        part.fields.push({ column, computed: { ...readingColumns([compiler.use(slot)]), syntax: value, value: read } });
      }
    }
    return fields.get(key);
  }

  /**
   * Gives the source that was just added a column with a record of `slots`, to serve as the term of the query's rows.
   * That term comes from the first source alone, so any later source gets no column.
   */
  record(slots: ReadonlyMap<string, number>): number | undefined {
    if (this.parts.length > 1) return undefined;
    const [part] = this.parts;
    const column = this.compiler.column();
    part.columns.add(column);
    const computed: Computed = {
      ...readingColumns(slots.values()),
      value: ({ values }) => rowRecord(slots, values),
    };
    part.node = { op: "project", input: part.node!, columns: [{ column, computed }] };
    return column;
  }

  link(link: Link): void {
    this.links.push(link);
  }

  where(condition: Condition, relationships: readonly Relationship[] = []): void {
    this.guard.push([condition, relationships]);
  }

  /** Adds a step above all the others. */
  finally(step: (rows: PlanNode) => PlanNode): void {
    this.finishers.push(step);
  }

  /**
   * Gives each condition to the source that can decide it alone, or else keeps it to test the joined rows. `alone` says
   * that the query is not an inner one. With `inline`, a source even decides the conditions that run inner queries.
   */
  distribute(alone: boolean, inline: boolean): void {
    const single = alone && this.parts.length === 1;
    for (const [condition, relationships] of this.guard) {
      const { used, needs } = condition;
      // A user's function must not be called for a row that an earlier condition, or another source, would rule out.
      const waits = single ? this.conditions.length > 0 && !isCheap(condition) : needs.has("user") || used.size === 0;
      // The columns of fields are filled in after the matcher has run.
      const home = this.parts.find(
        ({ node, columns }) =>
          node?.op === "match" && isSubset(used, columns) && !node.fields.some(({ column }) => used.has(column)),
      );
      if (home?.node?.op === "match" && (inline || (!waits && !needs.has("query")))) {
        home.node.conditions.push(condition);
        home.node.contextual ||= isContextual(condition);
      } else {
        this.conditions.push(this.compiler.useInputsOf(condition));
      }
      for (const relationship of relationships) this.relate(relationship);
    }
  }

  /** Whether the matcher of a lone source gives exactly the query's rows. */
  get isOneMatch(): boolean {
    return this.parts.length === 1 && this.conditions.length + this.links.length + this.finishers.length === 0;
  }

  /** The plan. `parameters` has the columns from around the query, if it reads any. */
  build(parameters: ParametersNode | undefined): PlanNode {
    const [only] = this.parts;
    if (!parameters && this.isOneMatch && !only.over) return project(only.node!, only.fields);
    let outer = parameters && { node: parameters as PlanNode, columns: parameters.columns };
    let pieces: Piece[] = [];
    for (const { node, reads, over, last, columns, fields } of this.parts.toSorted((a, b) => +!!a.last - +!!b.last)) {
      if (!over) {
        pieces.push(this.filtered({ node: project(node!, fields), columns }));
        continue;
      }
      const readsOwn = last || pieces.some((piece) => [...reads!].some((column) => piece.columns.has(column)));
      const below = readsOwn ? pieces.splice(0) : [];
      if (outer && (last || [...reads!].some((column) => outer!.columns.has(column)))) {
        below.unshift(outer);
        outer = undefined;
      }
      const rows = this.joined(below);
      pieces.push(
        this.filtered({ node: project(over(rows.node), fields), columns: new Set([...rows.columns, ...columns]) }),
      );
    }
    if (outer) pieces = [outer, ...pieces];
    let { node } = this.joined(pieces);
    if (this.conditions.length > 0) node = { op: "filter", input: node, conditions: this.conditions };
    return this.finishers.reduce((rows, step) => step(rows), node);
  }

  private relate(relationship: Relationship): void {
    const { column, operator, right, lookup } = relationship;
    const part = this.parts.find(({ columns }) => columns.has(column!));
    // No index covers several sources.
    if (lookup && !(part && isSubset(lookup.columns, part.columns))) return;
    if (right.used.size > 0) return void this.relationships.push(relationship);
    // A field that is computed above its source is not known to that source.
    const node = part?.fields.some((field) => (lookup?.columns ?? [column]).includes(field.column))
      ? undefined
      : part?.node;
    if (node?.op === "match" || node?.op === "facts")
      node.comparisons.push({ column: column!, operator, operand: right, lookup });
    else if (column !== undefined) this.comparisons.push({ column, operator, operand: right, lookup });
  }

  /** Takes the items of a list that pass a test out of it. */
  private take<T>(list: T[], test: (item: T) => boolean): T[] {
    const all = list.splice(0);
    for (const item of all) if (!test(item)) list.push(item);
    return all.filter(test);
  }

  /** Takes out the pending conditions that are cheap and read only these columns. */
  private decided(columns: ReadonlySet<number>): Condition[] {
    return this.take(this.conditions, (condition) => isCheap(condition) && isSubset(condition.used, columns));
  }

  /** Puts a filter on a piece, for the pending links and conditions that read only its columns. */
  private filtered({ node, columns }: Piece): Piece {
    const links = this.take(this.links, ({ a, b }) => columns.has(a) && columns.has(b));
    const conditions = [...links.map(conditionOfLink), ...this.decided(columns)];
    return { node: conditions.length > 0 ? { op: "filter", input: node, conditions } : node, columns };
  }

  private joined(given: readonly Piece[]): Piece {
    if (given.length === 0) return { node: ONE_ROW, columns: new Set() };
    const pieces = given.map((piece) => this.filtered(piece));
    if (pieces.length === 1) return pieces[0];
    const columns = new Set(pieces.flatMap((piece) => [...piece.columns]));
    const within = ({ left, right }: Relationship): boolean => isSubset([...left.used, ...right.used], columns);
    const comparisons = [
      ...this.take(this.comparisons, ({ column }) => columns.has(column)),
      ...this.take(this.relationships, within).flatMap((relationship) =>
        this.comparison(relationship, pieces, columns),
      ),
    ];
    const links = this.take(this.links, ({ a, b }) => columns.has(a) && columns.has(b));
    const inputs = pieces.map(({ node }) => node);
    // Within the join, a lookup with a `$name` would be tested once for each set of parameters. So it stays in a filter
    // above the join, where an index leads from a row to the few sets that it concerns.
    const above = this.take(this.conditions, ({ comparisons }) => !!comparisons?.some(({ lookup }) => lookup));
    const conditions = this.decided(columns);
    this.conditions.unshift(...above);
    return { node: { op: "join", inputs, links, conditions, comparisons }, columns };
  }

  /**
   * A relationship as a comparison on a column. In `?a + 1 == ?b`, the left side becomes a new column of the input that
   * binds `?a`, so that the join can hash it.
   */
  private comparison(relationship: Relationship, pieces: Piece[], columns: Set<number>): Comparison[] {
    const { left, operator, right: operand, lookup } = relationship;
    if (relationship.column !== undefined) return [{ column: relationship.column, operator, operand, lookup }];
    const piece = left.used.size > 0 ? pieces.find((each) => isSubset(left.used, each.columns)) : undefined;
    if (!piece || [...operand.used].some((column) => piece.columns.has(column))) return [];
    const column = this.compiler.column();
    columns.add(column);
    piece.node = { op: "project", input: piece.node, columns: [{ column, computed: left }] };
    return [{ column, operator, operand }];
  }
}

function conditionOfLink({ a, b, equality }: Link): Condition {
  return {
    ...readingColumns([a, b]),
    holds: ({ values }) => values[a] !== undefined && values[b] !== undefined && equality!.same(values[a], values[b]),
  };
}
