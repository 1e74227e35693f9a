import { Term } from "../../dag/term";
import type { MatchNode } from "../../query/plan/logical";
import { Cursor } from "../../table/cursor";
import { walkBelow } from "../access/scan";
import { joinedBounds } from "../constraints";
import { ROWS_UNDER_A_NODE } from "../costs";
import type { Flow } from "../flow";
import type { Request, Visit } from "../operator";
import type { ParameterSet } from "../parameters";
import type { Cell } from "../tuple";
import { Ancestor } from "./ancestor";
import { type StoreAccess, StoreSource } from "./store-source";

/**
 * `P under ?n`: the pairs of a node and a match below it. It can be fetched only for a given node. A match that a commit
 * changes is reported once for each node above it, and the join finds those that are some row's `?n`.
 */
export class UnderSource extends StoreSource {
  constructor(node: MatchNode, flow: Flow, columns: readonly number[], store: StoreAccess) {
    super(node, flow, columns, store, !node.contextual);
  }

  fetch(request: Request, visit: Visit): boolean {
    const above = this.aboveIn(request);
    const set = this.setIn(request);
    const { constraints, setIndex, flow } = this;
    const bounds = setIndex && !set ? constraints.common : constraints.for(flow.parametersOf(set));
    if (!above || !bounds) return false;
    const { place, cursor: own } = above instanceof Term ? Ancestor.of(above, undefined, false) : (above as Ancestor);
    const visitAt = (cursor: Cursor): boolean =>
      set
        ? this.visitAt(cursor, set, [above], visit)
        : this.forEachSet(cursor, (each) => this.visitAt(cursor, each, [above], visit));
    if (own) return walkBelow(own, this.source, this.state.meter, visitAt);
    const root = this.store.snapshot.get(place.key!);
    const top =
      root?.rank === place.rank && !root.term.pinned ? Cursor.atTop(root).follow(place.path.steps()) : undefined;
    return top !== undefined && this.scanBelow(top, joinedBounds(bounds, request.bounds), visitAt);
  }

  estimate(request: Request): number {
    return this.aboveIn(request) ? ROWS_UNDER_A_NODE : Infinity;
  }

  sorts(): number {
    return 0;
  }

  protected changedAt(cursor: Cursor, set: ParameterSet | undefined, visit: Visit): boolean {
    return !cursor.top.term.pinned && this.visitAt(cursor, set, ancestorsOf(cursor), visit);
  }

  private aboveIn({ bounds }: Request): Cell {
    return bounds.find(({ column }) => column === this.node.ancestor)?.value;
  }

  private visitAt(cursor: Cursor, set: ParameterSet | undefined, ancestors: Iterable<Cell>, visit: Visit): boolean {
    const details = this.matchesAt(cursor.term, cursor, set);
    for (const above of details.length > 0 ? ancestors : []) {
      this.state.meter.tick(1);
      for (let ordinal = 0; ordinal < details.length; ordinal++) {
        const tuple = this.tupleOf(details[ordinal], cursor.term, cursor.place(ordinal), set);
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
