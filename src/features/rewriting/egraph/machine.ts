import type { Term } from "../../../dag/term";
import type { StepBudget } from "../../../query/values/step-budget";
import { CHILDREN, CLASS, type EGraph, NO_CLASS, NODES_A_STEP } from "./egraph";
import { COMPARE, type Instruction, NODE, type Program, SCAN } from "./program";

/** The visits are passed on to the budget in batches of this many. */
const BATCH = 1024;

export const NOTHING_COMPUTED: readonly Term[] = [];

/** Runs one rule's program on an e-graph, by backtracking. */
export class Machine {
  /** After a match, the class in register 0 has the left side, with the classes of its slots in theirs. */
  readonly registers: Int32Array;
  private visitsLeft = 0;
  private onMatch: () => void = () => {};

  constructor(
    private readonly program: Program,
    private readonly graph: EGraph,
    private readonly budget: StepBudget,
  ) {
    this.registers = new Int32Array(program.registers);
  }

  /** Calls `onMatch` for each match. It gives up after visiting `most` nodes, and tells whether it has come to the end. */
  search(most: number, onMatch: () => void): boolean {
    const { graph, registers } = this;
    const [first] = this.program.search;
    [this.visitsLeft, this.onMatch] = [most, onMatch];
    if (first?.action === SCAN) {
      const { nodes, starts } = graph.byOperator;
      for (let i = starts[first.operator]; i < starts[first.operator + 1] && this.visitsLeft > 0; i++) {
        registers[0] = graph.cells[nodes[i] + CLASS];
        this.enter(nodes[i], first, 1);
      }
    } else {
      const { starts } = graph.byClass;
      for (let id = 0; id < graph.span && this.visitsLeft > 0; id++) {
        if (starts[id] === starts[id + 1]) continue;
        registers[0] = id;
        this.visit();
        this.run(0);
      }
    }
    return this.visitsLeft > 0;
  }

  /** Counts other work, such as a guard, against the search's limit, as this many visits. */
  charge(visits: number): void {
    for (let i = 0; i < visits; i++) this.visit();
  }

  /** The class of the right side for what the registers hold, or NO_CLASS if the graph lacks it. */
  lookUp(computed: readonly Term[]): number {
    const { build, result } = this.program;
    for (let i = 0; i < build.length; i++) if (!this.load(build[i], computed)) return NO_CLASS;
    return this.registers[result];
  }

  /** Adds the right side for what the registers hold, and gives its class. */
  add(computed: readonly Term[]): number {
    const { graph, registers } = this;
    for (const { action, register, operator, operands, term } of this.program.build) {
      registers[register] =
        action === NODE ? graph.add(operator, registers, operands) : graph.addTerm(term ?? computed[operator]);
    }
    return registers[this.program.result];
  }

  private load({ action, register, operator, operands, term }: Instruction, computed: readonly Term[]): boolean {
    const { graph, registers } = this;
    const id =
      action === NODE ? graph.lookUp(operator, registers, operands) : graph.lookUpTerm(term ?? computed[operator]);
    registers[register] = id;
    return id !== NO_CLASS;
  }

  /** Runs the search from the instruction at `start` on. */
  private run(start: number): void {
    const { registers } = this;
    const { search } = this.program;
    for (let at = start; at < search.length; at++) {
      const instruction = search[at];
      if (instruction.action === SCAN) return this.scan(instruction, at + 1);
      if (instruction.action !== COMPARE) {
        if (!this.load(instruction, NOTHING_COMPUTED)) return;
      } else if (registers[instruction.register] !== registers[instruction.operands[0]]) return;
    }
    this.onMatch();
  }

  private scan(instruction: Instruction, next: number): void {
    const { graph } = this;
    const { nodes, starts } = graph.byClass;
    const { operator } = instruction;
    const id = this.registers[instruction.register];
    const end = starts[id + 1];
    let low = starts[id];
    for (let high = end; low < high;) {
      const middle = (low + high) >> 1;
      if (graph.cells[nodes[middle]] < operator) low = middle + 1;
      else high = middle;
    }
    for (let i = low; i < end && graph.cells[nodes[i]] === operator && this.visitsLeft > 0; i++)
      this.enter(nodes[i], instruction, next);
  }

  private enter(node: number, { operands }: Instruction, next: number): void {
    const { cells } = this.graph;
    for (let i = 0; i < operands.length; i++) this.registers[operands[i]] = cells[node + CHILDREN + i];
    this.visit();
    this.run(next);
  }

  private visit(): void {
    if (--this.visitsLeft % BATCH === 0) this.budget.spend(BATCH / NODES_A_STEP);
  }
}
