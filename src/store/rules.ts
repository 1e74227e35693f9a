// What `rewrite` and `normalize` take.
import type { Params } from "../query/plan/specialization";

/** Rules by name, in the order in which they are tried. An object puts names that are whole numbers first. */
export type Rules = Readonly<Record<string, string>> | ReadonlyMap<string, string>;

export interface RewriteOptions {
  /** The rules that `normal` goes by in the rule's guard; by default, those that are defined. */
  readonly rules?: Rules;
}

export interface NormalizeOptions {
  /** The most steps on one root; 1,000,000 by default. */
  readonly limit?: number;
  /** A glob for the keys of the roots to normalize; all by default. */
  readonly from?: string;
  /** The values of the rules' `$names`. */
  readonly params?: Params;
}
