import { inspect } from "node:util";
import fc from "fast-check";
import { call, symbol } from "../../src/dag/build";
import { CALL, Label } from "../../src/dag/label";
import { parse } from "../../src/dag/text/reader";
import { Term } from "../../src/dag/term";
import { TermNode } from "../../src/dag/term-node";
import { ODD, terms } from "../arbitraries";
import { refusal } from "../refusal";
import { at, Gate } from "./gate";

const { from } = TermNode;

test("from takes text or a term, and nothing else", () => {
  expect([String(from("a+b")), String(from(parse("a+b")))]).toEqual(["a + b", "a + b"]);
  expect(refusal(() => from("a +")).code).toBe("syntax");
  for (const value of [1, null, {}, from("a")]) expect(refusal(() => from(value as never)).code).toBe("bad-argument");
  expect(refusal(() => Reflect.construct(TermNode, ["a"])).code).toBe("bad-argument");
});

test("kind and label", () => {
  const nodes = ["x", "1.50", '"s"', "f(a)", "[a]", "T{a: 1}", "{}"].map(from);
  expect(nodes.map(({ kind, label }) => `${kind} ${label}`)).toEqual([
    "symbol x",
    "number 1.50",
    "string s",
    "call f",
    "list ",
    "record T",
    "record ",
  ]);
});

test("a record's children stand in the sorted order of its fields, and print in the written one", () => {
  const record = from("T{z: 1, é: 2, a: 3}");
  expect(["a", "z", "e\u0301", "b"].map((field) => record.indexOf(field))).toEqual([0, 1, 2, -1]);
  record.embed(from("4"), record.indexOf("z"));
  expect([String(at(record, 0)), String(record), from("f(a)").indexOf("a")]).toEqual(["3", "T{z: 4, é: 2, a: 3}", -1]);
});

test.each([
  ["1", "1.0", true],
  ["T{a: 1, b: 2}", "T{b: 3, a: 4}", true],
  ["T{a: 1}", "T{b: 1}", false],
  ["f", "f()", false],
  ["a", '"a"', false],
])("nodeEqual of %s and %s", (a, b, equal) => {
  expect(from(a).nodeEqual(from(b))).toBe(equal);
});

test("a term comes back as it went in, also unfolded, cloned or built anew", () => {
  const property = fc.property(terms(ODD), (term) => {
    const [folded, unfolded] = [from(term), from(term)];
    expect([...unfolded].length).toBeGreaterThan(0);
    const texts = [folded.clone(), folded, unfolded.clone(), unfolded].map((node) => String(node.toTerm()));
    expect(texts).toEqual(texts.map(() => String(term)));
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});

test("an edit leaves the source term and earlier results alone, and reuses what it did not touch", () => {
  const term = parse("f(g(a, k(b)), h(c))");
  const node = from(term);
  at(node, 1, 0);
  at(node, 0).embed(from("z"), 0);
  const edited = node.toTerm();
  expect(edited.child(1)).toBe(term.child(1));
  expect(edited.child(0).child(1)).toBe(term.child(0).child(1));
  expect(node.toTerm()).toBe(edited);
  node.cutoff();
  expect([String(term), String(edited)]).toEqual(["f(g(a, k(b)), h(c))", "f(g(z, k(b)), h(c))"]);
});

test("two DAGs of one term share nothing once they are joined", () => {
  const term = parse("let s = g(a) in f(s, s)");
  const list = from("[x, y]");
  list.embed(from(term), 0);
  list.embed(from(term), 1);
  expect(String(list.toTerm())).toBe("let s1 = g(a), s2 = g(a) in [f(s1, s1), f(s2, s2)]");
});

test("only the path that is walked unfolds", () => {
  let tree = symbol("x");
  for (let i = 0; i < 60; i++) tree = call("f", [tree, tree]);
  const root = from(tree);
  const copy = root.clone();
  at(root, ...new Array(60).fill(1)).substitute(from("y"));
  expect(root.vertex.component.size).toBe(61);
  expect([root.toTerm().depth, root.similar(copy), copy.congruent(from(tree)), at(root, 0).coupled()]).toEqual([
    61,
    false,
    true,
    true,
  ]);
  expect(from(tree.share()).similar(copy)).toBe(true);
});

test.each([
  ["f(a, b)", "f()"],
  ["a + b", "`+`()"],
  ["[a]", "[]"],
  ["T{x: a}", "T{}"],
])("%s without its children is %s", (text, emptied) => {
  const node = from(text);
  const children = [...node].slice(1);
  node.cutoff();
  expect([String(node.toTerm()), node.congruent(from(emptied))]).toEqual([emptied, true]);
  children.forEach((child, index) => node.embed(child, index));
  expect(String(node.toTerm())).toBe(text);
});

test("toTerm refuses a hole, a slot and a node of another class by path, and toString shows them", () => {
  const node = from("f(T{y: -a, x: b})");
  const record = at(node, 0);
  const problem = () => [refusal(() => node.toTerm()).code, refusal(() => node.toTerm()).reason, String(node)];
  at(record, 1, 0).slot(from("u"));
  expect(problem()).toEqual(["slot", expect.stringContaining('[0, "y", 0]'), "f(T{y: -?u, x: b})"]);
  record.setReference(1, null);
  expect(problem()).toEqual(["hole", expect.stringContaining('[0, "y"]'), "f(T{y: <null>, x: b})"]);
  record.embed(new Gate("and"), 1);
  expect(problem()).toEqual(["bad-value", expect.stringContaining('[0, "y"]'), "f(T{y: <Gate>, x: b})"]);
  record.embed(from("c"), 1);
  expect(String(node.toTerm())).toBe("f(T{y: c, x: b})");
});

test("a read-only piece has its own sharing, and its edges make none in the old DAG", () => {
  const f = from("let s = k(a) in f(g(s, s), s)");
  const piece = at(f, 0);
  f.embed(from("b"), 0);
  at(f, 1).embed(from("z"), 0);
  expect([String(piece.toTerm()), String(f.toTerm())]).toEqual(["let s1 = k(z) in g(s1, s1)", "f(b, k(z))"]);
});

test("a copy keeps the very label", () => {
  const label = new Label(CALL, "marked");
  const node = TermNode.of(label, 1);
  node.embed(from("a"), 0);
  for (const copy of [node.nodeCopy(), node.clone()]) expect(copy.tag).toBe(label);
});

test("it shows as text in JSON, in a log and inside a value", () => {
  const node = from("a + 1");
  expect([JSON.stringify([node]), inspect(node), String(Term.fromJS({ node }))]).toEqual([
    '["a + 1"]',
    "TermNode(a + 1)",
    "{node: a + 1}",
  ]);
});
