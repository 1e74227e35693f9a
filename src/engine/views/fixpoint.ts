import { LivedagError } from "../../dag/error";
import { showName } from "../../dag/text/printer";
import type { Term } from "../../dag/term";
import type { EdgeSpec, LinearJoin, Program, ProgramRule } from "../../query/plan/logical";
import { type Dependent, Flow, type Runtime } from "../flow";
import { type Emit, EVERYTHING } from "../operator";
import { Planner } from "../planner";
import { edgesFor } from "./edge-cache";
import { EdgeSource } from "./edge-source";
import { Adjacency } from "./facts/adjacency";
import { DerivedFacts } from "./facts/derived-facts";
import type { Dictionary } from "./facts/dictionary";
import type { Relation } from "./facts/relation";
import { LinearRule } from "./linear-rule";

/** A cycle that computes may take this part of the budget in rounds. */
const ROUNDS_A_STEP = 1 / 100;
/** In such a cycle a new value counts as this many derivations, since it takes that much more time and memory. */
const STEPS_A_VALUE = 8;

/**
 * Applies the rules of a program until nothing changes, and keeps the result current.
 * Evaluation is semi-naive: each round pushes only the last round's changes through the rules.
 */
export class Fixpoint {
  readonly output: Relation;
  private readonly dictionary: Dictionary;
  private readonly adjacencies: Map<EdgeSpec, Adjacency>;
  private readonly sources = new Map<EdgeSpec, EdgeSource>();
  private readonly tables: readonly DerivedFacts[];
  /** For each rule, what pushes the changes of its inputs through it. */
  private readonly rules: (() => void)[] = [];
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
    this.tables = program.relations.map((spec) => new DerivedFacts(spec, this.dictionary, runtime.meter));
    this.output = this.tables[program.output].relation;
    this.growing = program.relations[program.output].view;
    this.ids = new Int32Array(Math.max(...program.relations.map(({ arity }) => arity)));
  }

  /** Adds or takes away the demand for some values of the bound arguments. It takes effect in the next run. */
  seed(values: readonly Term[], sign: 1 | -1): void {
    values.forEach((value, i) => (this.ids[i] = this.dictionary.idOf(value)));
    const table = this.tables[this.program.demand];
    table.count(table.relation.rowFor(this.ids), 0, sign);
  }

  /** Takes in all changes, and tells `report` of each row of the output that is now shown, or no longer. */
  run(report?: (row: number, sign: 1 | -1) => void): void {
    const { runtime, program } = this;
    if (this.turn !== runtime.turn) {
      this.turn = runtime.turn;
      this.steps = 0;
    }
    try {
      while (this.rules.length < program.rules.length) this.rules.push(this.start(program.rules[this.rules.length]));
      for (const source of this.sources.values()) source.drain();
      for (let rounds = 0; ;) {
        const { volume } = this.dictionary;
        for (const push of this.rules) push();
        if (program.grows) this.spend(STEPS_A_VALUE * (this.dictionary.volume - volume));
        if (this.retract()) continue;
        if (!this.activate()) break;
        if (program.grows && ++rounds > 2 + ROUNDS_A_STEP * runtime.budget) throw this.overBudget();
      }
    } catch (error) {
      throw this.named(error);
    }
    for (const table of this.tables) table.show(table.relation === this.output ? report : undefined);
  }

  dispose(): void {
    for (const part of [...this.flows, ...this.sources.values()]) part.dispose();
  }

  private start(rule: ProgramRule): () => void {
    const { dictionary, ids } = this;
    const { head, ranks } = rule;
    const table = this.tables[rule.relation];
    if (rule.linear) return this.startLinear(table, rule.linear);
    const emit: Emit = (tuple, sign) => {
      for (let i = 0; i < head.length; i++) if (tuple[head[i]] === undefined) return;
      for (let i = 0; i < head.length; i++) ids[i] = dictionary.idOf(tuple[head[i]] as Term);
      let rank = 0;
      for (let i = 0; i < ranks.length; i++) rank = Math.max(rank, (tuple[ranks[i]] as number | undefined) ?? 0);
      if (sign > 0) this.spend(1);
      table.count(table.relation.rowFor(ids), rank, sign);
    };
    const relations = this.tables.map(({ relation }) => relation);
    const flow = new Flow(this.runtime, rule.layout, this.owner, relations);
    this.flows.push(flow);
    const { operator } = new Planner(flow).plan(rule.plan);
    operator.fetch(EVERYTHING, (tuple) => (emit(tuple, 1), false));
    return () => operator.drain(emit);
  }

  private startLinear(table: DerivedFacts, join: LinearJoin): () => void {
    const { adjacencies, sources, runtime } = this;
    const { edges, key } = join;
    const { relation } = this.tables[join.relation];
    if (!adjacencies.has(edges)) adjacencies.set(edges, new Adjacency(edges.columns.length, this.dictionary));
    if (!sources.has(edges)) sources.set(edges, new EdgeSource(edges, adjacencies.get(edges)!, runtime, this.owner));
    // A changed edge looks its facts up by this index. It is built now, so that no commit has to wait for it.
    if (runtime.live && key) relation.chainsOn([key.position]);
    const charge = (derivations: number, sign: 1 | -1): void => {
      runtime.meter.tick(derivations);
      if (sign > 0) this.spend(derivations);
    };
    const rule = new LinearRule(join, relation, sources.get(edges)!, table, charge);
    return () => rule.drain();
  }

  private retract(): boolean {
    let any = false;
    for (const table of this.tables) any = table.retract() || any;
    return any;
  }

  private activate(): boolean {
    const rank = ++this.clock;
    let any = false;
    for (const table of this.tables)
      if (table.activate(rank)) {
        any = true;
        this.growing = table.spec.view;
      }
    return any;
  }

  private spend(steps: number): void {
    if ((this.steps += steps) > this.runtime.budget) throw this.overBudget();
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
