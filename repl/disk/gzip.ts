import { LivedagError } from "../../src/index";

/** As much as `readRoots` takes. */
const MOST_BYTES = 500_000_000;

// eslint-disable-next-line @typescript-eslint/no-require-imports -- Loading it would slow every start.
const zlib = (): typeof import("node:zlib") => require("node:zlib");

export const isPacked = (file: string): boolean => /\.gz$/i.test(file);

/** The name of what a file holds. */
export const unpackedName = (file: string): string => file.replace(/\.gz$/i, "");

/** Browsers unpack some downloads and keep their names, so bytes that are no gzip are given back as they are. */
export function unpack(file: string, bytes: Buffer): Buffer {
  if (bytes[0] !== 0x1f) return bytes;
  try {
    return zlib().gunzipSync(bytes, { maxOutputLength: MOST_BYTES });
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") {
      throw new LivedagError("text-limit", `Unpacked, ${file} passes the limit of 500 MB.`, { hint: "split it" });
    }
    throw new LivedagError("cannot-read", `Cannot unpack ${file}: it is cut short or damaged.`, { cause });
  }
}

/** One member of a gzip file. Members may simply follow each other. */
export function pack(text: string): Buffer {
  return zlib().gzipSync(text);
}
