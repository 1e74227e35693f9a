import { inspect } from "node:util";
import fc from "fast-check";
import { identical } from "../../../src/dag/equality";
import { print } from "../../../src/dag/text/printer";
import { parse } from "../../../src/dag/text/reader";
import { chainText, doublingText, ODD, terms } from "../../arbitraries";

test.each([
  "a - (b - c) + d * (e + f)",
  "(a^b)^c^-d",
  "(-a)^2 + (-2)^2 + -2^2",
  "-(2) - -2 - --2 - -(a * b)",
  "(-a)! + (a^b)! + a!!",
  "(a < b) = (not c)",
  "not (a or b) and not not c",
  "`+`(a, b, c) + `+`(a) + `not`(a, b) + `||`(a, b) + `!`()",
  '[`let`, `_`, ``, `1`, `a b`, `\\``, `"`, `\\n`, %e, `%`]',
  'User{name: "Ada", "a b": {}, in: `T x`{}}',
  "let s2 = a in f(s2, s2, s1)",
  "let s1 = a = b, s2 = -s1 in s1^s2 * s2",
])("%s prints as it is", (text) => expect(String(parse(text))).toBe(text));

test("text is one line, safe on a terminal, that parses back to the same term", () => {
  const property = fc.property(terms(ODD), (term) => {
    const text = String(term);
    const back = parse(text);
    return !/[\p{Cc}\p{Cs}\u2028\u202e]/u.test(text) && back.congruent(term) && identical(back, term);
  });
  fc.assert(property, { seed: 6, numRuns: 2000 });
});

test("no pair of parentheses can be left out", () => {
  const operators = {
    symbols: fc.constant("a"),
    numbers: fc.constantFrom("2", "-2"),
    calls: fc.constantFrom<[string, number]>(
      ...["or", "and", "=", "<", "+", "-", "*", "%", "^"].map((head): [string, number] => [head, 2]),
      ...["-", "not", "!"].map((head): [string, number] => [head, 1]),
    ),
  };
  let pairs = 0;
  const property = fc.property(terms(operators), (term) => {
    const text = String(term);
    const open: number[] = [];
    return [...text].every((char, end) => {
      if (char === "(") open.push(end);
      if (char !== ")") return true;
      pairs++;
      const start = open.pop()!;
      try {
        return !parse(text.slice(0, start) + text.slice(start + 1, end) + text.slice(end + 1)).congruent(term);
      } catch {
        return true;
      }
    });
  });
  fc.assert(property, { seed: 7, numRuns: 2000 });
  expect(pairs).toBeGreaterThan(1000);
});

test("text stays linear in the DAG's size", () => {
  const term = parse(doublingText(60));
  expect(String(term)).toBe(
    doublingText(60)
      .replace(/t(\d+)/g, (_, n) => `s${+n + 1}`)
      .replace(/, s61 = (.*) in s61/, " in $1"),
  );
});

test("a log shows the start of a term", () => {
  expect([inspect(parse("a + 1")), print(parse(chainText(500)), 8)]).toEqual(["Term(a + 1)", "s(s(s(s…"]);
  expect(inspect(parse(chainText(500)))).toHaveLength(206);
});
