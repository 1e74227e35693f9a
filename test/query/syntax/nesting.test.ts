import { checkNesting } from "../../../src/query/syntax/nesting";
import { parseStatement } from "../../language";
import { refusal } from "../../refusal";
import { storeOf } from "../../stores";

test.each([
  ["a sum", (n: number) => "a" + " + a".repeat(n)],
  ["a sum of products", (n: number) => "a" + " - f(a, b) * -1e+5".repeat(n)],
  ["powers", (n: number) => "f(a" + "**{x: a}".repeat(n) + ")"],
  ["signs", (n: number) => "-".repeat(n) + "1"],
  ["factorials", (n: number) => "a" + "!".repeat(n)],
  ["applications", (n: number) => "f" + "(a)".repeat(n)],
  ["a guard", (n: number) => "?x where ?x" + " and not ?x".repeat(n)],
])("%s with too many operators is refused before it is parsed", (_, text) => {
  expect(refusal(() => checkNesting(text(1003))).code).toBe("nesting-limit");
  expect(() => checkNesting(text(1000))).not.toThrow();
});

test.each([
  ["a sum of long products", Array(40).fill(Array(40).fill("a").join(" * ")).join(" + ")],
  ["sums in a list", `[${Array(1100).fill("a + b")}]`],
  ["two sides of a rule", `a${" + a".repeat(600)} => b${" + b".repeat(600)} where 1${" + 1".repeat(600)}`],
  ["a string and a comment", `"${"a + ".repeat(1100)}" # ${"a + ".repeat(1100)}`],
])("the operators in %s do not add up", (_, text) => {
  expect(() => checkNesting(text)).not.toThrow();
});

// The forms that take Ohm through the most rules for each level.
const DEEPEST = [
  ["a + -all(b select ?x, a + -", " as ?y)"],
  ["a + -all(b order by ?x, a + -", ")"],
  ["a + -all(b, c in a + -", " strict)"],
  ["a + -T{a: 1, b: a + -", "}"],
  ["a + -let a = 1, b = 2 in ", ""],
  ["a + -?x @ ", ""],
];

test.each(DEEPEST)("64 levels of %s…%s fit in the stack", (open, close) => {
  const nested = (levels: number) => open.repeat(levels) + "x" + close.repeat(levels);
  expect(parseStatement(nested(64)).sources).toHaveLength(1);
  expect(refusal(() => parseStatement(nested(65))).message).toContain("64 levels");
});

test.each([
  ["a comment with a carriage return", "( #\r)\n".repeat(500)],
  ["a string with an escaped line break", `f("\\\n", ${"(".repeat(500)}`],
  ["a name with an escaped line separator", `f(\`\\\u2028\`, ${"(".repeat(500)}`],
])("%s hides no level", (_, text) => {
  expect(refusal(() => checkNesting(text)).message).toContain("64 levels");
});

test("a caller that has used up most of the stack is told that the query nests too deeply", () => {
  const text = "f(".repeat(64) + ")".repeat(64);
  const codes = new Set();
  parseStatement(text);
  // It fills the stack, and tries the query at every 200th frame on the way back.
  const descend = (depth: number) => {
    try {
      descend(depth + 1);
    } catch {
      return;
    }
    if (depth % 200 !== 0) return;
    try {
      parseStatement(text);
    } catch (error) {
      codes.add(error.code);
    }
  };
  descend(0);
  expect(codes).toContain("nesting-limit");
});

test("a pattern with more choices than the stack holds is refused", () => {
  const store = storeOf({ k: "f(a)" });
  expect(refusal(() => store.count(`f(${Array(8000).fill("...")})`)).code).toBe("nesting-limit");
  expect(store.count("f(...)")).toBe(1);
});
