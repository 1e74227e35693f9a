import { LivedagError, quote } from "../dag/error";
import { closest } from "../dag/suggestion";
import { choicesHint } from "./choices-hint";
import { foreignFormat } from "./foreign";

const EXTENSIONS = {
  lines: ["txt"],
  csv: ["csv"],
  tsv: ["tsv"],
  json: ["json"],
  jsonl: ["jsonl", "ndjson"],
  estree: ["js", "mjs", "cjs", "jsx", "ts", "tsx", "mts", "cts"],
  mathjson: [],
  sexpr: ["smt2", "fpcore", "sexp", "ari"],
  tex: ["tex"],
  wl: ["wl"],
  dag: ["dag"],
  dot: ["dot", "gv"],
  mermaid: ["mmd"],
} satisfies Record<Format, string[]>;

/** The file formats. `dot` and `mermaid` are output only. */
export type Format =
  | "lines"
  | "csv"
  | "tsv"
  | "json"
  | "jsonl"
  | "estree"
  | "mathjson"
  | "sexpr"
  | "tex"
  | "wl"
  | "dag"
  | "dot"
  | "mermaid";

const FORMATS = Object.keys(EXTENSIONS) as Format[];

/** `a.csv.gz` has the format of `a.csv`. The caller must unpack the bytes. */
const unpacked = (name: string): string => name.replace(/(?<=[^/\\])\.gz$/i, "");

/** A file's name without its folders, cut before its extension. */
export function splitName(name: string): { stem: string; suffix: string } {
  const base = unpacked(name).slice(Math.max(name.lastIndexOf("/"), name.lastIndexOf("\\")) + 1);
  const dot = base.lastIndexOf(".");
  return dot > 0 ? { stem: base.slice(0, dot), suffix: base.slice(dot) } : { stem: base, suffix: "" };
}

/** What follows the last dot, in lower case. */
function extensionOf(name: string): string {
  return /\.([^./\\]*)$/.exec(unpacked(name))?.[1].toLowerCase() ?? "";
}

/**
 * The format that a file's extension stands for, if it is a known one.
 *
 * @example
 * formatOf("goals/a.smt2"); // "sexpr"
 * formatOf("orders.csv.gz"); // "csv"
 * formatOf("README.md"); // undefined
 */
export function formatOf(fileName: string): Format | undefined {
  const extension = extensionOf(String(fileName));
  return FORMATS.find((format) => (EXTENSIONS[format] as string[]).includes(extension));
}

/** A format, and the extension that picks among its dialects. */
export interface Choice {
  readonly format: Format;
  readonly extension: string;
  /** The format that the extension stands for, such as `jsonl` for MathJSON that is kept one to a line. */
  readonly usual: Format | undefined;
}

function choice(format: Format, file: string): Choice {
  return { format, extension: extensionOf(file), usual: formatOf(file) };
}

type Use = "read" | "write";

/** The format of a file whose extension is none of livedag's. */
function linesUnlessForeign(file: string, use: Use): Format {
  const foreign = foreignFormat(extensionOf(file));
  if (!foreign || (foreign.toldByBytes && use === "read" && splitName(file).suffix !== "")) return "lines";
  const { name, via, how } = foreign;
  const subject = splitName(file).suffix === "" ? "" : `, which is the format of ${quote(file)}`;
  const hint =
    use === "read"
      ? `convert it to ${via} first${how ? `, ${how}` : ""}; for a file of formulas, give --format lines`
      : `write ${via} and convert that; for a file of formulas, give --format lines`;
  throw new LivedagError("unknown-format", `livedag does not ${use} ${name}${subject}.`, { hint });
}

/** Settles the format from what was asked for (a format, an extension or a file name), else from the file's name. */
export function chooseFormat(asked: string | undefined, name = "", use: Use = "read"): Choice {
  if (asked === undefined) return choice(formatOf(name) ?? linesUnlessForeign(name, use), name);
  const word = String(asked).toLowerCase();
  if (FORMATS.includes(word as Format)) return choice(word as Format, name);
  const file = word.includes(".") ? word : "." + word;
  const format =
    formatOf(file) ?? (word.includes(".") || foreignFormat(word) ? linesUnlessForeign(file, use) : undefined);
  if (format) return choice(format, file);
  if (/^(?:latex|python|mathematica)$/.test(word)) {
    throw new LivedagError("unknown-format", `There is no format ${quote(String(asked))}.`, {
      hint: `it is a notation; write --notation ${word}`,
    });
  }
  const near = closest(word, [...FORMATS, ...Object.values(EXTENSIONS).flat()]);
  throw new LivedagError("unknown-format", `There is no format ${quote(String(asked))}.`, {
    hint: choicesHint("formats", FORMATS.join(", "), near),
  });
}
