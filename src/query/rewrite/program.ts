import { type Label, labelOf, RECORD } from "../../dag/label";
import { conjuncts, isCall } from "../values/guard";
import { NONE, type Pattern, type Shape, walk } from "../match/pattern";
import { type Branch, type Syntax, usesIn } from "../syntax/syntax";
import { Arena, PAIR } from "./arena";
import type { Rewrite } from "./rule";

// An instruction is five numbers. Registers are counted from the start of a frame; `fail` is where the next rule starts.
export const LENGTH = 5;
/** [register, symbol, out, fail]: the node has this symbol; its two children go to `out` and the register after it. */
export const OPEN = 0;
/** [register, register, wanted, fail]: a guard's `==` is true (1) or false (0); or (2) a repeated slot agrees. */
export const TEST = 1;
/** [rule, -, -, -]: the rule applies. */
export const STEP = 2;
/** [register, -, -, -]: the normal form of the frame's call. */
const RETURN = 3;
/**
 * [symbol, left, right, out]: a node in normal form, over the nodes in two registers; NO_CHILD stands for none. As in the
 * arena, the second and later children of a wider node hang from pairs.
 */
export const MAKE = 4;
export const NO_CHILD = -1;
/** [symbol, list, arity, out]: the normal form of a call. Its children's registers stand in `lists` from `list` on. */
export const CALL = 5;
/** A call that is the last thing that a rule does. */
export const TAIL = 6;

// The registers that every frame starts with.
export const CALLER = 0;
export const CALLERS_BASE = 1;
/** The node whose normal form the frame will give. */
export const SUBJECT = 2;
const RESULT = 3;
/** The first child of the call in hand; the others follow. */
export const CHILDREN = 4;

type Instruction = [op: number, a: number, b: number, c: number, d: number];

/** Rules as instructions for the machine. */
export interface Program {
  /** The symbols that it mentions. A new arena that is told them in this order gives them the same numbers. */
  readonly symbols: readonly [label: Label, arity: number][];
  readonly code: Int32Array;
  readonly lists: Int32Array;
  /** By symbol: where its rules start, or 0 if it has none. */
  readonly starts: Int32Array;
  /** By symbol: the registers that its rules need. */
  readonly sizes: Int32Array;
  /** By instruction: the rule that it is part of. */
  readonly owners: readonly number[];
  /** The most children that an instruction gives a node. */
  readonly widest: number;
}

/** One side of a condition: a template, and whether it stands in `normal`. */
function sideOf(syntax: Syntax): [template: Syntax, normal: boolean] {
  return isCall(syntax, "normal", 1) ? [syntax.children[0], true] : [syntax, false];
}

function isPlainTemplate(root: Syntax): boolean {
  return [...usesIn(root)].every(([syntax, uses]) =>
    syntax.type === "branch"
      ? uses === 1 && syntax.kind !== RECORD && !syntax.headIsSlot
      : syntax.type === "leaf" || syntax.type === "slot",
  );
}

function isPlainCondition(syntax: Syntax): boolean {
  if (!["=", "==", "!="].some((head) => isCall(syntax, head, 2))) return false;
  const sides = (syntax as Branch).children.map(sideOf);
  return sides.every(([template, normal]) => isPlainTemplate(template) && (normal || template.type !== "branch"));
}

/** Whether a rule is of the classical kind: fixed heads and arities, and conditions that compare normal forms. */
export function isClassical({ source: { pattern, atRoot, laws }, callsUserFunction, syntax }: Rewrite): boolean {
  const isPlain = (part: Pattern): boolean =>
    part.type === "shape"
      ? part.label.kind !== RECORD && part.headSlot === NONE
      : part.type === "slot" || part.type === "any";
  if (atRoot || laws.any || callsUserFunction || pattern.type !== "shape" || !walk(pattern).every(isPlain))
    return false;
  return isPlainTemplate(syntax.template) && conjuncts(syntax.guard).every(isPlainCondition);
}

/** Compiles classical rules. Those of one symbol follow one another in the order given. */
export function programOf(rewrites: readonly Rewrite[]): Program {
  const arena = new Arena();
  const bySymbol = new Map<number, number[]>();
  rewrites.forEach(({ source }, rule) => {
    const { label, children } = source.pattern as Shape;
    const symbol = arena.symbolOf(label, children.length);
    if (!bySymbol.get(symbol)?.push(rule)) bySymbol.set(symbol, [rule]);
  });
  const [starts, sizes] = [new Int32Array(arena.labels.length), new Int32Array(arena.labels.length)];
  // The caller of the first frame stands at 0, and is never run.
  const instructions: Instruction[] = [[RETURN, 0, 0, 0, 0]];
  const owners = [0];
  const lists: number[] = [];
  for (const [symbol, rules] of bySymbol) {
    starts[symbol] = LENGTH * instructions.length;
    for (const rule of rules) {
      const writer = new Writer(rewrites[rule], rule, arena, bySymbol, lists);
      const next = LENGTH * (instructions.length + writer.instructions.length);
      for (const [op, a, b, c, d] of writer.instructions) {
        instructions.push([op, a, b, c, op <= TEST ? next : d]);
        owners.push(rule);
      }
      sizes[symbol] = Math.max(sizes[symbol], writer.registers);
    }
    // No rule applies, so the call is its own normal form. It may not be the frame's subject, which an earlier one was.
    const children = Array.from({ length: arena.arities[symbol] }, (_, i) => CHILDREN + i);
    for (const instruction of [...making(symbol, children, RESULT), [RETURN, RESULT, 0, 0, 0] as Instruction]) {
      instructions.push(instruction);
      owners.push(0);
    }
  }
  const widest = arena.arities.reduce((most, arity) => Math.max(most, arity));
  const symbols = arena.labels.flatMap((label, i): Program["symbols"] => (label ? [[label, arena.arities[i]]] : []));
  return {
    symbols,
    code: Int32Array.from(instructions.flat()),
    lists: Int32Array.from(lists),
    starts,
    sizes,
    owners,
    widest,
  };
}

/** The instructions that put a node over the `children`'s registers into the register `out`. */
function making(symbol: number, children: readonly number[], out: number): Instruction[] {
  const instructions: Instruction[] = [];
  let right = children.length > 1 ? children.at(-1)! : NO_CHILD;
  for (let i = children.length - 2; i > 0; i--, right = out) instructions.push([MAKE, PAIR, children[i], right, out]);
  instructions.push([MAKE, symbol, children[0] ?? NO_CHILD, right, out]);
  return instructions;
}

/** Compiles one rule. */
class Writer {
  readonly instructions: Instruction[] = [];
  registers: number;
  private readonly slots = new Map<number, number>();
  /** The register of each node that has been built, so that none is built twice. */
  private readonly built = new Map<string, number>();

  constructor(
    private readonly rewrite: Rewrite,
    rule: number,
    private readonly arena: Arena,
    private readonly defined: ReadonlyMap<number, unknown>,
    private readonly lists: number[],
  ) {
    const { source, syntax } = rewrite;
    const { children: patterns } = source.pattern as Shape;
    this.registers = CHILDREN + patterns.length;
    patterns.forEach((pattern, i) => this.match(pattern, CHILDREN + i));
    for (const { head, children } of conjuncts(syntax.guard) as Branch[]) {
      const [left, right] = children.map((side) => this.build(...sideOf(side)));
      this.instructions.push([TEST, left, right, head === "!=" ? 0 : 1, 0]);
    }
    this.instructions.push([STEP, rule, 0, 0, 0]);
    const result = this.build(syntax.template, true);
    const last = this.instructions.at(-1)!;
    if (last[0] === CALL && last[4] === result) last[0] = TAIL;
    this.instructions.push([RETURN, result, 0, 0, 0]);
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
    this.instructions.push([OPEN, register, symbol, this.registers, 0]);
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
      if (this.slots.has(pattern.slot)) this.instructions.push([TEST, this.slots.get(pattern.slot)!, register, 2, 0]);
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
      else this.instructions.push([op, symbol, this.lists.push(...parts) - parts.length, parts.length, this.registers]);
      this.built.set(key, this.registers++);
    }
    return this.built.get(key)!;
  }
}
