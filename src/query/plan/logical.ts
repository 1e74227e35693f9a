import type { Term } from "../../dag/term";
import type { Value } from "../../dag/value/value";
import type { SlotField } from "../match/index-key";
import type { Lookup } from "../match/lookup";
import type { Source } from "../match/source";
import type { MatchState } from "../match/state";
import type { Along, Statement, Syntax } from "../syntax/syntax";
import type { Aggregate } from "../values/aggregate";
import type { Expression, Need } from "../values/scope";
import type { Signature } from "./specialization";

// The logical plan: a tree of data that says what a query means. src/engine/planner.ts decides how to run it.
//
// A row is an array of numbered columns. The numbering covers the whole query, its inner queries included, and each
// node fills in some of the columns. Each source has columns of its own, so a slot that two sources name is two
// columns and a `Link`.

/**
 * The first column of every plan. The watchers of one query share their operators, and there it tells which set of
 * parameters a row belongs to. A row that is the same for all of them has nothing there.
 */
export const PARAMETERS = 0;

export type PlanNode =
  | MatchNode
  | FactsNode
  | ParametersNode
  | UnnestNode
  | JoinNode
  | LateralNode
  | FilterNode
  | ProjectNode
  | UnionNode
  | AggregateNode
  | TopNode;

/** One key of an order. With `byText`, values that `order by` leaves tied go by their text. */
export interface SortKey {
  readonly column: number;
  readonly descending: boolean;
  readonly byText: boolean;
}

/** When two values count as the same. */
export interface Equality {
  /** "equals" is `Term.equals` or stricter, "value" is a guard's `==`, and "laws" is looser than `equals`. */
  readonly kind: "equals" | "value" | "laws";
  hash(term: Term): number;
  same(a: Term, b: Term): boolean;
}

/** Two columns that must both have a value, and the same one. Without an `equality` they must be identical. */
export interface Link {
  readonly a: number;
  readonly b: number;
  readonly equality: Equality | undefined;
}

/** A compiled condition or value, with what it relies on. */
export interface CompiledExpression {
  readonly syntax: Syntax | undefined;
  /** The columns whose values it reads. */
  readonly used: ReadonlySet<number>;
  readonly needs: ReadonlyMap<Need, number>;
  /** Whether it reads a `$name`, also by way of a pattern or an inner query. */
  readonly parameterized: boolean;
  readonly subqueries: readonly Subquery[];
  /** The sources for whose slots it needs the place, as `inside(?x, …)` and `key(?x)` do. */
  readonly placed: readonly MatchNode[];
}

export interface Condition extends CompiledExpression {
  readonly holds: (state: MatchState) => boolean;
  /** Its comparisons of a column with `$names`, by which a row finds the sets of parameters for which it may hold. */
  readonly comparisons?: readonly Comparison[];
  readonly threshold?: Threshold;
}

/**
 * A comparison of a row's own value with what one inner query gives, as in `?n > first(…)`. When that answer changes,
 * only the rows between the old and the new limit need another test.
 */
export interface Threshold {
  readonly subquery: Subquery;
  /** Whether the comparison is `==` or `!=`. Then only the rows at the old and the new limit need another test. */
  readonly isEquation: boolean;
  readonly subject: (state: MatchState) => Value;
  readonly limit: (state: MatchState) => Value;
}

export interface Computed extends CompiledExpression {
  readonly value: (state: MatchState) => Value;
  readonly exceeds?: Expression["exceeds"];
  readonly top?: Expression["top"];
}

/** What a guard says about one column, in a form that an index can use. The guard is still checked. */
export interface Comparison {
  readonly column: number;
  /** With `in` the operand is a list, and with `has` the column is. With "lookup", `column` is `lookup.columns[0]`. */
  readonly operator: "==" | "in" | "has" | "<" | "<=" | ">" | ">=" | "lookup";
  readonly operand: Computed;
  readonly lookup?: Lookup;
}

/** The nodes of the store that a pattern matches; with an `ancestor`, those below a node. */
export interface MatchNode {
  readonly op: "match";
  source: Source;
  /** The columns for the node's place, for its term, and for how the pattern matched there. */
  readonly place: number;
  readonly term: number;
  readonly detail: number;
  /** For `under`: the column of the node above. */
  readonly ancestor: number | undefined;
  /** For each slot, the column for its node, which an `under` reads. */
  readonly nodes: ReadonlyMap<number, number>;
  /** The fields of its slots that have columns of their own. */
  readonly fields: SlotField[];
  /** The conditions that its matcher decides. */
  readonly conditions: Condition[];
  /** The comparisons with a constant, which an index may serve. */
  readonly comparisons: Comparison[];
  /** Whether its rows depend on what lies around their nodes, through `inside`, `shared` or `same`. */
  contextual: boolean;
  /**
   * The query's offset and limit, if its rows are exactly these matches. The matcher may then stop early at each node.
   */
  window: Window | undefined;
}

/** A number of rows, or the `$name` that gives it. */
export type Amount = number | string;

/** The rows from `offset` on, up to the least of `limits`. */
export interface Window {
  readonly offset: Amount;
  readonly limits: readonly Amount[];
}

/** The facts of a view that a pattern matches. In a view's own rules, `view` is the number of a relation. */
export interface FactsNode {
  readonly op: "facts";
  readonly view: View | number;
  readonly source: Source;
  /** Whether the pattern's arguments are only constants and different slots, so that no matcher is needed. */
  readonly direct: boolean;
  /** The column of each argument. If the pattern is `direct`, these are its slots. */
  readonly args: readonly number[];
  /** The columns for the fact as a term, for the number of the match at that fact, and for its round. */
  readonly term: number;
  readonly ordinal: number;
  readonly round: number;
  readonly comparisons: Comparison[];
}

/** One row for each set of outer values that an inner query has been asked with. Without a `key`, one empty row. */
export interface ParametersNode {
  readonly op: "parameters";
  /** The column that tells these sets apart. */
  readonly key: number | undefined;
  readonly columns: Set<number>;
  /** Whether the inner query asks where an outer slot is, so that equal values do not mean an equal answer. */
  placed: boolean;
}

/**
 * An `UnnestNode` gives a row the place `index * MATCHES_AN_ELEMENT + ordinal`. Memory runs out before one element has
 * this many matches.
 */
export const MATCHES_AN_ELEMENT = 2 ** 26;

/** `P in V`: each row of the input, with each element of a list that a pattern matches. */
export interface UnnestNode {
  readonly op: "unnest";
  readonly input: PlanNode;
  readonly list: number;
  readonly source: Source;
  readonly place: number;
  readonly term: number;
}

/** The combinations of one row from each input that pass the links and the conditions. */
export interface JoinNode {
  readonly op: "join";
  readonly inputs: readonly PlanNode[];
  readonly links: readonly Link[];
  readonly conditions: readonly Condition[];
  readonly comparisons: readonly Comparison[];
}

/** Each row of the input, with each row that an inner query gives for it. With `optional`, it is a left join. */
interface LateralNode {
  readonly op: "lateral";
  readonly input: PlanNode;
  readonly subquery: Subquery;
  readonly optional: boolean;
}

/** A condition that is `exists(…)` or `not exists(…)` makes this a semi join or an anti join. */
interface FilterNode {
  readonly op: "filter";
  readonly input: PlanNode;
  readonly conditions: readonly Condition[];
}

/** Adds computed columns. Each may read those before it. */
export interface ProjectNode {
  readonly op: "project";
  readonly input: PlanNode;
  readonly columns: readonly { readonly column: number; readonly computed: Computed }[];
}

/** The columns of a projection, while they are collected. */
export type Columns = ProjectNode["columns"][number][];

/** The rows of all inputs. `tag` is the column for the number of the input, which keeps equal rows apart. */
interface UnionNode {
  readonly op: "union";
  readonly inputs: readonly PlanNode[];
  readonly tag: number;
}

export interface AggregateCall {
  readonly aggregate: Aggregate;
  readonly distinct: boolean;
  /** The column that it reads; `count()` reads none. */
  readonly argument: number | undefined;
  readonly column: number;
}

/** One row for each group. Without aggregates, this is `distinct`. */
export interface AggregateNode {
  readonly op: "aggregate";
  readonly input: PlanNode;
  readonly group: readonly number[];
  readonly aggregates: readonly AggregateCall[];
  /** The order of the input's rows, for `list`. */
  readonly order: readonly SortKey[];
  /** Whether a group's key is spelled as in its first row, such as `1.50`, and not by `plainSpelling`. */
  readonly asSpelled?: boolean;
}

/** The rows in order that lie in a window. No two rows tie in `order`. */
export interface TopNode {
  readonly op: "top";
  readonly input: PlanNode;
  readonly order: readonly SortKey[];
  /** How many keys of `order` come from `order by`. The others break ties. */
  readonly written: number;
  readonly window: Window;
  /**
   * Set if `input` computes just the first key, and that key has cheap lower bounds, by which most rows can be skipped.
   */
  readonly bounded?: boolean;
}

/** An inner query that is run once for each set of values of the outer columns that it reads. */
export interface Subquery {
  readonly kind: "exists" | "first" | "all" | "join";
  readonly layout: Layout;
  readonly parameters: ParametersNode;
  /** Whether anything in it reads a `$name`. */
  readonly parameterized: boolean;
  readonly plan: PlanNode;
  readonly order: readonly SortKey[];
  /** What a row stands for in `first` and `all`: one column's value, or a record of several. */
  readonly result: number | ReadonlyMap<string, number>;
}

/** What all the nodes of one plan have in common. */
export interface Layout {
  /** Each column's name; a hidden one has none. */
  readonly names: readonly (string | undefined)[];
  /** The columns that something reads. Sources leave the others out, so that an edit there changes no row. */
  readonly used: ReadonlySet<number>;
  /** The patterns under `inside`. */
  readonly insides: readonly Source[];
}

/** A set of facts that a source can read, with all that it depends on, as that was defined when a query started. */
export type View = DefinedView | ComputedView;

interface FactSet {
  readonly name: string;
  readonly arity: number;
  /** The `$names` that it reads, also by way of other views. */
  readonly signature: Signature;
  /** Whether it lies on a cycle of views, or follows a graph's edges, so that computing all of it may never end. */
  readonly recursive: boolean;
  /** Its height among the views: above the level of every view that it reads, apart from the views of its own cycle. */
  readonly level: number;
  /** Of the arguments whose values are known, those that narrow the computation. */
  narrowing(known: readonly number[]): readonly number[];
}

export interface DefinedView extends FactSet {
  /** The rules that compute it for given values of some arguments, which `narrowing` has chosen. */
  program(bound: readonly number[]): Program;
  /**
   * What `compile` makes of each definition, whose rows are the view's facts with repeats. Undefined if it has a cycle or an
   * aggregate. `environment` is the view's `Environment`, whose module imports this one.
   */
  unfolded(compile: (definition: ComputedView["edges"], environment: object) => EdgeSpec): EdgeSpec[] | undefined;
}

/** Facts that a feature computes from the edges after `along`. src/engine/evaluation.ts adds how it is run. */
export interface ComputedView extends FactSet {
  readonly along: Along;
  /** The edges, as the definition of a view would give them: from, to, and perhaps a cost. */
  readonly edges: { readonly args: readonly Syntax[]; readonly statement: Statement };
  /** The plans that they are read by. */
  readonly inputs: readonly EdgeSpec[];
}

/** Rules that are applied until no new fact comes: a fixpoint. */
export interface Program {
  readonly relations: readonly RelationSpec[];
  readonly rules: readonly ProgramRule[];
  /** The relation that is given the bound arguments' values, and the one that has the view's facts. */
  readonly demand: number;
  readonly output: number;
  /** Whether a cycle computes new values, so that it may never end. */
  readonly grows: boolean;
  /** Whether it reads a `$name`. */
  readonly parameterized: boolean;
}

export interface RelationSpec {
  /** The view that it belongs to. */
  readonly view: string;
  /** What it holds: the view's facts, the values that are asked for, or the paths by which factoring leads from those to others. */
  readonly role: "facts" | "demand" | "paths";
  /** The arguments of the view whose values are given. */
  readonly bound: readonly number[];
  readonly arity: number;
  /** In a cycle with `min` or `max`: that argument. Only the best fact of each group is shown. */
  readonly best: { readonly name: "min" | "max"; readonly position: number } | undefined;
}

/** Each row of `plan` is one derivation of a fact of `relation`. */
export interface ProgramRule {
  readonly relation: number;
  readonly layout: Layout;
  readonly plan: PlanNode;
  /** The columns of the fact's arguments. */
  readonly head: readonly number[];
  /** The columns with the rounds of the facts that it is derived from. */
  readonly rounds: readonly number[];
  readonly linear: LinearJoin | undefined;
}

/**
 * The plan of a rule that only joins one relation of its program with one input from outside it, on at most one value.
 * Most recursion is of this kind, and it can be run on ids alone.
 */
export interface LinearJoin {
  readonly relation: number;
  readonly edges: EdgeSpec;
  /** The relation's argument that must agree with an edge's first column: by `equals`, or else as by a guard's `==`. */
  readonly key: { readonly position: number; readonly byValue: boolean } | undefined;
  /** For each argument of the derived fact: a position in the relation, or else `~i` for an edge's `i`th column. */
  readonly head: readonly number[];
}

/** Some columns of a plan's rows, which a linear rule or a feature follows as the edges of a graph. */
export interface EdgeSpec {
  readonly plan: PlanNode;
  readonly layout: Layout;
  readonly columns: readonly number[];
}

/** The nodes directly below one, its inner queries aside. */
export function inputsOf(node: PlanNode): readonly PlanNode[] {
  return "inputs" in node ? node.inputs : "input" in node ? [node.input] : [];
}

/** The inner queries that a node runs itself. */
export function subqueriesOf(node: PlanNode): readonly Subquery[] {
  if (node.op === "lateral") return [node.subquery];
  if (node.op === "filter") return node.conditions.flatMap(({ subqueries }) => subqueries);
  return node.op === "project" ? node.columns.flatMap(({ computed }) => computed.subqueries) : [];
}

/** Whether a node itself reads a `$name`, whatever its inputs do. */
export function readsParameters(node: PlanNode): boolean {
  const any = (expressions: readonly CompiledExpression[]): boolean => expressions.some((each) => each.parameterized);
  const compared = "comparisons" in node && any(node.comparisons.map(({ operand }) => operand));
  if (compared || ("conditions" in node && any(node.conditions))) return true;
  if ("source" in node && (node.source.parameters.length > 0 || node.source.globParameter !== undefined)) return true;
  if ("window" in node && node.window && isParameterized(node.window)) return true;
  if (node.op === "facts") return typeof node.view !== "number" && node.view.signature.names.length > 0;
  if (node.op === "project") return any(node.columns.map(({ computed }) => computed));
  return node.op === "lateral" && node.subquery.parameterized;
}

function isParameterized({ offset, limits }: Window): boolean {
  return [offset, ...limits].some((amount) => typeof amount === "string");
}

/** Whether a source gives one row for every fact, since its arguments are only different slots and `_`. */
export function takesAllFacts({ direct, comparisons, source: { pattern } }: FactsNode): boolean {
  if (!direct || comparisons.length > 0 || pattern.type !== "shape") return false;
  return pattern.children.every(({ type }) => type === "slot" || type === "any");
}

/** An expression that the compiler makes up. It has no text, and only reads the values of some columns. */
export function readingColumns(columns: Iterable<number>): CompiledExpression {
  return {
    syntax: undefined,
    used: new Set(columns),
    needs: new Map(),
    parameterized: false,
    subqueries: [],
    placed: [],
  };
}

/** `rows` with some computed columns. */
export function project(rows: PlanNode, columns: Columns): PlanNode {
  return columns.length > 0 ? { op: "project", input: rows, columns } : rows;
}

export function ascending(column: number, byText = false): SortKey {
  return { column, descending: false, byText };
}

/** Whether an expression's value depends on what lies around a node. */
export function isContextual({ needs }: Pick<CompiledExpression, "needs">): boolean {
  return needs.has("inside") || needs.has("shared") || needs.has("same") || needs.has("position");
}

/** Whether an expression asks where a node is. */
export function isPlaced(expression: Pick<CompiledExpression, "needs">): boolean {
  return isContextual(expression) || expression.needs.has("key");
}

/** Whether an expression is cheap and cannot fail, so that it may be computed early, and for rows that come to nothing. */
export function isCheap({ needs }: CompiledExpression): boolean {
  return needs.size === 0;
}
