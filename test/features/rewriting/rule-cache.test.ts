import { planRule, ruleOf } from "../../../src/features/rewriting/rule";
import { RuleCache } from "../../../src/features/rewriting/rule-cache";
import { readRule } from "../../../src/query/plan/query";
import { Specialization } from "../../../src/query/plan/specialization";
import { language } from "../../language";
import { refusal } from "../../refusal";
import { storeOf } from "../../stores";

const compile = (cache: RuleCache, rules: Record<string, string>) =>
  cache.compile(rules, Object.entries(rules), { parameters: new Specialization({ n: 1 }, true), language });

function normal(rules, options?, functions?) {
  const store = storeOf({ k: "f(1)" }, { functions });
  store.normalize(rules, options);
  return String(store.get("k"));
}

test("rules are compiled once, in the same object or in a new one", () => {
  const [cache, rules] = [new RuleCache(language), { a: "f(?x) => g($(?x + 1))", b: "g(_) => h" }];
  const first = compile(cache, rules);
  expect(compile(cache, { ...rules })).toBe(first);
  compile(cache, { other: "x => y" });
  expect(compile(cache, rules)).toBe(first);
  expect(compile(new RuleCache(language), rules)).toBe(first);
  rules.b = "g(_) => i";
  expect(compile(cache, rules).map((rule, i) => rule === first[i])).toEqual([true, false]);
});

test("each call goes by its own texts, parameters and functions", () => {
  const rules = { a: "f(?x) => g($n)" };
  expect([1, 2].map((n) => normal(rules, { params: { n } }))).toEqual(["g(1)", "g(2)"]);
  rules.a = "f(?x) => yes where number(?x)";
  expect([normal(rules), normal(rules, {}, { number: () => false }), normal(rules)]).toEqual(["yes", "f(1)", "yes"]);
});

test("a rule that is renamed is blamed by its new name", () => {
  const store = storeOf({ k: "x" });
  const blame = (rules) => refusal(() => store.normalize(rules)).message;
  expect([blame({ one: "x => x" }), blame({ two: "x => x" })]).toEqual([
    expect.stringContaining("one loops"),
    expect.stringContaining("two loops"),
  ]);
});

test("a defined rule is compiled again only if it may refer to more than define has seen", () => {
  function isReused(text: string, hasViews = false) {
    const statement = readRule(text, language);
    const rule = ruleOf("r", () => planRule(statement, { parameters: undefined, language }));
    const environment = { parameters: new Specialization({ n: 1 }, true), language };
    const validated = new Map([["r", { statement, rule }]]);
    return new RuleCache({}, hasViews).compile({}, [["r", text]], environment, validated)[0] === rule;
  }
  expect(["f(?x) => ?x", "f(?x) => $(?x + 1)"].map((text) => isReused(text))).toEqual([true, true]);
  expect(["f(?x) => $n", "f(?x) => ?x where exists(g(?x))"].map((text) => isReused(text))).toEqual([false, false]);
  expect(isReused("f(?x) => ?x", true)).toBe(false);
});
