import { findingLayout } from "../../checks/layout";
import { counted } from "../../display/text";
import { takeDefinition, takeName } from "../../script/definition";
import type { Statement } from "../../script/statement";
import type { Session } from "../../session";
import { showWarnings, slipsIn, warnOfText } from "../../warnings";
import type { Command } from "../command";
import { dropping, listing, notDefined } from "./definitions";

/** Takes the name of a check that is defined, if the statement goes on. */
function takeChosen(session: Session, statement: Statement): string | undefined {
  if (statement.atEnd()) return undefined;
  const name = takeName(statement, "check");
  statement.end();
  if (session.definitions.names("check").includes(name)) return name;
  throw notDefined(session, statement, "check", name);
}

/** Whether more than a name is left of the statement. */
function isDefinition(statement: Statement): boolean {
  if (statement.atEnd()) return false;
  const { offset } = statement;
  takeName(statement, "check");
  const goesOn = !statement.atEnd();
  statement.offset = offset;
  return goesOn;
}

function define(session: Session, statement: Statement): void {
  const definition = takeDefinition(statement, "check");
  session.definitions.define(definition);
  // The store has accepted the definition, so it has a message and a colon.
  statement.take(/warn/y);
  statement.string();
  statement.colon();
  const query = statement.rest("a query");
  session.confirm(`The check ${definition.name} is defined; check runs it.`);
  // A check with a slip passes for ever. But a script may well define its checks before it loads their data.
  if (session.prompted) showWarnings(session, query, slipsIn(session.database.diagnosed, query, session.parameters));
  else warnOfText(session, query);
}

/** Runs one check or all, and prints the findings, or hands them to the report. */
export function reportProblems(session: Session, name: string | undefined): void {
  const { database, definitions, output, results, sources } = session;
  const names = name === undefined ? definitions.names("check") : [name];
  if (names.length === 0) output.warn('There are no checks yet; check NAME "MESSAGE": QUERY defines one.');
  const findings = session.problems.now(database.reader, name, session.parameters);
  const errors = findings.filter(({ level }) => level === "error").length;
  if (errors > 0) session.foundError = true;
  if (session.report) session.report.add(names, findings);
  else if (names.length + findings.length > 0) results.list(findings, findingLayout(!sources.isEmpty));
  if (findings.length === 0) return;
  session.confirm(`${counted(errors, "error")} and ${counted(findings.length - errors, "warning")}.`);
}

/** `check`, alone or before one name. With a clause, as in `check strict`, it is a query. */
const WATCHED_CHECK =
  /check(?=(?:\s+(?!strict\s*(?:#|$))(?:[\p{L}\p{Nd}_][\p{L}\p{M}\p{Nd}_./-]*|"(?:\\.|[^"\\])*"))?\s*(?:#.*)?$)/uy;

/** Starts the watcher and gives its number, if what follows `watch` asks for findings, and not for the symbol `check`. */
export function watchChecks(session: Session, statement: Statement): number | undefined {
  const { database, definitions, watchers } = session;
  if (definitions.names("check").length === 0 || statement.take(WATCHED_CHECK) === undefined) return undefined;
  const name = takeChosen(session, statement);
  return watchers.watchFindings(
    session.problems.live(database.committed, name, session.parameters),
    name,
    () => (session.foundError = true),
  );
}

/** The statements that define and run checks. */
export const CHECKS: Command[] = [
  {
    name: "check",
    takes: '[NAME ["MESSAGE": QUERY]]',
    summary: "run the checks or one, or define one",
    details:
      "A check is a query that should have no rows, and each row is a finding. In the message, {?x} shows that slot. " +
      "A finding is an error, after which a script goes on and exits with 1; with warn after the check's name, it is " +
      "a warning. watch check prints the findings as they come and go.",
    examples: [
      "put pen: Item{id: 1, stock: 0}",
      'check negative "{?id} has {?n}": Item{id: ?id, stock: ?n} where ?n < 0',
      'check sold-out warn "No {?id} left": Item{id: ?id, stock: 0}',
      "check",
      "watch check sold-out",
    ],
    knownAs: ["lint", "validate", "assert"],
    completes: "check",
    run: (session, statement) =>
      isDefinition(statement) ? define(session, statement) : reportProblems(session, takeChosen(session, statement)),
  },
  {
    name: "uncheck",
    takes: "NAME",
    summary: "drop a check",
    examples: ['check zero "A division by zero": _ / 0', "uncheck zero"],
    completes: "check",
    run: dropping("check"),
  },
  {
    name: ".checks",
    summary: "list the checks, in order",
    examples: ['check zero "A division by zero": _ / 0', ".checks"],
    run: listing("check", "check"),
  },
];
