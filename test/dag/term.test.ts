import fc from "fast-check";
import { parse } from "../../src/dag/text/reader";
import { sizeOf, unfoldedSize } from "../../src/dag/sharing";
import { term } from "../../src/dag/text/tag";
import { Term } from "../../src/dag/term";
import { chainText, doublingText, MIXED, SMALL, terms } from "../arbitraries";
import { refusal } from "../refusal";
import { Model } from "./model";

test("each kind holds its parts", () => {
  const parts = (text) => {
    const { kind, name, value, head, children, fields } = parse(text);
    return { kind, name, value, head, children: children.join(), fields: fields && [...fields].join(" ") };
  };
  expect(["x", "2", '"7"', "a + b", "[1, x]", "T{y: 1, x: 2}", "{}"].map(parts)).toEqual([
    { kind: "symbol", name: "x", children: "" },
    { kind: "number", children: "" },
    { kind: "string", value: "7", children: "" },
    { kind: "call", head: "+", children: "a,b" },
    { kind: "list", children: "1,x" },
    { kind: "record", head: "T", children: "1,2", fields: "y,1 x,2" },
    { kind: "record", head: "", children: "", fields: "" },
  ]);
});

test("children and fields cannot be changed", () => {
  const record = parse("{a: 1}");
  expect(() => (record.children as Term[]).pop()).toThrow();
  for (const method of ["set", "delete", "clear"])
    expect(refusal(() => record.fields![method]("a")).code).toBe("read-only");
});

test("toJSON gives the text", () => {
  expect(JSON.stringify({ sum: parse("a+1") })).toBe('{"sum":"a + 1"}');
});

describe("equals and congruent", () => {
  test.each([
    ["100.", "1e2", true, true],
    ["0.50", ".5", true, true],
    ["-0", "0.0", true, true],
    ["1e21", "1" + "0".repeat(21), true, true],
    ["9007199254740993", "9007199254740992", false, false],
    ["0.1", "0.10000000000000000001", false, false],
    ["-2", "-(2)", false, false],
    ["7", '"7"', false, false],
    ["f", "f()", false, false],
    ["a - b", "a + (-b)", false, false],
    ["a + b + c", "a + (b + c)", false, false],
    ["{a: 1, b: 2}", "{b: 2, a: 1}", true, true],
    ["{a: 1, b: 2}", "{b: 1, a: 2}", false, false],
    ["T{a: 1}", "{a: 1}", false, false],
    ["let s = a + b in s * s", "(a + b) * (a + b)", true, false],
    ["let s = a in f(s, s, a)", "let s = a in f(a, s, s)", true, false],
    ["let s = a in {x: s, y: s, z: a}", "let t = a in {z: a, y: t, x: t}", true, true],
  ])("%s and %s", (a, b, equal, congruent) => {
    expect([parse(a).equals(parse(b)), parse(b).equals(parse(a))]).toEqual([equal, equal]);
    expect([parse(a).congruent(parse(b)), parse(b).congruent(parse(a))]).toEqual([congruent, congruent]);
  });

  test("a subterm keeps its own sharing, and none with what was around it", () => {
    const [left, right] = parse("let s = a in f(g(s, s), h(s))").children;
    expect([String(left), String(right), right.congruent(parse("h(a)"))]).toEqual([
      "let s1 = a in g(s1, s1)",
      "h(a)",
      true,
    ]);
  });

  test.each(["equals", "congruent"])("%s takes nothing but a term", (method) => {
    expect(refusal(() => parse("a")[method]("a")).code).toBe("bad-argument");
  });

  test("they agree with comparing unfolded and numbered nodes", () => {
    const tree = (node: Model) => `${node.label.canonical}(${node.children.map(tree)})`;
    const graph = (top: Model, nodes = top.below()) =>
      nodes.map((n) => n.children.map((c) => nodes.indexOf(c!))).join(";");
    const small = terms({ symbols: fc.constant("a"), calls: fc.constant(["f", 2]) }, { size: 3 });
    const property = fc.property(small, small, (a, b) => {
      const [x, y] = [Model.of(a), Model.of(b)];
      const equal = tree(x) === tree(y);
      return a.equals(b) === equal && a.congruent(b) === (equal && graph(x) === graph(y));
    });
    fc.assert(property, { seed: 8, numRuns: 2000 });
  });
});

describe("share", () => {
  test.each([
    ["(a + b) * (a + b)", "let s1 = a + b in s1 * s1"],
    ["f(a, a, g(), g())", "f(a, a, g(), g())"],
    ["[g(1.0), g(1)]", "let s1 = g(1.0) in [s1, s1]"],
    ["{y: g(1.0), x: g(1)}", "let s1 = g(1.0) in {y: s1, x: s1}"],
    ["let s = a in f(s, s)", "let s1 = a in f(s1, s1)"],
  ])("%s", (text, shared) => expect(String(parse(text).share())).toBe(shared));

  test.each([SMALL, MIXED])("keeps the term equal, and leaves no two equal nodes with children: %#", (vocabulary) => {
    const property = fc.property(terms(vocabulary, { size: 16 }), (term) => {
      const shared = term.share();
      const inner = Model.of(shared)
        .below()
        .flatMap((node) => (node.children.length > 0 ? [node.term()!] : []));
      const distinct = inner.every((a, i) => inner.findIndex((b) => a.equals(b)) === i);
      return distinct && shared.equals(term) && shared.share().congruent(shared);
    });
    fc.assert(property, { seed: 9, numRuns: 300 });
  });
});

test("the size counts a shared node once, from whichever subterm it is asked", () => {
  const property = fc.property(terms(MIXED), (term) =>
    [...term.children, term].every((part) => sizeOf(part) === Model.of(part).below().length),
  );
  fc.assert(property, { seed: 10, numRuns: 500 });
});

describe("size", () => {
  test("depth 1,000,000", () => {
    const text = chainText(1_000_000);
    const deep = parse(text);
    expect([String(deep) === text, deep.equals(parse(text))]).toEqual([true, true]);
  });

  test.each<[string, (depth: number) => string]>([
    ["calls", chainText],
    ["calls above a shared node", (depth) => chainText(depth, "let t = a in f(t, t)")],
    ["records", (depth) => "{a: ".repeat(depth) + "1" + "}".repeat(depth)],
    ["a sum", (depth) => "a + ".repeat(depth) + "a"],
    ["powers", (depth) => "a^".repeat(depth) + "a"],
    ["signs", (depth) => "-(".repeat(depth) + "a" + ")!".repeat(depth)],
    ["lets", (depth) => "let s = f(s, s) in ".repeat(depth) + "s"],
  ])("no walk takes the stack on %s", (_, text) => {
    const deep = parse(text(20_000));
    expect([parse(String(deep)).congruent(deep), deep.share().equals(deep)]).toEqual([true, true]);
    expect(Term.fromJS(deep.toJS()).congruent(deep)).toBe(true);
  });

  test("60 doublings", () => {
    const [x, y] = [parse(doublingText(60)), parse(doublingText(60, "y"))];
    expect([sizeOf(x), unfoldedSize(x) > 2 ** 60, x.equals(y)]).toEqual([61, true, false]);
    expect([x.congruent(parse(String(x))), x.share().congruent(x), sizeOf(term`${x} * ${x}`)]).toEqual([
      true,
      true,
      123,
    ]);
  });

  test("unshared repetition past 50 million nodes is refused by name, and share() is the way out", () => {
    let huge = parse("x");
    for (let i = 0; i < 60; i++) huge = term`${huge} + ${huge}`;
    for (const work of [() => String(huge), () => huge.toJS()]) {
      expect(refusal(work)).toMatchObject({ code: "node-limit", hint: expect.stringContaining("share()") });
    }
    const doubled = parse(doublingText(60));
    expect([huge.equals(doubled), huge.congruent(doubled), sizeOf(huge.share())]).toEqual([true, false, 62]);
  });
});
