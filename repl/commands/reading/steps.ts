// The form of `why` that lists the steps to a normal form.
import { outline, type Term } from "../../../src/index";
import { rowLayout } from "../../display/layout";
import type { Statement } from "../../script/statement";
import type { Session } from "../../session";
import { hasRules } from "../defining/definitions";

const STEPS = "{rule: ?rule, path: ?path, term: ?term} in steps($steps_of) select ?rule, ?path, ?term";

/** Takes the word of `why normal(TERM)`, if that is what follows, and no view has the name. */
export function takesNormal({ definitions }: Session, statement: Statement): boolean {
  return !definitions.names("view").includes("normal") && statement.take(/normal(?=\s*\()/y) !== undefined;
}

export function showSteps(session: Session, term: Term): void {
  const { database, parameters, results, output, sources } = session;
  if (!hasRules(session)) return;
  const rows = database.reader.find(STEPS, { ...parameters, steps_of: term });
  if (rows.length === 0) return output.warn("No rule applies, so this is a normal form.");
  results.list(rows, { ...rowLayout(outline(STEPS), !sources.isEmpty), noun: "step" });
}
