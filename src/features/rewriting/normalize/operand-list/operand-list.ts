import { make } from "../../../../dag/build";
import type { Term } from "../../../../dag/term";
import { flatten } from "../../../../query/match/laws";
import type { MatchState } from "../../../../query/match/state";
import type { Meter } from "../../../../query/meter";
import type { Cell } from "./cells";
import { MIN_OPERANDS, type ListRule, type ListRules } from "./list-rules";
import { type ListSearch, listSearchOf } from "./list-search";

/** A search may try this many cells for each that the list has. */
const EFFORT = 8;

/**
 * The operands of a long chain, call or list, while local rules work on them. A term cannot change, so each step on it
 * copies the list and searches it anew, and n steps cost n². Here a step edits a linked list, and each rule's search
 * goes on from what it knew. The steps, and so the result, are those that the rules would take on the term.
 */
export class OperandList {
  /** The rule that was tried last. */
  rule = -1;
  private steps = 0;
  private first: Cell | undefined;
  private last: Cell | undefined;
  private size = 0;
  /** The cells of the last step, whose terms are not in normal form yet. */
  private fresh: Cell[] = [];
  /** Whether the list must become a term again before the next step. */
  private mustClose = false;
  /**
   * The list becomes a term again after as many steps as it had operands, which spreads the cost of that copy thinly.
   * The reducer needs those terms to notice rules that loop.
   */
  private readonly maxSteps: number;
  /** The rules whose heads have been among the operands, in order. */
  private readonly active: ListRule[] = [];
  private readonly heads = new Set<number>();
  private readonly searches = new Map<ListRule, ListSearch>();

  /** The operands of `term` are in normal form. */
  constructor(
    term: Term,
    private readonly rules: ListRules,
    private readonly isRoot: boolean,
    private readonly stateOf: (rule: number) => MatchState,
    private readonly meter: Meter,
  ) {
    this.activate(rules.general);
    for (const cell of this.insert(rules.isChain ? flatten(term) : term.childArray(), undefined)) this.announce(cell);
    this.maxSteps = this.size;
  }

  /** Applies the first rule that matches, and gives the new operands. Undefined means that it is time to close. */
  step(): Term[] | undefined {
    if (this.mustClose || this.size < MIN_OPERANDS || this.steps === this.maxSteps) return undefined;
    for (const rule of this.active) {
      if (!rule.local) return undefined;
      this.rule = rule.index;
      this.meter.tick(1);
      const taken = this.searchFor(rule).find(EFFORT * this.size);
      if (taken === "given up") return undefined;
      if (taken === "none") continue;
      const { atStart, inPlace, atEnd } = rule.local.insertions(this.stateOf(rule.index));
      const { previous } = taken.reduce((a, b) => (a.order < b.order ? a : b));
      for (const cell of taken) this.remove(cell);
      this.fresh = [
        this.insert(atStart, undefined),
        this.insert(inPlace, previous),
        this.insert(atEnd, this.last),
      ].flat();
      this.steps++;
      return this.fresh.map(({ term }) => term);
    }
    return undefined;
  }

  /** Takes the normal forms of the operands that the last step gave. */
  settle(normals: readonly Term[]): void {
    const { isChain, label } = this.rules;
    this.fresh.forEach((cell, i) => (cell.term = normals[i]));
    // An operand that has become a chain itself stays nested until a further step.
    this.mustClose ||= isChain && normals.some((term) => term.label.equals(label));
    for (const cell of this.fresh.splice(0)) if (!this.mustClose) this.announce(cell);
  }

  /** The list as a term, or undefined if no rule has applied. */
  close(): Term | undefined {
    if (this.steps === 0) return undefined;
    const { isChain, label } = this.rules;
    const terms: Term[] = [];
    for (let cell = this.first; cell; cell = cell.next) terms.push(cell.term);
    return isChain ? terms.reduce((left, right) => make(label, [left, right])) : make(label, terms);
  }

  private searchFor(rule: ListRule): ListSearch {
    let search = this.searches.get(rule);
    if (!search) {
      this.searches.set(rule, (search = listSearchOf(rule.local!, this.stateOf(rule.index))));
      this.meter.tick(this.size);
      for (let cell = this.first; cell; cell = cell.next) search.added(cell);
    }
    return search;
  }

  private announce(cell: Cell): void {
    const { headHash } = cell.term.label;
    this.meter.tick(1 + this.searches.size);
    if (this.heads.size < this.heads.add(headHash).size) this.activate(this.rules.byHead.get(headHash));
    for (const search of this.searches.values()) search.added(cell);
  }

  private activate(rules: readonly ListRule[] | undefined): void {
    if (!rules) return;
    for (const rule of rules) {
      if (rule.atRoot && !this.isRoot) continue;
      this.active.push(rule);
      this.mustClose ||= rule.seesLinks;
    }
    this.active.sort((a, b) => a.index - b.index);
  }

  /** Links new cells in after `previous`, or at the start. */
  private insert(terms: readonly Term[], previous: Cell | undefined): Cell[] {
    const next = previous ? previous.next : this.first;
    const low = previous?.order ?? (next?.order ?? 0) - terms.length - 1;
    const gap = next ? (next.order - low) / (terms.length + 1) : 1;
    this.size += terms.length;
    return terms.map((term, i) => {
      const cell: Cell = { term, order: low + gap * (i + 1), previous, next, removed: false };
      // After many insertions at one place there is no number left between two neighbours.
      this.mustClose ||= cell.order === previous?.order || cell.order === next?.order;
      this.link(previous, cell);
      this.link(cell, next);
      return (previous = cell);
    });
  }

  private remove(cell: Cell): void {
    cell.removed = true;
    this.size--;
    this.link(cell.previous, cell.next);
    for (const search of this.searches.values()) search.removed(cell);
  }

  private link(left: Cell | undefined, right: Cell | undefined): void {
    if (left) left.next = right;
    else this.first = right;
    if (right) right.previous = left;
    else this.last = left;
  }
}
