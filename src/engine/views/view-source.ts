import { LIST } from "../../dag/label";
import type { Term } from "../../dag/term";
import type { FactsNode, View } from "../../query/plan/logical";
import { compareTerms, equalValues } from "../../query/values/value";
import { ValueSet } from "../../query/values/value-set";
import type { FactReader, Flow, ViewState } from "../flow";
import { type Bound, Changes, type Emit, type Request, type Visit } from "../operator";
import { type TupleItem, TupleMap } from "../state/tuple-map";
import { FactSource, type Known } from "./fact-source";
import { type Relation, SHOWN } from "./facts/relation";

// What a view is taken to cost before it has been computed. These only rank it among the other sources of a join.
const WHOLE = 1e7;
const BY_CONSTANTS = 64;
const BY_JOIN = 16;

/** After this many requests that its constants would have covered, a source has all the facts for those computed. */
const MAX_NARROWER = 64;

/** The facts of a view. It has them computed when they are first asked for, and only for the values that are known. */
export class ViewSource extends FactSource implements FactReader {
  private readonly states = new Set<ViewState>();
  /** The arguments that its constants narrow the view by. */
  private readonly fixed: readonly number[];
  private requests = 0;
  private news: Changes | undefined;
  private failure: { readonly error: unknown } | undefined;

  constructor(
    node: FactsNode,
    flow: Flow,
    private readonly columns: readonly number[],
    private readonly view: View,
  ) {
    super(node, flow, columns);
    this.fixed = view.narrowing(this.known([]).positions);
    flow.onDispose(() => this.states.forEach((state) => state.leave(this)));
  }

  fetch({ bounds, order }: Request, visit: Visit): boolean {
    if (!this.bounds) return false;
    const list = this.listIn(bounds);
    if (!list) return this.read(this.known(bounds), order !== undefined, visit);
    const each = (value: Term): boolean =>
      this.read(this.known([...bounds, { ...list, operator: "==", value }]), false, visit);
    return new ValueSet((list.value as Term).childArray()).distinct().some(each);
  }

  drain(emit: Emit): void {
    if (this.failure) throw this.failure.error;
    const { news } = this;
    this.news = undefined;
    if (!news || this.states.size === 1) return news?.replay(emit);
    // A fact may have been asked for from both ends, and then it has been heard of twice.
    const seen = [new TupleMap<TupleItem>(this.columns), new TupleMap<TupleItem>(this.columns)];
    news.replay((tuple, sign) => {
      if (!seen[+(sign > 0)].get(tuple)) emit(seen[+(sign > 0)].add({ tuple }).tuple, sign);
    });
  }

  estimate({ bounds }: Request): number {
    const known = this.known(bounds);
    const state = this.covering(known);
    if (state) return state.facts.count(known.positions, known.values);
    const list = this.listIn(bounds);
    if (list) return BY_JOIN * (list.value as Term).arity;
    const { length } = this.view.narrowing(known.positions);
    return length === 0 ? WHOLE : known.positions.length > this.fixed.length ? BY_JOIN : BY_CONSTANTS;
  }

  /** Its own order is quicker to sort by, on ids. But it reads all its facts for that, so a live limit had better keep them. */
  sorts({ bounds, order }: Request): number {
    const { args } = this.node;
    const { keys, wanted } = order!;
    const own = args.every((column, i) => keys[i]?.column === column && keys[i].byText && !keys[i].descending);
    return own && wanted === Infinity && !this.listIn(bounds) ? args.length : 0;
  }

  /** Stops following the facts that were computed for this value of a column, which no row can be joined with any more. */
  release(bound: Bound): void {
    const known = this.known([bound]);
    const position = this.positions.get(bound.column)!;
    if (!equalValues(valuesAt([position], known)[0], bound.value as Term)) return;
    for (const state of this.states) {
      if (state.bound.includes(position) && state.bound.every((each) => known.positions.includes(each)))
        state.release(valuesAt(state.bound, known), this);
    }
  }

  hear(values: readonly Term[], sign: 1 | -1): void {
    const tuple = this.flow.blank();
    this.node.args.forEach((column, i) => (tuple[column] = values[i]));
    try {
      this.match(tuple, (matched) => ((this.news ??= new Changes()).add(matched, sign), false));
      if (this.news) this.flow.wake();
    } catch (error) {
      this.fail(error);
    }
  }

  fail(error: unknown): void {
    this.failure = { error };
    this.flow.wake();
  }

  /** An `in` that narrows the view, if nothing else does. */
  private listIn(bounds: readonly Bound[]): Bound | undefined {
    const narrows = ({ operator, column, value }: Bound): boolean =>
      operator === "in" &&
      this.positions.has(column) &&
      (value as Term).label.kind === LIST &&
      this.view.narrowing([this.positions.get(column)!]).length > 0;
    const list = this.bounds?.find(narrows) ?? bounds.find(narrows);
    return list && this.view.narrowing(this.known(bounds).positions).length === 0 ? list : undefined;
  }

  /** A state that it has used, and that has the facts for these values already. */
  private covering(known: Known): ViewState | undefined {
    for (const state of this.states) {
      if (
        state.bound.every((position) => known.positions.includes(position)) &&
        state.has(valuesAt(state.bound, known))
      )
        return state;
    }
    return undefined;
  }

  private narrowing({ positions }: Known): readonly number[] {
    const { fixed } = this;
    const bound = this.view.narrowing(positions);
    const useFixed =
      fixed.length > 0 && (++this.requests > MAX_NARROWER || !fixed.every((position) => bound.includes(position)));
    return useFixed ? fixed : bound;
  }

  private read(known: Known, sorted: boolean, visit: Visit): boolean {
    const state = this.covering(known) ?? this.flow.runtime.view(this.view, this.narrowing(known));
    this.states.add(state);
    state.demand(valuesAt(state.bound, known), this);
    const { facts } = state;
    const { args } = this.node;
    const rows = facts.lookUp(known.positions, known.values, SHOWN);
    for (const row of sorted ? inOrder(rows, facts) : rows) {
      const tuple = this.blank();
      for (let i = 0; i < args.length; i++) tuple[args[i]] = facts.value(row, i);
      if (this.match(tuple, visit)) return true;
    }
    return false;
  }
}

function valuesAt(wanted: readonly number[], { positions, values }: Known): Term[] {
  return wanted.map((position) => values[positions.indexOf(position)]);
}

/** Rows in the order of their arguments. Each different value is compared only to rank it; a counting sort does the rest. */
function inOrder(rows: readonly number[], facts: Relation): Iterable<number> {
  const { terms } = facts.dictionary;
  if (rows.length < terms.length / 16) {
    const compare = (a: number, b: number, at = 0): number =>
      at === facts.arity ? 0 : compareTerms(facts.value(a, at), facts.value(b, at)) || compare(a, b, at + 1);
    return rows.toSorted((a, b) => compare(a, b));
  }
  const ids = [...terms.keys()].filter((id) => terms[id]).sort((a, b) => compareTerms(terms[a], terms[b]));
  const ranks = new Int32Array(terms.length);
  ids.forEach((id, rank) => (ranks[id] = rank));
  let from = Int32Array.from(rows);
  let to = new Int32Array(rows.length);
  for (let position = facts.arity - 1; position >= 0; position--) {
    const starts = new Int32Array(ids.length + 1);
    for (let i = 0; i < from.length; i++) starts[ranks[facts.id(from[i], position)] + 1]++;
    for (let rank = 1; rank < starts.length; rank++) starts[rank] += starts[rank - 1];
    for (let i = 0; i < from.length; i++) to[starts[ranks[facts.id(from[i], position)]]++] = from[i];
    [from, to] = [to, from];
  }
  return from;
}
