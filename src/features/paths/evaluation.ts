import type { Term } from "../../dag/term";
import type { Evaluation } from "../../engine/evaluation";
import type { Relation } from "../../engine/facts/relation";
import type { Dependent, Runtime } from "../../engine/flow";
import type { Tally } from "../../engine/tally";
import { hasParameterKey } from "../../engine/views/parameter-key";
import type { ParameterValues } from "../../query/match/state";
import type { View } from "../../query/plan/logical";
import { Facts } from "./facts";
import { Budget } from "./graph/budget";
import type { Edges } from "./graph/edges";
import { Explorer } from "./graph/explorer";
import type { Solver, Workspace } from "./solver";

/** What an evaluation needs of its path source. */
export interface Problem extends Pick<View, "name" | "arity" | "signature"> {
  readonly graph: Edges;
  within(parameters: ParameterValues): number;
  solver(workspace: Workspace): Solver;
  /** The hint of the error for passing the budget: how to ask for less. */
  readonly advice: string;
}

/** The work for one set of values of the source's `$names`. */
interface Instance {
  readonly explorer: Explorer;
  readonly solver: Solver;
  /** For each node that is an end of a question, how many times this instance holds its id. */
  readonly held: Map<number, number>;
  questions: number;
}

/**
 * Runs a path source for the engine. Each demand, such as "the facts that start at a", becomes a question for a solver.
 * The solvers share one budget.
 */
export class PathEvaluation implements Evaluation {
  readonly output: Relation;
  readonly tally: Tally;
  private readonly budget: Budget;
  private readonly facts: Facts;
  private readonly hasKey: boolean;
  /** By the text of the `parameterKey`. */
  private readonly instances = new Map<string, Instance>();
  /** The demands that have come and gone since the last run, in order. */
  private readonly requests: (() => void)[] = [];
  private readonly awake = new Set<Instance>();

  constructor(
    private readonly problem: Problem,
    private readonly bound: readonly number[],
    private readonly runtime: Runtime,
    private readonly owner: Dependent,
  ) {
    this.hasKey = hasParameterKey(problem, runtime);
    this.facts = new Facts(problem.arity + +this.hasKey);
    this.output = this.facts.relation;
    this.budget = new Budget(runtime, problem);
    this.tally = this.budget.tally;
  }

  demand(values: readonly Term[], parameters: ParameterValues): void {
    this.requests.push(() => {
      const instance = this.instances.get(this.keyIn(values)) ?? this.open(values, parameters);
      const { explorer, solver, held } = instance;
      const ends = this.bound.map((_, i) => explorer.graph.nodes.enter(values[i]));
      for (const node of ends) held.set(node, (held.get(node) ?? 0) + 1);
      instance.questions++;
      solver.ask(ends);
    });
  }

  release(values: readonly Term[]): void {
    this.requests.push(() => {
      const instance = this.instances.get(this.keyIn(values))!;
      const { explorer, solver, held } = instance;
      const { nodes } = explorer.graph;
      const ends = this.bound.map((_, i) => nodes.idOf(values[i]));
      solver.withdraw(ends);
      for (const node of ends) {
        if (held.set(node, held.get(node)! - 1).get(node) === 0) held.delete(node);
        nodes.release(node);
      }
      if (--instance.questions > 0) return;
      this.instances.delete(this.keyIn(values));
      this.close(instance);
    });
  }

  run(report?: (row: number, sign: 1 | -1) => void): void {
    const { awake } = this;
    // Requests come first, so that a question which has been withdrawn cannot meet an error in this commit. No new
    // question arrives while a solver waits for its update, since a view's readers are updated after the view.
    for (const request of this.requests.splice(0)) request();
    for (const instance of awake) if (awake.delete(instance)) instance.solver.update();
    this.facts.show(report);
  }

  dispose(): void {
    for (const instance of this.instances.values()) this.close(instance);
    this.instances.clear();
  }

  private keyIn(values: readonly Term[]): string {
    return this.hasKey ? values.at(-1)!.label.name : "";
  }

  private open(values: readonly Term[], parameters: ParameterValues): Instance {
    const { problem, runtime, facts, owner } = this;
    const key = this.hasKey ? values.at(-1) : undefined;
    const explorer = new Explorer(problem.graph, runtime, parameters, this.budget, {
      hearAll: (changes) => instance.solver.hear(changes),
      fail: (error, withOthers) => {
        if (withOthers) runtime.failTogether(this.tally.before(runtime.turn));
        owner.fail(error);
      },
    });
    const solver = problem.solver({
      explorer,
      bound: this.bound,
      within: problem.within(parameters),
      add: (fact) => facts.add(fact, key),
      remove: (row) => facts.remove(row),
      wake: () => (this.awake.add(instance), runtime.wake(owner)),
    });
    const instance: Instance = { explorer, solver, held: new Map(), questions: 0 };
    this.instances.set(this.keyIn(values), instance);
    return instance;
  }

  private close(instance: Instance): void {
    const { explorer, solver, held } = instance;
    this.awake.delete(instance);
    solver.dispose();
    for (const [node, times] of held) for (let i = 0; i < times; i++) explorer.graph.nodes.release(node);
    explorer.dispose();
  }
}
