import { showName } from "../../../dag/text/printer";
import { type Branch, faultAt, type Statement, type Syntax } from "../../syntax/syntax";
import { topCall } from "../clauses/sources";
import type { Clause, Definition } from "./definition";
import { checkMonotonic } from "./monotonic";
import { atom, freshSlot, hasLaws, joinedWith, namesBoundBy, slotName } from "./synthesis";

/** A definition, with the places where it reads its own cycle. */
export interface CycleClause extends Clause {
  readonly calls: readonly Branch[];
  /** The values that must not be negative, since the value of the cycle's `min` or `max` is multiplied by them. */
  readonly factors: readonly Syntax[];
  readonly placed: boolean;
}

/** Views that depend on each other, or a single one that is in no cycle. They are computed together. */
export class Component {
  readonly recursive: boolean;
  /** In a cycle, the aggregate that all its views have. */
  readonly best: "min" | "max" | undefined;
  readonly clauses = new Map<string, readonly CycleClause[]>();
  /** The inner queries through which the cycle passes. */
  readonly queries = new Set<Statement>();

  /** Refuses a cycle whose answer would not be well defined. */
  constructor(
    readonly definitions: ReadonlyMap<string, readonly Definition[]>,
    isUserFunction: (head: string) => boolean,
  ) {
    const all = [...definitions.values()].flat();
    const readsOf = ({ reads }: Definition): Definition["reads"] =>
      reads.filter(({ call }) => definitions.has(call.head));
    this.recursive = all.some((definition) => readsOf(definition).length > 0);
    for (const definition of all) {
      for (const { call, barrier, within } of readsOf(definition)) {
        if (barrier) throw this.refusal(definition, call.at, `passes through ${barrier}`, BETWEEN_CYCLES);
        for (const query of within) this.queries.add(query);
      }
    }
    const best = (this.best = this.recursive ? this.commonAggregate(all) : undefined);
    for (const [name, own] of definitions) {
      const clauses = own.map((definition): CycleClause => {
        const calls = readsOf(definition).map(({ call }) => call);
        const values = best ? calls.flatMap((call) => valueIn(call, this.aggregateAt(call.head))) : [];
        return { ...definition, calls, factors: best ? checkMonotonic(definition, best, values, isUserFunction) : [] };
      });
      this.clauses.set(name, (!best && linearClosure(name, clauses)) || clauses);
    }
  }

  /** The position of a view's first aggregate, or -1. */
  aggregateAt(name: string): number {
    return this.definitions.get(name)![0].aggregates.findIndex(Boolean);
  }

  /** Refuses a cycle in which every definition needs a fact of the cycle first. */
  checkStarts(): void {
    const all = [...this.definitions.values()].flat();
    const waits = ({ statement, reads }: Definition): boolean =>
      statement.sources.some(({ pattern }) =>
        reads.some(({ call }) => this.definitions.has(call.head) && pattern && topCall(pattern) === call),
      );
    if (!all.every(waits)) return;
    const hint = `give it a definition that does not read the cycle; from "*" after a source reads the stored calls of ${showName(all[0].name)}`;
    throw this.refusal(all[0], all[0].at, "has nothing to start from", hint);
  }

  private commonAggregate(all: readonly Definition[]): "min" | "max" | undefined {
    const aggregatesOf = ({ aggregates }: Definition): string[] => aggregates.flatMap((each) => each?.name ?? []);
    for (const definition of all) {
      const other = aggregatesOf(definition).find((name) => name !== "min" && name !== "max");
      if (other) throw this.refusal(definition, definition.at, `passes through the aggregate ${other}`, OVER_PATHS);
    }
    const [best] = all.flatMap(aggregatesOf);
    const odd = best && all.find((definition) => String(aggregatesOf(definition)) !== best);
    if (!odd) return best as "min" | "max" | undefined;
    const hint = `in such a cycle every view has exactly one aggregate, and all have the same; ${showName(odd.name)} does not`;
    throw this.refusal(odd, odd.at, `passes through ${best}`, hint);
  }

  private refusal({ statement }: Definition, at: number, what: string, hint: string): Error {
    const names = [...this.definitions.keys()].map(showName);
    const cycle = names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names[0];
    return faultAt(statement.text, at, "bad-view", `The cycle of ${cycle} ${what}.`, hint);
  }
}

const BETWEEN_CYCLES = "only joins and exists may lie on a cycle; compute the cycle first, and use it in another view";
const OVER_PATHS =
  "a cycle takes only min or max; to add up over paths, keep the path in the fact, and sum outside the cycle";

/** The pattern for a call's argument at `position`, or a sequence slot that may cover it, as a list of at most one. */
function valueIn({ children }: Branch, position: number): Syntax[] {
  const run = children.findIndex(({ type }) => type === "sequence");
  return children.slice(run >= 0 && run <= position ? run : position).slice(0, 1);
}

/**
 * Whether an argument of a clause is a constant or is bound by its sources, so that a join on it can narrow the clause.
 */
export function isJoinable(arg: Syntax, { statement }: Clause): boolean {
  return arg.type === "leaf" || (arg.type === "slot" && namesBoundBy(statement.sources).has(arg.name));
}

/**
 * Rewrites a transitive closure into linear form. `p(?a, ?c): p(?a, ?b), p(?b, ?c)` derives each fact once for every
 * node on its path, and adding one step at a time gives the same facts. Undefined if the clauses have another form.
 */
function linearClosure(name: string, clauses: readonly CycleClause[]): CycleClause[] | undefined {
  const bases = clauses.filter(({ calls }) => calls.length === 0);
  const [step, another] = clauses.filter(({ calls }) => calls.length > 0);
  if (!step || another || step.args.length !== 2 || step.statement.guard || hasLaws(step.statement)) return undefined;
  const { sources } = step.statement;
  if (sources.length !== 2 || sources.some(({ pattern }, i) => pattern !== step.calls[i])) return undefined;
  const [a, c] = step.args.map(slotName);
  const pairs = step.calls.map(({ head, children }) =>
    head === name && children.length === 2 ? children.map(slotName) : [],
  );
  const [[from, b], [via, to]] = pairs[0][0] === a ? pairs : pairs.toReversed();
  if (!a || !b || !c || from !== a || via !== b || to !== c || new Set([a, b, c]).size < 3) return undefined;
  if (!bases.every((base) => isJoinable(base.args[0], base) && !hasLaws(base.statement) && !base.statement.strict))
    return undefined;
  const start = freshSlot("start");
  const extended = bases.map((base): CycleClause => {
    const call = atom(name, [start, base.args[0]]);
    return { ...base, args: [start, base.args[1]], statement: joinedWith(base.statement, call), calls: [call] };
  });
  return [...bases, ...extended];
}
