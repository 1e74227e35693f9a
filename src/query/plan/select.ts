import { type Branch, type Selection, type Statement, type Syntax, usesIn } from "../syntax/syntax";
import { conjuncts } from "../values/guard";
import type { Expression } from "../values/scope";
import { plainSpelling } from "../../dag/value/spelling";
import { asTerm } from "../../dag/value/value";
import { parameterComparisons, relationshipsOf } from "./comparisons";
import type { Compiler, Names } from "./compiler";
import { compileCondition, compileValue, isAggregate } from "./expression";
import {
  type AggregateCall,
  ascending,
  type CompiledExpression,
  type Computed,
  type Condition,
  type PlanNode,
  type ProjectNode,
  type SortKey,
} from "./logical";

type Columns = ProjectNode["columns"][number][];

/** `rows` with some computed columns. */
export function project(rows: PlanNode, columns: Columns): PlanNode {
  return columns.length > 0 ? { op: "project", input: rows, columns } : rows;
}

/** The column that holds a value: a slot's own, or a new one that `columns` will compute. */
export function columnFor(compiler: Compiler, computed: Computed, columns: Columns, name?: string): number {
  compiler.useInputsOf(computed);
  const { syntax, used } = computed;
  if (syntax?.type === "slot") return [...used][0];
  const column = compiler.column(name);
  columns.push({ column, computed });
  return column;
}

/** Checks an aggregate's arguments, and gives the one that it has, if any. */
export function argumentOf(compiler: Compiler, { head, children, at }: Branch): Syntax | undefined {
  const [argument] = children;
  if (children.length > 1 || (!argument && head !== "count")) {
    throw compiler.fault(at, "bad-guard", `${head} has the wrong number of arguments.`, `write ${head}(?x)`);
  }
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
  ) {
    const selection = (this.selection = statement.select);
    // In a cycle, equal rows only derive the same fact again.
    this.distinct = !!selection?.distinct && !compiler.environment?.cycle?.queries.has(statement);
    for (const { name, value } of selection?.columns ?? []) this.column(name, value);
    for (const syntax of conjuncts(selection?.having)) {
      const condition = compiler.useInputsOf(compileCondition(compiler, syntax, this.visible()));
      // Compiling a side again would add its aggregates again.
      const isPlain =
        condition.parameterized &&
        ![...usesIn(syntax).keys()].some((part) => part.type === "branch" && isAggregate(part, compiler.language));
      const comparisons = isPlain ? parameterComparisons(relationshipsOf(compiler, condition, this.visible())) : [];
      this.having.push({ ...condition, comparisons });
    }
    const order = statement.order.map(({ value, descending }) => {
      const computed = compileValue(compiler, value, this.visible());
      this.keys.push({ column: columnFor(compiler, computed, this.last), descending, byText: false });
      return computed;
    });
    // Until the functions are known, what looks like an aggregate may be none.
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

  /** The plan over `rows`, which come in the order `given`, and the order of its own rows. */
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
    return { ...this.names, slots, aggregate: (call) => this.aggregate(call) };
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
      this.columns.set(name, columnFor(this.compiler, computed, this.before, name));
      this.group.add(this.columns.get(name)!);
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
    const argument = syntax && columnFor(compiler, compileValue(compiler, syntax, names), this.before);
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
