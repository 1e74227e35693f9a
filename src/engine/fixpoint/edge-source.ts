import type { Term } from "../../dag/term";
import { equalValues } from "../../dag/value/value";
import { BY_VALUE } from "../../query/plan/equality";
import type { EdgeSpec } from "../../query/plan/logical";
import { A_LOADED_EDGE, AN_EDGE_LOOKUP } from "../costs";
import type { Adjacency } from "../facts/adjacency";
import { type Dependent, Flow, type Runtime } from "../flow";
import { EVERYTHING, type Request } from "../operator";
import { canSeek, readsOnDemand } from "../plan-properties";
import { type Built, Planner } from "../planner";
import { type Tuple, weightOf } from "../tuple";

/** A rule that joins its facts with edges. */
export interface EdgeReader {
  /** Whether one of its facts has the key with this id. */
  uses(key: number): boolean;
  /** An edge has come, or is about to go. */
  hear(edge: number, sign: 1 | -1): void;
}

/**
 * Fills an adjacency from the store, and keeps it current. It fetches the edges of a key when a fact first has that key.
 * Once that has cost as much as reading all the edges would, it reads them all.
 */
export class EdgeSource {
  readonly readers: EdgeReader[] = [];
  private readonly ids: Int32Array;
  private flow: Flow | undefined;
  private built: Built | undefined;
  private turn = -1;

  constructor(
    private readonly spec: EdgeSpec,
    readonly adjacency: Adjacency,
    private readonly runtime: Runtime,
    private readonly owner: Dependent,
  ) {
    this.ids = new Int32Array(spec.columns.length);
  }

  /** Takes in what a commit has changed. */
  drain(): void {
    if (this.runtime.live) this.input.operator.drain((tuple, sign) => this.change(tuple, sign));
  }

  /** Fetches the edges of the keys with these ids. */
  load(keys: ReadonlySet<number>): void {
    const { adjacency, runtime } = this;
    const { plan, columns } = this.spec;
    if (!canSeek(plan, columns[0])) return this.loadAll();
    if (runtime.live && this.turn !== runtime.turn) {
      this.turn = runtime.turn;
      adjacency.spent = 0;
    }
    const limit = readsOnDemand(plan) ? Infinity : A_LOADED_EDGE * this.input.operator.estimate(EVERYTHING);
    let left = keys.size;
    for (const key of keys) {
      if (adjacency.spent + AN_EDGE_LOOKUP * left-- > limit) return this.loadAll();
      // Two ids may have one value, as 1.5 and 3/2 do.
      if (adjacency.first(key) !== 0) continue;
      const column = columns[0];
      const value = adjacency.edges.dictionary.terms[key]!;
      const before = runtime.meter.work;
      const bounds = [{ column, operator: "==", value, equality: BY_VALUE } as const];
      this.store(this.fetch({ bounds }, (tuple) => equalValues(tuple[column] as Term, value)));
      adjacency.spent += AN_EDGE_LOOKUP + runtime.meter.work - before;
    }
  }

  loadAll(): void {
    const edges = this.fetch(EVERYTHING);
    this.adjacency.recount();
    this.store(edges);
    this.adjacency.complete = true;
  }

  dispose(): void {
    this.flow?.dispose();
  }

  /** The operators are made on first use: a query may find all its edges in the cache. */
  private get input(): Built {
    const { layout, columns, plan } = this.spec;
    this.flow ??= new Flow(this.runtime, layout, { owner: this.owner });
    return (this.built ??= new Planner(this.flow, columns).plan(plan, true));
  }

  private change(tuple: Tuple, sign: 1 | -1): void {
    const { adjacency, readers, ids } = this;
    const { edges } = adjacency;
    const found: number[] = [];
    if (!this.collect(tuple, found)) return;
    const [key] = found;
    // A key that no fact has, and that has no edges here, will be fetched if it is ever needed.
    const isNeeded = adjacency.complete || adjacency.first(key) !== 0 || readers.some((reader) => reader.uses(key));
    const weight = found.pop()!;
    ids.set(found);
    const edge = edges.rowFor(ids);
    if (isNeeded && adjacency.count(edge, sign * weight) === (sign > 0 ? weight : 0))
      for (const reader of readers) reader.hear(edge, sign);
    if (adjacency.count(edge, 0) === 0) edges.remove(edge);
  }

  /** What `collect` gives for each edge, in one list. A fetch can be interrupted, so it stores nothing itself. */
  private fetch(request: Request, isWanted?: (tuple: Tuple) => boolean): number[] {
    const edges: number[] = [];
    this.input.operator.fetch(request, (tuple) => (isWanted?.(tuple) !== false && this.collect(tuple, edges), false));
    return edges;
  }

  /** Appends an edge's ids and then its copies to a list, and tells whether it has done so. A tuple that lacks a value is no edge. */
  private collect(tuple: Tuple, list: number[]): boolean {
    const { columns } = this.spec;
    const { dictionary } = this.adjacency.edges;
    for (let i = 0; i < columns.length; i++) if (!tuple[columns[i]]) return false;
    for (let i = 0; i < columns.length; i++) list.push(dictionary.idOf(tuple[columns[i]] as Term));
    list.push(weightOf(tuple, this.input.copies));
    return true;
  }

  private store(edges: readonly number[]): void {
    const { adjacency, ids } = this;
    for (let at = 0; at < edges.length; at++) {
      for (let i = 0; i < ids.length; i++) ids[i] = edges[at++];
      adjacency.count(adjacency.edges.rowFor(ids), edges[at]);
    }
  }
}
