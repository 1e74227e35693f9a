import { LivedagError, type Term, writeRoots } from "../../src/index";
import { warnOfOverwriting } from "./overwriting";
import { throwIfInterrupted } from "../interruption";
import { type Option, single, type Words } from "../options";
import type { Session } from "../session";
import { FORMAT_OPTION, headIn, NOTATION_OPTION } from "../load-options";

export const EXPORT_OPTIONS: readonly Option[] = [
  FORMAT_OPTION,
  NOTATION_OPTION,
  { name: "--records", summary: "in a table, give each field of the records a column" },
  { name: "--head", value: "NAME", summary: "the same, for just the records with this head" },
  { name: "--key-column", value: "C", summary: "the same, with the keys in this column" },
];

/** Writes the roots to `file`, or with `-` to standard output, as the options among `words` say. Tells how many. */
export function exportRoots(session: Session, file: string, words: Words): number {
  const { database, interrupt } = session;
  const [head, keyColumn] = [headIn(words), single(words, "--key-column")];
  const records = words.values.has("--records") || head !== undefined || keyColumn !== undefined;
  let count = 0;
  function* entries(): Generator<[string, Term]> {
    for (const key of database.reader.keys()) {
      throwIfInterrupted(interrupt);
      const root = database.reader.get(key)!;
      if (head !== undefined && (root.kind !== "record" || root.head !== head.normalize())) continue;
      count++;
      yield [key, root];
    }
  }
  const [format, notation] = [single(words, "--format"), single(words, "--notation")];
  const onWarning = (warning: LivedagError): void => session.output.warning(warning);
  const text = writeRoots(entries(), format, { name: file, records, keyColumn, notation, onWarning });
  throwIfInterrupted(interrupt);
  if (head !== undefined && count === 0)
    throw new LivedagError("no-records", `No root is a record with the head ${head}.`);
  warnOfOverwriting(session, file);
  session.writeFile(file, text === "" ? [] : [text.replace(/\n$/, "")]);
  return count;
}
