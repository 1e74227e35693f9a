/** Characters that would move the cursor, or reorder text, on a terminal. Line breaks are the shell's own. */
const UNSAFE = /(?!\n)[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const PLAIN = /^[ -~\n]*$/;

/** `text` with all that a terminal would act on written as JSON's `\u` escapes. */
export function escaped(text: string): string {
  if (PLAIN.test(text)) return text;
  return text.replace(UNSAFE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function columnsOf(char: string): number {
  if (char < "\u0300") return 1;
  if (/[\p{Mn}\p{Me}\p{Cf}]/u.test(char)) return 0;
  const wide = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{20000}-\u{3ffff}\p{EPres}]/u;
  return wide.test(char) ? 2 : 1;
}

/** The columns that `text` takes on a terminal. */
export function widthOf(text: string): number {
  if (PLAIN.test(text)) return text.length;
  let width = 0;
  for (const char of text) width += columnsOf(char);
  return width;
}

/** `text`, cut to `width` columns with an ellipsis if it is wider. */
export function shortened(text: string, width: number): string {
  let [used, kept] = [0, 0];
  for (const char of text) {
    used += columnsOf(char);
    if (used > width) return text.slice(0, kept) + "…";
    if (used < width) kept += char.length;
  }
  return text;
}

/** `text` with its prose broken between words to fit `columns`. Indented lines are code or tables, and stay whole. */
export function wrapped(text: string, columns: number | undefined): string {
  if (!columns) return text;
  return text.replace(/^\S.*/gm, (line) => {
    let used = 0;
    return line.replace(/( *)([^ ]+)/g, (spaced, _, word: string) => {
      const fits = used === 0 || used + widthOf(spaced) <= columns;
      used = fits ? used + widthOf(spaced) : widthOf(word);
      return fits ? spaced : `\n${word}`;
    });
  });
}

/** A count with its digits grouped. `toLocaleString` would load ICU's data, which slows the start. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** "1 row", "1,200 rows". */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** The first few of some names: "a, b, c and 7 more". */
export function listed(names: readonly string[]): string {
  const shown = names.length > 4 ? [...names.slice(0, 3), `${grouped(names.length - 3)} more`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown[0];
}

/** What follows the number of a database's roots. */
export function andSaved(definitions: number): string {
  return definitions > 0 ? ` and ${counted(definitions, "saved definition")}` : "";
}
