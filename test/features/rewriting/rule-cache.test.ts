import { RuleCache } from "../../../src/features/rewriting/rule-cache";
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
