import { list } from "../../../dag/build";
import type { Term } from "../../../dag/term";
import { type Cost, termOfCost } from "../graph/cost";
import { BACKWARD, type Direction, FORWARD } from "../graph/graph";
import type { EdgeChange } from "../graph/live-graph";
import { type Nodes, pairKey } from "../graph/nodes";
import type { Solver, Workspace } from "../solver";
import type { Search, SearchContext } from "./search";
import { SimplePaths } from "./simple-paths";
import { SinglePair } from "./single-pair";
import { SingleSource } from "./single-source";

/** What a source asks of the paths in a graph. */
export interface RouteQuery {
  /** For each pair of nodes: whether there is a path, the cheapest one, or all of them. */
  readonly wanted: "any" | "cheapest" | "all";
  /** Whether only paths that end where they began are wanted. */
  readonly closed: boolean;
  /** Whether anything reads the list of a path's nodes. Most of the work of `shortest` would be in making those. */
  readonly listsNodes: boolean;
}

/** The two ends of a search, with 0 for one that is free. */
type Ends = readonly [from: number, to: number];

/** This many elements of a list take as long as one step of a search. */
const NODES_A_STEP = 8;

/** Keeps a search for each question, or without a bound end, one for each node that an edge leaves. */
export class RouteSolver implements Solver {
  private readonly context: SearchContext;
  private readonly nodes: Nodes;
  /**
   * Both maps go by the `pairKey` of the ends. A question about `2` needs a search from `4/2` too, if that is a node.
   */
  private readonly questions = new Map<number, Ends>();
  private readonly searches = new Map<number, { readonly ends: Ends; readonly search: Search }>();
  private readonly awake = new Set<Search>();
  /** The nodes for which a search may have to start or to end. */
  private readonly changed = new Set<number>();

  constructor(
    private readonly workspace: Workspace,
    private readonly query: RouteQuery,
  ) {
    const { explorer, within, remove } = workspace;
    this.nodes = explorer.graph.nodes;
    this.context = {
      explorer,
      within,
      weighted: query.wanted !== "any",
      add: (from, to, cost, path) => workspace.add(this.factOf(from, to, cost, path)),
      remove,
      wake: (search) => (this.awake.add(search), workspace.wake()),
    };
  }

  ask(given: readonly number[]): void {
    const { explorer, bound } = this.workspace;
    if (bound.length === 0) return explorer.allNodes().forEach((node) => this.startOrStopAt(node));
    // Reading a node's edges enters its other spellings, such as `4/2` for `2`.
    given.forEach((node, i) => explorer.edgesOf(bound[i] as Direction, node));
    const ends = this.endsOf(given);
    this.questions.set(pairKey(...ends), ends);
    for (const each of this.spellingsOf(ends)) this.start(each);
  }

  withdraw(given: readonly number[]): void {
    const ends = this.endsOf(given);
    this.questions.delete(pairKey(...ends));
    const all = given.length > 0 ? this.spellingsOf(ends) : Array.from(this.searches.values(), (each) => each.ends);
    for (const each of all) this.stop(each);
  }

  hear(changes: readonly EdgeChange[]): void {
    const { nodes, changed } = this;
    for (const { ends } of changes) {
      if (this.workspace.bound.length === 0) changed.add(ends[FORWARD]);
      else for (const node of ends) if (nodes.representative(node) !== node) changed.add(node);
    }
    if (changed.size > 0) this.workspace.wake();
  }

  update(): void {
    const { awake, changed } = this;
    for (const search of awake) if (awake.delete(search)) search.run();
    if (changed.size === 0) return;
    if (this.workspace.bound.length === 0) for (const node of changed) this.startOrStopAt(node);
    else {
      const values = new Set(Array.from(changed, (node) => this.nodes.representative(node)));
      for (const ends of this.questions.values())
        if (ends.some((node) => values.has(node))) for (const each of this.spellingsOf(ends)) this.start(each);
    }
    changed.clear();
  }

  dispose(): void {
    for (const { ends, search } of this.searches.values()) this.letGo(ends, search);
  }

  private endsOf(given: readonly number[]): Ends {
    const { bound } = this.workspace;
    return [given[bound.indexOf(FORWARD)] ?? 0, given[bound.indexOf(BACKWARD)] ?? 0];
  }

  private spellingsOf([from, to]: Ends): Ends[] {
    const { nodes } = this;
    return nodes.representedBy(from).flatMap((a) => nodes.representedBy(to).map((b): Ends => [a, b]));
  }

  private startOrStopAt(node: number): void {
    if (this.workspace.explorer.graph.first(FORWARD, node) !== 0) this.start([node, 0]);
    else this.stop([node, 0]);
  }

  private start(ends: Ends): void {
    const key = pairKey(...ends);
    if (this.searches.has(key)) return;
    const search = this.searchFor(ends);
    if (this.workspace.explorer.live) {
      for (const node of ends) if (node !== 0) this.nodes.hold(node);
      this.searches.set(key, { ends, search });
    }
    search.run();
  }

  private searchFor(ends: Ends): Search {
    const { context, query } = this;
    const [from, to] = query.closed ? [ends[0] || ends[1], ends[1] || ends[0]] : ends;
    if (query.wanted === "all") return new SimplePaths(context, from, to);
    if (from !== 0 && to !== 0) return new SinglePair(context, from, to);
    return from !== 0 ? new SingleSource(context, FORWARD, from) : new SingleSource(context, BACKWARD, to);
  }

  private stop(ends: Ends): void {
    const key = pairKey(...ends);
    const search = this.searches.get(key)?.search;
    if (!search) return;
    for (const row of search.rows()) this.workspace.remove(row);
    this.searches.delete(key);
    this.awake.delete(search);
    this.letGo(ends, search);
  }

  private letGo(ends: Ends, search: Search): void {
    search.dispose();
    for (const node of ends) if (node !== 0) this.nodes.release(node);
  }

  private factOf(from: number, to: number, cost: Cost, path: () => number[]): Term[] {
    const { nodes, query } = this;
    if (query.wanted === "any") return [nodes.term(from), nodes.term(to)];
    const terms = query.listsNodes ? path().map((node) => nodes.term(node)) : [];
    const { explorer } = this.workspace;
    explorer.tick(terms.length);
    explorer.spendOnce(Math.floor(terms.length / NODES_A_STEP));
    return [nodes.term(from), nodes.term(to), termOfCost(cost), list(terms)];
  }
}
