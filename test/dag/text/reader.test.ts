import fc from "fast-check";
import { LivedagError } from "../../../src/dag/error";
import { parse } from "../../../src/dag/text/reader";
import { sizeOf } from "../../../src/dag/sharing";
import { refusal } from "../../refusal";

/** A term with every call in prefix form, so that no precedence is left to trust. */
const prefix = (term) =>
  term.kind === "call" ? `(${[term.head, ...term.children.map(prefix)].join(" ")})` : `${term}`;

test.each([
  ["x", "x"],
  ["%e", "%e"],
  ["_subst", "_subst"],
  ["f'", "f'"],
  ["θ", "θ"],
  ["letter", "letter"],
  ["e\u0301", "é"],
  ["`e\u0301`", "é"],
  ["`let`", "let"],
  ["`_`", "_"],
  ["``", ""],
  ['`any "text" \\` \\n\\u0041\\\\`', 'any "text" ` \nA\\'],
])("%s is a symbol", (text, name) => {
  expect([parse(text).kind, parse(text).name]).toEqual(["symbol", name]);
});

test.each(["2", "-0.5", "100.", ".5", "6.02e23", "1E-7", "007", "1e10000", "9".repeat(20_000)])(
  "a number prints as it was written: %#",
  (text) => expect([parse(text).kind, String(parse(text))]).toEqual(["number", text]),
);

test("a string has JSON's escapes, and is not normalized", () => {
  const text = '"7 \\" \\\\ \\/ \\b\\f\\n\\r\\t \\ud83d\\ude00 e\u0301 # `"';
  expect([parse(text).kind, parse(text).value]).toEqual(["string", JSON.parse(text)]);
});

test.each([
  ["a or b and not c = d + e * -f^g!", "(or a (and b (not (= c (+ d (* e (- (^ f (! g)))))))))"],
  ["a!^b * c + d < e and f or g", "(or (and (< (+ (* (^ (! a) b) c) d) e) f) g)"],
  ["a || b && c ** d", "(or a (and b (^ c d)))"],
  ["not a and b", "(and (not a) b)"],
  ["a - b + c", "(+ (- a b) c)"],
  ["a / b % c * d", "(* (% (/ a b) c) d)"],
  ["a^b^c", "(^ a (^ b c))"],
  ["a^-b^c * d", "(* (^ a (- (^ b c))) d)"],
  ["-y^4", "(- (^ y 4))"],
  ["-a*b", "(* (- a) b)"],
  ["f(a)!!", "(! (! (f a)))"],
  ["a!=b", "(!= a b)"],
  ["a! == b", "(== (! a) b)"],
  ["a<=-b", "(<= a (- b))"],
  ["a %e", "(% a e)"],
  ["a % %e", "(% a %e)"],
  ["-2 * a", "(* -2 a)"],
  ["a-2", "(- a 2)"],
  ["a^-2", "(^ a -2)"],
  ["-2^2", "(- (^ 2 2))"],
  ["-2 ** 2", "(- (^ 2 2))"],
  ["-2!", "(- (! 2))"],
  ["-2 != a", "(!= -2 a)"],
  ["-(2)", "(- 2)"],
  ["−2 × a · b − c ÷ d", "(- (* (* -2 a) b) (/ c d))"],
  ["`+`(a, b, c)", "(+ a b c)"],
  ["`+`(a, b)", "(+ a b)"],
  ["f()", "(f)"],
  ["D(1)(f)", "(apply (D 1) f)"],
  ["f()(a, b)()", "(apply (apply (f) a b))"],
  ["\ufeff a # b\r\n\t+ c # d", "(+ a c)"],
  ["let s = a in s(s)", "(s a)"],
])("%j is %s", (text, expected) => expect(prefix(parse(text))).toBe(expected));

describe("let", () => {
  test.each([
    ["let s = a + b, t = s * s in t - s", "let s1 = a + b in s1 * s1 - s1", 5],
    ["(a + b) * (a + b)", "(a + b) * (a + b)", 7],
    ["f(1 + let s = a in s * s, s)", "let s1 = a in f(1 + s1 * s1, s)", 6],
    ["let s = a in f(s, let s = b in g(s, s), s)", "let s1 = a, s2 = b in f(s1, g(s2, s2), s1)", 4],
    ["let s = g(s), s = f(s, s) in s", "let s1 = g(s) in f(s1, s1)", 3],
    ["let s = a, t = s in f(s, t)", "let s1 = a in f(s1, s1)", 2],
    ["let unused = a, once = b in f(once)", "f(b)", 2],
    ["let `a b` = c in {x: `a b`, y: `a b`}", "let s1 = c in {x: s1, y: s1}", 2],
  ])("%s", (text, printed, nodes) => {
    expect([String(parse(text)), sizeOf(parse(text))]).toEqual([printed, nodes]);
  });
});

describe("errors", () => {
  // § marks where the caret must stand.
  test.each([
    ["2§x", "2*x"],
    ["2§(x + 1)", "2*("],
    ["(a)§(b)", ")*("],
    ["(f(x))§(y)", ")*("],
    ["[a §b]", "comma"],
    ["a < b §< c", "and"],
    ["a = b §== c", "and"],
    ["a = §not b", "parentheses"],
    ["f(§in)", "`in`"],
    ["§and", "`and`"],
    ["let §or = 1 in 2", "`or`"],
    ["§_", "`_`"],
    ["f(§?x)", "query"],
    ["f(a§", ")"],
    ["[a§)", "]"],
    ["a§)", "no bracket"],
    ["f(a, §)", "comma"],
    ["f§[x]", "round brackets"],
    ["x§²", "x^2"],
    ["1§,5", "point"],
    ["0§xff", "decimal"],
    ["1§_000", "separators"],
    ["§'a'", "double quotes"],
    ["a §– b", "minus"],
    ["§!a", "not"],
    ["a §& b", "&&"],
    ["{a §1}", "name: value"],
    ["let s §a", "let s = "],
    ['f(§"a\n")', '"'],
    ["§`a", "`"],
    ['"a§\\x"', "JSON"],
    ['"§\\u12"', "JSON"],
    ["§", undefined],
    ["a + §", undefined],
    ["{§1: 2}", undefined],
    ["let s = a§", undefined],
  ])("%j", (marked, hint) => {
    const error = refusal(() => parse(marked.replace("§", "")));
    expect([error.code, error.at!.offset]).toEqual(["syntax", marked.indexOf("§")]);
    expect(error.hint).toEqual(hint && expect.stringContaining(hint));
  });

  test("the message has the place, one sentence, a caret and the hint", () => {
    expect(refusal(() => parse('f(a,\r\n  "😀" + 2x)')).message.split("\n")).toEqual([
      '<term>:2:10: Expected an operator, "," or ")", but found "x".',
      '    "😀" + 2x)',
      "            ^",
      "hint: to multiply, write the *, as in 2*x; to separate, write a comma",
    ]);
  });

  test("a message is short, and safe on a terminal, whatever the text", () => {
    const { message } = refusal(() => parse(`${"a + ".repeat(9999)}\u001b[2J\u202e${"b".repeat(9999)}`));
    expect([message.length < 400, message.includes("\u001b"), message.includes("\u202e")]).toEqual([
      true,
      false,
      false,
    ]);
  });

  test("a field that is given twice is refused where it comes again", () => {
    const text = "{z: 1, é: {z: 2}, e\u0301: 3, z: 4}";
    const { code, reason, at } = refusal(() => parse(text));
    expect([code, reason, at!.offset]).toEqual(["duplicate-field", 'The field "é" is given twice.', 18]);
  });

  test.each(["1e10001", "-1e-10001", `1e${"9".repeat(400)}`])("an exponent past the limit is refused: %#", (text) => {
    expect(refusal(() => parse(`f(${text})`))).toMatchObject({ code: "digit-limit", at: { offset: 2 } });
  });

  test("parse takes nothing but text", () => {
    expect(refusal(() => parse(2 as never)).code).toBe("bad-argument");
  });

  test("any run of tokens gives a term that prints and parses back, or an error with a place", () => {
    const tokens = [...'ab1()[]{},:=-^!*%<.e`"\\ #\n', "f(", "let s = ", " in ", "s", "not ", " and "];
    let parsed = 0;
    const property = fc.property(fc.string({ unit: fc.constantFrom(...tokens), maxLength: 7 }), (text) => {
      let term;
      try {
        term = parse(text);
      } catch (error) {
        return error instanceof LivedagError && error.at!.offset <= text.length;
      }
      parsed++;
      return parse(String(term)).congruent(term);
    });
    fc.assert(property, { seed: 5, numRuns: 5000 });
    expect(parsed).toBeGreaterThan(100);
  });
});
