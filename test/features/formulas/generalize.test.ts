import { parse, Store, type Term } from "../../../src/index";
import { Dice } from "../../random/dice";
import { refusal } from "../../refusal";
import { storeWith } from "../../stores";
import { followed, numbered, workOf } from "../../work/cost";
import { childrenOf, doubled, mutated, nested, nodeText, randomTerm, valuesOf } from "./terms";

const QUERY = "?f at root select generalize(?f) as ?p";

/** All the terms at once: a slot for each different column of subterms that disagree. */
function byDefinition(group: Term[], columns: Term[][] = []): string {
  const [first] = group;
  const all = (test: (term: Term) => boolean) => group.every((term) => term.kind === first.kind && test(term));
  const below = (child: (term: Term) => Term) => byDefinition(group.map(child), columns);
  if (first.fields && all(({ head }) => head === first.head)) {
    const names = [...first.fields.keys()].sort().filter((name) => all(({ fields }) => fields.has(name)));
    return `${first.head}{${names.map((name) => `"${name}": ${below(({ fields }) => fields.get(name))}`)}}`;
  }
  const arity = first.children.length;
  if (
    arity === 0
      ? all((term) => term.equals(first))
      : all((term) => term.head === first.head && term.children.length === arity)
  )
    return nodeText(
      first,
      childrenOf(first).map((_, i) => below((term) => term.children[i])),
    );
  const known = columns.findIndex((column) => column.every((term, i) => term.equals(group[i])));
  return `slot_${String.fromCharCode(97 + (known < 0 ? columns.push(group) - 1 : known))}`;
}

function expectPattern(pattern: unknown, group: Term[]): void {
  const [found, wanted] = [parse(String(pattern).replaceAll("?", "slot_")), parse(byDefinition(group))];
  expect([String(found), found.equals(wanted)]).toEqual([expect.any(String), true]);
}

test("it gives the most specific pattern, which is a query that finds all the values", () => {
  const dice = Dice.seeded(1);
  for (let i = 0; i < 300; i++) {
    const model = randomTerm(dice, 3);
    const group = dice.some(1, 4, () => mutated(dice, model));
    const store = storeWith(...group);
    const { p } = store.find(QUERY)[0].values;
    expectPattern(p, group);
    expect(store.count(`${p} at root`)).toBe(group.length);
  }
});

test("a slot does not repeat for records that differ in a field which the pattern has lost", () => {
  const group = ["f(T{a: 1, b: 1}, T{a: 1, b: 2})", "f(T{a: 1}, T{a: 1})", "f(0, 0)"];
  expect(valuesOf(group, "generalize(?f)")[0].value).toBe("f(?a, ?b)");
});

test("it follows values that come and go", () => {
  const dice = Dice.seeded(2);
  for (let trial = 0; trial < 20; trial++) {
    const [store, model] = [new Store(), parse(`f(${numbered(3, () => randomTerm(dice, 2))})`)];
    let pattern: unknown;
    store.live(QUERY).subscribe(([{ values }]) => (pattern = values.p));
    const edit = (key = `k${dice.below(12)}`) =>
      dice.oneIn(2) ? store.delete(key) : store.put(key, dice.oneIn(2) ? model : mutated(dice, model));
    for (let step = 0; step < 30; step++) {
      store.transact(() => dice.some(1, 6, () => edit()));
      const group = Array.from(store.keys(), (key) => store.get(key));
      if (group.length === 0) expect(pattern).toBeUndefined();
      else expectPattern(pattern, group);
    }
  }
});

test("a delete takes work by the logarithm of the group's size", () => {
  const [few, many] = [32, 4096].map((size) => {
    const store = storeWith(...numbered(size, (i) => parse(`g(${i}, ${i === 7 ? "y" : "x"})`)));
    const changes = followed(store, QUERY);
    const work = workOf(store, () => store.delete("k7"));
    expect(changes()).toBe(2);
    return work;
  });
  expect(many).toBeLessThan(3 * few);
});

test("deep terms do not overflow the stack, and a pattern too large to print passes the budget", () => {
  expect(valuesOf([nested(20_000, "x"), nested(20_000, "y")], "generalize(?f)")[0].value).toBe(nested(20_000, "?a"));
  expect(valuesOf([`[${doubled(80, "x")}, 1]`, "[x, 1]"], "generalize(?f)")[0].value).toBe("[?a, 1]");
  expect(refusal(() => valuesOf([doubled(80, "x"), doubled(80, "y")], "generalize(?f)")).code).toBe("step-budget");
});
