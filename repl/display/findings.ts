import type { Finding } from "../../src/index";
import type { Locator } from "../code/sources";
import { showKey, showPath } from "../script/spelling";
import { RED, YELLOW } from "./colour";
import { excerptOf } from "./excerpts";
import type { Layout } from "./layout";
import { inNotation, type Notation } from "./notation";
import { escaped } from "./text";

/** Findings, one on a line, as a compiler prints them. */
export function findingLayout(locate: Locator | undefined): Layout<Finding> {
  /** Code is shown as it is written in its file. */
  const messageOf = (finding: Finding, notation: Notation): string =>
    finding.messageWith((value) => {
      const source = locate && excerptOf(value, finding.row.sites ?? [finding.row], locate);
      return source ?? (value.kind === "string" ? undefined : inNotation(value, notation));
    });
  return {
    noun: "finding",
    names: ["check", "level", "message", "key", "path"],
    json(finding, notation) {
      const { check, level, row } = finding;
      return { check, level, message: messageOf(finding, notation), key: row.key, path: row.path };
    },
    csv(finding, notation) {
      const { check, level, row } = finding;
      return [check, level, messageOf(finding, notation), row.key, showPath(row.path)];
    },
    cells(finding, _, notation) {
      const { check, level, row } = finding;
      const oneLine = (text: string): string => escaped(text).replaceAll("\n", "\\n");
      // A row of `select` or of a view has no place.
      const place = row.path.length > 0 ? `${showKey(row.key)} ${showPath(row.path)}` : row.key && showKey(row.key);
      const start = place && `${oneLine(place)}: `;
      const text = start + oneLine(`${level} ${showKey(check)}: ${messageOf(finding, notation)}`);
      const span = { start: start.length, end: start.length + level.length, style: level === "error" ? RED : YELLOW };
      return [{ text, spans: [span], whole: true }];
    },
  };
}
