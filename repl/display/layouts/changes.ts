import type { Change, Path, ReadonlyStore } from "../../../src/index";
import { nodeAt } from "../../code/sources";
import { showPath } from "../../script/spelling";
import { evaluate } from "../../values";
import { GREEN, RED } from "../colour";
import { keyCell, type Layout, pathCell } from "../layout";
import { inNotation } from "../notation";
import { heading } from "../table";
import { preview } from "../cells/term-cell";

const NAMES = ["op", "key", "path", "before", "after"];

/** A formula up to this length is shown whole, since `a + b` to `b + a` reads better than two swapped leaves. */
const SHORT = 60;

/** A change of a root, with what stood at its path and what will. */
type Edit = Pick<Change, "op" | "key" | "path" | "before" | "after">;

/** The places at which a root changes. Two fields of a long record would not show in a table of the whole. */
export function editsOf({ op, key, path, before, after }: Change, store: ReadonlyStore): Edit[] {
  const [old, now] = [before, after].map((root) => root && nodeAt(root, path));
  const whole = [{ op, key, path, before: old, after: now }];
  if (!old || !now || (old.kind !== "record" && old.kind !== "list" && preview(old).length <= SHORT)) return whole;
  const edits = evaluate(store, "diff($old, $now)", { old, now })!.children.map(({ fields }): Edit => {
    const below = fields!.get("path")!.toJS() as Path;
    return { op, key, path: [...path, ...below], before: fields!.get("before"), after: fields!.get("after") };
  });
  // The roots may differ only in their sharing, or in how a number is spelt.
  return edits.length > 0 ? edits : whole;
}

export const EDITS: Layout<Edit> = {
  noun: "change",
  names: NAMES,
  headings: NAMES.map((name) => heading(name)),
  json: ({ op, key, path, before, after }) => ({ op, key, path, before, after }),
  csv: ({ op, key, path, before, after }, notation) => [
    op,
    key,
    showPath(path),
    ...[before, after].map((term) => (term ? inNotation(term, notation) : "")),
  ],
  cells: ({ op, key, path, before, after }, onScreen, notation) => [
    { text: op },
    keyCell(key),
    pathCell(path, onScreen),
    ...[before, after].map((term, i) => ({
      text: term ? (onScreen ? preview : inNotation)(term, notation) : "",
      style: i === 0 ? RED : GREEN,
    })),
  ],
};
