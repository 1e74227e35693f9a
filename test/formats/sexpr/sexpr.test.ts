import fc from "fast-check";
import { LivedagError } from "../../../src/dag/error";
import { parse } from "../../../src/dag/text/reader";
import type { Term } from "../../../src/dag/term";
import { ODD, terms } from "../../arbitraries";
import { refusal } from "../../refusal";
import { complaint, fault, load, save, skippingBad, termsOf } from "../files";
import { formulas } from "../formulas";

const read = (dialect: string, text: string) => termsOf(`a.${dialect}`, text).at(-1)!;
const again = (dialect: string, text: string) => save(dialect, read(dialect, text)).trimEnd();

describe("reading", () => {
  test.each([
    ["smt2", "(f a (g) () ((_ extract 3 0) #b01))", "f(a, g(), [], [`_`(extract, 3, 0), `#b01`])"],
    [
      "smt2",
      '(|a b| |x| |1| "a""b\\" ; note\n :named +1 -2 1.50)',
      '`a b`(x, `1`, "a\\"b\\\\", `:named`, `+1`, -2, 1.50)',
    ],
    ["smt2", "(f |#b01| |:a| (|let| a))", "f(`|#b01|`, `|:a|`, `let`(a))"],
    [
      "fpcore",
      '[f 3969/625 -1/2 +5 1e-9 0x1p3 "a\\"\\alpha"]',
      'f(3969 / 625, -1 / 2, 5, 1e-9, `0x1p3`, "a\\"\\\\alpha")',
    ],
    ["sexp", "(let x 1)", "`let`(x, 1)"],
  ])("%s %s", (dialect, text, term) => expect(String(read(dialect, text))).toBe(term));

  test.each([
    ["smt2", "(let ((s (g a))) (f s s (g a)))", "let s = g(a) in f(s, s, g(a))"],
    ["smt2", "(let ((s a) (unused (g a))) (f s s))", "let s = a in f(s, s)"],
    ["smt2", "(let ((a b) (b a)) (f a b))", "f(b, a)"],
    ["fpcore", "(let* ([a (g a)] [a (h a)]) a)", "h(g(a))"],
    ["smt2", "(f (let ((a b)) a) a)", "f(b, a)"],
    ["smt2", "(let ((x a)) (forall ((x Int)) (p x)))", "forall([x(Int)], p(x))"],
    [
      "smt2",
      "(let ((Int a) (n b)) (exists ((x Int)) (! (p (_ n 1) (as n Int)) :named n :pattern (n))))",
      "exists([x(Int)], `!`(p(`_`(n, 1), b), `:named`, n, `:pattern`, b()))",
    ],
    ["smt2", "(let ((f (g a)) (h k)) (f (h 1)))", "[g(a), k(1)]"],
    ["fpcore", "(let ([exp (exp a)]) (exp exp))", "exp(exp(a))"],
    ["fpcore", "(let ([n a]) (! :precision n n))", "`!`(`:precision`, n, a)"],
    ["fpcore", "(let ([x a]) (while x ([x x x] [y x x]) x))", "let s = a in while(x, [x(s, x), y(s, x)], x)"],
    ["fpcore", "(let ([x a]) (while* x ([x x x] [y x x]) x))", "`while*`(x, [x(a, x), y(x, x)], x)"],
    ["fpcore", "(let ([i a] [s b]) (for ([i i]) ([s s (+ s i)]) s))", "for([i(a)], [s(b, s + i)], s)"],
  ])("%s %s", (dialect, text, term) => expect(String(read(dialect, text))).toBe(String(parse(term))));

  test.each([
    [
      "smt2",
      "(let ((s (g y))) (forall ((y Int) (z Int)) (p s y z y_1)))",
      "(forall ((y_2 Int) (z Int)) (p (g y) y_2 z y_1))",
    ],
    ["smt2", "(let ((s (g y))) (and s (forall ((y Int)) (p y))))", "(and (g y) (forall ((y Int)) (p y)))"],
    ["smt2", "(let ((s y)) (forall ((y Int)) (let ((unused s)) y)))", "(forall ((y Int)) y)"],
    ["smt2", "(let ((s (exists ((y Int)) y))) (forall ((y Int)) s))", "(forall ((y Int)) (exists ((y Int)) y))"],
    [
      "smt2",
      "(forall ((y Int)) (let ((s y)) (exists ((y Int)) (p s y))))",
      "(forall ((y Int)) (exists ((y_1 Int)) (p y y_1)))",
    ],
    ["smt2", "(let ((s (g 1))) (lambda ((g Int)) (p s g)))", "(lambda ((g_1 Int)) (p (g 1) g_1))"],
    ["smt2", "(let ((s h)) (match l (((cons h t) (p s h)) (h h))))", "(match l (((cons h_1 t) (p h h_1)) (h h)))"],
    ["smt2", "(declare-datatype C ((red))) (let ((s red)) (match c ((red s))))", "(match c ((red red)))"],
    ["sexp", "(let ((s y)) (lambda (x y) (f s y)))", "(lambda (x y_1) (f y y_1))"],
    ["fpcore", "(let ([s x]) (while c ([x s (+ x 1)]) x))", "(while c ((x x (+ x 1))) x)"],
    ["fpcore", "(let ([s x]) (while c ([x 0 (+ x s)]) x))", "(while c ((x_1 0 (+ x_1 x))) x_1)"],
    ["fpcore", "(let ([s i]) (tensor* ([i n]) ([a 0 i]) s))", "(tensor* ((i_1 n)) ((a 0 i_1)) i)"],
  ])("a name is renamed just where it would capture: %s %s", (dialect, text, form) => {
    expect(again(dialect, text)).toBe(form);
  });

  test.each([
    ["smt2", "(a)\n(b (c)\n(check-sat)", "2:1: This ( is never closed."],
    ["smt2", "(a))", "1:4: This ) closes nothing."],
    ["fpcore", "(a [b))", '1:6: Expected "]", but found ")".'],
    ["smt2", '(echo\n "a)', "2:2: This string is never closed."],
    ["smt2", "(a |b)", "1:4: This symbol is never closed."],
    ["smt2", "(a (let (x 1) x))", "1:4: This let is not a list of bindings and a body."],
    ["sexp", '(= s "a""b")', '1:8: Only in SMT-LIB does "" stand for a quote.'],
    ["fpcore", "(* 0,5 x)", "1:4: 0,5 is no number."],
    ["sexp", "(a \x1b)", '1:4: The character "\\u001b" has no place here.'],
  ])("%s %j is refused", (dialect, text, words) =>
    expect(complaint(`a.${dialect}`, text)).toBe(`a.${dialect}:${words}`),
  );

  test("a bad form spoils no other", () => {
    const text = "(push 1))\n(assert (let x))\n(assert (and\n(p)\n(assert (q)\n(exit)";
    expect(skippingBad("a.smt2", text)).toEqual({
      good: ["a/1: push(1)", "a/5: exit()"],
      bad: ["1:9", "2:9", "3:1", "5:1"],
    });
    expect(fault("a.smt2", "(assert (and\n(p))\n(exit)").hint).toBe("a bracket is missing before line 3");
    expect(load("a.smt2", "; nothing")).toEqual([]);
  });
});

describe("writing", () => {
  test.each([
    ["smt2", "(assert (forall ((y Int)) (let ((s1 (g y))) (p s1 s1))))"],
    ["smt2", "(assert (let ((s1 (g c))) (and (p s1) (forall ((y Int)) (p s1 y)))))"],
    ["smt2", "(assert (forall ((y Int)) (! (let ((s1 (g y))) (p s1 s1)) :pattern ((g y)))))"],
    ["smt2", "(assert (and (! p :named n) (let ((s1 (not n))) (or s1 s1))))"],
    ["smt2", "(define-fun f ((y Int)) Int (let ((s1 (g y)) (s2 (h y))) (let ((s3 (+ s1 s2))) (* s1 s2 s3 s3))))"],
    ["smt2", "(assert (let ((s2 (g s1))) (p s2 s2)))"],
    ["smt2", '(f |a b| |1| |-1a| |#b0| #b0 :k |as| (|reset| |let|) (|let| x) "a""\\")'],
    ["fpcore", "(FPCore (x) :pre (let ((s1 (- x))) (< s1 s1)) (if c (let ((s2 3/2)) (* s2 s2)) x))"],
    ["fpcore", "(while c ((x 0 (let ((s1 (- x))) (* s1 s1)))) (! :precision binary32 (let ((s2 (- y))) (* s2 s2))))"],
  ])("%s %s stays as it is", (dialect, text) => expect(again(dialect, text)).toBe(text));

  test.each([
    [
      "smt2",
      "(assert (and (p (g y)) (forall ((y Int)) (q (g y) (g y)))))",
      "(assert (and (p (g y)) (forall ((y Int)) (let ((s1 (g y))) (q s1 s1)))))",
    ],
    ["smt2", "(declare-fun f ((Array Int Int)) (Array Int Int))"],
    ["smt2", "(define-fun f ((a (_ BitVec 4))) (_ BitVec 4) (concat ((_ extract 1 0) a) ((_ extract 1 0) b)))"],
    ["smt2", "(get-value ((f (g a)) (h (g a))))"],
    ["smt2", "(assert (forall ((x Int)) (! (p (g x)) :pattern (f (g x) (g x)))))"],
    ["fpcore", "(FPCore (x) :pre (< (- x) 1) (while (< (- x) 1) ((x 0 (- x))) (- x)))"],
  ])("what share() merges is kept apart where it must be: %s %s", (dialect, text, form = text) => {
    expect(save(dialect, read(dialect, text).share()).trimEnd()).toBe(form);
  });

  test("SMT-LIB gets numbers in its own spelling", () => {
    expect(save("smt2", "f(.5, 100., 007, 1.5e3, -25e-3, 3/2)")).toBe("(f 0.5 100.0 7 1500.0 -0.025 (/ 3 2))\n");
  });

  test.each(["f({a: 1})", "[a, b]", "let s = a in [s, s]", "`a|b`", '"a\\rb"'])("%s cannot be SMT-LIB", (term) => {
    expect(refusal(() => save("smt2", term)).code).toBe("cannot-hold");
  });

  test.each(["smt2", "fpcore", "sexp"])("as %s, a term comes back or is refused", (dialect) => {
    const names = fc.constantFrom("1/2", "+1", "1,5", ":k", "#b1", "|:k|", "let*", ";", "a|b", "s1");
    const vocabulary = {
      ...ODD,
      records: undefined,
      symbols: fc.oneof(ODD.symbols, names),
      calls: fc.oneof(ODD.calls, fc.tuple(names, fc.nat(2))),
    };
    let written = 0;
    fc.assert(
      fc.property(terms(vocabulary, { size: 6 }), (term) => {
        let text;
        try {
          text = save(dialect, term);
        } catch (error) {
          return error instanceof LivedagError && error.code === "cannot-hold";
        }
        written++;
        const [back] = termsOf(`a.${dialect}`, Buffer.from(text));
        // Some places, such as the first in a list, cannot hold a name.
        return /\[|`_`\(|`!`\(|\//.test(String(term)) ? back.equals(term) : back.congruent(term);
      }),
      { seed: 1, numRuns: 500 },
    );
    expect(written).toBeGreaterThan(300);
  });
});

/** What a name stands for, given the number of binders around its use. */
type Scope = Record<string, (depth: number) => string>;

/** The tree that a form means, with each variable named for the depth of its binder in that tree. */
function unfolded(form: Term, scope: Scope, depth: number): string {
  const { head, children } = form;
  if (form.kind === "symbol") return scope[form.name!]?.(depth) ?? form.name;
  if (!/LET|forall|exists/.test(head!)) return `(${head} ${children.map((child) => unfolded(child, scope, depth))})`;
  const inner = { ...scope };
  children[0].children.forEach((item, i) => {
    inner[item.head!] = head === "LET" ? (there) => unfolded(item.children[0], scope, there) : () => `#${depth}.${i}`;
  });
  return head === "LET" ? unfolded(children[1], inner, depth) : `(${head} ${unfolded(children[1], inner, depth + 1)})`;
}

const meaning = (text: string) => unfolded(read("smt2", text.replaceAll("(let ", "(LET ")), {}, 0);

test("random nests of lets and quantifiers keep their meaning, and their sharing", () => {
  let renamed = 0;
  fc.assert(
    fc.property(formulas, (text) => {
      const term = read("smt2", text);
      const written = save("smt2", term);
      if (written.includes("_1")) renamed++;
      expect(meaning(written)).toBe(meaning(text));
      expect(String(read("smt2", written))).toBe(String(term));
      expect(meaning(save("smt2", term.share()))).toBe(meaning(text));
    }),
    { seed: 2, numRuns: 500 },
  );
  expect(renamed).toBeGreaterThan(50);
});
