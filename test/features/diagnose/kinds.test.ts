// The warnings that go by the kinds of what is stored, and of the parameters.
import { Store } from "../../../src";

const store = new Store({ functions: { slug: (title) => title.value } });
store.putAll([
  ["user/1", '{id: 7, name: "Ada", born: "1815-12-10", seen: 1700000000000, tags: ["a"]}'],
  ["user/2", '{id: 8, name: "Bob", born: null, seen: 5, tags: []}'],
  ["pet/1", '{id: "7", kind: "cat"}'],
  ["orders", '[Order{by: "7", n: 7, note: 1}, Order{by: "8", n: 8, note: "x"}, paid(7, "7"), Law{f: x + 1, v: x}]'],
]);
store.define('known("7")', "late(?n): {name: ?n, born: ?b} where ?b < 5");
const PARAMS = { now: 1.8e12, day: new Date(0), key: "name", down: true, pets: "pet/*" };
const codes = (text, within = store) => within.explain(text, PARAMS).warnings.map(({ code }) => code);

test.each([
  ["{born: ?b} where ?b < $now", "mixed-kinds"],
  ["{born: ?b} where $now - 1000 >= ?b", "mixed-kinds"],
  ["{born: ?b} where ?b > 1800", "mixed-kinds"],
  ["{born: ?b} select $now - ?b as ?age", "mixed-kinds"],
  ["{born: ?b, seen: ?s} where ?b < ?s", "mixed-kinds"],
  ["{seen: ?s} where ?s > $day", "mixed-kinds"],
  ['{seen: ?s} where ?s > "2026-01-01"', "mixed-kinds"],
  ["{born: $now}", "mixed-kinds"],
  ["?u @ {name: _} where search([?u.name, ?u.id], $key)", "mixed-kinds"],
  ["?u @ {name: _} where search(?u, $key)", "mixed-kinds"],
  ["{seen: ?s} select epoch(?s)", "mixed-kinds"],
  ["late(_)", "mixed-kinds"],
  ["{id: ?i, name: _}, Order{by: ?i}", "mixed-kinds"],
  ["{id: ?i, name: _}, Order{by: ?i} optional", "mixed-kinds"],
  ["Order{n: ?i} where not exists(Order{by: ?i})", "mixed-kinds"],
  ["Order{n: ?i}, Order{by: ?j} where ?i == ?j", "mixed-kinds"],
  ['{id: ?i} from "user/*", {id: ?i} from $pets', "mixed-kinds"],
  ["paid(?i, _), paid(_, ?i)", "mixed-kinds"],
  ["{born: ?b} where ?b < 2026-01-05", "unquoted-date"],
  ["{name: ?n} order by $key", "constant-order"],
  ["{name: ?n} order by -$now desc, ?n", "constant-order"],
  ["{name: ?n} select ?n order by 1", "constant-order"],
  ["Order{} select all({name: ?n} order by lower($key)) as ?all", "constant-order"],
  ["{name: ?n} => {name: upper(lower(?n))}", "call-in-template"],
  ['{name: ?n} => {name: ?n, names: [concat("Dr ", ?n)]}', "call-in-template"],
  ["{tags: ?t} => {tags: ?t, n: length(?t)}", "call-in-template"],
  ["{name: ?n} => {name: slug(?n)}", "call-in-template"],
  ["paid(?a, ?b) => paid(?a, slice(?b, 1))", "call-in-template"],
  ["Later{title: ?t} => Later{title: lower(?t)}", "call-in-template"],
])("%s warns", (text, code) => expect(codes(text)).toEqual([code]));

test.each([
  '{born: ?b} where ?b < $day and ?b > "1800"',
  "{seen: ?s} where ?s < $now - 1000",
  "{born: ?b} where ?b != null",
  "?u @ {name: _} where search([?u.name, ?u.tags, concat(?u.id)], $key)",
  "Order{note: ?x} where search(?x, $key)",
  "{born: ?b} where number(?b) and ?b < 5 or ?b < $day",
  "{born: ?b} where matches(?b, ?b + 1)",
  "Order{note: ?x} where ?x < 5",
  "{id: ?i}, Order{by: ?i}",
  '{id: ?i} from "pet/*", Order{by: ?i}',
  "Order{n: ?i} | Order{by: ?i}",
  "Order{n: ?i}, Order{by: ?j} where concat(?i) == ?j",
  "Law{} where exists(Order{n: ?i}) and exists(Order{by: ?i})",
  "Order{n: ?i}, paid(_, ?i) modulo comm(paid)",
  "Order{n: ?i}, paid(..., ?i, ...)",
  "Order{by: ?i}, known(?i)",
  "{?field: ?value} where ?field == $key order by ?value",
  "{seen: ?s} order by if($down, -?s, ?s)",
  "{name: ?n} select ?n order by count()",
  "{name: ?n}, ?new in [upper(?n)] => {name: ?new}",
  "{name: ?n} => {name: ?n, n: $(length(?n))}",
  "length([_, ...?rest]) => 1 + length(?rest)",
  "append(?a, ?b) => concat(?a, ?b)",
  "Law{f: ?f} => Law{f: upper(?f)}",
  "Law{v: ?v} => Law{v: length(?v)}",
])("%s is sound", (text) => expect(codes(text)).toEqual([]));

test("one number among many strings, which the sample misses, makes a comparison sound", () => {
  const large = new Store();
  large.putAll(Array.from({ length: 5000 }, (_, i) => [`k${i}`, { v: `s${i}` }]));
  const queries = ["{v: ?v} where ?v < 5", '{v: ?v} from "k*" where ?v < 5'];
  expect(queries.flatMap((text) => codes(text, large))).toEqual(["mixed-kinds", "mixed-kinds"]);
  large.put("k-last", { v: 1 });
  expect(queries.flatMap((text) => codes(text, large))).toEqual([]);
});
