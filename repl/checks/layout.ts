import type { Problem } from "./problems";
import { showKey, showPath } from "../script/spelling";
import { RED, YELLOW } from "../display/colour";
import type { Layout } from "../display/layout";
import { inNotation, type Notation } from "../display/notation";
import { escaped } from "../display/text";

const messageOf = (problem: Problem, notation: Notation): string =>
  problem.message((value) => inNotation(value, notation));

/** Findings, one on a line, as a compiler prints them. With `hasCode`, CSV has columns for the positions. */
export function findingLayout(hasCode: boolean): Layout<Problem> {
  return {
    noun: "finding",
    names: ["check", "level", "message", "key", "path", ...(hasCode ? ["line", "column"] : [])],
    json(problem, notation) {
      const { check, level, key, path, region } = problem;
      return {
        check,
        level,
        message: messageOf(problem, notation),
        key,
        path,
        line: region?.line,
        column: region?.column,
      };
    },
    csv(problem, notation) {
      const { check, level, key, path, region } = problem;
      const position = hasCode ? [region?.line, region?.column].map((n) => String(n ?? "")) : [];
      return [check, level, messageOf(problem, notation), key, showPath(path), ...position];
    },
    cells(problem, _, notation) {
      const { check, level } = problem;
      const oneLine = (text: string): string => escaped(text).replaceAll("\n", "\\n");
      const place = placeOf(problem);
      const start = place && `${oneLine(place)}: `;
      const text = start + oneLine(`${level} ${showKey(check)}: ${messageOf(problem, notation)}`);
      const span = { start: start.length, end: start.length + level.length, style: level === "error" ? RED : YELLOW };
      return [{ text, spans: [span], whole: true }];
    },
  };
}

/** A row of `select` or of a view has no place. */
function placeOf({ key, path, region }: Problem): string {
  if (region) return `${key}:${region.line}:${region.column}`;
  return path.length > 0 ? `${showKey(key)} ${showPath(path)}` : key && showKey(key);
}
