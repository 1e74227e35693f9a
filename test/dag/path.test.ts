import fc from "fast-check";
import { follow, replaceAt } from "../../src/dag/path";
import { parse } from "../../src/dag/text/reader";
import { chainText, doublingText, MIXED, pathIn, rolls, terms } from "../arbitraries";
import { refusal } from "../refusal";
import { Model } from "./model";

const root = parse("f(a, {y: b, é: [c]})");

test("a path lists indexes, and field names in records", () => {
  const { terms, indexes } = follow(root, [1, "e\u0301", 0]);
  expect([terms.map(String), indexes]).toEqual([
    [String(root), "{y: b, é: [c]}", "[c]", "c"],
    [1, 1, 0],
  ]);
});

test.each([
  [[2], "the node at [] has the children 0 to 1"],
  [[-1], "has the children"],
  [["0"], "has the children"],
  [[1, 0], 'the node at [1] has the fields "y", "é"'],
  [[1, "é", 0.5], "has only the child 0"],
  [[0, 0], "is a symbol without children"],
  ["0", "A path is an array"],
])("the path %j is refused", (path, reason) => {
  const error = refusal(() => follow(root, path as never));
  expect(error).toMatchObject({ code: "bad-path", reason: expect.stringContaining(reason) });
});

test("replaceAt replaces a node for all of its parents", () => {
  const property = fc.property(terms(MIXED), rolls, terms(MIXED, { size: 2 }), (term, rolls, value) => {
    const path = pathIn(term, rolls);
    const model = Model.of(term);
    const target = follow(term, path).indexes.reduce((node, index) => node.children[index]!, model);
    const expected = target.edit("substitute", Model.of(value), 0) === "root" ? value : model.term();
    return String(replaceAt(term, path, value)) === String(expected);
  });
  fc.assert(property, { seed: 12, numRuns: 1000 });
});

test.each([
  [chainText, 100_000],
  [doublingText, 60],
])("replaceAt reaches the bottom: %#", (text, depth) => {
  const replaced = replaceAt(parse(text(depth)), new Array(depth).fill(0), parse("y"));
  expect(replaced.congruent(parse(text(depth, "y")))).toBe(true);
});
