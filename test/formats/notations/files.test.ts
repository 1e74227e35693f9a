import { parse } from "../../../src/dag/text/reader";
import { readRoots } from "../../../src/formats/read-roots";
import { writeRoots } from "../../../src/formats/write-roots";
import { refusal } from "../../refusal";
import { complaint, fault, load, save, skippingBad } from "../files";

const r = String.raw;
const latex = { notation: "latex" };

function warnings(name: string, text: string, options = {}) {
  const found: string[] = [];
  load(name, text, { ...options, onWarning: (warning) => found.push(warning.message.split("\n")[0]) });
  return found;
}

describe("lines", () => {
  test("have no keys, so a colon belongs to the formula", () => {
    expect(load("a.txt", "% a comment\nAB:CD = 1:2\n\n# another\n2x\n", latex)).toEqual([
      "a/2: ratio(A * B, C * D) = ratio(1, 2)",
      "a/5: 2 * x",
    ]);
    expect(complaint("a.txt", "x\nk: 2x", latex)).toBe("a.txt:2:1: In the notation latex, a line has no key in front.");
  });

  test("in Mathematica go on while a bracket is open, or after an operator if the next is indented", () => {
    const text = '(* a [ "\n b *)\nF[a, "]",\n  b (* ] *)\n]\nx +\n  y\n#^2 &\n  z';
    expect(load("a.wl", text)).toEqual(['a/3: F(a, "]", b)', "a/6: x + y", "a/8: Function(Slot(1)^2)", "a/9: z"]);
  });

  test("a bracket that is never closed spoils only its own line", () => {
    expect(skippingBad("a.wl", "Sin[x\nCos[y]\n{a,\n * b}\nz (* open\nw")).toEqual({
      good: ["a/2: cos(y)"],
      bad: ["1:6", "4:2", "5:3"],
    });
  });
});

describe("cells and fields", () => {
  test("the column of the formulas is found among words, which would parse as products", () => {
    const table = 'law,remark,text\nab,big one,"1,\\!000 x"\ncd,so so,|y|\n';
    expect(load("a.csv", table, latex)).toEqual(["a/1: 1000 * x", "a/2: abs(y)"]);
  });

  test("an error points into the cell or the field", () => {
    expect(complaint("a.csv", "id,formula\n1,x^10\n", latex)).toBe("a.csv:2:6: TeX takes only one digit here.");
    expect(complaint("a.jsonl", r`{"f": "\\pi + * 2"}`, { ...latex, parse: ["f"] })).toMatch(/^a.jsonl:1:15: /);
  });

  test.each(["latex", "python", "mathematica"])("a table in %s reads back", (notation) => {
    const law = ["k", parse("Law{id: 1, f: -sqrt(x) / max(a, 2)}")] as const;
    const records = writeRoots([law], "csv", { notation, records: true });
    expect(load("a.csv", records, { notation, parse: ["f"], head: "Law" })).toEqual([`a/1: ${law[1]}`]);
    const plain = writeRoots([["k", law[1].fields.get("f")]], "tsv", { notation });
    expect(load("a.tsv", plain, { notation })).toEqual(["k: -sqrt(x) / max(a, 2)"]);
  });
});

describe("a .tex file", () => {
  test("gives its displayed formulas, by label or by line", () => {
    const text = r`\begin{document} Only 5\% of $x$ % \[ no \]
      \begin{equation*} E = mc^2 \label{eq:e} \end{equation*} \verb|$$| $a$$b$
      $$u$$ and \[ v, \] \\[2pt]
      \begin{verbatim} \[ no \] \end{verbatim}
      \begin{align}
        \label{one} a &= b % + no
          \\
          &\quad + c \nonumber \\
          &\le d, \\
        -e &= \begin{cases} 1 & x > 0 \\ 0 & \text{else} \end{cases} \tag{3} \label{two} \\
      \end{align}
      \begin{multline} p = (a) \\ (b) \end{multline}
      \end{document} \[ no \]`;
    expect(load("p.tex", text)).toEqual([
      "eq:e: E = m * c^2",
      "p/3: u",
      "p/3.2: v",
      "one: a = b + c",
      "p/9: b + c <= d",
      "two: -e = if(x > 0, 1, 0)",
      "p/12: p = a * b",
    ]);
  });

  test("has its macros expanded", () => {
    const text = r`\newcommand{\R}{\mathbb{R}} \newcommand\pow[2][2]{#2^{#1}} \def\be{\begin{equation}}
      \def\ee{\end{equation}} \DeclareMathOperator{\Tr}{Tr} \def\half#1{\frac#12} \renewcommand{\pi}{p}
      \be \pow{x} + \pow[3]y + \Tr A + \half\pi \in \R \ee`;
    expect(load("p.tex", text)).toEqual(["p/3: element(x^2 + y^3 + Tr(A) + p / 2, mathbb(R))"]);
  });

  test("a bad row spoils only itself, and a macro that uses itself comes to an end", () => {
    const text = r`\def\loop{\loop\loop}
\begin{gather} a = \foo \\ b = 1 \\ c = \loop \end{gather}
\[ x`;
    expect(skippingBad("p.tex", text)).toEqual({ good: ["p/2.2: b = 1"], bad: ["2:20", "2:41", "3:1"] });
  });

  test("is written with its keys as labels", () => {
    expect(load("p.tex", save("tex", "a < b / 2", "x_1"))).toEqual(["k1: a < b / 2", "k2: x_1"]);
    expect(refusal(() => writeRoots([["a}", parse("x")]], "tex")).code).toBe("cannot-hold");
  });
});

test.each([
  ["a.txt", r`\frac{x}{2}`, "latex", {}],
  ["a.txt", "x^{2} : y", "latex", {}],
  ["a.txt", "np.sin(x)", "python", {}],
  ["a.txt", "{Sin[x], 1}", "mathematica", {}],
  ["a.txt", "x**2", "python", latex],
  ["a.csv", "id,text\n1,\\sqrt{x}", "latex", {}],
  ["a.jsonl", '{"f": "Log[x]"}', "mathematica", { parse: ["f"] }],
])("in %s, %s gets the hint --notation %s", (name, text, notation, options) => {
  expect(fault(name, text, options).hint).toContain(`--notation ${notation}`);
});

test("a plain slip keeps its own hint", () => {
  expect(fault("a.txt", "2x").hint).toContain("2*x");
});

test("an option that cannot be meant is refused, or warned of", () => {
  expect(refusal(() => [...readRoots("", { notation: "sympy" })]).hint).toMatch(/^did you mean python\?/);
  expect(refusal(() => [...readRoots("", { format: "latex" })]).hint).toContain("--notation latex");
  expect(refusal(() => writeRoots([], "json", latex)).code).toBe("bad-argument");
  expect(warnings("a.json", "[1]", latex)).toEqual([expect.stringContaining("--notation is ignored")]);
  expect(warnings("a.tex", "\\[x\\]", latex)).toEqual([]);
});

test("a product that looks like a call, and a document without displays, are warned of", () => {
  expect(warnings("a.txt", "f(1) + a(x + 1)\n1 + P(x)", latex)).toEqual([
    "a.txt:2:5: P(x) is read as the product P * x.",
  ]);
  expect(warnings("a.txt", "\\zeta(s)\nP\\left(z_1\\right)\n\\pi(r)", latex)).toEqual([
    "a.txt:1:1: \\zeta(s) is read as the product zeta * s.",
    "a.txt:2:1: P\\left(z_1\\right) is read as the product P * z_1.",
  ]);
  expect(warnings("a.tex", "Let $x$ be.")[0]).toContain("no displayed formula");
});
