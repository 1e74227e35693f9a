import { each } from "./call";
import { linesOf, livedag } from "./command";
import { write } from "./scratch";
import { atTerminal, Terminal } from "./tmux";

const inFile = (...statements: string[]) => linesOf(["--db", "a.db", "--json", ...each(...statements)]);
const bodies = (lines: string[]) => lines.map((line) => Object.values(JSON.parse(line)).at(-1));

test("a script that is edited and run again replaces its views, and leaves the others", () => {
  inFile("view v(1)", "view v(2)", ".save", "view v(3)", "view other(1)", ".save");
  expect(bodies(inFile(".views", "view v(2)", "view v(4)", ".save"))).toEqual(["v(1)", "v(2)", "v(3)", "other(1)"]);
  expect(bodies(inFile(".views"))).toEqual(["v(2)", "v(4)", "other(1)"]);
});

test("a script is warned once if its rules do not stand in its order", () => {
  inFile("rule a: f(_) => any", "rule b: g => h", ".save");
  const script = each("rule first: f(0) => zero", "rule a: f(_) => any", "rule b: g => h");
  expect(livedag(["--db", "a.db", ...script]).stderr.match(/^warning.*/gm)).toEqual([
    "warning: <-e 2>:1:1: This rule keeps its place among the saved ones, so it is tried before first.",
  ]);
  expect(inFile("rule first: f(0) => zero", "unrule a", "rule a: f(_) => any")).toEqual([]);
});

test("after .open, the old database's definitions go, and the unsaved ones stay until they are saved", () => {
  inFile("view old(1)", "view again(1)", ".save", ".open b.db", "view theirs(1)", "view clash(1)", ".save");
  const statements = ["view again(1)", "view clash(2)", "unview old", ".open b.db", ".views", ".save"];
  const { stdout, stderr } = livedag(["--db", "a.db", "--json", ...each(...statements, ".open a.db", ".views")]);
  expect(bodies(stdout.trim().split("\n"))).toEqual(["theirs(1)", "again(1)", "clash(2)", "old(1)", "again(1)"]);
  expect(stderr).toBe("The database has other definitions of view clash. The unsaved ones take their place.\n");
  expect(bodies(inFile(".open b.db", ".views"))).toEqual(["theirs(1)", "again(1)", "clash(2)"]);
});

test.each([
  [[".save"], "in memory"],
  [[".open a.db", "begin", ".save"], "A transaction is open"],
  [[".save a.db"], ".export FILE"],
])("%j is refused", (statements, words) => {
  expect(livedag(each(...statements))).toMatchObject({ status: 1, stderr: expect.stringContaining(words) });
});

atTerminal("at a terminal", () => {
  afterEach(Terminal.closeAll);

  test("view adds a definition unless that one is saved, and leaving warns of what is not", async () => {
    inFile("view v(?n): n(?n) where ?n > 1", 'check low "m": v(2)', "put k: n(2)", ".save");
    write({ "edit.dag": "view v(9)" });
    const terminal = await Terminal.open("livedag --db a.db", { columns: 120, rows: 40 });
    await terminal.shows(/1 root and 2 saved definitions in a.db/);
    terminal.type("view v(?n):n(?n)  where ?n>1\rview v(0)\r");
    await terminal.shows(/has 1 definition, and this one is saved already[^]*has 2 definitions\.\nlivedag>$/);
    terminal.type("check l");
    await terminal.shows(/check l$/);
    terminal.press("Tab");
    await terminal.shows(/check low$/);
    terminal.press("Enter");
    await terminal.shows(/check low\nerror low: m\n1 error and 0 warnings\.\nlivedag>$/);
    terminal.type(".read edit.dag\r.save\r.views\r");
    await terminal.shows(/Saved view v\.\n[^]*v +v\(0\)\nv +v\(9\)\n2 definitions\nlivedag>$/);
    terminal.type("uncheck low\rrule r: a => b\r.exit\r");
    await terminal.shows(/Unsaved changes to rule r and check low are lost[^]*exit 0$/);
  });

  test("leaving is quiet in memory, and when all is saved", async () => {
    for (const [line, last] of [
      ["livedag", "count v(_)"],
      ["livedag --db a.db", ".save"],
    ]) {
      const terminal = await Terminal.open(line);
      terminal.type(`view v(1)\r${last}\r.exit\r`);
      await terminal.shows(/\.exit\nexit 0$/);
    }
  });
});
