import { inspect, isDeepStrictEqual } from "node:util";
import { parse, Store, Term } from "../../../src";

function valueOf(text) {
  const store = new Store();
  store.put("k", `f(${text})`);
  return store.find("f(?x) at root")[0].values.x;
}

test.each([
  ['"a"', "a"],
  ["2.50", 2.5],
  ["9007199254740993", 9007199254740993n],
  ["null", null],
  ["1/3", 1 / 3],
  ["-2/7", -2 / 7],
  ["1e400 / 3e399", 10 / 3],
  ['T{b: [1/4, true], a: "x"}', { b: [0.25, true], a: "x" }],
])("%s as a value", (text, value) => expect(valueOf(text)).toEqual(value));

test.each(["x", "sin(t)", "1/0", "0.5/2", "1/x"])("%s stays a term, also deep inside", (text) => {
  const { a } = valueOf(`{a: [${text}]}`) as { a: Term[] };
  expect(a[0].equals(parse(text))).toBe(true);
});

test("values are frozen all the way down, and computed once", () => {
  const store = new Store();
  store.put("k", { a: { b: [[]] } });
  const [row] = store.find("{a: ?a}");
  const { b } = row.values.a as { b: unknown[] };
  expect([row, row.values, row.values.a, b, b[0]].map(Object.isFrozen)).not.toContain(false);
  expect(row.values).toBe(row.values);
});

test("a slot called __proto__ is only a slot", () => {
  const store = new Store();
  store.put("k", "f({admin: true})");
  expect(Object.entries(store.find("f(?__proto__)")[0].values)).toEqual([["__proto__", { admin: true }]]);
});

test.each(["g(?x)", "g(?x) order by ?x", "g(?x), f(_) at root"])("a row of %s has values, and hides them", (query) => {
  const store = new Store();
  store.put("shallow", "f(g(1))");
  store.put("deep", `${"h(".repeat(100)}g(1)${")".repeat(100)}`);
  const rows = store.find(query);
  store.live(query).subscribe((live) => rows.push(...live));
  store.watch(query).subscribe(({ added }) => rows.push(...added));
  expect(rows.map((row) => row.values)).toEqual(Array(6).fill({ x: 1 }));
  const plain = { ...rows[0] };
  expect(Object.keys(plain)).not.toContain("values");
  expect([isDeepStrictEqual(rows[0], plain), inspect(rows[0])]).toEqual([true, inspect(plain)]);
});

test("a proxy of a row has its values", () => {
  const store = new Store();
  store.put("k", "g(1)");
  expect(new Proxy(store.find("g(?x)")[0], {}).values).toEqual({ x: 1 });
});

test("the rows for two copies of a term have values of their own", () => {
  const store = new Store();
  store.put("k", "[g([1]), g([1])]");
  const values = store.find("g(?x)").map((row) => row.values);
  // An object that is reached twice would become a shared node.
  expect(String(Term.fromJS(values))).toBe("[{x: [1]}, {x: [1]}]");
});
