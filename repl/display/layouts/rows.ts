import { LivedagError, outline, type ReadonlyStore, type Row } from "../../../src/index";
import { withPositions } from "./code-layout";
import type { Locator } from "../../code/sources";
import type { ParameterValues } from "../../values";
import { rowLayout } from "../layout";
import type { Listing } from "../results";

/** Enough rows to fill a pipe, and so to learn that a reader such as `head` has left before millions are built. */
const PIPEFUL = 10_000;
/** On a screen, each search asks for this many times the rows of the last. */
const GROWTH = 8;

/** The rows of `query`. Only the first are built until more are asked for. */
export function rowsOf(
  store: ReadonlyStore,
  query: string,
  parameters: ParameterValues,
  views: readonly string[],
  screenful: number | undefined,
  locate: Locator | undefined,
): Listing<Row> & { first: Row[] } {
  const { version } = store;
  let limit: number | undefined = screenful ?? PIPEFUL;
  let rows = store.find(query, parameters, { limit });
  function* items(): Generator<Row> {
    yield* rows;
    while (rows.length === limit) {
      if (store.version !== version) {
        throw new LivedagError("stale-result", "The store has changed since that query.", { hint: "run it again" });
      }
      const done = rows.length;
      limit = screenful && done * GROWTH;
      rows = store.find(query, parameters, { limit });
      yield* rows.slice(done);
    }
  }
  const shape = outline(query, views);
  const layout = withPositions(rowLayout(shape, locate !== undefined), rows[0], shape.sites > 0 ? locate : undefined);
  return { first: rows, items: items(), layout, total: () => store.count(query, parameters) };
}
