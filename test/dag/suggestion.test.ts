import fc from "fast-check";
import { closest, distance } from "../../src/dag/suggestion";

test.each([
  ["fnid", "find"],
  ["COUNT", "count"],
  ["nromalise", "normalize"],
  ["norm", "normalize"],
  ["rule", "rule"],
  ["y", undefined],
  ["search", undefined],
])("%s is taken for %s", (typed, expected) => {
  expect(closest(typed, ["x", "find", "count", "normalize", "rules", "rule"])).toBe(expected);
});

test("the bounded distance agrees with the textbook's table", () => {
  const table = (a: string, b: string) => {
    const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
    for (let i = 1; i <= a.length; i++) {
      const row = (rows[i] = [i]);
      for (let j = 1; j <= b.length; j++) {
        row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]));
        if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
          row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
    return rows[a.length][b.length];
  };
  const word = fc.string({ unit: fc.constantFrom("a", "b", "c"), maxLength: 6 });
  const check = (a: string, b: string, most: number) => distance(a, b, most) === Math.min(table(a, b), most + 1);
  fc.assert(fc.property(word, word, fc.nat(2), check), { seed: 1, numRuns: 2000 });
});
