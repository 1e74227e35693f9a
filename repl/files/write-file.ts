import * as fs from "node:fs";
import { LivedagError } from "../../src/index";
import type { Database } from "../database/database";
import type { Output } from "../display/output";
import { FileDraft } from "../disk/file-draft";
import { fileError } from "../disk/file-error";
import { isPacked, pack } from "../disk/gzip";
import { expandHome } from "../disk/paths";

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
    else if (old.isFile()) replace(fs.realpathSync(file), chunks, old);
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

function replace(file: string, chunks: Iterable<Chunk>, old?: fs.Stats): void {
  const draft = new FileDraft(file, chunks, old);
  try {
    draft.commit();
  } finally {
    draft.discard();
  }
}
