import { string } from "../../../dag/build";
import type { Term } from "../../../dag/term";
import { asText } from "../../../dag/value/value";
import type { MatchState } from "../../match/state";
import { type Arguments, type Builtin, condition, fault } from "../scope";
import { textArgument } from "./builtin";

const HINT = 'a backslash is doubled in a string, as in "\\\\d+"; includes(?s, part) looks for a text as it is';

/** The expression, or else what JavaScript finds wrong with it. */
function regexOf(source: string): RegExp | string {
  try {
    return new RegExp(source, "u");
  } catch (error) {
    return (error as Error).message.split(": ").at(-1)!;
  }
}

/**
 * Compiles a search for the second argument in the first. A faulty expression is refused if it is written or passed. One
 * that comes from the data matches nothing, so that a write cannot end the queries that read it.
 */
function searchOf(args: Arguments): (state: MatchState) => RegExpExecArray | null {
  const { scope, syntax } = args;
  const [textIn, sourceIn] = [textArgument(args, 0), textArgument(args, 1)];
  const refuse = (what: string): never => {
    throw fault(scope, syntax[1], "bad-guard", `This regular expression cannot be used: ${what}.`, HINT);
  };
  const [, given] = syntax;
  const faultIn = (term: Term): string | false => {
    const regex = regexOf(asText(term) ?? "");
    return typeof regex === "string" && regex;
  };
  const wrong =
    given.type === "leaf"
      ? faultIn(given.term)
      : given.type === "parameter" && scope.shapeOf(given.name, given.at, faultIn);
  if (wrong) refuse(wrong);

  let last = { source: "", regex: regexOf("") };
  return (state) => {
    const [text, source] = [asText(textIn(state)), asText(sourceIn(state))];
    if (text === undefined || source === undefined) return null;
    if (source !== last.source) last = { source, regex: regexOf(source) };
    try {
      return typeof last.regex === "string" ? null : last.regex.exec(text);
    } catch {
      // JavaScript compiles an expression when it first runs, and backtracks on a stack of limited size.
      return refuse("it is too large, or needs too much memory for this text");
    }
  };
}

/** The functions that take one of JavaScript's regular expressions, as a text. */
export const REGEX_FUNCTIONS: readonly Builtin[] = [
  {
    usage: "regex(?s, expression)",
    need: "costly",
    compile(args) {
      const search = searchOf(args);
      return condition((state) => search(state) !== null);
    },
  },
  {
    usage: "extract(?s, expression)",
    need: "costly",
    compile(args) {
      const search = searchOf(args);
      return {
        type: "string",
        value: (state) => {
          const match = search(state);
          const part = match?.[match.length > 1 ? 1 : 0];
          return part === undefined ? undefined : string(part);
        },
      };
    },
  },
];
