import type { Term } from "../../../dag/term";
import { equalValues } from "../../../dag/value/value";
import { A_LOADED_EDGE, AN_EDGE_LOOKUP } from "../../../engine/costs";
import { type Dependent, Flow, type Runtime } from "../../../engine/flow";
import { type Bound, EVERYTHING } from "../../../engine/operator";
import { type Parameters, type ParameterSet, setOf } from "../../../engine/parameters";
import { canSeek, readsOnDemand } from "../../../engine/plan-properties";
import { type Built, Planner } from "../../../engine/planner";
import { type Tuple, weightOf } from "../../../engine/tuple";
import { BY_VALUE } from "../../../query/plan/equality";
import type { EdgeSpec } from "../../../query/plan/logical";
import { type Weight, weightOfTerm } from "./cost";
import type { Edges } from "./edges";
import { BACKWARD, type Direction, FORWARD, Graph } from "./graph";

/**
 * The part of a graph that has been read from the store. It has exactly these edges: all those of the `wholeInputs`,
 * and all those that leave a node in a direction for which `hasRead` is true.
 */
export class PartialGraph extends Graph {
  readonly wholeInputs = new Set<EdgeSpec>();
  isWhole = false;
  /** The work that has gone into fetching the edges of single nodes, since the turn `since`. */
  spent = 0;
  since = -1;

  /** `set` is the set of parameters that the edges are for, if live queries with other sets share the operators. */
  constructor(readonly set?: ParameterSet) {
    super();
  }

  hasRead(direction: Direction, node: number): boolean {
    return this.isWhole || this.nodes.isMarked(node, direction);
  }

  /** Whether an edge of `input` between these nodes lies in the part that has been read. */
  covers(input: EdgeSpec, from: number, to: number): boolean {
    return this.hasRead(FORWARD, from) || this.hasRead(BACKWARD, to) || this.wholeInputs.has(input);
  }
}

/** One or more equal rows of an input. Both node ids are held, and whoever gets the row must release them. */
export interface EdgeRow {
  readonly from: number;
  readonly to: number;
  readonly weight: Weight;
  /** Negative if they have gone. */
  readonly copies: number;
}

/** The operators of one input. */
interface Reader extends Built {
  readonly flow: Flow;
}

/**
 * Reads edges from the store. It fetches those of a node when a search first comes there. Once that has cost as much as
 * reading all the edges would, it reads them all.
 */
export class Loader {
  /**
   * The operators of each input. A query that runs once builds them on first use, since the cache may have all its
   * edges.
   */
  private readonly readers = new Map<EdgeSpec, Reader>();

  /** In live queries, `owner` is woken when an edge changes, and `sets` has the values of the `$names` if the edges read any. */
  constructor(
    private readonly edges: Edges,
    private readonly runtime: Runtime,
    private readonly live?: { readonly owner: Dependent; readonly sets: Parameters<ParameterSet> | undefined },
  ) {
    if (live) for (const input of edges.inputs) this.readerOf(input);
  }

  /** Reads the edges that leave a node in one direction. */
  load(graph: PartialGraph, direction: Direction, node: number): void {
    const { runtime } = this;
    if (runtime.live && graph.since !== runtime.turn) [graph.since, graph.spent] = [runtime.turn, 0];
    const value = graph.nodes.term(node);
    const rows: EdgeRow[][] = [];
    for (const input of this.edges.inputs) {
      if (graph.wholeInputs.has(input)) continue;
      if (!this.isWorthSeeking(graph, input, direction)) {
        this.loadInput(graph, input);
        continue;
      }
      const before = runtime.meter.work;
      rows.push(
        this.fetch(graph, input, { column: input.columns[direction], operator: "==", value, equality: BY_VALUE }),
      );
      graph.spent += AN_EDGE_LOOKUP + runtime.meter.work - before;
    }
    // A fetch can be interrupted, so nothing is stored until the last has ended.
    for (const row of rows.flat()) countRow(graph, row);
    graph.nodes.mark(node, direction);
  }

  loadAll(graph: PartialGraph): void {
    for (const input of this.edges.inputs) if (!graph.wholeInputs.has(input)) this.loadInput(graph, input);
  }

  /** Hands on what a commit has changed in the parts that have been read. */
  drain<G extends PartialGraph>(
    graphOf: (set: ParameterSet | undefined) => G,
    take: (graph: G, row: EdgeRow) => void,
  ): void {
    for (const [input, { operator, copies }] of this.readers) {
      operator.drain((tuple, sign) => {
        const graph = graphOf(setOf(tuple));
        const row = rowOf(graph, input, tuple, sign * weightOf(tuple, copies), true);
        if (row) take(graph, row);
      });
    }
  }

  dispose(): void {
    for (const { flow } of this.readers.values()) flow.dispose();
  }

  private isWorthSeeking(graph: PartialGraph, input: EdgeSpec, direction: Direction): boolean {
    if (!canSeek(input.plan, input.columns[direction])) return false;
    if (graph.spent === 0 || readsOnDemand(input.plan)) return true;
    return graph.spent <= A_LOADED_EDGE * this.readerOf(input).operator.estimate(graph.set?.request ?? EVERYTHING);
  }

  private loadInput(graph: PartialGraph, input: EdgeSpec): void {
    for (const row of this.fetch(graph, input)) countRow(graph, row);
    graph.isWhole = graph.wholeInputs.add(input).size === this.edges.inputs.length;
  }

  /** The rows that the graph does not have yet. */
  private fetch(graph: PartialGraph, input: EdgeSpec, bound?: Bound): EdgeRow[] {
    const { operator, copies } = this.readerOf(input);
    const { bounds } = graph.set?.request ?? EVERYTHING;
    const rows: EdgeRow[] = [];
    operator.fetch({ bounds: bound ? [...bounds, bound] : bounds }, (tuple) => {
      if (bound && !equalValues(tuple[bound.column] as Term, bound.value as Term)) return false;
      const row = rowOf(graph, input, tuple, weightOf(tuple, copies), false);
      if (row) rows.push(row);
      return false;
    });
    return rows;
  }

  private readerOf(input: EdgeSpec): Reader {
    if (!this.readers.has(input)) {
      const flow = new Flow(this.runtime, input.layout, this.live);
      this.readers.set(input, { ...new Planner(flow, input.columns).plan(input.plan, true), flow });
    }
    return this.readers.get(input)!;
  }
}

/** Counts a row in its graph, and lets go of its nodes. */
export function countRow(graph: Graph, { from, to, weight, copies }: EdgeRow): void {
  graph.count(from, to, weight, copies);
  graph.nodes.release(from);
  graph.nodes.release(to);
}

/**
 * A tuple's edge, or undefined if a column has no value. `covered` picks the edges that are wanted: true for those in
 * the part of the graph that has been read, as for a commit's changes, and false for the others, as for a fetch.
 */
function rowOf(
  graph: PartialGraph,
  input: EdgeSpec,
  tuple: Tuple,
  copies: number,
  covered: boolean,
): EdgeRow | undefined {
  const { columns } = input;
  const { nodes } = graph;
  for (let i = 0; i < columns.length; i++) if (tuple[columns[i]] === undefined) return undefined;
  const from = nodes.enter(tuple[columns[0]] as Term);
  const to = nodes.enter(tuple[columns[1]] as Term);
  if (graph.covers(input, from, to) === covered)
    return { from, to, weight: columns.length > 2 ? weightOfTerm(tuple[columns[2]] as Term) : 1, copies };
  nodes.release(from);
  nodes.release(to);
  return undefined;
}
