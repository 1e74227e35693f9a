import { type Format, LivedagError, readRoots } from "../src/index";
import { type Option, single, type Words } from "./options";

/** How files are to be read. */
export interface LoadOptions {
  readonly format?: string;
  readonly notation?: string;
  readonly column?: string;
  readonly keyColumn?: string;
  readonly records?: boolean;
  readonly parse?: readonly string[];
  readonly head?: string;
  readonly columns?: readonly string[];
  /** What is put before each key. */
  readonly prefix?: string;
  readonly skipBad?: boolean;
}

/** For Tab. */
export const FORMATS: readonly Format[] = [
  "lines",
  "csv",
  "tsv",
  "json",
  "jsonl",
  "estree",
  "mathjson",
  "sexpr",
  "tex",
  "wl",
  "dag",
  "dot",
  "mermaid",
];

export const FORMAT_OPTION: Option = {
  name: "--format",
  value: "F",
  summary: "the files' format, whatever their extension",
};

export const NOTATION_OPTION: Option = {
  name: "--notation",
  value: "N",
  summary: "how formulas are written: latex, python or mathematica",
};

export const LOAD_OPTIONS: readonly Option[] = [
  FORMAT_OPTION,
  NOTATION_OPTION,
  { name: "--column", value: "C", summary: "in a table, the column of the formulas" },
  { name: "--key-column", value: "C", summary: "the column, or the records' field, of the keys" },
  { name: "--records", summary: "read each row of a table as a record of its columns" },
  { name: "--parse", value: "NAME", summary: "keep records whole, with formulas in this field; repeatable" },
  { name: "--head", value: "NAME", summary: "read records, and give them this head" },
  { name: "--columns", value: "A,B", summary: "read a table without a header as records with these fields" },
  { name: "--prefix", value: "TEXT", summary: "put this before each key" },
  { name: "--skip-bad", summary: "load the good roots of a bad file, and report the others" },
];

/** The options among `words`. A format or a notation that cannot be read is refused here, before any file is opened. */
export function loadOptions(words: Words, defaults: LoadOptions = {}): LoadOptions {
  const format = single(words, "--format");
  const notation = single(words, "--notation");
  try {
    if (format !== undefined || notation !== undefined) readRoots("", { format, notation }).next();
  } catch (error) {
    if (error instanceof LivedagError && /^unknown-(?:format|notation)$/.test(error.code)) throw error;
  }
  return {
    format: format ?? defaults.format,
    notation: notation ?? defaults.notation,
    column: single(words, "--column") ?? defaults.column,
    keyColumn: single(words, "--key-column") ?? defaults.keyColumn,
    records: words.values.has("--records") || defaults.records,
    parse: words.values.get("--parse") ?? defaults.parse,
    head: headIn(words) ?? defaults.head,
    columns: columnsIn(words) ?? defaults.columns,
    prefix: single(words, "--prefix")?.normalize() ?? defaults.prefix,
    skipBad: words.values.has("--skip-bad") || defaults.skipBad,
  };
}

function columnsIn(words: Words): string[] | undefined {
  const names = single(words, "--columns")
    ?.split(",")
    .map((name) => name.trim());
  if (!names || (!names.includes("") && new Set(names).size === names.length)) return names;
  throw new LivedagError("usage", "--columns needs a name of its own for each column.", {
    hint: "write --columns from,to",
  });
}

/** The value of `--head`. */
export function headIn(words: Words): string | undefined {
  const head = single(words, "--head");
  if (head === "") throw new LivedagError("usage", "--head needs a name.");
  return head;
}
