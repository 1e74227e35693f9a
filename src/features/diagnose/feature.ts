import { planOf } from "../../query/plan/plan";
import { readQuery, readQueryOrRule } from "../../query/plan/query";
import { checkKey, missingKey } from "../../store/arguments";
import type { Feature } from "../../store/feature";
import { whyFact } from "./derivation";
import { explain } from "./explain";
import { withWarnings } from "./warnings";
import { Diagnoser } from "./why";

/**
 * The methods `explain`, `why` and `whyFact`.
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
        const { language, views: catalog } = environment;
        const statement = readQueryOrRule(query, language);
        const plan = planOf(statement, environment);
        const views = new Map(
          Array.from(catalog.definitions, ([name, all]) => [name, all.map(({ written }) => written)]),
        );
        return store.read(environment.parameters.values, (runtime) => {
          const context = { table: runtime.snapshot.table, roots: store.roots(), language, views, params };
          return withWarnings(explain(plan, runtime), statement, context);
        });
      },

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
        return store.read(environment.parameters.values, (runtime) =>
          whyFact(plan, environment.views, environment, runtime),
        );
      },
    },
  }),
};
