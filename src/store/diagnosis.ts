// What `explain`, `why` and `whyFact` give.
import type { LivedagError } from "../dag/error";
import type { Path } from "../dag/path";
import type { Term } from "../dag/term";
import type { RowSite } from "../engine/rows/row";

/** How one pattern of a query is looked for. */
interface SourcePlan {
  readonly pattern: string;
  /** The index entry that the search starts from, in words. */
  readonly start: string;
  /** How many distinct terms, or roots, the pattern is tried at. A view is not computed for this, and has 0. */
  readonly candidates: number;
}

/**
 * How a query will run. The wording may change between versions.
 *
 * @example
 * store.explain("log(?u) / ?u").sources[0].start; // "the head log"
 */
export interface Explanation {
  /** The query's sources, and then those of its inner queries. */
  readonly sources: readonly SourcePlan[];
  /** The plan as a tree, for people. */
  readonly text: string;
  /** What is probably a slip, such as a misspelled head. A `Store` always gives this list. */
  readonly warnings?: readonly LivedagError[];
}

/**
 * Whether a query matches at a node, and if not, why.
 *
 * @example
 * store.why("1 + ?rest", "a").hint; // "it matches with modulo comm(+)"
 */
export interface Diagnosis {
  readonly matches: boolean;
  /** The first place where the match fails, from the root; or the node's path if it matches. */
  readonly path: Path;
  /** One sentence. */
  readonly reason: string;
  /** What would make it match, if a small change would. */
  readonly hint: string | undefined;
}

/** One step of a derivation: a fact, and what it follows from. */
export interface DerivationStep {
  readonly fact: Term;
  /**
   * The text of the definition that gives it. For a `count`, `sum` or `avg`, that of the first row. For a path
   * source, its name and what follows `along`.
   */
  readonly definition: string;
  /** The facts that it follows from, as indexes of earlier steps. */
  readonly premises: readonly number[];
  /** The stored nodes that it follows from. */
  readonly sites: readonly RowSite[];
}

/**
 * Whether a view has a fact, and if so, why.
 *
 * @example
 * console.log(store.whyFact("needs(app, openssl)").text);
 */
export interface FactDiagnosis {
  readonly holds: boolean;
  /** One of its shortest derivations, with the fact itself last. It is empty if there is no such fact. */
  readonly derivation: readonly DerivationStep[];
  /** All of it, for people. */
  readonly text: string;
}
