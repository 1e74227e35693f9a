import { LivedagError, quote } from "../../dag/error";
import { normalName } from "../../dag/label";
import type { Format } from "../format";
import { chooseNotation, notationOf } from "../notations/notation";
import type { Warnings } from "../warnings";

/** The options of `readRoots` that say how a table or JSON is read as records. Each of them asks for records. */
export interface RecordOptions {
  /** Reads each row of a table as a record of its columns. */
  readonly records?: boolean;
  /** The columns, or the fields of JSON's records, whose strings are read as formulas. `a.b` is a nested field. */
  readonly parse?: readonly string[];
  /** The head that each record gets. */
  readonly head?: string;
  /** The fields of a table that has no header. Its cells may be split by spaces, and `#` starts a comment line. */
  readonly columns?: readonly string[];
}

/** What has been asked of the records of one file. */
export interface RecordRequest {
  readonly parse: readonly string[];
  /** Empty for none. */
  readonly head: string;
  readonly keyColumn: string | undefined;
  readonly columns: readonly string[] | undefined;
}

type Options = RecordOptions & { readonly column?: string; readonly keyColumn?: string; readonly notation?: string };

/** What `options` ask of the records, or undefined if they ask for none. */
export function recordRequest({ records, parse = [], head, keyColumn, columns }: Options): RecordRequest | undefined {
  if (!Array.isArray(parse) || parse.some((name) => typeof name !== "string")) {
    throw new LivedagError("bad-argument", "The option parse is an array of names.", {
      hint: 'write parse: ["formula"]',
    });
  }
  if (head !== undefined && (typeof head !== "string" || head === "")) {
    throw new LivedagError("bad-argument", "The head of the records is a name, and cannot be empty.");
  }
  if (!records && parse.length === 0 && head === undefined && columns === undefined) return undefined;
  return {
    parse: [...new Set(parse.map(normalName))],
    head: head ?? "",
    keyColumn: keyColumn === undefined ? undefined : normalName(String(keyColumn)),
    columns: columns === undefined ? undefined : fieldsIn(columns),
  };
}

function fieldsIn(columns: readonly string[]): string[] {
  if (!Array.isArray(columns) || columns.length === 0 || columns.some((name) => typeof name !== "string" || !name)) {
    throw new LivedagError("bad-argument", "The option columns is an array of names.", {
      hint: 'write columns: ["from", "to"]',
    });
  }
  const fields = columns.map(normalName);
  const twice = fields.find((name, i) => fields.indexOf(name) < i);
  if (twice !== undefined) throw new LivedagError("bad-argument", `Two columns are called ${quote(twice)}.`);
  return fields;
}

/** Warns of each option that has no effect on this file. As in the readers' hints, options have their shell names. */
export function warnOfIgnored(warnings: Warnings, format: Format, options: Options): void {
  const [isTable, isJson] = [format === "csv" || format === "tsv", format === "json" || format === "jsonl"];
  const ignore = (option: string, given: unknown, hint: string): void => {
    if (given) warnings.add("ignored-option", `${option} is ignored for ${warnings.fileName}.`, hint);
  };
  const { column, keyColumn, records, parse, head } = options;
  const notation = chooseNotation(options.notation);
  const ofFormulas = isJson ? parse?.length : isTable ? parse?.length || !recordRequest(options) : format === "lines";
  ignore(
    "--notation",
    notation !== "livedag" && !ofFormulas && notation !== notationOf(format),
    isTable || isJson
      ? "--parse names a field of formulas"
      : `it is for lines, tables and JSON, and this file is read as ${format}`,
  );
  ignore("--columns", !isTable && options.columns, `it is for tables, and this file is read as ${format}`);
  if (isTable || isJson) {
    const asRecords = recordRequest(options) !== undefined;
    ignore("--column", (isJson || asRecords) && column, `to read this field as a formula, write --parse ${column}`);
    ignore("--key-column", isJson && !asRecords && keyColumn, "with --records it names a field of JSON's records");
    return;
  }
  const given = {
    "--column": column,
    "--key-column": keyColumn,
    "--records": records,
    "--parse": parse?.length,
    "--head": head,
  };
  const hint = `it is for tables and JSON, and this file is read as ${format}; --format gives another format`;
  for (const [option, value] of Object.entries(given)) ignore(option, value, hint);
}
