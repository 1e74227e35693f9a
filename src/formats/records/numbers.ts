// Which cells of a table are numbers, and where that reading is in doubt.
import { quote } from "../../dag/error";
import { DECIMAL_POINT, type Source } from "../source";
import { errorValueAt } from "../spreadsheet";

/** A number without an exponent whose text says nothing else. `007` may be a code, and `+1` a phone number. */
export const PLAIN_DECIMAL = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;
/** Programs write an exponent with a sign, or after digits with a point. With neither, as in `12E3`, it may be a code. */
const SCIENTIFIC = /^-?(?:0|[1-9]\d*)(?:\.\d+[eE][+-]?|[eE][+-])\d{1,4}$/;

/** Whether a cell with this text, trimmed, is read as a number. */
export function isNumberCell(text: string): boolean {
  return text[0] <= "9" && (PLAIN_DECIMAL.test(text) || SCIENTIFIC.test(text));
}

const PARSE_IT = "name the column with --parse to read such numbers";
const NO_SEPARATORS = `${DECIMAL_POINT}, and has no other separators`;
/** Numbers from a country where the point groups thousands. Four groups may be an IP address. */
const CONTINENTAL =
  /^-?(?:\d+,\d+(?:[eE][+-]\d+)?|\d{1,3}(?:[.\u00a0\u202f]\d{3})+,\d+|(?!(?:[12]?\d?\d\.){3}[12]\d\d$)[1-9]\d{0,2}(?:\.\d{3}){2,})$/;
/** What is most likely meant as a number too, with what to do about it. Codes such as `007` and `1.2.3` are not. */
const OTHER_NUMBERS: readonly [pattern: RegExp, hint: string][] = [
  [/^(?:-?\.\d+(?:[eE][+-]\d+)?|-?\d+\.[eE][+-]\d+|−\d+(?:\.\d+)?)$/, PARSE_IT],
  [CONTINENTAL, NO_SEPARATORS],
  [/^-?\d{1,3}(?:[,\u00a0\u202f]\d{3})+(?:\.\d+)?$/, NO_SEPARATORS],
  [
    /^(?:-?[$€£¥] ?\d[\d,.]*|-?\d[\d,.]*\s?[$€£¥%]|\(\d[\d,.]*\)|\d[\d,.]*-|[０-９][０-９．]*)$/,
    "save the column as plain numbers, such as -9.5",
  ],
];
/** Strings that are worth a warning only in a column that holds numbers too. */
const STRAYS: readonly [pattern: RegExp, hint: string][] = [
  [/^(?:nan|n\/?a|null|none|-?inf|-)$/i, "leave a missing value's cell empty"],
  [/^-?[1-9]\d*[eE]\d{1,3}$/, "if it is a number and no code, give its exponent a sign, as in 1e+5"],
];
/** A quick test for ordinary words, which need no closer look. It excludes `nan`, `null`, `inf` and their like. */
const WORD = /^(?!(?:nan|n\/?a|null|none|inf)$)[a-z]/i;
const ONE_GROUP = /^-?[1-9]\d{0,2}\.\d{3}$/;
const BELOW_A_THOUSAND = /^-?\d{1,3}$/;

/** A cell that may get a warning once its whole column is known. */
interface Suspect {
  readonly offset: number;
  readonly text: string;
  readonly hint?: string;
}

/** What the cells of one column have shown so far. */
interface Column {
  hasNumber?: boolean;
  /** Whether it has an integer of at most three digits, and whether it has a number that rules out grouping, such as `1.25`. */
  hasSmallInteger?: boolean;
  hasUngrouped?: boolean;
  /** Whether it has had its one warning of a number that stays a string. */
  warned?: boolean;
  /** Its first cell such as `n/a`, and its first such as `1.250`. */
  stray?: Suspect;
  grouped?: Suspect;
}

/** Sees each cell of a table, and warns of the numbers that may have been misread. A cell's place is found only if needed. */
export class NumberDoubts {
  private readonly columns: Column[];
  /** Whether the table shows that it comes from a country with a decimal comma. */
  private continental: boolean;

  constructor(
    private readonly source: Source,
    private readonly fields: readonly string[],
    delimiter: string,
  ) {
    this.columns = fields.map(() => ({}));
    this.continental = delimiter === ";";
  }

  seeNumber(index: number, text: string, place: () => number): void {
    const column = this.columns[index];
    column.hasNumber = true;
    if (column.hasUngrouped) return;
    if (ONE_GROUP.test(text)) column.grouped ??= { offset: place(), text };
    else if (BELOW_A_THOUSAND.test(text)) column.hasSmallInteger = true;
    else column.hasUngrouped = true;
  }

  seeString(index: number, text: string, place: () => number): void {
    if (text.length > 40 || WORD.test(text)) return;
    const column = this.columns[index];
    const stray = column.stray ? undefined : STRAYS.find(([pattern]) => pattern.test(text));
    if (stray) column.stray = { offset: place(), text, hint: stray[1] };
    const hint = column.warned ? undefined : numberHint(text);
    if (!hint) return;
    column.warned = true;
    this.continental ||= CONTINENTAL.test(text);
    const reason = `In the column ${quote(this.fields[index])}, ${text} is no plain decimal, and is read as a string.`;
    this.source.warn(place(), "number-as-string", reason, hint);
  }

  /** Gives the warnings that depend on a whole column. */
  finish(): void {
    this.columns.forEach(({ hasNumber, hasSmallInteger, hasUngrouped, stray, grouped }, index) => {
      const name = quote(this.fields[index]);
      if (stray && hasNumber) {
        const reason = `The column ${name} holds numbers, but ${stray.text} is read as a string.`;
        this.source.warn(stray.offset, "number-as-string", reason, stray.hint);
      }
      // A program that writes three decimals writes 80 as 80.000, so a bare 80 speaks for grouping.
      if (grouped && !hasUngrouped && (this.continental || hasSmallInteger)) {
        const reason = `In the column ${name}, the point of ${grouped.text} is read as a decimal point, but it may group thousands.`;
        const hint = `if it does, save the column without separators, as in ${grouped.text.replace(".", "")}`;
        this.source.warn(grouped.offset, "guessed-decimal", reason, hint);
      }
    });
  }
}

/** What to do about a cell that stays a string, if it was probably meant as a number. */
function numberHint(text: string): string | undefined {
  if (errorValueAt(text, 0) === text) return "it is a spreadsheet's error value";
  return OTHER_NUMBERS.find(([pattern]) => pattern.test(text))?.[1];
}
