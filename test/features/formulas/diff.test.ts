import { parse, Store, type Term } from "../../../src/index";
import { Dice } from "../../random/dice";
import { refusal } from "../../refusal";
import { doubled, mutated, nested, randomTerm } from "./terms";

const store = new Store();
const diff = (a: Term, b: Term) => store.find("_ in [0] select diff($a, $b) as ?d", { a, b })[0].bindings.d;

function byDefinition(a: Term | undefined, b: Term | undefined, path: unknown[] = []): string[] {
  if (a && b?.equals(a)) return [];
  if (a && b && a.kind === b.kind && a.head === b.head) {
    const names = a.fields && [...new Set([...a.fields.keys(), ...b.fields.keys()])].sort();
    if (names) return names.flatMap((name) => byDefinition(a.fields.get(name), b.fields.get(name), [...path, name]));
    if (a.children.length > 0 && a.children.length === b.children.length)
      return a.children.flatMap((child, i) => byDefinition(child, b.children[i], [...path, i]));
  }
  return [`{path: ${JSON.stringify(path)}${a ? `, before: ${a}` : ""}${b ? `, after: ${b}` : ""}}`];
}

test("it lists the outermost differences, in pre-order", () => {
  const dice = Dice.seeded(1);
  for (let i = 0; i < 400; i++) {
    const a = randomTerm(dice, 4);
    const b = mutated(dice, a);
    expect(String(diff(a, b))).toBe(String(parse(`[${byDefinition(a, b)}]`)));
  }
});

test("deep terms do not overflow the stack, and more differences than memory holds pass the budget", () => {
  const [{ fields }] = diff(parse(nested(50_000, "x")), parse(nested(50_000, "y"))).children;
  expect([fields.get("path").children.length, String(fields.get("after"))]).toEqual([50_000, "y"]);
  const query = "_ in [0] select diff($a, $b) as ?d";
  const params = { a: parse(doubled(60, "x")), b: parse(doubled(60, "y")) };
  expect(refusal(() => new Store({ budget: 10_000 }).find(query, params)).code).toBe("step-budget");
});
