import { showName } from "../../dag/text/printer";
import { isComputed } from "../../engine/evaluation";
import type { Ordering } from "../../engine/operator";
import { argumentPositions } from "../../engine/plan-properties";
import { constantArguments } from "../../engine/views/fact-source";
import type { Pattern } from "../../query/match/pattern";
import type { ParameterValues } from "../../query/match/state";
import { endOf, limited } from "../../query/plan/clauses/limit";
import type { Modification } from "../../query/plan/clauses/modification";
import {
  type Amount,
  type CompiledExpression,
  type Condition,
  type FactsNode,
  inputsOf,
  type JoinNode,
  type Layout,
  type MatchNode,
  type PlanNode,
  type Program,
  type ProgramRule,
  type SortKey,
  subqueriesOf,
} from "../../query/plan/logical";
import type { Plan } from "../../query/plan/plan";
import { brief, showAlong, showSyntax, showWholePattern } from "../../query/plan/show";
import { isCall } from "../../query/syntax/syntax";
import { counted } from "./counted";

/** How a source in the store is read, in words. */
export interface SourceReading {
  readonly start: string;
  /** The words that follow `start` in the printed plan, such as ", in order". */
  readonly how: string;
  readonly candidates: number;
}

/** One node of the printed tree. */
interface Item {
  readonly title: string;
  readonly notes?: readonly string[];
  readonly below?: readonly Item[];
}

/** What a node of the plan is told by the nodes above it. */
interface Above {
  readonly layout: Layout;
  /** The order in which it may be asked for its rows. */
  readonly order?: Ordering;
  /** The columns that a join can look it up by. */
  readonly joined: readonly number[];
  /** How many inner queries lie around it, or Infinity in a view. */
  readonly depth: number;
  readonly program?: Program;
}

/** Prints a plan as a tree, and after it the rules of each view that it reads. */
export class PlanPrinter {
  private readonly found: { pattern: string; start: string; candidates: number; depth: number; at: number }[] = [];
  private readonly programs = new Set<Program>();

  constructor(
    private readonly readingOf: (node: MatchNode, layout: Layout, order: Ordering | undefined) => SourceReading,
    private readonly parameters: ParameterValues,
  ) {}

  /** The query's sources in written order, and then the sources of its inner queries. */
  get sources(): { pattern: string; start: string; candidates: number }[] {
    const own = this.found.filter(({ depth }) => depth < Infinity).sort((a, b) => a.depth - b.depth || a.at - b.at);
    return own.map(({ pattern, start, candidates }) => ({ pattern, start, candidates }));
  }

  print(plan: Plan): string {
    const node = plan.statement.order.length > 0 ? limited(plan) : plan.node;
    const { modification, layout } = plan;
    const rows = this.item(node, { layout, joined: [], depth: 0 });
    const items = [modification ? this.modification(modification, layout, rows) : rows];
    // This also visits the programs that are added on the way.
    for (const program of this.programs) items.push(this.program(program));
    return items.flatMap(linesOf).join("\n");
  }

  private modification({ node, actions }: Modification, layout: Layout, rows: Item): Item {
    const notes = actions.map(({ syntax: action }) => {
      if (action.verb === "put") return `put ${showSyntax(action.key)}: ${showSyntax(action.value)}`;
      const target = action.target ? showSyntax(action.target) : "the first source's node";
      return action.verb === "set" ? `set ${target} = ${showSyntax(action.value)}` : `delete ${target}`;
    });
    const inner = (node.op === "project" ? subqueriesOf(node) : []).map(({ kind, plan }): Item => ({
      title: kind,
      below: [this.item(plan, { layout, joined: [], depth: 1 })],
    }));
    return { title: "modify, for each row", notes, below: [rows, ...inner] };
  }

  private program(program: Program): Item {
    const { relations, rules, demand, output } = program;
    const below = rules.map((rule): Item => {
      const { best } = relations[rule.relation];
      const body = this.item(rule.plan, { layout: rule.layout, joined: [], depth: Infinity, program });
      return {
        title: `derive ${describeFact(program, rule.relation, headOf(rule))}${best ? `, keeping the ${best.name}` : ""}`,
        below: [body],
      };
    });
    const { arity } = relations[demand];
    return {
      title: `fixpoint for the view ${showName(relations[output].view)}`,
      notes: arity > 0 ? [`answers ${describeFact(program, demand, Array<string>(arity).fill("given"))}`] : [],
      below,
    };
  }

  private item(node: PlanNode, above: Above): Item {
    const { layout } = above;
    const name = (column: number): string => `?${layout.names[column]?.replace("·", "") ?? "_"}`;
    const names = (columns: Iterable<number>): string =>
      [...new Set([...columns].filter((each) => layout.names[each]).map(name))].join(", ");
    const over = (title: string, changes: Partial<Above> = {}): Item => ({
      title,
      below: this.inputs(node, { ...above, ...changes }),
    });
    const alone = { order: undefined, joined: [] };
    switch (node.op) {
      case "match":
        return this.match(node, above, names);
      case "facts":
        return this.facts(node, above);
      case "parameters":
        return { title: node.columns.size > 0 ? `the outer values ${names(node.columns)}`.trim() : "one row" };
      case "unnest":
        return over(`unnest ${showWholePattern(node.source.pattern, layout.names)}`);
      case "join":
        return over(joinTitle(node, names), { joined: [...above.joined, ...joinedBy(node)] });
      case "lateral":
        return over(node.optional ? "left join" : "join, for each row");
      case "filter":
        return over(filterTitle(node.conditions, names));
      case "project":
        return over(
          `project ${node.columns.map(({ column, computed }) => text(computed, names) + (layout.names[column] && name(column) !== text(computed, names) ? ` as ${name(column)}` : "")).join(", ")}`,
        );
      case "union":
        return over("union", { order: undefined });
      case "aggregate": {
        const calls = node.aggregates.map(
          (call) =>
            `${call.aggregate.name}(${call.distinct ? "distinct " : ""}${call.argument === undefined ? "" : layout.names[call.argument] ? name(call.argument) : "…"})`,
        );
        const group = names(node.group);
        return over(
          calls.length === 0 ? `distinct ${group}` : `aggregate ${calls.join(", ")}${group && ` by ${group}`}`,
          alone,
        );
      }
      case "top": {
        const { order: keys, window } = node;
        // Only a view's plan still has `$names` here.
        const amount = (each: Amount): string => (typeof each === "string" ? `$${each}` : String(each));
        const numbers = window.limits.filter((each) => typeof each === "number");
        const limit = numbers.length > 0 ? Math.min(...numbers) : window.limits[0];
        const { offset } = window;
        const shown = (key: SortKey): string =>
          (layout.names[key.column] ? name(key.column) : "a computed value") + (key.descending ? " desc" : "");
        const own = keys.slice(0, node.written).map(shown).join(", ");
        const title = `${limit === undefined ? "sort" : `top ${amount(limit)}`}${offset !== 0 ? ` after ${amount(offset)}` : ""}${own && ` by ${own}`}`;
        if (node.bounded) return over(`${title}, which is computed only where its lower bounds allow`, alone);
        return over(title, {
          ...alone,
          order: {
            keys,
            wanted: limit === undefined ? Infinity : endOf(window, this.parameters),
            resumable: false,
            from: undefined,
          },
        });
      }
    }
  }

  private inputs(node: PlanNode, above: Above): Item[] {
    const inner = subqueriesOf(node).map(({ kind, plan }): Item => {
      const item = this.item(plan, {
        ...above,
        order: undefined,
        joined: [],
        depth: above.depth + (kind === "join" ? 0 : 1),
      });
      return kind === "join" ? item : { title: kind, below: [item] };
    });
    const isEmpty = (input: PlanNode): boolean =>
      node.op === "join" && input.op === "parameters" && input.columns.size === 0;
    return [
      ...inputsOf(node)
        .filter((input) => !isEmpty(input))
        .map((input) => this.item(input, above)),
      ...inner,
    ];
  }

  private match(
    node: MatchNode,
    { layout, order, joined, depth }: Above,
    names: (columns: Iterable<number>) => string,
  ): Item {
    const { source, ancestor, conditions } = node;
    const pattern = showWholePattern(source.pattern, layout.names);
    const own = [...source.slots, ...source.fields.map(({ column }) => column)];
    const isFirst = order && [node.place, ...own].includes(order.keys[0]?.column);
    const { start, how, candidates } = this.readingOf(node, layout, isFirst ? order : undefined);
    this.found.push({ pattern, start, candidates, depth, at: node.place });
    const guard = conditions.flatMap(({ syntax }) => (syntax ? showSyntax(syntax) : []));
    const keys = names(own.filter((slot) => joined.includes(slot)));
    const notes = [
      ancestor === undefined
        ? `starts from ${start}${how}: ${counted(candidates, "candidate")}`
        : "is sought under each row's node",
      ...(keys ? [`is indexed on ${keys}`] : []),
    ];
    return { title: `match ${pattern}${guard.length > 0 ? ` where ${guard.join(" and ")}` : ""}`, notes };
  }

  private facts(node: FactsNode, { layout, joined, depth, program }: Above): Item {
    const pattern = showWholePattern(node.source.pattern, layout.names).replaceAll("·", "");
    if (typeof node.view === "number")
      return { title: `read ${describeFact(program!, node.view, argumentsOf(node.source.pattern, layout))}` };
    const view = isComputed(node.view) ? node.view.forSource(node, () => true) : node.view;
    const positions = argumentPositions(node);
    const positionsOf = (columns: readonly number[]): number[] =>
      columns.flatMap((column) => positions.get(column) ?? []);
    const narrowing = (known: number[]): readonly number[] => view.narrowing([...new Set(known)].sort((a, b) => a - b));
    const compared = node.comparisons
      .filter(({ operator }) => operator === "==" || operator === "in")
      .map(({ column }) => column);
    const constant = [
      ...constantArguments(node).flatMap((term, position) => (term ? position : [])),
      ...positionsOf([...compared, ...node.source.parameters.map(({ column }) => column)]),
    ];
    const bound = narrowing(constant).length > 0 ? narrowing(constant) : narrowing(positionsOf(joined));
    const given = `argument${bound.length > 1 ? "s" : ""} ${bound.map((position) => position + 1).join(" and ")}`;
    const whose = narrowing(constant).length > 0 ? "the given" : "each joined row's";
    const extent = bound.length > 0 ? `is computed only for ${whose} ${given}` : "is computed whole";
    const start = isComputed(view) ? `the graph ${showAlong(view.along)}` : `the view ${showName(view.name)}`;
    this.found.push({ pattern, start, candidates: 0, depth, at: node.term });
    if (!isComputed(view)) {
      this.programs.add(view.program(bound));
      return { title: `view ${pattern}`, notes: [extent] };
    }
    const below = view.inputs.map(({ plan, layout, columns }): Item => {
      const ends = bound.map((position) => columns[position]);
      return { title: "edges", below: [this.item(plan, { layout, joined: ends, depth: Infinity })] };
    });
    return { title: `${pattern} ${showAlong(view.along)}`, notes: [`${extent}, by ${view.method(bound)}`], below };
  }
}

/** A fact of one of a program's relations in words, given the texts of its arguments. */
function describeFact({ relations }: Program, relation: number, args: readonly string[]): string {
  const { view, role, bound, best } = relations[relation];
  const call = (texts: readonly string[]): string => `${showName(view)}(${texts.join(", ")})`;
  if (role === "facts") return call(args);
  if (role === "demand") {
    const { arity } = relations.find((each) => each.view === view && each.role === "facts")!;
    return `the question ${call(Array.from({ length: arity }, (_, i) => args[bound.indexOf(i)] ?? "_"))}`;
  }
  const [from, to] = [0, bound.length].map((start) => args.slice(start, start + bound.length).join(", "));
  return `a path from ${from} to ${to}${best ? `, of length ${args[best.position]}` : ""}`;
}

function text({ syntax, used }: CompiledExpression, names: (columns: Iterable<number>) => string): string {
  return syntax ? showSyntax(syntax).replaceAll("·", "") : names(used);
}

/** The arguments of the fact that a rule derives. */
function headOf({ head, plan, layout }: ProgramRule): string[] {
  return head.map((column) => {
    const name = layout.names[column];
    if (name) return `?${name.replace("·", "")}`;
    if (plan.op === "aggregate") {
      const call = plan.aggregates.find((each) => each.column === column);
      if (call) return `${call.aggregate.name}(…)`;
    }
    const computed = plan.op === "project" && plan.columns.find((each) => each.column === column)?.computed;
    return computed ? text(computed, () => "…") : "…";
  });
}

/** The arguments of a pattern that reads a relation. */
function argumentsOf(pattern: Pattern, layout: Layout): string[] {
  if (pattern.type === "bind") return argumentsOf(pattern.pattern, layout);
  if (pattern.type === "value") return pattern.term.children.map(brief);
  if (pattern.type !== "shape") return ["…"];
  return pattern.children.map((child) => showWholePattern(child, layout.names).replaceAll("·", ""));
}

function joinedBy({ links, comparisons }: JoinNode): number[] {
  return [
    ...links.flatMap(({ a, b }) => [a, b]),
    ...comparisons.filter(({ operand }) => operand.used.size > 0).map(({ column }) => column),
  ];
}

function joinTitle(node: JoinNode, names: (columns: Iterable<number>) => string): string {
  const on = [
    names(node.links.map(({ a }) => a)),
    ...node.conditions.map((condition) => text(condition, names)),
  ].filter(Boolean);
  if (on.length > 0) return `join on ${on.join(" and ")}`;
  const isCross = node.links.length === 0 && node.inputs.filter(({ op }) => op === "match").length > 1;
  return isCross ? "join with no slot in common, so every pair is tried" : "join";
}

function filterTitle(conditions: readonly Condition[], names: (columns: Iterable<number>) => string): string {
  const [{ syntax, subqueries }, another] = conditions;
  const isExists = !another && subqueries[0]?.kind === "exists" && syntax?.type === "branch";
  if (isExists && syntax.head === "exists") return "semi join";
  if (isExists && isCall(syntax, "not", 1) && (syntax.children[0] as { head?: string }).head === "exists")
    return "anti join";
  return `filter ${conditions.map((condition) => text(condition, names)).join(" and ")}`;
}

function linesOf({ title, notes = [], below = [] }: Item): string[] {
  const branches = below.flatMap((item, i) => {
    const [first, later] = i < below.length - 1 ? ["├ ", "│ "] : ["└ ", "  "];
    return linesOf(item).map((line, at) => (at === 0 ? first : later) + line);
  });
  return [title, ...notes.map((note) => `${below.length > 0 ? "│" : " "} ${note}`), ...branches];
}
