import type { Database } from "../../engine/once/execution";
import type { Call } from "../../engine/once/plan-cache";
import { MatchState, NO_CONTEXT } from "../../query/match/state";
import type { Transactions } from "../commit/transactions";
import { Actions } from "./actions";

/** Runs a `modify` as one commit. Its query runs inside the transaction, so that no other process writes in between. */
export function modify(
  { variant, parameters }: Call,
  { snapshot, meter }: Database,
  budget: number,
  transactions: Transactions,
): { rows: number; roots: number } {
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
