import { BOTH_DIRECTIONS } from "../graph/graph";
import { type EdgeChange, isStructural } from "../graph/live-graph";
import type { Solver, Workspace } from "../solver";
import type { Component, Components } from "./components";

/**
 * Gives the facts of `component` and `strong_component`. With the first argument bound, it gives that node's fact. With
 * the second bound, it gives the facts of the component that this node is first in. With neither, it gives all.
 */
export class ComponentSolver implements Solver {
  /** The representatives that have been asked for. */
  private readonly asked = new Set<number>();
  /** By node: the second argument of its fact, and the fact's row. */
  private readonly facts = new Map<number, { readonly partner: number; readonly row: number }>();
  private changes: EdgeChange[] = [];
  private isWhole = false;

  /** `partnerOf` gives the second argument of a node's fact, or 0 if it has no fact. */
  constructor(
    private readonly workspace: Workspace,
    private readonly components: Components,
    private readonly partnerOf = (_node: number, component: Component): number => component.first,
  ) {}

  ask([end]: readonly number[]): void {
    const { explorer } = this.workspace;
    if (end === undefined) {
      this.isWhole = true;
      for (const node of explorer.allNodes()) this.components.explore(node);
    } else {
      this.asked.add(end);
      // Reading the node's edges enters its other spellings, such as `4/2` for `2`, and shows whether they have any
      // edge.
      for (const direction of BOTH_DIRECTIONS) explorer.edgesOf(direction, end);
      for (const node of explorer.graph.nodes.representedBy(end)) this.components.explore(node);
      for (const node of this.concernedBy(end)) this.components.moved.add(node);
    }
    this.report();
  }

  withdraw([end]: readonly number[]): void {
    this.isWhole = false;
    this.asked.delete(end);
    for (const node of end === undefined ? [...this.facts.keys()] : this.concernedBy(end)) this.removeFact(node);
  }

  hear(changes: readonly EdgeChange[]): void {
    this.changes = this.changes.concat(changes.filter(isStructural));
    if (this.changes.length > 0) this.workspace.wake();
  }

  update(): void {
    const { components, changes } = this;
    this.changes = [];
    components.repair(changes);
    for (const { ends } of changes) {
      for (const node of ends) {
        if (this.isAsked(node)) components.explore(node);
        if (components.of(node)) components.moved.add(node);
      }
    }
    this.report();
  }

  dispose(): void {
    this.components.dispose();
  }

  private isAsked(node: number): boolean {
    return this.isWhole || this.asked.has(this.workspace.explorer.graph.nodes.representative(node));
  }

  /** The nodes whose facts can answer a question about `end`. */
  private concernedBy(end: number): number[] {
    const nodes = this.workspace.explorer.graph.nodes.representedBy(end);
    if (this.workspace.bound[0] === 0) return nodes;
    return nodes.flatMap((node) => {
      const component = this.components.of(node);
      return component?.first === node ? [...component.members] : [];
    });
  }

  /** Brings the facts of the nodes that have moved up to date. */
  private report(): void {
    const { components, workspace, facts } = this;
    const { graph, live } = workspace.explorer;
    workspace.explorer.tick(components.moved.size);
    for (const node of components.moved) {
      const partner = graph.hasEdges(node) ? this.partnerOf(node, components.of(node)!) : 0;
      const isWanted = partner !== 0 && this.isAsked(workspace.bound[0] === 1 ? partner : node);
      if (isWanted && facts.get(node)?.partner === partner) continue;
      this.removeFact(node);
      if (isWanted)
        facts.set(node, { partner, row: workspace.add([graph.nodes.term(node), graph.nodes.term(partner)]) });
      else if (live && !graph.hasEdges(node)) components.forget(node);
    }
    components.moved.clear();
  }

  private removeFact(node: number): void {
    const fact = this.facts.get(node);
    if (fact) this.workspace.remove(fact.row);
    this.facts.delete(node);
  }
}
