import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readRoots } from "../../src/index";
import { runExample, scratchFolder } from "./example";

const output = join(scratchFolder(), "family.tex");
const written = () => Array.from(readRoots(readFileSync(output), { name: output }), ([key, term]) => `${key}: ${term}`);

test("duplicates are dropped, and the family is written as a document that loads again", () => {
  expect(runExample("collection.ts", output)).toEqual({
    status: 0,
    stderr: "",
    lines: [
      "11 formulas",
      "exercise-1 repeats arctangent",
      "exercise-4 repeats general-root",
      "exercise-2 repeats double-angle",
      "exercise-3 has the root of a linear term: a = 3, b = 1 / 2",
      "general-root has the root of a linear term: a = b, b = a",
      "root has the root of a linear term: a = 0, b = 1",
      "shifted-root has the root of a linear term: a = 1, b = -1",
    ],
  });
  expect(written()).toHaveLength(4);
  expect(written()[3]).toBe("shifted-root: Integrate(1 / sqrt(1 - x), x) = -2 * sqrt(1 - x)");
});

test("a formula that cannot be read is reported, and the others load", () => {
  const table = join(output, "../mine.csv");
  writeFileSync(table, "name,formula\ngood,\\sqrt{2x}\nbad,\\sqrt{x\n");
  expect(runExample("collection.ts", output, table).stderr).toContain("mine.csv:3:");
  expect(written()).toEqual(["good: sqrt(2 * x)"]);
});
