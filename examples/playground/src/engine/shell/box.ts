// The text of the page's box, which is a query, a rule, a statement or a whole script.
import { LivedagError } from "livedag";
import { runScript, type Statement, statementsOf } from "../../../../../repl/portable";
import type { Collection } from "../collection/collection";
import { unplaced } from "../fault";
import { commandFor, commandIn, COMMANDS } from "./commands";
import { blanked, queryOfModify, queryOfRule } from "./query-part";

const FILE = "box";

export interface Reading {
  readonly text: string;
  /** The query whose rows the page follows, at its place in the text; or "" if there is none. */
  readonly query: string;
  /** Whether there is something to run. A query alone needs no running. */
  readonly runs: boolean;
  /** Whether the query follows other statements, and so makes sense only once they have run. */
  readonly isScript: boolean;
  /** Whether it is one statement that writes, which can be previewed. */
  readonly writes: boolean;
}

/** Every query is watched here, so `watch` means `find`, unless it asks for a count or for findings. */
const asksForRows = ({ text }: Statement): boolean =>
  commandFor(text) === "find" || /^\s*watch\s+(?!\s|count\s|check\b)/.test(text);

/** Where a line starts in `text`. The first is 1. */
const startOf = (text: string, line: number): number =>
  text.split("\n", line - 1).reduce((sum, { length }) => sum + length + 1, 0);

function queryIn(text: string, last: Statement): string {
  const word = commandIn(last.text) ?? "";
  const start = startOf(text, last.line);
  const rest = blanked(text.slice(0, start) + last.text, 0, start + last.text.indexOf(word) + word.length);
  if (asksForRows(last)) return rest;
  const command = commandFor(last.text);
  return command === "rewrite" ? queryOfRule(rest) : command === "modify" ? queryOfModify(rest) : "";
}

export function readBox(text: string): Reading {
  const statements = [...statementsOf(FILE, text)];
  const last = statements.at(-1);
  const query = last ? queryIn(text, last) : "";
  return {
    text,
    query: query.trim() === "" ? "" : query,
    runs: statements.length > 1 || (last !== undefined && !asksForRows(last)),
    isScript: statements.length > 1,
    writes: statements.length === 1 && COMMANDS.get(commandFor(last!.text))?.writes === true,
  };
}

/** Runs statements as the shell's prompt does, up to the first error. */
export function run(collection: Collection, statements: readonly Statement[], prompted = true): Promise<void> {
  const { session, output } = collection;
  const action = statements.length === 1 ? commandFor(statements[0].text) : "script";
  return collection.change(action, async () => {
    output.clear();
    try {
      await runScript(session, statements, prompted);
    } finally {
      // The page's other controls write too, and must not land in a transaction that is then forgotten.
      await session.rollBack();
      output.flush();
    }
  });
}

/** Runs the box's statements, but for a last query, whose rows the page shows by itself. */
export async function runBox(collection: Collection, text: string): Promise<void> {
  const statements = [...statementsOf(FILE, text)];
  if (statements.length > 0 && asksForRows(statements.at(-1)!)) statements.pop();
  try {
    if (statements.length > 0) await run(collection, statements);
  } catch (error) {
    if (!(error instanceof LivedagError) || error.at?.file !== FILE) throw unplaced(error);
    const { line = 1, offset, text: statement } = error.at;
    // A definition from an earlier run has its place in a text that the box no longer holds.
    if (!statements.some(({ text }) => text === statement)) throw unplaced(error);
    const at = { file: FILE, text, offset: startOf(text, line) + offset };
    throw new LivedagError(error.code, error.reason, { at, hint: error.hint });
  }
}

/** Runs a statement that a button has made from the box's text. */
export function runFor(collection: Collection, statement: string): Promise<void> {
  return run(collection, [...statementsOf(FILE, statement)]).catch((error) => Promise.reject(unplaced(error)));
}

/** The `preview` statement for a box that holds one write. */
export function previewOf(text: string): string {
  const [statement] = statementsOf(FILE, text);
  return `preview ${commandIn(statement.text) ? "" : "rewrite "}${statement.text.trim()}`;
}
