import { Store } from "../../../src";
import { numbered, workOf } from "../../work/cost";

test("a part with many parents of other kinds is not climbed from", () => {
  const store = new Store();
  store.putAll(numbered(4000, (i) => [`product${i}`, `x ^ 2 * ${i}`]));
  store.putAll(numbered(800, (i) => [`difference${i}`, `f(${i}) - g(${i})`]));
  store.put("squares", "h(x ^ 2 - y ^ 2)");
  store.put("shared", "let s = x ^ 2 in s - s");
  store.put("cubes", "x ^ 3 - y ^ 3");
  let keys: string[] = [];
  expect(workOf(store, () => (keys = store.find("?a ^ 2 - ?b ^ 2").map(({ key }) => key)))).toBeLessThan(400);
  expect(keys).toEqual(["squares", "shared"]);
});

test.each([3, 100])("each of %i records is found once, by however many ways the index leads to it", (count) => {
  const store = new Store();
  store.putAll(numbered(count, (id) => [`k${id}`, { id, tags: ["a", "b", id] }]));
  for (const query of ['{tags: [..., "a" | "b", ...]}', '{tags: [..., ?t, ...]} where ?t in ["a", "a"]']) {
    expect(store.find(query).map(({ key }) => key)).toEqual(numbered(count, (id) => `k${id}`));
    expect(store.count(query)).toBe(count);
  }
});

test("a value that stands in the sought field of many records, and elsewhere in a few, gives just the first", () => {
  const store = new Store();
  const others = [{ status: "done", was: "open" }, ["open"], { nested: { was: "open" } }];
  store.putAll(others.map((value, i) => [`before${i}`, value]));
  store.putAll(numbered(300, (id) => [`k${id}`, { id, status: id % 2 ? "done" : "open" }]));
  expect(store.find('{status: "open"}').map(({ key }) => key)).toEqual(numbered(150, (i) => `k${2 * i}`));
  expect(store.count('{status: "open"}')).toBe(150);
});
