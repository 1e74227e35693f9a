import fc from "fast-check";
import { call, make, number, symbol } from "../../../src/dag/build";
import { LivedagError } from "../../../src/dag/error";
import { fold } from "../../../src/dag/fold";
import { parse } from "../../../src/dag/text/reader";
import type { Term } from "../../../src/dag/term";
import { writeFormula } from "../../../src/formats/notations/write-formula";
import { terms } from "../../arbitraries";
import { read } from "./cases";

const NOTATIONS = ["latex", "python", "mathematica"] as const;
const SEED = { seed: 14, numRuns: 600 };

const HEADS = {
  1: "- - ! sqrt abs floor ceil exp ln log sin cos tanh arcsin arsinh erf not f g P myFunction prime vec hat mathbf bar degree pm Delta",
  2: "+ + - - * * * * / / ^ ^ % root log binomial max arctan2 index = < != and or f P pm dot cross cup circ approx pmod D Integrate implies evaluated",
  3: "if max + * index Limit evaluated braket",
};
const leaves = fc.oneof(
  fc
    .constantFrom(
      ..."x y d d e f g h i Delta mu nu E I T A B pi infinity alpha Gamma lambda speed x_1 x_ij a_b_c θ nabla".split(
        " ",
      ),
    )
    .map(symbol),
  fc.constantFrom(..."0 1 2 3 12 100 -1 -2 0.5 -2.5 1.5e-7 2e3".split(" ")).map(number),
);
const { formula } = fc.letrec<{ formula: Term }>((tie) => ({
  formula: fc.oneof(
    { maxDepth: 4, depthSize: "large" },
    leaves,
    ...Object.entries(HEADS).map(([arity, heads]) => ({
      weight: arity === "2" ? 5 : arity === "1" ? 2 : 1,
      arbitrary: fc
        .tuple(fc.constantFrom(...heads.split(" ")), fc.array(tie("formula"), { minLength: +arity, maxLength: +arity }))
        .map(([head, operands]) => call(head, operands)),
    })),
  ),
}));

/** Python has each `if` as a `Piecewise`. */
const withoutPiecewise = (root: Term) =>
  fold<Term, Term>(root, (term, children) => {
    if (term.head !== "Piecewise") return children.length > 0 ? make(term.label, children) : term;
    const [last, ...others] = children.toReversed();
    return others.reduce((otherwise, { first, second }) => call("if", [second, first, otherwise]), last.first);
  });

/** A value in which the four operations are themselves, and every other head is some function of its own. */
function valueOf(root: Term): number {
  const hash = (text: string) =>
    [...text].reduce((sum, char) => (sum * 31 + char.codePointAt(0)) % 9973, 7) / 9973 + 0.5;
  return fold<number>(withoutPiecewise(root), (term, values) => {
    const [a, b] = values;
    if (term.kind === "number") return Number(String(term));
    if (term.head === "+" && values.length > 1) return values.reduce((x, y) => x + y);
    if (term.head === "*" && values.length > 1) return values.reduce((x, y) => x * y);
    if (term.head === "-" && a !== undefined && values.length < 3) return b === undefined ? -a : a - b;
    if (term.head === "^" && a === 10) return a ** b;
    if (term.name === "Degree") return Math.PI / 180;
    if (/^(?:degree|rad)$/.test(term.head) && values.length === 1) return a * (Math.PI / 180);
    if (term.head === "Array" && term.first?.kind === "list") return a;
    // The logarithm without a base is written with the base 10.
    const operands = term.head === "log" && values.length === 1 ? [a, 10] : values;
    const name = term.kind + (term.head === "==" ? "=" : term.label.name.replace("θ", "theta"));
    return operands.reduce((sum, value, i) => sum + Math.atan(value) * hash(name + i), hash(name));
  });
}

function expectSameValue(term: Term, notation: (typeof NOTATIONS)[number]) {
  const text = writeFormula(term, notation);
  const [before, after] = [valueOf(term), valueOf(read(text, notation))];
  if (!(Math.abs(before - after) <= 1e-9 * Math.abs(before)) && !Object.is(before, after)) {
    throw new Error(`${term} is written as ${text}, which reads as ${read(text, notation)}`);
  }
}

describe.each(NOTATIONS)("%s", (notation) => {
  test("a written formula reads back with the same value", () => {
    fc.assert(
      fc.property(formula, (term) => expectSameValue(term, notation)),
      SEED,
    );
  });

  test("so does any other term, unless it is refused", () => {
    const law = (term: Term) => {
      try {
        expectSameValue(term, notation);
      } catch (error) {
        if (error.code !== "cannot-hold") throw error;
      }
    };
    fc.assert(fc.property(terms(), law), { ...SEED, numRuns: SEED.numRuns / 3 });
  });

  test("any text gives a term, or an error with its place", () => {
    const pieces = fc.constantFrom(
      ...String.raw`{ } ( ) [ ] | \ ^ _ & \\ , . ' " ! % $ # ; : = - 0 12 d (* *) \[ @ \left \right \frac \text{ \mathrm \operatorname \overline
        \int \sum \lim \partial \begin{aligned} \end{aligned} \begin{cases} \begin \angle \not \pmod \over \quad \sin if lambda Symbol 1e99999 é 😀`.split(
        /\s+/,
      ),
    );
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(4), fc.oneof(pieces, fc.constant(""))), {
      minLength: 1,
      maxLength: 4,
    });
    const law = (term: Term, changes: [number, number, string][]) => {
      const text = changes.reduce(
        (text, [roll, cut, piece]) => {
          const at = roll % (text.length + 1);
          return text.slice(0, at) + piece + text.slice(at + cut);
        },
        writeFormula(term, notation),
      );
      try {
        expect(String(read(text, notation))).not.toBe("");
      } catch (error) {
        if (!(error instanceof LivedagError) || !(error.at.offset <= text.length))
          throw new Error(text, { cause: error });
      }
    };
    fc.assert(fc.property(formula, edits, law), SEED);
  });
});

test.each(["abs(pmod(a and b, n))", "`+`(x, y, nabla) * mathbf(v)", "vec(v) * 2 * vec(w)"])(
  "%s reads back from LaTeX",
  (text) => {
    expectSameValue(parse(text), "latex");
  },
);

test("one formula gives one term", () => {
  const texts = {
    latex: String.raw`\sum_{k=1}^{n} \frac{\operatorname{arsinh} x_1}{\log_2 k!} - \int_0^\infty |t| \, dt`,
    python: "Sum(np.arcsinh(x_1) / math.log(factorial(k), 2), (k, 1, n)) - Integral(abs(t), (t, 0, oo))",
    mathematica: "Sum[ArcSinh[Subscript[x, 1]]/Log[2, k!], {k, 1, n}] - Integrate[Abs[t], {t, 0, Infinity}]",
  };
  const expected = "Sum(arsinh(x_1) / log(k!, 2), [k, 1, n]) - Integrate(abs(t), [t, 0, infinity])";
  expect(NOTATIONS.map((notation) => String(read(texts[notation], notation)))).toEqual([expected, expected, expected]);
});

// This is past any call stack.
const DEEP = 10_000;

test.each([
  ["latex", "\\frac{1}{", "}"],
  ["latex", "\\sin ", ""],
  ["latex", "x^{", "}"],
  ["latex", "\\sqrt\\vec", ""],
  ["latex", "f\\left(-", "\\right)"],
  ["latex", "\\begin{aligned}a &= \\{", "\\}\\end{aligned}"],
  ["latex", "\\int ", "\\,dx"],
  ["latex", "a b + ", ""],
  ["python", "f(-", ")"],
  ["python", "Piecewise((", ", c))"],
  ["python", "1 + 2*(", ")/3"],
  ["python", "x**", ""],
  ["mathematica", "f[{", "}]"],
  ["mathematica", "a -> ", ""],
] as const)("no recursion in %s: %s", (notation, open, close) => {
  const term = read(open.repeat(DEEP) + " y" + close.repeat(DEEP), notation);
  expect(term.depth).toBeGreaterThan(DEEP);
  expect(read(writeFormula(term, notation), notation).equals(term)).toBe(true);
});

test("a long chain of Python's else is one Piecewise", () => {
  const term = read("a if b else ".repeat(DEEP) + "y", "python");
  expect(read(writeFormula(term, "python"), "python").arity).toBe(DEEP + 1);
});
