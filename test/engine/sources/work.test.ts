import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { parse, Store } from "../../../src/index";
import { chainText, doublingText } from "../../arbitraries";
import { recorded, storeOf } from "../../stores";
import { balanced, numbered, workOf } from "../../work/cost";

// That work is incremental is shown by counting it.

const item = (i: number) => `item(use(v${i}), def(v${i + 1}, ${i}))`;

const QUERIES = [
  "use(?v)",
  "?n @ use(_) where not inside(?n, muted(_))",
  "?n @ use(?v) where not inside(?n, item(_, def(?v, _)))",
  "?n @ n(_, _) where contains(?n, use(fresh))",
  "use(?v), def(?v, ?n)",
  "use(?v) where not exists(def(?v, _))",
  "def(_, ?n) order by ?n desc limit 3",
  "item(?d, use(?v)) modulo ac(item)",
  "?n @ use(_) where not shared(?n)",
];

describe.each(QUERIES)("%s", (query) => {
  const cost = (size: number, shape: "roots" | "tree" | "DAG") => {
    const store = new Store();
    const tree = balanced(0, size, item);
    if (shape === "roots") store.putAll(numbered(size, (i) => [`k${i}`, item(i)]));
    else store.put("k0", shape === "tree" ? `top(${tree})` : `let s = g(a) in top(${tree}, s, s)`);
    for (const way of ["watch", "live", "watchCount"]) store[way](query).subscribe();
    const path = shape === "roots" ? [] : numbered(Math.log2(size) + 1, () => 0);
    return workOf(store, () => {
      store.set("k0", [...path, 0, 0], "fresh");
      store.set("k0", [...path, 1], "def(fresh, 1e9)");
      store.undo();
    });
  };

  test("costs the same for a write among many roots as among few", () =>
    expect(cost(2048, "roots")).toBeLessThan(1.2 * cost(128, "roots")));
  test.each(["tree", "DAG"] as const)("costs the depth of an edit in a large %s, not its size", (shape) => {
    expect(cost(2048, shape)).toBeLessThan(4 * cost(8, shape));
  });
});

test.each([
  ["Order{customer: $i, total: ?t}", (i) => ({ i })],
  ["Order{name: ?n} where ?n == $name", (i) => ({ name: `c${i}` })],
  ["Order{tags: [..., $i, ...]}", (i) => ({ i })],
  ["Order{} from $key", (i) => ({ key: `k${i}` })],
  ["Order{} from $key", (i) => ({ key: `k${i}*` })],
])("a write reaches only the watchers of %s that it matters to", (query, params) => {
  const cost = (watchers: number) => {
    const store = new Store();
    const seen = numbered(watchers, (i) => recorded(store.watch(query, params(i))));
    const work = workOf(store, () => store.put("k0", 'Order{customer: 0, name: "c0", total: 5, tags: [a, 0]}'));
    expect(seen.filter(({ length }) => length > 1)).toEqual([seen[0]]);
    return work;
  };
  expect(cost(500)).toBeLessThan(1.2 * cost(1));
});

test("a search starts from the rarest part, a count from distinct terms, and a limit stops early", () => {
  const store = new Store();
  store.putAll(numbered(5000, (i) => [`k${i}`, `x${i} / y + f(g(a), g(a))`]));
  store.put("rare", "log(t) / t");
  store.put("copies", "x");
  for (let i = 0; i < 20; i++) store.rewrite('?x at root from "copies" => h(?x, ?x)');
  expect(workOf(store, () => expect(store.find("log(?u) / ?u")).toHaveLength(1))).toBeLessThan(20);
  expect(workOf(store, () => expect(store.count("h(_, _)")).toBe(2 ** 20 - 1))).toBeLessThan(200);
  expect(workOf(store, () => expect(store.find("_ / _ limit 2")).toHaveLength(2))).toBeLessThan(50);
  expect(workOf(store, () => expect(store.count("_ + _, _ / y")).toBe(25_000_000))).toBeLessThan(200_000);
});

test("depth and doublings are ordinary data for queries and watchers", () => {
  const depth = 40_000;
  const store = storeOf({ deep: chainText(depth), wide: doublingText(60) });
  const [all, inside] = ["s(_)", "?n @ s(_) where inside(?n, s(s(_))) and contains(?n, o)"].map((query) =>
    recorded(store.watch(query)),
  );
  const [sums, leaves] = [recorded(store.live("?x + ?x strict")), recorded(store.watchCount("?n where shared(?n)"))];
  store.set(
    "deep",
    numbered(depth, () => 0),
    "o",
  );
  store.set(
    "wide",
    numbered(60, () => 1),
    "y",
  );
  expect(all.map(({ added, removed }) => [added.length, removed.length])).toEqual([
    [depth, 0],
    [depth, depth],
  ]);
  expect([all[1].added.at(-1).path.length, inside[1].added.length]).toEqual([depth - 1, depth - 1]);
  expect([sums.map(({ length }) => length), leaves, store.count("y")]).toEqual([[60, 60], [60], 1]);
  expect(store.why("s(s(z))", "deep").path).toEqual([0, 0]);
});

describe("memory returns", () => {
  setFlagsFromString("--expose-gc");
  const gc = runInNewContext("gc");
  const used = async () => {
    for (let i = 0; i < 2; i++, gc()) await setImmediate();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  const fill = (store: Store) => store.putAll(numbered(30_000, (i) => [`k${i}`, item(i)]));

  test("after a delete, and a term that is still held stays right", async () => {
    const store = new Store({ history: 0 });
    const before = await used();
    fill(store);
    const [held, full] = [store.get("k7"), await used()];
    store.transact(() => [...store.keys()].slice(1).forEach((key) => store.delete(key)));
    expect((await used()) - before).toBeLessThan((full - before) / 5);
    store.put("again", held);
    expect([held.equals(parse(item(7))), store.count("use(_)"), store.stats().distinct]).toEqual([true, 2, 12]);
  });

  test("after an unsubscribe", async () => {
    const store = new Store({ history: 0 });
    fill(store);
    // An index outlasts its watchers for a while, so it is built beforehand.
    store.find(QUERIES[6]);
    const before = await used();
    const subscriptions = QUERIES.slice(4, 7).map((query) => store.live(query).subscribe());
    const full = await used();
    for (const subscription of subscriptions) subscription.unsubscribe();
    expect((await used()) - before).toBeLessThan((full - before) / 10);
    expect([subscriptions.length, store.stats().watchers]).toEqual([3, 0]);
  });
});
