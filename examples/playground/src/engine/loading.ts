import { formatOf, LivedagError, readRoots, type Term } from "livedag";
import type { Collection } from "./collection";
import { detectNotation } from "./detection";

export interface Dropped {
  /** With the folders above it, if a folder was dropped. */
  readonly path: string;
  readonly file: File;
}

export interface LoadOptions {
  readonly column?: string;
  readonly skipBad?: boolean;
  /** Without one, each file's is detected. */
  readonly notation?: string;
}

export interface Loaded {
  readonly roots: number;
  readonly badRoots: number;
  readonly otherFiles: number;
  /** The notations that were detected. */
  readonly detected: readonly string[];
}

/** Loads files as one commit: all of them or none. `progress` gets the percentage that has been read. */
export async function load(
  collection: Collection,
  dropped: readonly Dropped[],
  { column, skipBad, notation }: LoadOptions,
  progress: (percent: number) => void,
): Promise<Loaded> {
  // One file is read whatever it is called. Among several, a licence or a README is no data, and acorn reads
  // neither TypeScript nor JSX.
  const isReadable = ({ path }: Dropped) => formatOf(path) && !/\.(?:[mc]?ts|[jt]sx)$/i.test(path);
  const files = dropped.length === 1 ? dropped : dropped.filter(isReadable);
  if (files.length === 0) throw new LivedagError("unknown-format", "None of these files has a known extension.");
  const contents = await Promise.all(files.map(({ file }) => file.arrayBuffer()));
  const hasSource = files.some(({ path }) => formatOf(path) === "estree");
  const parseJavaScript = hasSource ? (await import("acorn")).parse : undefined;
  const total = files.reduce((sum, { file }) => sum + file.size, 0);
  const origins = new Map<string, string>();
  const detected = new Set<string>();
  let [done, percent, badRoots] = [0, 0, 0];

  function* roots(): Generator<[string, Term]> {
    for (const [i, { path, file }] of files.entries()) {
      const ofFormulas = /^(?:lines|csv|tsv)$/.test(formatOf(path) ?? "lines");
      const found = ofFormulas && !notation ? detectNotation(contents[i], { name: path, column }) : undefined;
      if (found) detected.add(found);
      yield* readRoots(contents[i], {
        notation: notation || found,
        name: path,
        stem: path.replace(/(?<=[^/])\.[^./]*$/, ""),
        column,
        parseJavaScript,
        onBad: skipBad ? () => badRoots++ : undefined,
        onRoot({ key, line, fraction }) {
          const [first, place] = [origins.get(key), `${path}:${line}`];
          if (first) throw new LivedagError("key-clash", `The key ${key} is given at ${first} and at ${place}.`);
          origins.set(key, place);
          const now = Math.floor((100 * (done + fraction * file.size)) / total);
          if (now > percent) progress((percent = now));
        },
      });
      done += file.size;
    }
  }

  collection.write("load", (store) => store.putAll(roots()));
  return { roots: origins.size, badRoots, otherFiles: dropped.length - files.length, detected: [...detected] };
}
