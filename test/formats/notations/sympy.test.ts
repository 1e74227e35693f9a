import { spawnSync } from "node:child_process";
import { join } from "node:path";
import fc from "fast-check";
import type { Term } from "../../../src/dag/term";
import { parse } from "../../../src/dag/text/reader";
import { isSymPyName } from "../../../src/formats/notations/python/sympy-names";
import { writeFormula } from "../../../src/formats/notations/write-formula";
import { termsOf } from "../files";
import { read } from "./cases";

// Debian's package installs SymPy for the system's Python, which need not be the first on the path.
const FINDS_SYMPY = "import importlib.util, sys; sys.exit(not importlib.util.find_spec('sympy'))";
const python = ["python3", "/usr/bin/python3"].find((command) => spawnSync(command, ["-c", FINDS_SYMPY]).status === 0);
const run = python !== undefined || process.env.CI === "true";
if (!run) process.stderr.write("Skipped the tests against SymPy, which is not installed.\n");

/** Doubles hold these exactly. All but the first two are names that SymPy or Python has taken. */
const POINT = { x: 0.75, y: -1.5, gamma: 2.25, beta: 0.375, N: 3, S: 1.25, lambda: -0.625 };
const TRUTHS = { p: true, Q: false };

const factorial = (n: number): number => (n > 0 ? n * factorial(n - 1) : 1);
const FUNCTIONS: Record<string, (...operands: number[]) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => (b === undefined ? -a : a - b),
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => a ** b,
  "%": (a, b) => a - b * Math.floor(a / b),
  "!": factorial,
  "=": (a, b) => +(a === b),
  "!=": (a, b) => +(a !== b),
  "<": (a, b) => +(a < b),
  "<=": (a, b) => +(a <= b),
  ">": (a, b) => +(a > b),
  ">=": (a, b) => +(a >= b),
  and: (a, b) => a && b,
  or: (a, b) => a || b,
  not: (a) => +!a,
  implies: (a, b) => +(!a || b),
  iff: (a, b) => +(a === b),
  Equivalent: (a, b) => +(a === b),
  if: (c, a, b) => (c ? a : b),
  ITE: (c, a, b) => (c ? a : b),
  // Only SymPy's LaTeX gives a logarithm without a base here, and that one is natural.
  log: (a, base = Math.E) => Math.log(a) / Math.log(base),
  ln: Math.log,
  root: (a, n) => a ** (1 / n),
  arctan: Math.atan,
  arctan2: Math.atan2,
  arsinh: Math.asinh,
  Hold: (a) => a,
  re: (a) => a,
  im: () => 0,
  u: (t) => t + 2,
};

/** The value of a term in doubles, with 1 and 0 for true and false. It throws if any part has none. */
function valueOf(term: Term, bound: Record<string, number> = {}): number {
  const { head, name, children } = term;
  if (term.kind === "number") return Number(String(term));
  const constants = { pi: Math.PI, E: Math.E, e: Math.E, true: 1, false: 0 };
  let value: number;
  if (name !== undefined) {
    value = Number({ ...POINT, ...TRUTHS, ...constants, ...bound }[name]);
  } else if (head === "Piecewise") {
    value = valueOf(children.find((pair) => valueOf(pair.second, bound)).first, bound);
  } else if (head === "Sum" || head === "Product") {
    const [variable, from, to] = term.second.children;
    value = head === "Sum" ? 0 : 1;
    for (let k = valueOf(from, bound); k <= valueOf(to, bound); k++) {
      value = FUNCTIONS[head === "Sum" ? "+" : "*"](value, valueOf(term.first, { ...bound, [variable.name]: k }));
    }
  } else {
    value = (FUNCTIONS[head] ?? Math[head])?.(...children.map((child) => valueOf(child, bound)));
  }
  if (!(Math.abs(value) < 1e9)) throw new RangeError(`${term} has no value`);
  // The sine of pi is zero to SymPy.
  return head === "sin" && Math.abs(value) < 1e-14 ? 0 : value;
}

/** Each shape has an `#` for a number, an `@` for a condition, and a `$` for a number that doubles hold exactly. */
const SHAPES = {
  "#": `$; $; $; pi; E; u(x); # + #; # - #; # * #; # * #; # / #; # / #; $ / $; -#; #^2; #^$; $^$; $ % 3; floor($ / 4); sqrt(abs(#)); exp($);
    ln(abs(#)); log(abs(#), 2); sin(#); cos(#)^2; arctan(#); arctan2($, 3); arsinh(#); max($, $, $); 3!; if(@, #, #);
    Piecewise([#, @], [#, @], [#, true]); Sum(k * $, [k, 1, 3]); Product(k + $, [k, 1, 2])`,
  "@": "p; Q; true; false; $ = $; $ != $; $ < $; $ >= $; $ < x and x <= $; @ and @; @ or @; not @; not @; implies(@, @); iff(@, @)",
  $: "x; y; gamma; beta; N; S; lambda; 1; 2; 3; -1; -2; 0.5; 1 + 2; 1 - 3; 2 * x",
};
const formulas = fc.array(fc.noBias(fc.nat(9999)), { minLength: 100, maxLength: 100 }).map((rolls) => {
  const fill = (hole: string, depth: number): string => {
    const shapes = SHAPES[hole].split(";").filter((shape: string) => depth > 0 || !/[#@]/.test(shape));
    return `(${shapes[(rolls.pop() ?? 0) % shapes.length].replace(/[#@$]/g, (each: string) => fill(each, depth - 1))})`;
  };
  return parse(fill(rolls.pop() % 4 === 0 ? "@" : "#", 2));
});

function hasValue(term: Term): boolean {
  try {
    return Number.isFinite(valueOf(term));
  } catch {
    return false;
  }
}

const RANDOM = fc.sample(formulas, { seed: 7, numRuns: 400 }).filter(hasValue);

/** In these, f(t) is t^3, N(t) is 2t, I(t) is 3t, beta(t) is 5t, and a_k is k^2. */
const KNOWN: [notation: "latex" | "mathematica" | "python" | "livedag", text: string, value: number][] = [
  ["latex", String.raw`\lim_{x \to 0^-} \frac{|x|}{x}`, -1],
  ["latex", String.raw`\lim_{x \to -1^-} \lfloor x \rfloor`, -2],
  ["mathematica", 'Limit[Abs[x]/x, x -> 0, Direction -> "FromBelow"]', -1],
  ["mathematica", "Limit[Abs[x]/x, x -> 0, Direction -> -1]", 1],
  ["python", "Limit(Abs(x)/x, x, 0, '-')", -1],
  ["latex", String.raw`\frac{\partial^2}{\partial x \partial y} x^2 y`, 1.5],
  ["latex", "f''(x) + f'(2)", 16.5],
  ["mathematica", "D[f[x], {x, 2}]", 4.5],
  ["mathematica", "Integrate[1, {x, 0, 2}, {y, 0, x}]", 2],
  ["python", "Integral(1, (y, 0, x), (x, 0, 2))", 2],
  ["mathematica", "Sum[j, {k, 3}, {j, k}]", 10],
  ["latex", String.raw`\sum_{k=1}^{3} a_k`, 14],
  ["latex", String.raw`\Gamma(5) + \sin 30^\circ + \gcd(12, 18, 8) + \log 100`, 28.5],
  ["mathematica", "Zeta[2]/Pi^2 + Pochhammer[2, 3] + LegendreP[2, 3] + Re[2 + I] + Beta[1, 3]", 39.5],
  ["mathematica", "Hypergeometric2F1[1, 1, 2, 1/2] + ProductLog[0, E]", 2 * Math.LN2 + 1],
  ["mathematica", "2 {1, 2} + {3, 4}", 13],
  ["livedag", "N(x) + I(x) + beta(x)", 7.5],
  ["livedag", "1e400 / 1e399", 10],
];

/** These must stay equations, and not be decided at once. */
const EQUATIONS = [
  "x^2 = 4",
  "x != 0",
  "x^2 = 2 * Matrix([[1, 2]])",
  "x + y = [1, 2]",
  "[x, y] = [1, 2]",
  "u(x) = true",
];

const close = (a: unknown, b: number): boolean => typeof a === "number" && Math.abs(a - b) <= 1e-8 * (1 + Math.abs(b));

(run ? describe : describe.skip)("SymPy", () => {
  const terms = [
    ...KNOWN.map(([notation, text]) => read(text, notation)),
    ...RANDOM,
    ...EQUATIONS.map((text) => parse(text)),
  ];
  const texts = terms.map((term) => writeFormula(term, "python"));
  let answers: { values: unknown[]; hasFloat: boolean; printed: Record<string, unknown> }[];
  let taken: string[];

  beforeAll(() => {
    const input = JSON.stringify({ point: POINT, truths: TRUTHS, texts });
    const { stdout, stderr, status } = spawnSync(python ?? "python3", [join(__dirname, "ask-sympy.py")], {
      input,
      encoding: "utf8",
      maxBuffer: 1 << 28,
    });
    if (status !== 0) throw new Error(stderr);
    ({ answers, taken } = JSON.parse(stdout));
  }, 120_000);

  test.each(KNOWN.map(([, text, value], i) => [text, value, i] as const))("finds that %s is %d", (_, value, i) => {
    expect(answers[i].values.filter((found) => !close(found, value))).toEqual([]);
  });

  test("gives random formulas their values, by sympify and as a program's source", () => {
    const wrong = RANDOM.flatMap((term, n) => {
      const [text, { values }] = [texts[KNOWN.length + n], answers[KNOWN.length + n]];
      return values.every((value) => close(value, valueOf(term)))
        ? []
        : [`${term} as ${text}: ${JSON.stringify(values)}`];
    });
    expect(wrong).toEqual([]);
    expect(RANDOM.length).toBeGreaterThan(300);
  });

  test("keeps an equation", () => {
    const printed = answers.slice(-EQUATIONS.length).map(({ printed }) => printed.python);
    expect(printed).toEqual(EQUATIONS.map(() => expect.stringMatching(/^(Eq|Ne)\(/)));
  });

  test("gets no float from a formula of integers", () => {
    expect(texts.filter((text, i) => answers[i].hasFloat && !/\d[.e]/.test(text))).toEqual([]);
  });

  test.each(["python", "latex", "mathematica"] as const)(
    "prints %s that is read with its value, or not in silence",
    (notation) => {
      const results = RANDOM.flatMap((term, n) => {
        const text = answers[KNOWN.length + n].printed?.[notation];
        if (typeof text !== "string" || text.includes("Not supported")) return [];
        try {
          let warned = false;
          const [back] = termsOf("a.txt", text, { notation, onWarning: () => (warned = true) });
          if (warned) return [];
          return [hasValue(back) && close(valueOf(back), valueOf(term)) ? "" : `${text} is read as ${back}`];
        } catch (error) {
          if (error.code !== "syntax") throw error;
          return [];
        }
      });
      expect(results.filter(Boolean)).toEqual([]);
      expect(results.length).toBeGreaterThan(0.75 * RANDOM.length);
    },
  );

  test("has taken no name that the writer does not know of", () => {
    expect(taken).toContain("gamma");
    expect(taken.filter((name) => !isSymPyName(name))).toEqual([]);
  });
});
