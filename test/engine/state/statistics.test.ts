import { Store } from "../../../src/index";
import { refusal } from "../../refusal";
import { recorded, storeOf } from "../../stores";
import { expectFlat, followed, numbered, workOf } from "../../work/cost";

const over = (values: string, aggregate: string) =>
  String(storeOf({ k: `[${values}]` }).find(`?l at root, ?v in ?l select ${aggregate} as ?it`)[0].bindings.it);

test.each([
  ["median(?v)", "1/3, 1, null, 0.5, 7", "0.75"],
  ["median(distinct ?v)", "1, 1.0, 1, 2, 9", "2"],
  ["median(?v)", '1, "2"', "undefined"],
  ["variance(?v)", "1, 2, 4", "7 / 3"],
  ["variance(?v)", "1e30, 1000000000000000000000000000001", "0.5"],
  ["stddev(?v)", "0, 2", "1.4142135623730951"],
  ["stddev(?v) / 1e200", "-1e200, 0, 1e200", "1"],
  ["stddev(?v) * 1e200", "-1e-200, 0, 1e-200", "1"],
  ["stddev(?v)", "0, 1e400", "undefined"],
  ["stddev(?v)", "5", "undefined"],
  ["argmin(?v.v, ?v.by)", "{v: b, by: 3/2}, {v: a, by: 1.5}, {by: 1.5}, {v: z, by: null}, {v: y}", "a"],
  ["argmax(?v.v, ?v.by)", "{v: a, by: 1}, {v: null, by: 2}", "null"],
  ["argmax(?v.v, ?v.by)", "{v: a, by: 1}, {by: 2}", "undefined"],
])("%s of %s is %s", (aggregate, values, expected) => {
  expect(over(values, aggregate)).toBe(expected);
});

test("argmin takes two arguments, also in a view", () => {
  expect(refusal(() => over("1", "argmin(?v)")).hint).toBe("write argmin(?x, by)");
  const store = storeOf({ k: "[bid(lamp, ann, 5), bid(lamp, bob, 7)]" });
  expect(store.count("with won(?lot, argmax(?who, ?n)): bid(?lot, ?who, ?n); won(lamp, bob)")).toBe(1);
});

test("the median follows values that come and go on either side of it", () => {
  const store = new Store();
  const seen = recorded(store.live("n(?v) select median(?v)"));
  const held = new Map<string, number>();
  for (let step = 0; step < 300; step++) {
    const key = `k${(step * step) % 23}`;
    if (step % 3 === 0) held.delete(key);
    else held.set(key, (step * 37) % 19);
    store.transact((tx) => (held.has(key) ? tx.put(key, `n(${held.get(key)})`) : tx.delete(key)));
    const sorted = [...held.values()].sort((a, b) => a - b);
    const middle = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
    expect(seen.at(-1)[0].values.median ?? NaN).toBe(middle);
  }
});

test("a write costs the same however many rows the aggregates go over", () => {
  const cost = (size: number) => {
    const store = new Store();
    store.putAll(numbered(size, (i) => [`k${i}`, `m(${i}, ${(i * 7919) % size})`] as const));
    const changes = followed(store, "m(?i, ?v) select median(?v), stddev(?v), argmin(?i, ?v), argmax(?i, ?v)");
    const work = workOf(store, () => store.delete("k0"));
    expect(changes()).toBe(2);
    return work;
  };
  expectFlat(cost, 200, 2000);
});
