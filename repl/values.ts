// A value by itself, as `show` takes it. The library computes values only within a query, so it is put into one.
import { LivedagError, type ReadonlyStore, type Term } from "../src/index";

/** The values of the `$names`. It is replaced and never changed, so a write that is repeated later keeps its own. */
export type ParameterValues = Readonly<Record<string, Term>>;

const SLOT = "_shown";

/** The value of `text`, if it has one. With `call`, it is the value of that function of the text. */
export function evaluate(store: ReadonlyStore, text: string, parameters: ParameterValues, call = ""): Term | undefined {
  const start = `?${SLOT} in [${call}(`;
  const query = `${start}${text}\n)]`;
  try {
    const rows = store.find(query, parameters);
    if (rows.length > 1) throw new LivedagError("syntax", "Expected one value.", { hint: "a list is written [a, b]" });
    return rows[0]?.bindings[SLOT];
  } catch (error) {
    if (!(error instanceof LivedagError) || error.at?.text !== query) throw error;
    const offset = error.at.offset - start.length;
    const isAtEnd = offset >= text.length;
    const reason = isAtEnd ? error.reason.replace(/but found .*/, "but the text ends.") : error.reason;
    const at = { ...error.at, text, offset: Math.max(0, Math.min(offset, text.length)) };
    throw new LivedagError(error.code, reason, { at, hint: error.hint });
  }
}
