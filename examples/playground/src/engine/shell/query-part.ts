// The query inside a statement that writes, so that the page can list what it would touch before it runs.
// What is left out becomes spaces, so that errors keep their places.

/** Strings, quoted names and comments come first, so that nothing inside them is taken for a keyword. */
const TOKEN = /"(?:\\.|[^"\\])*"|`(?:\\.|[^`\\])*`|#.*|\.\.\.|<?=>|[?$.]?[\p{L}\p{N}_']+|[()[\]{};]/gu;
const CLAUSES = new Set(["at", "from", "strict", "modulo", "where", "order", "limit", "offset"]);
const ACTIONS = new Set(["set", "delete", "put"]);

/** The words and signs that stand outside all brackets. A closing bracket counts as outside. */
export function* outerTokens(text: string): Generator<{ token: string; index: number }> {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth--;
    if (depth === 0) yield { token, index };
  }
}

export function blanked(text: string, start: number, end = text.length): string {
  return text.slice(0, start) + text.slice(start, end).replace(/[^\n]/g, " ") + text.slice(end);
}

/** The query that finds what a rule would replace. Text that is no rule comes back as it is. */
export function queryOfRule(text: string): string {
  const tokens = [...outerTokens(text)];
  const arrow = tokens.findIndex(({ token }) => token.endsWith("=>"));
  if (arrow < 0) return text;
  return blanked(text, tokens[arrow].index, tokens.slice(arrow).find(({ token }) => CLAUSES.has(token))?.index);
}

/** The query of a `modify`, without its actions. */
export function queryOfModify(text: string): string {
  return blanked(text, [...outerTokens(text)].find(({ token }) => ACTIONS.has(token))?.index ?? text.length);
}
