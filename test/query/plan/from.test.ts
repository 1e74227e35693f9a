import { Store } from "../../../src/index";

// An inner query's optional source knows nothing of the slots further left: the query is joined on them afterwards.
test.each([
  ["?a in [1, 2], (node(?n), edge(?a, ?n) optional)", ["1 x"]],
  ["?a in [1, 2], (node(?n), edge(?a, ?n) optional where ?a > 0)", ["1 x"]],
  ["?a in [1, 2], (node(?n), edge(?a, ?n) optional) optional", ["1 x", "2 undefined"]],
  ["?a in [1, 2], (node(?n), (edge(?b, ?n) where ?b == ?a) optional)", ["1 x", "1 y", "2 x", "2 y"]],
  ["?a in [1, 2] select ?a, length(all(node(?m), edge(?a, ?m) optional)) as ?n", ["1 2", "2 2"]],
])("%s", (query, expected) => {
  const store = new Store();
  store.putAll(["node(x)", "node(y)", "edge(1, x)"].map((text) => [text, text]));
  expect(store.find(query).map(({ bindings: { a, n } }) => `${a} ${n}`)).toEqual(expected);
});
