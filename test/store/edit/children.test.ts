import { parse, Store } from "../../../src";
import { refusal } from "../../refusal";

const START = "let s = g(x) in T{z: [1.0, s], a: f(s), n: 1}";

test.each([
  ["insert", ["z", 0], "let s = g(x) in T{z: [7, 1.0, s], a: f(s), n: 1}"],
  ["insert", ["z", 2], "let s = g(x) in T{z: [1.0, s, 7], a: f(s), n: 1}"],
  ["insert", ["b"], "let s = g(x) in T{z: [1.0, s], a: f(s), n: 1, b: 7}"],
  ["insert", ["a", 0, 1], "let s = g(x, 7) in T{z: [1.0, s], a: f(s), n: 1}"],
  ["remove", ["z", 0], "let s = g(x) in T{z: [s], a: f(s), n: 1}"],
  ["remove", ["z", 1], "T{z: [1.0], a: f(g(x)), n: 1}"],
  ["remove", ["n"], "let s = g(x) in T{z: [1.0, s], a: f(s)}"],
  ["remove", ["a", 0, 0], "let s = g() in T{z: [1.0, s], a: f(s), n: 1}"],
])("%s at %j, and its undo", (method, path, expected) => {
  const store = new Store();
  store.put("k", START);
  store.node("k");
  let changed;
  store.changes$.subscribe(({ changes }) => (changed = changes[0].path));
  store[method]("k", path, 7);
  const text = String(parse(expected));
  expect([String(store.get("k")), String(store.node("k")), changed]).toEqual([text, text, path.slice(0, -1)]);
  store.undo();
  expect(String(store.get("k"))).toBe(String(parse(START)));
});

test.each([
  ...[[], ["z", 3], ["z", -1], ["z", 0.5], ["z", "x"], [0], ["n"], ["n", 0], ["x", 0], "z", [null]].map((path) => [
    "insert",
    path,
  ]),
  ...[[], ["z", 2], ["x"], [0], ["n", 0], undefined].map((path) => ["remove", path]),
])("%s at %j is refused", (method: string, path) => {
  const store = new Store();
  store.put("k", START);
  expect([refusal(() => store[method]("k", path, 7)).code, store.version]).toEqual(["bad-path", 1]);
  expect(refusal(() => store[method]("other", ["z", 0], 7)).code).toBe("missing-key");
});
