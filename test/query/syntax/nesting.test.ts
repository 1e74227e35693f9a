import { checkNesting } from "../../../src/query/syntax/nesting";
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

test("a pattern with more choices than the stack holds is refused", () => {
  const store = storeOf({ k: "f(a)" });
  expect(refusal(() => store.count(`f(${Array(8000).fill("...")})`)).code).toBe("nesting-limit");
  expect(store.count("f(...)")).toBe(1);
});
