import { counted } from "../../display/text";
import { takeDefinition, VIEW_NAME } from "../../script/definition";
import type { Statement } from "../../script/statement";
import { showWarnings, slipsIn, warnOfText } from "../../warnings";
import type { Command } from "../command";
import { dropping, listing } from "./definitions";

/** Whether the statement goes on with a call, as a fact does and a key cannot, or with just the name of a view. */
export function startsWithFact({ text, offset }: Statement, views: readonly string[]): boolean {
  const rest = text.slice(offset).trim();
  return views.includes(rest) || new RegExp(`^(?:${VIEW_NAME.source})\\s*\\(`, "u").test(rest);
}

/** The statements that define views. */
export const VIEWS: Command[] = [
  {
    name: "view",
    takes: "NAME(…): QUERY",
    summary: "add a definition to a view",
    details:
      "A view is a set of facts, which a query reads as a source. Its definitions add up, and may read the view itself. " +
      "An argument may be an aggregate, such as count() or min(?n + 1). unview takes definitions back; undo does not. " +
      "In a script, the first definition of a view replaces those that came from the database.",
    examples: [
      "put deps: [dep(app, http), dep(http, tls), dep(tls, openssl)]",
      "view needs(?a, ?b): dep(?a, ?b)",
      "view needs(?a, ?c): needs(?a, ?b), dep(?b, ?c)",
      "find needs(app, ?lib)",
      "why needs(app, openssl)",
    ],
    knownAs: ["define", "create"],
    completes: "query",
    run(session, statement) {
      const written = takeDefinition(statement, "view");
      const { name, body: definition } = written;
      const anyFact = `${statement.text.slice(statement.mark, statement.offset)}(...)`;
      const isNew = session.definitions.addToView(written, session.prompted);
      const count = session.definitions.list("view").filter((each) => each.name === name).length;
      const has = `The view ${name} has ${counted(count, "definition")}`;
      session.confirm(isNew ? `${has}.` : `${has}, and this one is saved already.`);
      // A script may well define its views before it loads their data, or before the views that they read.
      if (!session.prompted) return warnOfText(session, definition);
      const slips = slipsIn(session.database.diagnosed, { text: anyFact }, session.parameters).filter(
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
    run: dropping("view"),
  },
  {
    name: ".views",
    summary: "list the views' definitions",
    examples: ["view square(?x): ?x ^ 2", ".views"],
    run: listing("view", "definition"),
  },
];
