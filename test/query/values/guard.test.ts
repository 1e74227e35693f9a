import { parse, Store } from "../../../src/index";
import { doublingText } from "../../arbitraries";
import { refusal } from "../../refusal";
import { showRow, storeOf } from "../../stores";

const holds = (x: string, guard: string) => storeOf({ "dir/k": x }).count(`?x at root where ${guard}`) === 1;

test.each<[string, string, boolean]>([
  ["0.1", "?x + 0.2 == 0.3", true],
  ["36028797018963969", "?x - 36028797018963968 == 1", true],
  ["3/2", "?x == 1.5 and number(?x) and not integer(?x)", true],
  ["4/2", "integer(?x)", true],
  ["1/0", "number(?x)", false],
  ["n/2", "?x > 0 or ?x <= 0", false],
  ["7", "?x % 3 == 1 and -?x % 3 == 2 and ?x / 2 == 3.5 and ?x ^ -1 * 7 == 1", true],
  ["2", "?x ^ (1/2) > 0", false],
  ["0", "1 / ?x == 1 / ?x", false],
  ["0", "1 / ?x != 1", true],
  ["1e3", "?x = 1000 and integer(?x)", true],
  ['"7"', "?x == 7", false],
  ['"7"', "?x != 7 and string(?x) and not symbol(?x)", true],
  ["a", '?x < "b" or ?x >= "b"', false],
  ["a", "?x < b", true],
  ['"\uffff"', '?x < "😀"', true],
  ["b", '?x in [a, b] and not ?x in [] and not ?x in ["b"]', true],
  ['"dir/a.txt"', '?x glob "d*.txt" and not ?x glob "a*"', true],
  ["sin", '?x glob "s*n"', true],
  ["f(a, g(b))", "size(?x) == 4 and depth(?x) == 3 and arity(?x) == 2 and head(?x) == f", true],
  ["a + b", "head(?x) == `+`", true],
  ["a", "head(?x) == a", false],
  ["let s = g(a) in f(s, s)", "size(?x) == 3", true],
  [doublingText(60), "size(?x) == 61 and depth(?x) == 61 and contains(?x, x) and not contains(?x, y)", true],
  ["{a: 1, b: 2}", "?x == {b: 2.0, a: 1}", true],
  ["a", 'key(?x) == "dir/k"', true],
  ["true", "?x", true],
  ["f(a)", "matches(?x, f(_)) and contains(?x, f(_)) and not inside(?x, _)", true],
])("%s where %s is %s", (x, guard, expected) => expect(holds(x, guard)).toBe(expected));

test("congruent tells sharing, and == does not", () => {
  const store = storeOf({ k: "f(let s = a in g(s, s), g(a, a))" });
  expect(["?x == ?y", "congruent(?x, ?y)"].map((guard) => store.count(`f(?x, ?y) where ${guard}`))).toEqual([1, 0]);
});

test("a number past the limit of digits is refused at once", () => {
  for (const guard of ["?x ^ 10 ^ 9 > 1", "?x ^ 9000 * ?x ^ 9000 > 1"])
    expect(refusal(() => holds("10", guard)).code).toBe("digit-limit");
  expect(holds("1", "?x ^ 10 ^ 99 == 1")).toBe(true);
});

test("a user's function takes terms, and its result is a value", () => {
  const functions = { length: (term) => term.name?.length, even: (term) => term.toJS() % 2 === 0, size: () => "mine" };
  const store = storeOf({ k: "[ab, abc, 1]" }, { functions });
  expect(store.find("?x where length(?x) > 0 and even(length(?x))").map(showRow)).toEqual(["k [0] ab | x=ab"]);
  expect(store.count('?x at root where size(?x) == "mine"')).toBe(1);
});

test("as a condition, a user's function holds if it is truthy", () => {
  const store = storeOf(
    { k: "[ab, c, 1]" },
    { functions: { long: (term) => term.name?.match(/../), later: async () => true } },
  );
  expect(store.count("?x where long(?x)")).toBe(1);
  expect(refusal(() => store.count("?x where later(?x)")).code).toBe("bad-guard");
});

test("size can be asked at every node of a long chain with a shared leaf", () => {
  const sum = Array.from({ length: 30_000 }, (_, i) => `q * ${i}`).join(" + ");
  expect(storeOf({ k: `let q = z in ${sum}` }).count("?x where size(?x) == 6 or size(?x) == 90000")).toBe(2);
});

test("a user's function is not asked about roots outside the query's scope", () => {
  const asked = [];
  const store = storeOf({ a: "f(1)", b: "f(2)" }, { functions: { ask: (term) => asked.push(String(term)) > 0 } });
  store.find('f(?x) from "a*" where ask(?x)');
  store.count('f(?x) from "a*" where ask(?x)');
  expect(asked).toEqual(["1", "1"]);
});

test("a user's function may read the store, but not write to it", () => {
  const store: Store = storeOf(
    { k: "f(a)" },
    { functions: { read: () => store.count("a") === 1, write: () => store.put("k", "1") } },
  );
  expect(store.count("f(?x) where read(?x)")).toBe(1);
  expect(refusal(() => store.count("f(?x) where write(?x)")).code).toBe("bad-transaction");
  expect(String(store.get("k"))).toBe("f(a)");
});

test("parameters are values in patterns, guards, from and limit", () => {
  const store = storeOf({ a: '[f("x"), f(x), f(1 + y), f(2), f(3)]', b: "f(4)" });
  const paths = (query, params) => store.find(query, params).map(({ path }) => path[0]);
  expect(paths("f($v)", { v: "x" })).toEqual([0]);
  expect(paths("f($v)", { v: parse("1.0 + y") })).toEqual([2]);
  expect(paths("f($v) modulo comm(+)", { v: parse("y + 1") })).toEqual([2]);
  expect(paths("f(?n) from $glob where ?n in $ns limit $most", { glob: "a*", ns: [2, 3, 4], most: 1 })).toEqual([3]);
});

test("order by sorts numbers, strings, symbols and the rest, and ties keep their order", () => {
  const store = storeOf({ k: '[b, f(2), "z", 10, a, 3/2, f(1), "A", 9]' });
  const sorted = (clause) =>
    store
      .find(`[..., ?x, ...] order by ${clause}`)
      .map(({ bindings }) => bindings.x)
      .join(" ");
  expect(sorted("?x")).toBe('3 / 2 9 10 "A" "z" a b f(2) f(1)');
  expect(sorted("?x desc")).toBe('f(2) f(1) b a "z" "A" 10 9 3 / 2');
  expect(sorted("size(?x) desc, ?x limit 4")).toBe("3 / 2 f(2) f(1) 9");
});

describe("a long sum", () => {
  const sum = Array.from({ length: 2000 }, (_, i) => `x${i}`).join(" + ");
  const store = storeOf({ k: `cos(t)^2 + ${sum} + sin(t)^2` });
  const work = (query: string) => {
    const { work } = store.stats();
    return [store.count(query), store.stats().work - work];
  };

  test.each([
    ["sin(?x)^2 + cos(?x)^2 + ...?rest modulo ac(+)", 1],
    ["?a + ?b + ?c + ?d + tan(_) modulo ac(+)", 0],
    ["?a + ?b + ?c + ?d + sin(a)^2 modulo ac(+)", 0],
    ["?a + ?a + ... modulo ac(+)", 0],
    ["?a + ?b + ?c + ...?rest modulo ac(+) limit 1", 1],
    ["...?l + ...?r modulo ac(+) limit 1", 1],
    ["_ + _ + _ + _ modulo ac(+)", 1],
  ])("is not tried in every permutation by %s", (query, rows) => {
    const [count, spent] = work(query);
    expect(count).toBe(rows);
    expect(spent).toBeLessThan(30_000);
  });

  test("stops a match that explodes at the step budget", () => {
    const { code, message } = refusal(() => store.find("...?l + ...?r modulo ac(+)", {}, { budget: 100_000 }));
    expect([code, message]).toEqual(["step-budget", expect.stringContaining("100,000")]);
    expect(refusal(() => store.find("_, _", {}, { budget: 10_000 })).code).toBe("step-budget");
  });
});

test("a chain that must unfold 60 doublings is refused by name", () => {
  expect(refusal(() => storeOf({ k: doublingText(60) }).count("?a + ... modulo assoc(+)")).code).toBe("node-limit");
});
