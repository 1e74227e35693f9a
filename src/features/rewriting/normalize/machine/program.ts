import type { Label } from "../../../../dag/label";
import type { Shape } from "../../../../query/match/pattern";
import { Arena } from "./arena";
import { CHILDREN, RETURN, SWITCH, TEST } from "./instructions";
import type { Rewrite } from "../../rule";
import { making, RuleCompiler } from "./rule-compiler";

/** Rules as instructions for the machine. */
export interface Program {
  /** The symbols that it mentions. A new arena that is told them in this order gives them the same numbers. */
  readonly symbols: readonly [label: Label, arity: number][];
  readonly code: Int32Array;
  /** By symbol: where its rules start, or 0 if it has none. */
  readonly starts: Int32Array;
  /** By symbol: the registers that its rules need. */
  readonly sizes: Int32Array;
  /** By position in `code`: the rule that it is part of. */
  readonly owners: Int32Array;
  /** The most children that an instruction gives a node. */
  readonly widest: number;
}

/** Compiles classical rules. Those of one symbol are tried in the order given. */
export function programOf(rewrites: readonly Rewrite[]): Program {
  const arena = new Arena();
  const bySymbol = grouped(rewrites.keys(), (rule) => {
    const { label, children } = rewrites[rule].source.pattern as Shape;
    return arena.symbolOf(label, children.length);
  });
  const [starts, sizes] = [new Int32Array(arena.labels.length), new Int32Array(arena.labels.length)];
  const linker = new Linker();
  for (const [symbol, numbers] of bySymbol) {
    const rules = numbers.map((rule) => new RuleCompiler(rewrites[rule], rule, arena, bySymbol));
    // The last register is for the call itself, if no rule applies.
    sizes[symbol] = rules.reduce((most, { registers }) => Math.max(most, registers), 0) + 1;
    starts[symbol] = linker.link(rules, symbol, arena.arities[symbol], sizes[symbol] - 1);
  }
  return {
    symbols: arena.labels.flatMap((label, i): Program["symbols"] => (label ? [[label, arena.arities[i]]] : [])),
    code: Int32Array.from(linker.code),
    starts,
    sizes,
    owners: Int32Array.from(linker.owners),
    widest: arena.arities.reduce((most, arity) => Math.max(most, arity)),
  };
}

function grouped<T>(items: Iterable<T>, keyOf: (item: T) => number): Map<number, T[]> {
  const groups = new Map<number, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Rules whose first `done` instructions are the same, and have been written. */
interface Alternatives {
  readonly rules: readonly RuleCompiler[];
  readonly done: number;
  /** Where to go if none of them applies. */
  readonly fail: number;
  /** The position of the jump that leads to them. */
  readonly jump: number;
}

/**
 * Joins the rules of a symbol into a backtracking automaton. Neighbours that next look at the same node share one
 * `SWITCH`, so a call passes over the rules that expect another symbol there.
 */
class Linker {
  /** Position 0 stands for no instruction. */
  readonly code = [RETURN];
  readonly owners = [0];
  private readonly pending: Alternatives[] = [];

  /** Gives the position at which the rules start. */
  link(rules: readonly RuleCompiler[], symbol: number, arity: number, spare: number): number {
    // If no rule applies, the call is its own normal form. It is built anew, since the frame may have no subject.
    const children = Array.from({ length: arity }, (_, i) => CHILDREN + i);
    const unchanged = this.write([...making(symbol, children, spare).flat(), RETURN, spare], rules[0]);
    const start = this.alternatives(rules, 0, unchanged);
    for (let next; (next = this.pending.pop());) {
      this.code[next.jump] = this.alternatives(next.rules, next.done, next.fail);
    }
    return start;
  }

  /** Writes the rules from the last to the first, so that each knows where the next one starts. */
  private alternatives(rules: readonly RuleCompiler[], done: number, fail: number): number {
    const examined = (i: number): number => {
      const [op, register] = rules[i].instructions[done];
      return op === SWITCH ? register : -1;
    };
    for (let end = rules.length, start; end > 0; end = start) {
      start = end - 1;
      while (start > 0 && examined(start) >= 0 && examined(start - 1) === examined(start)) start--;
      fail = end - start > 1 ? this.shared(rules.slice(start, end), done, fail) : this.single(rules[start], done, fail);
    }
    return fail;
  }

  private shared(rules: readonly RuleCompiler[], done: number, fail: number): number {
    const [, register, out] = rules[0].instructions[done];
    const cases = grouped(rules, ({ instructions }) => instructions[done][3]);
    const start = this.write([SWITCH, register, out, fail, cases.size], rules[0]);
    for (const [symbol, group] of cases) {
      this.pending.push({ rules: group, done: done + 1, fail, jump: this.write([symbol, 0], group[0]) + 1 });
    }
    return start;
  }

  private single(rule: RuleCompiler, done: number, fail: number): number {
    const start = this.code.length;
    for (const instruction of rule.instructions.slice(done)) {
      const [op, a, b, c, d] = instruction;
      if (op === SWITCH) this.write([op, a, b, fail, 1, c, this.code.length + 7], rule);
      else this.write(op === TEST ? [op, a, b, fail, d] : instruction, rule);
    }
    return start;
  }

  /** Gives the position of the first number. */
  private write(numbers: readonly number[], { rule }: RuleCompiler): number {
    for (const number of numbers) {
      this.code.push(number);
      this.owners.push(rule);
    }
    return this.code.length - numbers.length;
  }
}
