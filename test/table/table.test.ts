import fc from "fast-check";
import { call, symbol } from "../../src/dag/build";
import type { Term } from "../../src/dag/term";
import { Table } from "../../src/table/table";

test("after any holds and releases, a table has each subterm once, and knows its parents", () => {
  // A step releases a term, or holds a call over some that are held. Three children or more make it a wide one.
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
              each.map((i) => held[i % held.length] ?? symbol("a")),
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
      table.parents(entry, { mask: 0, bits: 0, twins: 0 }, found);
      const parents = [...entries].filter((parent) => parent.childArray().includes(entry));
      expect(found.sort()).toEqual(parents.map(({ id }) => id).sort());
    }
  };
  fc.assert(fc.property(fc.array(step, { maxLength: 150, size: "max" }), check), { seed: 3, numRuns: 40 });
});
