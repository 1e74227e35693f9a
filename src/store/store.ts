import type { Observable } from "rxjs";
import type { LivedagError } from "../dag/error";
import type { JavaScriptParser } from "../dag/javascript-parser";
import { normalName } from "../dag/label";
import type { Path } from "../dag/path";
import type { Term } from "../dag/term";
import type { TermNode } from "../dag/term-node";
import { Indexes } from "../engine/access/indexes";
import { countReport, deltaReport, type ReportKind, rowsReport } from "../engine/live/reports";
import { type Commits, Watchers } from "../engine/live/watchers";
import type { Database } from "../engine/once/execution";
import { type Call, PlanCache } from "../engine/once/plan-cache";
import type { Group } from "../engine/once/prepared-query";
import { StoreRuntime } from "../engine/runtime";
import { DEFAULT_BUDGET } from "../query/match/state";
import { Meter } from "../query/meter";
import { type QueryLike, type SlotsOf, textOf } from "../query/plan/query";
import { type Params, Specialization } from "../query/plan/specialization";
import type { GuardFunction } from "../query/values/scope";
import type { Root } from "../table/root";
import type { Roots } from "../table/roots";
import type { Snapshot } from "../table/snapshot";
import {
  badArgument,
  checkCount,
  checkEdit,
  checkEntries,
  checkKey,
  checkOptions,
  checkParams,
  type Entries,
  entriesOf,
  originOf,
  ownTerm,
  ownValue,
  slotsNamed,
  type TermLike,
} from "./arguments";
import { type Change, changesOf, Feeds, type StoreCommit } from "./commit/feeds";
import { Journal } from "./commit/journal";
import type { PendingLayer } from "./commit/pending-layer";
import { replaceRoots } from "./commit/replacement";
import type { Storage } from "./commit/storage";
import {
  type ForeignWrite,
  type Rehearsal,
  type Transaction,
  Transactions,
  type TransactOptions,
} from "./commit/transactions";
import { Definitions, type UndefineOptions } from "./definitions/definitions";
import type { Diagnosis, Explanation, FactDiagnosis } from "./diagnosis";
import { inserted, removed, replaced } from "./edit/children";
import type { Feature, StoreContext } from "./feature";
import type { Finding } from "./findings";
import { Installation, withAdded } from "./installation";
import type { OptimisticWrite } from "./optimistic-write";
import type { Locate } from "./positions";
import type { FindOptions, ReadonlyStore, Stats } from "./readonly-store";
import type { DeltaOf, RowOf } from "./row-types";
import type { NormalizeOptions, RewriteOptions, Rules } from "./rules";
import type { CollectionOf, Collections } from "./schema/collection";
import type { Schema } from "./schema/schema";
import { type Checked, type ParamsOf, SCHEMA } from "./schema/typed-query";
import { REVISION, TWIN } from "./twin";

export interface StoreOptions<S extends Schema = Schema> {
  /** How many commits can be undone; 100 by default. */
  readonly history?: number;
  /** Guard functions of your own, by name. */
  readonly functions?: Readonly<Record<string, GuardFunction>>;
  /** The most steps for the matches at one node, for one join, and for one view; 10,000,000 by default. */
  readonly budget?: number;
  /** Is asked often during long work. If it gives true, that work fails with the code `interrupted`. */
  readonly interrupt?: () => boolean;
  /** acorn's `parse`, for `js"…"` patterns. Only a browser needs it: Node loads acorn by itself. */
  readonly parseJavaScript?: JavaScriptParser;
  /** Finds nodes in their source, for the functions `line`, `column` and `source`. Without it there are no such functions. */
  readonly locate?: Locate;
  /** What to add to the lean build, from `livedag/features`. Every other build has all of them. */
  readonly features?: readonly Feature[];
  /** For each head, the schema that its roots must pass. It also types collections and queries. */
  readonly schema?: S;
  /** Is given each of `explain`'s warnings once, when a query finds nothing or writes. It needs the feature `diagnose`. */
  readonly onWarning?: (warning: LivedagError) => void;
}

const DEFAULT_HISTORY = 100;

/**
 * The whole implementation of the public `Store`. That subclass only adds the build's features, which this layer must
 * not import.
 */
export class CoreStore<S extends Schema = Schema> {
  declare readonly [SCHEMA]?: S;
  readonly changes$: Observable<StoreCommit>;
  readonly #features: Installation;
  readonly #definitions: Definitions;
  #planCache: PlanCache | undefined;
  readonly #budget: number;
  readonly #database: Database;
  readonly #feeds: Feeds;
  readonly #transactions: Transactions;
  #collections: Collections | undefined;
  readonly #warner: ((text: string, params: Params | undefined) => void) | undefined;
  #pending: PendingLayer<this> | undefined;
  readonly #makeEmpty: () => CoreStore;

  constructor(options: StoreOptions<S> | undefined, defaultFeatures: readonly Feature[]) {
    const {
      history,
      functions = {},
      budget,
      interrupt,
      parseJavaScript,
      features,
      schema,
      onWarning,
      locate,
    } = checkOptions(options);
    if (interrupt !== undefined && typeof interrupt !== "function")
      throw badArgument("The option interrupt is a function.");
    if (parseJavaScript !== undefined && typeof parseJavaScript !== "function")
      throw badArgument("The option parseJavaScript is a function, such as acorn's parse.");
    if (onWarning !== undefined && typeof onWarning !== "function")
      throw badArgument("The option onWarning is a function.");
    if (locate !== undefined && typeof locate !== "function") throw badArgument("The option locate is a function.");
    this.#features = new Installation(withAdded(defaultFeatures, features), this.#context({ locate, onWarning }), {
      functions: new Map(entriesOf("function", functions, "function").map(([name, run]) => [normalName(name), run])),
      parseJavaScript,
    });
    this.#warner = onWarning && this.#features.method("onWarning")(onWarning);
    if (schema !== undefined) this.#collections = this.#features.method("collections", "a schema")(schema, this);
    this.#budget = checkCount("budget", budget, DEFAULT_BUDGET);
    const meter = new Meter(interrupt);
    const journal = new Journal(meter);
    const indexes = new Indexes(journal.roots, meter);
    const current = journal.current();
    this.#database = { indexes, meter, snapshot: current };
    this.#definitions = new Definitions(this.#features.language, (kind, name, body) =>
      this.#features.method(kind === "rule" ? "validateRule" : "validateCheck", `a ${kind}`)(name, body),
    );
    const commits: Commits = {
      version: () => this.#transactions.version,
      committed: () => {
        // A snapshot is good only while no root is swapped, so the layer must do that first.
        journal.onRead?.(undefined);
        return journal.committed();
      },
      reading: (work) => this.#transactions.reading(work),
    };
    this.#feeds = new Feeds(new Watchers(current, commits, indexes, meter, this.#budget));
    const kept = checkCount("history", history, DEFAULT_HISTORY);
    this.#transactions = new Transactions(journal, kept, this.#feeds, meter, this.#collections?.check);
    this.changes$ = this.#feeds.changes$;
    this.#makeEmpty = () =>
      new CoreStore({ ...options, history: 0, schema: undefined, onWarning: undefined }, defaultFeatures);
  }

  get size(): number {
    return this.#roots().size;
  }

  get version(): number {
    return this.#transactions.version + this.#transactions.rehearsed;
  }

  /** The number of optimistic writes that have been neither dropped nor confirmed. */
  get pending(): number {
    return this.#pending?.size ?? 0;
  }

  /** @internal A subclass that is older than this property may assign one of its own by the name. */
  set pending(value: number) {
    Object.defineProperty(this, "pending", { value, writable: true, enumerable: true, configurable: true });
  }

  get(key: string): Term | undefined {
    return this.#transactions.root(key)?.term;
  }

  has(key: string): boolean {
    return this.#transactions.root(key) !== undefined;
  }

  keys(): IterableIterator<string> {
    return this.#roots().keys();
  }

  stats(): Stats {
    const { size, nodes } = this.#roots();
    const { table } = this.#transactions.journal;
    return {
      roots: size,
      nodes,
      distinct: table.size,
      watchers: this.#feeds.watchers.size,
      work: this.#database.meter.work,
    };
  }

  /**
   * Stores source text, a term or plain data under `key`. A key that is there keeps its place in the order.
   *
   * @example
   * store.put("todo/1", { text: "Buy milk", done: false, tags: ["home"] });
   */
  put(key: string, value: TermLike): void {
    const term = ownTerm(value);
    this.#transactions.put(checkKey(key), term);
  }

  /** Puts each `[key, value]` pair, as one commit. It reads them one by one, so they need not all be in memory. */
  putAll(entries: Entries): void {
    const pairs = checkEntries("putAll", entries);
    this.#transactions.run(() => {
      for (const entry of pairs) {
        this.#transactions.liveNodes.settle();
        this.#transactions.replace(entry[0], ownTerm(entry[1]));
      }
    });
  }

  /**
   * Makes the keys that `glob` matches be just those of `entries`, in one commit that touches only what differs.
   *
   * @example
   * store.replace("user/*", users.map((user) => [`user/${user.id}`, user]));
   */
  replace(glob: string, entries: Entries): void {
    replaceRoots(this.#transactions, glob, entries);
  }

  /** Replaces the node at `path`, for all of its parents. `[]` is the root. */
  set(key: string, path: Path, value: TermLike): void {
    const term = ownValue(value);
    this.#transactions.edit(checkKey(key), (root) => replaced(root, path, term));
  }

  /**
   * Edits a record or a list as plain data, in one commit. What `edit` does not touch stays exactly as it was.
   *
   * @example
   * store.update("todo/1", (todo) => { todo.done = true; todo.tags.push("x"); delete todo.due; });
   */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- Only the caller knows the shape of a root.
  update<T = any>(key: string, edit: (draft: T) => unknown): void {
    checkEdit(edit, "key");
    this.#transactions.update(checkKey(key), edit);
  }

  /**
   * Adds a child at the index that ends `path`, or a new field.
   *
   * @example
   * store.insert("todo/1", ["tags", 0], '"urgent"');
   */
  insert(key: string, path: Path, value: TermLike): void {
    const term = ownValue(value);
    this.#transactions.edit(checkKey(key), (root) => inserted(root, path, term));
  }

  /** Takes the child or the field at `path` out of its parent. */
  remove(key: string, path: Path): void {
    this.#transactions.edit(checkKey(key), (root) => removed(root, path));
  }

  /**
   * Runs a query, and for each of its rows some actions: `set`, `delete` and `put`. It makes one commit, and tells how many
   * rows there were, and how many roots changed.
   *
   * @example
   * store.modify("?c @ Card{id: $id} set ?c.title = upper(?c.title), ?c.edited = true", { id: 7 });
   */
  modify(text: string, params?: Params): { rows: number; roots: number } {
    return this.#features.method("modify")(text, params);
  }

  /** Tells whether there was such a root. */
  delete(key: string): boolean {
    return this.#transactions.put(key, undefined);
  }

  /**
   * The items of a head that has a schema, as plain, typed objects.
   *
   * @example
   * store.collection("Card").put({ id: 1, title: "Ship it" });
   */
  collection<Head extends keyof S & string>(head: Head): CollectionOf<S[Head]> {
    this.#collections ??= this.#features.method("collections", "collection")({}, this);
    return this.#collections.named(head) as unknown as CollectionOf<S[Head]>;
  }

  /**
   * The node at `path`, as a DAG whose edits commit and emit.
   *
   * @example
   * store.node("kinetic", [0, 1]).embedCopy(TermNode.from("3"), 1);
   */
  node(key: string, path: Path = []): TermNode {
    return this.#transactions.liveNodes.node(checkKey(key), path);
  }

  /**
   * Makes all that `work` writes one commit; if it throws, nothing. Transactions nest.
   *
   * @example
   * store.transact((tx) => { tx.delete("a"); tx.put("b", "1"); });
   * store.transact((tx) => tx.putAll(received), { origin: "server" });
   */
  transact<T>(work: (tx: this) => T, options?: TransactOptions): T {
    return this.#transactions.transact(work, this, originOf(options));
  }

  /**
   * Runs `work`, takes its writes back, and gives the changes that its commit would have had. No subscriber hears of it.
   *
   * @example
   * const keys = store.preview((tx) => tx.rewrite("?x * 1 => ?x")).map(({ key }) => key);
   */
  preview(work: (tx: this) => unknown): readonly Change[] {
    return changesOf(this.#transactions.preview(work, this));
  }

  /**
   * Shows what `work` writes at once, to every read and live query, and stores nothing. `work` runs again on the committed
   * data whenever that changes, so make ids and times outside it.
   *
   * @example
   * const write = store.optimistic((tx) => tx.delete("todo/1"));
   * api.delete(1).then(write.confirm, write.drop);
   */
  optimistic<T>(work: (tx: this) => T): OptimisticWrite<T> {
    const pending = this.#pendingWrites();
    const write = pending.add(work);
    return {
      drop: () => pending.drop(write),
      confirm: () => {
        pending.expectOutside("confirm");
        const transaction = pending.beginConfirming(write);
        try {
          return this.#transactions.transact(transaction, this);
        } finally {
          pending.endConfirming(write);
        }
      },
    };
  }

  /** Opens a transaction that you end yourself. Until then, every write to this store is part of it. */
  begin(): Transaction {
    return this.#transactions.begin();
  }

  /** Takes the last commit back, as a new commit. Tells whether there was one. */
  undo(): boolean {
    return this.#transactions.undoOrRedo("undo");
  }

  /** Takes the last undo back, as a new commit. Tells whether there was one. */
  redo(): boolean {
    return this.#transactions.undoOrRedo("redo");
  }

  find<Q extends QueryLike>(query: Checked<Q, S>, ...rest: ParamsOf<Q, S, [options?: FindOptions]>): RowOf<Q, S>[];
  find(query: QueryLike, params?: Params, options?: FindOptions): unknown {
    const { limit, budget } = checkOptions(options);
    const { variant, parameters } = this.#call(query, params);
    const most = checkCount("limit", limit, Infinity);
    const steps = checkCount("budget", budget, this.#budget);
    const rows = this.#read(() => variant.find(parameters, steps, most));
    if (rows.length === 0) this.#warn(query, params);
    return rows;
  }

  count<Q extends QueryLike>(query: Checked<Q, S>, ...rest: ParamsOf<Q, S>): number;
  count(query: QueryLike, params?: Params): number {
    const { variant, parameters } = this.#call(query, params);
    const count = this.#read(() => variant.count(parameters, this.#budget));
    if (count === 0) this.#warn(query, params);
    return count;
  }

  countBy<Q extends QueryLike, Slot extends SlotsOf<Q>>(
    query: Checked<Q, S>,
    slots: readonly Slot[],
    ...rest: ParamsOf<Q, S>
  ): Group<Slot>[];
  countBy(query: QueryLike, slots: readonly string[], params?: Params): Group<string>[] {
    const { variant, parameters } = this.#call(query, params);
    const groups = this.#read(() => variant.countBy(parameters, this.#budget, slotsNamed(slots, variant.plan.slots)));
    if (groups.length === 0) this.#warn(query, params);
    return groups;
  }

  watch<Q extends QueryLike>(query: Checked<Q, S>, ...rest: ParamsOf<Q, S>): Observable<DeltaOf<RowOf<Q, S>>>;
  watch(query: QueryLike, params?: Params): Observable<unknown> {
    return this.#observe(query, params, deltaReport, ({ added }) => added.length);
  }

  live<Q extends QueryLike>(query: Checked<Q, S>, ...rest: ParamsOf<Q, S>): Observable<readonly RowOf<Q, S>[]>;
  live(query: QueryLike, params?: Params): Observable<unknown> {
    return this.#observe(query, params, rowsReport, (rows) => rows.length);
  }

  watchCount<Q extends QueryLike>(query: Checked<Q, S>, ...rest: ParamsOf<Q, S>): Observable<number>;
  watchCount(query: QueryLike, params?: Params): Observable<number> {
    return this.#observe(query, params, countReport, (count) => count);
  }

  why(query: QueryLike, key: string, path: Path = [], params?: Params): Diagnosis {
    return this.#features.method("why")(query, key, path, params);
  }

  /**
   * Why a view has a fact: one of its shortest derivations, down to the stored nodes. With slots, it takes the first fact.
   *
   * @example
   * console.log(store.whyFact("needs(app, $lib)", { lib: "openssl" }).text);
   */
  whyFact(fact: QueryLike, params?: Params): FactDiagnosis {
    return this.#features.method("whyFact")(fact, params);
  }

  explain(query: QueryLike, params?: Params): Explanation {
    return this.#features.method("explain")(query, params);
  }

  /**
   * Defines views, rules and checks, in place of the earlier ones of their kinds and names. If one is refused, none takes
   * effect. Definitions are no part of a transaction, and are not undone.
   *
   * @example
   * store.define("needs(?a, ?b): Dep{from: ?a, to: ?b}", "needs(?a, ?c): needs(?a, ?b), Dep{from: ?b, to: ?c}");
   * store.define("rule zero: ?x + 0 => ?x", 'check cycle "{?a} needs itself": needs(?a, ?a)');
   */
  define(...definitions: string[]): void {
    this.#definitions.define(definitions);
  }

  /**
   * Drops the view, the rule and the check of a name, and tells whether there was any. Live queries keep the definitions
   * that they started with.
   *
   * @example
   * store.undefine("zero", { kind: "rule" });
   */
  undefine(name: string, options: UndefineOptions | undefined): boolean;
  /** This signature comes last, so that `forEach` can still be given the method. */
  undefine(name: string): boolean;
  undefine(name: string, options?: UndefineOptions): boolean {
    return this.#definitions.undefine(name, options);
  }

  /**
   * The texts of the views, rules and checks, in order.
   *
   * @example
   * other.define(...store.definitions());
   */
  definitions(): string[] {
    return this.#definitions.texts();
  }

  /**
   * Makes these the definitions, in this order and in place of all others. Unlike `define`, it takes one that makes no
   * sense in this store, which then fails when it is used.
   *
   * @example
   * const before = store.definitions();
   * store.define("rule trial: ?x * 0 => 0");
   * store.setDefinitions(before);
   */
  setDefinitions(texts: readonly string[]): void {
    this.#definitions.replaceAll(texts);
  }

  /**
   * Keeps the definitions in the store's database, so that whoever opens it later starts with them. It writes only the
   * names that have been defined or dropped here since the last save, and makes no commit.
   *
   * @example
   * const store = openStore("deps.db");
   * store.define("needs(?a, ?b): Dep{from: ?a, to: ?b}");
   * store.save();
   */
  save(): void {
    this.#transactions.save();
  }

  /**
   * Runs the check of that name, or all of them. It gives a finding for each row, by check and then in the order of rows.
   *
   * @example
   * const isSound = store.check().every(({ level }) => level !== "error");
   */
  check(name?: string, params?: Params): Finding[] {
    return this.#features.method("check")(name, params);
  }

  /**
   * What `check` gives at once, and then the findings that each commit adds and removes.
   *
   * @example
   * store.watchCheck().subscribe(({ added }) => added.forEach(({ message }) => console.warn(message)));
   */
  watchCheck(name?: string, params?: Params): Observable<DeltaOf<Finding>> {
    return this.#features.method("watchCheck")(name, params);
  }

  /**
   * Replaces the outermost matches of a rule, all at once, as one commit. Tells how many, and how many roots changed.
   *
   * @example
   * store.rewrite("?x * 1 => ?x");
   */
  rewrite(rule: string, params?: Params, options?: RewriteOptions): { roots: number; rewrites: number } {
    return this.#features.method("rewrite")(rule, params, options);
  }

  /**
   * Applies rules, innermost first, until none applies, as one commit. Tells the steps, and how many roots changed.
   * Without `rules` it takes those that are defined.
   *
   * @example
   * store.normalize({ zero: "?x + 0 => ?x", one: "?x * 1 => ?x" }, { from: "sums/*" });
   */
  normalize(rules?: Rules, options?: NormalizeOptions): { roots: number; steps: number } {
    return this.#features.method("normalize")(rules, options);
  }

  /** Rolls back what is not committed, and completes every observable. The store can still be read. */
  close(): void {
    const transactions = this.#transactions;
    transactions.checkIdle();
    this.#pending?.expectOutside("close");
    try {
      transactions.end({});
    } finally {
      transactions.storage?.close();
      transactions.storage = undefined;
    }
  }

  /** @internal From now on every commit goes through `storage`. */
  attach(storage: Storage): void {
    this.#transactions.storage = storage;
  }

  /** @internal Takes in another process's commit, or what a file holds. No transaction may be open. */
  absorb(version: number, writes: readonly ForeignWrite[], origin?: unknown): void {
    this.#transactions.absorb(version, writes, origin);
  }

  /** @internal Ends every observable with `error`, which later writes throw too: the store cannot stay current. */
  fail(error: unknown): void {
    this.#transactions.end({ error });
  }

  /** @internal Whether a transaction is open. */
  get busy(): boolean {
    return this.#transactions.busy;
  }

  /** @internal Lets `series` run transactions, and takes them all back. `nextRank` is for the next new key. */
  rehearse(nextRank: number | undefined, series: (transact: Rehearsal<this>) => void): void {
    this.#transactions.rehearse(this, nextRank, series);
  }

  /** @internal See `HasTwin`. */
  [TWIN](roots: Iterable<readonly [string, Term]>): ReadonlyStore {
    const twin = this.#makeEmpty();
    twin.#definitions.replaceAll(this.#definitions.texts());
    twin.putAll(roots);
    return twin;
  }

  /** @internal For a back end, which loads and saves them. */
  definitionSet(): Definitions {
    return this.#definitions;
  }

  /** @internal See `HasTwin`. */
  get [REVISION](): number {
    return this.#feeds.revision;
  }

  /** @internal The roots as storage has them, in order: without the pending writes, but with those of an open transaction. */
  roots(): Iterable<Root> {
    return this.#stored().ordered();
  }

  /** @internal One root as storage has it; see `roots`. */
  storedTerm(key: string): Term | undefined {
    return this.#stored().get(key)?.term;
  }

  /** @internal */
  pendingWrites(): PendingLayer<this> {
    return this.#pendingWrites();
  }

  /**
   * @internal The optimistic writes, or undefined if there has never been one. `pendingWrites` makes the layer if need
   * be.
   */
  pendingLayer(): PendingLayer<this> | undefined {
    return this.#pending;
  }

  #pendingWrites(): PendingLayer<this> {
    return (this.#pending ??= this.#transactions.layer = this.#features.method("pendingLayer", "optimistic")(this));
  }

  #stored(): Pick<Snapshot, "get" | "ordered"> {
    const roots = this.#roots();
    return this.#pending?.overlay ?? roots;
  }

  #roots(): Roots {
    this.#transactions.liveNodes.settle();
    return this.#transactions.journal.roots;
  }

  #context(options: StoreContext["options"]): StoreContext {
    return {
      options,
      environment: (params) => {
        const { catalog: views } = this.#definitions;
        return { parameters: new Specialization(checkParams(params), true), language: views.language, views };
      },
      language: () => this.#features.language,
      definitions: () => this.#definitions.list(),
      plans: () => this.#plans(),
      roots: () => this.#roots(),
      find: (query, params) => CoreStore.prototype.find.call(this, query, params),
      watch: (query, params) => CoreStore.prototype.watch.call(this, query, params),
      feeds: () => this.#feeds,
      parts: () => ({ ...this.#database, budget: this.#budget, transactions: this.#transactions }),
      read: (parameters, work) => {
        const { snapshot, indexes, meter } = this.#database;
        return this.#read(() =>
          work(Object.assign(new StoreRuntime(snapshot, indexes, meter, this.#budget), { parameters })),
        );
      },
      warn: (text, params) => this.#warn(text, params),
      write: (work) => this.#transactions.run(() => work(this.#transactions)),
    };
  }

  #plans(): PlanCache {
    const { catalog } = this.#definitions;
    if (this.#planCache?.views !== catalog) this.#planCache = new PlanCache(this.#database, catalog.language, catalog);
    return this.#planCache;
  }

  #call(query: QueryLike, params: Params | undefined): Call {
    return this.#plans().query(query, checkParams(params));
  }

  /** `rowsIn` tells how many rows the first value stands for. */
  #observe<T>(
    query: QueryLike,
    params: Params | undefined,
    kind: ReportKind<T>,
    rowsIn: (first: T) => number,
  ): Observable<T> {
    const started = this.#warner && ((first: T): void => void (rowsIn(first) === 0 && this.#warn(query, params)));
    return this.#feeds.observe(this.#call(query, params), kind, started);
  }

  /** Hands a query's warnings to `onWarning`. On an empty store every head would be unknown, so it gives none there. */
  #warn(query: QueryLike, params: Params | undefined): void {
    const text = this.#warner && this.#transactions.journal.roots.size > 0 ? textOf(query) : undefined;
    if (text !== undefined) this.#warner!(text, params);
  }

  #read<T>(work: () => T): T {
    this.#transactions.liveNodes.settle();
    return this.#transactions.reading(work);
  }
}
