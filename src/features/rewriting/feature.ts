import { copy } from "../../dag/sharing";
import type { StoreRuntime } from "../../engine/runtime";
import type { ParameterValues } from "../../query/match/state";
import { readRule } from "../../query/plan/query";
import { faultAt } from "../../query/syntax/syntax";
import { badArgument, checkCount, checkOptions, entriesOf } from "../../store/arguments";
import type { Feature, FeatureMethods, StoreContext } from "../../store/feature";
import { RULE_FUNCTIONS } from "./functions";
import { inRule, planRule, type Rule, ruleOf } from "./rule";
import type { OnWarning, Rules } from "../../store/rules";
import { warningOf } from "./left-alone";
import { normalized, type Outcome, rewritten } from "./revisions";
import { RuleCache, type Validated } from "./rule-cache";
import { DEFAULT_LIMIT } from "./normalize/step-counter";

/**
 * Rules among a store's definitions, the methods `rewrite` and `normalize`, and the functions `normal`, `steps` and `simplest`.
 *
 * @example
 * new Store({ features: [rewriting] }).rewrite("?x * 1 => ?x");
 */
export const rewriting: Feature = {
  name: "rewriting",
  functions: RULE_FUNCTIONS,
  open: (store) => ({ methods: methodsFor(store) }),
};

function methodsFor(store: StoreContext): Pick<FeatureMethods, "rewrite" | "normalize" | "validateRule"> {
  let kept: { readonly names: object; readonly cache: RuleCache } | undefined;
  /** By name, the rules that `define` has validated since the last compilation, which need not repeat that work. */
  const validated = new Map<string, Validated>();

  /**
   * Compiles rules with their `$names` as constants, unlike a query. The rules are indexed by their constants, and
   * applied so often in one call that compiling them again is worth it.
   */
  function compile(given: Rules | undefined, environment: ReturnType<StoreContext["environment"]>): readonly Rule[] {
    const { language, views } = environment;
    const rules = given === undefined ? language.rules : given;
    const entries = entriesOf("rule", rules, "string");
    const hasViews = views.definitions.size + views.faults.size > 0;
    const names = hasViews ? views.definitions : store.language();
    if (kept?.names !== names) kept = { names, cache: new RuleCache(names, hasViews) };
    const compiled = kept.cache.compile(rules, entries, environment, validated);
    validated.clear();
    return compiled;
  }

  function revise<T extends Outcome>(
    parameters: ParameterValues,
    onWarning: OnWarning | undefined,
    work: (runtime: StoreRuntime) => T,
  ): Omit<T, keyof Outcome> & { roots: number } {
    if (onWarning !== undefined && typeof onWarning !== "function")
      throw badArgument("The option onWarning is a function.");
    return store.write((writer) => {
      const { revisions, leftAlone, ...counts } = store.read(parameters, work);
      for (const match of leftAlone) (onWarning ?? store.options.onWarning)?.(warningOf(match), match);
      const changed = revisions.filter(({ key, term, path }) => writer.replace(key, copy(term), path));
      return { roots: changed.length, ...counts };
    });
  }

  return {
    validateRule(name, text) {
      const language = store.language();
      const statement = inRule(name, () => readRule(text, language));
      const rule = ruleOf(name, () => planRule(statement, { parameters: undefined, language }));
      validated.set(name, { statement, rule });
    },

    rewrite(rule, params, options) {
      const environment = store.environment(params);
      const { variant, parameters } = store.plans().rule(rule, params);
      const { plan } = variant;
      const { text, twoWayAt } = plan.statement;
      if (twoWayAt !== undefined) {
        const hint = "write =>, or define it as a rule for simplest";
        throw faultAt(text, twoWayAt, "bad-rule", "rewrite cannot take a rule with <=>, which has no direction.", hint);
      }
      const { rules, onWarning } = checkOptions(options);
      const named = plan.needs.has("normal") ? compile(rules, environment) : [];
      store.warn(rule, params);
      return revise(new Map([...environment.parameters.values, ...parameters]), onWarning, (runtime) =>
        rewritten(plan, named, runtime),
      );
    },

    normalize(rules, options) {
      const { limit, from = "*", params, onWarning } = checkOptions(options);
      const most = checkCount("limit", limit, DEFAULT_LIMIT);
      if (typeof from !== "string") throw badArgument("The option from is a glob for keys.");
      const environment = store.environment(params);
      const named = compile(rules, environment);
      for (const [, text] of entriesOf("rule", rules ?? environment.language.rules, "string")) store.warn(text, params);
      return revise(environment.parameters.values, onWarning, (runtime) => normalized(named, most, from, runtime));
    },
  };
}
