// Warnings about a statement that has run. They go to standard error, and change no result.
import { LivedagError, type ReadonlyStore, type Row, textWarnings } from "../src/index";
import type { Output } from "./display/output";
import { isInterruption } from "./interruption";
import type { Fragment } from "./script/statement";

/** Shows warnings about the text of `fragment`, at their places in the script. */
export function showWarnings(output: Output, fragment: Fragment, warnings: readonly LivedagError[]): void {
  for (const warning of warnings) output.warning(fragment.place(warning) as LivedagError);
}

/** Warns of what the text of a term, a query or a rule may have been misread as. */
export function warnOfText(output: Output, fragment: Fragment): void {
  showWarnings(output, fragment, textWarnings(fragment.text));
}

/** Warns of a query's slips. The store is asked for them only if the answer was `empty`: any other speaks for itself. */
export function warnOfQuery(output: Output, store: ReadonlyStore, query: Fragment, empty: boolean): void {
  if (empty) showWarnings(output, query, slipsIn(store, query));
  else warnOfText(output, query);
}

/** What `explain` takes for slips in a query or a rule. */
export function slipsIn(store: ReadonlyStore, { text }: Fragment): readonly LivedagError[] {
  try {
    return store.explain(text).warnings ?? [];
  } catch (error) {
    // The statement has succeeded, and a limit that its diagnosis meets must not turn that into a failure.
    if (error instanceof LivedagError && !isInterruption(error)) return [];
    throw error;
  }
}

/** Whether these first rows of an answer say that nothing matched: there are none, or one of aggregates over nothing. */
export function isEmptyAnswer(rows: readonly Row[]): boolean {
  if (rows.length !== 1 || rows[0].key !== "") return rows.length === 0;
  return Object.values(rows[0].bindings).every((value) => value.arity === 0 && /^(?:0|\[\])$/.test(String(value)));
}
