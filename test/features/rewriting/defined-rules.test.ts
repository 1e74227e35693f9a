// `normal` and `steps` in queries.
import { compile, parse, Store, type Term } from "../../../src/index";
import { Dice } from "../../random/dice";
import { refusal } from "../../refusal";
import { recorded, storeOf, storeWith } from "../../stores";
import { numbered, workOf } from "../../work/cost";
import { formulaText, nested } from "../formulas/terms";
import { normalized, rewritten } from "./by-definition";

const define = (store: Store, rules: string[]) => store.define(...rules.map((rule, i) => `rule r${i}: ${rule}`));
const values = (store: Store, value: string, params = {}) =>
  store.find(`?f at root select ${value} as ?v`, params).map(({ bindings }) => String(bindings.v));

test.each([
  [["?a - ?b => ?a + -1 * ?b", "?a * (?b + ?c) => ?a * ?b + ?a * ?c", "?a * ?b => $(?a * ?b)", "f(f(?a)) => ?a"]],
  [["?a + ?b => $(?a + ?b) modulo ac(+)", "?a * 1 => ?a modulo comm(*)", "f(?a) => ?a + 1"]],
])("by %j, normal gives the normal form, and steps lead there one at a time", (rules) => {
  const dice = Dice.seeded(1);
  const formulas = numbered(100, () => parse(formulaText(dice, 3)));
  const store = storeWith(...formulas);
  define(store, rules);
  const rows = store.find("?f at root select normal(?f) as ?n, steps(?f) as ?s");
  rows.forEach(({ bindings: { n, s } }, i) => {
    expect(String(n)).toBe(String(normalized(rules, formulas[i])));
    const replay = storeWith(formulas[i]);
    for (const { fields } of s.children) {
      const [rule, path] = [rules[fields.get("rule").value.slice(1)], fields.get("path").toJS() as number[]];
      const part = path.reduce((term: Term, index) => term.children[index], replay.get("k0"));
      // Innermost: all that lies below the place is in normal form, the links of its own chain aside.
      for (const child of part.children)
        if (child.head !== part.head) expect(String(normalized(rules, child))).toBe(String(child));
      replay.set("k0", path, rewritten(rule, part));
      expect(String(fields.get("term"))).toBe(String(replay.get("k0")));
    }
    expect(String(replay.get("k0"))).toBe(String(n));
  });
  expect(rows.flatMap(({ bindings }) => bindings.s.children).length).toBeGreaterThan(40);
});

test("steps go through a record's fields as they are written, and leave out those of a guard", () => {
  const store = storeOf({ k: "T{z: g(1), a: g(2)}" });
  define(store, ["g(?n) => ?n where normal(h(?n)) == ok", "h(_) => ok"]);
  expect(values(store, "steps(?f)")).toEqual([
    '[{rule: "r0", path: ["z"], term: T{z: 1, a: g(2)}}, {rule: "r0", path: ["a"], term: T{z: 1, a: 2}}]',
  ]);
});

test("a query goes by the rules as they now are, and a watcher by those that it started with", () => {
  const store = storeOf({ k: "g(x)" });
  const query = compile("?f at root select normal(?f) as ?n, simplest(?f) as ?s, length(steps(?f)) as ?steps");
  store.define("rule r: g(?a) => ?a", "tidy(normal(?f)): ?f at root");
  const [early, view] = [recorded(store.live(query)), recorded(store.live("tidy(?n)"))];
  store.define("rule r: g(_) => 0");
  const late = recorded(store.live(query));
  store.put("k", "g(y)");
  const shown = (rows) => String(rows[0].term);
  expect([early.at(-1), late.at(-1), view.at(-1), store.find("tidy(?n)")].map(shown)).toEqual([
    "{n: y, s: y, steps: 1}",
    "{n: 0, s: 0, steps: 1}",
    "tidy(y)",
    "tidy(0)",
  ]);
  store.undefine("r");
  expect(shown(store.find(query))).toBe("{n: g(y), s: g(y), steps: 0}");
});

test("only simplest needs the $names of a rule with <=>", () => {
  const store = new Store({ onWarning() {} });
  store.put("a", "f(3 * x)");
  define(store, ["$k * ?a <=> t(?a)", "f(?a) => ?a"]);
  expect(values(store, "[normal(?f), length(steps(?f))]")).toEqual(["[3 * x, 1]"]);
  expect(refusal(() => values(store, "simplest(?f)")).code).toBe("missing-parameter");
  expect(values(store, "[normal(?f), simplest(?f)]", { k: 3 })).toEqual(["[3 * x, t(x)]"]);
  expect(store.rewrite("x => y where normal(f(1)) == 1").roots).toBe(1);
  expect(store.normalize()).toEqual({ roots: 1, steps: 1 });
  expect(refusal(() => store.normalize({ lossy: "$k * ?a <=> 0" })).code).toBe("bad-rule");
});

test("a rule's $names are those of the query, also through a view and for each watcher", () => {
  const store = storeOf({ k: "x + y" });
  store.define("rule at: x => $x", "value(normal(?f)): ?f at root");
  const answers = [1, 2].map((x) => recorded(store.live("value(?v)", { x })));
  store.put("k", "x * y");
  expect(answers.map((answer) => String(answer.at(-1)[0].bindings.v))).toEqual(["1 * y", "2 * y"]);
  expect([3, 4].flatMap((x) => values(store, "normal(?f)", { x }))).toEqual(["3 * y", "4 * y"]);
  expect(refusal(() => values(store, "normal(?f)"))).toMatchObject({
    code: "missing-parameter",
    at: { file: "<rule at>" },
  });
});

test.each(["normal", "steps", "simplest"])("%s refuses a rule that reads the store", (name) => {
  const store = new Store();
  store.define(`v(${name}(?f)): ?f at root`, "rule r: g(?a) => ?a where exists(h(?a))");
  for (const query of [`?f select ${name}(?f) as ?v`, "v(_)"])
    expect(refusal(() => store.find(query))).toMatchObject({ code: "bad-rule", at: { file: "<rule r>" } });
});

test("rewrite may call simplest, and a defined rule may not", () => {
  const store = storeOf({ k: "E(1 * y)" });
  define(store, ["?a * ?b <=> ?b * ?a", "?a * 1 => ?a"]);
  store.rewrite("E(?f) => E(?s), ?s in [simplest(?f)]");
  expect(String(store.get("k"))).toBe("E(y)");
  expect(refusal(() => store.define("rule r: g(?a) => ?a where simplest(?a) == 0")).code).toBe("bad-rule");
});

test("normal remembers subterms from row to row, and works again after rules have looped", () => {
  const store = storeWith(...numbered(50, (i) => parse(`E(${i}, ${nested(500, "x + 0")})`)));
  define(store, ["?a + 0 => ?a modulo comm(+)", "loop => loop"]);
  expect(refusal(() => values(store, "normal(g(loop))")).code).toBe("rewrite-limit");
  expect(workOf(store, () => store.count("?f at root where normal(?f) != ?f"))).toBeLessThan(10_000);
});

test("steps takes deep terms, and passes the budget where only remembering makes the way short", () => {
  const store = storeOf({ k: nested(20_000, "x + 0") }, { budget: 500_000 });
  define(store, [
    "?a + 0 => ?a",
    "two(?n) => two($(?n - 1)) * two($(?n - 1)) where ?n > 0",
    "two(0) => 1",
    "1 * 1 => 1",
  ]);
  expect(values(store, "length(steps(?f))")).toEqual(["1"]);
  expect(values(store, "normal(two(60))")).toEqual(["1"]);
  expect(refusal(() => values(store, "steps(two(60))")).code).toBe("step-budget");
});
