import { MatchState, NO_CONTEXT } from "../../query/match/state";
import type { Params } from "../../query/plan/specialization";
import { checkParams } from "../../store/arguments";
import type { Feature, StoreContext } from "../../store/feature";
import { Actions } from "./actions";
import { checkTargets, compileActions } from "./compiler";

/**
 * The method `modify`, which sets, deletes and puts by query.
 *
 * @example
 * const store = new Store({ features: [modify] });
 * store.modify('Card{status: "done"} delete');
 */
export const modify: Feature = {
  name: "modify",
  actions: { compile: compileActions, check: checkTargets },
  open: (store) => ({ methods: { modify: (text, params) => run(store, text, params) } }),
};

/** The query runs inside the transaction, so that no other process writes in between. */
function run(store: StoreContext, text: string, params: Params | undefined): { rows: number; roots: number } {
  const { variant, parameters } = store.plans().modification(text, checkParams(params));
  store.warn(text, params);
  const { snapshot, meter, budget, transactions } = store.parts();
  const { modification, statement, layout } = variant.plan;
  const state = Object.assign(new MatchState(layout.names.length, NO_CONTEXT, meter, budget), { parameters });
  const actions = new Actions(modification!.actions, statement.text, snapshot, state);
  return transactions.run(() => {
    let rows = 0;
    transactions.liveNodes.settle();
    transactions.reading(() => variant.eachToModify(parameters, budget, (row) => (rows++, actions.add(row))));
    const changed = actions.outcomes().filter(([key, { term, path }]) => transactions.replace(key, term, path));
    return { rows, roots: changed.length };
  });
}
