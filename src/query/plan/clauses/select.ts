import { RECORD } from "../../../dag/label";
import { plainSpelling } from "../../../dag/value/spelling";
import { asTerm } from "../../../dag/value/value";
import { callSyntax } from "../../syntax/precedence";
import {
  type Branch,
  conjuncts,
  type FieldAccess,
  type Selection,
  type Statement,
  type Syntax,
  usesIn,
} from "../../syntax/syntax";
import type { Expression } from "../../values/scope";
import { parameterComparisons, relationshipsOf } from "../comparisons";
import type { Compiler, Names } from "../compiler";
import { compileCondition, compileValue, isAggregate } from "../expression";
import {
  type AggregateCall,
  ascending,
  type Columns,
  type CompiledExpression,
  type Computed,
  type Condition,
  type PlanNode,
  project,
  type SortKey,
} from "../logical";
import type { JoinTree } from "./join-tree";

/** The column that holds a value: a slot's own, or a new one that `columns` will compute. */
export function columnFor(compiler: Compiler, computed: Computed, columns: Columns, name?: string): number {
  compiler.useInputsOf(computed);
  const { syntax, used } = computed;
  if (syntax?.type === "slot") return [...used][0];
  const column = compiler.column(name);
  columns.push({ column, computed });
  return column;
}

/** Checks an aggregate's arguments, and gives the value that it goes over, if any. */
export function argumentOf(compiler: Compiler, { head, children, at }: Branch): Syntax | undefined {
  const [argument] = children;
  const { takesBy } = compiler.language.aggregates.get(head)!;
  if (children.length !== (takesBy ? 2 : 1) && (argument || head !== "count")) {
    const hint = `write ${head}(?x${takesBy ? ", by" : ""})`;
    throw compiler.fault(at, "bad-guard", `${head} has the wrong number of arguments.`, hint);
  }
  if (takesBy)
    return { ...callSyntax("", children, at), kind: RECORD, fields: ["value", "by"], forms: ["optional", "optional"] };
  if (head === "count" && argument?.type === "branch" && argument.fields.length > 0 && argument.head !== "") {
    const hint = "to count the matches of a pattern, write length(all(pattern))";
    throw compiler.fault(argument.at, "bad-guard", "count goes over the query's rows, and takes no pattern.", hint);
  }
  return argument;
}

/** What a query does with the rows of its sources: `select`, aggregates, `having` and `order by`. */
export class Select {
  /** The selected columns, by name. */
  readonly columns = new Map<string, number>();
  /** The keys of `order by`. */
  readonly keys: SortKey[] = [];
  private readonly aggregates: AggregateCall[] = [];
  private readonly group = new Set<number>();
  /** The columns that have a value only once the rows are grouped. */
  private readonly aggregated = new Set<number>();
  /** The columns of the group that are fields of slots, by `keyOf`. */
  private readonly fields = new Map<string, number>();
  // What is computed for each row, for each group, and for the order.
  private readonly before: Columns = [];
  private readonly after: Columns = [];
  private readonly last: Columns = [];
  private readonly having: Condition[] = [];
  private readonly selection: Selection | undefined;
  private readonly distinct: boolean;

  /** The columns below `first` come from around the query. */
  constructor(
    private readonly compiler: Compiler,
    statement: Statement,
    private readonly names: Names,
    private readonly first: number,
    private readonly tree: JoinTree,
  ) {
    const selection = (this.selection = statement.select);
    // In a cycle, equal rows only derive the same fact again.
    this.distinct = !!selection?.distinct && !compiler.environment?.cycle?.queries.has(statement);
    for (const { name, value } of selection?.columns ?? []) this.column(name, value);
    for (const syntax of conjuncts(selection?.having)) {
      const condition = compiler.useInputsOf(compileCondition(compiler, syntax, this.visible()));
      // `relationshipsOf` compiles each side again, which would add an aggregate in it a second time.
      const isPlain =
        condition.parameterized &&
        ![...usesIn(syntax).keys()].some((part) => part.type === "branch" && isAggregate(part, compiler.language));
      const visible = this.visible();
      const comparisons = isPlain
        ? parameterComparisons(relationshipsOf(compiler, condition, visible, visible.selected!))
        : [];
      this.having.push({ ...condition, comparisons });
    }
    const order = statement.order.map(({ value }) => compileValue(compiler, value, this.visible()));
    order.forEach((computed, i) => {
      // Groups no longer have the columns of the sources.
      const column = this.groups ? columnFor(compiler, computed, this.last) : this.columnFor(computed, this.last);
      this.keys.push({ column, descending: statement.order[i].descending, byText: false });
    });
    // While the query is only checked, an apparent aggregate may be a user's function, so the checks below must wait.
    if (!compiler.environment) return;
    for (const { computed } of this.after) this.checkSeesColumns(computed, "beside an aggregate");
    for (const condition of this.having) this.checkSeesColumns(condition, "in having");
    if (this.groups) for (const computed of order) this.checkSeesColumns(computed, "in this order by");
  }

  get hasAggregates(): boolean {
    return this.aggregates.length > 0;
  }

  get groups(): boolean {
    return this.hasAggregates || this.distinct;
  }

  /** Whether the rows of the sources are exactly those of the query, in their order. */
  get keepsRows(): boolean {
    return !this.groups && this.having.length + this.keys.length === 0;
  }

  /** The plan above `rows`, whose order is `given`, and the order of the result. */
  build(rows: PlanNode, given: readonly SortKey[]): { node: PlanNode; order: SortKey[] } {
    let node = project(rows, this.before);
    if (this.groups) {
      node = { op: "aggregate", input: node, group: [...this.group], aggregates: this.aggregates, order: given };
    }
    node = project(node, this.after);
    if (this.having.length > 0) node = { op: "filter", input: node, conditions: this.having };
    const ties = this.groups ? [...this.columns.values()].map((column) => ascending(column, true)) : given;
    return { node: project(node, this.last), order: [...this.keys, ...ties] };
  }

  private visible(): Names {
    const slots = this.columns.size > 0 ? new Map([...this.names.slots, ...this.columns]) : this.names.slots;
    const selected: Names["selected"] = (field) => this.fields.get(this.keyOf(field));
    return { ...this.names, slots, selected, aggregate: (call) => this.aggregate(call) };
  }

  private keyOf({ record: { type, name }, path }: FieldAccess): string {
    return JSON.stringify([type === "slot" ? (this.columns.get(name) ?? this.names.slots.get(name)) : name, path]);
  }

  /** As `columnFor`, but a source gives the fields of its slots itself. Its index can then sort by them. */
  private columnFor(computed: Computed, columns: Columns, name?: string): number {
    const { syntax, used } = computed;
    if (syntax?.type === "field" && syntax.record.type === "slot") {
      // It reads either its slot, or the column that has been selected for this very field.
      const [read] = used;
      if (read === this.fields.get(this.keyOf(syntax))) return read;
      const own = this.tree.columnOf(syntax, new Map([[syntax.record.name, read]]));
      if (own !== undefined) return own;
    }
    return columnFor(this.compiler, computed, columns, name);
  }

  private column(name: string, syntax: Syntax): void {
    const computed = compileValue(this.compiler, syntax, this.visible());
    if ([...computed.used].some((column) => this.aggregated.has(column))) {
      const value: Computed["value"] = (state) => {
        const term = asTerm(computed.value(state));
        return term && plainSpelling(term);
      };
      this.columns.set(name, columnFor(this.compiler, { ...computed, value }, this.after, name));
      this.aggregated.add(this.columns.get(name)!);
    } else {
      const column = this.columnFor(computed, this.before, name);
      if (syntax.type === "field") this.fields.set(this.keyOf(syntax), column);
      this.columns.set(name, column);
      this.group.add(column);
    }
  }

  private aggregate(call: Branch): { column: number; type: Expression["type"] } {
    const { compiler } = this;
    if (!this.selection) {
      const hint = "name the groups first, as in select ?x order by count()";
      throw compiler.fault(call.at, "bad-guard", `The aggregate ${call.head} needs a select.`, hint);
    }
    const syntax = argumentOf(compiler, call);
    // Within an aggregate a name is the row's slot, even if a column has taken that name.
    const plain = [...this.columns].filter(([, column]) => !this.aggregated.has(column));
    const names = { ...this.names, slots: new Map([...plain, ...this.names.slots]) };
    const argument = syntax && this.columnFor(compileValue(compiler, syntax, names), this.before);
    const aggregate = compiler.language.aggregates.get(call.head)!;
    const column = compiler.column();
    this.aggregates.push({ aggregate, distinct: call.distinct ?? false, argument, column });
    this.aggregated.add(column);
    return { column, type: aggregate.type };
  }

  private checkSeesColumns({ used, syntax }: CompiledExpression, where: string): void {
    const slots = [...used].filter((column) => column >= this.first && this.compiler.names[column] !== undefined);
    const stray = slots.find((slot) => !this.group.has(slot) && !this.aggregated.has(slot));
    if (stray === undefined) return;
    const name = `?${this.compiler.names[stray]}`;
    const hint = this.hasAggregates
      ? `select ${name} too, which groups by it, or take one value of it, as in min(${name})`
      : `select ${name} too${where === "in having" ? ", or test it in where" : ""}`;
    throw this.compiler.fault(
      syntax!.at,
      "unbound-slot",
      `${name} is not a column, so it cannot stand ${where}.`,
      hint,
    );
  }
}
