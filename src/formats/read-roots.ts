import { LivedagError, quote } from "../dag/error";
import { Memo } from "../dag/fold";
import type { JavaScriptParser } from "../dag/javascript-parser";
import { detached, normalName } from "../dag/label";
import type { Term } from "../dag/term";
import { readTable } from "./csv/reader";
import { decode, withLineFeeds } from "./decoding";
import { unicodeEscape } from "./escapes";
import { type Choice, chooseFormat, type Format, splitName } from "./format";
import { readEstree } from "./javascript/estree";
import { readJavaScript } from "./javascript/reader";
import { readMathJson } from "./json/mathjson";
import { readJson, readJsonLines } from "./json/reader";
import { readLines, readScript } from "./lines";
import { readFormulaLines } from "./notations/formula-lines";
import { readDocument } from "./notations/latex/document";
import { chooseNotation, type Notation } from "./notations/notation";
import { readJsonRecords } from "./records/json-reader";
import { type RecordOptions, recordRequest, warnOfIgnored } from "./records/options";
import { readTableRecords } from "./records/table-reader";
import { readForms } from "./sexpr/reader";
import { type Findings, Source } from "./source";
import { Warnings } from "./warnings";

/** How `readRoots` reads a file. */
export interface ReadOptions extends RecordOptions {
  /** A format or an extension. By default `name`'s extension decides, and an unknown one means `lines`. YAML and its like are refused. */
  readonly format?: Format | (string & {});
  /** The file's name. It picks the format, shows in errors, and gives the stem of unnamed roots' keys. */
  readonly name?: string;
  /** What unnamed roots' keys start with, in place of the file's base name without its extension. */
  readonly stem?: string;
  /** In a table, the column of the formulas. By default, the one column that plainly holds formulas. */
  readonly column?: string;
  /** In a table, the column of the keys. With `records`, `parse` or `head`, it may also be a field of JSON's records. */
  readonly keyColumn?: string;
  /** How the formulas in lines, cells and parsed fields are written. By default, as `parse` reads them. */
  readonly notation?: Notation | (string & {});
  /** acorn's `parse`, for JavaScript source. Only a browser needs it: Node loads acorn by itself. */
  readonly parseJavaScript?: JavaScriptParser;
  /** Takes the error of each bad root, and reading goes on. A fault of the whole file is still thrown. */
  readonly onBad?: (error: LivedagError) => void;
  /** Takes a warning wherever the reader guesses or drops something. The roots are the same with and without it. */
  readonly onWarning?: (warning: LivedagError) => void;
  /** Called just before each root is yielded, with its first line and the part of the file before it, from 0 to 1. */
  readonly onRoot?: (root: { key: string; line: number; fraction: number }) => void;
}

/** How many bad roots an error lists, and how many are counted before reading stops. */
const [LISTED, COUNTED] = [5, 1000];

/**
 * Reads a file's roots as `[key, term]` pairs, one at a time. Bytes are UTF-8, UTF-16 or Windows-1252.
 * Without `onBad`, nothing is yielded after a bad root, and reading ends with an error that lists the first few.
 *
 * @example
 * store.putAll(readRoots("area: pi * r^2\nx + 1", { name: "notes.txt" })); // the keys area and notes/2
 */
export function* readRoots(
  input: string | Uint8Array | ArrayBuffer,
  options: ReadOptions = {},
): Generator<[key: string, term: Term], void, undefined> {
  const { name = "<input>", onBad, onRoot } = options;
  const choice = chooseFormat(options.format, name);
  const notation = chooseNotation(options.notation);
  const file = splitName(options.name ?? "input");
  const stem = normalName(options.stem ?? file.stem);
  const { text, guessed } = decode(input, name);
  const source = new Source(name, withLineFeeds(text), new Warnings(name, options.onWarning), notation);
  if (guessed) warnOfEncoding(source);
  let empty = true;
  const lines = new Memo<string, number>();
  const bad: LivedagError[] = [];
  const reject = onBad ?? ((error: LivedagError) => bad.push(error));

  for (const found of withFileFault(findings(source, choice, stem, options), bad, guessed)) {
    empty = false;
    if (bad.length === COUNTED) break;
    if (found instanceof LivedagError) {
      reject(withCause(found, guessed));
      continue;
    }
    const key = typeof found.key === "number" ? `${stem}/${found.key}` : detached(found.key ?? stem + file.suffix);
    const [line, first] = [source.lineAt(found.offset), lines.get(key)];
    if (first !== undefined) {
      const shown = name.replace(/\p{C}/gu, unicodeEscape);
      const reason = `The key ${quote(key)} is given twice, at ${shown}:${first} and at ${shown}:${line}.`;
      reject(source.fault(found.offset, reason, undefined, "duplicate-key"));
      continue;
    }
    lines.set(key, line);
    if (bad.length > 0) continue;
    onRoot?.({ key, line, fraction: found.offset / source.text.length });
    yield [key, found.term];
  }
  if (bad.length > 0) throw listing(bad);
  if (empty) source.warnings.add("no-roots", `The file ${quote(name)} holds no roots.`);
  source.warnings.finish();
  // JavaScript keeps the last text that a regular expression matched, as `RegExp.input`. That should not be a whole file.
  /^/.test("");
}

function warnOfEncoding(source: Source): void {
  const hint = "if this character looks wrong, the file is in another encoding; save it as UTF-8";
  const reason = "The file is not UTF-8, and is read as Windows-1252.";
  source.warn(source.text.search(/\P{ASCII}/u), "guessed-encoding", reason, hint);
}

function findings(source: Source, choice: Choice, stem: string, options: ReadOptions): Findings {
  const { extension, usual } = choice;
  const request = recordRequest(options);
  // A table without a header is mostly called .txt, or has an extension of its own, such as .edges.
  const format = request?.columns && choice.format === "lines" ? "csv" : choice.format;
  warnOfIgnored(source.warnings, format, options);
  switch (format) {
    case "lines":
      return source.notation === "livedag" ? readLines(source) : readFormulaLines(source, source.notation);
    case "wl":
      return readFormulaLines(source, "mathematica");
    case "tex":
      return readDocument(source, stem);
    case "dag":
      return readScript(source);
    case "csv":
    case "tsv":
      return request ? readTableRecords(source, format, request) : readTable(source, format, options);
    case "json":
    case "jsonl": {
      const found = format === "json" ? readJson(source) : readJsonLines(source);
      return request ? readJsonRecords(source, found, request) : found;
    }
    case "mathjson":
      return readMathJson(source, usual === "jsonl");
    case "estree": {
      const json = usual === undefined ? /^\s*(?:\[\s*)?(?:\{\s*"|\]\s*$)/.test(source.text) : usual.startsWith("json");
      return json ? readEstree(source, usual === "jsonl") : readJavaScript(source, extension, options.parseJavaScript);
    }
    case "sexpr":
      return readForms(source, extension);
    case "dot":
    case "mermaid":
      throw new LivedagError("unknown-format", `The format ${format} can be written, but not read.`);
  }
}

/**
 * Passes `found` on. A fault of the whole file is added to the `bad` roots, if there are any, since they may be its
 * cause.
 */
function* withFileFault(found: Findings, bad: LivedagError[], guessed: boolean): Findings {
  try {
    yield* found;
  } catch (error) {
    if (!(error instanceof LivedagError)) throw error;
    if (bad.length === 0) throw withCause(error, guessed);
    bad.push(withCause(error, guessed));
  }
}

/** `error` with a better hint, if its likely cause is one that all the formats have in common. */
function withCause(error: LivedagError, guessed: boolean): LivedagError {
  const { code, reason, at } = error;
  if (!at) return error;
  const near = at.text.slice(Math.max(0, at.offset - 3), at.offset + 3);
  if (at.text.startsWith("```")) return new LivedagError(code, reason, { at, hint: "remove Markdown's code fence" });
  if (!guessed || !/\P{ASCII}/u.test(near)) return error;
  const encoding =
    "the file is not UTF-8, and was read as Windows-1252; if it is in another encoding, save it as UTF-8";
  return new LivedagError(code, reason, { at, hint: error.hint ? `${error.hint}; also, ${encoding}` : encoding });
}

/** The first error, with the next few below it. */
function listing([first, ...others]: LivedagError[]): LivedagError {
  const more = others.length + 1 - LISTED;
  const below = others.slice(0, LISTED - 1).map((error) => error.message);
  if (more > 0) below.push(`… and ${others.length + 1 === COUNTED ? "at least " : ""}${more} more`);
  const message = [first.message, ...below].join("\n");
  first.stack = first.stack?.replace(first.message, () => message);
  first.message = message;
  return first;
}
