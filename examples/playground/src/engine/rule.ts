/** Strings, quoted names and comments come first, so that nothing inside them is taken for a keyword. */
const TOKEN = /"(?:\\.|[^"\\])*"|`(?:\\.|[^`\\])*`|#.*|=>|[?$]?[\p{L}\p{N}_']+|[()[\]{}]/gu;
const CLAUSES = new Set(["at", "from", "strict", "modulo", "where", "order", "limit", "offset"]);

/**
 * The query that finds what a rule would replace. The template is blanked out, so that errors keep their places.
 * Text that is no rule comes back as it is.
 */
export function queryOf(text: string): string {
  let [arrow, end, depth] = [-1, text.length, 0];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth--;
    else if (arrow < 0 && token === "=>") arrow = index;
    else if (arrow >= 0 && depth === 0 && CLAUSES.has(token)) end = Math.min(end, index);
  }
  return arrow < 0 ? text : text.slice(0, arrow) + " ".repeat(end - arrow) + text.slice(end);
}
