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

/** Why a pattern fails: a clause that says so; a part whose own mismatch is the cause; or "apart", if each part matches alone. */
export type MismatchCause = string | { readonly part: Pattern; readonly site: Site };

/**
 * The equational theory of one `modulo` clause, which the feature `laws` brings. The rest of livedag knows calls,
 * chains and sequences. It asks here about commutativity, and about the sums, products and `?a?`s of `algebra`.
 */
export interface Theory {
  // Equality.

  /** One term for all that are the same: chains flat, and operands in the order of their hashes. */
  form(term: Term): Term;
  /** Like `form`, but for people: sorted, nested to the left, and written with `-` and `/`. */
  canonical(term: Term): Term;
  /** Whether the order of a form's operands means nothing, where it has this label. */
  isUnordered(label: Label): boolean;
  /** One node of a form as `canonical` writes it, given its operands in their order, and written that way too. */
  written(label: Label, operands: Term[]): Term;
  /** Whether two terms that are not equal are the same. */
  same(a: Term, b: Term): boolean;
  /** Whether two lists of one length have the same elements, in any order. */
  sameBag(a: Term, b: Term): boolean;

  // Chains.

  /** The head of the chain that a node is, if it is one. Under `algebra`, that of `a - b` is `+`. */
  chainHeadOf(term: Term): string | undefined;
  /** The head of the chain that the child of `parent` at `index` stands in, as a link or as an operand. */
  chainAround(parent: Term, index: number): string | undefined;
  /** For each alternative at the top of a pattern, the head of the chains at whose operands it is not tried. */
  wholeChainsOf(pattern: Pattern): (string | undefined)[];

  // Matching.

  /** What is wrong with the sums, products and `?a?`s of a pattern, if anything is. */
  faultIn(pattern: Pattern): [reason: string, hint: string] | undefined;
  /** Compiles a pattern that `algebra` or a `?a?` gives a meaning of its own. Undefined for any other. */
  matcherOf(pattern: Pattern, top: boolean, compiler: PartCompiler): Part | undefined;
  /** Compiles the children of a commutative call. `patterns` are those of the items. */
  inAnyOrder(items: readonly (Part | SequencePart)[], patterns: readonly Pattern[]): InAnyOrder;
  /** For a pattern with a meaning of its own, whether it may match a term with this label. Undefined for any other. */
  mayMatch(pattern: Pattern, label: Label): boolean | undefined;
  /**
   * Why a pattern with a meaning of its own fails at `site`. Undefined for any other pattern. `fits` tells whether a
   * part matches a node, with what is bound so far.
   */
  mismatch(
    pattern: Pattern,
    site: Site,
    isTop: boolean,
    show: (pattern: Pattern) => string,
    fits: (part: Pattern, site: Site) => boolean,
  ): MismatchCause | undefined;

  // Indexes.

  /** Whether a term can be the same as one with another label. */
  hasOtherSpellings(term: Term): boolean;
  /**
   * For a part of a pattern whose own label an index cannot go by: the `parts` below it that it can, and the heads that
   * may lie between. `isOperand` says whether the part may be matched against a term that algebra has made up.
   */
  looseStepOf(shape: Shape, isOperand: boolean): { parts: readonly Pattern[]; through: readonly Label[] } | undefined;
  /** If a pattern matches only sums, or only products, the heads that those can have. */
  topHeadsOf(pattern: Pattern): readonly Label[] | undefined;

  // Templates.

  /** The `operands` of a template's call so far, with a sequence slot's `list`. Undefined if those are simply appended. */
  splice(label: Label, operands: Term[], list: Term): Term[] | undefined;
}
