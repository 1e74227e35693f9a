import { parse } from "../../../src/dag/text/reader";
import { term } from "../../../src/dag/text/tag";
import { TermNode } from "../../../src/dag/term-node";
import { refusal } from "../../refusal";

const sum = parse("a + b");
const shared = parse("let s = a in f(s, s)");

test.each([
  [term`${sum} * 2`, "(a + b) * 2"],
  [term`f(${'a") + g("b'})`, 'f("a\\") + g(\\"b")'],
  [term`${-2}^${2n} - -${3}`, "(-2)^2 - -(3)"],
  [term`{a: ${[true, { b: null }]}, b: ${TermNode.from("g(x)")}}`, "{a: [true, {b: null}], b: g(x)}"],
  [term`${shared} + ${shared}`, "let s1 = a, s2 = a in f(s1, s1) + f(s2, s2)"],
  [term`let a = ${sum} in a * a`, "let s1 = a + b in s1 * s1"],
  [term`_value1 + ${1}`, "_value1 + 1"],
  [term`\`a b\`("\n", "\${x}")`, '`a b`("\\n", "${x}")'],
])("%# gives its term", (made, text) => expect(String(made)).toBe(text));

test("a value cannot stand inside a string, or for a name", () => {
  for (const work of [
    () => term`"${1}"`,
    () => term`{${"a"}: 1}`,
    () => term`${"f"}(x)`,
    () => term`let ${"s"} = 1 in 2`,
  ]) {
    expect(refusal(work).code).toBe("syntax");
  }
});

test("an error shows the template as it was written", () => {
  expect(refusal(() => term`${1} + 2${sum}`).message.split("\n")).toEqual([
    '<term>:1:9: Expected an operator or the end, but found "${…}".',
    "  ${…} + 2${…}",
    "          ^",
    "hint: to multiply, write the *, as in 2*${…}",
  ]);
});

test("it is a tag, and takes only values that have a term", () => {
  expect(refusal(() => term("a" as never)).code).toBe("bad-argument");
  expect(refusal(() => term`${undefined}`).code).toBe("bad-value");
});
