import { fold, Memo } from "../../dag/fold";
import { outOfMemory } from "../../dag/heap";
import type { Term } from "../../dag/term";
import type { Meter } from "../meter";
import { equalValues } from "../values/value";
import { Arena } from "./arena";
import * as Arenas from "./arena";
import * as Programs from "./program";
import type { Steps } from "./steps";

// As local constants these are folded into the code; read off their modules they would be loads.
const { SYMBOL, LEFT, RIGHT, NORMAL } = Arenas;
const { OPEN, TEST, MAKE, NO_CHILD, TAIL, STEP, LENGTH } = Programs;
const { CALLER, CALLERS_BASE, SUBJECT, CHILDREN } = Programs;

/** In place of a normal form: it is being sought. */
const BUSY = -1;
const TICK_EVERY = 1024;
const MAX_STACK = 1 << 28;

// Remembering costs far more than a step. So a long run, under a limit so high that a few more steps cannot matter,
// remembers only the first of the terms that it passes through on the way to a normal form, and then one in 32. These
// are picked by their hashes, so a run that joins an earlier one's track still meets a remembered term soon.
const LONG_RUN = 1000;
const HIGH_LIMIT = 100_000_000;
const SAMPLE_BITS = 5;
// Such a run also does without remembering a symbol's other calls while they end within a few steps, as adding 1 to a binary
// number does. A call from a remembered frame earns the symbol credit, and one from a forgotten frame spends it. Once
// that runs out, its calls are remembered for good. So forgetting never costs more than a few steps for each call.
const CREDIT_A_CALL = 3;
const MAX_CREDIT = 256;

/** Normalizes by classical rules. It gives what the reducer gives, many times faster. */
export class Machine {
  private readonly arena = new Arena();
  /** The room that is kept above the stack: for its top frame to become any other, and for one more. */
  private readonly margin: number;
  private stack: Int32Array<ArrayBuffer>;
  /** By symbol. */
  private readonly credits: Int32Array;
  /** Each input's normal form; negative if that is another term. */
  private readonly inputs = new Memo<Term, number>();

  constructor(
    private readonly program: Programs.Program,
    private readonly meter: Meter,
  ) {
    for (const [label, arity] of program.symbols) this.arena.symbolOf(label, arity);
    this.margin = 2 * this.program.sizes.reduce((most, size) => Math.max(most, size), 0) + this.program.widest;
    this.stack = new Int32Array(this.margin);
    this.credits = new Int32Array(program.starts.length).fill(MAX_CREDIT);
  }

  /** Whether it can be trusted with `root`. It compares nodes, and so cannot tell that 7.0 is 7. */
  takes(root: Term): boolean {
    const { arena, inputs } = this;
    const note = ({ label, arity }: Term): number => arena.symbolOf(label, arity);
    if (!arena.hasTwins) fold<number, Term>(root, note, (term) => inputs.get(term));
    return !arena.hasTwins;
  }

  /** The normal form of `root`, or undefined if no rule touches it. */
  run(root: Term, steps: Steps): Term | undefined {
    const { arena, inputs, program } = this;
    const normalize = (term: Term, children: number[]): number => {
      this.meter.tick(1);
      const symbol = arena.symbolOf(term.label, term.arity);
      const normals = Int32Array.from(children, Math.abs);
      const node = arena.over(symbol, normals, 0, normals.length);
      const normal = program.starts[symbol] ? arena.nodes[node + NORMAL] || this.reduce(node, normals, steps) : node;
      const result = normal !== node || children.some((child) => child < 0) ? -normal : normal;
      inputs.set(term, result);
      return result;
    };
    const result = fold<number, Term>(root, normalize, (term) => inputs.get(term));
    return result < 0 ? arena.termOf(-result) : undefined;
  }

  /**
   * The normal form of a node whose children are in normal form, and whose symbol has rules. A short run spends most
   * of its time waiting for this to be compiled, so it is kept small, and the arrays start so small that they grow early.
   */
  private reduce(node: number, children: Int32Array, steps: Steps): number {
    const { arena, credits, margin } = this;
    const { code, lists, starts, sizes } = this.program;
    const { counts, limit } = steps;
    const sampleFrom = limit >= HIGH_LIMIT ? LONG_RUN : limit;
    // A frame stays open for each step of a run of steps, and for each condition within a condition.
    const deepest = 2 * steps.allowance;
    let { stack } = this;
    let { nodes } = arena;
    let symbol = nodes[node + SYMBOL];
    let pc = 0;
    let base = 0;
    let top = 0;
    let depth = 0;
    let work = 0;
    stack.set(children, CHILDREN);
    // The children of the call stand above the top of the stack, where its frame will have them. If the call is not to
    // be remembered, `node` is 0, whose normal form nobody reads.
    enter: for (;;) {
      stack[top + CALLER] = pc;
      stack[top + CALLERS_BASE] = base;
      stack[top + SUBJECT] = node;
      nodes[node + NORMAL] = BUSY;
      base = top;
      top += sizes[symbol];
      pc = starts[symbol];
      if (top + margin > stack.length) stack = this.grow(top + margin);
      if (++depth > deepest) throw steps.looping(this.rulesSince(-1, pc, base));
      for (;;) {
        const op = code[pc];
        if (op === OPEN) {
          const opened = stack[base + code[pc + 1]];
          if (nodes[opened + SYMBOL] !== code[pc + 2]) {
            pc = code[pc + 4];
            continue;
          }
          stack[base + code[pc + 3]] = nodes[opened + LEFT];
          stack[base + code[pc + 3] + 1] = nodes[opened + RIGHT];
        } else if (op === STEP) {
          if (steps.taken++ === limit) throw steps.overLimit(code[pc + 1]);
          counts[code[pc + 1]]++;
        } else if (op === MAKE) {
          const left = code[pc + 2] === NO_CHILD ? 0 : stack[base + code[pc + 2]];
          const right = code[pc + 3] === NO_CHILD ? 0 : stack[base + code[pc + 3]];
          stack[base + code[pc + 4]] = arena.node(code[pc + 1], left, right);
          nodes = arena.nodes;
          work++;
        } else if (op > MAKE) {
          symbol = code[pc + 1];
          const arity = code[pc + 3];
          for (let i = 0, list = code[pc + 2]; i < arity; i++)
            stack[top + CHILDREN + i] = stack[base + lists[list + i]];
          if (++work >= TICK_EVERY) {
            this.meter.tick(work);
            work = 0;
          }
          if (steps.taken > sampleFrom) {
            if (op !== TAIL) {
              const credit = credits[symbol];
              if (credit > 0) {
                if (stack[base + SUBJECT] === 0) credits[symbol] = credit - 1;
                else if (credit < MAX_CREDIT) credits[symbol] = credit + CREDIT_A_CALL;
                node = 0;
                continue enter;
              }
            } else if (code[stack[base + CALLER]] === TAIL) {
              let hash = symbol;
              for (let i = 0; i < arity; i++) hash = Math.imul(hash ^ stack[top + CHILDREN + i], 0x9e3779b1);
              if (hash >>> (32 - SAMPLE_BITS) !== 0) {
                for (let i = 0; i < arity; i++) stack[base + CHILDREN + i] = stack[top + CHILDREN + i];
                top = base + sizes[symbol];
                pc = starts[symbol];
                continue;
              }
            }
          }
          node = arena.over(symbol, stack, top + CHILDREN, arity);
          nodes = arena.nodes;
          const normal = nodes[node + NORMAL];
          if (normal === 0) continue enter;
          if (normal === BUSY) throw steps.looping(this.rulesSince(node, pc, base));
          stack[base + code[pc + 4]] = normal;
        } else if (op === TEST) {
          const a = stack[base + code[pc + 1]];
          const b = stack[base + code[pc + 2]];
          const wanted = code[pc + 3];
          if ((a === b || (arena.hasQuotients && wanted < 2 && this.equalNumbers(a, b))) === (wanted === 0)) {
            pc = code[pc + 4];
            continue;
          }
        } else {
          const normal = stack[base + code[pc + 1]];
          nodes[stack[base + SUBJECT] + NORMAL] = normal;
          if (--depth === 0) return normal;
          pc = stack[base + CALLER];
          top = base;
          base = stack[base + CALLERS_BASE];
          stack[base + code[pc + 4]] = normal;
        }
        pc += LENGTH;
      }
    }
  }

  /** In a guard, 3/2 is 1.5. */
  private equalNumbers(a: number, b: number): boolean {
    const { arena } = this;
    const { labels, nodes } = arena;
    if (labels[nodes[a + SYMBOL]]!.name !== "/" && labels[nodes[b + SYMBOL]]!.name !== "/") return false;
    return equalValues(arena.termOf(a), arena.termOf(b));
  }

  private grow(length: number): Int32Array<ArrayBuffer> {
    if (length > MAX_STACK)
      throw outOfMemory("Normalizing passes the limit of 1 GB of open steps", "the rules may loop");
    const stack = new Int32Array(Math.min(2 * length, MAX_STACK));
    stack.set(this.stack);
    return (this.stack = stack);
  }

  /** The rules at work since `node` was taken up, outermost first. */
  private rulesSince(node: number, pc: number, base: number): number[] {
    const { stack, program } = this;
    const rules = new Set<number>();
    for (; pc !== 0; [pc, base] = [stack[base + CALLER], stack[base + CALLERS_BASE]]) {
      rules.add(program.owners[pc / LENGTH]);
      if (stack[base + SUBJECT] === node) break;
    }
    return [...rules].reverse();
  }
}
