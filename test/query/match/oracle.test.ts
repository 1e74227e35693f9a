import fc from "fast-check";
import { compile, Store, TermNode } from "../../../src/index";
import { MIXED, SMALL, terms, type Vocabulary } from "../../arbitraries";
import { TooLarge } from "../../oracle/nodes";
import { verdictOn } from "../../oracle/verdict";
import { recorded, showRow, storeWith } from "../../stores";

/** For a longer search than the tests have time for. */
const RUNS = Number(process.env.RUNS ?? 1);

const CHAINS: Vocabulary = {
  symbols: fc.constantFrom("a", "b"),
  calls: fc.constantFrom(["+", 2], ["+", 2], ["+", 3], ["*", 2], ["g", 1], ["f", 2]),
  lists: true,
};

const storeOf = (roots) => storeWith(...roots);
const stores = (vocabulary, size = 7) =>
  fc.array(terms(vocabulary, { size }), { minLength: 1, maxLength: 3 }).map(storeOf);

function patterns(heads: string[], { runs = true, records = false, depth = 2 } = {}): fc.Arbitrary<string> {
  const leaf = fc.constantFrom("?x", "?y", "?z", "?x", "_", "a", "b");
  if (depth === 0) return leaf;
  const part = fc.oneof(leaf, patterns(heads, { runs, records, depth: depth - 1 }));
  const item = runs ? fc.oneof({ weight: 3, arbitrary: part }, fc.constantFrom("...", "...?xs", "...?ys")) : part;
  const call = fc.tuple(fc.constantFrom(...heads), fc.array(item, { minLength: 1, maxLength: 3 }));
  const shapes = [call.map(([head, items]) => (head === "[]" ? `[${items}]` : `${head}(${items})`))];
  if (records) {
    const parts = fc.tuple(
      fc.constantFrom("", "T", "?h"),
      fc.constantFrom(..."xyz"),
      part,
      fc.constantFrom("", ", ...?r"),
    );
    shapes.push(parts.map(([head, field, value, rest]) => `${head}{${field}: ${value}${rest}}`));
  }
  return fc
    .tuple(fc.oneof(...shapes), fc.nat(5))
    .map(([shape, roll]) => (roll === 0 ? `(?n${depth} @ ${shape})` : shape));
}

/** Checks `find` and `count` against the oracle, and that the cases were not all without rows. */
function agree(arbitrary, queries, { ordered = false, runs = 150 } = {}) {
  let rows = 0;
  const check = (store: Store, query: string) => {
    try {
      const { expected, found } = verdictOn(store, query);
      expect(ordered ? found : found.toSorted()).toEqual(ordered ? expected : expected.toSorted());
      expect(store.count(query)).toBe(expected.length);
      expect(JSON.stringify(store.find(query, {}, { limit: 2 }))).toBe(JSON.stringify(store.find(query).slice(0, 2)));
      rows += expected.length;
    } catch (error) {
      if (error instanceof TooLarge || /cannot name it/.test(error.reason)) return;
      error.message += `\n${query}\n${[...store.keys()].map((key) => store.get(key)).join("\n")}`;
      throw error;
    }
  };
  fc.assert(fc.property(arbitrary, queries, check), { seed: 11, numRuns: runs * RUNS });
  expect(rows).toBeGreaterThan(runs / 10);
}

const OPERATORS = ["`+`", "`+`", "`*`", "f", "g", "[]"];

test("sequences, head slots and records give every match, in order", () => {
  agree(stores(MIXED), patterns(["f", "g", "`+`", "[]", "?h"], { records: true }), { ordered: true, runs: 300 });
});

test.each(["comm(+)", "assoc(+)", "ac(+)", "ac(+, *)", "comm(f) assoc(+) ac(*)"])(
  "modulo %s gives every match",
  (laws) => {
    // A sequence slot that stands both under comm and elsewhere is compared in any order; the oracle finds that out late.
    const fair = (pattern: string) => !/(\.\.\.\?[xy]s).*\1/.test(pattern);
    agree(
      stores(CHAINS),
      patterns([...OPERATORS, "?h"])
        .filter(fair)
        .map((pattern) => `${pattern} modulo ${laws}`),
      { runs: 200 },
    );
  },
);

/** Patterns with alternatives, optional fields and slots for field names. */
const { loose } = fc.letrec<{ loose: string; field: string }>((tie) => ({
  field: fc.tuple(fc.constantFrom("?k", "?l", "?_"), tie("loose")).map(([name, value]) => `${name}: ${value}`),
  loose: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("?x", "?y", "_", "a", "b"),
    fc.array(tie("loose"), { minLength: 2, maxLength: 3 }).map((options) => `(${options.join(" | ")})`),
    fc.tuple(fc.constantFrom("f", "`+`"), tie("loose"), tie("loose")).map(([head, a, b]) => `${head}(${a}, ${b})`),
    tie("loose").map((part) => `g(${part})`),
    fc
      .tuple(
        fc.constantFrom("", "", "T", "?h"),
        fc.array(tie("field"), { maxLength: 2 }),
        fc.constantFrom("x?", "y?", "z?", "x"),
        tie("loose"),
        fc.constantFrom("", ", ...?r"),
      )
      .map(([head, fields, name, value, rest]) => `${head}{${[...fields, `${name}: ${value}`]}${rest}}`),
  ),
}));

test("alternatives and flexible fields give every match, in order", () => {
  agree(stores(MIXED), loose, { ordered: true, runs: 300 });
});

test.each(["comm(+)", "assoc(+)", "ac(+)"])("alternatives modulo %s give every match", (laws) => {
  agree(
    stores(CHAINS),
    loose.map((pattern) => `${pattern} modulo ${laws}`),
    { runs: 200 },
  );
});

test("a watcher of alternatives and flexible fields misses no match", () => {
  let rows = 0;
  const check = (roots, query: string) => {
    const store = new Store();
    const [first, second] = [recorded(store.watchCount(query)), recorded(store.live(query))];
    roots.forEach((root, i) => store.put(`k${i % 2}`, root));
    expect([first.at(-1), second.at(-1).map(showRow)]).toEqual([store.count(query), store.find(query).map(showRow)]);
    rows += first.at(-1);
  };
  const roots = fc.array(terms(MIXED, { size: 7 }), { minLength: 2, maxLength: 4 });
  fc.assert(fc.property(roots, loose, check), { seed: 12, numRuns: 300 * RUNS });
  expect(rows).toBeGreaterThan(100);
});

test.each([
  "f(`+`(?x, ...?xs), `+`(?y, ...?xs)) modulo ac(+)",
  "`+`(...?xs, ...?xs, ...?ys) modulo ac(+)",
  "`+`(...?xs, ?x, ...?xs, ...) modulo assoc(+)",
])("%s, with its repeated sequence, gives every match", (query) => {
  const sum = fc.array(fc.constantFrom("a", "b"), { minLength: 2, maxLength: 4 }).map((parts) => parts.join(" + "));
  agree(
    fc.tuple(sum, sum).map((sums) => storeOf([`f(${sums})`])),
    fc.constant(query),
    { runs: 100 },
  );
});

const GUARDS = [
  "?x == ?y",
  "?x != a",
  "symbol(?y)",
  "matches(?x, g(_))",
  "matches(?x, ?y + ?new)",
  "contains(?x, ?y)",
  "contains(?n, a + b)",
  "inside(?x, g(_))",
  "inside(?n, f(?x, _))",
  "inside(?y, _ + _)",
  "exists(g(?x))",
  "exists(?y + ?new)",
  "exists(f(?x, ?y))",
  "shared(?x)",
  "shared(?n)",
  "same(?x, ?y)",
];
const atom = fc.tuple(fc.constantFrom("", "not "), fc.constantFrom(...GUARDS)).map((parts) => parts.join(""));
const guards = fc.oneof(
  atom,
  fc.tuple(atom, fc.constantFrom(" and ", " or "), atom).map((parts) => parts.join("")),
);
const laws = fc.constantFrom("", "", "modulo comm(+)", "modulo assoc(+)", "modulo ac(+)");

test("guards agree", () => {
  const shapes = fc.constantFrom("?n @ f(?x, ?y)", "?n @ ?x + ?y", "?n @ ?h(..., ?x, ..., ?y, ...)", "?n @ ?x @ ?y");
  const queries = fc.tuple(shapes, laws, guards).map(([shape, law, guard]) => `${shape} ${law} where ${guard}`);
  agree(stores(SMALL), queries, { runs: 300 });
});

test("joins agree", () => {
  const sources = fc.constantFrom(
    "?n @ f(?x, _), g(?y)",
    "?n @ g(?x), ?x + ?y",
    '?n @ g(?x) from "k0", f(?y, ?x) at root',
    "?n @ g(?x), g(?y), ?x + ?y",
    '?n @ ?x + ?y, ?y + ?x from "*1"',
  );
  const queries = fc
    .tuple(sources, laws, fc.option(guards))
    .map(([all, law, guard]) => `${all} ${law} ${guard ? `where ${guard}` : ""}`);
  agree(stores(SMALL), queries, { runs: 300 });
  agree(stores(SMALL), sources, { ordered: true });
});

test.each([
  ["", "weakMatch"],
  ["strict", "match"],
])("find %s agrees with the class's %s tried at every node", (clause, method) => {
  const shared = fc.constantFrom(
    "let s = g(?x) in f(s, s)",
    "let s = a in s + s",
    "let s = _ + ?x in f(s, g(s))",
    "let s = _ in f(s, s)",
  );
  let rows = 0;
  const check = (root, text: string) => {
    const matching = [...TermNode.from(root)].filter((node) => compile(text).patterns[0][method](node));
    const found = storeOf([root]).find(`${text} ${clause}`);
    expect(found.map(({ term }) => String(term))).toEqual(matching.map((node) => String(node.toTerm())));
    rows += found.length;
  };
  const plain = terms({ ...SMALL, symbols: fc.constantFrom("a", "X", "X", "Y", "Z") }, { size: 2 }).map((term) =>
    String(term).replace(/[XY]/g, "?$&").replaceAll("Z", "_"),
  );
  fc.assert(fc.property(terms(SMALL, { size: 14 }), fc.oneof(plain, plain, shared), check), {
    seed: 5,
    numRuns: 600 * RUNS,
  });
  expect(rows).toBeGreaterThan(100);
});
