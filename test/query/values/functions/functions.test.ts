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
])("%s is %s", (value, expected) => expect(valueOf(value)).toBe(expected));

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
])("%s is refused", (guard, words) => {
  expect(refusal(() => new Store().find(`?x where ${guard}`)).message).toContain(words);
});

test("a computed string has a limit", () => {
  const store = storeOf({ k: "a" });
  expect(refusal(() => store.count("?x where concat($s, $s) == ?x", { s: "x".repeat(6e6) })).code).toBe("length-limit");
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
