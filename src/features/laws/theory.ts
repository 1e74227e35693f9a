import { equal } from "../../dag/equality";
import type { Label } from "../../dag/label";
import type { Term } from "../../dag/term";
import type { Laws } from "../../query/match/laws";
import type { Part, SequencePart } from "../../query/match/part";
import type { Pattern, Shape } from "../../query/match/pattern";
import type { InAnyOrder, MismatchCause, PartCompiler, Theory } from "../../query/match/theory";
import { bagSlots, chainFault } from "./calls";
import { chainPatternOf, matchesOneOperand, optionalPower, spreadAlternatives, wholeChainsOf } from "./chain-pattern";
import { algebraFault } from "./check";
import { inAnyOrder } from "./commutative";
import { Forms, order } from "./forms";
import { hasOtherSpellings, looseStepOf, topHeadsOf } from "./indexing";
import { algebraMatcher } from "./matcher";
import { algebraMismatch } from "./mismatch";
import { isSumOrProduct, withCarried } from "./rebuilding";
import { mayBeRewritten } from "./sameness";
import { chainHeadOf, staysWhole } from "./written";

/** The theory of one query's laws. `Theory` says what each method is for. */
export class LawTheory implements Theory {
  private readonly forms: Forms;

  constructor(private readonly laws: Laws) {
    this.forms = new Forms(laws);
  }

  form(term: Term): Term {
    return this.forms.of(term);
  }

  canonical(term: Term): Term {
    return this.forms.canonical(term);
  }

  isUnordered(label: Label): boolean {
    return this.forms.isUnordered(label);
  }

  written(label: Label, operands: Term[]): Term {
    return this.forms.written(label, operands);
  }

  same(a: Term, b: Term): boolean {
    const mayBe = a.label.equals(b.label) || (this.laws.algebra && mayBeRewritten(a, b));
    return mayBe && equal(this.form(a), this.form(b));
  }

  sameBag(a: Term, b: Term): boolean {
    const [left, right] = [a, b].map((list) => list.childArray().sort((x, y) => order(this.form(x), this.form(y))));
    return left.every((term, i) => this.laws.same(term, right[i]));
  }

  chainHeadOf({ label, arity }: Term): string | undefined {
    const { laws } = this;
    return (laws.algebra ? chainHeadOf(label, arity) : undefined) ?? (laws.associates(label) ? label.name : undefined);
  }

  chainAround(parent: Term, index: number): string | undefined {
    const head = this.chainHeadOf(parent);
    return head !== parent.label.name && staysWhole(parent.label, index) ? undefined : head;
  }

  wholeChainsOf(pattern: Pattern): (string | undefined)[] {
    return wholeChainsOf(pattern, this.laws);
  }

  faultIn(pattern: Pattern): ReturnType<Theory["faultIn"]> {
    return chainFault(pattern, this.laws) ?? algebraFault(pattern, this.laws);
  }

  bagSlots(pattern: Pattern): number[] {
    return bagSlots(pattern, this.laws);
  }

  matcherOf(pattern: Pattern, top: boolean, compiler: PartCompiler): Part | undefined {
    const { laws } = this;
    const options = spreadAlternatives(pattern, laws);
    return options
      ? compiler.part({ type: "either", options }, top)
      : algebraMatcher(pattern, top, { ...compiler, laws });
  }

  inAnyOrder(items: readonly (Part | SequencePart)[], patterns: readonly Pattern[]): InAnyOrder {
    return inAnyOrder(items, patterns, this.laws);
  }

  mayMatch(pattern: Pattern, { name }: Label): boolean | undefined {
    const chain = chainPatternOf(pattern, this.laws);
    if (chain) return name === chain.head || matchesOneOperand(chain) || name === "-" || name === "/";
    return optionalPower(pattern) ? true : undefined;
  }

  mismatch(...[pattern, site, isTop, show, fits]: Parameters<Theory["mismatch"]>): MismatchCause | undefined {
    return algebraMismatch(pattern, site, isTop, this.laws, show, fits);
  }

  hasOtherSpellings(term: Term): boolean {
    return this.laws.algebra && hasOtherSpellings(term);
  }

  looseStepOf(shape: Shape, isOperand: boolean): ReturnType<Theory["looseStepOf"]> {
    return looseStepOf(shape, this.laws, isOperand);
  }

  topHeadsOf(pattern: Pattern): readonly Label[] | undefined {
    return topHeadsOf(pattern, this.laws);
  }

  splice(label: Label, operands: Term[], list: Term): Term[] | undefined {
    return this.laws.algebra && isSumOrProduct(label) ? withCarried(label, operands, list.childArray()) : undefined;
  }
}
