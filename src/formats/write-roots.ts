import { LivedagError, quote } from "../dag/error";
import { normalName } from "../dag/label";
import { Term } from "../dag/term";
import { tableWriter } from "./csv/writer";
import { dotWriter, mermaidWriter } from "./drawing";
import { type Choice, chooseFormat, type Format } from "./format";
import { toEstree } from "./javascript/estree";
import { javaScriptWriter } from "./javascript/writer";
import { toMathJson } from "./json/mathjson";
import { jsonWriter } from "./json/writer";
import { lineWriter } from "./lines";
import { documentWriter } from "./notations/latex/document";
import { chooseNotation, type Notation, notationOf } from "./notations/notation";
import { formulaLineWriter } from "./notations/write-formula";
import { type ForRoot, Output, type Writer } from "./output";
import { recordTableWriter } from "./records/table-writer";
import { formWriter } from "./sexpr/writer";

/** How `writeRoots` writes a file. */
export interface WriteOptions {
  /** The file's name. Its extension picks the format if none is given, and among a format's dialects. */
  readonly name?: string;
  /** In a table, gives each field of the roots a column, in place of `key` and `term`. The roots are records with one head. */
  readonly records?: boolean;
  /** With `records`, a column for the keys. Without one they are not written. */
  readonly keyColumn?: string;
  /** How the formulas in lines and cells are written. In another notation than livedag's own, a line has no key. */
  readonly notation?: Notation | (string & {});
  /** With `records`, takes a warning for each column that livedag or a spreadsheet will read as something else, such as `"5"` or `"007"`. */
  readonly onWarning?: (warning: LivedagError) => void;
}

/**
 * Writes `[key, term]` pairs as the text of a file. `format` is a format, an extension or a file's name.
 * A term that the format cannot hold is refused.
 *
 * @example
 * writeRoots([["k", parse("let s = a + b in s * s")]], "sexp"); // "(let ((s1 (+ a b))) (* s1 s1))\n"
 */
export function writeRoots(
  entries: Iterable<readonly [key: string, term: Term]>,
  format?: Format | (string & {}),
  options: WriteOptions = {},
): string {
  const choice = chooseFormat(format, options.name, "write");
  if (typeof entries?.[Symbol.iterator] !== "function") throw notPairs();
  const notation = notationFor(choice, options.notation);
  const writer = options.records ? recordWriterFor(choice, options, notation) : writerFor(choice, notation);
  const output = new Output();
  const forRoot: ForRoot = (key, write) => {
    try {
      write();
    } catch (error) {
      throw error instanceof LivedagError
        ? naming(error, key, notation === "livedag" ? choice.format : notation)
        : error;
    }
  };
  let index = 0;
  output.write(writer.start ?? "");
  for (const entry of entries) {
    if (typeof entry?.[0] !== "string" || !(entry[1] instanceof Term)) throw notPairs();
    forRoot(entry[0], () => writer.root(output, entry[0], entry[1], index++));
  }
  writer.finish?.(output, forRoot);
  output.write(writer.end ?? "");
  return output.text();
}

function notationFor({ format }: Choice, asked: string | undefined): Notation {
  const notation = chooseNotation(asked);
  if (format === "lines" || format === "csv" || format === "tsv") return notation;
  if (notation === "livedag" || notation === notationOf(format)) return notationOf(format) ?? notation;
  throw new LivedagError("bad-argument", `The format ${format} cannot be written in the notation ${notation}.`, {
    hint: "a notation is for the formats lines, csv and tsv",
  });
}

function writerFor({ format, extension, usual }: Choice, notation: Notation): Writer {
  const byLine = usual === "jsonl";
  switch (format) {
    case "lines":
    case "wl":
      return notation === "livedag" ? lineWriter("") : formulaLineWriter(notation);
    case "tex":
      return documentWriter();
    case "dag":
      return lineWriter("put ");
    case "csv":
      return tableWriter(",", notation);
    case "tsv":
      return tableWriter("\t", notation);
    case "json":
    case "jsonl":
      return jsonWriter(format === "jsonl");
    case "mathjson":
      return jsonWriter(byLine, toMathJson);
    case "estree":
      return usual === "estree" ? javaScriptWriter(extension) : jsonWriter(byLine, toEstree);
    case "sexpr":
      return formWriter(extension);
    case "dot":
      return dotWriter();
    case "mermaid":
      return mermaidWriter();
  }
}

function recordWriterFor({ format }: Choice, { keyColumn, onWarning }: WriteOptions, notation: Notation): Writer {
  if (format === "csv" || format === "tsv") {
    return recordTableWriter(
      format === "csv" ? "," : "\t",
      keyColumn === undefined ? undefined : normalName(String(keyColumn)),
      notation,
      onWarning,
    );
  }
  throw new LivedagError("bad-argument", `Records are written as rows only in a table, and the format is ${format}.`, {
    hint: "give the format csv or tsv",
  });
}

function naming({ code, reason, hint }: LivedagError, key: string, format: string): LivedagError {
  const because = reason[0].toLowerCase() + reason.slice(1);
  return new LivedagError(code, `The root ${quote(key)} cannot be written as ${format}: ${because}`, { hint });
}

function notPairs(): LivedagError {
  return new LivedagError("bad-argument", "writeRoots takes pairs of a string key and a Term.", {
    hint: "for a store, pass [...store.keys()].map((key) => [key, store.get(key)])",
  });
}
