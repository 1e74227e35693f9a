import { quote } from "../../dag/error";
import { CALL, KINDS, RECORD } from "../../dag/label";
import { sizeOf } from "../../dag/sharing";
import { INFIX } from "../../dag/text/operators";
import { showName } from "../../dag/text/printer";
import { type Access, candidatesOf } from "../../engine/access/access-path";
import { Flow } from "../../engine/flow";
import type { Ordering } from "../../engine/operator";
import type { StoreRuntime } from "../../engine/runtime";
import { MatchSource } from "../../engine/sources/match-source";
import type { IndexKey } from "../../query/match/index-key";
import type { Layout, MatchNode } from "../../query/plan/logical";
import type { Plan } from "../../query/plan/plan";
import { brief } from "../../query/plan/show";
import type { Explanation } from "../../store/diagnosis";
import { counted } from "./counted";
import { PlanPrinter, type SourceReading } from "./plan-printer";

export function explain(plan: Plan, runtime: StoreRuntime): Explanation {
  const printer = new PlanPrinter((node, layout, order) => readingOf(node, layout, order, runtime), runtime.parameters);
  const text = printer.print(plan);
  return { sources: printer.sources, text };
}

function entryOf({ label, term }: IndexKey): string {
  if (term) return `the ${term.first ? "term" : KINDS[label.kind]} ${brief(term)}`;
  if (label.kind === CALL) return `the head ${INFIX.has(label.name) ? label.name : showName(label.name)}`;
  return label.kind === RECORD ? `the record head ${showName(label.name)}` : "the lists";
}

function fromIndex(access: Access, { snapshot, meter }: StoreRuntime): SourceReading {
  const { paths } = access;
  const candidates = new Set(candidatesOf(access, snapshot.table, meter)).size;
  const entries = [...new Set(paths.map(({ indexKey }) => entryOf(indexKey)))];
  const start =
    entries.length > 3 ? `${entries[0]} and ${entries.length - 1} others` : entries.join(" or ") || "an empty list";
  const terms = paths.flatMap(({ seeds }) => seeds).reduce((sum, { length }) => sum + length, 0);
  const levels = paths.reduce((most, { indexKey }) => Math.max(most, indexKey.route.length), 0);
  return {
    start,
    candidates,
    how: ` (${counted(terms, "distinct term")})${levels > 0 ? `, and climbs ${counted(levels, "level")}` : ""}`,
  };
}

function readingOf(node: MatchNode, layout: Layout, order: Ordering | undefined, runtime: StoreRuntime): SourceReading {
  const source = node.source.given(runtime.parameters);
  const choice = new MatchSource(node, new Flow(runtime, layout), [], runtime, false).choose({ bounds: [], order });
  if (!choice) return { start: "nothing", candidates: 0, how: ", since its guard compares with no value" };
  if (choice.index)
    return { start: choice.index.describe(), candidates: choice.rows, how: choice.sorted > 0 ? ", in order" : "" };
  if (choice.start.access) return fromIndex(choice.start.access, runtime);
  const roots = [...choice.start.roots].filter(({ key }) => source.takesKey?.(key) ?? true);
  const start = source.glob === undefined ? "every root" : `the roots from ${quote(source.glob)}`;
  if (source.atRoot) return { start, candidates: roots.length, how: "" };
  const nodes = roots.reduce((sum, { term }) => sum + sizeOf(term), 0);
  return { start, candidates: Math.min(nodes, runtime.snapshot.table.size), how: ", and goes down" };
}
