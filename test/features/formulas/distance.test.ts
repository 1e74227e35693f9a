import { parse, Store, type Term } from "../../../src/index";
import { checkOperators } from "../../engine/contract";
import { Dice } from "../../random/dice";
import { refusal } from "../../refusal";
import { storeWith } from "../../stores";
import { followed, numbered, workOf } from "../../work/cost";
import { childrenOf, doubled, formulaText, mutated, nested, randomTerm } from "./terms";

checkOperators();

const labelOf = (term: Term) =>
  `${term.kind} ${term.head ?? (term.kind === "number" ? term.toJS() : term.kind === "list" ? "" : term)}`;

/** The definition: the first root of either forest is deleted, or the two are paired. */
function byDefinition(left: Term, right: Term): number {
  const [known, ids] = [new Map<string, number>(), new Map<Term, number>()];
  const keyOf = (forest: readonly Term[]) => forest.map((term) => ids.get(term) ?? ids.set(term, ids.size).size - 1);
  function forests(f: readonly Term[], g: readonly Term[]): number {
    if (f.length + g.length === 0) return 0;
    const key = `${keyOf(f)}|${keyOf(g)}`;
    const opened = ([first, ...rest]: readonly Term[]) => [...childrenOf(first), ...rest];
    if (!known.has(key)) {
      const paired = () =>
        Number(labelOf(f[0]) !== labelOf(g[0])) +
        forests(childrenOf(f[0]), childrenOf(g[0])) +
        forests(f.slice(1), g.slice(1));
      const ways = [f[0] && 1 + forests(opened(f), g), g[0] && 1 + forests(f, opened(g)), f[0] && g[0] && paired()];
      known.set(key, Math.min(...ways.filter((edits) => edits !== undefined)));
    }
    return known.get(key);
  }
  return forests([left], [right]);
}

const distance = (a: Term | string, b: Term | string, store = new Store()) => {
  const [x, y] = [a, b].map((term) => (typeof term === "string" ? parse(term) : term));
  return store.find("_ in [0] select distance($x, $y) as ?d", { x, y })[0].values.d;
};

test("it is the fewest edits, and its bounds never rule out a pair that is near enough", () => {
  const [dice, store] = [Dice.seeded(1), new Store()];
  for (let i = 0; i < 250; i++) {
    const a = randomTerm(dice, 3);
    const b = dice.oneIn(3) ? randomTerm(dice, 3) : mutated(dice, a);
    const d = byDefinition(a, b);
    const passes = (test: string) => store.count(`?a in [$a] where ${test}`, { a, b, d });
    expect([`${a} to ${b}`, distance(a, b, store), distance(b, a, store)]).toEqual([`${a} to ${b}`, d, d]);
    const tests = [
      "distance(?a, $b) <= $d",
      "$d + 0.5 > distance($b, ?a)",
      "distance(?a, $b) == $d",
      "distance(?a, $b) < $d",
    ];
    expect(tests.map(passes)).toEqual([1, 1, 1, 0]);
  }
});

describe("the nearest terms", () => {
  const dice = Dice.seeded(2);
  const formulas = numbered(1500, () => parse(formulaText(dice, 4)));
  const q = parse("f(a + x) * (b - 2 / x) + c");

  test.each([
    "?f at root order by distance(?f, $q) limit 10",
    "?f at root order by distance($q, ?f), size(?f) desc limit 3 offset 30",
    "?f at root select distance(?f, $q) as ?d, diff(?f, $q) as ?x order by ?d limit 5",
    "?f at root select distance(?f, $q) as ?d order by ?d, ?d + size(?f) limit 5",
    "?f at root order by distance(?f, $q) desc limit 5",
    "?f at root order by distance(if(size(?f) < 3, ?f, 1 / 0), $q) limit 400",
    "?f at root select distinct ?f order by distance(?f, $q) limit 7",
    '?g at root from "k1?" select first(?f at root from "k2*" order by distance(?f, ?g)) as ?nearest',
  ])("are the same without the bounds: %s", (query) => {
    const store = storeWith(...formulas);
    const unbounded = query.replace(/distance\((?:[^()]|\(.*\))*?\)/, "$& + 0");
    expect(store.find(query, { q })).toEqual(store.find(unbounded, { q }));
  });

  test("take a fraction of the work, also when they are kept current", () => {
    const [bounded, unbounded] = ["", " + 0"].map((more) => {
      const query = `?f at root order by distance(?f, term(${q}))${more} limit 5`;
      const [store, empty] = [storeWith(...formulas), new Store()];
      const load = (into: Store) => workOf(into, () => into.putAll(formulas.map((term, i) => [`n${i}`, term])));
      followed(empty, query);
      return [workOf(store, () => store.find(query)), load(empty) - load(new Store())];
    });
    bounded.forEach((work, i) => expect(work).toBeLessThan(unbounded[i] / 3));
  });

  test("are named by explain, and why knows of their limit", () => {
    const [store, query] = [
      storeWith(parse("x"), parse("f(y)")),
      "?f at root select ?f, size(?f) as ?n order by distance(?f, x) limit 1",
    ];
    expect(store.explain(query).text).toContain("lower bounds");
    expect(store.why("?f at root order by distance(?f, x) limit 1", "k1").hint).toBe("its rows lie past limit 1");
  });
});

test("deep and shared terms cost only the part where they differ", () => {
  expect(distance(nested(50_000, "x + y"), nested(50_000, "x * g(y)"))).toBe(2);
  expect(distance(nested(50_000, "x"), "g(x)")).toBe(50_000);
  expect(distance(`[${doubled(80, "x")}, 1]`, `[${doubled(80, "x")}, 2]`)).toBe(1);
});

test("trees that lean to the right take no longer than those that lean to the left", () => {
  const comb = (name: string) => numbered(300, (i) => `${name}${i}`).join(" ^ ");
  expect(distance(comb("a"), comb("b"), new Store({ budget: 300_000 }))).toBe(300);
});

test("a pair that is too large passes the budget before it takes memory, and a long one can be interrupted", () => {
  expect(refusal(() => distance(doubled(40, "x"), doubled(40, "y"))).message).toContain(
    "distance(…) passed the step budget",
  );
  const store = new Store({ interrupt: () => true });
  expect(refusal(() => distance(doubled(7, "x"), doubled(7, "y"), store)).code).toBe("interrupted");
});
