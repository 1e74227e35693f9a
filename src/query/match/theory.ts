import type { Label } from "../../dag/label";
import type { Term } from "../../dag/term";
import type { Operands, Part, SequencePart, Test } from "./part";
import type { Pattern, Shape } from "./pattern";
import type { Site } from "./site";
import type { MatchState } from "./state";

/** What the ordinary matcher compiles for a theory. */
export interface PartCompiler {
  /** Only at the `top` of a pattern may a chain match part of a longer one. */
  part(pattern: Pattern, top?: boolean): Part;
  /** For NONE, a sequence that takes what is left and binds nothing. */
  sequence(slot: number): SequencePart;
  binder(slot: number): Test;
}

/** Matches parts and sequences against operands. `next` is told which operand each part took. */
export type InAnyOrder = (
  operands: Operands,
  state: MatchState,
  next: (taken: readonly number[]) => boolean,
) => boolean;

/**
 * Why a pattern fails. It is the reason in words; or a part and a site, whose own mismatch is the cause; or the word
 * "apart", if each part matches alone but they do not match together.
 */
export type MismatchCause = string | { readonly part: Pattern; readonly site: Site };

/**
 * The equational theory of one `modulo` clause, which the feature `laws` brings. The rest of livedag knows calls,
 * chains and sequences. It asks here about commutativity, and about the sums, products and `?a?`s of `algebra`.
 */
export interface Theory {
  // Equality.

  /** A normal form, equal for terms that are the same under the laws: chains are flat, and operands sorted by hash. */
  form(term: Term): Term;
  /** Like `form`, but for people: sorted, nested to the left, and written with `-` and `/`. */
  canonical(term: Term): Term;
  /** Whether a node of a `form` with this label has its operands in no meaningful order. */
  isUnordered(label: Label): boolean;
  /** One step of `canonical`: builds a node from operands that are canonical and sorted already. */
  written(label: Label, operands: Term[]): Term;
  /** Whether two terms that are not equal are the same. */
  same(a: Term, b: Term): boolean;
  /** Whether two lists of one length have the same elements, in any order. */
  sameBag(a: Term, b: Term): boolean;

  // Chains.

  /** The head of the chain that `term` starts, if it starts one. Under `algebra`, `a - b` is a chain of `+`. */
  chainHeadOf(term: Term): string | undefined;
  /** The head of the chain that the child of `parent` at `index` stands in, as a link or as an operand. */
  chainAround(parent: Term, index: number): string | undefined;
  /** For each alternative at the top of a pattern, the head of the chains at whose operands it is not tried. */
  wholeChainsOf(pattern: Pattern): (string | undefined)[];

  // Matching.

  /** What is wrong with the chains, sums, products and `?a?`s of a pattern, if anything is. */
  faultIn(pattern: Pattern): [reason: string, hint: string] | undefined;
  /** The sequence slots of a pattern that stand under `comm`. Their values are compared in any order. */
  bagSlots(pattern: Pattern): number[];
  /**
   * Compiles an algebraic pattern: one that has a `?a?`, or is a sum or product under `algebra`. Undefined for others.
   */
  matcherOf(pattern: Pattern, top: boolean, compiler: PartCompiler): Part | undefined;
  /** Compiles the children of a commutative call. `patterns` are those of the items. */
  inAnyOrder(items: readonly (Part | SequencePart)[], patterns: readonly Pattern[]): InAnyOrder;
  /** Whether an algebraic pattern may match a term with this label. Undefined for other patterns. */
  mayMatch(pattern: Pattern, label: Label): boolean | undefined;
  /**
   * Why an algebraic pattern fails at `site`. Undefined for other patterns. `fits` tells whether a part matches a node,
   * with what is bound so far.
   */
  mismatch(
    pattern: Pattern,
    site: Site,
    isTop: boolean,
    show: (pattern: Pattern) => string,
    fits: (part: Pattern, site: Site) => boolean,
  ): MismatchCause | undefined;

  // Indexes.

  /** Whether a term can be the same as one with another label, as `a - b` is the same as `-b + a`. */
  hasOtherSpellings(term: Term): boolean;
  /**
   * For a shape that may match a node with another label, so that its own label is no index key: the `parts` below it
   * that still give keys, and the heads that may lie above them. `isOperand` says whether the shape may be matched
   * against a term that is not stored, such as the `-b` in `a - b`. Undefined for other shapes.
   */
  looseStepOf(shape: Shape, isOperand: boolean): { parts: readonly Pattern[]; through: readonly Label[] } | undefined;
  /** If a pattern matches only sums, or only products, the heads that those can have. */
  topHeadsOf(pattern: Pattern): readonly Label[] | undefined;

  // Templates.

  /**
   * Splices a sequence slot's `list` into a template's call, after `operands`. Undefined if plain appending is right.
   */
  splice(label: Label, operands: Term[], list: Term): Term[] | undefined;
}
