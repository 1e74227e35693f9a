// Equality saturation: each round finds the matches of all rules, then adds their right sides, and then rebuilds.
import { placeholder } from "../../../dag/build";
import { LivedagError } from "../../../dag/error";
import type { Term } from "../../../dag/term";
import { type MatchContext, MatchState } from "../../../query/match/state";
import { type Limits, StepBudget } from "../../../query/values/step-budget";
import { Alphabet } from "./alphabet";
import { EGraph, NO_CLASS } from "./egraph";
import type { Condition, Equation, Equations } from "./equations";
import { Extraction, TextLengths } from "./extraction";
import { Machine, NOTHING_COMPUTED } from "./machine";

const MAX_ROUNDS = 100;

// The back-off. A rule that has more than its quota of matches to add sits out some rounds, so that the others get their
// turn before the graph is full. Each time, its quota and its next pause double. A match that adds no node is free.
const MAX_FIRST_QUOTA = 1000;
const FIRST_PAUSE = 5;
/** A search also ends, and its rule pauses, after this many visits for each node of the graph and of the quota. */
const VISITS_A_NODE = 16;
/** What it costs to work out a guard or a `$(…)`. */
const VISITS_A_GUARD = 16;

/** Fills the slots that no guard and no `$(…)` reads. */
const UNREAD = placeholder("unread");

/** An equation at work on one e-graph. */
interface Worker {
  readonly equation: Equation;
  readonly machine: Machine;
  state: MatchState | undefined;
  quota: number;
  pause: number;
  /** The first round in which it searches again. */
  resumes: number;
  /** The matches of this round whose right sides are new: the registers of each in a row, and what each has computed. */
  readonly registers: number[];
  readonly computed: (readonly Term[])[];
}

/** The search for the smallest term that some rules show to be equal to a given one. */
export class Saturation {
  readonly graph: EGraph;
  private readonly budget: StepBudget;
  private readonly root: number;
  private readonly workers: readonly Worker[];
  /** The size at which the graph is full. */
  private readonly capacity: number;
  private readonly lengths = new TextLengths();
  /** For the graph as the last rebuild has left it, once it has been needed. */
  private extraction: Extraction | undefined;

  /** It may add `nodes` to those of the term. `context` answers a `normal(…)` in a guard. */
  constructor(
    term: Term,
    equations: Equations,
    private readonly nodes: number,
    private readonly limits: Limits,
    private readonly context: MatchContext,
  ) {
    const budget = (this.budget = new StepBudget(
      limits,
      "simplest",
      "let it add fewer nodes, as in simplest(?f, 1000)",
    ));
    const graph = (this.graph = new EGraph(new Alphabet(equations.alphabet), budget));
    this.root = graph.addTerm(term);
    this.capacity = graph.size + nodes;
    const quota = Math.min(MAX_FIRST_QUOTA, Math.ceil((nodes + 1) / 10));
    this.workers = equations.all.map((equation) => {
      const machine = new Machine(equation.program, graph, budget);
      return {
        equation,
        machine,
        state: undefined,
        quota,
        pause: FIRST_PAUSE,
        resumes: 0,
        registers: [],
        computed: [],
      };
    });
  }

  /** Applies the rules until they add nothing, or a limit is reached. Gives the smallest term found. */
  run(): Term {
    const { graph, workers } = this;
    graph.rebuild();
    for (let round = 0, isFull = false; round < MAX_ROUNDS && !isFull; round++) {
      const { changes } = graph;
      this.budget.spend(workers.length);
      for (const worker of workers) if (worker.resumes <= round) this.search(worker, round);
      for (const worker of workers) this.apply(worker);
      isFull = graph.size >= this.capacity;
      if (graph.changes > changes) {
        graph.rebuild();
        this.extraction = undefined;
      } else if (!this.endPause(round)) break;
    }
    return this.smallest().termOf(graph.find(this.root));
  }

  /**
   * For a round that has changed nothing: shortens all pauses, so that the first paused rule resumes in the next round.
   * Gives false if no rule is paused.
   */
  private endPause(round: number): boolean {
    const paused = this.workers.filter(({ resumes }) => resumes > round && resumes < Infinity);
    const idle = paused.reduce((least, { resumes }) => Math.min(least, resumes - round - 1), Infinity);
    for (const worker of paused) worker.resumes -= idle;
    return paused.length > 0;
  }

  private search(worker: Worker, round: number): void {
    const { graph } = this;
    const { machine, quota, equation } = worker;
    const { registers } = machine;
    const { condition } = equation;
    let isOverQuota = false;
    const finished = machine.search(VISITS_A_NODE * (graph.size + quota), () => {
      const computed = condition ? this.evaluate(worker, condition) : NOTHING_COMPUTED;
      if (!computed) return;
      const known = machine.lookUp(computed);
      if (known !== NO_CLASS) return known === registers[0] ? undefined : graph.merge(registers[0], known);
      if ((isOverQuota ||= worker.computed.length === quota)) return;
      worker.computed.push(computed);
      for (let i = 0; i < registers.length; i++) worker.registers.push(registers[i]);
    });
    if (finished && !isOverQuota) return;
    // A search that is too long even for a quota that could fill the graph is not tried again.
    worker.resumes = finished || quota <= this.nodes ? round + 1 + worker.pause : Infinity;
    worker.pause *= 2;
    worker.quota *= 2;
  }

  private apply({ machine, registers: saved, computed }: Worker): void {
    const { graph, capacity } = this;
    const { registers } = machine;
    this.budget.spend(computed.length);
    for (let match = 0; match < computed.length && graph.size < capacity; match++) {
      for (let i = 0; i < registers.length; i++) registers[i] = saved[match * registers.length + i];
      graph.merge(registers[0], machine.add(computed[match]));
    }
    saved.length = computed.length = 0;
  }

  /** The values of the rule's `$(…)`s for the match in hand, or undefined if one has none, or the guard fails. */
  private evaluate(worker: Worker, { reads, numbers }: Condition): readonly Term[] | undefined {
    const { rule, program } = worker.equation;
    const { registers } = worker.machine;
    const extraction = this.smallest();
    for (const register of numbers) if (!extraction.isNumber(registers[register])) return undefined;
    const state = (worker.state ??= new MatchState(
      rule.slotCount,
      this.context,
      this.limits.meter,
      this.limits.budget,
    ));
    state.reset();
    for (const slot of rule.slots.values()) state.values[slot] = UNREAD;
    for (const [slot, register] of reads) state.values[slot] = extraction.termOf(registers[register]);
    worker.machine.charge(VISITS_A_GUARD);
    try {
      if (!rule.source.accepts(state)) return undefined;
      if (program.computed.length === 0) return NOTHING_COMPUTED;
      const built = rule.template.build(state)!;
      return program.computed.map((path) => path.reduce((term, index) => term.child(index), built));
    } catch (error) {
      // Rules that multiply their own results soon pass the limit of digits. That is a dead end, and no fault of the term.
      if (error instanceof LivedagError && error.code === "digit-limit") return undefined;
      throw error;
    }
  }

  private smallest(): Extraction {
    return (this.extraction ??= new Extraction(this.graph, this.lengths, this.budget));
  }
}
