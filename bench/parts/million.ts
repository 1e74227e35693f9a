// A million orders, and then a million writes under live queries. As many orders come as go, so the store keeps its
// size, and memory that grows is memory that the writes have left behind.
import assert from "node:assert/strict";
import { type Row as Match, Store } from "../../dist/index.js";
import { type OrderRecord, orderRecords } from "../data/order-records";
import { random } from "../data/random";
import { assertAgree } from "../harness/agreement";
import { megabytesHeld, timed } from "../harness/measure";
import { atMost, numeral, type Row } from "../harness/rows";

const ORDERS = 1_000_000;
const WRITES = 1_000_000;
const BATCH = 10_000;
/** As many as `orderRecords` refers to. */
const CUSTOMERS = ORDERS / 40;
const CITIES = CUSTOMERS / 10;

type Question = readonly [query: string, params?: object];

const some = (length: number, question: (i: number) => Question): Question[] =>
  Array.from({ length }, (_, i) => question(i));

const WATCHED: Question[] = [
  ...some(1000, (customer) => ['{customer: $customer, status: "open", id: ?id, total: ?total} at root', { customer }]),
  ...some(100, (i) => [
    "{id: ?id, total: ?total} at root where ?total >= $low and ?total < $low + 1",
    { low: 100 * i },
  ]),
  ...some(100, (city) => [
    '{number: ?c, city: $city} at root, {customer: ?c, status: "open", id: ?id} at root',
    { city },
  ]),
  ["{region: ?region, status: ?status} at root select ?region, ?status, count() as ?count"],
];
const TOP = '{status: "open", id: ?id, total: ?total} at root order by ?total desc, ?id limit 20';

const spelled = ({ bindings }: Match): string => Object.values(bindings).join(" ");

/** The milliseconds to parse and store the orders. They arrive as JSON, so the store shares no string with `orders`. */
function load(store: Store, orders: readonly OrderRecord[]): number {
  let ms = 0;
  for (let start = 0; start < ORDERS; start += BATCH) {
    const text = JSON.stringify(orders.slice(start, start + BATCH));
    ms += timed(() =>
      store.putAll((JSON.parse(text) as OrderRecord[]).map((order) => [`order/${order.id}`, order])),
    ).ms;
  }
  store.putAll(
    Array.from({ length: CUSTOMERS }, (_, number) => [`customer/${number}`, { number, city: number % CITIES }]),
  );
  return ms;
}

/** Subscribes to every query, and gives a function that holds their live answers to fresh ones. */
function subscribe(store: Store): () => void {
  const answers = WATCHED.map(([query, params]) => {
    const answer = new Set<string>();
    store.watch(query, params).subscribe(({ added, removed }) => {
      for (const row of removed) assert.ok(answer.delete(spelled(row)), "A row went that had never come.");
      for (const row of added) answer.add(spelled(row));
    });
    return answer;
  });
  let top: readonly Match[] = [];
  store.live(TOP).subscribe((rows) => (top = rows));
  return () => {
    WATCHED.forEach(([query, params], i) =>
      assertAgree(`${query}, live and fresh,`, [...answers[i]].sort(), store.find(query, params).map(spelled).sort()),
    );
    assertAgree("the top list, live and fresh,", top.map(spelled), store.find(TOP).map(spelled));
  };
}

/** Makes the writes, each a commit of its own, and puts the milliseconds of each into `times`. */
function write(store: Store, orders: readonly OrderRecord[], times: Float64Array): void {
  const { below, pick } = random(11);
  const ids = Int32Array.from(orders, ({ id }) => id);
  const anyOrder = (): string => `order/${pick(ids)}`;
  let [made, nextId] = [0, ORDERS];
  const commit = (work: () => unknown): number => (times[made++] = timed(work).ms);
  while (made < WRITES) {
    const [kind, { status, customer, placed, note }] = [below(100), pick(orders)];
    if (kind < 45) commit(() => store.set(anyOrder(), ["status"], JSON.stringify(status)));
    else if (kind < 65) commit(() => store.set(anyOrder(), ["total"], below(1_000_000) / 100));
    else if (kind < 75) commit(() => store.set(anyOrder(), ["customer"], customer));
    else if (kind < 85) commit(() => store.set(anyOrder(), ["note"], JSON.stringify(`${note}/${below(10)}`)));
    else if (kind < 88) commit(() => store.set(`customer/${customer}`, ["city"], below(CITIES)));
    else if (made + 2 <= WRITES) {
      const at = below(ORDERS);
      commit(() => store.delete(`order/${ids[at]}`));
      const id = (ids[at] = nextId++);
      commit(() => store.put(`order/${id}`, { ...orders[at], id, placed: placed.replace("2024", "2028") }));
    }
  }
}

export function run(): Row[] {
  const [orders, times, store] = [orderRecords(ORDERS), new Float64Array(WRITES), new Store()];
  // Stringifying joins the pieces of the generated strings, which would otherwise change the memory that they hold later.
  orders.forEach((order) => JSON.stringify(order));
  const empty = megabytesHeld();
  const loading = load(store, orders);
  const loaded = megabytesHeld() - empty;
  const { ms: subscribing, value: check } = timed(() => subscribe(store));
  const before = megabytesHeld() - empty;
  write(store, orders, times);
  const after = megabytesHeld() - empty;
  check();
  assert.equal(store.size, orders.length + CUSTOMERS);

  const queries = `${numeral(WATCHED.length + 1)} live queries`;
  const time = (work: string, ms: number): Row => ({ work, ours: 1000 * ms, unit: "µs" });
  times.sort();
  return [
    time("Load a million orders from JSON", loading),
    { work: "Memory that a million orders hold", ours: loaded, unit: "MB" },
    time(`Start ${queries} on them`, subscribing),
    time(
      "Make a million writes under those queries",
      times.reduce((sum, ms) => sum + ms),
    ),
    time("One of those writes: the median", times[WRITES / 2]),
    time("One of those writes: the 99.9th percentile", times[WRITES - WRITES / 1000]),
    time("One of those writes: the slowest", times[WRITES - 1]),
    { work: "Memory before those writes", ours: before, unit: "MB" },
    atMost(1.2, { work: "Memory after those writes", peer: "before them", ours: after, theirs: before, unit: "MB" }),
  ];
}
