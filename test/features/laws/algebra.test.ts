import { compile, parse } from "../../../src/index";
import { doublingText } from "../../arbitraries";
import { refusal } from "../../refusal";
import { contents, recorded, showRow, storeOf } from "../../stores";

const values = (query: string, term: string) =>
  storeOf({ k: `f(${term})` })
    .find(query)
    .map(({ bindings }) =>
      Object.keys(bindings)
        .sort()
        .map((name) => bindings[name])
        .join("; "),
    );

test.each([
  ["?a? + ?b? * x", "x", ["0; 1"]],
  ["?a? + ?b? * x", "p - x * 2 / q - r * (s * t)", ["p - r * (s * t); -2 / q"]],
  ["?a? + ?b? * x", "x + p + -q + -2 * r", ["p - q - 2 * r; 1"]],
  ["?a? + ?b? * x", "x - p * q + r", ["-p * q + r; 1"]],
  ["?a? + ?b? * x", "2 * -x", ["0; -2"]],
  ["?a? + ?b? * x", "p - -x", ["p; 1"]],
  ["?a? + ?b? * x", "p - x / q", ["p; -1 / q"]],
  ["?a? + ?b? * x", "x - (p - q)", ["-(p - q); 1"]],
  ["?a? + ?b? * x", "p / x", []],
  ["?a? - ?b? * x", "p - 3 * x", ["p; 3"]],
  ["?a? - ?b? * x", "p + x", []],
  ["?a - ?b", "-2 * p + q", ["q; 2 * p"]],
  ["?a - ?b", "p - 0", ["p; 0"]],
  ["-?a", "-3 / 2", ["3 / 2"]],
  ["-?a * ?b", "p * -2", ["p; 2", "2; p"]],
  ["-(-?a)", "-(-p)", ["p"]],
  ["?a / ?b", "1 / q * p", ["p; q"]],
  ["?a / ?b", "1 / q", []],
  ["?a? / ?b", "1 / q", ["1; q"]],
  ["?a^?n?", "p^2", ["p; 2"]],
  ["?a^?n?", "1 / p", ["1 / p; 1"]],
  ["?_? + x", "p - q + x", [""]],
  ["x + ...?r", "p - 2 * q + x", ["[p, -2 * q]"]],
  ["x + (p - ?a | ?a * q)", "x - r + p", ["r"]],
  ["?a? + (?n @ 1 / _)", "p + 1 / q", ["p; 1 / q"]],
  ["-2", "-(2)", [""]],
])("modulo algebra, %s matches %s with %j", (pattern, term, rows) => {
  expect(values(`f(${pattern}) modulo algebra`, term)).toEqual(rows);
});

test.each([
  ["f(?a? + x) modulo ac(+)", "p + (x + -q)", ["p + -q"]],
  ["f(?a? + x) modulo ac(+)", "x - p", []],
  ["f(?a? * x^?n?) modulo ac(*)", "p * x * q", ["p * q; 1"]],
  ["f(?a? * x) modulo ac(*)", "x / p", []],
])("without algebra, %s matches %s with %j", (query, term, rows) => {
  expect(values(query, term)).toEqual(rows);
});

test.each([
  ["?a? + x modulo algebra", "p + x - x", ["k [] p + x - x | a=p - x", "k [1] x | a=0"]],
  ["?a? + x modulo ac(+)", "p + x", ["k [] p + x | a=p"]],
  ["?a? * x modulo algebra", "-x / x", ["k [] -x / x | a=-1 / x", "k [1] x | a=1"]],
  ["?a? + x | g(_) modulo algebra", "g(p) + x", ["k [] g(p) + x | a=g(p)", "k [0] g(p)"]],
  ["_ + _ modulo algebra", "p - q - (r + s)", ["k [] p - q - (r + s)", "k [1] r + s"]],
  ["?n @ g(?u) modulo algebra where inside(?u, _ * _)", "p - g(q) / 2", ["k [1,0] g(q) | n=g(q), u=q"]],
])("%s is tried at the right nodes of %s", (query, k, rows) => {
  expect(storeOf({ k }).find(query).map(showRow)).toEqual(rows);
});

test("a node in an operand that algebra has made up keeps its place", () => {
  const store = storeOf({ k: "p - 2 * g(q) + g(q)" });
  const rows = store.find("_ + -2 * g(?u), ?v @ q modulo algebra where same(?u, ?v)");
  expect(rows.map(({ sites }) => sites[1].path)).toEqual([[0, 1, 1, 0]]);
});

test("joins and guards compare under algebra", () => {
  const store = storeOf({ a: "f(p - q / 2)", b: "g(-(q / 2) + p)", c: "g(p + q / 2)" });
  expect(store.find("g(?u), f(?u) modulo algebra").map(({ key }) => key)).toEqual(["b"]);
  expect(store.find("g(?u) modulo algebra where exists(f(?u))").map(({ key }) => key)).toEqual(["b"]);
  expect(store.count("?n at root modulo algebra where contains(?n, ?_? - q / 2)")).toBe(2);
});

test("groups, views and nested sources take algebra, and follow edits", () => {
  const store = storeOf({ a: "[sqrt(1 - x), sqrt(-x + c)]", b: "sqrt(x / 2)" });
  store.define("slope(key(?r), ?b): ?r at root, sqrt(?_? + ?b? * x) under ?r modulo algebra");
  const terms = (rows) => rows.map(({ term }) => String(term));
  const slopes = recorded(store.live("sqrt(?a? + ?b? * x) modulo algebra select ?b, count() as ?n"));
  const facts = recorded(store.live("slope(?key, ?b)"));
  expect(terms(slopes.at(-1))).toEqual(["{b: -1, n: 2}", "{b: 1 / 2, n: 1}"]);
  expect(terms(facts.at(-1))).toEqual(['slope("a", -1)']);
  store.set("a", [0, 0], "1 / 2 * x - 3");
  expect(terms(slopes.at(-1))).toEqual(["{b: -1, n: 1}", "{b: 1 / 2, n: 2}"]);
  expect(terms(facts.at(-1))).toEqual(['slope("a", -1)', 'slope("a", 1 / 2)']);
});

test("canonical gives one term, written with - and /", () => {
  const store = storeOf({ a: "f(p - 2 * q / r)", b: "f(-(1 / r * q * 2) + p)", c: "f(p + 2 * q / r)" });
  const query = "f(?u) modulo algebra where canonical(?u) == $written";
  expect(store.find(query, { written: parse("p - 2 * q / r") }).map(({ key }) => key)).toEqual(["a", "b"]);
});

test.each([
  ["?a? + x", /only under modulo algebra/],
  ["x^?n?", /only under modulo algebra/],
  ["?a? + x modulo assoc(+)", /only under modulo algebra/],
  ["?a? * x modulo ac(+)", /only among the operands/],
  ["?a? and x modulo algebra ac(and)", /only among the operands/],
  ["?a? modulo algebra", /only among the operands/],
  ["x - ?a? modulo algebra", /only among the operands/],
  ["x / ?a? modulo algebra", /only among the operands/],
  ["x + (?a? | y) modulo algebra", /only among the operands/],
  ["?a? - x + ?b? modulo algebra", /cannot have a second one/],
  ["?a? + ...?r modulo algebra", /or a sequence slot/],
  ["(?n @ p - q) + r modulo algebra", /cannot name it/],
  ["?a? + x modulo algebra where ?a? > 1", /its value is \?a/],
  ["?a? + x => ?a? modulo algebra", /its value is \?a/],
])("%s is refused", (text, words) => {
  const store = storeOf({});
  const { code, reason, hint } = refusal(() => (text.includes("=>") ? store.rewrite(text) : store.find(text)));
  expect([code, `${reason} ${hint}`]).toEqual(["bad-pattern", expect.stringMatching(words)]);
});

test("algebra is no reserved word", () => {
  expect(storeOf({ k: "algebra + x" }).count("algebra + ?algebra modulo algebra, comm(algebra)")).toBe(1);
  expect(compile("?a? + ?b? * x modulo algebra").slots).toEqual(["a", "b"]);
});

test.each([
  ["p - q + r - s", "?u - q => g(?u)", "g(p) + r - s"],
  ["-q - 2 * r + p", "p - q => a - b", "a - b - 2 * r"],
  ["p * x / q / x", "?u / ?u => 1", "p * 1 / q"],
  ["-p * q * r", "-p * q => s", "s * r"],
  ["2 * p / q", "p / q => -s", "2 * -s"],
  ["p + 0 - q - 2", "0 + ...?r => `+`(...?r)", "p - q - 2"],
  ["p * x / q", "x * ...?r => y * ...?r", "y * p / q"],
  ["p - x", "?a? + ?b? * x => ?b * y + ?a", "-1 * y + p"],
  ["let s = g(x) in [p - 2 * s * q + x, s]", "p + x | g(x) => z", "let s1 = z in [z - 2 * s1 * q, s1]"],
])("in %s, the rule %s gives %s", (before, rule, after) => {
  const store = storeOf({ k: before });
  store.rewrite(`${rule} modulo algebra`);
  expect(contents(store)).toEqual({ k: after });
});

test("normalize tries a sum at the whole chain, wherever else its operands turn up", () => {
  const store = storeOf({ a: "x", b: "x - p", c: "p - x", d: "x / 2" });
  store.normalize({ r: "?a? + x => h(?a) modulo algebra" });
  expect(contents(store)).toEqual({ a: "h(0)", b: "h(-p)", c: "p - h(0)", d: "h(0) / 2" });
});

test.each([
  ["f(?a + ?b)", "f(-p + q - r)", [0], "the pattern wants 2 operands, but -p + q - r has 3: -p, q, -r"],
  ["f(?a? + ?b? * x)", "f(p - q / x)", [0], "?b? * x matches none of the operands of p - q / x, which are p, -q / x"],
  ["f(?a? + g(x))", "f(g(y))", [0, 0], "the pattern wants the symbol x, but the term is the symbol y"],
  ["f(?a * ?b)", "f(p - q)", [0], "the pattern wants a product, but the term is the call p - q"],
  ["f(-?a)", "f(2)", [0], "the pattern wants a negative number or a product with a minus, but the term is 2"],
  ["f(-g(_))", "f(-p * q)", [0], "the pattern wants a call of g, but the term is the call p * q"],
  ["f(x^?n?)", "f(y^2)", [0, 0], "the pattern wants the symbol x, but the term is the symbol y"],
  ["f(?a - ?a)", "f(p - q)", [0], "each part of ?a - ?a matches something in p - q, but they do not all fit together"],
])("why says where %s fails on %s", (pattern, k, path, clause) => {
  const { reason, ...rest } = storeOf({ k }).why(`${pattern} modulo algebra`, "k");
  expect([rest.path, reason.replace(/^At .*?\], /, "")]).toEqual([path, `${clause}.`]);
});

test("why offers algebra, and knows what is no place", () => {
  const store = storeOf({ k: "x - 2" });
  expect(store.why("x + ?c", "k").hint).toBe("it matches with modulo algebra");
  expect(store.why("?a? + x modulo algebra", "k", [0]).reason).toMatch(/part of a longer chain of \+/);
});

test.each(["?a? + ?b? * y", "?a? - g(_)", "y^?n? / 2", "g(?a? + ?b? * x)"])("%s starts from the index", (pattern) => {
  const [few, many] = [10, 1000].map((n) => {
    const store = storeOf({ k: "[p - g(x) - y / 2, y / 2]" });
    store.putAll(Array.from({ length: n }, (_, i) => [`k${i}`, `a${i} - 3 * x / b${i}`]));
    const { work } = store.stats();
    expect(store.find(`${pattern} modulo algebra`).length).toBeGreaterThan(0);
    return store.stats().work - work;
  });
  expect(many).toBeLessThan(2 * few);
});

test("long and deep chains need no stack, and doubled ones are not unfolded where they stay whole", () => {
  const long = Array.from({ length: 20_000 }, (_, i) => `a${i}`).join(" - ");
  const store = storeOf({ long: `f(${long} - x / 2)`, signs: `f(${"-".repeat(20_001)}x)` });
  expect(store.find("f(?a? + ?b? * x) modulo algebra").map(({ bindings }) => String(bindings.b))).toEqual([
    "-1 / 2",
    "-1",
  ]);
  expect(store.count("$p modulo algebra", { p: parse(long) })).toBe(1);
  const doubled = doublingText(60).replaceAll("+", "-");
  expect(storeOf({ k: `f(${doubled}, ${doubled} + 0)` }).count("f(?u, ?u) modulo algebra")).toBe(0);
});
