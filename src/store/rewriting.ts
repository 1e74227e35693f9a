import type { Path } from "../dag/path";
import { copy } from "../dag/sharing";
import type { Term } from "../dag/term";
import { globTest } from "../dag/glob";
import { Normalizer } from "../query/rewrite/normalizer";
import { DEFAULT_LIMIT } from "../query/rewrite/steps";
import { NONE } from "../query/match/pattern";
import type { Params, Plan } from "../query/plan/plan";
import { Pass } from "../query/rewrite/pass";
import { replacement } from "../query/rewrite/replacement";
import { rewriteOf, type Rule } from "../query/rewrite/rule";
import type { Site } from "../query/match/site";
import { admit } from "./join";
import type { Found } from "./row";
import type { Search } from "./search";

/** Rules by name, in the order in which they are tried. An object puts names that are whole numbers first. */
export type Rules = Readonly<Record<string, string>> | ReadonlyMap<string, string>;

export interface RewriteOptions {
  /** The rules that `normal` goes by in the rule's guard. */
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

/** A root's new term. All are worked out before any is written, since matching reads the store. */
export interface Revision {
  readonly key: string;
  readonly term: Term;
  readonly path: Path;
}

/** One pass of a rule over the collection. */
export function rewritten(
  plan: Plan,
  rules: readonly Rule[],
  search: Search,
): { revisions: Revision[]; rewrites: number } {
  const normalizer = new Normalizer(rules, DEFAULT_LIMIT, search, search.meter, search.budget);
  search.normal = (term) => normalizer.normalize(undefined, term) ?? term;
  const state = search.state(plan.slotCount);
  const rule = rewriteOf(plan);
  const own = new Set(plan.sources[0].slots);
  const passes = new Map<Site, Pass>();
  const note = (members: readonly Found[]): void => {
    const [{ site, term, match }] = members;
    if (!passes.has(site.top)) passes.set(site.top, new Pass(site.top));
    passes.get(site.top)!.add(site, (image) => {
      admit(plan, members, state);
      // What a later source has bound comes from elsewhere, and is copied.
      return replacement(rule, term, match.chain, state, (value, slot) =>
        slot === NONE || own.has(slot) ? image(value) : copy(value),
      );
    });
  };
  search.each(plan, Infinity, note, true);
  const revisions = Array.from(passes, ([{ key }, pass]) => ({ key, term: pass.run(), path: pass.path() }));
  return { revisions, rewrites: [...passes.values()].reduce((sum, { rewrites }) => sum + rewrites, 0) };
}

/** The normal forms of the roots that the rules touch. */
export function normalized(
  rules: readonly Rule[],
  limit: number,
  from: string,
  search: Search,
): { revisions: Revision[]; steps: number } {
  const normalizer = new Normalizer(rules, limit, search, search.meter, search.budget);
  const takes = globTest(from);
  const revisions: Revision[] = [];
  for (const { key, term } of search.collection.roots.ordered().values()) {
    const normal = takes(key) ? normalizer.normalize(key, term) : undefined;
    if (normal) revisions.push({ key, term: normal, path: [] });
  }
  return { revisions, steps: normalizer.steps };
}
