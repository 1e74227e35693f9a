import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { LivedagError } from "../../src/index";
import type { Database } from "../database/database";
import type { Output } from "../display/output";
import { fileError } from "../file-error";
import { isPacked, pack } from "../gzip";
import { expandHome } from "../paths";

/** How many characters are written at a time. */
const CHUNK = 1 << 20;

/** Writes lines as they are made. A file that ends in `.gz` is packed, and `-` is standard output. */
export function writeFile(
  { database, output }: { database: Database; output: Output },
  name: string,
  lines: Iterable<string>,
): void {
  if (name === "-" || name === "/dev/stdout") {
    for (const line of lines) output.text(line);
    return;
  }
  const file = expandHome(name);
  try {
    const old = fs.statSync(file, { throwIfNoEntry: false });
    if (old && fs.existsSync(database.name) && fs.realpathSync(database.name) === fs.realpathSync(file)) {
      throw new LivedagError("cannot-write", `Cannot write ${file}: it is the open database.`);
    }
    const chunks = chunksOf(lines, isPacked(file) ? pack : (text) => text);
    if (!old) replace(file, chunks);
    else if (old.isFile()) replace(fs.realpathSync(file), chunks, old.mode);
    else writeInPlace(file, chunks);
  } catch (error) {
    throw fileError("write", file, error);
  }
}

type Chunk = string | Uint8Array;

function* chunksOf(lines: Iterable<string>, encode: (text: string) => Chunk): Generator<Chunk> {
  let text = "";
  for (const line of lines) {
    if (text.length >= CHUNK) {
      yield encode(text);
      text = "";
    }
    text += `${line}\n`;
  }
  yield encode(text);
}

/** For a pipe or a device, which a rename would do away with. */
function writeInPlace(file: string, chunks: Iterable<Chunk>): void {
  const fd = fs.openSync(file, "w");
  try {
    for (const chunk of chunks) fs.writeFileSync(fd, chunk);
  } finally {
    fs.closeSync(fd);
  }
}

/** Whatever goes wrong, `file` holds all of its old text or all of the new. */
function replace(file: string, chunks: Iterable<Chunk>, mode?: number): void {
  // A rename would get round the protection of a read-only file.
  if (mode !== undefined) fs.accessSync(file, fs.constants.W_OK);
  const draft = join(dirname(file), `.${basename(file).slice(0, 50)}.${process.pid}.tmp`);
  const fd = fs.openSync(draft, "wx", mode);
  try {
    try {
      if (mode !== undefined) fs.fchmodSync(fd, mode);
      for (const chunk of chunks) fs.writeFileSync(fd, chunk);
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
