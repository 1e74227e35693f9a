import { closest, parse, type ReadonlyStore, writeRoots } from "../../../src/index";
import { oneLine } from "../../definitions/listing";
import { SCHEMA, schemaOf } from "../../display/layouts/schema";
import { throwIfInterrupted } from "../../interruption";
import { statementsOf } from "../../script/reader";
import { Fragment, type Statement } from "../../script/statement";
import type { Session } from "../../session";
import { didYouMean } from "../../suggestion";
import type { Command } from "../command";

/** Takes a head, bare or as `.schema` prints it. That of plain records is empty, and is written `{}`. */
function takeHead(statement: Statement): string | undefined {
  if (statement.atEnd()) return undefined;
  const ticked = statement.take(/`(?:\\.|[^`\\])*`/y) && new Fragment(statement, statement.mark, statement.offset);
  const head = ticked ? ticked.read(parse).name! : (statement.take(/[^\s({]+/y)?.normalize() ?? "");
  statement.take(/[({][.…]*[)}]?/y);
  statement.end();
  return head;
}

/** A definition that a program has given may break its lines where a script cannot. */
function asStatement(definition: string): string {
  const [first, ...others] = statementsOf("", `${definition}\n.`);
  return others.length === 1 ? first.text : oneLine(definition);
}

function* dumpOf({ database, interrupt }: Session): Generator<string> {
  const reader: ReadonlyStore = database.reader;
  yield* database.committed.definitions().map(asStatement);
  if (reader.size === 0) return;
  // As one commit, the roots are stored far sooner, and a dump that is cut short stores none.
  yield "begin";
  for (const key of reader.keys()) {
    throwIfInterrupted(interrupt);
    yield writeRoots([[key, reader.get(key)!]], "dag").slice(0, -1);
  }
  yield "commit";
}

/** The commands that tell all that a store holds. */
export const CONTENTS: Command[] = [
  {
    name: ".schema",
    takes: "[HEAD]",
    summary: "list the heads, and the records' fields",
    details:
      "Each head has the number of its nodes, at any depth. Each field has the number of records that have it, the " +
      "kinds of its values, and an example. .schema {} shows the records that have no head.",
    examples: ['put a: [Card{title: "Plan", due: 3}, Card{title: "Ship"}, x^2]', ".schema", ".schema Card"],
    knownAs: ["describe", "desc", "tables", "heads", "fields", "columns"],
    completes: "head",
    run({ database: { reader }, results, interrupt }, statement) {
      statement.atEnd();
      const { mark } = statement;
      const head = takeHead(statement);
      const lines = schemaOf(reader, head, interrupt);
      if (head === undefined || lines.length > 0) return results.list(lines, SCHEMA);
      const near = closest(head, new Set(schemaOf(reader, undefined, interrupt).map((line) => line.head)));
      const reason = head === "" ? "There is no record without a head." : `Nothing in the store has the head ${head}.`;
      throw statement.error("unknown-head", reason, didYouMean(near || undefined) ?? ".schema lists the heads", mark);
    },
  },
  {
    name: ".dump",
    takes: "[FILE]",
    summary: "give a script that makes the store again",
    details:
      "It has the views, rules and checks, and then a put for each root, as one commit and always in livedag's own notation. " +
      "It is printed, unless a file is named, and .read runs it.",
    examples: ["put area: pi * r^2", "view square(?x): ?x ^ 2", ".dump"],
    knownAs: ["backup"],
    completes: "file",
    run(session, statement) {
      const [file = "-", ...others] = statement.words();
      if (others.length > 0)
        throw statement.error("syntax", "Expected just a file.", "put a name that has spaces in quotes");
      if (file !== "-") {
        session.writeFile(file, dumpOf(session));
        return session.confirm(`Wrote ${file}; .read runs it.`);
      }
      for (const text of dumpOf(session)) session.results.value({ statement: text }, text);
    },
  },
];
