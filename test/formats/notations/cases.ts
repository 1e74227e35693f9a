import { parse } from "../../../src/dag/text/reader";
import type { Notation } from "../../../src/formats/notations/notation";
import { readFormula } from "../../../src/formats/notations/read-formula";
import { writeFormula } from "../../../src/formats/notations/write-formula";
import { refusal } from "../../refusal";

export const read = (text: string, notation: Notation) => readFormula({ file: "f", text, offset: 0 }, notation);

/** The rows of a table whose columns are parted by ⟶. */
const rows = (table: string) =>
  table
    .trim()
    .split("\n")
    .map((row) => row.split("⟶").map((cell) => cell.trim()) as [string, string]);

/** Each text gives its term, which is written so that it gives that term again. */
export function reads(notation: Notation, table: string) {
  test.each(rows(table))("%s reads as %s", (text, expected) => {
    const term = read(text, notation);
    expect(String(term)).toBe(String(parse(expected)));
    expect(String(read(writeFormula(term, notation), notation))).toBe(String(term));
  });
}

/** Each text is refused at its ‸, with a message that holds the given words. */
export function refuses(notation: Notation, table: string) {
  test.each(rows(table))("%s is refused: %s", (marked, words) => {
    const error = refusal(() => read(marked.replace("‸", ""), notation));
    expect(error.message).toContain(words);
    expect(error.at.offset).toBe(marked.indexOf("‸"));
  });
}

export function writes(notation: Notation, table: string) {
  test.each(rows(table))("%s is written as %s", (term, text) => {
    expect(writeFormula(parse(term), notation)).toBe(text);
  });
}

/** Each text in the notation `from` is written as the text beside it. */
export function translates(from: Notation, to: Notation, table: string) {
  test.each(rows(table))(`${from}'s %s is written as %s`, (text, expected) => {
    expect(writeFormula(read(text, from), to)).toBe(expected);
  });
}
