import type { Flow } from "../flow";
import { EVERYTHING } from "../operator";
import { Planner } from "../planner";
import { SortedList } from "../../table/sorted-list";
import { weightOf } from "../tuple";
import type { Plan } from "../../query/plan/plan";
import { shownOf } from "../answers";
import type { Delta, Row } from "../rows/row";
import { type LiveRow, LiveRows } from "./live-rows";

/** The top of a live query: it turns the changes of the operators into values for a subscriber. */
export interface Report<T> {
  /** The first value. */
  start(version: number): T;
  /** Pushes a commit through, and gives a value if the answer has changed. */
  update(version: number): T | undefined;
}

export type ReportMaker<T> = (plan: Plan, flow: Flow) => Report<T>;

/** For `watchCount`. It keeps one number. */
export const countReport: ReportMaker<number> = (plan, flow) => {
  const { operator, copies } = new Planner(flow).plan(plan.unlimited, true);
  let rows = 0;
  return {
    start() {
      operator.fetch(EVERYTHING, (tuple) => ((rows += weightOf(tuple, copies)), false));
      return shownOf(plan, rows);
    },
    update() {
      const before = shownOf(plan, rows);
      operator.drain((tuple, sign) => (rows += sign * weightOf(tuple, copies)));
      return shownOf(plan, rows) === before ? undefined : shownOf(plan, rows);
    },
  };
};

/** For `watch`. */
export const deltaReport: ReportMaker<Delta> = (plan, flow) => {
  const answer = new LiveRows(plan, flow);
  const rowsOf = (entries: readonly LiveRow[]): readonly Row[] => Object.freeze(entries.map(({ row }) => row));
  const delta = (version: number, added: LiveRow[], removed: LiveRow[]): Delta =>
    Object.freeze({ version, added: rowsOf(added), removed: rowsOf(removed) });
  return {
    start: (version) => delta(version, answer.start(), []),
    update(version) {
      const change = answer.update();
      if (!change) return undefined;
      const [added, removed] = [change.come, change.gone].map((all) =>
        all.filter(({ stays }) => !stays).sort(answer.compare),
      );
      return added.length + removed.length > 0 ? delta(version, added, removed) : undefined;
    },
  };
};

/** For `live`. */
export const rowsReport: ReportMaker<readonly Row[]> = (plan, flow) => {
  const answer = new LiveRows(plan, flow);
  const entries = new SortedList(answer.compare);
  let shown: readonly Row[] = [];
  const rows = (): Row[] => entries.map(({ row }) => row);
  return {
    start() {
      for (const entry of answer.start()) entries.append(entry);
      return (shown = Object.freeze(rows()));
    },
    update() {
      const change = answer.update();
      if (!change) return undefined;
      const { gone, come } = change;
      // If every row stays, the answer has changed only if they stand in another order.
      const before =
        gone.length === come.length && come.every(({ stays }) => stays) ? entries.map((entry) => entry) : undefined;
      for (const entry of gone) entries.delete(entry);
      for (const entry of come) entries.add(entry);
      let i = 0;
      if (before && !entries.some((entry) => !answer.isSameRow(entry, before[i++]))) {
        // Equal rows may have changed places, and each place keeps the object that the subscriber has for it.
        i = 0;
        return void entries.some((entry) => ((entry.row = shown[i++]), false));
      }
      return (shown = Object.freeze(rows()));
    },
  };
};
