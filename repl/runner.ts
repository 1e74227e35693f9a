import { LivedagError } from "../src/index";
import { throwIfInterrupted, isInterruption } from "./interruption";
import { startsWithClause } from "./script/continuation";
import type { Statement } from "./script/statement";
import type { Session } from "./session";
import { warnOfOption } from "./warnings";

/** Runs one statement. In a script, an error without a place of its own gets the place of the statement. */
export async function runStatement(session: Session, statement: Statement, prompted = false): Promise<void> {
  const started = session.timer ? performance.now() : undefined;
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
    const ms = performance.now() - started;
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
