// Warnings about a statement that has run. They go to standard error, and change no result.
import { LivedagError, outline, type ReadonlyStore, type Row, textWarnings } from "../src/index";
import type { Definitions } from "./definitions/definitions";
import type { Output } from "./display/output";
import { isInterruption } from "./interruption";
import type { Fragment, Statement } from "./script/statement";
import type { ParameterValues } from "./values";

/** Where warnings go, and the definitions and parameters that they may be about. */
interface Audience {
  readonly output: Output;
  readonly definitions: Definitions;
  readonly parameters: ParameterValues;
}

/** Shows warnings about the text of `fragment` or of a view, at their places in the script. */
export function showWarnings(
  { output, definitions }: Audience,
  fragment: Fragment,
  warnings: readonly LivedagError[],
): void {
  for (const warning of warnings) output.warning(definitions.place(fragment.place(warning)) as LivedagError);
}

/** Warns of what the text of a term, a query or a rule may have been misread as. */
export function warnOfText(session: Audience, fragment: Fragment): void {
  showWarnings(session, fragment, textWarnings(fragment.text));
}

/** Passes over quotations and comments, and captures a `--word` that follows an operand. */
const STRAY_OPTION =
  /"(?:\\.|[^"\\])*"|`(?:\\.|[^`\\])*`|#.*|(?=--)(?<=[\p{L}\d_)\]}"`!']\s+)(-- *\p{L}{2}[\p{L}\d-]*)/gu;

/** Warns of an option or an SQL comment in a statement, as in `rewrite a => b --dry-run`, which is `b - -dry - run`. */
export function warnOfOption({ output }: Audience, statement: Statement): void {
  const { text } = statement;
  if (!text.includes("--") || text.trimStart().startsWith(".")) return;
  // What follows the command at once is a key or a negation.
  const start = /^\s*\S+\s*/.exec(text)![0].length;
  for (const { 1: option, index } of text.matchAll(STRAY_OPTION)) {
    if (option === undefined || index <= start) continue;
    const reason = `${option} is read as a subtraction, not as ${option[2] === " " ? "a comment" : "an option"}.`;
    const hint =
      "a statement takes no options, and a comment starts with #; if it has changed the store, undo takes that back";
    return output.warning(statement.error("stray-option", reason, hint, index));
  }
}

/** Warns of likely mistakes in a query. The store is searched for their causes only if the answer was `empty`. */
export function warnOfQuery(session: Audience, store: ReadonlyStore, query: Fragment, empty: boolean): void {
  if (!empty) return warnOfQueryText(session, query);
  showWarnings(session, query, [
    ...slipsIn(store, query, session.parameters),
    ...unquoted(store, query, session.parameters),
  ]);
}

/** A system's shell eats the quotes of `--param who="Ada"`, which leaves a symbol where the store has a string. */
function unquoted(store: ReadonlyStore, { text }: Fragment, parameters: ParameterValues): LivedagError[] {
  const holds = (value: unknown): boolean => store.find("$value limit 1", { value }).length > 0;
  return Object.entries(parameters).flatMap(([name, value]) => {
    const offset = text.search(new RegExp(`\\$${name}(?![\\p{L}\\p{M}\\p{N}_'])`, "u"));
    if (offset < 0 || value.name === undefined || holds(value) || !holds(value.name)) return [];
    const string = JSON.stringify(value.name);
    const hint = `write param ${name}: ${string}, or --param '${name}=${string}'`;
    const reason = `$${name} is the symbol ${value}, but the store has only the string ${string}.`;
    return new LivedagError("unquoted-parameter", reason, { at: { file: "<query>", text, offset }, hint });
  });
}

/** Warns of the slips that a query's text shows by itself. */
export function warnOfQueryText(session: Audience, query: Fragment): void {
  warnOfText(session, query);
  if (/\b(?:where|select|order)\b/.test(query.text))
    showWarnings(
      session,
      query,
      diagnosed(() => outline(query.text).warnings),
    );
}

/** What `explain` takes for slips in a query or a rule. */
export function slipsIn(
  store: ReadonlyStore,
  { text }: Pick<Fragment, "text">,
  parameters: ParameterValues,
): readonly LivedagError[] {
  return diagnosed(() => store.explain(text, parameters).warnings ?? []);
}

/** The slips that make a rule build something other than what was meant. */
export function slipsInTemplate(
  store: ReadonlyStore,
  rule: Fragment,
  parameters: ParameterValues,
): readonly LivedagError[] {
  // Braces and calls in code are no records and no calls of the language, so neither slip can lie there.
  const text = rule.text.replace(/"(?:\\.|[^"\\])*"/gs, '""');
  const codes = [text.includes("{") && "dropped-field", /=>[^]*\w\s*\(/.test(text) && "call-in-template"];
  return codes.some(Boolean) ? slipsIn(store, rule, parameters).filter(({ code }) => codes.includes(code)) : [];
}

function diagnosed(diagnose: () => readonly LivedagError[]): readonly LivedagError[] {
  try {
    return diagnose();
  } catch (error) {
    // The statement has succeeded, and a diagnosis that is refused must not turn that into a failure.
    if (error instanceof LivedagError && !isInterruption(error)) return [];
    throw error;
  }
}

/** Whether these first rows of an answer say that nothing matched: there are none, or one of aggregates over nothing. */
export function isEmptyAnswer(rows: readonly Row[]): boolean {
  if (rows.length !== 1 || rows[0].key !== "") return rows.length === 0;
  return Object.values(rows[0].bindings).every((value) => value.arity === 0 && /^(?:0|\[\])$/.test(String(value)));
}
