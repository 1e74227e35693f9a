// What the statements for views, rules and checks have in common.
import { closest, type LivedagError } from "../../../src/index";
import { recordLayout } from "../../display/layout";
import { type DefinitionKind, takeName } from "../../script/definition";
import { showKey } from "../../script/spelling";
import type { Statement } from "../../script/statement";
import type { Session } from "../../session";
import { didYouMean } from "../../suggestion";
import type { Command } from "../command";

const shown = (kind: DefinitionKind, name: string): string => (kind === "view" ? name : showKey(name));

/** The error for a name that the statement has just given, and that is not defined. */
export function notDefined(session: Session, statement: Statement, kind: DefinitionKind, name: string): LivedagError {
  const hint = didYouMean(closest(name, session.definitions.names(kind))) ?? `.${kind}s lists those that are defined`;
  return statement.error(`missing-${kind}`, `There is no ${kind} ${shown(kind, name)}.`, hint);
}

/** Runs `unview`, `unrule` or `uncheck`. */
export function dropping(kind: DefinitionKind): Command["run"] {
  return (session, statement) => {
    const name = takeName(statement, kind);
    statement.end();
    if (!session.definitions.drop(kind, name)) throw notDefined(session, statement, kind, name);
    session.confirm(`The ${kind} ${shown(kind, name)} is dropped.`);
  };
}

/** Runs `.views`, `.rules` or `.checks`. `column` is the heading over the texts. */
export function listing(kind: DefinitionKind, column: string): Command["run"] {
  return ({ definitions, results }, statement) => {
    statement.end();
    const items = definitions.list(kind).map(({ name, body }) => ({ name, [column]: body }));
    results.list(items, recordLayout(column, ["name", column]));
  };
}

/** Tells whether any rule is defined, and warns if none is. */
export function hasRules({ definitions, output }: Session): boolean {
  if (definitions.list("rule").length > 0) return true;
  output.warn("There are no rules yet; rule NAME: RULE defines one.");
  return false;
}
