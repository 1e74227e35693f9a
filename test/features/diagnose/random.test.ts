// What explains a query must cope with every form of the language, and agree with its answer.
import { outline } from "../../../src/index";
import { GRAPH } from "../../random/data";
import { Dice } from "../../random/dice";
import { RUNS, SEED } from "../../random/trial";
import { questionOfViews } from "../../random/views";
import { storeOf } from "../../stores";

const CASES = Array.from({ length: 10 * RUNS }, (_, i) => {
  const dice = Dice.seeded(SEED * 100_000 + i);
  const roots = Object.fromEntries(Array.from({ length: 12 }, (_, i) => [`k${i}`, GRAPH.root(dice)]));
  const { query, params, views } = questionOfViews(dice, 2);
  const store = storeOf(roots);
  store.define(...views);
  const names = [...new Set(views.map((view) => view.split("(")[0]))];
  return { store, query, params, names, about: JSON.stringify({ roots, views, query }) };
});

function forAll(check: (each: (typeof CASES)[number]) => void) {
  for (const each of CASES) {
    try {
      check(each);
    } catch (error) {
      throw new Error(`${error.stack}\n${each.about}`, { cause: error });
    }
  }
}

test("explain prints every plan, and outline foretells the shape of the rows", () => {
  forAll(({ store, query, params, names }) => {
    expect(store.explain(query, params).text).not.toMatch(/undefined|·|\[object/);
    const { slots, sites } = outline(query, names);
    for (const row of store.find(query, params)) {
      expect(slots).toEqual(expect.arrayContaining(Object.keys(row.bindings)));
      expect(row.key === "").toBe(sites === 0);
      expect(row.sites?.length ?? 0).toBeLessThanOrEqual(sites);
    }
  });
});

test("every fact has a derivation from facts that hold and nodes that are stored", () => {
  let derived = 0;
  forAll(({ store, names }) => {
    const facts = names.flatMap((name) => store.find(`${name}(...)`).map(({ term }) => String(term)));
    for (const fact of facts.slice(-3)) {
      const { derivation } = store.whyFact(fact);
      expect(String(derivation.at(-1).fact)).toBe(fact);
      derivation.forEach(({ fact, premises, sites }, i) => {
        expect(facts).toContain(String(fact));
        expect(premises.filter((premise) => !(premise < i))).toEqual([]);
        for (const { key, path, term } of sites) expect(String(store.node(key, path).toTerm())).toBe(String(term));
      });
      if (derivation.length > 1) derived++;
    }
  });
  expect(derived).toBeGreaterThan(10);
});
