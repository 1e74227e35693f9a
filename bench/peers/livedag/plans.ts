// Selective queries, subscriptions and writes. Every answer is compared with one from plain arrays.
import { type Row, Store } from "../../../dist/index.js";
import { type Order, orders } from "../../data/orders";
import { random } from "../../data/random";
import { assertAgree } from "../../harness/agreement";
import { median, megabytesHeld, timed } from "../../harness/measure";
import { ORDER, storeOfOrders } from "./orders";

const [WARM_RUNS, TIMED_RUNS, CHECKED_RUNS] = [700, 300, 20];
const WATCHERS = 1000;
const TOP = `${ORDER} where ?id != $n order by ?total desc limit 20`;

const idsOf = (rows: readonly Row[]): number[] => rows.map(({ bindings }) => Number(String(bindings.id)));
const topOf = (all: Order[], n: number): Order[] =>
  all
    .filter(({ id, total }) => id !== n && total > all.length - 30)
    .sort((a, b) => b.total - a.total)
    .slice(0, 20);

/** `n` is below a quarter of the number of orders. */
const QUERIES: { name: string; query: string; watched?: true; expected(all: Order[], n: number): Order[] }[] = [
  {
    name: "`== $n`",
    query: `${ORDER} where ?customer == $n`,
    expected: (all, n) => all.filter((order) => order.customer === n),
  },
  {
    name: "a narrow range",
    query: `${ORDER} where ?total >= $n and ?total < $n + 10`,
    expected: (all, n) => all.filter(({ total }) => total >= n && total < n + 10),
  },
  {
    name: "`in` three values",
    query: `${ORDER} where ?id in [$n, $n + 5, $n + 900]`,
    expected: (all, n) => [all[n], all[n + 5], all[n + 900]],
  },
  {
    name: "a join from one row",
    query: `${ORDER}, Customer{id: ?customer}, Order{id: $n, customer: ?customer}`,
    watched: true,
    expected: (all, n) => all.filter(({ customer }) => customer === all[n].customer),
  },
  { name: "a top 20", query: TOP, watched: true, expected: topOf },
];

/** The median microseconds of `work`, once the code is warm and any index is built. */
function microsOf(
  what: string,
  bound: number,
  work: (n: number) => readonly Row[],
  expected: (n: number) => Order[],
): number {
  const { below } = random(8);
  const runs = Array.from({ length: WARM_RUNS + TIMED_RUNS }, () => {
    const n = below(bound);
    return { n, ...timed(() => work(n)) };
  });
  for (const { n, value } of runs.slice(-CHECKED_RUNS))
    assertAgree(
      what,
      idsOf(value),
      expected(n).map(({ id }) => id),
    );
  return 1000 * median(runs.slice(WARM_RUNS).map(({ ms }) => ms));
}

function firstEmission(store: Store, query: string, n: number): readonly Row[] {
  let rows: readonly Row[] = [];
  store
    .live(query, { n })
    .subscribe((now) => (rows = now))
    .unsubscribe();
  return rows;
}

/** The microseconds that each kind of work takes among `size` orders. */
export function selective(size: number): [work: string, micros: number][] {
  const [store, all] = [storeOfOrders(size), orders(size)];
  const figures: [string, number][] = [];
  const measure = (
    work: string,
    ...rest: [bound: number, (n: number) => readonly Row[], (n: number) => Order[]]
  ): number => figures.push([work, microsOf(work, ...rest)]);
  for (const { name, query, watched, expected } of QUERIES) {
    measure(
      `Find ${name}`,
      size / 4,
      (n) => store.find(query, { n }),
      (n) => expected(all, n),
    );
    if (watched)
      measure(
        `Subscribe to ${name}`,
        size / 4,
        (n) => firstEmission(store, query, n),
        (n) => expected(all, n),
      );
  }

  const afterUndo = (n: number): Row[] => (store.set(`o${n}`, ["total"], 1e9), store.undo(), store.find(TOP, { n }));
  measure("Write, undo, and find a top 20", size / 4, afterUndo, (n) => topOf(all, n));

  // The ranges lie above all the totals, so a write that moves an order into one of them concerns that watcher alone.
  let added: readonly Row[] = [];
  for (let i = 0; i < WATCHERS; i++) {
    const range = { low: size + 10 * i, high: size + 10 * i + 10 };
    store
      .watch(`${ORDER} where ?total >= $low and ?total < $high`, range)
      .subscribe((delta) => (added = [...added, ...delta.added]));
  }
  const inAndOut = (n: number): readonly Row[] => {
    added = [];
    store.set(`o${n}`, ["total"], size + 10 * n + 5);
    store.set(`o${n}`, ["total"], all[n].total);
    return added;
  };
  measure("Write into and out of one of 1,000 watched ranges", WATCHERS, inAndOut, (n) => [all[n]]);
  return figures;
}

/** The megabytes that a live top 20 holds, when another has built the index. */
export function topListMemory(size: number): number {
  const store = storeOfOrders(size);
  const subscribe = (n: number): unknown => store.live(TOP, { n }).subscribe();
  subscribe(0);
  const [before, further] = [megabytesHeld(), 20];
  for (let n = 1; n <= further; n++) subscribe(n);
  const megabytes = (megabytesHeld() - before) / further;
  assertAgree("the number of watchers", [store.stats().watchers], [further + 1]);
  return megabytes;
}

/** The median milliseconds of several runs, whose answers must be `ids`. */
function medianMs(what: string, work: () => readonly Row[], ids: number[]): number {
  const runs = Array.from({ length: 3 }, () => {
    const { ms, value } = timed(work);
    assertAgree(what, idsOf(value), ids);
    return ms;
  });
  return median(runs);
}

/** The milliseconds of `in` with a list of this length, among `size` orders. */
export function membership({ size, length }: { size: number; length: number }): number {
  const store = storeOfOrders(size);
  const list = Array.from({ length }, (_, i) => (i * size) / length);
  return medianMs("`in`", () => store.find(`${ORDER} where ?id in $list`, { list }), list);
}

/** The milliseconds to find the one triangle among `size` edges, nearly all of which lead to a hub or away from it. */
export function triangles(size: number): number {
  const store = new Store();
  const spokes = Array.from({ length: size / 2 }, (_, i) => [`edge(0, ${i + 1})`, `edge(${i + 1}, 0)`]);
  store.putAll([...spokes.flat(), "edge(1, 2)"].map((edge) => [edge, edge]));
  return medianMs("the triangles", () => store.find("edge(?id, ?b), edge(?b, ?c), edge(?c, ?id)"), [0, 2, 1]);
}
