import type { TheoryMaker } from "./match/laws";
import type { SyntaxOptions } from "./syntax/options";
import type { Along, Syntax } from "./syntax/syntax";
import type { Aggregate } from "./values/aggregate";
import type { Builtin, GuardFunction } from "./values/scope";

/**
 * What the queries of one store can use: what every store has, what its features bring, and the user's functions.
 * It never changes, so defining a rule gives a new one. Stores that add nothing of their own to the build's features share one.
 */
export interface Language {
  readonly syntax: SyntaxOptions;
  /** The user's functions, which hide the built-in ones and the aggregates. */
  readonly functions: ReadonlyMap<string, GuardFunction>;
  readonly builtins: ReadonlyMap<string, Builtin>;
  readonly aggregates: ReadonlyMap<string, Aggregate>;
  /** Matches patterns under `modulo`. Undefined if the feature `laws` is left out. */
  readonly theory: TheoryMaker | undefined;
  /** The store's rules by name, in order, each as the text `pattern => template`. */
  readonly rules: ReadonlyMap<string, string>;
  /** Compiles a source with `along`. Undefined if the feature `paths` is left out. */
  readonly along: AlongCompiler | undefined;
  /** An `ActionsCompiler`, whose module imports this one. Undefined if the feature `modify` is left out. */
  readonly actions: object | undefined;
}

/** Compiles the sources that follow a graph's edges, as `reach(a, ?b) along road` does. */
export interface AlongCompiler {
  /** The heads that a source may have before `along`, such as `reach`. */
  readonly names: readonly string[];
  /**
   * The `View` whose facts the source reads, or undefined while the query is only checked. `compiler` is the query's
   * `Compiler`. Both are typed as `object`, since their modules import this one.
   */
  viewOf(compiler: object, pattern: Syntax, along: Along): object | undefined;
}
