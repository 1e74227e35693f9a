import fc from "fast-check";
import { call, symbol } from "../../src/dag/build";
import type { Term } from "../../src/dag/term";
import { parse } from "../../src/dag/text/reader";
import { Roots } from "../../src/table/roots";
import { Snapshot } from "../../src/table/snapshot";
import { Table } from "../../src/table/table";

test("after any holds and releases, a table has each subterm once, and knows its parents", () => {
  // A step releases a term, or holds a call over leaves and terms that are held. Three children or more make it a wide one.
  const step = fc.oneof(fc.nat(), fc.array(fc.nat(), { maxLength: 4 }), fc.array(fc.nat(3), { maxLength: 2 }));
  const check = (steps: (number | number[])[]) => {
    const table = new Table({ work: 0 });
    const held: Term[] = [];
    for (const each of steps) {
      if (typeof each === "number") held.splice(each % held.length, 1).forEach((term) => table.release(term));
      else
        held.push(
          table.hold(
            call(
              "f",
              each.map((i) => (i % 3 === 0 ? undefined : held[i % held.length]) ?? symbol(`a${i % 7}`)),
            ),
          ),
        );
    }
    const entries = new Set(held);
    for (const entry of entries) for (const child of entry.childArray()) entries.add(child);
    expect(table.size).toBe(entries.size);
    for (const entry of entries) {
      expect(table.treesEqualTo(entry)).toEqual([entry.id]);
      const found: number[] = [];
      table.parents(entry.id, { mask: 0, bits: 0, twins: 0 }, found);
      const parents = [...entries].filter((parent) => parent.childArray().includes(entry));
      expect(found.sort()).toEqual(parents.map(({ id }) => id).sort());
    }
  };
  fc.assert(fc.property(fc.array(step, { maxLength: 150, size: "max" }), check), { seed: 3, numRuns: 40 });
});

test("a table that shrinks keeps its holds, its roots and its parents", () => {
  const table = new Table({ work: 0 });
  const roots = new Roots(table);
  const put = (rank: number, text: string) =>
    roots.set(`${rank}`, { key: `${rank}`, rank, term: table.hold(parse(text)) }, undefined);
  const drop = (rank: number) => {
    const root = roots.get(`${rank}`)!;
    roots.set(`${rank}`, undefined, root);
    table.release(root.term);
  };
  for (let rank = 0; rank < 3000; rank++) put(rank, `f(a${rank}, g(b${rank}, 1), 1)`);
  // Ids that are used again come in no order, so a parent may have a lower one than its child.
  for (let rank = 0; rank < 500; rank++) drop(rank);
  const kept = ["h(x, y, z)", "h(x, x, w)", "h(x, y, z)", "x"];
  kept.forEach((text, i) => put(3000 + i, text));
  for (let rank = 500; rank < 3000; rank++) drop(rank);
  expect(table.span).toBeLessThan(4096);

  const parentsOf = (text: string) => {
    const found: number[] = [];
    table.parents(table.treesEqualTo(parse(text))[0], { mask: 0, bits: 0, twins: 0 }, found);
    return found;
  };
  const keysAbove = (text: string) => new Snapshot(table, roots).withTerms(parentsOf(text)).map(({ key }) => key);
  expect(["x", "y", "w"].map(keysAbove)).toEqual([["3000", "3001", "3002"], ["3000", "3002"], ["3001"]]);
  drop(3000);
  drop(3001);
  expect(keysAbove("x")).toEqual(["3002"]);
  drop(3002);
  expect([table.size, parentsOf("x")]).toEqual([1, []]);
});
