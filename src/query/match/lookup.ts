import { RECORD } from "../../dag/label";
import { indexOfStep, type Step } from "../../dag/path";
import type { Term } from "../../dag/term";
import type { Syntax } from "../syntax/syntax";
import type { Indexed } from "./index-key";
import { ownSlots, partsBelow, type Pattern, slotsIn } from "./pattern";

/**
 * How a test `f(subject, operand)` can be served by an index of its own. The test must fail if the operand has no value.
 * All that an index finds is tested again, so it may find too much, but never too little. The table's `IndexMaker`
 * says how the index is made.
 */
export interface IndexMethod {
  readonly name: string;
  /** The values that a first argument is made of, such as the elements of a written list. */
  subjectsOf(argument: Syntax): readonly Syntax[];
  /**
   * The hashes to look up. Whenever the test holds, `hashesOf(subjects)` includes them all. If none, the index is not
   * used.
   */
  hashesFor(operand: Term): readonly number[];
  /** The hashes to file some subjects under. Adding a subject must never remove a hash. */
  hashesOf(subjects: readonly Term[]): Set<number>;
}

/** The steps from a node down to some of its parts. Undefined is a step to any child. */
export type Trail = readonly (Step | undefined)[];

/** One call of a function that has an `IndexMethod`, with the columns of its subjects. */
export interface Lookup {
  readonly method: IndexMethod;
  readonly columns: readonly number[];
}

/**
 * All the trails on which a match may find the values of some columns. Unlike routes, trails cover alternatives and
 * optional fields. Undefined if the pattern does not bind a column, or binds it to what is no stored node, as `...?xs`.
 */
export function trailsTo(columns: readonly number[], { pattern, laws, fields }: Indexed): Trail[] | undefined {
  const wanted = columns.map((column) => fields.find((field) => field.column === column) ?? { slot: column, path: [] });
  const trails: Trail[] = [];

  function visit(part: Pattern, trail: Trail): boolean {
    for (const { slot, path } of wanted) {
      if (!ownSlots(part).includes(slot)) continue;
      if (part.type !== "slot" && part.type !== "bind") return false;
      trails.push([...trail, ...path]);
    }
    let isFixed = true;
    return partsBelow(part).every((below, i) => {
      if (part.type !== "shape") return visit(below, trail);
      isFixed &&= below.type !== "sequence";
      const field = part.allFields ? part.allFields[i].name : part.fields[i];
      return visit(below, [...trail, part.label.kind === RECORD ? field : isFixed ? i : undefined]);
    });
  }

  return !laws.any && visit(pattern, []) && wanted.every(({ slot }) => slotsIn(pattern).includes(slot))
    ? trails
    : undefined;
}

/** The parts of a node that some trails lead to. */
export function partsAlong(top: Term, trails: readonly Trail[]): Term[] {
  const parts: Term[] = [];
  for (const trail of trails) {
    let terms = [top];
    for (const step of trail) {
      const below: Term[] = [];
      for (const term of terms) {
        if (step === undefined) for (let i = 0; i < term.arity; i++) below.push(term.child(i));
        else if (indexOfStep(term, step) >= 0) below.push(term.child(indexOfStep(term, step)));
      }
      // Shared nodes could be reached in countless ways.
      terms = below.length > 1 ? [...new Set(below)] : below;
    }
    for (const term of terms) parts.push(term);
  }
  return parts;
}
