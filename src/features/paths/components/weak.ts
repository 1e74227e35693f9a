import { Flood } from "../graph/flood";
import { BOTH_DIRECTIONS } from "../graph/graph";
import type { EdgeChange } from "../graph/live-graph";
import { type Component, Components } from "./components";

/**
 * Components whatever the edges' directions. A new edge moves the smaller of two into the larger. After a removal, a flood
 * from each end of the edge runs until the two meet, or one has been through the smaller part. Either way the larger part
 * is left alone, unless its first node changes.
 */
export class WeakComponents extends Components {
  explore(node: number): void {
    if (this.known.has(node)) return;
    const flood = new Flood(this.explorer, node, BOTH_DIRECTIONS, (other) => !this.known.has(other));
    this.explorer.spendOnce(flood.finish());
    this.group(flood.seen.keys());
  }

  protected mend(added: readonly EdgeChange["ends"][], removed: readonly EdgeChange["ends"][]): boolean {
    const { known } = this;
    for (const [from, to] of added) {
      if (!known.has(from) && !known.has(to)) continue;
      this.explore(from);
      this.explore(to);
      this.merge(known.get(from)!, known.get(to)!);
    }
    const parts = new Set<Component>();
    const loose: number[] = [];
    for (const [from, to] of removed) {
      if (this.overspent) return false;
      if (!known.has(from) || !known.has(to)) continue;
      if (known.get(from) !== known.get(to) || this.splitBetween(from, to, parts)) loose.push(from, to);
    }
    // What is left of a component may still be in pieces, as when a node in its middle has lost two edges. Each piece
    // has an end of a removed edge, which is in `loose`. So take one such end as the component's anchor, and split off
    // every other end that no path joins to it.
    const anchors = new Map<Component, number>();
    for (const node of loose) {
      if (this.overspent) return false;
      const component = known.get(node)!;
      if (parts.has(component)) continue;
      const anchor = anchors.get(component) ?? node;
      this.splitBetween(anchor, node, parts);
      anchors.set(component, known.get(anchor) === component ? anchor : node);
    }
    return true;
  }

  private merge(a: Component, b: Component): void {
    if (a === b) return;
    const [small, large] = a.members.size < b.members.size ? [a, b] : [b, a];
    if (this.explorer.graph.nodes.compare(small.first, large.first) < 0) this.rename(large, small.first);
    for (const node of small.members) {
      large.members.add(node);
      this.assign(node, large);
    }
    this.explorer.tick(small.members.size);
  }

  /** If no path joins two nodes of one component, this moves the smaller side to a new one in `parts`, and gives true. */
  private splitBetween(a: number, b: number, parts: Set<Component>): boolean {
    if (a === b) return false;
    const [left, right] = [a, b].map((node) => new Flood(this.explorer, node, BOTH_DIRECTIONS));
    const side = this.race(left, right, true)?.seen;
    if (!side) return false;
    const rest = this.known.get(a)!;
    for (const node of side.keys()) rest.members.delete(node);
    parts.add(this.group(side.keys()));
    if (side.has(rest.first)) this.rename(rest, this.firstOf(rest.members));
    return true;
  }

  private rename(component: Component, first: number): void {
    component.first = first;
    for (const node of component.members) this.moved.add(node);
  }
}
