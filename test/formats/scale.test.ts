import { parse } from "../../src/dag/text/reader";
import { sizeOf } from "../../src/dag/sharing";
import { refusal } from "../refusal";
import { save, skippingBad, termsOf } from "./files";

const nested = (open: string, core: string, close: string, depth: number) =>
  open.repeat(depth) + core + close.repeat(depth);
const times = (count: number, text: (i: number) => string) => Array.from({ length: count }, (_, i) => text(i)).join("");

test.each([
  ["a.jsonl", "jsonl", "[", "]"],
  ["a.smt2", "smt2", "(f ", ")"],
])("depth 1,000,000 in %s", (name, format, open, close) => {
  const text = nested(open, "1", close, 1_000_000) + "\n";
  expect(save(format, ...termsOf(name, text)) === text).toBe(true);
});

// This too is past any call stack, and quicker.
const DEEP = 20_000;

test.each([
  ["mathjson", '["Sin",', "]"],
  ["estree", '{"type":"T","a":', "}"],
])("no recursion in %s", (format, open, close) => {
  const text = `[\n${nested(open, "1", close, DEEP)}\n]\n`;
  expect(save(format, ...termsOf("a.json", text, { format })) === text).toBe(true);
});

test("nor in a drawing, or over a long chain of members", () => {
  const [program] = termsOf("a.js", "a" + ".b".repeat(DEEP));
  expect(save("dot", program).match(/MemberExpression/g)).toHaveLength(DEEP);
  expect(refusal(() => save("js", program)).code).toBe("depth-limit");
});

test("nested lets, each used twice", () => {
  const text = times(DEEP, (i) => `(let ((s${i + 1} (f s${i} s${i}))) `) + `s${DEEP}` + ")".repeat(DEEP);
  const [term] = termsOf("a.smt2", text);
  expect(sizeOf(term)).toBe(DEEP + 2);
  expect(termsOf("a.smt2", save("smt2", term))[0].congruent(term)).toBe(true);
});

test("nested binders, each with a let that uses all their variables", () => {
  const depth = DEEP / 4;
  const level = (i: number) => `(forall ((x${i} Int)) (let ((s${i + 1} (f s${i} x${i}))) (and s${i + 1} `;
  const [term] = termsOf("a.smt2", times(depth, level) + "true" + ")))".repeat(depth));
  expect(termsOf("a.smt2", save("smt2", term))[0].congruent(term)).toBe(true);
});

test("sharing that binders multiply is refused", () => {
  const level = (i: number) => `t${i + 1} = g(forall([x${i}(T)], t${i}), exists([x${i}(T)], t${i})), `;
  // Each copy of the core has many nodes, so that the limit is reached with few binders walked.
  const core = `c = f(${times(60, (i) => `x${i}, `)}0), t0 = ${nested("h(", "p(c, c)", ")", 200)}`;
  const term = parse(`let ${core}, ${times(60, level)}u = 0 in t60`);
  expect(refusal(() => save("smt2", term)).code).toBe("node-limit");
});

test.each([
  ["a.smt2", "(assert (p)\n"],
  ["a.csv", 'a,"x" + 1\n'],
])("a bad root in %s does not have the rest read again", (name, line) => {
  const header = name === "a.csv" ? "id,formula\n" : "";
  expect(skippingBad(name, header + line.repeat(DEEP / 4)).bad).toHaveLength(DEEP / 4);
});
