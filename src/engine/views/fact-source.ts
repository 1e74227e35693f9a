import { make } from "../../dag/build";
import { equal } from "../../dag/equality";
import type { Label } from "../../dag/label";
import { Term } from "../../dag/term";
import { indexingOf } from "../../query/match/index-key";
import { type Shape, valueOfParameter, withoutBinders } from "../../query/match/pattern";
import type { MatchState } from "../../query/match/state";
import { argumentAt } from "../../query/plan/clauses/sources";
import { type FactsNode, PARAMETERS } from "../../query/plan/logical";
import { Constraints } from "../constraints";
import { type Flow, withParametersOf } from "../flow";
import type { Bound, Emit, Operator, Request, Visit } from "../operator";
import type { ParameterSet } from "../parameters";
import { argumentPositions } from "../plan-properties";
import type { Tuple } from "../tuple";

/** The values that some of a fact's arguments must have. */
export interface Known {
  readonly positions: number[];
  readonly values: Term[];
}

/** By position, the arguments that a pattern spells out. */
export function constantArguments({ source, args }: FactsNode): (Term | undefined)[] {
  const constants = args.map((): Term | undefined => undefined);
  for (const { route, term } of indexingOf(source).keys)
    if (argumentAt(route) !== undefined) constants[argumentAt(route)!] = term;
  return constants;
}

/** A source that matches its pattern against facts. */
export abstract class FactSource implements Operator {
  protected readonly positions: ReadonlyMap<number, number>;
  protected readonly constraints: Constraints;
  private readonly constants: (Term | undefined)[];
  private readonly label: Label;
  private readonly needsTerm: boolean;
  private readonly state: MatchState;

  constructor(
    protected readonly node: FactsNode,
    protected readonly flow: Flow,
    columns: readonly number[],
  ) {
    this.positions = argumentPositions(node);
    this.state = flow.state();
    this.constraints = new Constraints(node.comparisons, node.source.parameters, flow);
    this.constants = constantArguments(node);
    this.label = (withoutBinders(node.source.pattern) as Shape).label;
    this.needsTerm = !node.direct || columns.includes(node.term);
  }

  abstract fetch(request: Request, visit: Visit): boolean;
  abstract drain(emit: Emit): void;
  abstract estimate(request: Request): number;
  abstract sorts(request: Request): number;

  /** What the pattern's constants and some bounds say of the arguments. A `key` is the argument after the last. */
  protected known(bounds: readonly Bound[], key: Term | undefined): Known {
    const all = [...this.constants, key];
    for (const { column, operator, value, equality } of bounds) {
      const position = operator === "==" && value instanceof Term ? this.positions.get(column) : undefined;
      // Under laws, a compound value also stands for terms that are not equal to it.
      if (position !== undefined && (equality?.kind !== "laws" || (value as Term).first === undefined))
        all[position] ??= value as Term;
    }
    const known: Known = { positions: [], values: [] };
    for (let position = 0; position < all.length; position++) {
      if (all[position] === undefined) continue;
      known.positions.push(position);
      known.values.push(all[position]!);
    }
    return known;
  }

  /** A tuple for a fact, whose arguments the caller puts in. */
  protected blank(set: ParameterSet | undefined): Tuple {
    this.flow.runtime.meter.tick(1);
    const tuple = this.flow.blank();
    tuple[PARAMETERS] = set;
    return tuple;
  }

  /** Visits the tuples for the fact whose arguments are in `tuple`. */
  protected match(tuple: Tuple, visit: Visit): boolean {
    const { node, constants } = this;
    const { args } = node;
    for (let i = 0; i < args.length; i++)
      if (constants[i] && !equal(constants[i]!, tuple[args[i]] as Term)) return false;
    const { parameters } = withParametersOf(tuple, this.state);
    if (node.direct) {
      for (const part of node.source.parameters)
        if (!equal(valueOfParameter(part, parameters), tuple[args[this.positions.get(part.column)!]] as Term))
          return false;
    }
    if (this.needsTerm) {
      const children = new Array<Term>(args.length);
      for (let i = 0; i < args.length; i++) children[i] = tuple[args[i]] as Term;
      tuple[node.term] = make(this.label, children);
    }
    if (node.direct) return visit(tuple);
    return node.source.matchesAt(tuple[node.term] as Term, undefined, this.state).some(({ values }, ordinal) => {
      const matched = tuple.slice();
      for (const slot of node.source.slots) matched[slot] = values[slot];
      matched[node.ordinal] = ordinal;
      return visit(matched);
    });
  }
}
