import { recorded, storeOf } from "../../stores";

// In an inner query an outer slot is a constant, so a match that passes it over still counts.

const ROOTS = {
  asked: "asked(1)",
  a: "edge(1, 2)",
  b: "edge(3, 4)",
  c: "N{id: 5}",
  d: "N{id: 6, w: 1}",
  e: "N{id: 7, w: 2}",
};

test.each([
  ["edge(?x, ?y) | N{id: ?y}", "[2, 5, 6, 7]"],
  ["N{id: ?y, w?: ?x}", "[5, 6]"],
  ["edge(?x, ?y) | edge(_, ?y)", "[2, 4]"],
  ["edge(_, ?y) | edge(?x, ?y)", "[2, 4]"],
  ["[?x, ?y] | [?y] in [[1, 2], [3, 4], [5]]", "[2, 5]"],
  ["link(?x | 3, ?y)", "[2, 4]"],
])("all(%s) for ?x = 1 is %s", (source, expected) => {
  const store = storeOf(ROOTS);
  store.define("link(?a, ?b): edge(?a, ?b)");
  const query = `asked(?x) select all(${source} select ?y) as ?all`;
  const seen = recorded(store.live(query));
  expect([store.find(query), seen[0]].map(([row]) => String(row.bindings.all))).toEqual([expected, expected]);
});

test("an outer slot without a value matches nothing, but may be passed over", () => {
  const rows = storeOf(ROOTS).find("N{id: 5, w?: ?x} select all(N{id: ?y, w?: ?x} select ?y) as ?all");
  expect(String(rows[0].bindings.all)).toBe("[5]");
});

test("in a join, the slot needs a value in both sources", () => {
  expect(
    storeOf(ROOTS)
      .find("asked(?x), N{id: ?y, w?: ?x}")
      .map(({ values }) => values.y),
  ).toEqual([6]);
});
