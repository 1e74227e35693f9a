// All that the app asks. Whatever a person has typed goes in as a parameter, never as part of a query's text.
import { compile } from "livedag";
import type { Issue, Status } from "./issues";
import { wordsOf } from "./words";

/** `waitsFor(a, b, steps)`: a is blocked by b, directly or through other issues, and the shortest way has that many steps. */
export const VIEWS = [
  "waitsFor(?a, ?b, min(1)): {id: ?a, blockedBy: [..., ?b, ...]} at root",
  "waitsFor(?a, ?c, min(?steps + 1)): waitsFor(?a, ?b, ?steps), {id: ?b, blockedBy: [..., ?c, ...]} at root",
];

export const STATUS_COUNTS = compile("{status: ?status} at root select ?status, count() as ?count").as<{
  status: Status;
  count: number;
}>();

export const LABEL_COUNTS = compile("{labels: [..., ?label, ...]} at root select ?label, count() as ?count").as<{
  label: string;
  count: number;
}>();

export const ISSUE = compile("?issue @ {id: $id} at root select ?issue").as<{ issue: Issue }>();

/** An issue in a list of related ones. */
type Relative = Pick<Issue, "id" | "title" | "status"> & { steps: number };

export const BLOCKERS = compile(`
  waitsFor($id, ?id, ?steps), {id: ?id, title: ?title, status: ?status} at root
  select ?id, ?title, ?status, ?steps order by ?steps, ?id`).as<Relative>();

export const WAITING = compile(`
  waitsFor(?id, $id, ?steps), {id: ?id, title: ?title, status: ?status} at root
  select ?id, ?title, ?status, ?steps order by ?steps, ?id`).as<Relative>();

export const PAGE_SIZE = 20;

export interface Filter {
  readonly search: string;
  readonly status?: Status;
  readonly label?: string;
  /** From 0. */
  readonly page: number;
}

export type Listed = Pick<Issue, "id" | "title" | "status" | "labels"> & { blocked: boolean };

/** The query for one page of the list, newest first. It asks for one row more, which tells whether another page follows. */
export function pageOf({ search, status, label, page }: Filter) {
  // Sorted as an issue's prefixes are, so that one pattern finds them all.
  const words = wordsOf(search).sort();
  const query = compile(`
    {
      id: ?id, title: ?title, blockedBy: ?blockers,
      status: ?status ${status === undefined ? "" : "@ $status"},
      labels: ?labels ${label === undefined ? "" : "@ [..., $label, ...]"},
      prefixes: [${words.map((_, i) => `..., $word${i}, `).join("")}...]
    } at root
    select ?id, ?title, ?status, ?labels,
      exists(?blocker in ?blockers, {id: ?blocker, status: ?its} at root where ?its != "done") as ?blocked
    order by ?id desc limit $limit offset $offset`).as<Listed>();
  const wordParams = Object.fromEntries(words.map((word, i) => [`word${i}`, word]));
  return { query, params: { status, label, ...wordParams, limit: PAGE_SIZE + 1, offset: page * PAGE_SIZE } };
}
