// All that the app asks. Whatever a person has typed goes in as a parameter, never as part of a query's text.
import { compile } from "livedag";
import type { Status } from "./schema";

export const COUNTS = compile("Issue{status: ?status, sample: ?sample} at root select ?status, ?sample, count()");
export const LABEL_COUNTS = compile("Issue{labels: [..., ?label, ...]} at root select ?label, count()");
export const NEWEST_SAMPLES = compile("Issue{id: ?id, number: ?n, sample: true} at root order by ?n desc limit $count");
export const BY_NUMBER = compile("Issue{number: $number, id: ?id} at root");

/** The edges from each issue to those that it waits for. */
const WAITS = "(Issue{id: ?from, blockedBy: [..., ?to, ...]} at root select ?from, ?to)";

/** It has a row if `$blocker` holds up `$id`, directly or through other issues. */
export const BLOCKS = compile(`reach($id, $blocker) along ${WAITS}`);

export const BLOCKERS = compile(`
  reach($id, ?id) along ${WAITS}, ?issue @ Issue{id: ?id} at root
  select ?issue, exists(Issue{id: $id, blockedBy: [..., ?id, ...]} at root) as ?direct
  order by ?direct desc, ?issue.number desc`).as<{ direct: boolean }>();

export const WAITING = compile(`
  reach(?id, $id) along ${WAITS}, ?issue @ Issue{id: ?id} at root
  select ?issue, includes(?issue.blockedBy, $id) as ?direct
  order by ?direct desc, ?issue.number`).as<{ direct: boolean }>();

export const PAGE_SIZE = 20;

export interface Filter {
  readonly search: string;
  readonly status?: Status;
  readonly label?: string;
  /** From 0. */
  readonly page: number;
}

export const MATCHES = compile(`
  Issue{...$fields, id: ?id, number: ?number, title: ?title, status: ?status, labels: ?labels, blockedBy: ?blockers} at root
  where search(?title, $words) and ($label == null or $label in ?labels)`);

/** One page of the list, newest first. */
export const PAGE = compile(`
  Issue{...$fields, id: ?id, number: ?number, title: ?title, status: ?status, labels: ?labels, blockedBy: ?blockers} at root
  where search(?title, $words) and ($label == null or $label in ?labels)
  select ?id, ?number, ?title, ?status, ?labels,
    exists(?blocker in ?blockers, Issue{id: ?blocker, status: "todo" | "doing"} at root) as ?blocked
  order by ?number desc limit $limit offset $offset`).as<{ blocked: boolean }>();

/** A word of a search that is an issue's number, as #3 is. A lone # is the beginning of one. */
const NUMBER = /(?<!\S)#(\d{0,15})(?!\S)/;

/** The parameters of `PAGE` and `MATCHES`. They ask for one row more than a page has, which tells whether another follows. */
export function paramsOf({ search, status, label, page }: Filter) {
  const digits = NUMBER.exec(search)?.[1];
  return {
    fields: { status, number: digits ? Number(digits) : undefined },
    words: search.replace(NUMBER, ""),
    label: label ?? null,
    limit: PAGE_SIZE + 1,
    offset: page * PAGE_SIZE,
  };
}
