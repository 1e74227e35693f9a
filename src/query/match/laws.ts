import { congruent, equal } from "../../dag/equality";
import { fold } from "../../dag/fold";
import { checkHeap } from "../../dag/heap";
import { CALL, type Label, LIST } from "../../dag/label";
import { MAX_NODES, tooManyNodes } from "../../dag/limits";
import type { Term } from "../../dag/term";
import { NO_STEP, parentsOf, type Site } from "./site";
import type { Theory } from "./theory";

/** A few shared nodes can unfold to a chain that fills the heap, so chains this long are checked against the limits. */
const LONG_CHAIN = 4096;
/** About how much memory it takes to match a chain, for each of its nodes. */
const BYTES_A_NODE = 24;
const BYTES_A_NODE_WITH_SITE = 96;

/** Whether `term` is a call with the head of `label`. */
function sameHead(term: Term, label: Label): boolean {
  return label.kind === CALL && term.label.equals(label);
}

/**
 * The operands of the chain that starts at `top`, from left to right. A chain is a nest of calls with one head, and
 * those calls are its links: `(a + b) + c` has two links, and gives `a`, `b` and `c`. With `site`, the operands' sites
 * go into `sites`. A link for which `opens` is false stays one operand.
 */
export function flatten(top: Term, site?: Site, sites?: Site[], opens?: (link: Term) => boolean): Term[] {
  const operands: Term[] = [];
  const pending = [top];
  const pendingSites = site && [site];
  for (let visited = 0, reserved = LONG_CHAIN; pending.length > 0; visited++) {
    if (visited === LONG_CHAIN) checkChain(top, opens);
    if (visited === reserved) checkHeap((reserved *= 2) * (site ? BYTES_A_NODE_WITH_SITE : BYTES_A_NODE));
    const term = pending.pop()!;
    const here = pendingSites?.pop();
    if (!sameHead(term, top.label) || (visited > 0 && opens && !opens(term))) {
      operands.push(term);
      if (here) sites!.push(here);
      continue;
    }
    for (let i = term.arity - 1; i >= 0; i--) {
      pending.push(term.child(i));
      if (here) pendingSites!.push(here.child(i));
    }
  }
  return operands;
}

function checkChain(top: Term, opens?: (link: Term) => boolean): void {
  if (!top.pinned && top.weight <= MAX_NODES) return;
  const nodes = fold<number, Term>(
    top,
    (_, children) => children.reduce((sum, count) => sum + count, 1),
    (term) => (term === top || (sameHead(term, top.label) && (opens?.(term) ?? true)) ? undefined : 1),
  );
  if (nodes > MAX_NODES) throw tooManyNodes(`This chain of ${top.label.name}, unfolded,`, "match it without assoc");
}

/** Makes the `Theory` for some laws. The feature `laws` provides it. */
export type TheoryMaker = (laws: Laws) => Theory;

/**
 * What `strict` and `modulo` say: which terms count as the same, and at which nodes a pattern is not tried. Under
 * `assoc(+)`, a pattern is tried at the whole of `(a + b) + c`, but not at its inner link `a + b`.
 */
export class Laws {
  /** Whether any head has a law. */
  readonly any: boolean;
  /** Set if there is `any` law, except in a query that is only checked, for which the feature `laws` may be missing. */
  readonly theory: Theory | undefined;

  constructor(
    readonly makeTheory: TheoryMaker | undefined,
    readonly strict: boolean,
    readonly comm: ReadonlySet<string>,
    readonly assoc: ReadonlySet<string>,
    /** Whether sums and products may also be written with `-` and `/`. */
    readonly algebra = false,
    /** If set, the pattern is not tried at the operands of chains with this head either. See `withWholeChains`. */
    readonly wholeChains?: string,
  ) {
    this.any = comm.size + assoc.size > 0;
    this.theory = this.any ? makeTheory?.(this) : undefined;
  }

  /** The same laws, without `strict`. */
  lenient(): Laws {
    return new Laws(this.makeTheory, false, this.comm, this.assoc, this.algebra, this.wholeChains);
  }

  /** The same laws, for a pattern such as `?a? + x`, which would otherwise match both at `c + x` and at its `x`. */
  withWholeChains(head: string): Laws {
    return new Laws(this.makeTheory, this.strict, this.comm, this.assoc, this.algebra, head);
  }

  commutes({ kind, name }: Label): boolean {
    return this.any && kind === CALL && this.comm.has(name);
  }

  associates({ kind, name }: Label): boolean {
    return this.any && kind === CALL && this.assoc.has(name);
  }

  /** Whether any head is associative, so that patterns are not tried at inner links. */
  get hasChains(): boolean {
    return this.assoc.size > 0;
  }

  /** The head of the chain that `term` starts, if it starts one. Under `algebra`, `a - b` is a chain of `+`. */
  chainHeadOf(term: Term): string | undefined {
    return this.theory?.chainHeadOf(term);
  }

  /** The head of the chain that the child of `parent` at `index` stands in, as a link or as an operand. */
  chainAround(parent: Term, index: number): string | undefined {
    return this.theory?.chainAround(parent, index);
  }

  /** Whether the pattern skips `term` where it stands in a chain of `head`. */
  isInner(term: Term, head: string | undefined): boolean {
    return head !== undefined && (head === this.wholeChains || head === this.chainHeadOf(term));
  }

  /** Whether the pattern skips the child of `parent` at `index`, as it does an inner link of a chain. */
  links(parent: Term, index: number): boolean {
    return this.any && this.isInner(parent.child(index), this.chainAround(parent, index));
  }

  /** Whether the pattern skips a pinned node below every one of its parents, in the root whose site is `top`. */
  alwaysLinks(term: Term, top: Site): boolean {
    if (term === top.term || (this.wholeChains ?? this.chainHeadOf(term)) === undefined) return false;
    // A node that is both children of one parent, as in `s - s`, can be a link as the first child and an operand as the
    // second, but not the other way round. So the second decides.
    const linksBelow = (parent: Term): boolean =>
      this.isInner(term, this.chainAround(parent, +(parent.second === term)));
    return parentsOf(term, top).every(linksBelow);
  }

  /** Whether the pattern skips the node at a site. */
  isLink({ term, parent, step, top }: Site): boolean {
    if (!this.any || parent === undefined || typeof step !== "number" || step === NO_STEP) return false;
    return this.isInner(term, this.chainAround(parent.term, step)) && (!term.pinned || this.alwaysLinks(term, top));
  }

  /** Whether a repeated slot may take both values. */
  same(a: Term, b: Term): boolean {
    if (a === b) return true;
    if (equal(a, b)) return !this.strict || congruent(a, b);
    return this.theory !== undefined && this.theory.same(a, b);
  }

  /** Whether two lists have the same elements, in any order. */
  sameBag(a: Term, b: Term): boolean {
    if (a.label.kind !== LIST || b.label.kind !== LIST || a.arity !== b.arity) return this.same(a, b);
    return this.theory?.sameBag(a, b) ?? this.same(a, b);
  }

  /** A hash that is equal for terms that are `same`. */
  hash(term: Term): number {
    return this.form(term).hash;
  }

  /** A hash that is equal for lists that are `sameBag`. */
  bagHash(term: Term): number {
    if (term.label.kind !== LIST) return this.hash(term);
    return term.childArray().reduce((sum, child) => (sum + this.hash(child)) & 0x3fffffff, 0);
  }

  /** A normal form: terms that are `same` have equal forms. */
  form(term: Term): Term {
    return this.theory === undefined ? term : this.theory.form(term);
  }
}
