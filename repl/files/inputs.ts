import { readdirSync, realpathSync, statSync } from "node:fs";
import { extname, join } from "node:path";
import { LivedagError } from "../../src/index";
import { chooseFiles, describeLeftOut } from "./folder-choice";
import { unpackedName } from "../disk/gzip";
import { readBytes, reading } from "../disk/paths";

/** One file of a load. */
export interface Input {
  readonly name: string;
  /** In a folder: the path below it, without the extension. */
  readonly stem?: string;
  readonly size: number;
  read(): Uint8Array;
}

export async function standardInput(): Promise<Input> {
  const chunks: Buffer[] = [];
  for await (const chunk of process.stdin) chunks.push(chunk as Buffer);
  const bytes = Buffer.concat(chunks);
  return { name: "<stdin>", stem: "stdin", size: bytes.length, read: () => bytes };
}

/** The file at `path`, or the files to load from the folder there, in the order of their names. `note` hears of the others. */
export function inputsAt(path: string, format: string | undefined, note?: (text: string) => void): Input[] {
  const stats = reading(path, (file) => statSync(file));
  if (!stats.isDirectory()) return [{ name: path, size: stats.size, read: () => readBytes(path) }];
  const all = filesBelow(path);
  const chosen = new Set(chooseFiles(all, format));
  const others = all.filter((file) => !chosen.has(file));
  if (others.length > 0) note?.(describeLeftOut(path, others, format));
  if (chosen.size > 0) return [...chosen];
  const hint = all.length > 0 ? "--format F loads files with any extension" : undefined;
  throw new LivedagError("no-files", `The folder ${path} holds no file of a known format.`, { hint });
}

/** Hidden files are left out, and links are followed, into each folder once. */
function filesBelow(top: string): Input[] {
  const files: Input[] = [];
  const seen = new Set<string>();
  for (let below, pending = [""]; (below = pending.pop()) !== undefined;) {
    const name = join(top, below);
    const stats = reading(name, (path) => statSync(path, { throwIfNoEntry: false }));
    if (stats?.isFile()) {
      const inner = unpackedName(below);
      const stem = inner.slice(0, inner.length - extname(inner).length);
      files.push({ name, stem, size: stats.size, read: () => readBytes(name) });
    } else if (stats?.isDirectory() && seen.size < seen.add(realpathSync(name)).size) {
      const entries = reading(name, (path) => readdirSync(path)).filter((entry) => !entry.startsWith("."));
      for (const entry of entries.sort().reverse()) pending.push(below === "" ? entry : `${below}/${entry}`);
    }
  }
  return files;
}
