// The likely causes of no rows in a pattern that is written as code.
import { string } from "../../dag/build";
import { RECORD } from "../../dag/label";
import type { Misreading } from "../../dag/text/misreading";
import { placeholderNamed } from "../../query/syntax/code/placeholders";
import type { PatternPart } from "../../query/syntax/query-parts";
import type { Vocabulary } from "./vocabulary";

/** Whether the part comes from a `js"…"` or a `ts"…"`. The user has then not written its heads and fields. */
export function isCode({ syntax }: PatternPart, text: string): boolean {
  return text.startsWith('js"', syntax.at) || text.startsWith('ts"', syntax.at);
}

/** The types whose keyword is also a name, as in `TSAnyKeyword`. */
const KEYWORD_TYPES = "Any BigInt Boolean Never Number Object String Symbol Undefined Unknown".split(" ");

/** `js"require('$M')"`, in which `$M` is no slot, and `ts"any"`, which is a variable. */
export function slipInCode(
  { syntax, parent }: PatternPart,
  query: string,
  vocabulary: Vocabulary,
): Misreading | undefined {
  const text = syntax.type === "leaf" ? syntax.term.value : undefined;
  if (typeof text !== "string") return undefined;
  const offset = syntax.at;
  if (placeholderNamed(text) && !vocabulary.hasAtom(string(text))) {
    const hint = `for any value, write ${text} without quotes`;
    return { offset, code: "slot-in-string", reason: `In a string, ${text} is plain text.`, hint };
  }
  const isWhole = query.startsWith(`"${text}"`, offset + 2);
  const type = parent?.head === "Identifier" && isWhole && KEYWORD_TYPES.find((name) => name.toLowerCase() === text);
  if (!type || !vocabulary.hasHead(RECORD, `TS${type}Keyword`)) return undefined;
  const hint = `the type is TS${type}Keyword{}, or stands in code such as ts"$A as ${text}"`;
  return { offset, code: "type-as-name", reason: `Here ${text} is a variable's name, and not a type.`, hint };
}
