import { Store } from "../../../src/index";
import { numbered, workOf } from "../../work/cost";

function pairs(count: number): Store {
  const store = new Store();
  store.putAll(numbered(count, (i) => [`k${i}`, `p(${i}, ${(i * 7) % 5})`]));
  return store;
}

test.each([
  ["(p(?x, ?y) order by ?x limit 4) order by ?y", ["0", "3", "1", "2"]],
  ["(p(?x, ?y) order by ?x limit 4) order by ?y desc limit 2", ["2", "1"]],
  ["(p(?x, ?y) select ?x, exists(p(?y, _)) as ?e, ?y limit 4) order by ?y", ["0", "3", "1", "2"]],
])("%s has its own order, and not that of its inner query", (query, expected) => {
  const store = pairs(6);
  const shown = [store.find(query), store.find(query, {}, { limit: 9 })];
  store.live(query).subscribe((rows) => shown.push([...rows]));
  expect(shown.map((rows) => rows.map(({ bindings }) => String(bindings.x)))).toEqual([expected, expected, expected]);
});

test("a column's inner query is run only for the rows that a limit shows", () => {
  const store = pairs(500);
  const query = "p(?x, ?y) select ?x, length(all(p(?z, ?y) where ?z < ?x)) as ?more order by ?x * ?y desc";
  const whole = workOf(store, () => store.find(query));
  expect(workOf(store, () => store.find(`${query} limit 2`))).toBeLessThan(whole / 10);
  expect(workOf(store, () => store.find(query, {}, { limit: 2 }))).toBeLessThan(whole / 10);
  expect(store.find(`${query} limit 2`).map(({ values }) => values)).toEqual([
    { x: 497, more: 99 },
    { x: 492, more: 98 },
  ]);
});
