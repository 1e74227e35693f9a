import type { Dependent, Runtime } from "../../../engine/flow";
import { type Parameters, ParameterSet, parameterSets } from "../../../engine/parameters";
import { parameterKey } from "../../../engine/views/parameter-key";
import type { ParameterValues } from "../../../query/match/state";
import type { Edges } from "./edges";
import { type GraphUser, LiveGraph } from "./live-graph";
import { Loader } from "./loader";

const inUse = new WeakMap<Runtime, Map<Edges, SharedEdges>>();

/**
 * The edges that live queries follow. One set of operators feeds a graph for each set of values of the `$names` that
 * the edges read. This object is dropped when the last of its graphs loses its last user.
 */
export class SharedEdges implements Dependent {
  readonly level: number;
  readonly loader: Loader;
  private readonly sets: Parameters<ParameterSet> | undefined;
  private readonly byKey = new Map<string, LiveGraph>();
  private readonly bySet = new Map<ParameterSet | undefined, LiveGraph>();
  private isClosed = false;

  private constructor(
    private readonly edges: Edges,
    private readonly runtime: Runtime,
  ) {
    this.level = edges.level;
    this.sets = edges.signature.names.length > 0 ? parameterSets() : undefined;
    this.loader = new Loader(edges, runtime, { owner: this, sets: this.sets });
  }

  static of(edges: Edges, runtime: Runtime): SharedEdges {
    const all = inUse.get(runtime) ?? new Map<Edges, SharedEdges>();
    if (!all.has(edges)) inUse.set(runtime, all.set(edges, new SharedEdges(edges, runtime)));
    return all.get(edges)!;
  }

  /** The graph for these parameters, with one more user. */
  join(parameters: ParameterValues, user: GraphUser): LiveGraph {
    const key = this.keyOf(parameters);
    const graph = this.byKey.get(key) ?? this.open(key, parameters);
    graph.users.add(user);
    return graph;
  }

  leave(graph: LiveGraph, user: GraphUser): void {
    if (!graph.users.delete(user) || graph.users.size > 0 || this.isClosed) return;
    this.remove(graph);
  }

  update(): void {
    if (this.isClosed) return;
    const changed = new Set<LiveGraph>();
    try {
      this.loader.drain(
        (set) => this.bySet.get(set)!,
        (graph, row) => (changed.add(graph), graph.take(row)),
      );
    } catch (error) {
      return this.fail(error);
    }
    for (const graph of changed) this.runtime.afterTurn(graph.publish());
  }

  fail(error: unknown): void {
    const graphs = [...this.byKey.values()];
    this.close();
    for (const { users } of graphs) for (const user of [...users]) user.fail(error, graphs.length > 1);
  }

  private keyOf(parameters: ParameterValues | undefined): string {
    return this.sets ? parameterKey(this.edges, parameters!).label.name : "";
  }

  private open(key: string, parameters: ParameterValues): LiveGraph {
    const graph = new LiveGraph(this.sets && new ParameterSet(parameters));
    this.byKey.set(key, graph);
    this.bySet.set(graph.set, graph);
    try {
      this.sets?.open(graph.set!);
    } catch (error) {
      this.remove(graph);
      throw error;
    }
    return graph;
  }

  private remove({ set }: LiveGraph): void {
    this.byKey.delete(this.keyOf(set?.values));
    this.bySet.delete(set);
    if (this.byKey.size === 0) this.close();
    else this.sets!.close(set!);
  }

  private close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    inUse.get(this.runtime)!.delete(this.edges);
    this.loader.dispose();
  }
}
