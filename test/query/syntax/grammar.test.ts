import fc from "fast-check";
import { compile, parse, Store, TermNode } from "../../../src/index";
import { ODD, terms } from "../../arbitraries";
import { refusal } from "../../refusal";
import { showRow, storeOf } from "../../stores";

const byGrammar = (text: string) => String(compile(text).patterns[0].toTerm());
const outcome = (work: () => string) => {
  try {
    return work();
  } catch (error) {
    return error.name;
  }
};

test("the grammar reads what the printer writes as the data reader does", () => {
  fc.assert(
    fc.property(terms(ODD), (term) => byGrammar(String(term)) === String(term)),
    { seed: 2, numRuns: 500 },
  );
});

test("the grammar and the data reader accept the same runs of tokens, and read them alike", () => {
  const operand = fc.constantFrom(
    "a",
    "2",
    ".5",
    "1e3",
    "%e",
    "θ",
    "𝑥₁",
    "f(a)",
    "D(1)(f)",
    "[a]",
    "{k: 1}",
    "(a)",
    "(2)",
    '"s"',
    "`+`",
    "x²",
    "2x",
  );
  const prefix = fc.constantFrom(
    "",
    "",
    "",
    "-",
    "- ",
    "−",
    "not ",
    "--",
    "let a = b in ",
    "let a = b, c = a + a in c * ",
  );
  const infix = fc.constantFrom(
    "+",
    "-",
    "*",
    "/",
    "%",
    " % ",
    "^",
    "**",
    "=",
    "==",
    "!=",
    "<",
    "<=",
    "×",
    "÷",
    "·",
    " and ",
    "||",
    "&&",
    " or ",
    " ",
  );
  const item = fc.tuple(prefix, operand, fc.constantFrom("", "", "", "!", " !")).map((parts) => parts.join(""));
  const texts = fc
    .tuple(item, fc.array(fc.tuple(infix, item), { maxLength: 3 }))
    .map((parts) => parts.flat(2).join(""));
  let accepted = 0;
  const check = (text: string) => {
    const expected = outcome(() => String(parse(text)));
    if (expected !== "LivedagError") accepted++;
    expect(outcome(() => byGrammar(text))).toBe(expected);
  };
  fc.assert(fc.property(texts, check), { seed: 4, numRuns: 1500 });
  expect(accepted).toBeGreaterThan(500);
});

test.each([
  ["f(?x", "1:5", "the open ( needs a )"],
  ["2?x", "1:2", "2*?x"],
  ["?x wher symbol(?x)", "1:4", "did you mean where?"],
  ["?x where", "1:9", "a guard"],
  ["?x from a", "1:9", "a key glob in quotes"],
  ["?x modulo commutative(+)", "1:11", "comm(…), assoc(…), ac(…) or algebra"],
  ["?x order ?x", "1:10", '"by"'],
  ["?x limit 1.5", "1:10", "a whole number"],
  ["?x limit 1 limit 2", "1:12", "given twice"],
  ['f(a,\n  "open)', "2:3", "string"],
  ["?x²", "1:3", "write a power with ^"],
  ["a < ?x < b", "1:8", "do not chain"],
  ["{a: 1, a: 2}", "1:1", "given twice"],
  ["...?xs", "1:1", "only among the children"],
  ["f($(1 + 1))", "1:3", "only in a rule's template"],
  ["?x => ?x", "1:4", "rewrite and normalize take rules"],
  ["?x where integr(?x)", "1:10", "did you mean integer?"],
  ["f(?left) where symbol(?lefd)", "1:23", "did you mean ?left?"],
  ["f($nmae)", "1:3", "did you mean $name?"],
  ["?u where ?u == a + b", "1:16", "matches(?u, pattern)"],
  ['?x where head(?x) == "sin"', "1:22", "a head is a symbol"],
  ["?x where size(?x)", "1:10", "can never hold"],
  ["?x where size(?x, 1) > 1", "1:10", "write size(?x)"],
  ["?x where matches(?x, f(?y)) and symbol(?y)", "1:40", "local to that pattern"],
  ["?x where ?x not in [1]", "1:13", "not stands in front"],
  ["?x where matches(?x, f(_) at root)", "1:27", "outside all brackets"],
  ["?x where ?x > 0 => g", "1:17", "and then its clauses"],
  ["?x where ?x in $name", "1:16", "in takes a list"],
  ["(?n @ a + b) + c modulo assoc(+)", "1:14", "cannot name it"],
])("%j is refused at %s, before anything runs", (query, place, words) => {
  const { message } = refusal(() => new Store().find(query, { name: 1 }));
  expect(message).toMatch(new RegExp(`^<query>:${place}: .*\\n.*\\n *\\^`));
  expect(message).toContain(words);
});

test("a query may nest 64 levels, and no more", () => {
  const nested = (levels: number, leaf: string) => "f(".repeat(levels) + leaf + ")".repeat(levels);
  const store = storeOf({ k: nested(64, "a") });
  expect(store.count(nested(64, "?x"))).toBe(1);
  for (const query of [
    nested(65, "?x"),
    nested(100_000, "?x"),
    "?a @ ".repeat(500) + "_",
    "let a = b in ".repeat(500) + "a",
  ]) {
    expect(refusal(() => store.count(query)).code).toBe("nesting-limit");
  }
});

test("a long chain of operators is a pattern up to its limit", () => {
  const sum = (length: number) => Array.from({ length }, (_, i) => `x${i}`).join(" + ");
  const store = storeOf({ k: sum(900) });
  expect([store.count(sum(900)), store.count(`${sum(900)} modulo ac(+)`)]).toEqual([1, 1]);
  expect(store.why(`${sum(899)} + y`, "k").path).toEqual([1]);
  expect(refusal(() => store.count(sum(1100))).code).toBe("nesting-limit");
  expect(refusal(() => store.count("-".repeat(5000) + "?x")).code).toBe("nesting-limit");
});

test("the words of clauses are ordinary names in a pattern", () => {
  const store = storeOf({ k: "where(limit, strict) + from" });
  expect(store.find("where(?x, strict) + from at root strict limit 1").map(showRow)).toEqual([
    "k [] where(limit, strict) + from | x=limit",
  ]);
});

test("a compiled query gives fresh patterns, and the store ignores their values", () => {
  const query = compile("?x + ?x");
  const [pattern] = query.patterns;
  expect(pattern.weakMatch(TermNode.from("b + b"))).toBe(true);
  expect(query.patterns[0].getReference(0).getSlotValue()).toBeNull();
  const store = storeOf({ k: "a + a" });
  expect([store.find(query), store.find(pattern)].map((rows) => rows.map(showRow))).toEqual(
    Array(2).fill(["k [] a + a | x=a"]),
  );
});

test("every marked form survives the way through its DAG", () => {
  const store = storeOf({ k: "f(T{a: 1, b: 2}, x, y)" });
  const text = "?n @ ?f(?T{a: $one, ...?rest}, ..., ...?ys)";
  expect(store.find(compile(text).patterns[0], { one: 1 }).map(showRow)).toEqual(
    store.find(text, { one: 1 }).map(showRow),
  );
  expect(store.count(text, { one: 1 })).toBe(3);
});
