import { Term } from "../../dag/term";
import type { Flow } from "../flow";
import type { Request, Visit } from "../operator";
import type { Cell } from "../tuple";
import type { MatchNode } from "../../query/plan/logical";
import { Cursor } from "../../table/cursor";
import { Ancestor } from "./ancestor";
import { walkBelow } from "../access/scan";
import { type StoreAccess, StoreSource } from "./store-source";

/** What a subtree is taken to hold. This only ranks it among the other inputs of a join. */
const A_FEW = 8;

/**
 * `P under ?n`: the pairs of a node and a match below it. It can be fetched only for a given node. A match that a commit
 * changes is pushed once for each node above it, and the join finds those that are some row's `?n`.
 */
export class UnderSource extends StoreSource {
  constructor(node: MatchNode, flow: Flow, columns: readonly number[], store: StoreAccess) {
    super(node, flow, columns, store, !node.contextual);
  }

  fetch(request: Request, visit: Visit): boolean {
    const above = this.aboveIn(request);
    if (!above || !this.bounds) return false;
    const { place, cursor: own } = above instanceof Term ? Ancestor.of(above, undefined, false) : (above as Ancestor);
    const visitAt = (cursor: Cursor): boolean => this.visitAt(cursor, [above], visit);
    if (own) return walkBelow(own, this.source, this.state.meter, visitAt);
    const root = this.store.snapshot.get(place.key!);
    const top =
      root?.rank === place.rank && !root.term.pinned ? Cursor.atTop(root).follow(place.path.steps()) : undefined;
    return top !== undefined && this.scanBelow(top, this.allBounds(request), visitAt);
  }

  estimate(request: Request): number {
    return this.aboveIn(request) ? A_FEW : Infinity;
  }

  sorts(): number {
    return 0;
  }

  protected changedAt(cursor: Cursor, visit: Visit): void {
    if (!cursor.top.term.pinned) this.visitAt(cursor, ancestorsOf(cursor), visit);
  }

  private aboveIn({ bounds }: Request): Cell {
    return bounds.find(({ column }) => column === this.node.ancestor)?.value;
  }

  private visitAt(cursor: Cursor, ancestors: Iterable<Cell>, visit: Visit): boolean {
    const details = this.matchesAt(cursor.term, cursor);
    for (const above of details.length > 0 ? ancestors : []) {
      this.state.meter.tick(1);
      for (let ordinal = 0; ordinal < details.length; ordinal++) {
        const tuple = this.tupleOf(details[ordinal], cursor.term, cursor.place(ordinal));
        tuple[this.node.ancestor!] = above;
        if (visit(tuple)) return true;
      }
    }
    return false;
  }
}

function* ancestorsOf({ parent }: Cursor): Iterable<Ancestor> {
  for (let cursor = parent; cursor; cursor = cursor.parent) yield Ancestor.byPlace(cursor);
}
