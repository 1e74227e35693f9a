import type { Term } from "../../dag/term";
import type { Flow } from "../flow";
import type { Request, Visit } from "../operator";
import { Copies, type Detail } from "../tuple";
import type { MatchNode } from "../../query/plan/logical";
import { AccessChooser, type Choice } from "../access/access-choice";
import { Candidates } from "../access/candidates";
import { Cursor } from "../../table/cursor";
import { countPlaces } from "../access/multiplicity";
import type { IndexEntry, OrderedIndex } from "../../table/ordered-index";
import { Place } from "../../table/place";
import { hasParts } from "../access/required-constants";
import { Scan } from "../access/scan";
import { type StoreAccess, StoreSource } from "./store-source";

const ONE_COPY = new Copies(1);

/** The matches of a pattern anywhere in the store. */
export class MatchSource extends StoreSource {
  private readonly chooser: AccessChooser;
  private indexes: Set<OrderedIndex> | undefined;

  /** With `counted`, a tuple has `Copies` for its place. */
  constructor(
    node: MatchNode,
    flow: Flow,
    columns: readonly number[],
    store: StoreAccess,
    private readonly counted: boolean,
  ) {
    super(node, flow, columns, store, true);
    this.chooser = new AccessChooser(node, store.indexes, this.state);
  }

  /** How it would be read, or undefined if its guard can never hold. */
  choose(request: Request): Choice | undefined {
    return this.bounds && this.chooser.choose(this.store.snapshot, this.allBounds(request), request.order);
  }

  fetch(request: Request, visit: Visit): boolean {
    const choice = this.choose(request);
    if (!choice) return false;
    if (choice.index) {
      this.use(choice.index);
      const parts = this.chooser.parts();
      return choice.index.entries.some(
        (entry) => (hasParts(entry.term, parts, 0) ? this.visitEntry(entry, visit) : (this.state.meter.tick(1), false)),
        choice.span.from,
        choice.span.to,
      );
    }
    const { source, state } = this;
    const { snapshot } = this.store;
    const candidates = new Candidates(choice.start, source, snapshot, state);
    try {
      if (!this.counted) return this.scan(candidates, visit);
      return countPlaces(source, candidates, snapshot.table, state.meter, (term, places) =>
        this.matchesAt(term, undefined).some((detail) => visit(this.tupleOf(detail, term, new Copies(places)))),
      );
    } finally {
      candidates.release();
    }
  }

  estimate({ bounds }: Request): number {
    return this.choose({ bounds })?.rows ?? 0;
  }

  sorts(request: Request): number {
    const { keys, resumable } = request.order!;
    // With no bound to lead it to an ordered index, it scans, and that goes by place.
    if (keys[0].column === this.node.place && !resumable && this.bounds?.length === 0 && request.bounds.length === 0)
      return 1;
    return this.choose(request)?.sorted ?? 0;
  }

  /** Visits the tuples at one node. */
  changedAt(cursor: Cursor, visit: Visit): boolean {
    return this.visitAll(this.matchesAt(cursor.term, cursor), cursor, visit);
  }

  private visitAll(details: readonly Detail[], cursor: Cursor, visit: Visit): boolean {
    for (let ordinal = 0; ordinal < details.length; ordinal++) {
      if (visit(this.tupleOf(details[ordinal], cursor.term, this.counted ? ONE_COPY : cursor.place(ordinal))))
        return true;
    }
    return false;
  }

  private visitEntry({ key, rank, path, term }: IndexEntry, visit: Visit): boolean {
    const { placed, takesKey } = this.source;
    if (takesKey?.(key!) === false) return (this.state.meter.tick(1), false);
    if (placed) return this.changedAt(Cursor.atTop(this.store.snapshot.get(key!)!).follow(path.steps())!, visit);
    return this.matchesAt(term, undefined).some((detail, ordinal) =>
      visit(this.tupleOf(detail, term, this.counted ? ONE_COPY : new Place(key, rank, path, ordinal))),
    );
  }

  /** Where places do not count, each distinct term is matched once. */
  private scan(candidates: Candidates, visit: Visit): boolean {
    const { source, state } = this;
    if (source.placed) {
      return new Scan(source, candidates, state.meter, (cursor) =>
        this.changedAt(cursor, visit) ? "stop" : "on",
      ).roots();
    }
    const { integers } = this.store.snapshot.table;
    // By id, where a term's matches are in `found`.
    const numbers = integers.borrow();
    const found: (readonly Detail[])[] = [[]];
    const ids: number[] = [];
    const matchesAt = (term: Term): readonly Detail[] => {
      if (numbers[term.id] !== 0) return found[numbers[term.id]];
      const details = this.matchesAt(term, undefined);
      if (details.length === 0) return details;
      ids.push(term.id);
      numbers[term.id] = found.push(details) - 1;
      return details;
    };
    try {
      return new Scan(source, candidates, state.meter, (cursor) => {
        const details = matchesAt(cursor.term);
        return details.length === 0 ? "never" : this.visitAll(details, cursor, visit) ? "stop" : "on";
      }).roots();
    } finally {
      integers.giveBack(numbers, ids);
    }
  }

  /** A live query may come back to an index at any time, so that is kept while the query lasts. */
  private use(index: OrderedIndex): void {
    if (!this.flow.runtime.live || (this.indexes ??= new Set()).has(index)) return;
    this.indexes.add(index);
    index.users++;
    this.flow.onDispose(() => index.users--);
  }
}
