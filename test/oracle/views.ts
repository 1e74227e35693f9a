import { call } from "../../src/dag/build";
import type { Term } from "../../src/index";
import type { Branch, SourceSyntax, Statement, Syntax, ViewSyntax } from "../../src/query/syntax/syntax";
import { aggregate, groupsOf, isAggregate, operandOf } from "./aggregates";
import { TooLarge } from "./nodes";
import { byColumns, type Value } from "./order";

/** The name of the call at the top of a source, if that is allowed to be a view's. */
export function calledBy(source: SourceSyntax): string | undefined {
  return source.atRoot || source.from || source.under || source.in || source.along ? undefined : headOf(source.pattern);
}

export function headOf(pattern: Syntax | undefined): string | undefined {
  let top = pattern;
  while (top?.type === "bind") top = top.pattern;
  return top?.type === "branch" && !top.headIsSlot && top.fields.length === 0 ? top.head : undefined;
}

/** The names that the sources of a query call, and those of the queries within it. */
function calledIn({ sources, guard, select, order }: Statement, args: Syntax[] = []): string[] {
  const inValue = (value: Syntax | undefined): string[] => {
    if (value?.type === "branch" && value.query) return calledIn(value.query);
    return value && "children" in value ? value.children.flatMap(inValue) : [];
  };
  const values = [...args, guard, select?.having, ...[...(select?.columns ?? []), ...order].map(({ value }) => value)];
  return [
    ...sources.flatMap((source) => (source.query ? calledIn(source.query) : [calledBy(source), ...inValue(source.in)])),
    ...sources.flatMap(({ along }) => (typeof along?.edges === "object" ? calledIn(along.edges) : [along?.edges])),
    ...values.flatMap(inValue),
  ];
}

/** The facts of views. Those of a cycle are derived again from the last round's until nothing changes. */
export class Views {
  private readonly facts = new Map<string, Term[]>();

  constructor(
    private readonly definitions: readonly ViewSyntax[],
    /** The views that these may hide. */
    private readonly outer: Views | undefined,
    /** The given values for each row of a definition's query. */
    private readonly evaluate: (query: Statement, values: (Syntax | undefined)[]) => Value[][],
  ) {}

  has(name: string | undefined): boolean {
    return this.definitionsOf(name).length > 0 || !!this.outer?.has(name);
  }

  factsOf(name: string): Term[] {
    if (this.definitionsOf(name).length === 0) return this.outer.factsOf(name);
    if (this.facts.has(name)) return this.facts.get(name);
    const cycle = [...this.needsOf(name)].filter((other) => this.needsOf(other).has(name));
    for (const member of cycle) this.facts.set(member, []);
    for (let round = 0; round < 100; round++) {
      const before = JSON.stringify(cycle.map((member) => this.facts.get(member)));
      const derived = cycle.map((member) => this.derived(member));
      cycle.forEach((member, i) => this.facts.set(member, derived[i]));
      if (JSON.stringify(derived) === before) return this.facts.get(name);
    }
    throw new TooLarge();
  }

  private definitionsOf(name: string): ViewSyntax[] {
    return this.definitions.filter((definition) => definition.name === name);
  }

  /** A view, and all those that it reads, directly or not. */
  private needsOf(name: string): Set<string> {
    const needs = new Set([name]);
    for (const { statement, args } of this.within(needs)) {
      for (const called of calledIn(statement, args)) if (this.has(called)) needs.add(called);
    }
    return needs;
  }

  /** The definitions of these names, and of those that are added on the way. */
  private *within(names: Set<string>): Iterable<ViewSyntax> {
    for (const name of names) yield* this.definitionsOf(name);
  }

  private derived(name: string): Term[] {
    const definitions = this.definitionsOf(name);
    const rows = definitions.flatMap(({ statement, args }) =>
      this.evaluate(
        statement,
        args.map((arg) => (isAggregate(arg) ? operandOf(arg) : arg)),
      ),
    );
    const { args } = definitions[0];
    const keys = [...args.keys()].filter((i) => !isAggregate(args[i]));
    const groups = groupsOf(rows, keys.length, (row) => keys.map((i) => row[i]));
    const total = (i: number, group: Value[][]) =>
      aggregate(
        args[i] as Branch,
        group.map((row) => row[i]),
      );
    return groups
      .filter(([, group]) => group.length > 0 || keys.length < args.length)
      .map(([values, group]) => args.map((_, i) => (keys.includes(i) ? values[keys.indexOf(i)] : total(i, group))))
      .filter((values) => !values.includes(undefined))
      .sort(byColumns)
      .map((values) => call(name, values));
  }
}
