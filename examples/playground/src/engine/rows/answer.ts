import { LivedagError, outline, type Row, type Term } from "livedag";
import { isEmptyAnswer, slipsIn } from "../../../../../repl/portable";
import { concat, map, type Observable, of, switchMap } from "rxjs";
import { brief } from "../brief";
import type { Collection } from "../collection/collection";
import { faultOf, unplaced } from "../fault";
import { yielding } from "../interruption";
import type { Fault } from "../protocol";
import { readBox } from "../shell/box";
import { latexOf } from "./latex";

/** A term, as a list shows it. */
export interface Shown {
  readonly text: string;
  readonly latex: string | undefined;
}

export interface Match extends Shown {
  readonly id: string;
  readonly key: string;
  /** The slots' values, in the order of `slots`; undefined for one that has none. */
  readonly values: readonly (Shown | undefined)[];
  /** Whether the last commit brought it. */
  readonly fresh: boolean;
}

export interface Answer {
  /** The box's text, as it was typed. */
  readonly text: string;
  readonly limit: number;
  /** Whether the rows are stored nodes. */
  readonly placed: boolean;
  readonly slots: readonly string[];
  readonly matches: readonly Match[];
  /** The likely slips in the query. */
  readonly warnings: readonly Fault[];
  /** Undefined while the rows past `limit` are being counted. */
  readonly total?: number;
  /** What the last commit did to the total. */
  readonly change?: number;
}

export const shown = (term: Term): Shown => ({ text: brief(term), latex: latexOf(term) });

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
 * Gives a function that answers the box's query: its first rows, and then their number. It is called again after each
 * commit. An app with known queries would use `store.live`. That keeps every row, and a half-typed `?x` has one for
 * each of millions of nodes.
 */
export function answering(text: string, limit: number): (collection: Collection) => Observable<Answer> {
  const { query } = readBox(text);
  let known: Set<string> | undefined;
  let lastTotal: number | undefined;

  function firstRows(collection: Collection): Answer {
    const { slots, sites, warnings } = outline(query, collection.views);
    const rows = collection.rows(query, limit);
    const slips = isEmptyAnswer(rows) ? slipsIn(collection.store, { text: query }, collection.parameters) : warnings;
    const ids = idsOf(rows, sites > 0);
    const matches = rows.map(({ key, term, bindings }, i) => ({
      id: ids[i],
      key,
      ...shown(term),
      values: slots.map((slot) => (Object.hasOwn(bindings, slot) ? shown(bindings[slot]) : undefined)),
      fresh: known?.has(ids[i]) === false,
    }));
    known = new Set(ids);
    return { text, limit, placed: sites > 0, slots, matches, warnings: slips.map(faultOf) };
  }

  function placedFirstRows(collection: Collection): Answer {
    try {
      return firstRows(collection);
    } catch (error) {
      if (!(error instanceof LivedagError)) throw error;
      if (error.at?.text !== query) throw unplaced(error);
      if (error.code !== "missing-parameter") throw error;
      throw new LivedagError(error.code, error.reason, { at: error.at, hint: "param NAME: TERM sets it" });
    }
  }

  function withTotal(answer: Answer, total: number): Answer {
    const change = total - (lastTotal ?? total);
    lastTotal = total;
    return { ...answer, total, change };
  }

  function counted({ store, parameters }: Collection, answer: Answer): Observable<Answer> {
    if (answer.matches.length < limit) return of(withTotal(answer, answer.matches.length));
    const count$ = yielding(() => store.count(query, parameters), 30);
    return concat(of(answer), count$.pipe(map((total) => withTotal(answer, total))));
  }

  // The delays let the quick services, which follow the same commit, go first.
  return (collection) =>
    yielding(() => placedFirstRows(collection), 5).pipe(switchMap((answer) => counted(collection, answer)));
}
