// How the statements that define and drop a view, a rule or a check name it.
import { parse } from "../../src/index";
import { Fragment, type Statement } from "./statement";

export type DefinitionKind = "view" | "rule" | "check";

/** One text of a definition. For a view, `body` starts with the name; for the others, it is all that follows the name. */
export interface WrittenDefinition {
  readonly kind: DefinitionKind;
  readonly name: string;
  readonly body: Fragment;
}

export const VIEW_NAME = /`(?:\\.|[^`\\\n])*`|%?[\p{L}_][\p{L}\p{M}\p{N}_']*/uy;

/** Takes a name. That of a view is written as a symbol is, and the others as keys are. */
export function takeName(statement: Statement, kind: DefinitionKind): string {
  if (kind !== "view") return statement.key(`the ${kind}'s name`);
  if (statement.take(VIEW_NAME) === undefined) throw statement.expected("the name of a view");
  return new Fragment(statement, statement.mark, statement.offset).read(parse).name!;
}

/** Takes the name of a definition and, for a rule, its colon. The body is all that is left. */
export function takeDefinition(statement: Statement, kind: DefinitionKind): WrittenDefinition {
  const name = takeName(statement, kind);
  if (kind === "rule") statement.colon();
  if (kind !== "view") statement.atEnd();
  return { kind, name, body: new Fragment(statement, statement.mark) };
}
