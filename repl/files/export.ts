import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { LivedagError, type Term, writeRoots } from "../../src/index";
import { warnOfOverwriting } from "./overwriting";
import { throwIfInterrupted } from "../interruption";
import { type Option, single, type Words } from "../options";
import type { Session } from "../session";
import { fileError } from "../file-error";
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
  save(session, file, text);
  return count;
}

function save(session: Session, file: string, text: string): void {
  const { database, output } = session;
  if (file === "-" || file === "/dev/stdout") return text === "" ? undefined : output.text(text.replace(/\n$/, ""));
  try {
    const old = fs.statSync(file, { throwIfNoEntry: false });
    if (old && fs.existsSync(database.name) && fs.realpathSync(database.name) === fs.realpathSync(file)) {
      throw new LivedagError("cannot-write", `Cannot write ${file}: it is the open database.`);
    }
    warnOfOverwriting(session, file);
    if (!old) replace(file, text);
    else if (old.isFile()) replace(fs.realpathSync(file), text, old.mode);
    else fs.writeFileSync(file, text);
  } catch (error) {
    throw fileError("write", file, error);
  }
}

/** Whatever goes wrong, `file` holds all of its old text or all of the new. */
function replace(file: string, text: string, mode?: number): void {
  // A rename would get round the protection of a read-only file.
  if (mode !== undefined) fs.accessSync(file, fs.constants.W_OK);
  const draft = join(dirname(file), `.${basename(file).slice(0, 50)}.${process.pid}.tmp`);
  const fd = fs.openSync(draft, "wx", mode);
  try {
    try {
      if (mode !== undefined) fs.fchmodSync(fd, mode);
      fs.writeFileSync(fd, text);
      fs.fsyncSync(fd);
    } finally {
      fs.closeSync(fd);
    }
    fs.renameSync(draft, file);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}
