import { Flood } from "../graph/flood";
import { BACKWARD, type Direction, FORWARD } from "../graph/graph";
import type { EdgeChange } from "../graph/live-graph";
import { Components } from "./components";

/** A node that Tarjan's algorithm has entered and not yet left. */
interface Visit {
  /** Its index in the stack of nodes, and the lowest such index that it is known to reach. */
  readonly position: number;
  lowest: number;
  /** The edge to follow next. */
  edge: number;
}

/**
 * Components whose nodes reach each other. When an edge inside a component is removed, the component is found anew only
 * if the edge's start no longer reaches its end. A new edge between two components merges all the nodes that lie on a
 * path from its end back to its start.
 */
export class StrongComponents extends Components {
  /** Tarjan's algorithm. */
  explore(start: number): void {
    const { explorer, known } = this;
    if (known.has(start)) return;
    const { graph } = explorer;
    const stack: number[] = [];
    const positions = new Map<number, number>();
    const visits: Visit[] = [];
    const enter = (node: number): void => {
      const position = stack.push(node) - 1;
      positions.set(node, position);
      visits.push({ position, lowest: position, edge: explorer.edgesOf(FORWARD, node) });
    };
    enter(start);
    for (let visit; (visit = visits.at(-1));) {
      if (visit.edge === 0) {
        visits.pop();
        if (visit.lowest === visit.position) this.group(stack.splice(visit.position));
        else visits.at(-1)!.lowest = Math.min(visits.at(-1)!.lowest, visit.lowest);
        continue;
      }
      const next = graph.far(FORWARD, visit.edge);
      visit.edge = graph.next(FORWARD, visit.edge);
      explorer.spendOnce(1);
      if (known.has(next)) continue;
      if (positions.has(next)) visit.lowest = Math.min(visit.lowest, positions.get(next)!);
      else enter(next);
    }
  }

  protected mend(added: readonly EdgeChange["ends"][], removed: readonly EdgeChange["ends"][]): boolean {
    const { known } = this;
    // Explore the new edges' ends first. A new cycle through nodes that were unknown then shows as a new edge between
    // two known components, which the last loop handles.
    for (const [from, to] of added) if (known.has(from)) this.explore(to);
    const regrouped = new Set<number>();
    for (const [from, to] of removed) {
      if (this.overspent) return false;
      const component = known.get(from);
      if (!component || component !== known.get(to) || from === to || regrouped.has(from)) continue;
      const isMember = (node: number): boolean => known.get(node) === component;
      if (!this.race(this.flood(from, FORWARD, isMember), this.flood(to, BACKWARD, isMember), true)) continue;
      for (const node of component.members) regrouped.add(node);
      this.regroup([...component.members]);
    }
    for (const [from, to] of added) {
      if (this.overspent) return false;
      if (known.has(from) && known.get(from) !== known.get(to)) this.joinCycles(from, to);
    }
    return true;
  }

  /** Makes one component of all the cycles through an edge, if there are any. */
  private joinCycles(from: number, to: number): void {
    const isKnown = (node: number): boolean => this.known.has(node);
    const onward = this.flood(to, FORWARD, isKnown);
    const { seen } = this.race(onward, this.flood(from, BACKWARD, isKnown), false)!;
    if (!seen.has(from) || !seen.has(to)) return;
    const cycles = this.flood(from, seen === onward.seen ? BACKWARD : FORWARD, (node) => seen.has(node));
    cycles.finish();
    this.group(cycles.seen.keys());
  }

  /**
   * The edges that leave known nodes have all been read. So this flood reads nothing from the store, even going
   * backward.
   */
  private flood(start: number, direction: Direction, admits: (node: number) => boolean): Flood {
    return new Flood(this.explorer, start, [direction], admits, false);
  }
}
