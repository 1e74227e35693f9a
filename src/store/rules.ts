// What `rewrite` and `normalize` take.
import type { LivedagError } from "../dag/error";
import type { Path } from "../dag/path";
import type { Params } from "../query/plan/specialization";

/** Rules by name, in the order in which they are tried. An object puts names that are whole numbers first. */
export type Rules = Readonly<Record<string, string>> | ReadonlyMap<string, string>;

/**
 * Hears of each match that a rule about code leaves alone, since a part would be lost, or the result would be no code.
 * It is called before anything is written, and `path` is in the root as it still is. If it throws, nothing is written.
 * By default the store's own `onWarning` hears of them.
 */
export type OnWarning = (warning: LivedagError, match: { key: string; path: Path; reason: string }) => void;

export interface RewriteOptions {
  /** The rules that `normal` goes by in the rule's guard; by default, those that are defined. */
  readonly rules?: Rules;
  readonly onWarning?: OnWarning;
}

export interface NormalizeOptions {
  /** The most steps on one root; 1,000,000 by default. */
  readonly limit?: number;
  /** A glob for the keys of the roots to normalize; all by default. */
  readonly from?: string;
  /** The values of the rules' `$names`. */
  readonly params?: Params;
  readonly onWarning?: OnWarning;
}
