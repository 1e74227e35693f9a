// The formats of `export`, each as the lines of a file.
import type { Term } from "../../src/index";
import { guarded, quoted } from "../display/cells/csv";
import { markdownHeader, markdownRow, markdownTerm, markdownText } from "../display/cells/markdown";
import { inNotation, type Notation } from "../display/notation";
import { decimalText } from "./decimal";
import { jsonValue } from "./json-value";
import { latexCell, latexText } from "./latex-cell";

/** A key, a slot's value, or none. */
export type Value = string | Term | undefined;

/** What is to be written. */
export interface Sheet {
  readonly names: readonly string[];
  /** Whether a column holds only numbers. */
  isNumeric(column: number): boolean;
  /** It is read once. */
  readonly rows: Iterable<readonly Value[]>;
}

type Writer = (sheet: Sheet, notation: Notation) => Iterable<string>;

/** A spreadsheet may cut at another delimiter than ours, and some readers trim a cell that has no quotes. */
const NEEDS_QUOTES = /[,;\t]|^\s|\s$/;

function delimited(delimiter: string): Writer {
  return function* ({ names, rows }, notation) {
    const text = (text: string): string => quoted(guarded(text), NEEDS_QUOTES);
    const cell = (value: Value = ""): string =>
      typeof value === "string"
        ? text(value)
        : (decimalText(value) ?? text(value.value ?? inNotation(value, notation)));
    yield names.map(text).join(delimiter);
    // Readers skip an empty line.
    for (const row of rows) yield row.map(cell).join(delimiter) || '""';
  };
}

function* jsonLines({ names, rows }: Sheet, notation: Notation): Generator<string> {
  const labels = names.map((name) => `${JSON.stringify(name)}:`);
  const field = (value: Value, i: number): string | never[] =>
    value === undefined
      ? []
      : labels[i] + (typeof value === "string" ? JSON.stringify(value) : jsonValue(value, notation));
  for (const row of rows) yield `{${row.flatMap(field).join(",")}}`;
}

function* jsonArray(sheet: Sheet, notation: Notation): Generator<string> {
  let last: string | undefined;
  for (const line of jsonLines(sheet, notation)) {
    yield last === undefined ? "[" : `${last},`;
    last = line;
  }
  yield last === undefined ? "[]" : `${last}\n]`;
}

function* markdown({ names, isNumeric, rows }: Sheet, notation: Notation): Generator<string> {
  function cell(value: Value = ""): string {
    if (typeof value === "string") return markdownText(value);
    if (value.kind === "string") return markdownText(value.value!);
    return decimalText(value) ?? markdownTerm(inNotation(value, notation));
  }
  yield* markdownHeader(
    names,
    names.map((_, i) => isNumeric(i)),
  );
  for (const row of rows) yield markdownRow(row.map(cell));
}

function* tabular({ names, isNumeric, rows }: Sheet): Generator<string> {
  const line = (row: readonly Value[]): string =>
    `${row.map((value = "") => (typeof value === "string" ? latexText(value) : latexCell(value))).join(" & ")} \\\\`;
  yield* [`\\begin{tabular}{${names.map((_, i) => (isNumeric(i) ? "r" : "l")).join("")}}`, line(names), "\\hline"];
  for (const row of rows) yield line(row);
  yield "\\end{tabular}";
}

export const WRITERS = {
  csv: delimited(","),
  tsv: delimited("\t"),
  json: jsonArray,
  jsonl: jsonLines,
  md: markdown,
  tex: tabular,
} satisfies Record<string, Writer>;

export type ExportFormat = keyof typeof WRITERS;
export const EXPORT_FORMATS = Object.keys(WRITERS) as ExportFormat[];

const OTHER_NAMES = new Map<string, ExportFormat>([
  ["ndjson", "jsonl"],
  ["markdown", "md"],
  ["latex", "tex"],
]);

/** The format that a word or an extension stands for. */
export function exportFormat(word: string): ExportFormat | undefined {
  const name = word.toLowerCase();
  return EXPORT_FORMATS.find((format) => format === name) ?? OTHER_NAMES.get(name);
}
