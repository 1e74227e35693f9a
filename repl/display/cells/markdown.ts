// Tables in GitHub's Markdown.

/** What would be markup, math, an entity or the start of a link. An underscore within a word is none. */
const MARKUP = /[\\`*[\]<>|~$]|&(?=#?\w+;)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|:(?=\/\/)|(?<=www)\./gu;
/** A cell is trimmed, and has one line. */
const UNSEEN = /^\s|\s$|\p{Cc}/gu;

/** A cell that shows just `text`. */
export function markdownText(text: string): string {
  return text
    .replace(MARKUP, "\\$&")
    .replace(/\r\n?|\n/g, "<br>")
    .replace(UNSEEN, (char) => `&#${char.codePointAt(0)};`);
}

/** A cell that shows a term, which reads better as code than with a backslash before each `*`. */
export function markdownTerm(text: string): string {
  const plain = markdownText(text);
  return plain === text || /[`|\p{Cc}]/u.test(text) ? plain : `\`${text}\``;
}

export function markdownRow(cells: readonly string[]): string {
  return `| ${cells.join(" | ")} |`;
}

/** The two lines above the rows. */
export function markdownHeader(names: readonly string[], alignedRight: readonly boolean[] = []): string[] {
  return [markdownRow(names.map(markdownText)), markdownRow(names.map((_, i) => (alignedRight[i] ? "---:" : "---")))];
}
