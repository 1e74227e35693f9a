import { compile, parse, Store, type Term } from "../../../../src/index";
import { doublingText } from "../../../arbitraries";
import { refusal } from "../../../refusal";
import { recorded, storeOf } from "../../../stores";

/** The text of a value, or "none". `?x` is the term given, and `?none` has no value. */
function valueOf(value: string, x = "0", clauses = "") {
  let seen = "none";
  const functions = { see: (term: Term) => (seen = String(term)) };
  storeOf({ k: `{x: ${x}}` }, { functions }).find(`{x: ?x, none?: ?none} at root ${clauses} where see(${value})`);
  return seen;
}

test.each([
  ['[length("😀é"), length(abc), length([1, [2, 3]]), length("")]', "[2, 3, 2, 0]"],
  ["length(?x)", "none"],
  [
    '[slice("a😀cd", 1, 3), slice(abcd, -2), slice("abcd", 3, 1), slice("abcd", 1.9, 1e30)]',
    '["😀c", "cd", "", "bcd"]',
  ],
  ["[slice([a, b, c], 0, -1), slice([a], 5)]", "[[a, b], []]"],
  ['slice("abc", 0, ?none)', "none"],
  [
    '[includes("abc", bc), includes("a1", 1), includes([term(3/2)], 1.5), includes(?none, "")]',
    "[true, false, true, false]",
  ],
  ['[lower("ÄB"), upper(`ß x`)]', '["äb", "SS X"]'],
  ['concat(`a b`, "=", 1/3, [1, "s"])', '"a b=1 / 3[1, \\"s\\"]"'],
  ['concat("a", ?none)', "none"],
  ["[abs(-1/3), floor(-2.5), ceil(-2.5), ceil(2.1), floor(-1e20 - 0.5)]", "[1 / 3, -3, -2, 3, -100000000000000000001]"],
  [
    "[round(2.5), round(-2.5), round(-0.4), round(1.005, 2), round(1250, -2), round(2/3, 3)]",
    "[3, -3, 0, 1.01, 1300, 0.667]",
  ],
  ["round(1, 0.5)", "none"],
  ['[min(2, 1.0, 3), max(1/3, 0.3), max("a", "b")]', '[1, 1 / 3, "b"]'],
  ["max(1, ?none)", "none"],
  ['max(?x, "a")', "none"],
  ["[bound(?x), bound(?none), bound(1 / ?x), bound(null)]", "[true, false, false, true]"],
  ["coalesce(?none, null, 1 / ?x, false, 2)", "false"],
  ["coalesce(?none, null)", "none"],
  ["[if(?x == 0, a, ?none), if(?none, a, b), if(true, 1, 10 ^ 10 ^ 9)]", "[a, b, 1]"],
  ["{b?: ?none, a?: ?x, c: 1 < 2}", "{a: 0, c: true}"],
  ["{a: ?none}", "none"],
  ["[?none]", "none"],
  ["term(f(?x + 1, $(?x + 1), {a?: ?none}))", "f(0 + 1, 1, {})"],
  ["term(f(?none))", "none"],
  ["term([...?x])", "none"],
  ["[?none == ?none, ?none != 1, ?none < 1, ?none in [?none], number(?none)]", "[false, true, false, false, false]"],
  ["[bound(key(?none)), inside(?none, _), shared(?none), same(?none, ?none)]", "[false, false, false, false]"],
  [
    '[[1, "b"] > [1.0, "a"], [1] < [1, 0], [[2]] > [[1, 5]], [1] < ["a"], [term(f(a)), 1] <= [term(f(a)), 1]]',
    "[true, true, true, false, true]",
  ],
  ['[get([a, b], 2 / 2), get({"é": 1}, "e\u0301"), get({a: 2}, a)]', "[b, 1, 2]"],
  ["coalesce(get([a], -1), get([a], 0.5), get(term(f(a)), 0), get({a: 1}, 0), get(?none, 0))", "none"],
  ["[range(-1.5, 1.5), range(3, 3), range(1e20, 1e20 + 1)]", "[[-1, 0, 1], [], [100000000000000000000]]"],
  ['[split("a😀", ""), split("", ","), split(",a,", ",")]', '[["a", "😀"], [""], ["", "a", ""]]'],
  ['[replace("a.a", "a", "$1"), replace("ab", "", "-"), trim("\u00a0a b\\n")]', '["$1.$1", "ab", "a b"]'],
  ['replace("a", "a", ?x)', "none"],
  ['[fold("ÉSTRAẞE Ǣ"), fold("ΆΣ"), fold("Ёж")]', '["estrasse ae", "ασ", "ёж"]'],
  ['[regex("😀", "^.$"), regex(?x, ""), regex("(", concat("("))]', "[true, false, false]"],
  ['[extract("v1.25", "[0-9]+[.]([0-9]+)"), extract(abc, "b."), extract("b", "(a*)b")]', '["25", "bc", ""]'],
  ['extract("b", "(a)|b")', "none"],
  [
    '[epoch("1970-02"), epoch("1970-01-01 00:00:01,5"), epoch("1970-01-01T01:30+0130"), epoch("1970-01-01T00:00:00.0019-01")]',
    "[2678400000, 1500, 0, 3600001]",
  ],
  [
    'coalesce(epoch("2100-02-29"), epoch("2024-13-01"), epoch("2024-01-01T25:00"), epoch("2024-1-1"), epoch("7"))',
    "none",
  ],
  [
    '[iso(-0.5), iso(epoch("0001-01-01")), epoch(iso(8.64e15))]',
    '["1969-12-31T23:59:59.999Z", "0001-01-01T00:00:00.000Z", 8640000000000000]',
  ],
  ["iso(8.64e15 + 1)", "none"],
])("%s is %s", (value, expected) => expect(valueOf(value)).toBe(expected));

test.each([
  ["{...?x, b: 9, c: 3}", "T{b: 9, a: [1], c: 3}"],
  ["{a: 0, ...?x, b?: ?none}", "T{a: [1], b: 2}"],
  ["[U{...?x}, {...?x.a}]", "none"],
  ["U{...?x}", "U{b: 2, a: [1]}"],
  ["{...?none}", "none"],
  ["[0, ...?x.a, ...?x.a]", "[0, 1, 1]"],
  ["[...?x]", "none"],
  ["[1 in [...?none, ...?x.a], [...?x.a] < [2], 2 in [...?x.a]]", "[true, true, false]"],
  ["term(f(...?x.a, ?x.b))", "f(1, 2)"],
])("the spread %s is %s", (value, expected) => expect(valueOf(value, "T{b: 2, a: [1]}")).toBe(expected));

test("canonical gives one term for all that are equal under the laws", () => {
  const canonical = (x: string, laws: string) => valueOf("canonical(?x)", x, laws);
  const sums = ["z + (y * 2.0 + x)", "let s = 2 in x + z + y * s"];
  expect(sums.map((x) => canonical(x, "modulo ac(+)"))).toEqual(Array(2).fill("x + z + y * 2"));
  expect(canonical("z + (y + x)", "modulo assoc(+)")).toBe("z + y + x");
  expect(canonical("{b: 1.50, a: y + x}", "")).toBe("{a: y + x, b: 1.5}");
  const store = storeOf({ k: doublingText(60) });
  expect(store.count("?x at root modulo comm(+, *) where depth(canonical(?x)) == 61")).toBe(1);
});

test.each([
  ["length(?x + 1) > 0", "length takes a string, a symbol or a list"],
  ['lower([?x]) == "a"', "lower takes a string or a symbol"],
  ["lower(?x) == a", "text comes out as a string"],
  ['abs("a") > 0', "never has a value"],
  ["if(1, a, b) == a", "can never hold"],
  ["slice(?x) == a", "slice(?s, from, to)"],
  ["substring(?x, 1) == a", "write slice(?s, from, to)"],
  ["lenght(?x) > 1", "did you mean length?"],
  ["?x == 1 | ?x == 2", "for conditions write or"],
  ["{?x: 1} == ?x", "term(template)"],
  ["term(a | b) == ?x", "no alternatives"],
  ['regex(?x, "(a")', "Unterminated group"],
  ['split(?x, 1) == ["a"]', "split takes a string or a symbol"],
  ["length(...?x) > 1", "only in a list or a record"],
  ["{a: ...?x} == ?x", "only in a list or a record"],
  ["[...] == ?x", "needs a value"],
  ["now() > ?x", "pass the time as a parameter"],
])("%s is refused", (guard, words) => {
  expect(refusal(() => new Store().find(`?x where ${guard}`)).message).toContain(words);
});

test.each(["concat($s, $s)", 'replace($s, "x", $s)', "range(0, 1e12)", "range(-1e400, 0)"])(
  "%s passes a limit",
  (value) => {
    const store = storeOf({ k: "a" });
    expect(refusal(() => store.count(`?x where ${value} == ?x`, { s: "x".repeat(6e6) })).code).toBe("length-limit");
  },
);

test("a $name is checked at each call: as a regular expression, and as what is spread", () => {
  const store = storeOf({ k: "ab" });
  const count = (r: string, l: unknown) => store.count("?x where regex(?x, $r) and length([...$l]) == 1", { r, l });
  expect([count("^a", [1]), count("^b", [1])]).toEqual([1, 0]);
  expect([refusal(() => count("[", [1])).code, refusal(() => count("a", {})).code]).toEqual(["bad-guard", "bad-guard"]);
});

test("a user's function hides a built-in one, also in a query that was compiled before", () => {
  const functions = { upper: () => true, inside: () => true, first: (a: Term) => a, term: () => true };
  const query = compile("f(?x) where upper(?x) and inside(?x + 1, 0, 9) and first(?x in [1], 2) and term(?x in [1])");
  expect(storeOf({ k: "f(1)" }, { functions }).count(query)).toBe(1);
});

test("in finds a value in a long list by its value", () => {
  const store = storeOf({ k: '[f(3/2), f(40/2), f(1e30), f("7"), f(g(2.0)), f(0.25), f(x)]' });
  const list = [...Array.from({ length: 20_000 }, (_, i) => i), 1.5, 10n ** 30n, parse("g(2)"), parse("2/8")];
  const paths = (query: string) => store.find(query, { list }).map(({ path }) => path[0]);
  expect(paths("f(?x) where ?x in $list")).toEqual([0, 1, 2, 4, 5]);
  expect(paths(`f(?x) where ?x in [${list.slice(0, 30)}, x, 1 / 4]`)).toEqual([1, 5, 6]);
});

describe("a search that stops", () => {
  const STOP = "async(_) | plain(_)";
  const count = (root: string, query: string) => storeOf({ k: root }).count(query);

  test("tries the node where it stops, and starts even from one", () => {
    const root = "async(f(await(1), plain(await(2))))";
    const within = (pattern: string) => count(root, `?f @ async(_) where contains(?f, ${pattern}, ${STOP})`);
    expect(["await(1)", "await(2)", "plain(_)"].map(within)).toEqual([1, 0, 1]);
    expect(count(root, `?n @ await(_) where inside(?n, async(_), ${STOP})`)).toBe(1);
  });

  test("does not carry what it remembers of a large node past that node", () => {
    const large = `plain([${"a, ".repeat(40)}await(1)])`;
    const root = `[${large}, async(${large})]`;
    expect(count(root, `?f @ ${STOP} where contains(?f, await(_), ${STOP})`)).toBe(2);
  });

  test("takes any way up from a shared node", () => {
    const query = `?n @ await(_) where inside(?n, async(_), ${STOP})`;
    expect(count("let s = await(1) in async(f(plain(s), g(s)))", query)).toBe(1);
    expect(count("let s = await(1) in async(f(plain(s), plain(g(s))))", query)).toBe(0);
  });

  test("sees the query's slots in its stop", () => {
    const root = "fn(x, [use(x), fn(y, use(x)), fn(x, use(x))])";
    expect(count(root, "?u @ use(?v) where inside(?u, fn(_, [...]), fn(?v, _))")).toBe(2);
  });

  test("is followed by a watcher when a stop comes and goes", () => {
    const store = storeOf({ k: "async(T{stop: false, body: await(1)})" });
    const counts = recorded(store.watchCount("?n @ await(_) where inside(?n, async(_), T{stop: true})"));
    store.set("k", [0, "stop"], "true");
    store.set("k", [0, "stop"], "false");
    expect(counts).toEqual([1, 0, 1]);
  });
});
