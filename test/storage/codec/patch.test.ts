import fc from "fast-check";
import { call, list, number, record, symbol } from "../../../src/dag/build";
import { identical } from "../../../src/dag/equality";
import { fromData } from "../../../src/dag/js/from-js";
import { replaceAt } from "../../../src/dag/path";
import { parse } from "../../../src/dag/text/reader";
import { copy } from "../../../src/dag/sharing";
import { Term } from "../../../src/dag/term";
import { ByteReader } from "../../../src/storage/codec/bytes";
import { Draft } from "../../../src/storage/codec/draft";
import { diff } from "../../../src/storage/codec/patch";
import { chainText, doublingText } from "../../arbitraries";
import { edits, roots } from "../edits";

function patched(draft: Draft, before: Term, after: Term): number {
  const { bytes } = diff(before, after);
  const input = new ByteReader(bytes);
  draft.apply(input);
  expect(input.done).toBe(true);
  return bytes.length;
}

test("patches turn a root into the next, one at a time and many in a row", () => {
  const commits = fc.array(fc.array(edits, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(roots, commits, (first, commits) => {
      // A reader holds other objects than the writer, and may pin other nodes.
      const inARow = new Draft(parse(String(first)));
      let before = first;
      for (const commit of commits) {
        const after = commit.reduce((root, edit) => edit(root), before);
        const alone = new Draft(copy(before));
        patched(alone, before, after);
        patched(inARow, before, after);
        expect(String(alone.term())).toBe(String(after));
        before = after;
      }
      expect(String(inARow.term())).toBe(String(before));
    }),
    { seed: 6, numRuns: 250 },
  );
});

describe("a small edit of a large root is a small patch", () => {
  const N = 20_000;
  const z = symbol("new");
  const items = Array.from({ length: N }, (_, i) => call("f", [number(String(i)), symbol("x")]));
  const wide = list(items);
  const bits = Array.from({ length: N }, (_, i) => number(String(Math.imul(i * i, 0x9e3779b1) >>> 31)));
  const names = items.map((_, i) => `field${i}`);
  const deep = parse(chainText(N));
  const doubled = parse(doublingText(2000));
  const fan = parse(`let s = g(a) in [${items.map((_, i) => `f(s, ${i})`).join(", ")}]`);
  const other = list(items.map((item) => call("g", [item])));

  test.each<[string, Term, Term]>([
    ["one child of many", wide, replaceAt(wide, [N / 2, 0], z)],
    ["two children far apart", wide, list(items.with(5, z).with(N - 5, z))],
    ["an insertion", wide, list(items.toSpliced(7, 0, z))],
    ["a removal at one end and an insertion at the other", wide, list([...items.slice(1), z])],
    ["the same among bits", list(bits), list([...bits.slice(1), z])],
    ["a new field", record("", names, items), record("", [...names, "extra"], [...items, z])],
    ["a new head", wide, call("all", items)],
    ["a new parent", wide, call("not", [wide])],
    ["a parent less", call("not", [wide]), wide],
    ["two large children swapped", call("f", [wide, other]), call("f", [other, wide])],
    ["the end of a chain", deep, replaceAt(deep, Array(N).fill(0), z)],
    ["the bottom of a ladder", doubled, replaceAt(doubled, Array(2000).fill(0), z)],
    ["a node with many parents", fan, replaceAt(fan, [0, 0], z)],
    ["one of those parents", fan, replaceAt(fan, [9, 1], z)],
  ])("%s", (_, before, after) => {
    const draft = new Draft(before);
    expect(patched(draft, before, after)).toBeLessThan(100);
    expect(identical(draft.term(), after)).toBe(true);
  });
});

test("many splices of one node, and a long one, are applied in one pass", () => {
  const items = Array.from({ length: 1000 }, (_, i) => number(String(i)));
  const after = list([...items.filter((_, i) => i % 20 !== 0), ...items.map((item) => call("f", [item]))]);
  const draft = new Draft(list(items));
  patched(draft, list(items), after);
  expect(String(draft.term())).toBe(String(after));
});

describe("a packed record keeps its scalars through a patch", () => {
  const order = { id: 7, note: "by the door", total: 19.95, tags: ["a", "b"], zero: 0, empty: "" };

  test.each([
    ["a new value", { ...order, id: 8 }],
    ["a value that becomes a list", { ...order, zero: [0] }],
    ["an edit further down", { ...order, tags: ["a", "c"] }],
    ["a new field", { ...order, paid: true }],
    ["a field less", { ...order, id: undefined }],
  ])("%s", (_, edited) => {
    const after = fromData(Term, edited);
    const draft = new Draft(fromData(Term, order));
    patched(draft, fromData(Term, order), after);
    const term = draft.term();
    expect(term.stored(term.label.indexOf("note"))).toBe("by the door");
    expect(String(term)).toBe(String(after));
  });

  test("unless it is left with too few fields to be packed", () => {
    const draft = new Draft(fromData(Term, order));
    patched(draft, fromData(Term, order), fromData(Term, { zero: 0, empty: "" }));
    expect(draft.term().children.map(String)).toEqual(["0", '""']);
  });
});
