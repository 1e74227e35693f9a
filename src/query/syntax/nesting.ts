import { faultAt } from "./syntax";

/** Ohm recurses, and would overflow the stack on deeper text. */
const MAX_NESTING = 64;
/** Patterns are compiled by recursion. Only a long chain of operators, or a pattern built by hand, gets this deep. */
export const MAX_PATTERN_DEPTH = 1000;
export const TOO_DEEP = "This query passes the limit of 1,000 levels of operators.";
export const USE_A_PARAMETER = "a large term can be passed as a $parameter";

const TOKENS = /"(?:\\.|[^"\\\n])*"?|`(?:\\.|[^`\\\n])*`?|#.*|[?$]?[\p{L}\p{N}_']+|[()[\]{},@]/gu;

/** Refuses query text that nests too deeply. A bracket opens a level, and so do `let` and `@`. */
export function checkNesting(text: string): void {
  if (text.length <= MAX_NESTING) return;
  const levels: string[] = [];
  for (const { 0: token, index } of text.matchAll(TOKENS)) {
    if (token === "let" || "([{@".includes(token)) levels.push(token);
    else if (token === ",") while (levels.at(-1) === "@") levels.pop();
    else if (")]}".includes(token)) while (/let|@/.test(levels.pop() ?? ""));
    if (levels.length > MAX_NESTING) {
      throw faultAt(
        text,
        index,
        "nesting-limit",
        "This query passes the limit of 64 levels of nesting.",
        USE_A_PARAMETER,
      );
    }
  }
}
