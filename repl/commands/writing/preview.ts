import { EDITS, editsOf } from "../../display/layouts/changes";
import { counted } from "../../display/text";
import type { Statement } from "../../script/statement";
import { type Command, usageOf } from "../command";

/** The `preview` command. `takeCommand` takes a statement's first word, and `writers` are those that it may be. */
export function previewOf(takeCommand: (statement: Statement) => Command, writers: readonly Command[]): Command {
  const names = writers.map(({ name }) => name).join(", ");
  return {
    name: "preview",
    takes: "STATEMENT",
    summary: "list what a write would change, and stop",
    details: `It takes ${names}. Nothing is stored, and no watcher hears of it.`,
    examples: ["put a: [x * 1, y * 1]", "preview rewrite ?u * 1 => ?u", "get a"],
    knownAs: ["try", "dryrun"],
    completes: "statement",
    async run(session, statement) {
      if (statement.atEnd()) throw statement.expected("a statement that writes");
      const command = takeCommand(statement);
      if (!writers.includes(command))
        throw statement.error("not-a-write", `There is no preview of ${command.name}.`, `preview takes ${names}`);
      statement.usage = usageOf(command);
      const changes = await session.previewing(() => command.run(session, statement));
      const { database, results } = session;
      // JSON has the whole roots, as a commit does.
      results.list(
        results.mode === "json" ? changes : changes.flatMap((each) => editsOf(each, database.diagnosed)),
        EDITS,
      );
      if (changes.length > 0)
        session.confirm(`That would change ${counted(changes.length, "root")}. Nothing is written.`);
    },
  };
}
