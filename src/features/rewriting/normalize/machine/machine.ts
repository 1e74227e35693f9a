import { fold, Memo } from "../../../../dag/fold";
import { outOfMemory } from "../../../../dag/heap";
import type { Term } from "../../../../dag/term";
import { equalValues } from "../../../../dag/value/value";
import type { Meter } from "../../../../query/meter";
import type { StepCounter } from "../step-counter";
import { Arena } from "./arena";
import type { Program } from "./program";
import * as Arenas from "./arena";
import * as Instructions from "./instructions";

// V8 folds local constants into the compiled loop. As imports, each use would be a load from the module's object.
const { SYMBOL, LEFT, RIGHT, NORMAL } = Arenas;
const { SWITCH, STEP, MAKE, RETURN, CALL, TAIL_CALL, UNEQUAL, IDENTICAL } = Instructions;
const { CALLER, CALLERS_BASE, SUBJECT, NO_CHILD, CHILDREN } = Instructions;

/** In place of a normal form: it is being sought. */
const BUSY = -1;
/** How many instructions run between two pauses, in which arrays grow and the meter is told. */
const LEAST_FUEL = 32;
const MOST_FUEL = 4096;
const FUEL_A_TICK = 4;
const MAX_STACK = 1 << 28;

// Remembering a call's normal form costs far more than a step. So a run is forgetful once it has taken LONG_RUN steps, if
// its limit is so high that a few repeated steps cannot matter. It forgets two kinds of call.
//
// In a chain of tail calls, it remembers the first, and then one in 32. These are picked by their hashes, so a chain that
// joins the track of an earlier one still meets a remembered call soon.
const LONG_RUN = 1000;
const HIGH_LIMIT = 100_000_000;
const SAMPLE_BITS = 5;
// It forgets a symbol's other calls for as long as they end within a few steps, as adding 1 to a binary number does. A
// call from a remembered frame earns the symbol credit, and one from a forgotten frame spends it. Once the credit runs out,
// the symbol's calls are remembered for good. So forgetting never costs more than a few steps for each call.
const CREDIT_A_CALL = 3;
const MAX_CREDIT = 256;

/** Normalizes by classical rules, by running their `Program`. It gives what the `Reducer` gives, many times faster. */
export class Machine {
  private readonly arena = new Arena();
  /** The room that is kept above the stack: for its top frame to become any other, and for one more. */
  private readonly margin: number;
  private stack: Int32Array;
  /** By symbol: the credit for calls that are not remembered. */
  private readonly credits: Int32Array;
  /** The node of each input's normal form. It is negated if the normal form differs from the input. */
  private readonly inputs = new Memo<Term, number>();
  // Where a run stands during a pause: its next instruction, the bounds of its top frame, and the number of frames.
  private pc = 0;
  private base = 0;
  private top = 0;
  private depth = 0;

  constructor(
    private readonly program: Program,
    private readonly meter: Meter,
  ) {
    for (const [label, arity] of program.symbols) this.arena.symbolOf(label, arity);
    this.margin = 2 * this.program.sizes.reduce((most, size) => Math.max(most, size), 0) + this.program.widest;
    this.stack = new Int32Array(this.margin);
    this.credits = new Int32Array(program.starts.length).fill(MAX_CREDIT);
  }

  /** Whether the machine can normalize `root`. It compares nodes by number, so it cannot take both `7.0` and `7`. */
  takes(root: Term): boolean {
    const { arena, inputs } = this;
    const note = ({ label, arity }: Term): number => arena.symbolOf(label, arity);
    if (!arena.hasTwins) fold<number, Term>(root, note, (term) => inputs.get(term));
    return !arena.hasTwins;
  }

  /** The normal form of `root`, or undefined if no rule touches it. */
  run(root: Term, steps: StepCounter): Term | undefined {
    const { arena, inputs, program } = this;
    const normalize = (term: Term, children: number[]): number => {
      this.meter.tick(1);
      const symbol = arena.symbolOf(term.label, term.arity);
      const normals = Int32Array.from(children, Math.abs);
      arena.reserve(normals.length + 1);
      const node = arena.over(symbol, normals, 0, normals.length);
      const normal = program.starts[symbol] ? arena.nodes[node + NORMAL] || this.reduce(node, normals, steps) : node;
      const result = normal !== node || children.some((child) => child < 0) ? -normal : normal;
      inputs.set(term, result);
      return result;
    };
    const result = fold<number, Term>(root, normalize, (term) => inputs.get(term));
    return result < 0 ? arena.termOf(-result) : undefined;
  }

  /** The normal form of a node whose children are in normal form, and whose symbol has rules. */
  private reduce(node: number, children: Int32Array, steps: StepCounter): number {
    const { arena, program, stack } = this;
    const symbol = arena.nodes[node + SYMBOL];
    arena.nodes[node + NORMAL] = BUSY;
    stack.fill(0, 0, CHILDREN).set(children, CHILDREN);
    stack[SUBJECT] = node;
    this.pc = program.starts[symbol];
    this.base = 0;
    this.top = program.sizes[symbol];
    this.depth = 1;
    // Most runs are short, and need little room.
    for (let fuel = LEAST_FUEL; ; fuel = Math.min(2 * fuel, MOST_FUEL)) {
      // A frame stays open for each step of a run of steps, and for each condition within a condition.
      if (this.depth > 2 * steps.allowance) throw steps.looping(this.rulesSince(-1, this.pc, this.base));
      if (this.top + this.margin > this.stack.length) this.grow(this.top + this.margin);
      arena.reserve(fuel + program.widest);
      const normal = this.execute(fuel, steps, steps.limit >= HIGH_LIMIT && steps.taken > LONG_RUN);
      if (normal !== 0) return normal;
      this.meter.tick(fuel / FUEL_A_TICK);
    }
  }

  /**
   * Runs about `fuel` instructions, or until the stack is full. Gives the normal form, or 0 if there is more to do.
   *
   * All that is rare, such as growing an array, is left to the caller, so that this compiles to one tight loop. That is
   * also the reason for each `| 0`, which spares a check for overflow.
   */
  private execute(fuel: number, steps: StepCounter, forgetful: boolean): number {
    const { arena, credits, stack } = this;
    const { code, starts, sizes } = this.program;
    const { counts, limit } = steps;
    const { nodes } = arena;
    const highest = stack.length - this.margin;
    let pc = this.pc | 0;
    let base = this.base | 0;
    let top = this.top | 0;
    let depth = this.depth | 0;
    for (fuel |= 0; fuel > 0; fuel = (fuel - 1) | 0) {
      const op = code[pc];
      const first = code[(pc + 1) | 0];
      if (op === SWITCH) {
        const node = stack[(base + first) | 0];
        const symbol = nodes[(node + SYMBOL) | 0];
        let at = (pc + 5) | 0;
        let left = code[(pc + 4) | 0];
        for (; left > 0 && code[at] !== symbol; left = (left - 1) | 0) at = (at + 2) | 0;
        if (left === 0) {
          pc = code[(pc + 3) | 0];
          continue;
        }
        const out = (base + code[(pc + 2) | 0]) | 0;
        stack[out] = nodes[(node + LEFT) | 0];
        stack[(out + 1) | 0] = nodes[(node + RIGHT) | 0];
        pc = code[(at + 1) | 0];
      } else if (op === STEP) {
        if (steps.taken++ === limit) throw steps.overLimit(first);
        counts[first]++;
        pc = (pc + 2) | 0;
      } else if (op >= CALL) {
        const symbol = code[(pc + 2) | 0];
        const arity = code[(pc + 3) | 0];
        // The children go above the top of the stack, where the call's frame will have them.
        const children = (top + CHILDREN) | 0;
        let hash = symbol;
        for (let i = 0; i < arity; i++) {
          const child = stack[(base + code[(pc + 4 + i) | 0]) | 0];
          stack[(children + i) | 0] = child;
          hash = Math.imul(hash ^ child, 0x9e3779b1);
        }
        let node = 0;
        if (forgetful && op === CALL && credits[symbol] > 0) {
          const credit = credits[symbol];
          if (stack[(base + SUBJECT) | 0] === 0) credits[symbol] = credit - 1;
          else if (credit < MAX_CREDIT) credits[symbol] = credit + CREDIT_A_CALL;
        } else if (
          forgetful &&
          op === TAIL_CALL &&
          hash >>> (32 - SAMPLE_BITS) !== 0 &&
          code[stack[(base + CALLER) | 0]] === TAIL_CALL
        ) {
          for (let i = 0; i < arity; i++) stack[(base + CHILDREN + i) | 0] = stack[(children + i) | 0];
          top = (base + sizes[symbol]) | 0;
          pc = starts[symbol];
          if (top > highest) fuel = 0;
          continue;
        } else {
          fuel = (fuel - arity) | 0;
          node = arena.over(symbol, stack, children, arity);
          const normal = nodes[(node + NORMAL) | 0];
          if (normal === BUSY) throw steps.looping(this.rulesSince(node, pc, base));
          if (normal !== 0) {
            stack[(base + first) | 0] = normal;
            pc = (pc + 4 + arity) | 0;
            continue;
          }
          nodes[(node + NORMAL) | 0] = BUSY;
        }
        stack[(top + CALLER) | 0] = pc;
        stack[(top + CALLERS_BASE) | 0] = base;
        stack[(top + SUBJECT) | 0] = node;
        stack[(top + NO_CHILD) | 0] = 0;
        base = top;
        top = (top + sizes[symbol]) | 0;
        pc = starts[symbol];
        depth = (depth + 1) | 0;
        if (top > highest) fuel = 0;
      } else if (op === MAKE) {
        const left = stack[(base + code[(pc + 3) | 0]) | 0];
        const right = stack[(base + code[(pc + 4) | 0]) | 0];
        stack[(base + first) | 0] = arena.node(code[(pc + 2) | 0], left, right);
        pc = (pc + 5) | 0;
      } else if (op === RETURN) {
        const normal = stack[(base + first) | 0];
        // Without a subject this writes to node 0, whose normal form nobody reads.
        nodes[(stack[(base + SUBJECT) | 0] + NORMAL) | 0] = normal;
        depth = (depth - 1) | 0;
        if (depth === 0) return normal;
        pc = stack[(base + CALLER) | 0];
        top = base;
        base = stack[(base + CALLERS_BASE) | 0];
        stack[(base + code[(pc + 1) | 0]) | 0] = normal;
        pc = (pc + 4 + code[(pc + 3) | 0]) | 0;
      } else {
        const a = stack[(base + first) | 0];
        const b = stack[(base + code[(pc + 2) | 0]) | 0];
        const relation = code[(pc + 4) | 0];
        const equal = a === b || (arena.hasQuotients && relation !== IDENTICAL && this.equalNumbers(a, b));
        pc = equal === (relation === UNEQUAL) ? code[(pc + 3) | 0] : (pc + 5) | 0;
      }
    }
    this.pc = pc;
    this.base = base;
    this.top = top;
    this.depth = depth;
    return 0;
  }

  /** In a guard, 3/2 is 1.5. */
  private equalNumbers(a: number, b: number): boolean {
    const { arena } = this;
    const { labels, nodes } = arena;
    if (labels[nodes[a + SYMBOL]]!.name !== "/" && labels[nodes[b + SYMBOL]]!.name !== "/") return false;
    return equalValues(arena.termOf(a), arena.termOf(b));
  }

  private grow(length: number): void {
    if (length > MAX_STACK)
      throw outOfMemory("Normalizing passes the limit of 1 GB of open steps", "the rules may loop");
    const stack = new Int32Array(Math.min(2 * length, MAX_STACK));
    stack.set(this.stack);
    this.stack = stack;
  }

  /** The rules at work since `node` was taken up, outermost first. */
  private rulesSince(node: number, pc: number, base: number): number[] {
    const { stack, program } = this;
    const rules = new Set<number>();
    for (; pc !== 0; [pc, base] = [stack[base + CALLER], stack[base + CALLERS_BASE]]) {
      rules.add(program.owners[pc]);
      if (stack[base + SUBJECT] === node) break;
    }
    return [...rules].reverse();
  }
}
