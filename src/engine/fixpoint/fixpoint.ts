import { LivedagError } from "../../dag/error";
import type { Term } from "../../dag/term";
import { showName } from "../../dag/text/printer";
import type { ParameterValues } from "../../query/match/state";
import type { EdgeSpec, LinearJoin, Program, ProgramRule } from "../../query/plan/logical";
import type { Evaluation } from "../evaluation";
import { Adjacency } from "../facts/adjacency";
import { DerivedFacts } from "../facts/derived-facts";
import type { Dictionary } from "../facts/dictionary";
import type { Relation } from "../facts/relation";
import { type Dependent, Flow, type Runtime } from "../flow";
import { type Emit, EVERYTHING, type Request } from "../operator";
import { type ParameterSet, setOf } from "../parameters";
import { Planner } from "../planner";
import { Tally } from "../tally";
import { edgesFor } from "./edge-cache";
import { EdgeSource } from "./edge-source";
import { LinearRule } from "./linear-rule";
import { ViewParameters } from "./view-parameters";

/** A cycle that computes may take this part of the budget in rounds. */
const ROUNDS_A_STEP = 1 / 100;
/** In such a cycle a new value counts as this many derivations, since it takes that much more time and memory. */
const STEPS_A_VALUE = 8;

interface RunningRule {
  /** Takes the changes of its inputs through it. */
  drain(): void;
  /** Counts, or takes back, all that it derives for one set of parameters. */
  count?(set: ParameterSet, sign: 1 | -1): void;
}

/**
 * Applies the rules of a program until nothing changes, and keeps the result current.
 * Evaluation is semi-naive: each round takes only the last round's changes through the rules.
 */
export class Fixpoint implements Evaluation {
  readonly output: Relation;
  private readonly dictionary: Dictionary;
  private readonly adjacencies: Map<EdgeSpec, Adjacency>;
  private readonly sources = new Map<EdgeSpec, EdgeSource>();
  private readonly tables: readonly DerivedFacts[];
  private readonly rules: RunningRule[] = [];
  /** Present if the program reads a `$name`, and live queries share it. Every relation then has one more argument. */
  private readonly parameters: ViewParameters | undefined;
  readonly tally = new Tally();
  private readonly flows: Flow[] = [];
  private readonly ids: Int32Array;
  private clock = 0;
  private turn = -1;
  private steps = 0;
  /** The view that has had new facts last. */
  private growing: string;

  constructor(
    private readonly program: Program,
    private readonly runtime: Runtime,
    private readonly owner: Dependent,
  ) {
    ({ dictionary: this.dictionary, adjacencies: this.adjacencies } = edgesFor(program, runtime));
    this.parameters = program.parameterized && runtime.live ? new ViewParameters() : undefined;
    const more = this.parameters ? 1 : 0;
    // Linear rules take a fact out only when the store changes, or when `min` or `max` finds a better one.
    const counts =
      runtime.live || program.rules.some(({ linear }) => !linear) || program.relations.some(({ best }) => best);
    this.tables = program.relations.map(
      (spec) => new DerivedFacts({ ...spec, arity: spec.arity + more }, this.dictionary, runtime.meter, counts),
    );
    this.output = this.tables[program.output].relation;
    this.growing = program.relations[program.output].view;
    this.ids = new Int32Array(Math.max(...this.tables.map(({ relation }) => relation.arity)));
  }

  demand(values: readonly Term[], parameters: ParameterValues): void {
    if (this.parameters) {
      this.startRules();
      const set = this.parameters.hold(values.at(-1)!, parameters);
      // Without any demand, a rule derives nothing but an aggregate over no rows.
      if (set) for (const rule of this.rules) rule.count!(set, 1);
    }
    this.seed(values, 1);
  }

  release(values: readonly Term[]): void {
    this.parameters?.release(values.at(-1)!);
    this.seed(values, -1);
  }

  run(report?: (row: number, sign: 1 | -1) => void): void {
    const { runtime, program } = this;
    if (this.turn !== runtime.turn) {
      this.turn = runtime.turn;
      this.steps = 0;
    }
    try {
      this.startRules();
      for (const source of this.sources.values()) source.drain();
      for (let rounds = 0; ;) {
        const { volume } = this.dictionary;
        for (const rule of this.rules) rule.drain();
        if (program.grows) this.spend(STEPS_A_VALUE * (this.dictionary.volume - volume));
        if (this.retract()) continue;
        if (
          !this.activate() &&
          !this.parameters?.closeIdle((set) => this.rules.forEach((rule) => rule.count!(set, -1)))
        )
          break;
        if (program.grows && ++rounds > 2 + ROUNDS_A_STEP * runtime.budget + runtime.allowance) throw this.overBudget();
      }
    } catch (error) {
      throw this.named(error);
    }
    for (const table of this.tables) table.show(table.relation === this.output ? report : undefined);
  }

  dispose(): void {
    for (const part of [...this.flows, ...this.sources.values()]) part.dispose();
  }

  private seed(values: readonly Term[], sign: 1 | -1): void {
    values.forEach((value, i) => (this.ids[i] = this.dictionary.idOf(value)));
    const table = this.tables[this.program.demand];
    table.count(table.relation.rowFor(this.ids), 0, sign);
  }

  private startRules(): void {
    const { rules, program } = this;
    while (rules.length < program.rules.length) rules.push(this.start(program.rules[rules.length]));
  }

  private start(rule: ProgramRule): RunningRule {
    const { dictionary, ids, parameters: keys } = this;
    const { head, rounds } = rule;
    const table = this.tables[rule.relation];
    if (rule.linear && !keys) return this.startLinear(table, rule.linear);
    const emit: Emit = (tuple, sign) => {
      for (let i = 0; i < head.length; i++) if (tuple[head[i]] === undefined) return;
      for (let i = 0; i < head.length; i++) ids[i] = dictionary.idOf(tuple[head[i]] as Term);
      if (keys) ids[head.length] = dictionary.idOf(keys.keyOf(setOf(tuple)!));
      let round = 0;
      for (let i = 0; i < rounds.length; i++) round = Math.max(round, (tuple[rounds[i]] as number | undefined) ?? 0);
      this.spend(sign);
      table.count(table.relation.rowFor(ids), round, sign);
    };
    const relations = this.tables.map(({ relation }) => relation);
    const flow = new Flow(this.runtime, rule.layout, { owner: this.owner, relations, keys });
    this.flows.push(flow);
    const { operator } = new Planner(flow).plan(rule.plan);
    const count = (request: Request, sign: 1 | -1): boolean =>
      operator.fetch(request, (tuple) => (emit(tuple, sign), false));
    if (!keys) count(EVERYTHING, 1);
    return { drain: () => operator.drain(emit), count: (set, sign) => count(set.request, sign) };
  }

  private startLinear(table: DerivedFacts, join: LinearJoin): RunningRule {
    const { adjacencies, sources, runtime } = this;
    const { edges, key } = join;
    const { relation } = this.tables[join.relation];
    if (!adjacencies.has(edges)) adjacencies.set(edges, new Adjacency(edges.columns.length, this.dictionary));
    if (!sources.has(edges)) sources.set(edges, new EdgeSource(edges, adjacencies.get(edges)!, runtime, this.owner));
    // A changed edge looks its facts up by this index. It is built now, so that no commit has to wait for it.
    if (runtime.live && key) relation.chainsOn([key.position]);
    const charge = (derivations: number, sign: 1 | -1): void => {
      runtime.meter.tick(derivations);
      this.spend(sign * derivations);
    };
    return new LinearRule(join, relation, sources.get(edges)!, table, charge);
  }

  private retract(): boolean {
    let any = false;
    for (const table of this.tables) any = table.retract() || any;
    return any;
  }

  private activate(): boolean {
    const round = ++this.clock;
    let any = false;
    for (const table of this.tables)
      if (table.activate(round)) {
        any = true;
        this.growing = table.spec.view;
      }
    return any;
  }

  /** Steps below zero are those of derivations that have gone, which the budget does not count. */
  private spend(steps: number): void {
    const { runtime } = this;
    this.tally.add(steps, runtime.turn);
    if (steps > 0 && (this.steps += steps) > runtime.budget + runtime.allowance) throw this.overBudget();
  }

  private overBudget(): LivedagError {
    const budget = this.runtime.budget.toLocaleString("en-US");
    const hint = this.program.grows
      ? "a cycle that computes new values needs a guard that ends it, or data without cycles; a higher budget allows more"
      : "give one of its arguments a value, or raise the budget option";
    return new ViewError(
      "step-budget",
      `The view ${showName(this.growing)} kept growing, past the step budget of ${budget}.`,
      { hint },
    );
  }

  /** A view that keeps growing may run into some other limit first. */
  private named(error: unknown): unknown {
    const isLimit = error instanceof LivedagError && /^(step-budget|(digit|memory|node)-limit)$/.test(error.code);
    if (!isLimit || error instanceof ViewError) return error;
    return new ViewError(error.code, `In the view ${showName(this.growing)}: ${error.reason}`, { hint: error.hint });
  }
}

/** An error that names its view already. */
class ViewError extends LivedagError {}
