// Values and terms by themselves, as `show` and `put` take them. The library computes values and fills in templates only
// within a query, so the text is put into one.
import { LivedagError, parse, type ReadonlyStore, type Store, type Term } from "../src/index";

/** The values of the `$names`. It is replaced and never changed, so a write that is repeated later keeps its own. */
export type ParameterValues = Readonly<Record<string, Term>>;

const SLOT = "_shown";

/** The value of `text`, if it has one. */
export function evaluate(store: ReadonlyStore, text: string, parameters: ParameterValues): Term | undefined {
  const rows = withinQuery(`?${SLOT} in [(`, text, ")]", (query) => store.find(query, parameters));
  if (rows.length > 1) throw new LivedagError("syntax", "Expected one value.", { hint: "a list is written [a, b]" });
  return rows[0]?.bindings[SLOT];
}

/** The term that `text` spells. Beyond what `parse` takes, it may have `$names`, and code such as `js"f(1)"`. */
export function termOf(store: Pick<Store, "preview">, text: string, parameters: ParameterValues): Term {
  try {
    return parse(text);
  } catch (error) {
    // The reader of queries is far slower, so it takes over only where that of data has stopped at one of these.
    if (!(error instanceof LivedagError) || !isAtTemplatePart(text, error.at?.offset ?? 0)) throw error;
    // In the value of a query, code would be read as a pattern, which lacks fields. In an action it gives a whole tree.
    let term: Term | undefined;
    store.preview((tx) => {
      tx.delete(SLOT);
      withinQuery(`_ in [0] put "${SLOT}": term(`, text, ")", (query) => tx.modify(query, parameters));
      term = tx.get(SLOT);
    });
    if (!term) throw error;
    return term;
  }
}

/** Whether a `$name` starts at `offset`, or the quote of `js"…"`, `ts"…"` or `type"…"` stands there. */
function isAtTemplatePart(text: string, offset: number): boolean {
  const part = /\$[\p{L}_]|(?<=\b(?:js|ts|type))"/uy;
  part.lastIndex = offset;
  return part.test(text);
}

/** Runs the query that `text` gives between `start` and `end`. An error in it gets its place in `text`. */
function withinQuery<T>(start: string, text: string, end: string, run: (query: string) => T): T {
  const query = `${start}${text}\n${end}`;
  try {
    return run(query);
  } catch (error) {
    if (!(error instanceof LivedagError) || error.at?.text !== query) throw error;
    const offset = error.at.offset - start.length;
    const isAtEnd = offset >= text.length;
    const reason = isAtEnd ? error.reason.replace(/but found .*/, "but the text ends.") : error.reason;
    const at = { ...error.at, text, offset: Math.max(0, Math.min(offset, text.length)) };
    throw new LivedagError(error.code, reason, { at, hint: error.hint });
  }
}
