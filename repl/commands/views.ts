import { closest, parse } from "../../src/index";
import { recordLayout } from "../display/layout";
import { counted } from "../display/text";
import { Fragment, type Statement } from "../script/statement";
import { didYouMean } from "../suggestion";
import { showWarnings, slipsIn, warnOfText } from "../warnings";
import type { Command } from "./command";

const NAME = /`(?:\\.|[^`\\\n])*`|%?[\p{L}_][\p{L}\p{M}\p{N}_']*/uy;

/** Takes the name of a view, which is written as a symbol is. */
function takeName(statement: Statement): string {
  if (statement.take(NAME) === undefined) throw statement.expected("the name of a view");
  return new Fragment(statement, statement.mark, statement.offset).read(parse).name!;
}

/** Whether the statement goes on with a call, as a fact does and a key cannot, or with just the name of a view. */
export function startsWithFact({ text, offset }: Statement, views: readonly string[]): boolean {
  const rest = text.slice(offset).trim();
  return views.includes(rest) || new RegExp(`^(?:${NAME.source})\\s*\\(`, "u").test(rest);
}

/** The statements that define views. */
export const VIEWS: Command[] = [
  {
    name: "view",
    takes: "NAME(…): QUERY",
    summary: "add a definition to a view",
    details:
      "A view is a set of facts, which a query reads as a source. Its definitions add up, and may read the view itself. " +
      "An argument may be an aggregate, such as count() or min(?n + 1). unview takes definitions back; undo does not.",
    examples: [
      "put deps: [dep(app, http), dep(http, tls), dep(tls, openssl)]",
      "view needs(?a, ?b): dep(?a, ?b)",
      "view needs(?a, ?c): needs(?a, ?b), dep(?b, ?c)",
      "find needs(app, ?lib)",
      "why needs(app, openssl)",
    ],
    knownAs: ["define", "create", "with"],
    completes: "query",
    run(session, statement) {
      const name = takeName(statement);
      const anyFact = `${statement.text.slice(statement.mark, statement.offset)}(...)`;
      const definition = new Fragment(statement, statement.mark);
      const count = session.views.add(session.database, name, definition);
      session.confirm(`The view ${name} has ${counted(count, "definition")}.`);
      // A script may well define its views before it loads their data, or before the views that they read.
      if (!session.prompted) return warnOfText(session, definition);
      const slips = slipsIn(session.database.diagnosed, { text: anyFact }).filter(
        ({ at }) => at?.text === definition.text,
      );
      showWarnings(session, definition, slips);
    },
  },
  {
    name: "unview",
    takes: "NAME",
    summary: "drop all the definitions of a view",
    details: "A watcher keeps the definitions that it started with.",
    examples: ["view square(?x): ?x ^ 2", "unview square"],
    knownAs: ["undefine"],
    completes: "view",
    run(session, statement) {
      const { views, database } = session;
      const name = takeName(statement);
      statement.end();
      if (views.drop(database, name)) return session.confirm(`The view ${name} is dropped.`);
      const hint = didYouMean(closest(name, views.names())) ?? ".views lists those that are defined";
      throw statement.error("missing-view", `There is no view ${name}.`, hint);
    },
  },
  {
    name: ".views",
    summary: "list the views' definitions",
    examples: ["view square(?x): ?x ^ 2", ".views"],
    run({ views, results }, statement) {
      statement.end();
      results.list(views.list(), recordLayout("definition", ["name", "definition"]));
    },
  },
];
