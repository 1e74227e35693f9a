import fc from "fast-check";
import { HashSlots } from "../../src/table/hash-slots";

test("gives the ids of each hash, whatever has been added and removed", () => {
  // These hashes collide, and their searches wrap around the end of the table.
  const hashes = [0, 1, 7, 8, 15, 31, 63, 127, 2 ** 30 - 1];
  const steps = fc.array(fc.tuple(fc.integer({ min: 1, max: 60 }), fc.constantFrom(...hashes)), { size: "large" });
  fc.assert(
    fc.property(steps, (toggles) => {
      const [slots, model] = [new HashSlots(), new Map()];
      for (const [id, hash] of toggles) {
        if (model.has(id)) slots.remove(id, model.get(id));
        else slots.add(id, hash);
        if (!model.delete(id)) model.set(id, hash);
      }
      for (const hash of hashes) {
        const found = [];
        for (let id = slots.first(hash); id !== 0; id = slots.next(hash)) found.push(id);
        expect(found.sort()).toEqual([...model.keys()].filter((id) => model.get(id) === hash).sort());
      }
    }),
    { seed: 1 },
  );
});
