import { compileFunction } from "node:vm";
import { Dice } from "../../random/dice";
import { refusal } from "../../refusal";
import { storeOf } from "../../stores";
import { numbered, workOf } from "../../work/cost";
import { doubled, formulaText, nested, valuesOf } from "./terms";

const evaluated = (formulas: string[], given = "{}") =>
  valuesOf(formulas, `eval(?f, ${given})`).map((value) => value && Number(String(value)));

test("arithmetic gives what JavaScript gives for the same text", () => {
  const dice = Dice.seeded(1);
  const texts = numbered(500, () =>
    formulaText(dice, 5, ["a", "b", "0", "0.1", "3", "1e-7"]).replaceAll("f(", "sqrt("),
  );
  const wanted = texts.map((text) => compileFunction(`return ${text}`, ["a", "b", "sqrt"])(-1 / 3, 2.5, Math.sqrt));
  expect(evaluated(texts, "{a: -1 / 3, b: 2.5}")).toEqual(
    wanted.map((value) => (Number.isFinite(value) ? value + 0 : undefined)),
  );
});

test("each trigonometric function agrees with its definition, and each spelling of its inverse undoes it", () => {
  const [sinh, cosh] = ["(exp(x) - exp(-x)) / 2", "(exp(x) + exp(-x)) / 2"];
  const definitions = {
    tan: "sin(x) / cos(x)",
    cot: "cos(x) / sin(x)",
    sec: "1 / cos(x)",
    csc: "1 / sin(x)",
    cos: "sin(pi / 2 - x)",
  };
  const hyperbolic = {
    sinh,
    cosh,
    tanh: `${sinh} / (${cosh})`,
    coth: `${cosh} / (${sinh})`,
    sech: `1 / (${cosh})`,
    csch: `1 / (${sinh})`,
  };
  for (const [name, text] of Object.entries({ sin: String(Math.sin(0.7)), ...definitions, ...hyperbolic })) {
    const inverses = ["a", "arc", ...(name in hyperbolic ? ["ar"] : [])].map(
      (start) => `${start}${name}(${name}(x)) - x`,
    );
    for (const zero of evaluated([`${name}(x) - ${text}`, ...inverses], "{x: 0.7}")) expect(zero).toBeCloseTo(0, 12);
  }
});

test.each([
  ["25!", 1.5511210043330986e25],
  ["binomial(1000, 998)", 499_500],
  ["binomial(-3, 2) + binomial(0.5, 2) + binomial(2, 5)", 5.875],
  ["root(-32, 5) + root(-8, 3) + pow(2, -1)", -3.5],
  ["log(1000, 10) + log(e) + 7 % -3", 2],
  ["sign(-2) + ceil(0.2) + min(3, 1, 2) + `*`(2, 3, 4)", 25],
  ["1 / (1 / 0)", 0],
  ["atan2(1, 0) - pi / 2", 0],
])("%s is %d", (formula, value) => expect(evaluated([formula])).toEqual([value]));

test("there is no value for what is unknown or not real, wherever it stands", () => {
  const formulas = [
    "sqrt(-1)^0",
    "max(1, y)",
    "binomial(y, 0)",
    "root(y, 1 / 0)",
    "0.5!",
    "171!",
    "(-8)^(1 / 3)",
    "root(2, 0)",
  ];
  const shapes = [
    "sin(1, 2)",
    "`-`(1, 2, 3)",
    "max()",
    "pi()",
    "sin",
    "arsin(0)",
    "sqrt{x: 4}",
    "hasOwnProperty(1)",
    "s",
  ];
  expect(evaluated([...formulas, ...shapes], '{s: "1"}')).toEqual([...formulas, ...shapes].map(() => undefined));
});

test("what is given may be a formula, and must be a record", () => {
  expect(evaluated(["sin(x)"], "{x: term(pi / 2), unused: y}")).toEqual([1]);
  expect(evaluated(["1"], "[1]")).toEqual([undefined]);
  expect(refusal(() => evaluated(["x"], "0.5")).hint).toBe("write eval(?f, {x: 0.5})");
});

test.each(["eval(sqrt(2))", "distance(?f, x + 1)"])("the error for %s points to term(…)", (value) => {
  expect(refusal(() => valuesOf(["x"], value)).hint).toContain("inside term(…)");
});

test("a value equals the same number as it is written", () => {
  const store = storeOf({ k: "[0.001, -0.25, 12.5, 1e21, 1e-7, -3]" });
  expect(store.count("?l at root, ?n in ?l where [eval(?n)] == [?n]")).toBe(6);
});

test("shared terms take time by their nodes, and all the subterms of a deep one together", () => {
  expect(evaluated([doubled(80, "x", "+")], "{x: 1}")).toEqual([2 ** 80]);
  const [shorter, longer] = [10_000, 20_000].map((depth) => {
    const store = storeOf({ k: nested(depth, "x").replaceAll("f", "abs") });
    return workOf(store, () => expect(store.count("?f where eval(?f, {x: -2}) == 2")).toBe(depth));
  });
  expect(longer).toBeLessThan(2.2 * shorter);
});
