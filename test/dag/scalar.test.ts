import fc from "fast-check";
import { Term } from "../../src";
import { NUMBER, numberLabel, STRING } from "../../src/dag/label";
import { hashOf, isScalar, printAlike, scalarOf } from "../../src/dag/scalar";
import { parse } from "../../src/dag/text/reader";

const numbers = fc.oneof(
  fc.double(),
  fc.maxSafeInteger(),
  fc.tuple(fc.integer(), fc.nat(9)).map(([digits, places]) => digits / 10 ** places),
  fc.tuple(fc.integer({ min: -1, max: 1 }), fc.nat(16), fc.nat(5)).map(([off, a, b]) => (10 ** a + off) / 10 ** b),
);

test("a scalar has the hash of its leaf, and comes back from it", () => {
  const check = (value: string | number) => {
    const leaf = Term.fromJS(value);
    if (typeof value === "number") {
      const { hash, canonical } = numberLabel(String(value));
      expect([leaf.label.hash, leaf.label.canonical]).toEqual([hash, canonical]);
    }
    expect(hashOf(value)).toBe(leaf.hash);
    expect(printAlike(leaf, value)).toBe(true);
    expect(scalarOf(leaf.label.kind, leaf.label.name)).toBe(value);
  };
  fc.assert(fc.property(fc.oneof(numbers, fc.string({ unit: "binary" })).filter(isScalar), check), {
    seed: 1,
    numRuns: 3000,
  });
});

test.each(["1.50", "1e2", "007", "-0", "0.0000001", "0.10000000000000000001", "9007199254740993", "1e400"])(
  "%s has no scalar, which would print otherwise",
  (text) => expect(scalarOf(NUMBER, text)).toBeUndefined(),
);

test("a long string has no scalar", () => {
  expect([256, 257].map((length) => scalarOf(STRING, "a".repeat(length))?.toString().length)).toEqual([256, undefined]);
});

test("a scalar does not print like a leaf of another kind or spelling", () => {
  expect(['"1"', "1.0", "[1]", "1"].map((text) => printAlike(1, parse(text)))).toEqual([false, false, false, true]);
});
