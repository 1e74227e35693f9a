import { make } from "../../dag/build";
import type { Label } from "../../dag/label";
import type { Term } from "../../dag/term";
import { flatten } from "../../query/match/laws";
import { TERMS } from "./nodes";
import { factorsOf, hasLeadingMinus, productOf, times } from "./products";
import { plus, type Summands, summandsOf, sumOf } from "./sums";
import { type ChainHead, isReciprocal, PLUS, readChain, TIMES } from "./written";

// What a rule leaves of a sum or a product is written with `-` and `/` again. The template itself stays as it is.

/**
 * The operands that a rule's result adds to a chain. A result with shared nodes stays whole, and so does a product with
 * a minus.
 */
function operandsIn(built: Term, head: ChainHead): Summands<Term> {
  if (built.pinned || (head === "*" && readChain(built, head, true, TERMS).minuses > 0)) {
    return { operands: [built], subtracted: [undefined] };
  }
  if (head === "+") return summandsOf(built, TERMS);
  const operands = factorsOf(built, TERMS);
  return { operands, subtracted: operands.map(() => undefined) };
}

/** The chain with `built` where the first of the `taken` operands stood. `keep` gives what to insert for the others. */
export function withTemplate(
  head: ChainHead,
  chain: Summands<Term>,
  taken: readonly number[],
  built: Term,
  keep: (operand: Term) => Term,
): Term {
  const gone = new Set(taken);
  const first = taken.reduce((a, b) => Math.min(a, b));
  const operands: Term[] = [];
  const subtracted: (Term | undefined)[] = [];
  chain.operands.forEach((operand, i) => {
    if (i === first) {
      const inserted = operandsIn(built, head);
      for (const each of inserted.operands) operands.push(each);
      for (const each of inserted.subtracted) subtracted.push(each);
    } else if (!gone.has(i)) {
      operands.push(keep(operand));
      subtracted.push(chain.subtracted[i] && keep(chain.subtracted[i]));
    }
  });
  return head === "+" ? sumOf({ operands, subtracted }, TERMS) : productOf(operands, TERMS);
}

export function isSumOrProduct(label: Label): boolean {
  return label.equals(PLUS) || label.equals(TIMES);
}

/** The sum or product of `operands`, in their order, except that what is subtracted or divided by comes last. */
export function asPeopleWrite(label: Label, operands: readonly Term[]): Term {
  const isSum = label.equals(PLUS);
  const isInverse = (operand: Term): boolean =>
    isSum ? hasLeadingMinus(factorsOf(operand, TERMS), TERMS) : isReciprocal(operand, TERMS);
  const ordered = [...operands.filter((operand) => !isInverse(operand)), ...operands.filter(isInverse)];
  return isSum ? sumOf({ operands: ordered, subtracted: [] }, TERMS) : productOf(ordered, TERMS);
}

/** For a template's sum or product: its `operands` so far and those that a sequence slot has `carried` over, joined. */
export function withCarried(label: Label, operands: Term[], carried: readonly Term[]): Term[] {
  if (carried.length === 0) return operands;
  const join = label.equals(PLUS) ? plus : times;
  const isLink = (term: Term): boolean => term.label.equals(label) && !term.pinned;
  const written = operands.flatMap((operand) =>
    isLink(operand) ? flatten(operand, undefined, undefined, isLink) : [operand],
  );
  const start = written.length === 0 ? [] : [written.reduce((left, right) => make(label, [left, right]))];
  return [[...start, ...carried].reduce((chain, operand) => join(chain, operand, TERMS))];
}
