// How dropped files become roots. Each file's roots get keys of their own, so loading it again replaces just those.
import { parse } from "acorn";
import { formatOf, LivedagError, type ReadOptions, readRoots, type Term } from "livedag";

export interface Dropped {
  /** With the folders above it, if a folder was dropped. */
  readonly path: string;
  readonly file: File;
}

/** What the user has chosen in the dialog. What is empty is left to the reader. */
export interface LoadOptions {
  /** How lines and tables are read. Without it, each file goes by its looks. */
  readonly shape?: Shape;
  /** Without one, each file's is detected. */
  readonly notation?: string;
  readonly column?: string;
  readonly head?: string;
  /** Names with commas between them. */
  readonly parse?: string;
  readonly columns?: string;
  readonly skipBad?: boolean;
}

/** A formula on each line, a table with a column of formulas, or a table whose rows are kept whole. */
export type Shape = "lines" | "column" | "records";

const stemOf = (path: string): string => path.replace(/(?<=[^/])\.[^./]*$/, "");

/** Whether the file's format leaves open what its lines hold. */
export const isPlain = (path: string): boolean => /^(?:lines|csv|tsv)$/.test(formatOf(path) ?? "lines");
export const isJson = (path: string): boolean => /^jsonl?$/.test(formatOf(path) ?? "");

/** One file is read whatever it is called. Among several, a licence or a README is no data, and acorn reads neither TypeScript nor JSX. */
export function readable(dropped: readonly Dropped[]): readonly Dropped[] {
  const isData = ({ path }: Dropped) => formatOf(path) && !/\.(?:[mc]?ts|[jt]sx|gz)$/i.test(path);
  const files = dropped.length === 1 ? dropped : dropped.filter(isData);
  if (files.length === 0) throw new LivedagError("unknown-format", "None of these files has a known extension.");
  return files;
}

const namesIn = (text = ""): string[] | undefined =>
  text.trim() ? text.split(",").map((name) => name.trim()) : undefined;

/** The reader's options for a file, with only those that mean something for it. */
export function readOptions(path: string, shape: Shape | undefined, options: LoadOptions): ReadOptions {
  const common = { name: path, stem: stemOf(path), parseJavaScript: parse };
  const notation = options.notation || undefined;
  const fields = namesIn(options.parse);
  const records = { head: options.head?.trim() || undefined, parse: fields, notation: fields && notation };
  const format = formatOf(path) === "tsv" ? "tsv" : "csv";
  if (shape === "lines") return { ...common, format: formatOf(path) ? "lines" : undefined, notation };
  if (shape === "column") return { ...common, format, notation, column: options.column?.trim() || undefined };
  if (shape === "records") return { ...common, ...records, format, records: true, columns: namesIn(options.columns) };
  return isJson(path) ? { ...common, ...records } : common;
}

/** A file's roots. A source file's one root has its path as its key, and all other keys start with the file's stem. */
export function* rootsOf(content: ArrayBuffer | Uint8Array, options: ReadOptions): Generator<[string, Term]> {
  const prefix = `${options.stem}/`.normalize();
  for (const [key, term] of readRoots(content, options))
    yield [key.startsWith(prefix) || key === options.name!.normalize() ? key : prefix + key, term];
}

/** The glob of the keys that an earlier load of this file has given, if it can have given several. */
export function globOf(path: string): string | undefined {
  return /\.[mc]?js$/i.test(path) ? undefined : `${stemOf(path).normalize().replaceAll("*", "\\*")}/*`;
}
