import type { LivedagError } from "../../dag/error";
import { TermNode } from "../../dag/term-node";
import { planOf } from "../../query/plan/plan";
import { type QueryLike, readQuery, readQueryOrRule } from "../../query/plan/query";
import type { Params } from "../../query/plan/specialization";
import type { Catalog } from "../../query/plan/views/catalog";
import { checkKey, missingKey } from "../../store/arguments";
import type { Feature, StoreContext } from "../../store/feature";
import { whyFact } from "./derivation";
import { explain } from "./explain";
import { warner } from "./warnings/warner";
import { warningsOf, withWarnings } from "./warnings/warnings";
import { Diagnoser } from "./why";

/**
 * The methods `explain`, `why` and `whyFact`, and the option `onWarning`.
 *
 * @example
 * new Store({ features: [diagnose] }).explain("Todo{done: false}").text;
 */
export const diagnose: Feature = {
  name: "diagnose",
  open: (store) => ({
    methods: {
      explain(query, params) {
        const environment = store.environment(params);
        const statement = readQueryOrRule(query, environment.language);
        const plan = planOf(statement, environment);
        const explanation = store.read(environment.parameters.values, (runtime) => explain(plan, runtime));
        return withWarnings(explanation, warningsIn(store, query, params));
      },

      onWarning: (listener) => warner((text, params) => warningsIn(store, text, params), listener),

      why(query, key, path, params) {
        const environment = store.environment(params);
        const plan = planOf(readQuery(query, environment.language), environment);
        const root = store.roots().get(checkKey(key));
        if (!root) throw missingKey(key);
        return store.read(environment.parameters.values, (runtime) =>
          new Diagnoser(plan, environment, runtime, root, path).diagnosis(),
        );
      },

      whyFact(fact, params) {
        const environment = store.environment(params);
        const plan = planOf(readQuery(fact, environment.language), environment);
        const catalog: Catalog = environment.views;
        return store.read(environment.parameters.values, (runtime) =>
          whyFact(plan, catalog.within(plan.statement.views), environment, runtime),
        );
      },
    },
  }),
};

function warningsIn(store: StoreContext, query: QueryLike, params: Params | undefined): LivedagError[] {
  const { language, parameters, views: catalog } = store.environment(params);
  const statement = readQueryOrRule(query, language);
  if (statement instanceof TermNode) return [];
  const views = new Map(Array.from(catalog.definitions, ([name, all]) => [name, all.map(({ written }) => written)]));
  return store.read(parameters.values, ({ snapshot: { table } }) =>
    warningsOf(statement, { table, roots: store.roots(), language, views, params }),
  );
}
