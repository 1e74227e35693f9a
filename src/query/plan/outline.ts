import { LivedagError } from "../../dag/error";
import type { Misreading } from "../../dag/text/misreading";
import type { Language } from "../language";
import { parseGrouping } from "../syntax/parser";
import { type Grouping, querySpot, type SourceSyntax, type Statement } from "../syntax/syntax";
import { bareNames } from "../syntax/warnings/bare-names";
import { constantOrders } from "../syntax/warnings/constant-order";
import { QueryParts } from "../syntax/warnings/query-parts";
import { topCall } from "./clauses/sources";
import { compileQuery, readQuery } from "./query";

/** What the rows of a query will look like. */
export interface Outline {
  /** The names in `bindings`, in order, those that may have no value included. */
  readonly slots: readonly string[];
  /** The most nodes that a row has: 0 if rows have no place, 1 for a plain query, and more in a join's `sites`. */
  readonly sites: number;
  /** Likely mistakes that can be found without a store, and that may spoil an answer even if it has rows. */
  readonly warnings: readonly LivedagError[];
  /** If the text ends in `by ?x, …`, as after the shell's `count`: the offset of that word, the slots' names, and its `limit`. */
  readonly by?: Grouping;
}

/** Reads and checks a query, and tells what its rows will look like. */
export function outlineOf(text: string, views: Iterable<string>, language: Language): Outline {
  const by = text.includes("by") ? parseGrouping(text, language.syntax) : undefined;
  try {
    const query = text.slice(0, by?.at);
    const statement = readQuery(query, language) as Statement;
    const slots = statement.select?.columns.map(({ name }) => name) ?? compileQuery(query, language).slots;
    const parts = new QueryParts(statement, language);
    const warnings = [...bareNames(parts), ...constantOrders(parts), ...(by ? cutBeforeGrouping(statement) : [])].map(
      ({ offset, code, reason, hint }) => new LivedagError(code, reason, { at: querySpot(text, offset), hint }),
    );
    const local = statement.views?.map(({ name }) => name) ?? [];
    return { slots, sites: sitesOf(statement, new Set([...views, ...local])), warnings, ...(by && { by }) };
  } catch (error) {
    if (!by || !(error instanceof LivedagError) || !error.at) throw error;
    throw new LivedagError(error.code, error.reason, { at: { ...error.at, text }, hint: error.hint });
  }
}

/** In `count P limit 3 by ?x`, the limit belongs to the query. */
function cutBeforeGrouping({ limit, offset }: Statement): Misreading[] {
  const cut = limit ?? offset;
  if (!cut) return [];
  const reason = `This ${limit ? "limit" : "offset"} cuts the rows before they are grouped, and not the groups.`;
  const hint =
    "for the largest groups, write count … by ?x limit N; " + "if the rows are meant, put the query in parentheses";
  return [{ offset: cut.at, code: "limit-before-by", reason, hint }];
}

function sitesOf({ sources, select }: Statement, views: ReadonlySet<string>): number {
  const sites = sources.map((source) => {
    if (source.query) return sitesOf(source.query, views);
    return source.in || source.along || readsView(source, views) ? 0 : 1;
  });
  return select || sites[0] === 0 ? 0 : sites.reduce((sum, count) => sum + count);
}

function readsView({ pattern, atRoot, from, under }: SourceSyntax, views: ReadonlySet<string>): boolean {
  const call = topCall(pattern!);
  return !atRoot && !from && !under && call !== undefined && views.has(call.head);
}
