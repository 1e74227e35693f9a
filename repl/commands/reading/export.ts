import { closest, outline } from "../../../src/index";
import { Progress } from "../../display/progress";
import { counted } from "../../display/text";
import { EXPORT_FORMATS, type ExportFormat, exportFormat, WRITERS } from "../../export/formats";
import { sheetOf } from "../../export/sheet";
import { throwIfInterrupted } from "../../interruption";
import type { Statement } from "../../script/statement";
import { didYouMean } from "../../suggestion";
import { isEmptyAnswer, warnOfQuery } from "../../warnings";
import type { Command } from "../command";

const THE_FORMATS = `the formats are ${EXPORT_FORMATS.join(", ")}`;

/** Takes `as FORMAT`, or else goes by the extension of the file, whose name has just been taken. */
function takeFormat(statement: Statement, file: string): ExportFormat {
  const { mark } = statement;
  if (statement.take(/as\b/y) === undefined) {
    if (!statement.comes(/:/y)) throw statement.expected('"as" or ":"');
    const format = exportFormat(/\.(\w+)(?:\.gz)?$/i.exec(file)?.[1] ?? "");
    if (format) return format;
    const hint = `write as FORMAT before the colon; ${THE_FORMATS}`;
    throw statement.error("unknown-format", "This name does not tell the format.", hint, mark);
  }
  const word = statement.take(/\w+/y);
  if (word === undefined) throw statement.expected("a format", THE_FORMATS);
  const format = exportFormat(word);
  if (format) return format;
  const hint = didYouMean(closest(word, EXPORT_FORMATS)) ?? THE_FORMATS;
  throw statement.error("unknown-format", `Rows cannot be exported as ${word}.`, hint);
}

export const EXPORT: Command = {
  name: "export",
  takes: '"FILE" [as FORMAT]: QUERY',
  summary: "write the rows to a file, as plain values",
  details:
    `Each slot is a column, after key if the rows have places. The formats are ${EXPORT_FORMATS.join(", ")}, and without ` +
    "as, the extension decides. A string has no quotes, a quotient is a decimal, and a formula is in the present " +
    '.notation. "-" is standard output. An old file is replaced only once the new one is whole. .export writes whole roots.',
  examples: [
    'put shop: [sale("tea", 3), sale("tea", 4), sale("jam", 2)]',
    'export "-" as md: sale(?item, ?n) select ?item, avg(?n) as ?mean',
    'export "sales.csv": sale(?item, ?n)',
  ],
  knownAs: ["copy", "output"],
  completes: "export",
  run(session, statement) {
    const { database, definitions, output, parameters, results } = session;
    const { reader } = database;
    const file = statement.string();
    if (!file)
      throw statement.expected(
        "a file's name in double quotes",
        `write ${statement.usage}, or .export FILE for all roots`,
      );
    const { mark } = statement;
    const format = takeFormat(statement, file);
    statement.colon();
    const query = statement.rest("a query");
    const rows = query.read((text) => reader.find(text, parameters));
    const shape = outline(query.text, definitions.names("view"));
    statement.mark = mark;
    const progress = new Progress(output, "row");
    const sheet = sheetOf(rows, shape, (done) => {
      throwIfInterrupted(session.interrupt);
      if (file !== "-") progress.update(file, done / rows.length, done);
    });
    try {
      session.writeFile(file, WRITERS[format](sheet, results.notation));
    } finally {
      progress.end();
    }
    if (file !== "-") session.confirm(`Wrote ${counted(rows.length, "row")} to ${file}.`);
    if (shape.slots.length === 0 && shape.sites > 0)
      session.confirm(
        "The query has no slots, so the only column is the key. ?x @ before a pattern gives its term one.",
      );
    warnOfQuery(session, reader, query, isEmptyAnswer(rows));
  },
};
