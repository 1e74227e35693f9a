// Which of a folder's files --load takes.
import { extname } from "node:path";
import { formatOf } from "../../src/index";
import { counted, grouped } from "../display/text";
import { isPacked, unpackedName } from "../disk/gzip";

interface File {
  readonly name: string;
}

/** The extensions of data. A folder of data may well hold a script, a paper or a program too, which must not spoil its load. */
const DATA = new Set("txt csv tsv json jsonl ndjson js mjs cjs smt2 fpcore sexp ari".split(" "));
/** How many extensions a message names. */
const NAMED = 4;

const extensionOf = ({ name }: File): string => extname(unpackedName(name)).slice(1).toLowerCase();
const isData = (file: File): boolean => DATA.has(extensionOf(file));

/** Beside other data, a packed file is likely a copy of it, and a rewrite system a problem about it. */
const isSecondChoice = (file: File): boolean => isPacked(file.name) || extensionOf(file) === "ari";

/** The files of data, or those whose extension suits `format`. If none does, the user has an extension of their own for it. */
export function chooseFiles<F extends File>(files: F[], format: string | undefined): F[] {
  const firstChoice = files.filter((file) => !isSecondChoice(file));
  return suiting(firstChoice, format) ?? suiting(files, format) ?? (format === undefined ? [] : files);
}

function suiting<F extends File>(files: F[], format: string | undefined): F[] | undefined {
  if (format === undefined) return files.some(isData) ? files.filter(isData) : undefined;
  const word = format.toLowerCase();
  const asked = formatOf(`.${word}`) ?? word;
  const inJson = asked === "mathjson" ? ["json", "jsonl"] : asked === "estree" ? ["json"] : [];
  const tests = [
    (file: F) =>
      formatOf(file.name) === asked && (isData(file) ? DATA.has(word) || word === asked : extensionOf(file) === word),
    (file: F) => inJson.includes(formatOf(file.name)!),
    (file: F) => formatOf(file.name) === asked,
  ];
  return tests.map((test) => files.filter(test)).find((choice) => choice.length > 0);
}

/** How many files of a folder are left out, and why. */
export function describeLeftOut(folder: string, files: readonly File[], format: string | undefined): string {
  const byReason = new Map<string, File[]>();
  for (const file of files) {
    const reason = reasonFor(file, format);
    if (!byReason.has(reason)) byReason.set(reason, []);
    byReason.get(reason)!.push(file);
  }
  const parts = Array.from(byReason, ([reason, group]) => {
    const extensions = [...new Set(group.map((file) => extname(file.name) || "no extension"))].sort();
    const named = extensions.slice(0, NAMED).join(", ") + (extensions.length > NAMED ? ", …" : "");
    return `${grouped(group.length)} ${reason} (${named})`;
  });
  return `Left out ${counted(files.length, "file")} of ${folder}: ${parts.join("; ")}.`;
}

function reasonFor(file: File, asked: string | undefined): string {
  const format = formatOf(file.name);
  if (format === "estree" && !isData(file)) return "in TypeScript or JSX, which --code loads";
  if (format !== undefined && isSecondChoice(file)) return "that must be named to be loaded";
  if (asked !== undefined) return `not of the format ${asked}`;
  if (format === undefined) return "of no known format";
  return format === "dot" || format === "mermaid"
    ? "of a format that is only written"
    : "that must be named to be loaded";
}
