import { type LivedagError, quote } from "../../dag/error";
import { CALL, KINDS, RECORD } from "../../dag/label";
import { INFIX } from "../../dag/operators";
import { showName } from "../../dag/printer";
import { sizeOf } from "../../dag/sharing";
import type { IndexKey } from "../../query/match/index-key";
import type { Meter } from "../../query/meter";
import type { Plan } from "../../query/plan/plan";
import { brief, showPattern } from "../../query/plan/show";
import type { Source } from "../../query/match/source";
import { candidatesOf } from "../sources/access-path";
import { type Collection, startOf } from "../sources/candidates";

/** How one pattern of a query is looked for. */
interface SourcePlan {
  readonly pattern: string;
  /** The index entry that the search starts from, in words. */
  readonly start: string;
  /** How many distinct terms, or roots, the pattern is tried at. */
  readonly candidates: number;
}

/**
 * How a query will run. The wording may change between versions.
 *
 * @example
 * store.explain("log(?u) / ?u").sources[0].start; // "the head log"
 */
export interface Explanation {
  /** The query's sources, and then the patterns under its `exists`. */
  readonly sources: readonly SourcePlan[];
  /** What is probably a slip, such as a misspelled head. A `Store` always gives this list. */
  readonly warnings?: readonly LivedagError[];
  /** All of it, for people. */
  readonly text: string;
}

const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;

function entryOf({ label, term }: IndexKey): string {
  if (term) return `the ${term.first ? "term" : KINDS[label.kind]} ${brief(term)}`;
  if (label.kind === CALL) return `the head ${INFIX.has(label.name) ? label.name : showName(label.name)}`;
  return label.kind === RECORD ? `the record head ${showName(label.name)}` : "the lists";
}

function startFor(
  source: Source,
  collection: Collection,
  early: boolean,
  meter: Meter,
): [start: string, candidates: number, how: string] {
  const start = startOf(source, collection, early);
  if (start.access) {
    const { indexKey, seeds } = start.access;
    const entries = counted(seeds[0].length + seeds[1].length, "distinct term");
    const candidates = new Set(candidatesOf(start.access, collection.table, meter)).size;
    const climb = indexKey.route.length > 0 ? `, and climbs ${counted(indexKey.route.length, "level")}` : "";
    return [entryOf(indexKey), candidates, ` (${entries})${climb}`];
  }
  const roots = [...start.roots].filter(({ key }) => source.takesKey?.(key) ?? true);
  const which = source.glob === undefined ? "every root" : `the roots from ${quote(source.glob)}`;
  if (source.atRoot) return [which, roots.length, ""];
  const nodes = roots.reduce((sum, { term }) => sum + sizeOf(term), 0);
  return [which, Math.min(nodes, collection.table.size), ", and goes down"];
}

export function explain(plan: Plan, collection: Collection, meter: Meter): Explanation {
  const early = plan.limit !== Infinity && plan.order.length === 0;
  const lines: string[] = [];
  const sources = [...plan.sources, ...plan.exists].map((source, i): SourcePlan => {
    const pattern = showPattern(source.pattern, plan.slotNames);
    const [start, candidates, how] = startFor(source, collection, early && i === 0, meter);
    const common = source.outer.map((slot) => `?${plan.slotNames[slot]}`).join(", ");
    lines.push(i < plan.sources.length ? pattern : `exists(${pattern})`);
    lines.push(`  starts from ${start}${how}: ${counted(candidates, "candidate")}`);
    if (common) lines.push(`  is indexed on ${common}`);
    else if (i > 0 && i < plan.sources.length)
      lines.push("  has no slot in common with those before it, so every pair is tried");
    return { pattern, start, candidates };
  });
  if (plan.order.length > 0) lines.push("All rows are found, and then sorted.");
  if (early) lines.push(`It stops after ${counted(plan.limit, "row")}.`);
  return { sources, text: lines.join("\n") };
}
