import { parse, Store, type Term } from "../../../src/index";
import { Dice } from "../../random/dice";
import { refusal } from "../../refusal";
import { storeOf } from "../../stores";
import { numbered, workOf } from "../../work/cost";
import { childrenOf, doubled, formulaText, nested, nodeText, randomTerm, valuesOf } from "./terms";

const isVariable = ({ name }: Term) => name !== undefined && name !== "pi";
const variablesOf = (term: Term): string[] =>
  isVariable(term) ? [term.name] : [...new Set(childrenOf(term).flatMap(variablesOf))];

/** The term with the variables `names` called v1, v2 and so on. With `dice`, sums and products are shuffled. */
function renamed(term: Term, names: string[], dice?: Dice): Term {
  const text = (node: Term): string => {
    if (isVariable(node)) return `v${names.indexOf(node.name) + 1}`;
    const children = childrenOf(node).map(text);
    return nodeText(node, dice && (node.head === "+" || node.head === "*") ? dice.shuffled(children) : children);
  };
  return parse(text(term));
}

const scrambled = (dice: Dice, term: Term) => renamed(term, dice.shuffled(variablesOf(term)), dice);
const permutations = (names: string[]): string[][] =>
  names.length === 0
    ? [[]]
    : names.flatMap((name, i) => permutations(names.toSpliced(i, 1)).map((rest) => [name, ...rest]));
const shapes = (terms: (Term | string)[], laws = "", options = "") =>
  valuesOf(terms, `shape(?f${options && `, ${options}`})`, laws && `modulo ${laws}`).map(String);

test("variables are renamed in pre-order, in terms of any kind", () => {
  const dice = Dice.seeded(1);
  const terms = numbered(300, () => randomTerm(dice, 4));
  expect(shapes(terms)).toEqual(
    valuesOf(
      terms.map((term) => renamed(term, variablesOf(term))),
      "canonical(?f)",
    ).map(String),
  );
});

describe.each(["comm(+, *)", "assoc(+)", "ac(+, *)", "algebra"])("modulo %s", (laws) => {
  test("two formulas have one shape just if some renaming makes them equal", () => {
    const dice = Dice.seeded(2);
    const originals = numbered(150, () => parse(formulaText(dice, 3, ["a", "b", "c", "d", "2"])));
    const terms = originals.flatMap((term) => [term, scrambled(dice, term)]);
    const found = shapes(terms, laws);
    const spellings = terms.map((term) => permutations(variablesOf(term)).map((names) => renamed(term, names)));
    const forms = valuesOf([...found, ...spellings.flat()], "canonical(?f)", `modulo ${laws}`).map(String);
    const [own, byFamily] = [forms.splice(0, terms.length), new Map()];
    spellings.forEach(({ length }, i) => {
      const family = forms.splice(0, length).sort();
      expect(family).toContain(own[i]);
      expect(found[i]).toBe(byFamily.get(family[0]) ?? found[i]);
      byFamily.set(family[0], found[i]);
    });
  });

  test.each(["{numbers: true}", "{depth: 2}", "{numbers: true, depth: 3}"])(
    "%s keeps equal shapes equal",
    (options) => {
      const dice = Dice.seeded(3);
      const terms = numbered(100, () => parse(formulaText(dice, 4)));
      expect(shapes(shapes(terms, laws), laws, options)).toEqual(shapes(terms, laws, options));
    },
  );
});

describe("sums of products, which are graphs", () => {
  const sumOf = (edges: number[][]) => parse(edges.map(([a, b]) => `x${a} * x${b}`).join(" + "));
  const pairs = (n: number) => numbered(n, (a) => numbered(a, (b) => [a, b])).flat();
  const rings = (...sizes: number[]) =>
    sizes.flatMap((size, ring) => numbered(size, (i) => [100 * ring + i, 100 * ring + ((i + 1) % size)]));
  const onTorus = (steps: number[][]) =>
    pairs(16).filter(([a, b]) =>
      steps.some(([x, y]) => [1, -1].some((s) => ((a - b - s * x) & 3) + (((a >> 2) - (b >> 2) - s * y) & 3) === 0)),
    );

  test("the 1,023 graphs with an edge among five vertices have the 33 known shapes", () => {
    const graphs = numbered(1023, (bits) => sumOf(pairs(5).filter((_, i) => (bits + 1) & (1 << i))));
    expect(new Set(shapes(graphs, "ac(+, *)")).size).toBe(33);
  });

  test("graphs whose vertices all look alike are told apart, however they are written", () => {
    const dice = Dice.seeded(4);
    const threeRegular = () => [
      ...rings(12),
      ...dice.shuffled(numbered(12, (i) => i)).flatMap((a, i, all) => (i % 2 ? [[a, all[i - 1]]] : [])),
    ];
    // The rook's graph and Shrikhande's agree in every count of neighbours.
    const [rook, shrikhande] = [
      onTorus([
        [1, 0],
        [2, 0],
        [0, 1],
        [0, 2],
      ]),
      onTorus([
        [1, 0],
        [0, 1],
        [1, 1],
      ]),
    ];
    const distinct = [rook, shrikhande, pairs(12), rings(18), rings(6, 6, 6), rings(3, 4, 5, 6), rings(3, 3, 6, 6)];
    const terms = [...distinct, ...numbered(30, threeRegular)].map(sumOf);
    const found = shapes(terms, "ac(+, *)");
    expect(new Set(found.slice(0, distinct.length)).size).toBe(distinct.length);
    for (let round = 0; round < 4; round++)
      expect(
        shapes(
          terms.map((term) => scrambled(dice, term)),
          "ac(+, *)",
        ),
      ).toEqual(found);
  });

  test("symmetries are pruned: a dot product takes linear work, and a cosine quadratic", () => {
    const sum = (n: number, term: (i: number) => string) => `(${numbered(n, term).join(" + ")})`;
    const dot = (n: number) => sum(n, (i) => `a${i} * b${i}`);
    const cosine = (n: number) => `${dot(n)} / sqrt(${sum(n, (i) => `a${i}^2`)} * ${sum(n, (i) => `b${i}^2`)})`;
    const work = (formula: string) => {
      const store = storeOf({ k: formula });
      return workOf(store, () => store.find("?f at root modulo algebra select shape(?f) as ?s"));
    };
    expect(work(dot(2000))).toBeLessThan(2.2 * work(dot(1000)));
    expect(work(cosine(40))).toBeLessThan(4.5 * work(cosine(20)));
  });

  test("the search counts against the budget, and can be interrupted", () => {
    for (const [options, code] of [
      [{ budget: 5000 }, "step-budget"],
      [{ interrupt: () => true }, "interrupted"],
    ] as const) {
      const query = "?f in [$f] modulo ac(+, *) select shape(?f) as ?s";
      expect(refusal(() => new Store(options).find(query, { f: sumOf(pairs(16)) })).code).toBe(code);
    }
  });
});

test.each([
  ["n * 2 + %e^x", "", "{numbers: true}", "v1 * n + %e^v2"],
  ["f(v2, y, z)", "", '{keep: ["v2"]}', "f(v2, v1, v3)"],
  ['f(g(h(1), h(2), "s", 3, x), x)', "", "{numbers: true, depth: 2}", "f(g(v1, v1, v2, n, v3), v3)"],
  ["f(x)", "", "{depth: 0}", "v1"],
  ["sin(a) + b * c + sin(a) + d", "ac(+)", "{depth: 1}", "v1 + v2 + v3 + v3"],
  ["-c / d + 2 * x - 3", "algebra", "{numbers: true, keep: [x]}", "n * x - n - v1 / v2"],
  ["x * b + a", "algebra", "{keep: [x]}", "v1 + v2 * x"],
])("%s modulo (%s) with %s", (formula, laws, options, shape) =>
  expect(shapes([formula], laws, options)).toEqual([shape]),
);

test.each([
  ["2", "shape needs a record"],
  ["[x]", "are a record"],
  ["{kep: [x]}", "did you mean keep?"],
  ["{keep: x}", "a list of symbols"],
  ["{numbers: 1}", "true or false"],
  ["{depth: -1}", "a whole number"],
])("the options %s are refused", (options, words) => {
  expect(refusal(() => shapes(["x"], "", options))).toMatchObject({
    code: "bad-guard",
    message: expect.stringContaining(words),
  });
});

test.each(["", "algebra"])("deep and much shared terms take time by their nodes, modulo (%s)", (laws) => {
  expect(shapes([nested(20_000, "x + y")], laws)).toEqual([nested(20_000, "v1 + v2")]);
  expect(shapes([nested(20_000, "x")], laws, "{depth: 15000}")).toEqual([nested(15_000, "v1")]);
  expect(parse(shapes([doubled(80, "g(x, y)")], laws)[0]).equals(parse(doubled(80, "g(v1, v2)")))).toBe(true);
  expect(parse(shapes([doubled(80, "x")], laws, "{depth: 60}")[0]).equals(parse(doubled(60, "v1")))).toBe(true);
});

test("the copies of a term are worked out once", () => {
  const store = storeOf(Object.fromEntries(numbered(50, (i) => [`k${i}`, `E(${i}, ${nested(1000, "x")})`])));
  expect(workOf(store, () => store.find("E(_, ?f) at root select shape(?f) as ?s"))).toBeLessThan(2000);
});
