import { Slots, surelyBound } from "../../../src/query/match/pattern";
import { patternOf } from "../../../src/query/match/pattern-from-dag";
import { showPattern, showStatement } from "../../../src/query/plan/show";
import { parseStatement } from "../../language";
import { compile, Store } from "../../../src/index";
import { refusal } from "../../refusal";
import { recorded, showRow, storeOf } from "../../stores";
import { workOf } from "../../work/cost";

const found = (root: string, query: string) =>
  storeOf({ k: root })
    .find(query)
    .map(showRow)
    .map((row) => row.slice(2));

function read(text: string) {
  const slots = new Slots();
  return { pattern: patternOf(compile(text).patterns[0], slots, undefined), names: slots.names };
}

test.each([
  ["?n @ f(?a, ?b) | g(?b, ?c)", "n b"],
  ["?T{a: ?a, b?: ?b, ?k: ?v, ...?rest}", "T rest k a v"],
  ["f({a?: ?a}, ?a, ...?xs)", "a xs"],
])("every match of %s binds %s", (text, expected) => {
  const { pattern, names } = read(text);
  expect(
    surelyBound(pattern)
      .map((slot) => names[slot])
      .join(" "),
  ).toBe(expected);
});

test.each(["?n @ f(a | b) | (c | d) * 2", "(?n @ a) | b", "?T{?k: 1, a?: a | b, b: ?b, ...?rest}"])(
  "%s is shown as written",
  (text) => {
    const { pattern, names } = read(text);
    expect([showPattern(pattern, names), showStatement(parseStatement(text))]).toEqual([text, text]);
  },
);

test("a whole query is shown as written", () => {
  const text =
    'a from "k", (b under ?n where ?x) optional modulo ac(+) where exists(c in ?l) select distinct ?a, count(distinct ?b) as ?n having ?n order by ?n desc limit 1 offset $o';
  expect(showStatement(parseStatement(text))).toBe(text);
});

test("a let name is matched in whichever alternative is taken", () => {
  expect(found("[g(f(1)), h(f(2)), h(3)]", "let s = f(_) in g(s) | h(s)")).toEqual(["[0] g(f(1))", "[1] h(f(2))"]);
  const query = "let s = f(_) in p(s | z, s)";
  const root = "[p(z, f(1)), p(z, 1), p(f(1), f(2)), p(f(1), f(1)), let t = f(3) in p(t, t)]";
  const places = (text: string) => found(root, text).map((row) => row[1]);
  expect([places(query), places(`${query} strict`)]).toEqual([
    ["0", "3", "4"],
    ["0", "4"],
  ]);
});

test("let cannot make a pattern of alternatives explode", () => {
  const lets = Array.from({ length: 40 }, (_, i) => `s${i + 1} = f(s${i}) | g(s${i})`);
  expect(refusal(() => compile(`let s0 = f(_), ${lets} in s40`)).code).toBe("nesting-limit");
});

test("a slot without a value matches nothing in a guard's pattern", () => {
  const root = "[{a: 1, b: f(1)}, {b: f(1)}]";
  expect(found(root, "{a?: ?a, b: ?b} where matches(?b, f(?a))")).toEqual(["[0] {a: 1, b: f(1)} | a=1, b=f(1)"]);
  expect(found(root, "{a?: ?a, b: ?b} where not matches(?b, f(?a))")).toEqual(["[1] {b: f(1)} | b=f(1)"]);
});

test("alternatives start from the index, and a write that concerns none wakes no watcher", () => {
  const store = new Store();
  store.putAll(Array.from({ length: 2000 }, (_, i) => [`k${i}`, `T{id: ${i}, of: f${i}(x)}`]));
  const work = (run: () => unknown) => workOf(store, run);
  expect(work(() => expect(store.count("f7(_) | f8(_) | T{id: 1 | 2}")).toBe(4))).toBeLessThan(100);
  const watchers = Array.from({ length: 300 }, (_, i) => recorded(store.watchCount(`f${i}(y) | g${i}(_)`)));
  expect(work(() => store.put("new", "g5(z)"))).toBeLessThan(50);
  expect(watchers[5]).toEqual([0, 1]);
});

test.each([
  ["{a: 1, b: null, c: 2}", "{?k: null} => {}", "{a: 1, c: 2}"],
  ['p("x y", 1)', "p(?k, ?v) => {?k: ?v}", '{"x y": 1}'],
  ["[T{a: 1, z: 0}, T{z: 0}]", "T{a?: ?a} => T{b?: ?a, c?: $(?a + 1)}", "[T{z: 0, b: 1, c: 2}, T{z: 0}]"],
  ["[T{a: 1}, T{}]", "T{a?: ?a} => f(?a)", "[f(1), T{}]"],
  ["[A{x: 1, y: 2}, B{x: 1, y: 2}]", "A{x: ?v} | B{y: ?v} => C{v: ?v}", "[C{y: 2, v: 1}, C{x: 1, v: 2}]"],
  ["{x: 1, y: 2}", "{x: ?v} | {y: ?v} => {v: ?v} where ?v > 1", "{x: 1, v: 2}"],
  ["f(a + b + c)", "a + b | _ + _ + _ + _ => z modulo ac(+)", "f(z + c)"],
  ["a + b + c", "?x + b | ?x => z at root modulo ac(+) where size(?x) > 1", "z"],
])("in %s, %s gives %s", (root, rule, expected) => {
  const store = storeOf({ k: root });
  store.rewrite(rule);
  expect(String(store.get("k"))).toBe(expected);
});

test("normalize takes rules with alternatives", () => {
  const store = storeOf({ k: "(x + 0) * 1 + (0 + y)" });
  store.normalize({ neutral: "?x + 0 | 0 + ?x | ?x * 1 => ?x" });
  expect(String(store.get("k"))).toBe("x + y");
});

test.each([
  ["tan(x)", "sin(_) | cos(_)", "the pattern wants sin(_) | cos(_), but the term is tan(x)"],
  [
    "cos(x)",
    "sin(_) | cos(y)",
    "At [0], the pattern wants the symbol y, but the term is the symbol x (in the nearest alternative, cos(y))",
  ],
  ["{due: 1}", "{due?: day(_)}", 'At ["due"], the pattern wants a call of day'],
  ["{a: 1, b: 2}", "{a: _, ?k: 1}", "no other field of {a: 1, b: 2} matches ?k: 1"],
  ["{a: 1, b: 2}", "{?k: 1, ?l: 1}", "do not all fit together"],
])("why %s is no %s", (root, query, words) => {
  expect(storeOf({ k: root }).why(query, "k").reason).toContain(words);
});
