import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { LivedagError, type Term, writeRoots } from "../../src/index";
import { warnOfOverwriting } from "../code/overwriting";
import { heed } from "../interruption";
import type { Session } from "../session";
import { fileError } from "./file-error";

/** Writes every root to `file`, or with `-` to standard output. */
export function exportRoots(session: Session, file: string, format: string | undefined): void {
  const { database, output, interrupt } = session;
  function* entries(): Generator<[string, Term]> {
    for (const key of database.reader.keys()) {
      heed(interrupt);
      yield [key, database.reader.get(key)!];
    }
  }
  const text = writeRoots(entries(), format, { name: file });
  heed(interrupt);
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
