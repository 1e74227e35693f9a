import { copy } from "../../dag/sharing";
import type { StoreRuntime } from "../../engine/runtime";
import type { ParameterValues } from "../../query/match/state";
import type { Catalog } from "../../query/plan/views/catalog";
import { badArgument, checkCount, checkOptions, entriesOf } from "../../store/arguments";
import type { Feature, FeatureMethods, StoreContext } from "../../store/feature";
import type { Rules } from "../../store/rules";
import { NORMAL } from "./normal";
import { normalized, type Revision, rewritten } from "./revisions";
import type { Rule } from "./rule";
import { RuleCache } from "./rule-cache";
import { DEFAULT_LIMIT } from "./steps";

/**
 * The methods `rewrite` and `normalize`, and the function `normal`.
 *
 * @example
 * new Store({ features: [rewriting] }).rewrite("?x * 1 => ?x");
 */
export const rewriting: Feature = {
  name: "rewriting",
  functions: [NORMAL],
  open: (store) => ({ methods: methodsFor(store) }),
};

function methodsFor(store: StoreContext): Pick<FeatureMethods, "rewrite" | "normalize"> {
  let kept: { readonly views: Catalog; readonly cache: RuleCache } | undefined;

  /** A set of rules is applied very many times in one call, and is indexed by its constants. So its `$names` become constants. */
  function compile(rules: Rules, environment: ReturnType<StoreContext["environment"]>): readonly Rule[] {
    const entries = entriesOf("rule", rules, "string");
    const { language, views } = environment;
    if (kept?.views !== views) kept = { views, cache: new RuleCache(views.definitions.size > 0 ? views : language) };
    return kept.cache.compile(rules, entries, environment);
  }

  function revise<T extends { revisions: Revision[] }>(
    parameters: ParameterValues,
    work: (runtime: StoreRuntime) => T,
  ): Omit<T, "revisions"> & { roots: number } {
    return store.write((writer) => {
      const { revisions, ...counts } = store.read(parameters, work);
      const changed = revisions.filter(({ key, term, path }) => writer.replace(key, copy(term), path));
      return { roots: changed.length, ...counts };
    });
  }

  return {
    rewrite(rule, params, options) {
      const environment = store.environment(params);
      const { variant, parameters } = store.plans().rule(rule, params);
      const { plan } = variant;
      const { rules = {} } = checkOptions(options);
      const named = plan.needs.has("normal") ? compile(rules, environment) : [];
      return revise(new Map([...environment.parameters.values, ...parameters]), (runtime) =>
        rewritten(plan, named, runtime),
      );
    },

    normalize(rules, options) {
      const { limit, from = "*", params } = checkOptions(options);
      const most = checkCount("limit", limit, DEFAULT_LIMIT);
      if (typeof from !== "string") throw badArgument("The option from is a glob for keys.");
      const environment = store.environment(params);
      const named = compile(rules, environment);
      return revise(environment.parameters.values, (runtime) => normalized(named, most, from, runtime));
    },
  };
}
