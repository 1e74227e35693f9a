import { type Edit, editsIn } from "../code/edits";
import { writeBack } from "../code/write-back";
import { counted } from "../display/text";
import { printDiff } from "../display/unified-diff";
import type { Session } from "../session";
import type { Command } from "./command";

/** How many deleted roots get a warning each. */
const NAMED = 5;

/** Prints the edits of the loaded code as a patch, or writes them into its files, or both. */
export async function applyEdits(session: Session, { diff = false, write = false }): Promise<void> {
  const { database, output, sources } = session;
  if (sources.isEmpty) return output.warn("No code is loaded; --code PATH or .code PATH loads some.");
  const { edits, deleted } = editsIn(database.reader, sources, session.interrupt);
  for (const key of deleted.slice(0, NAMED)) output.warn(`The root of ${key} is deleted, but the file stays.`);
  if (deleted.length > NAMED) output.warn(`… and so do ${counted(deleted.length - NAMED, "more file")}.`);
  if (diff) printDiff(output, edits);
  output.flush();
  if (write) await writeEdits(session, edits);
  if (edits.length === 0) session.confirm("No file has been edited.");
  else if (write) session.confirm(`Wrote ${counted(edits.length, "file")}.`);
}

async function writeEdits({ database, sources }: Session, edits: readonly Edit[]): Promise<void> {
  const written = new Map<string, Edit>();
  try {
    await writeBack(edits, (edit) => written.set(edit.file.realPath, edit));
  } finally {
    // The files count as loaded again, under each of their keys.
    await sources.replacing(database.committed, (note) => {
      for (const [key, { realPath }] of sources.entries()) {
        const edit = written.get(realPath);
        if (edit && (edit.key === key || database.reader.get(key)?.equals(edit.term)))
          note(key, { bytes: edit.bytes, term: edit.term, realPath });
      }
    });
  }
}

/** Statements that make a file of code, load it and edit its root. */
const editing = (file: string): string[] => [
  `put ${file}: Program{body: [ExpressionStatement{expression: Identifier{name: "a"}}]}`,
  `.export ${file}`,
  `.code ${file}`,
  'rewrite js"a" => js"run(a)"',
];

/** The commands that take edits back to the files of `.code`. */
export const PATCHES: Command[] = [
  {
    name: ".diff",
    summary: "print the edits of code as a patch",
    details:
      "It has every file from .code whose root has been edited in the store. git apply takes it. See .help code.",
    examples: [...editing("b.js"), ".diff"],
    knownAs: ["patch", "changes"],
    run(session, statement) {
      statement.end();
      return applyEdits(session, { diff: true });
    },
  },
  {
    name: ".write",
    summary: "write edited code back into its files",
    details:
      "Only the text of what has changed is touched, and no comment is lost. If a root has no valid text, or a file " +
      "has changed since it was loaded, nothing is written. To take it back, undo, and write again.",
    examples: [...editing("c.js"), ".write"],
    knownAs: ["apply", "fix"],
    run(session, statement) {
      if (!statement.atEnd()) {
        throw statement.error(
          "syntax",
          ".write takes nothing.",
          "to write the roots to one file, use .export FILE",
          statement.offset,
        );
      }
      session.expectNoTransaction(statement);
      return applyEdits(session, { write: true });
    },
  },
];
