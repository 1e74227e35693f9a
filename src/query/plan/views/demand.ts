import { callSyntax } from "../../syntax/precedence";
import type { Branch, SourceSyntax, Syntax } from "../../syntax/syntax";
import { topCall } from "../clauses/sources";
import type { Environment } from "../compiler";
import type { Program } from "../logical";
import { type Component, type CycleClause, isJoinable } from "./cycle";
import type { Clause } from "./definition";
import { factor, passedThrough } from "./factoring";
import { ProgramBuilder } from "./program";
import { freshSlot, guardedBy, hasLaws, joinedWith, namesBoundBy, slotName } from "./synthesis";

// Computing only what is asked for, by the method of magic sets. Each view gets a demand relation, which holds the values
// of its bound arguments, and each of its rules is joined with that. Further rules pass the demand on to the views
// of the cycle that the rule reads.

/** Of the arguments of a view whose values are known, those that its rules can be narrowed by. */
export function narrowing(component: Component, name: string, known: readonly number[]): number[] {
  const [{ aggregates }] = component.definitions.get(name)!;
  const clauses = component.clauses.get(name)!;
  const usable = known.filter((i) => !aggregates[i] && clauses.every((clause) => isDemandable(clause.args[i], clause)));
  if (!component.recursive || usable.length < aggregates.filter((aggregate) => !aggregate).length) return usable;
  // To tell whether one path exists, it is enough to start from one end.
  const passed = usable.filter((i) => passedThrough(component, i));
  return passed.length > 0 ? passed : usable;
}

/** Whether a clause can be narrowed by the value of an argument: by a join on it, or for a field by a guard. */
export function isDemandable(arg: Syntax, clause: Clause): boolean {
  return isJoinable(arg.type === "field" ? arg.record : arg, clause);
}

/** The program for a view, given the values of the arguments at `bound`. */
export function programOf(
  component: Component,
  name: string,
  bound: readonly number[],
  environment: Environment,
): Program {
  const builder = new ProgramBuilder(component, environment);
  const known = new Map<string, Demanded>();

  function demanded(view: string, positions: readonly number[]): Demanded {
    const arity = component.clauses.get(view)![0].args.length;
    const key = `${view} ${positions.join()}`;
    if (!known.has(key)) {
      const facts = builder.relation(view, positions, "facts", arity, component.aggregateAt(view));
      const demand = builder.relation(view, positions, "demand", positions.length);
      known.set(key, { view, bound: positions, facts, demand });
    }
    return known.get(key)!;
  }

  const start = demanded(name, bound);
  // This also visits the entries that are added on the way.
  for (const target of known.values()) {
    const { view, facts, demand } = target;
    const clauses = component.clauses.get(view)!;
    const [{ aggregates }] = component.definitions.get(view)!;
    const narrowed = (clause: CycleClause): CycleClause => {
      const { args } = clause;
      const fields = target.bound.filter((i) => args[i].type === "field");
      const given = (i: number): Syntax => (fields.includes(i) ? freshSlot(`given${i + 1}`) : args[i]);
      const call = builder.read(demand, target.bound.map(given));
      const tests = fields.map((i) => callSyntax("==", [args[i], given(i)], args[i].at));
      const implied = passDemandOn(builder, clause, target, call, demanded);
      return implied ? clause : { ...clause, statement: guardedBy(joinedWith(clause.statement, call), tests) };
    };
    if (!component.recursive && aggregates.some(Boolean))
      builder.aggregateRule(facts, clauses.map(narrowed), aggregates);
    else if (!factor(builder, view, target))
      for (const clause of clauses) builder.rule(facts, narrowed(clause), clause.factors);
  }
  return builder.program(start.demand, start.facts, [...component.clauses.values()].flat().some(computes));
}

/** A view, as it is computed for given values of the arguments at `bound`. */
interface Demanded {
  readonly view: string;
  readonly bound: readonly number[];
  readonly facts: number;
  readonly demand: number;
}

/** Whether a clause can compute new values from the facts of its cycle, as `n(?x + 1): n(?x)` does. */
function computes({ calls, args, statement }: CycleClause): boolean {
  const computed = (value: Syntax | undefined): boolean =>
    value !== undefined && !/^(slot|leaf|field)$/.test(value.type);
  return (
    calls.length > 0 && (args.some(computed) || statement.sources.some((source) => source.query ?? computed(source.in)))
  );
}

/**
 * For each call of the cycle in a clause, chooses the relation that it reads, and adds the rule that passes the demand
 * on to it. `own` reads the clause's own demand. The result is true if the clause need not be joined with `own`,
 * because one of its calls reads facts that are already narrowed by the same demand.
 */
function passDemandOn(
  builder: ProgramBuilder,
  { calls, statement }: CycleClause,
  self: Demanded,
  own: Branch,
  demanded: (view: string, positions: readonly number[]) => Demanded,
): boolean {
  const callAt = ({ pattern }: SourceSyntax): Branch | undefined =>
    calls.find((call) => pattern && topCall(pattern) === call);
  const left = new Set(statement.sources.filter(({ pattern, optional }) => pattern && !optional));
  const chain: SourceSyntax[] = [];
  const waiting = new Set(calls);
  const given = own.children.map(slotName);
  let implied = false;

  /** Under laws a slot may match a term that is not equal to its value, so its value narrows nothing. */
  const isKnown = (name: string | undefined): boolean =>
    name !== undefined && !hasLaws(statement) && (given.includes(name) || namesBoundBy(chain).has(name));
  const boundIn = ({ head, children }: Branch): number[] => {
    if (hasLaws(statement) || children.some(({ type }) => type === "sequence")) return [];
    const known = children.flatMap((arg, i) => (arg.type === "leaf" || isKnown(slotName(arg)) ? [i] : []));
    return children.length === builder.component.clauses.get(head)![0].args.length
      ? narrowing(builder.component, head, known)
      : [];
  };
  const isConnected = (source: SourceSyntax): boolean => {
    const value = source.under ?? source.in;
    return value ? namesBoundBy(chain).has(slotName(value) ?? "") : [...namesBoundBy([source])].some(isKnown);
  };
  const ask = (call: Branch, positions: readonly number[]): void => {
    const target = demanded(call.head, positions);
    const args = positions.map((i) => call.children[i]);
    builder.aim(call, target.facts);
    waiting.delete(call);
    if (target === self && args.every((arg, i) => given[i] && slotName(arg) === given[i])) {
      implied ||= statement.sources.some((source) => callAt(source) === call);
    } else {
      const sources = positions.length > 0 ? [...chain] : [];
      builder.rule(target.demand, { args, statement: joinedWith({ ...statement, sources, guard: undefined }, own) });
    }
  };

  while ([...left].some(callAt)) {
    const ready = [...left].find((source) => callAt(source) && boundIn(callAt(source)!).length > 0);
    const next = ready ?? [...left].find((source) => !callAt(source) && isConnected(source));
    if (!next) break;
    if (ready) ask(callAt(ready)!, boundIn(callAt(ready)!));
    left.delete(next);
    chain.push(next);
  }
  for (const call of waiting) ask(call, []);
  return implied;
}
