import fc from "fast-check";
import { parse } from "../../../src/index";
import { ARITHMETIC, Rational } from "../../../src/dag/value/rational";
import { plainSpelling } from "../../../src/dag/value/spelling";
import { compareTerms, hashValue } from "../../../src/dag/value/value";
import { doublingText, MIXED, terms } from "../../arbitraries";

test.each([
  ["[1.0, 1e3, .50, -0, -0.0, 012, 1.5e-3, -25e-1, 3/2.0]", "[1, 1000, 0.5, 0, 0, 12, 0.0015, -2.5, 3 / 2]"],
  ["T{b: {z: 1, y: 2}, a: 1}", "T{a: 1, b: {y: 2, z: 1}}"],
  ["let s = f(a), t = b in g(s, s, t, t)", "g(f(a), f(a), b, b)"],
])("%s in plain spelling is %s", (text, expected) => {
  const plain = plainSpelling(parse(text));
  expect(String(plain)).toBe(expected);
  expect(plainSpelling(plain)).toBe(plain);
});

test("terms sort as by order by, then by text, and no value comes last", () => {
  const sorted = [
    "-1",
    "1.5",
    "3 / 2",
    "10",
    "9007199254740992",
    "9007199254740993",
    "1e400",
    "1e401",
    '"b"',
    "a",
    "[]",
    "[1]",
    "[1, 9]",
    "[f(2), 1]",
    "[f(1), 2]",
    "f(10)",
    "f(2)",
    "{a: 1}",
  ];
  expect(
    sorted
      .toReversed()
      .map((text) => parse(text))
      .sort(compareTerms)
      .map(String),
  ).toEqual(sorted);
  expect([compareTerms(parse("{a: 1}"), undefined), compareTerms(undefined, undefined)]).toEqual([-1, 0]);
});

test("that order is total, and ties just what is equal", () => {
  const term = terms(MIXED, { size: 4 });
  const check = (a, b, c) => {
    expect(compareTerms(a, b) === 0).toBe(a.equals(b));
    expect(Math.sign(compareTerms(a, b)) + Math.sign(compareTerms(b, a))).toBe(0);
    if (compareTerms(a, b) < 0 && compareTerms(b, c) < 0) expect(compareTerms(a, c)).toBeLessThan(0);
  };
  fc.assert(fc.property(term, term, term, check), { seed: 1, numRuns: 500 });
});

test("huge shared terms and deep lists are compared in linear time", () => {
  const huge = doublingText(60);
  expect(compareTerms(parse(`f((${huge}), 1)`), parse(`f((${huge}), 2)`))).toBeLessThan(0);
  const lists = (leaf: string) =>
    parse(`let s0 = ${leaf}, ${Array.from({ length: 60 }, (_, i) => `s${i + 1} = [s${i}, s${i}]`)} in s60`);
  expect(compareTerms(lists("f(2)"), lists("f(1)"))).toBeGreaterThan(0);
  const deep = (leaf: string) => parse("[".repeat(50_000) + leaf + "]".repeat(50_000));
  expect(compareTerms(deep("1"), deep("2"))).toBeLessThan(0);
});

test("arithmetic is exact on both sides of the largest safe integer", () => {
  const integer = fc.oneof(
    fc.bigInt(-12n, 12n),
    fc.bigInt(-(2n ** 28n), 2n ** 28n),
    fc.bigInt(2n ** 53n - 5n, 2n ** 53n + 5n),
    fc.bigInt(-(2n ** 53n) - 5n, 5n - 2n ** 53n),
  );
  const fraction = fc.tuple(
    integer,
    fc.oneof(
      fc.constant(1n),
      integer.filter((n) => n > 0n),
    ),
  );
  const check = ([a, b]: bigint[], [c, d]: bigint[]) => {
    const [x, y] = [Rational.of(parse(`${a} / ${b}`)), new Rational(c, d)];
    const is = (result: Rational, top: bigint, bottom: bigint) => {
      expect(result.numerator * bottom).toBe(top * result.denominator);
      expect(Rational.of(result.toTerm()).compare(result) + 0).toBe(0);
      expect(hashValue(parse(`${top} / ${bottom}`))).toBe(result.toTerm().hash);
    };
    const floor = (top: bigint, bottom: bigint) =>
      top / bottom - (top % bottom !== 0n && top < 0n !== bottom < 0n ? 1n : 0n);
    is(ARITHMETIC.get("+")(x, y), a * d + c * b, b * d);
    is(ARITHMETIC.get("-")(x, y), a * d - c * b, b * d);
    is(ARITHMETIC.get("*")(x, y), a * c, b * d);
    is(x.floor(), floor(a, b), 1n);
    expect(Math.sign(x.compare(y)) + 0).toBe(Math.sign(Number(a * d - c * b)));
    if (c === 0n) return;
    is(ARITHMETIC.get("/")(x, y), a * d, b * c);
    is(ARITHMETIC.get("%")(x, y), a * d - c * b * floor(a * d, b * c), b * d);
  };
  fc.assert(fc.property(fraction, fraction, check), { seed: 3, numRuns: 1000 });
});
