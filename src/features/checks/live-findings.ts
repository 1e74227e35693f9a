import type { Observable } from "rxjs";
import type { Params } from "../../query/plan/specialization";
import type { StoreContext } from "../../store/feature";
import type { Finding } from "../../store/findings";
import type { DeltaOf } from "../../store/row-types";
import type { Check } from "./check";

/** The findings of some checks: all of them at once, and then one delta for each commit that changes any. */
export function liveFindings(
  store: StoreContext,
  checks: readonly Check[],
  params: Params | undefined,
): Observable<DeltaOf<Finding>> {
  const watched = checks.map((check) => ({ check, deltas: check.placing(() => store.watch(check.query, params)) }));
  return store.feeds().combine((subscriber) => {
    const [added, removed]: Finding[][] = [[], []];
    for (const { check, deltas } of watched) {
      const subscription = deltas.subscribe({
        next(delta) {
          for (const row of delta.added) added.push(check.findingOf(row));
          for (const row of delta.removed) removed.push(check.findingOf(row));
        },
        error: (error: unknown) => subscriber.error(check.place(error)),
      });
      subscriber.add(subscription);
    }
    let isFirst = true;
    return (version) => {
      if (!isFirst && added.length + removed.length === 0) return undefined;
      isFirst = false;
      return Object.freeze({
        version,
        added: Object.freeze(added.splice(0)),
        removed: Object.freeze(removed.splice(0)),
      });
    };
  });
}
