import fc from "fast-check";
import { Term } from "../../src/dag/term";
import { ODD, terms } from "../arbitraries";
import { refusal } from "../refusal";
import { complaint, fault, load, save, skippingBad, termsOf } from "./files";

describe("JSON", () => {
  test("a root is an element of the array, the document, or a line", () => {
    expect(load("a.json", '[{"b": true, "a": []}, "x", {}]')).toEqual(["a/1: {b: true, a: []}", 'a/2: "x"', "a/3: {}"]);
    expect(load("a.json", '{"a": [1]}')).toEqual(["a/1: {a: [1]}"]);
    expect(load("a.jsonl", "[1]\n\nnull\n")).toEqual(["a/1: [1]", "a/3: null"]);
  });

  test("numbers keep every digit, both ways", () => {
    const text = "[36028797018963969,0.10000000000000000001,1E+400,-0,2.50]\n";
    expect(save("jsonl", ...termsOf("a.jsonl", text))).toBe(text);
    expect(save("jsonl", "[.5, -.5, 100., 007, 00.0, 1.e3]")).toBe("[0.5,-0.5,100,7,0.0,1e3]\n");
  });

  test("it agrees with JSON.parse", () => {
    fc.assert(
      fc.property(fc.json({ maxDepth: 3 }), (text) => {
        const [term] = termsOf("a.jsonl", text);
        expect(term.equals(Term.fromJS(JSON.parse(text)))).toBe(true);
        expect(JSON.parse(save("json", term))).toEqual([JSON.parse(text)]);
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  test.each([
    ["[1, 2,]", "1:7", "remove the last comma"],
    ['{"a": 1,\n}', "2:1", "remove the last comma"],
    ["// note\n1", "1:1", "no comments"],
    ["{'a': 1}", "1:2", "double quotes"],
    ["[NaN]", "1:2", "true, false and null"],
    ["[01]", "1:2", "a number reads"],
    ['{"a": 1,5}', "1:9", "a decimal takes a point"],
    ["{}\n{}", "2:1", "jsonl"],
    ['["a\\q"]', "1:4", "escapes"],
    ['{"a": [1\n\n', "1:9", "the text ends"],
    ['{"a": 1,\n "a": 2}', "2:2", "given twice"],
    ["[1e99999]", "1:2", "10,000 digits"],
  ])("%j is refused", (text, place, words) => {
    expect(complaint("a.json", text)).toContain(`a.json:${place}: `);
    expect(fault("a.json", text).message).toContain(words);
  });

  test("JSON in a .jsonl file is named", () => {
    expect(fault("a.jsonl", "[\n  1\n]").hint).toContain("the format json");
  });

  test("a bad line or element spoils no other", () => {
    expect(skippingBad("a.jsonl", '[1,\n2\n"a\n3 4\n5')).toEqual({
      good: ["a/2: 2", "a/5: 5"],
      bad: ["1:4", "3:1", "4:3"],
    });
    expect(skippingBad("a.json", '[{"a": 1, "a": 2}, 3]')).toEqual({ good: ["a/2: 3"], bad: ["1:11"] });
  });

  test.each([
    ["[1, f(x)]", "a call, f(x)"],
    ["{a: x}", "a symbol, x"],
    ["T{a: 1}", "a record with a head, T{a: 1}"],
  ])("%s cannot be written", (term, what) => {
    expect(refusal(() => save("json", "1", term))).toMatchObject({
      code: "cannot-hold",
      reason: `The root "k2" cannot be written as json: it holds ${what}.`,
    });
  });
});

describe("MathJSON", () => {
  const format = "mathjson";

  test.each([
    ['["Add", ["Power", ["Sin", "x"], 2], ["Negate", "Pi"]]', "sin(x)^2 + -pi"],
    ['["Multiply", 1, 2, 3]', "`*`(1, 2, 3)"],
    ['["Equal", ["Rational", 1, 2], ["Gamma", "True"]]', "1 / 2 = Gamma(true)"],
    ['["List", "\'a\'", "two words", "-1.50", "+Infinity", "`Pi`"]', '["a", "two words", -1.50, PositiveInfinity, Pi]'],
    ['{"fn": [{"sym": "Sqrt"}, {"num": "12345678901234567890123"}], "latex": "x"}', "sqrt(12345678901234567890123)"],
    ['[["Derivative", "f"], {"str": "x"}]', 'apply(Derivative(f), "x")'],
    ['["f", {"num": "1.(3)"}, "-0.1(6)e1", "0.(9)"]', "f(4 / 3, -5 / 3, 1)"],
    ['{"dict": {"a": "x", "b": [{"sym": "x"}]}}', '{a: "x", b: [x]}'],
  ])("%s", (text, term) => {
    expect(termsOf("a.jsonl", text, { format }).map(String)).toEqual([String(termsOf("a.txt", term)[0])]);
  });

  test("a file is an array of expressions, unless it starts with a function's name", () => {
    expect(load("a.json", '["Pi", ["Add", 1, 2]]', { format })).toEqual(["a/1: pi", "a/2: 1 + 2"]);
    expect(load("a.json", '["Add", 1, 2]', { format })).toEqual(["a/1: 1 + 2"]);
  });

  test("what is no expression is a bad root", () => {
    expect(skippingBad("a.json", '[1,\n["f", []],\n{"a": 1},\n{"num": "x"}]', { format })).toEqual({
      good: ["a/1: 1"],
      bad: ["2:1", "3:1", "4:1"],
    });
  });

  test("it is written with MathJSON's names, and long numbers as strings", () => {
    expect(JSON.parse(save(format, "-sin(pi * x) - 1/2", "[0.1, 36028797018963969]"))).toEqual([
      ["Subtract", ["Negate", ["Sin", ["Multiply", "Pi", "x"]]], ["Divide", 1, 2]],
      ["List", 0.1, { num: "36028797018963969" }],
    ]);
  });

  test("terms come back equal", () => {
    const theirs = fc.constantFrom("Add", "List", "Pi", "NaN", "Sin", "sin", "Negate", "`a`", "'a'", "Foo");
    const vocabulary = {
      ...ODD,
      symbols: fc.oneof(ODD.symbols, theirs),
      calls: fc.oneof(ODD.calls, fc.tuple(theirs, fc.nat(2))),
      records: { heads: fc.constant(""), fields: fc.constantFrom("fn", "sym", "a") },
    };
    fc.assert(
      fc.property(fc.array(terms(vocabulary, { size: 5 }), { maxLength: 3 }), (all) => {
        const back = termsOf("a.json", save(format, ...all), { format });
        expect(back.map((term, i) => term.equals(all[i]))).toEqual(all.map(() => true));
      }),
      { seed: 2, numRuns: 300 },
    );
  });
});
