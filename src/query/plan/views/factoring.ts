import { callSyntax } from "../../syntax/precedence";
import { isCall, type Statement, type Syntax } from "../../syntax/syntax";
import type { Component, CycleClause } from "./cycle";
import type { ProgramBuilder } from "./program";
import { freshSlot, hasLaws, joinedWith, mentions, namesBoundBy, slotName } from "./synthesis";

// Take `reach(?a, ?c): reach(?a, ?b), edge(?b, ?c)`, asked with ?c given. Magic sets would demand `reach(_, ?b)` for every
// ?b upstream, which on a chain is the square of the answer. But ?a only passes through the cycle. So it is enough to
// collect those ?b, by walking the edges backwards, and to apply the other definitions to each of them once.

/** Whether every step of a cycle keeps the argument at `position` as it is. */
export function passedThrough({ clauses }: Component, position: number): boolean {
  return [...clauses.values()]
    .flat()
    .every(({ args, calls }) =>
      calls.every(
        ({ children }) => slotName(args[position]) && slotName(args[position]) === slotName(children[position]),
      ),
    );
}

/** A recursive clause without its call: it leads from the head's bound arguments to the call's, at some cost. */
interface CycleStep {
  readonly from: Syntax[];
  readonly to: Syntax[];
  readonly cost: Syntax[];
  readonly statement: Statement;
}

function stepOf(
  { args, statement, calls, placed }: CycleClause,
  bound: readonly number[],
  bestAt: number,
): CycleStep | undefined {
  const [call, another] = calls;
  const rest = statement.sources.filter(({ pattern }) => pattern !== call);
  if (another || placed || rest.length === statement.sources.length || call.children.length !== args.length)
    return undefined;
  const readsLeft = rest.every(({ query, under, in: list }, i) => {
    const value = under ?? list;
    return !query && (!value || namesBoundBy(rest.slice(0, i)).has(slotName(value) ?? ""));
  });
  const names = namesBoundBy(rest);
  const [from, to] = [args, call.children].map((all) => bound.map((i) => all[i]));
  if (!readsLeft || ![...from, ...to].every((arg) => names.has(slotName(arg) ?? ""))) return undefined;
  const cost: Syntax[] = [];
  const passes = args.every((arg, i) => {
    const name = slotName(call.children[i]);
    if (bound.includes(i)) return true;
    if (!name || mentions(name, args, statement) !== 2) return false;
    if (i !== bestAt) return slotName(arg) === name;
    if (isCall(arg, "+", 2)) cost.push(...arg.children.filter((term) => slotName(term) !== name));
    return cost.length === 1;
  });
  return passes ? { from, to, cost, statement: { ...statement, sources: rest } } : undefined;
}

/** Adds the rules of a view in factored form, and tells whether it has one. */
export function factor(
  builder: ProgramBuilder,
  view: string,
  { bound, facts, demand }: { readonly bound: readonly number[]; readonly facts: number; readonly demand: number },
): boolean {
  const { component } = builder;
  const clauses = component.clauses.get(view)!;
  if (!component.recursive || component.clauses.size > 1 || bound.every((i) => passedThrough(component, i)))
    return false;
  // The longest walk backwards may be endless, around a cycle that no fact ever enters.
  if (component.best === "max") return false;
  if (clauses.some(({ statement }) => statement.strict || hasLaws(statement))) return false;
  // The rules below join on the bound arguments, which a field does not allow.
  if (clauses.some(({ args }) => bound.some((i) => args[i].type === "field"))) return false;
  const bestAt = component.aggregateAt(view);
  const steps = clauses.filter(({ calls }) => calls.length > 0).map((clause) => stepOf(clause, bound, bestAt));
  if (!steps.every((step) => step !== undefined)) return false;

  // `reached(start, end, cost)`: the facts for `end` are facts for `start` too, at that cost.
  const start = bound.map((i) => freshSlot(bound.length > 1 ? `start${i + 1}` : "start"));
  const soFar = bestAt < 0 ? [] : [freshSlot("cost")];
  const width = 2 * bound.length;
  const reached = builder.relation(view, bound, "paths", width + soFar.length, bestAt < 0 ? -1 : width);
  const plus = (cost: Syntax): Syntax => callSyntax("+", [cost, soFar[0]], cost.at);
  const further = (statement: Statement, end: Syntax[]): Statement =>
    joinedWith(statement, builder.read(reached, [...start, ...end, ...soFar]));
  for (const { from, to, cost, statement } of steps) {
    builder.rule(reached, {
      args: [...from, ...to, ...cost],
      statement: joinedWith(statement, builder.read(demand, from)),
    });
    builder.rule(reached, { args: [...start, ...to, ...cost.map(plus)], statement: further(statement, from) });
  }
  for (const { args, statement } of clauses.filter(({ calls }) => calls.length === 0)) {
    const end = bound.map((i) => args[i]);
    builder.rule(facts, { args, statement: joinedWith(statement, builder.read(demand, end)) });
    const moved = args.map((arg, i) => (i === bestAt ? plus(arg) : (start[bound.indexOf(i)] ?? arg)));
    builder.rule(facts, { args: moved, statement: further(statement, end) });
  }
  return true;
}
