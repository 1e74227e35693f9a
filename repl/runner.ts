import { realpathSync, statSync } from "node:fs";
import { formatOf, LivedagError } from "../src/index";
import { readBytes, reading } from "./paths";
import { throwIfInterrupted, isInterruption } from "./interruption";
import { startsWithClause } from "./script/continuation";
import { statementsOf } from "./script/reader";
import type { Statement } from "./script/statement";
import { statementsFrom } from "./script/stream";
import type { Session } from "./session";
import { warnOfOption } from "./warnings";

/** Runs one statement. In a script, an error without a place of its own gets the place of the statement. */
export async function runStatement(session: Session, statement: Statement, prompted = false): Promise<void> {
  const started = session.timer ? process.hrtime.bigint() : undefined;
  session.prompted = prompted;
  if (session.lastStatementRan && startsWithClause(statement.text)) throw lateClause(statement, prompted);
  try {
    await session.execute(session, statement);
    if (!statement.text.trimStart().startsWith(".")) session.lastStatementRan = true;
  } catch (thrown) {
    session.lastStatementRan = false;
    const error = session.definitions.place(thrown);
    if (prompted || !(error instanceof LivedagError) || error.at || isInterruption(error)) throw error;
    throw statement.error(error.code, error.reason, error.hint);
  }
  warnOfOption(session, statement);
  session.output.flush();
  if (started !== undefined && session.timer && !session.ended) {
    const ms = Number(process.hrtime.bigint() - started) / 1e6;
    session.output.note(ms < 1000 ? `Took ${ms.toFixed(1)} ms.` : `Took ${(ms / 1000).toFixed(2)} s.`);
  }
}

function lateClause(statement: Statement, prompted: boolean): LivedagError {
  const reason = "This clause comes too late: the statement before it has run without it.";
  const cure = prompted
    ? "Up recalls it, and Alt-Enter starts another line without running it"
    : "give a statement and its clauses at once, or on one line";
  const hint = `${cure}; if it has changed the store, undo takes that back`;
  return statement.error("late-clause", reason, hint, statement.text.search(/\S/));
}

/** Runs statements up to the first error, which it throws, or up to `.exit`. */
export async function runScript(session: Session, statements: Iterable<Statement>, prompted = false): Promise<void> {
  for (const statement of statements) {
    if (session.ended) return;
    throwIfInterrupted(session.interrupt);
    await runStatement(session, statement, prompted);
  }
}

export async function runFile(session: Session, file: string): Promise<void> {
  if (reading(file, (path) => statSync(path)).isDirectory()) {
    throw new LivedagError("not-a-script", `${file} is a folder, not a script.`, { hint: `write --load ${file}` });
  }
  const bytes = readBytes(file);
  if (bytes.toString("latin1", 0, 16) === "SQLite format 3\0") {
    throw new LivedagError("not-a-script", `${file} is a database, not a script.`, { hint: `write --db ${file}` });
  }
  // A pipe has no real path, and cannot be read twice either.
  const id = file.startsWith("/dev/") ? file : reading(file, (path) => realpathSync(path));
  if (session.scripts.has(id)) throw new LivedagError("script-cycle", `The script ${file} reads itself.`);
  session.scripts.add(id);
  try {
    await runScript(session, statementsOf(file, bytes));
  } catch (error) {
    if (!(error instanceof LivedagError) || !looksLikeData(file, error)) throw error;
    const hint = `this file is run as a script; to load it as data, write --load ${file}`;
    throw new LivedagError(error.code, error.reason, { at: error.at, hint });
  } finally {
    session.scripts.delete(id);
  }
}

function looksLikeData(file: string, { code, at, hint }: LivedagError): boolean {
  if (code !== "unknown-command" || at?.file !== file) return false;
  return (formatOf(file) ?? "dag") !== "dag" && !hint?.startsWith("did you mean");
}

/** Runs the statements on standard input as they arrive. */
export async function runStandardInput(session: Session): Promise<void> {
  if (session.inputTaken) return;
  session.inputTaken = true;
  for await (const statements of statementsFrom("<stdin>", process.stdin)) {
    await runScript(session, statements);
    if (session.ended) return;
  }
}
