import { complaint, fault, load, save, skippingBad } from "./files";

const CLEAN = 'Name,Formula,Note\nwave,sin(x)^2,"one, two"\nlone,y,\npair,"f(a, ""b"")",see above\n';
const ROOTS = ["wave: sin(x)^2", "lone: y", 'pair: f(a, "b")'];
const SEMICOLONS = 'Name;Formula;Note\nwave;sin(x)^2;one, two\nlone;y;\npair;f(a, "b");see above\n';

test.each(
  Object.entries({
    clean: CLEAN,
    semicolons: SEMICOLONS,
    tabs: SEMICOLONS.replaceAll(";", "\t"),
    bars: SEMICOLONS.replaceAll(";", "|"),
    "a sep= line": "sep=:\n" + SEMICOLONS.replaceAll(";", ":"),
    "a sep= line with a backslash": "sep=\\\n" + SEMICOLONS.replaceAll(";", "\\"),
    "a title": "My formulas\n\n" + CLEAN,
    "a padded title": "Formula,,\n,,\n" + CLEAN,
    "a title with a comma": "Formulas, as of May\n" + SEMICOLONS,
    "notes above": "# by hand\nExported,2024-01-31,\n" + CLEAN,
    "blank rows": CLEAN.replaceAll("\n", "\n\n,,\n"),
    "other case and spaces": CLEAN.replace("Name,Formula", " NAME , formula\u00a0"),
    "spaces after the commas": CLEAN.replace(/,(?! )/g, ", "),
    "a comma after each row": CLEAN.replaceAll("\n", ",\n").replace(",\n", "\n"),
    "short rows": CLEAN.replace("y,", "y"),
    "a first column without a name": CLEAN.replace(/^(?=.)/gm, "0,").slice(1),
    "the header again": CLEAN.replace("lone", "Name,Formula,Note\nlone"),
    "a formula on two lines": CLEAN.replace("a, ", "a,\n "),
  }),
)("%s", (_, text) => {
  expect(load("t.csv", text, { column: "Formula", keyColumn: "Name" })).toEqual(ROOTS);
  expect(load("t.csv", text)).toEqual(ROOTS.map((root, i) => root.replace(/^\w+/, `t/${i + 1}`)));
  expect(load("t.csv", text.replace(/(?<=name.*)formula/gi, "Rhs"), { keyColumn: "name" })).toEqual(ROOTS);
});

describe("finding the formulas", () => {
  test("numbers, dates, codes and words are none", () => {
    const text = "n,code,when,unit,rhs\n1,eq-1,2024-01-31,kg,a*b\n2,eq-2,2024-02-01,n/a,c\n";
    expect(load("t.csv", text)).toEqual(["t/1: a * b", "t/2: c"]);
  });

  test("one column may have commas without quotes", () => {
    expect(load("t.csv", "my terms\nf(a, b)\ng(c, d)\n")).toEqual(["t/1: f(a, b)", "t/2: g(c, d)"]);
    expect(load("t.csv", "rhs\na || b\n")).toEqual(["t/1: a or b"]);
  });

  test("a first row with a formula is no header", () => {
    expect(load("t.csv", "sin(x)\ny\n")).toEqual(["t/1: sin(x)", "t/2: y"]);
    expect(load("t.csv", "a,x + 1\nb,y^2\n", { keyColumn: "1" })).toEqual(["a: x + 1", "b: y^2"]);
    expect(load("t.csv", "x,f(x)\n1,y^2\n", { column: "f(x)" })).toEqual(["t/1: y^2"]);
  });

  test.each(["Physics, my notes\nName,Rhs\na,x + 1\n", "My list\n\nRhs\nx + 1\n", "my terms\n\nx + 1\n"])(
    "a title as wide as the header: %j",
    (text) => {
      expect(load("t.csv", text)).toEqual(["t/1: x + 1"]);
    },
  );

  test("a first row that is a letter, or a bad formula, is not dropped as a header", () => {
    expect(load("t.csv", "x\ny + 1\n")).toEqual(["t/1: x", "t/2: y + 1"]);
    expect(complaint("t.csv", "2x\ny + 1\n")).toMatch(/^t\.csv:1:2: /);
  });

  test("several, or none, are listed", () => {
    expect(complaint("t.csv", "n,Left,Right\n1,a + b,c * d\n")).toBe(
      't.csv:1:1: Several columns may hold the formulas: "Left", "Right".',
    );
    expect(fault("t.csv", "n,town\n1,Bath\n").hint).toBe(
      'name one with --column, or keep each row whole with --records; the columns are "n", "town"',
    );
  });

  test("a column that is missing, or there twice", () => {
    expect(fault("t.csv", CLEAN, { column: "Formla" }).hint).toBe(
      'did you mean "Formula"? The columns are "Name", "Formula", "Note"',
    );
    expect(fault("t.csv", "f,f\na,b\n", { column: "f" }).hint).toBe("give the number of one: 1 or 2");
    expect(load("t.csv", "f,F\na,b\n", { column: "F" })).toEqual(["t/1: b"]);
    expect(load("t.csv", "f,f\na,b\n", { column: "2" })).toEqual(["t/1: b"]);
  });
});

describe("bad rows", () => {
  test.each([
    ["id,formula\na,1,5*x\n", "2:4"],
    ["id,formula,note\na,1,5*x,\nb,y,\n", "2:4"],
    ["id;formula\na;1,5*x\n", "2:4"],
    ["id;formula\na;(x + 1,5)\n", "2:9"],
    ["id;Wert\na;1,5*x\n", "2:4"],
    ["id;formula\na;sqrt(0,5)\n", "2:9"],
    ["formula\n1,5*x\n2,5*y\n", "2:2"],
  ])("a decimal comma is named in %j", (text, place) => {
    expect(fault("t.csv", text)).toMatchObject({
      message: expect.stringContaining(`t.csv:${place}: `),
      hint: expect.stringContaining("a decimal takes a point"),
    });
  });

  test("but a comma between operands is none", () => {
    expect(load("t.csv", "id;formula\na;max(1,5)\n")).toEqual(["t/1: max(1, 5)"]);
  });

  test.each(["#NAME?", "#DIV/0!", "Err:509", "x#REF!", "2 * #REF! + 1", "2-Jan", "Mar-04", "1/2/2024"])(
    "%s is a ruined cell",
    (cell) => {
      expect(fault("t.csv", `formula\nx + 1\n${cell}\n`)).toMatchObject({
        code: "ruined-cell",
        message: expect.stringMatching(/^t\.csv:3:1: /),
      });
    },
  );

  test("a first row that is ruined is no header", () => {
    expect(complaint("t.csv", "#NAME?\nx + 1\n")).toMatch(/^t\.csv:1:1: A spreadsheet/);
  });

  test("the caret stands at the fault, after quotes and line breaks", () => {
    expect(complaint("t.csv", 'id,formula\n"a\n""b""","f(""s"", 2x)"\n')).toMatch(/^t\.csv:3:19: /);
  });

  test("each is reported, keeps its number, and hides no other", () => {
    const text = 'id,formula\na,"x" + 1\nb,y + 1\nc,\nd,f(u,v)\ne,"z\nf,w + 1\n#REF!,q\n';
    expect(skippingBad("t.csv", text)).toEqual({
      good: ["t/2: y + 1", "t/6: w + 1", "t/7: q"],
      bad: ["2:3", "4:3", "5:6", "6:3"],
    });
    expect(skippingBad("t.csv", text, { keyColumn: "id" }).bad.at(-1)).toBe("8:1");
  });
});

test("cells of many lines are whole wherever they lie in a long file", () => {
  const cells = Array.from({ length: 600 }, (_, i) => `f(${"x,\n".repeat((i * i) % 300)}${i})`);
  const roots = load("t.csv", "id,formula\n" + cells.map((cell) => `a,"${cell}"\n`).join(""));
  expect(roots).toEqual(cells.map((cell, i) => `t/${i + 1}: ${cell.replaceAll("\n", " ")}`));
});

test("no exported cell is one that a spreadsheet computes", () => {
  expect(save("csv", "-x + 1", "-2", 'f("a;=1")')).toBe(`key,term\nk1,'-x + 1\nk2,'-2\nk3,"f(""a;=1"")"\n`);
  const keys = "key,term\n'=a,x\n'+b,x\n'@c,x\n''-d,x\n'e,x\n";
  expect(load("t.csv", keys)).toEqual(["=a: x", "+b: x", "@c: x", "'-d: x", "'e: x"]);
});
