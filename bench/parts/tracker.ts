// The example tracker with 100,000 issues: livedag's share of a keystroke and of an edit, with all the app's queries live.
import assert from "node:assert/strict";
import { type Query, Store } from "../..";
import type { Subscription } from "rxjs";
import { apply, type Edit } from "../../examples/tracker/data/edits";
import * as queries from "../../examples/tracker/data/queries";
import { MOST_SAMPLES } from "../../examples/tracker/data/samples";
import { type Issue, schema } from "../../examples/tracker/data/schema";
import { median, timed } from "../harness/measure";
import { featured, type Row, under } from "../harness/rows";

const ISSUES = 100_000;
const FRAME_MS = 16;
const SEARCHES = ["fix the login form", "safari calendar", "cache webhooks at midnight", "the zebra", "retry redesign"];

/** What a call of `useLive` costs the store: a `find` to render, and then a subscription in place of the last one. */
class Hook {
  values: readonly Readonly<Record<string, unknown>>[] = [];
  private subscription: Subscription | undefined;

  constructor(private readonly store: Store) {}

  ask(query: Query, params?: object): this {
    this.values = this.store.find(query, params).map((row) => row.values);
    this.subscription?.unsubscribe();
    this.subscription = this.store
      .live(query, params)
      .subscribe((rows) => (this.values = rows.map((row) => row.values)));
    return this;
  }
}

/** The app without its components. */
class Tracker {
  readonly store = new Store({ schema, history: 0 });
  filter: queries.Filter = { search: "", page: 0 };
  readonly list = new Hook(this.store);
  private readonly panel = [queries.BLOCKERS, queries.WAITING].map((query) => ({
    query,
    hook: new Hook(this.store),
  }));

  constructor() {
    for (let done = 0; done < ISSUES; done += MOST_SAMPLES)
      this.store.transact((tx) => apply(tx, { kind: "add samples", batch: String(done), count: MOST_SAMPLES }));
  }

  mount(): void {
    for (const query of [queries.COUNTS, queries.LABEL_COUNTS]) new Hook(this.store).ask(query);
    this.narrow({});
  }

  narrow(change: Partial<queries.Filter>): void {
    this.filter = { ...this.filter, page: 0, ...change };
    this.list.ask(queries.PAGE, queries.paramsOf(this.filter));
  }

  open(id: string): void {
    for (const { query, hook } of this.panel) hook.ask(query, { id });
  }
}

/** The ids that the list should show, by a filter over plain objects. */
function expectedIds(all: readonly Issue[], { search, status, label, page }: queries.Filter): string[] {
  const starts = search.split(" ").map((word) => new RegExp(`\\b${word}`, "i"));
  const fitting = all.filter(
    (issue) =>
      (status ?? issue.status) === issue.status &&
      (label === undefined || issue.labels.includes(label)) &&
      starts.every((start) => start.test(issue.title)),
  );
  const start = page * queries.PAGE_SIZE;
  return fitting
    .reverse()
    .slice(start, start + queries.PAGE_SIZE + 1)
    .map(({ id }) => id);
}

export function run(): Row[] {
  const tracker = new Tracker();
  const { store, list } = tracker;
  const mounted = timed(() => tracker.mount()).ms;
  const all = store.find("?issue @ Issue{} at root").map(({ values }) => values.issue);
  const indexed = timed(() => tracker.narrow({ search: "z" })).ms;
  // Collecting what the check has just made is no part of the app's time.
  globalThis.gc?.();

  const times = new Map<string, number[]>();
  function measure(kind: string, work: () => void): void {
    times.set(kind, [...(times.get(kind) ?? []), timed(work).ms]);
  }
  function narrow(kind: string, change: Partial<queries.Filter>): void {
    measure(kind, () => tracker.narrow(change));
    assert.deepEqual(
      list.values.map(({ id }) => id),
      expectedIds(all, tracker.filter),
    );
  }
  const edit = (made: Edit): void => measure("An edit", () => store.optimistic((tx) => apply(tx, made)).confirm());

  for (const chosen of [{}, { status: "doing" }, { label: "security" }] as const) {
    narrow("Choose a status or a label", { search: "", ...chosen });
    for (let page = 1; page <= 10; page++) narrow("Turn a page", { page });
    for (const search of SEARCHES) {
      for (let length = 1; length <= search.length; length++)
        narrow("A keystroke", { search: search.slice(0, length) });
    }
  }

  tracker.narrow({ search: "", status: "todo", label: undefined });
  for (let round = 0; round < 50; round++) {
    const { id, number, title } = store.collection("Issue").get(list.values[round % queries.PAGE_SIZE].id as string)!;
    measure("Open an issue", () => tracker.open(id));
    edit({ kind: "title", id, from: title, to: `Rename issue ${round}` });
    edit({ kind: "label", id, label: "urgent" });
    edit({ kind: "block", id, blocker: all[number - 1000].id });
    edit({ kind: "add", id: `new-${round}`, title: `Add issue ${round}` });
    edit({ kind: "status", id: `new-${round}`, from: "todo", to: "doing" });
    edit({ kind: "status", id, from: "todo", to: "done" });
    if (round % 2 === 0) edit({ kind: "delete", id });
    assert.ok(list.values.length > queries.PAGE_SIZE && list.values.every((row) => row.id !== id));
  }

  const detail = "The issue tracker with 100,000 issues";
  const row = (work: string, ours: number): Row => under(FRAME_MS, { detail, work, ours, unit: "ms" });
  const slowest = (kind: string): Row =>
    row(`${kind}, slowest of ${times.get(kind)!.length}`, Math.max(...times.get(kind)!));
  const middle = (kind: string): Row => row(`${kind}, median`, median(times.get(kind)!));
  const firstRender: Row = {
    detail,
    work: "The first render, which counts all issues and builds an index",
    ours: mounted,
    unit: "ms",
  };
  return [
    featured("The tracker's first render, which builds an index", firstRender),
    featured("The tracker's median keystroke", middle("A keystroke")),
    featured("The tracker's slowest keystroke", slowest("A keystroke")),
    featured("The tracker's median edit", middle("An edit")),
    featured("The tracker's slowest edit", slowest("An edit")),
    ...[...times.keys()].flatMap((kind) => [middle(kind), slowest(kind)]),
    firstRender,
    { detail, work: "The first search, which builds the index of words", ours: indexed, unit: "ms" },
  ];
}
