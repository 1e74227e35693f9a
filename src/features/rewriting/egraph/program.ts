// Compiles the two sides of a rule for an e-graph. Both become instructions over registers, each of which holds a class.
import { labelOf } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import { plainSpelling } from "../../../dag/value/spelling";
import type { ParameterValues } from "../../../query/match/state";
import { type Branch, ordinaryCall, type Syntax, usesIn } from "../../../query/syntax/syntax";
import type { Alphabet } from "./alphabet";

// What an instruction does.
/** Tries each node of the class in `register` that has the `operator`, with its children in the registers `operands`. */
export const SCAN = 0;
/** Goes on only if `register` and the one operand hold the same class. */
export const COMPARE = 1;
/** Puts the class of the node with this `operator` and these `operands` into `register`. */
export const NODE = 2;
/** Puts the class of a term into `register`: that of a `$name`, or else what a `$(…)` has computed. */
const TERM = 3;

export class Instruction {
  constructor(
    readonly action: number,
    readonly register: number,
    /** An operator's id; or for what a `$(…)` has computed, its index. */
    readonly operator = -1,
    readonly operands: readonly number[] = [],
    readonly term?: Term,
  ) {}
}

/** One direction of a rule. */
export interface Program {
  /** Finds the left side, in the class in register 0. Unless the side is a slot, the first instruction scans that register. */
  readonly search: readonly Instruction[];
  /** Makes the right side, from the bottom up. Its class ends up in the register `result`. */
  readonly build: readonly Instruction[];
  readonly result: number;
  readonly registers: number;
  /** The register of each slot, by name. */
  readonly slots: ReadonlyMap<string, number>;
  /** The path to each `$(…)` in the right side. A field such as `?r.x` counts as one. */
  readonly computed: readonly (readonly number[])[];
}

/** What the sides of a rule are read with. */
interface Surroundings {
  readonly alphabet: Alphabet;
  readonly parameters: ParameterValues;
  readonly text: string;
}

/** Both sides are made of calls, lists, constants and plain slots. */
export function programOf(left: Syntax, right: Syntax, { alphabet, parameters, text }: Surroundings): Program {
  const slots = new Map<string, number>();
  const computed: number[][] = [];
  /** The register of each part so far. The uses of a `let` name are one part. */
  const parts = new Map<Syntax, number>();
  let registers = 1;

  const childrenOf = (syntax: Branch): readonly Syntax[] => ordinaryCall(syntax, text).children;
  const operatorOf = (syntax: Branch): number =>
    alphabet.add(labelOf(syntax.kind, syntax.head), childrenOf(syntax).length).id;
  const isKnown = (syntax: Syntax): boolean =>
    parts.has(syntax) ||
    [...usesIn(syntax).keys()].every((part) => (part.type === "slot" ? slots.has(part.name) : part.type !== "any"));

  /** Adds the instructions that put the class of a part into a register, and gives that. Its slots are all bound. */
  function make(syntax: Syntax, path: number[], into: Instruction[]): number {
    const known = syntax.type === "slot" ? slots.get(syntax.name) : parts.get(syntax);
    if (known !== undefined) return known;
    const operands =
      syntax.type === "branch" ? childrenOf(syntax).map((part, i) => make(part, [...path, i], into)) : [];
    const register = registers++;
    if (syntax.type === "branch") into.push(new Instruction(NODE, register, operatorOf(syntax), operands));
    else if (syntax.type === "leaf")
      into.push(new Instruction(NODE, register, alphabet.add(plainSpelling(syntax.term).label, 0).id));
    else if (syntax.type === "parameter")
      into.push(new Instruction(TERM, register, -1, [], parameters.get(syntax.name)));
    else into.push(new Instruction(TERM, register, computed.push(path) - 1));
    parts.set(syntax, register);
    return register;
  }

  const search: Instruction[] = [];
  const pending = [{ syntax: left, register: 0 }];
  while (pending.length > 0) {
    // Take first a part that needs at most a lookup, such as a constant or a bound slot. If it fails, no scan is
    // wasted.
    const cheap = pending.findIndex(({ syntax }) => syntax.type !== "branch" || isKnown(syntax));
    const [{ syntax, register }] = pending.splice(Math.max(cheap, 0), 1);
    if (syntax.type === "slot" && !slots.has(syntax.name)) {
      slots.set(syntax.name, register);
    } else if (syntax.type === "branch" && (cheap < 0 || register === 0)) {
      const operands = childrenOf(syntax).map(() => registers++);
      search.push(new Instruction(SCAN, register, operatorOf(syntax), operands));
      childrenOf(syntax).forEach((child, i) => pending.push({ syntax: child, register: operands[i] }));
      parts.set(syntax, register);
    } else if (syntax.type === "any" && !parts.has(syntax)) {
      parts.set(syntax, register);
    } else {
      const expected = make(syntax, [], search);
      search.push(new Instruction(COMPARE, register, -1, [expected]));
    }
  }
  const build: Instruction[] = [];
  const result = make(right, [], build);
  return { search, build, result, registers, slots, computed };
}
