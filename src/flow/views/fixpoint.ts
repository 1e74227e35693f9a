import { LivedagError } from "../../dag/error";
import { showName } from "../../dag/text/printer";
import type { Term } from "../../dag/term";
import type { EdgeSpec, LinearJoin, Program, ProgramRule, RelationSpec } from "../../query/plan/logical";
import { compareTerms } from "../../query/values/value";
import { type Dependent, Flow, type Runtime } from "../flow";
import { type Emit, EVERYTHING } from "../operator";
import { Planner } from "../planner";
import { edgesFor } from "./edge-cache";
import { EdgeSource } from "./edge-source";
import { Adjacency } from "./facts/adjacency";
import type { Dictionary } from "./facts/dictionary";
import { ACTIVE, FLAGS, Relation, SHOWN, SUPPORT, TOTAL, TOUCHED } from "./facts/relation";
import { type Head, LinearRule } from "./linear-rule";

/** A relation, with the rows that are waiting for something. */
interface Table {
  readonly spec: RelationSpec;
  readonly relation: Relation;
  /** With `min` or `max`, the other arguments. */
  readonly group: readonly number[] | undefined;
  /** Active facts that have lost their last support. */
  unsupported: number[];
  /** Facts that may become active. */
  candidates: number[];
  /** All that have been in either list during this run. */
  touched: number[];
}

/** A cycle that computes may take this part of the budget in rounds. */
const ROUNDS_A_STEP = 1 / 100;
/** In such a cycle a new value counts as this many derivations, since it takes that much more time and memory. */
const STEPS_A_VALUE = 8;

/**
 * Applies the rules of a program until nothing changes, and keeps the result current.
 *
 * Evaluation is semi-naive: each round pushes only the last round's changes through the rules. For deletes, each fact
 * has a rank, the round that made it active, and counts its derivations from facts of lower rank. A fact that has none
 * left is taken out, and so is what depended on it. Then those that still have some other derivation come back, with a
 * new rank. So facts that only support each other go, and a delete that leaves a way round costs little.
 *
 * With `min` or `max`, a fact becomes active only if it is the best of its group so far. One that has been bettered
 * stays active, since the better one may rest on it, but it is not shown.
 */
export class Fixpoint {
  readonly output: Relation;
  private readonly dictionary: Dictionary;
  private readonly adjacencies: Map<EdgeSpec, Adjacency>;
  private readonly sources = new Map<EdgeSpec, EdgeSource>();
  private readonly tables: readonly Table[];
  /** For each rule, what pushes the changes of its inputs through it. */
  private readonly rules: (() => void)[] = [];
  private readonly flows: Flow[] = [];
  private readonly ids: Int32Array;
  private clock = 0;
  private turn = -1;
  private steps = 0;
  /** The view that has had new facts last. */
  private growing: string;

  constructor(
    private readonly program: Program,
    private readonly runtime: Runtime,
    private readonly owner: Dependent,
  ) {
    ({ dictionary: this.dictionary, adjacencies: this.adjacencies } = edgesFor(program, runtime));
    this.tables = program.relations.map((spec) => {
      const others = Array.from({ length: spec.arity }, (_, i) => i).filter((i) => i !== spec.best?.position);
      const relation = new Relation(spec.arity, this.dictionary);
      return { spec, relation, group: spec.best && others, unsupported: [], candidates: [], touched: [] };
    });
    this.output = this.tables[program.output].relation;
    this.growing = program.relations[program.output].view;
    this.ids = new Int32Array(Math.max(...program.relations.map(({ arity }) => arity)));
  }

  /** Adds or takes away the demand for some values of the bound arguments. It takes effect in the next run. */
  seed(values: readonly Term[], sign: 1 | -1): void {
    values.forEach((value, i) => (this.ids[i] = this.dictionary.idOf(value)));
    this.count(this.tables[this.program.demand], 0, sign);
  }

  /** Takes in all changes, and tells `report` of each row of the output that is now shown, or no longer. */
  run(report?: (row: number, sign: 1 | -1) => void): void {
    const { runtime, program } = this;
    if (this.turn !== runtime.turn) [this.turn, this.steps] = [runtime.turn, 0];
    try {
      while (this.rules.length < program.rules.length) this.rules.push(this.start(program.rules[this.rules.length]));
      for (const source of this.sources.values()) source.push();
      for (let rounds = 0; ;) {
        const { volume } = this.dictionary;
        for (const push of this.rules) push();
        if (program.grows) this.spend(STEPS_A_VALUE * (this.dictionary.volume - volume));
        if (this.retract()) continue;
        if (!this.activate()) break;
        if (program.grows && ++rounds > 2 + ROUNDS_A_STEP * runtime.budget) throw this.overBudget();
      }
    } catch (error) {
      throw this.named(error);
    }
    for (const table of this.tables) this.show(table, table.relation === this.output ? report : undefined);
  }

  dispose(): void {
    for (const part of [...this.flows, ...this.sources.values()]) part.dispose();
  }

  private start(rule: ProgramRule): () => void {
    const { dictionary, ids } = this;
    const { head, ranks } = rule;
    const table = this.tables[rule.relation];
    if (rule.linear) return this.startLinear(table, rule.linear);
    const emit: Emit = (tuple, sign) => {
      for (let i = 0; i < head.length; i++) if (tuple[head[i]] === undefined) return;
      for (let i = 0; i < head.length; i++) ids[i] = dictionary.idOf(tuple[head[i]] as Term);
      let rank = 0;
      for (let i = 0; i < ranks.length; i++) rank = Math.max(rank, (tuple[ranks[i]] as number | undefined) ?? 0);
      this.derive(table, rank, sign);
    };
    const relations = this.tables.map(({ relation }) => relation);
    const flow = new Flow(this.runtime, rule.layout, this.owner, relations);
    this.flows.push(flow);
    const { operator } = new Planner(flow).plan(rule.plan);
    operator.fetch(EVERYTHING, (tuple) => (emit(tuple, 1), false));
    return () => operator.push(emit);
  }

  private startLinear(table: Table, join: LinearJoin): () => void {
    const { adjacencies, sources, runtime, ids } = this;
    const { edges, key } = join;
    const { relation } = this.tables[join.relation];
    if (!adjacencies.has(edges)) adjacencies.set(edges, new Adjacency(edges.columns.length, this.dictionary));
    if (!sources.has(edges)) sources.set(edges, new EdgeSource(edges, adjacencies.get(edges)!, runtime, this.owner));
    // A changed edge looks its facts up by this index. It is built now, so that no commit has to wait for it.
    if (runtime.live && key) relation.chainsOn([key.position]);
    const head: Head = { ids, derive: (rank, sign) => this.derive(table, rank, sign) };
    const rule = new LinearRule(join, relation, sources.get(edges)!, head, runtime.meter);
    return () => rule.push();
  }

  private derive(table: Table, rank: number, sign: 1 | -1): void {
    if (sign > 0) this.spend(1);
    this.count(table, rank, sign);
  }

  /** Counts a derivation, from facts up to `rank`, of the fact whose arguments are in `ids`. */
  private count(table: Table, rank: number, sign: 1 | -1): void {
    const { relation } = table;
    const row = relation.rowFor(this.ids);
    const total = relation.add(row, TOTAL, sign);
    if (relation.has(row, ACTIVE)) {
      if (rank < relation.rank(row) && relation.add(row, SUPPORT, sign) === 0) table.unsupported.push(row);
    } else if (total === (sign > 0 ? 1 : 0)) {
      this.consider(table, row);
    }
  }

  private consider({ relation, candidates, touched }: Table, row: number): void {
    candidates.push(row);
    if (relation.has(row, TOUCHED)) return;
    relation.add(row, FLAGS, TOUCHED);
    touched.push(row);
  }

  /** Takes out the facts without support, as the next round's changes, and tells whether there were any. */
  private retract(): boolean {
    let any = false;
    for (const table of this.tables) {
      const { relation, unsupported } = table;
      const delta: number[] = (relation.delta = []);
      relation.deltaSign = -1;
      if (unsupported.length === 0) continue;
      table.unsupported = [];
      for (const row of unsupported) {
        if (!relation.has(row, ACTIVE) || relation.get(row, SUPPORT) > 0) continue;
        relation.add(row, FLAGS, -ACTIVE);
        delta.push(row);
        this.consider(table, row);
        any = true;
      }
    }
    return any;
  }

  /** Makes the candidates that have a derivation active, as the next round's changes, and tells whether there were any. */
  private activate(): boolean {
    const rank = ++this.clock;
    let any = false;
    for (const table of this.tables) {
      const { relation, candidates, spec } = table;
      if (candidates.length === 0) continue;
      table.candidates = [];
      const delta: number[] = (relation.delta = []);
      relation.deltaSign = 1;
      for (const row of spec.best
        ? this.groupsOf(table, candidates).map((rows) => this.bestOf(table, rows))
        : candidates) {
        if (row === 0 || relation.has(row, ACTIVE) || relation.get(row, TOTAL) === 0) continue;
        relation.activate(row, rank);
        delta.push(row);
        this.growing = spec.view;
        any = true;
      }
    }
    return any;
  }

  /** All the rows of each group that one of `rows` is in. */
  private groupsOf({ relation, group }: Table, rows: readonly number[]): number[][] {
    const [groups, seen] = [[] as number[][], new Set<number>()];
    for (const row of rows) {
      if (seen.has(row)) continue;
      groups.push(relation.group(row, group!));
      this.runtime.meter.tick(groups.at(-1)!.length);
      for (const member of groups.at(-1)!) seen.add(member);
    }
    return groups;
  }

  /** Of the rows of one group, the best that has a derivation; or 0. */
  private bestOf({ relation, spec }: Table, rows: readonly number[]): number {
    const { name, position } = spec.best!;
    const beats = (a: number, b: number): boolean =>
      compareTerms(relation.value(a, position), relation.value(b, position)) * (name === "min" ? -1 : 1) > 0;
    return rows.reduce(
      (best, row) => (relation.get(row, TOTAL) > 0 && (best === 0 || beats(row, best)) ? row : best),
      0,
    );
  }

  /** Brings what queries see up to date, and gives up the rows that are left without a derivation. */
  private show(table: Table, report: ((row: number, sign: 1 | -1) => void) | undefined): void {
    const { relation, touched, spec } = table;
    if (touched.length === 0) return;
    table.touched = [];
    const setShown = (row: number, shown: boolean): void => {
      if (relation.has(row, SHOWN) === shown) return;
      relation.add(row, FLAGS, shown ? SHOWN : -SHOWN);
      report?.(row, shown ? 1 : -1);
    };
    if (!spec.best) for (const row of touched) setShown(row, relation.has(row, ACTIVE));
    for (const rows of spec.best ? this.groupsOf(table, touched) : []) {
      const best = this.bestOf(table, rows);
      for (const row of rows) setShown(row, row === best);
    }
    for (const row of touched) {
      relation.add(row, FLAGS, -TOUCHED);
      if (relation.get(row, TOTAL) === 0) relation.remove(row);
    }
  }

  private spend(steps: number): void {
    if ((this.steps += steps) > this.runtime.budget) throw this.overBudget();
  }

  private overBudget(): LivedagError {
    const budget = this.runtime.budget.toLocaleString("en-US");
    const hint = this.program.grows
      ? "a cycle that computes new values needs a guard that ends it, or data without cycles; a higher budget allows more"
      : "give one of its arguments a value, or raise the budget option";
    return new ViewError(
      "step-budget",
      `The view ${showName(this.growing)} kept growing, past the step budget of ${budget}.`,
      { hint },
    );
  }

  /** A view that keeps growing may run into some other limit first. */
  private named(error: unknown): unknown {
    const isLimit = error instanceof LivedagError && /^(step-budget|(digit|memory|node)-limit)$/.test(error.code);
    if (!isLimit || error instanceof ViewError) return error;
    return new ViewError(error.code, `In the view ${showName(this.growing)}: ${error.reason}`, { hint: error.hint });
  }
}

/** An error that names its view already. */
class ViewError extends LivedagError {}
