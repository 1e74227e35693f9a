import fc from "fast-check";
import { globTest } from "../../../src/dag/glob";
import { Store } from "../../../src/index";
import { refusal } from "../../refusal";
import { contents, recorded, storeOf } from "../../stores";

const pairs = (store: Store) => Object.entries(contents(store));

test("among other writes, rollbacks and undos, it does what a loop over all keys does", () => {
  const key = fc.string({ unit: fc.constantFrom("a", "b", "/", "*", "\uffff"), maxLength: 3 }).map((end) => `k${end}`);
  const glob = fc.constantFrom("*", "k*", "ka*", "ka/*", "k*a", "*/*", "ka", "k\\**", "k\\*", "k\uffff*", "l*");
  const step = fc.tuple(fc.nat(5), glob, fc.array(fc.tuple(key, fc.nat(1)), { maxLength: 12 }));
  const byLoop = (store: Store, glob: string, entries) =>
    store.transact((tx) => {
      tx.putAll(entries);
      for (const key of [...tx.keys()].sort())
        if (globTest(glob)(key) && !entries.some(([given]) => given === key)) tx.delete(key);
    });
  const run = (steps, replace: typeof byLoop) => {
    const store = new Store();
    const commits = recorded(store.changes$);
    const states = steps.map(([choice, glob, all]) => {
      const entries = all.filter(([key]) => globTest(glob)(key));
      if (choice === 0) store.undo();
      else if (choice === 1) store.putAll(all);
      else if (choice === 2) store.preview((tx) => (tx.putAll(all), replace(tx, glob, entries)));
      else replace(store, glob, entries);
      return pairs(store);
    });
    return [states, commits.map(({ changes }) => changes.map(({ op, key }) => op + key).sort())];
  };
  const property = fc.property(fc.array(step, { maxLength: 20 }), (steps) => {
    expect(run(steps, (store, glob, entries) => store.replace(glob, entries))).toEqual(run(steps, byLoop));
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test("it costs its own keys, also after many others have come and gone", () => {
  const store = new Store();
  const fill = (prefix: string) =>
    store.putAll(Array.from({ length: 3000 }, (_, i) => [`${prefix}${i % 1000}/${i}`, 0]));
  const cost = (glob: string) => {
    const { work } = store.stats();
    store.replace(glob, []);
    return store.stats().work - work;
  };
  fill("f");
  expect(cost("f0/*")).toBeGreaterThan(3000);
  fill("g");
  expect([cost("f7/*"), cost("g7/*7"), cost("g8/8")].filter((work) => work > 20)).toEqual([]);
  expect(store.size).toBe(5990);
  // An index that is only kept up is dropped, and then built again.
  for (let round = 0; round < 3; round++) store.preview(() => fill("h"));
  expect([cost("g9/*") > 3000, store.size]).toEqual([true, 5987]);
});

test.each([
  [
    [
      "t/*",
      [
        ["t/2", "2"],
        ["u", "2"],
      ],
    ],
    "bad-argument",
  ],
  [
    [
      "t/*",
      [
        ["t/2", "2"],
        ["t/3", "2x"],
      ],
    ],
    "syntax",
  ],
  [["t/*", [[2, "2"]]], "bad-argument"],
  [["t/*", { "t/2": "2" }], "bad-argument"],
  [["t/*", ["t/2"]], "bad-argument"],
  [["t/*"], "bad-argument"],
  [[[["t/2", "2"]]], "bad-argument"],
])("%j is refused, and leaves its transaction as it was", (args, code) => {
  const store = storeOf({ "t/1": "1" });
  store.transact((tx) => {
    tx.put("u", "1");
    expect(refusal(() => tx.replace(...(args as [string, []]))).code).toBe(code);
  });
  expect(contents(store)).toEqual({ "t/1": "1", u: "1" });
});
