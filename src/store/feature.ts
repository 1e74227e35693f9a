import type { Observable } from "rxjs";
import type { LivedagError } from "../dag/error";
import type { Path } from "../dag/path";
import type { Term } from "../dag/term";
import type { Database } from "../engine/once/execution";
import type { PlanCache } from "../engine/once/plan-cache";
import type { StoreRuntime } from "../engine/runtime";
import type { AlongCompiler, Language } from "../query/language";
import type { TheoryMaker } from "../query/match/laws";
import type { ParameterValues } from "../query/match/state";
import type { Environment } from "../query/plan/compiler";
import type { QueryLike } from "../query/plan/query";
import type { Params, Specialization } from "../query/plan/specialization";
import type { Catalog } from "../query/plan/views/catalog";
import type { CodeReaderMaker } from "../query/syntax/options";
import type { Aggregate } from "../query/values/aggregate";
import type { Builtin } from "../query/values/scope";
import type { Roots } from "../table/roots";
import type { Feeds } from "./commit/feeds";
import type { ActionsCompiler } from "../query/plan/plan";
import type { PendingLayer } from "./commit/pending-layer";
import type { Transactions } from "./commit/transactions";
import type { Definition } from "./definitions/definition";
import type { Diagnosis, Explanation, FactDiagnosis } from "./diagnosis";
import type { Finding } from "./findings";
import type { Locate } from "./positions";
import type { ReadonlyStore } from "./readonly-store";
import type { DeltaOf, RowOf } from "./row-types";
import type { NormalizeOptions, RewriteOptions, Rules } from "./rules";
import type { Collections } from "./schema/collection";
import type { Schema } from "./schema/schema";

/**
 * A part of livedag that a store can do without. `livedag/features` exports them. Only the lean build leaves any out.
 *
 * @example
 * import { rewriting } from "livedag/features";
 * new Store({ features: [rewriting] }).rewrite("?x * 1 => ?x");
 */
export interface Feature {
  /** The name under which `livedag/features` exports it. */
  readonly name: string;
  /** @internal The guard functions that are the same in every store. */
  readonly functions?: readonly Builtin[];
  /** @internal */
  readonly aggregates?: readonly Aggregate[];
  /** @internal Gives the laws of a `modulo` clause their meaning. */
  readonly theory?: TheoryMaker;
  /** @internal Brings the sources that are written with `along`. */
  readonly along?: AlongCompiler;
  /** @internal Compiles the `set`, `delete` and `put` of a `modify`. */
  readonly actions?: ActionsCompiler;
  /** @internal Reads `js"…"` and `ts"…"`. */
  readonly codeReader?: CodeReaderMaker;
  /**
   * @internal Gives what belongs to one store, and may share state that it keeps for that store. It is called while the
   * store is being built, so only the methods and functions that it gives may use `store`.
   */
  open?(store: StoreContext): { readonly methods?: Partial<FeatureMethods>; readonly functions?: readonly Builtin[] };
}

/** @internal The methods of `Store` that features carry out. They get the user's arguments unchecked. */
export interface FeatureMethods {
  explain(query: QueryLike, params?: Params): Explanation;
  why(query: QueryLike, key: string, path: Path, params?: Params): Diagnosis;
  whyFact(fact: QueryLike, params?: Params): FactDiagnosis;
  /** Is called as the store is built. It gives what the store calls for a text that has found nothing, or will write. */
  onWarning(listener: (warning: LivedagError) => void): (text: string, params: Params | undefined) => void;
  rewrite(rule: string, params?: Params, options?: RewriteOptions): { roots: number; rewrites: number };
  normalize(rules?: Rules, options?: NormalizeOptions): { roots: number; steps: number };
  check(name?: string, params?: Params): Finding[];
  watchCheck(name?: string, params?: Params): Observable<DeltaOf<Finding>>;
  modify(text: string, params?: Params): { rows: number; roots: number };
  /** Is called once: as the store is built if it has a schema, and else for the first collection. */
  collections(schema: Schema, owner: ReadonlyStore): Collections;
  /** Is called for the first optimistic write. `tx` is what the pending functions are given. */
  pendingLayer<S>(tx: S): PendingLayer<S>;
  /** These two are for `define`. They throw if a definition makes no sense, whatever the views and parameters are. */
  validateRule(name: string, body: string): void;
  validateCheck(name: string, body: string): void;
}

/** @internal What a feature can ask of its store. */
export interface StoreContext {
  /** Those of the store's options that are for features. */
  readonly options: {
    readonly locate: Locate | undefined;
    readonly onWarning: ((warning: LivedagError) => void) | undefined;
  };
  /**
   * What a text is compiled with for one call, with the values of its `$names` as constants. Its `views` are a new object
   * whenever a view or a rule has changed, and its `language` has the rules.
   */
  environment(params?: Params): Environment & { readonly views: Catalog; readonly parameters: Specialization };
  /** The language without the store's rules. It stays the same object. */
  language(): Language;
  /** The views, rules and checks, in the order in which they were defined. */
  definitions(): Definition[];
  /** The store's plans, each of which serves many calls. */
  plans(): PlanCache;
  roots(): Roots;
  /** The store's own `find` and `watch`, even if a subclass has overridden them. */
  find(query: string, params?: Params): RowOf[];
  watch(query: string, params?: Params): Observable<DeltaOf<RowOf>>;
  feeds(): Feeds;
  /** For a feature that takes part in transactions. */
  parts(): Database & { readonly budget: number; readonly transactions: Transactions };
  /** Runs `work` on the present data, which cannot be written meanwhile. */
  read<T>(parameters: ParameterValues, work: (runtime: StoreRuntime) => T): T;
  /** Hands the warnings of a valid text to the option `onWarning`. A statement that writes calls it before it does so. */
  warn(text: string, params?: Params): void;
  /** Makes all that `work` writes one commit; if it throws, nothing. */
  write<T>(work: (writer: Writer) => T): T;
}

/** @internal */
interface Writer {
  /** Stores a root that shares no node with another, and tells whether that is a change. All that differs is below `path`. */
  replace(key: string, term: Term, path: Path): boolean;
}
