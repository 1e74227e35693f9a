import { outline, type Row } from "livedag";
import { concat, map, type Observable, of, switchMap } from "rxjs";
import { brief } from "./brief";
import type { Collection } from "./collection";
import { yielding } from "./interruption";
import { latexOf } from "./latex";
import { queryOf } from "./rule";

export interface Match {
  readonly id: string;
  readonly key: string;
  readonly text: string;
  readonly latex: string | undefined;
  /** The slots' values, in the order of `slots`; undefined for one that has none. */
  readonly values: readonly (string | undefined)[];
  /** Whether the last commit brought it. */
  readonly fresh: boolean;
}

export interface Answer {
  /** The query or rule, as it was typed. */
  readonly text: string;
  readonly limit: number;
  readonly isRule: boolean;
  readonly slots: readonly string[];
  readonly matches: readonly Match[];
  /** Undefined while the rows past `limit` are being counted. */
  readonly total?: number;
  /** What the last commit did to the total. */
  readonly change?: number;
}

/**
 * A name for each row that outlasts an edit inside the match: its places, and its rank among the rows there.
 * A row that has no place goes by its term.
 */
export function idsOf(rows: readonly Row[], placed: boolean): string[] {
  const seen = new Map<string, number>();
  return rows.map((row) => {
    const places = placed ? JSON.stringify((row.sites ?? [row]).map(({ key, path }) => [key, path])) : `${row.term} `;
    seen.set(places, (seen.get(places) ?? 0) + 1);
    return places + seen.get(places);
  });
}

/**
 * The first rows of a query and then their number, again after each commit. An app with known queries would use
 * `store.live`. That keeps every row, and a half-typed `?x` has one for each of millions of nodes.
 */
export function answers(collection: Collection, text: string, limit: number): Observable<Answer> {
  const query = queryOf(text);
  const { slots, sites } = outline(query, collection.views);
  let known: Set<string> | undefined;
  let lastTotal: number | undefined;

  function firstRows(): Answer {
    const rows = collection.rows(query, limit);
    const ids = idsOf(rows, sites > 0);
    const matches = rows.map(({ key, term, bindings }, i) => ({
      id: ids[i],
      key,
      text: brief(term),
      latex: sites > 0 ? latexOf(term) : undefined,
      values: slots.map((slot) => (Object.hasOwn(bindings, slot) ? brief(bindings[slot], 80) : undefined)),
      fresh: known?.has(ids[i]) === false,
    }));
    known = new Set(ids);
    return { text, limit, isRule: query !== text, slots, matches };
  }

  function withTotal(answer: Answer, total: number): Answer {
    const change = total - (lastTotal ?? total);
    lastTotal = total;
    return { ...answer, total, change };
  }

  function counted(answer: Answer): Observable<Answer> {
    if (answer.matches.length < limit) return of(withTotal(answer, answer.matches.length));
    const count$ = yielding(() => collection.store.count(query), 30);
    return concat(of(answer), count$.pipe(map((total) => withTotal(answer, total))));
  }

  // The delays let the quick services, which follow the same commit, go first.
  return collection.versions$.pipe(switchMap(() => yielding(firstRows, 5).pipe(switchMap(counted))));
}
