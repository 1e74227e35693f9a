import { type Label, labelOf } from "../../../../dag/label";
import type { Pattern, Shape } from "../../../../query/match/pattern";
import { type Branch, conjuncts, type Syntax } from "../../../../query/syntax/syntax";
import type { Rewrite } from "../../rule";
import { type Arena, PAIR } from "./arena";
import { sideOf } from "./classical";
import {
  CALL,
  CHILDREN,
  EQUAL,
  IDENTICAL,
  MAKE,
  NO_CHILD,
  RETURN,
  STEP,
  SWITCH,
  TAIL_CALL,
  TEST,
  UNEQUAL,
} from "./instructions";

/** An instruction of one rule, whose jumps are not known yet. Its `SWITCH` is `register, out, symbol`: a single case. */
type Instruction = [op: number, ...operands: number[]];

/** The instructions that put a node over the `children`'s registers into the register `out`. */
export function making(symbol: number, children: readonly number[], out: number): Instruction[] {
  const instructions: Instruction[] = [];
  let right = children.length > 1 ? children.at(-1)! : NO_CHILD;
  for (let i = children.length - 2; i > 0; i--, right = out) instructions.push([MAKE, out, PAIR, children[i], right]);
  instructions.push([MAKE, out, symbol, children[0] ?? NO_CHILD, right]);
  return instructions;
}

/** Compiles one classical rule: its pattern, then its conditions, then its template. */
export class RuleCompiler {
  readonly instructions: Instruction[] = [];
  /** How many it needs. They are given out in order, so rules that start alike use the same ones. */
  registers: number;
  private readonly slots = new Map<number, number>();
  /** The register of each node that has been built, so that none is built twice. */
  private readonly built = new Map<string, number>();

  /** `defined` has the symbols that there are rules for. */
  constructor(
    private readonly rewrite: Rewrite,
    readonly rule: number,
    private readonly arena: Arena,
    private readonly defined: ReadonlyMap<number, unknown>,
  ) {
    const { source, syntax } = rewrite;
    const { children: patterns } = source.pattern as Shape;
    this.registers = CHILDREN + patterns.length;
    patterns.forEach((pattern, i) => this.match(pattern, CHILDREN + i));
    for (const { head, children } of conjuncts(syntax.guard) as Branch[]) {
      const [left, right] = children.map((side) => this.build(...sideOf(side)));
      this.instructions.push([TEST, left, right, 0, head === "!=" ? UNEQUAL : EQUAL]);
    }
    this.instructions.push([STEP, rule]);
    const result = this.build(syntax.template, true);
    const last = this.instructions.at(-1)!;
    if (last[0] === CALL && last[1] === result) last[0] = TAIL_CALL;
    this.instructions.push([RETURN, result]);
  }

  /** Matches the children of a node, whose left and right are in `register` and the one after it. Gives their registers. */
  private children(patterns: readonly Pattern[], register: number): number[] {
    return patterns.map((pattern, i) => {
      const isLast = i > 0 && i === patterns.length - 1;
      if (i > 0 && !isLast) register = this.open(register + 1, PAIR);
      return this.match(pattern, isLast ? register + 1 : register);
    });
  }

  private open(register: number, symbol: number): number {
    this.instructions.push([SWITCH, register, this.registers, symbol]);
    return (this.registers += 2) - 2;
  }

  /** Gives the register by which a template knows the node. */
  private match(pattern: Pattern, register: number): number {
    if (pattern.type === "shape") {
      const symbol = this.arena.symbolOf(pattern.label, pattern.children.length);
      const parts = this.children(pattern.children, this.open(register, symbol));
      // A template that writes this part of the pattern again need not build it: it is here, and in normal form.
      for (const op of [MAKE, CALL]) this.built.set(String([op, symbol, parts]), register);
    } else if (pattern.type === "slot") {
      if (this.slots.has(pattern.slot))
        this.instructions.push([TEST, this.slots.get(pattern.slot)!, register, 0, IDENTICAL]);
      else this.slots.set(pattern.slot, register);
      return this.slots.get(pattern.slot)!;
    }
    return register;
  }

  /** Gives the register of a template's value. What a slot binds is in normal form already. */
  private build(syntax: Syntax, normal: boolean): number {
    if (syntax.type === "slot") return this.slots.get(this.rewrite.slots.get(syntax.name)!)!;
    const { kind, head, children = [] } = syntax as Branch;
    const label: Label = syntax.type === "leaf" ? syntax.term.label : labelOf(kind, head);
    const parts = children.map((child) => this.build(child, true));
    const symbol = this.arena.symbolOf(label, parts.length);
    const op = normal && this.defined.has(symbol) ? CALL : MAKE;
    const key = String([op, symbol, parts]);
    if (!this.built.has(key)) {
      if (op === MAKE)
        for (const instruction of making(symbol, parts, this.registers)) this.instructions.push(instruction);
      else this.instructions.push([op, this.registers, symbol, parts.length, ...parts]);
      this.built.set(key, this.registers++);
    }
    return this.built.get(key)!;
  }
}
