import { closest } from "../../src/index";
import { readdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname } from "node:path";
import { isPacked, unpack } from "./gzip";
import { didYouMean } from "../suggestion";
import { fileError } from "./file-error";

/** `path` with a leading `~` spelt out, as the system's shell would have done. */
export function expandHome(path: string): string {
  return path.replace(/^~(?=$|[\\/])/, () => homedir());
}

/** Runs `read`, which looks at `path`. If that is missing, the error offers a neighbour with a similar name. */
export function reading<T>(path: string, read: (path: string) => T): T {
  try {
    return read(path);
  } catch (error) {
    const name = basename(path);
    const near = (error as NodeJS.ErrnoException).code === "ENOENT" ? closest(name, namesIn(dirname(path))) : undefined;
    throw fileError("read", path, error, near === name ? undefined : didYouMean(near));
  }
}

/** What a file holds. One that ends in `.gz` is unpacked. */
export function readBytes(path: string): Buffer {
  const bytes = reading(path, (file) => readFileSync(file));
  return isPacked(path) ? unpack(path, bytes) : bytes;
}

/** What a folder holds; nothing if it cannot be read. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
