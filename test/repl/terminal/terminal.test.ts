import { once } from "node:events";
import { statSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { each } from "../call";
import { linesOf } from "../command";
import { read, scratch, write } from "../scratch";
import { atTerminal, Terminal } from "../tmux";

const [ESC, CLEAR_LINE] = ["\x1b", "\x15"];

atTerminal("at a terminal", () => {
  // This runs before the test's folder, and the socket in it, are removed.
  afterEach(Terminal.closeAll);

  test("the banner suggests a query that has rows, and Ctrl-D leaves", async () => {
    write({ "a.txt": "e: m * c^2" });
    const terminal = await Terminal.open("livedag --load a.txt");
    terminal.type(/Try: (.*)/.exec(terminal.screen())![1] + "\r");
    await terminal.shows(/1 root in memory[^]*\nkey +path +term +\?base\ne +\[1] +c\^2 +c\n1 row\nlivedag>$/);
    terminal.press("C-d");
    await terminal.shows(/exit 0$/);
  });

  test("an export over a program's original waits to be told again", async () => {
    write({ "a.js": "f( 1 ) // note" });
    const terminal = await Terminal.open("livedag --code a.js");
    terminal.type('rewrite js"f($A)" => js"g($A)"\r.export a.js\r');
    await terminal.shows(/loses its comments[^]*give the command\sagain\nlivedag>$/);
    expect(read("a.js")).toBe("f( 1 ) // note");
    terminal.type(".export a.js\r.exit\r");
    await terminal.shows(/exit 0$/);
    expect(read("a.js")).toBe("g(1);\n");
  });

  test("a patch is coloured", async () => {
    write({ "a.js": "f( 1 )\n" });
    const terminal = await Terminal.open("livedag --code a.js");
    terminal.type('rewrite js"f" => js"g"\r.diff\r');
    await terminal.shows(/-f\( 1 \)\n\+g\( 1 \)\nlivedag>$/);
    for (const line of ["[31m-f( 1 )", "[32m+g( 1 )"]) expect(terminal.screen("-e")).toContain(ESC + line);
  });

  test("an error ends neither the shell nor its transaction", async () => {
    const terminal = await Terminal.open();
    terminal.type("begin\rput a: 1\rput b: 2x\rcount _\r");
    await terminal.shows(/<prompt>:1:9: [^]*2\*x\nlivedag\*> count _\n1\nlivedag\*>$/);
    terminal.type(".exit\r");
    await terminal.shows(/rolled back.*\nexit 0$/);
  });

  test("a statement goes on under a continuation prompt, and Ctrl-C drops it", async () => {
    const terminal = await Terminal.open();
    terminal.type("put a: f(1,\r\t2)\rput a: g(\rdropped");
    await terminal.shows(/livedag> put a: f\(1,\n +… +2\)\nlivedag> put a: g\(\n +… dropped$/);
    terminal.press("C-c", "C-c");
    terminal.type("get a\r");
    await terminal.shows(/dropped\^C\nlivedag> \^C\nCtrl-D or \.exit leaves\.\nlivedag> get a\nf\(1, 2\)\nlivedag>$/);
  });

  test("a pasted clause belongs to its statement, and one that is typed later is too late", async () => {
    const terminal = await Terminal.open();
    terminal.type("put a: [y / y, 0 / 0]\rrewrite ?n / ?n => 1\r\r# why\r\twhere ?n != 0");
    await terminal.shows(/=> 1\n +…\n +… # why\n +… +where \?n != 0$/);
    terminal.type("\rget a\r");
    await terminal.shows(/1 rewrite in 1 root\.\nlivedag> get a\n\[1, 0 \/ 0]\nlivedag>$/);
    terminal.type("limit 1\r");
    await terminal.shows(/has run\swithout it[^]*livedag>$/);
  });

  test("a paste lands at the cursor", async () => {
    const terminal = await Terminal.open();
    terminal.type("put a: f()");
    terminal.press("Left");
    terminal.type("one, two\rget a\r");
    await terminal.shows(/get a\nf\(one, two\)\n/);
  });

  test("history lasts across runs, is private, and holds no password", async () => {
    const first = await Terminal.open();
    first.type("put a: 1\r.open postgress://ada:s3cr@t@localhost/db\r");
    await first.shows(/no back end[^]*livedag>$/);
    expect(read("history")).toBe("put a: 1\n.open postgress://ada@localhost/db\n");
    expect(statSync(scratch("history")).mode & 0o077).toBe(0);
    first.press("Up");
    await first.shows(/livedag> \.open postgress:\/\/ada@localhost\/db$/);
    const second = await Terminal.open();
    second.press("Up", "Up");
    await second.shows(/livedag> put a: 1$/);
  });

  test("the history holds whole statements, beside the lines of an old file, and Ctrl-R searches it", async () => {
    write({ history: "put a: [f(1), f(2)]\ncount _\n" });
    const first = await Terminal.open();
    first.paste("count f(?n)\n\twhere ?n > 1\n");
    await first.shows(/\n0\nlivedag>$/);
    const second = await Terminal.open();
    second.type("\x12f(2");
    await second.shows(/livedag> put a: \[f\(1\), f\(2\)]\nsearch: f\(2$/);
    second.press("Enter", "Up", "Up");
    await second.shows(/f\(2\)]\nlivedag> count f\(\?n\)\n +… +where \?n > 1$/);
    second.press("BSpace", "0", "Up", "Enter");
    await second.shows(/where \?n > 0\n2\nlivedag>$/);
  });

  test("a statement that is taller than the screen is drawn once", async () => {
    const terminal = await Terminal.open("livedag", { rows: 8 });
    const lines = Array.from({ length: 20 }, (_, i) => "n" + i + ",");
    terminal.paste(["put a: [", ...lines, "z]"].join("\n"));
    await terminal.shows(/n19,\n +… z]$/);
    terminal.press(...lines.map(() => "Up"));
    await terminal.shows(/^ +… n0,\n/);
    terminal.press("Enter");
    await terminal.shows(/z]\nlivedag>$/);
    expect(terminal.screen("-S", "-").match(/n\d+,/g)).toEqual(lines);
  });

  test(".edit runs what the editor has changed, and nothing else", async () => {
    write({ "editor.sh": 'grep -q stop "$1" && exit 1; sed s/old/new/ "$1" > new.txt; cat new.txt > "$1"' });
    const terminal = await Terminal.open("EDITOR='sh editor.sh' livedag");
    terminal.type("put a: f(\rold)\r.keys\r.edit\rget a\r");
    await terminal.shows(/… new\)\nReplaced the old a\.\nlivedag> get a\nf\(new\)\nlivedag>$/);
    terminal.type(".edit\r");
    await terminal.shows(/unchanged, so nothing is run\.\nlivedag> get a$/);
    terminal.type(CLEAR_LINE + "count stop\r.edit\r");
    await terminal.shows(/ended with an error, so nothing is run\.\nlivedag>$/);
  });

  test("a statement is coloured as it is typed, and a dumb terminal gets plain text", async () => {
    const [coloured, dumb] = [await Terminal.open(), await Terminal.open("TERM=dumb livedag")];
    for (const terminal of [coloured, dumb]) {
      terminal.type("find f(?x,\r?y) where");
      await terminal.shows(/livedag> find f\(\?x,\n +… \?y\) where$/);
    }
    expect(coloured.screen("-e").replaceAll(ESC, "")).toMatch(/\[36m\?x[^]*\[35m.*\?y.*\[1mwhere/);
    expect(dumb.screen("-e")).not.toContain(ESC);
  });

  test("Tab completes commands, keys, heads, fields, slots, files and topics", async () => {
    write({ "my data/notes.txt": "kinetic: arctan(x) + arcsin(y)", "a.js": "render()" });
    const terminal = await Terminal.open("livedag --load 'my data' --code a.js --param least=1");
    for (const [typed, completed] of [
      ["norm", "normalize"],
      [".ex", ".ex"],
      [".exp", ".export"],
      ["get ki", "get kinetic"],
      ["find 1 + arct", "find 1 + arctan("],
      ["find ?base ^ 2 whe", "find ?base ^ 2 where"],
      ["find ?base + ?b", "find ?base + ?base"],
      ["find CallExpression{callee: f(a, b), arg", "find CallExpression{callee: f(a, b), arguments:"],
      ["find {cal", "find {callee:"],
      ["find CallExpression{callee: [1, arct", "find CallExpression{callee: [1, arctan("],
      [".cod", ".code"],
      ['find js"f($LEFT, $L', 'find js"f($LEFT, $LEFT'],
      ['find js"1 + ren', 'find js"1 + render'],
      [".load my", ".load my\\ data/"],
      [".load ~/my\\ data/n", ".load ~/my\\ data/notes.txt"],
      ["preview rew", "preview rewrite"],
      ["preview delete ki", "preview delete kinetic"],
      ['export "a.csv" as ts', 'export "a.csv" as tsv'],
      ['export "a.csv": arct', 'export "a.csv": arctan('],
      [".schema CallE", ".schema CallExpression"],
      ["show 1 + $le", "show 1 + $least"],
      [".help patt", ".help patterns"],
    ]) {
      terminal.type(`${CLEAR_LINE}${typed}\t`);
      await terminal.shows(new RegExp(`livedag> ${completed.replace(/\W/g, "\\$&")}$`));
    }
    terminal.type(`${CLEAR_LINE}find arc\t`);
    await terminal.shows(/find arc$/);
    terminal.press("Tab");
    await terminal.shows(/arcsin\( +arctan\(\n+livedag> find arc$/);
  });

  test("a large result shows a screenful that fits, and the total", async () => {
    const long = "漢字 + ".repeat(30);
    write({ "a.txt": Array.from({ length: 3000 }, (_, i) => `f(${i}, ${long}x)`).join("\n") });
    const terminal = await Terminal.open("livedag --load a.txt", { columns: 76, rows: 12 });
    terminal.type("find f(?n, ?sum)\r");
    const lines = (await terminal.shows(/3,000 rows[^]*livedag>$/)).split("\n");
    expect(lines).toEqual([
      "livedag> find f(?n, ?sum)",
      expect.stringMatching(/^key +path +\?n +\?sum$/),
      ...Array.from({ length: 8 }, (_, i) => expect.stringMatching(`^a/${i + 1} +\\[\\] +${i} +漢字.*…$`)),
      "The first 8 of 3,000 rows; .more shows the next.",
      "livedag>",
    ]);
  });

  test(".more goes on to the last row, but not past another statement or another's commit", async () => {
    write({ "a.txt": Array.from({ length: 100 }, (_, i) => `f(${i + 1})`).join("\n") });
    const terminal = await Terminal.open("livedag --db a.db --load a.txt", { rows: 12 });
    terminal.type("find f(_)\r.more\r");
    await terminal.shows(/term\na\/9 [^]*f\(16\)\nThe first 16 of 100 rows; .*\nlivedag>$/);
    terminal.type(".more all\r");
    await terminal.shows(/f\(100\)\n100 rows\nlivedag>$/);
    const keys = terminal.screen("-S", "-").match(/^a\/\d+/gm);
    expect(keys).toEqual(Array.from({ length: 100 }, (_, i) => `a/${i + 1}`));
    terminal.type(".keys\rcount _\r.more\r");
    await terminal.shows(/no more to show/);
    terminal.type("watch count g\rfind f(_)\r");
    await terminal.shows(/first 8 of 100 rows.*\nlivedag>$/);
    linesOf(["--db", "a.db", "-e", "put b: g"]);
    await terminal.shows(/count 1/);
    terminal.type(".more\r");
    await terminal.shows(/has changed since/);
  });

  test("what replaces or takes back roots says so, and help and quit need no dot", async () => {
    write({ "a.txt": "a: 3\nb: 4" });
    const terminal = await Terminal.open();
    terminal.type("put a: 1\rput a: 2\r.load a.txt\rundo\rundo\rhelp get\rquit\r");
    const lines = (await terminal.shows(/exit 0$/)).split("\n").filter((line) => !line.startsWith("livedag"));
    expect(lines.slice(2, 7)).toEqual([
      "Replaced the old a.",
      "Loaded 2 roots, and 1 of them replaced an old one.",
      "Undone: changed 1 root, removed 1 root.",
      "Undone: changed a.",
      "get KEY  print a root",
    ]);
  });

  test("Ctrl-C ends the wait for another process's lock, and for a server that does not answer", async () => {
    const [holder, terminal] = [await Terminal.open("livedag --db a.db"), await Terminal.open("livedag --db a.db")];
    holder.type("begin\r");
    await holder.shows(/livedag\*>$/);
    terminal.type("put a: 1\r");
    await terminal.shows(/put a: 1$/);
    terminal.press("C-c");
    await terminal.shows(/Interrupted\.\nlivedag>$/);
    const silent = createServer().listen(0, "127.0.0.1").unref();
    await once(silent, "listening");
    const connected = once(silent, "connection");
    terminal.type(`.open postgres://ada@127.0.0.1:${(silent.address() as AddressInfo).port}/db\r`);
    const [socket] = await connected;
    socket.unref();
    terminal.type("\x03count _\r");
    await terminal.shows(/Interrupted\.\nlivedag> count _\n0\nlivedag>$/);
    socket.destroy();
    silent.close();
  });

  test("bound parts are coloured, unless NO_COLOR is set", async () => {
    const call = `livedag -e 'put a: f(f, c * a + b, a + b)' -e 'find f(?x, _, ?y)'`;
    const [coloured, plain] = [new Terminal(call), new Terminal(`export NO_COLOR=1; ${call}`)];
    await Promise.all([coloured.shows(/exit 0$/), plain.shows(/exit 0$/)]);
    const marked = coloured
      .screen("-e")
      .replaceAll(ESC, "")
      .replace(/\[3([56])m(.*?)\[39m/g, "<$1 $2>");
    expect(marked).toContain("f(<6 f>, c * a + b, <5 a + b>)");
    expect(plain.screen("-e")).not.toContain(ESC);
  });

  test("users' text cannot steer the terminal", async () => {
    const red = "\\u001b[31m";
    const statements = [
      `put "k${red}": \`f${red}\`("${red}")`,
      "find ?x at root",
      `.tree "k${red}"`,
      ".mode csv",
      ".keys",
    ];
    write({ "a.dag": [...statements, `get "${ESC}[31m"`].join("\n") });
    const terminal = new Terminal("export NO_COLOR=1; livedag a.dag", { columns: 200 });
    expect(await terminal.shows(/exit 1$/)).toContain(`key\nk${red}`);
    expect(terminal.screen("-e")).not.toContain(ESC);
  });

  test("another process's commit prints above a half-typed line, even a wrapped one", async () => {
    const terminal = await Terminal.open("livedag --db a.db", { columns: 40 });
    const half = "put mine: g(aaaaaaaaaa, bbbbbbbbbb, cccccccccc)";
    terminal.type(`watch g(...)\r${half}`);
    terminal.press("Left");
    await terminal.shows(/c\)$/);
    linesOf(["--db", "a.db", ...each("put other: g(1)")]);
    await terminal.shows(/ends it\.\n#1 \+ +other +\[] +g\(1\)\nlivedag> put mine: g\(a+, b+,?\n.*c\)$/);
    terminal.type(", d\rget mine\r");
    await terminal.shows(/get mine\ng\(a+, b+, c+, d\)\n/);
  });

  test("Ctrl-C stops normalize with the store unchanged, and keeps what is typed after it", async () => {
    const terminal = await Terminal.open();
    terminal.type("rule flip: n(?a, ?b) => n(?b, $(?a + 1))\rput a: n(0, 0)\rnormalize limit 1000000000\r");
    await terminal.shows(/normalize limit 1000000000$/);
    terminal.type("put a: dropped\r\x03get a\r");
    await terminal.shows(/Interrupted\.\nlivedag> get a\nn\(0, 0\)\nlivedag>$/);
  });

  test("a view's slips show as it is typed, Tab knows its name, and Ctrl-C stops one that keeps growing", async () => {
    const terminal = await Terminal.open("livedag --budget 1e12");
    terminal.type("put a: Start{value: 0}\rview number(?n):\rStart{valeu: ?n}\r");
    await terminal.shows(/has 1 definition\.\nwarning: [^]*did you mean value\?\nlivedag>$/);
    terminal.type("view number(0)\rview number(?n + 1): number(?n)\r");
    await terminal.shows(/has 3 definitions\.\nlivedag>$/);
    terminal.type("why numb");
    terminal.press("Tab");
    await terminal.shows(/why number\($/);
    terminal.type(`${CLEAR_LINE}count number(_)\r`);
    await terminal.shows(/count number\(_\)$/);
    terminal.press("C-c");
    await terminal.shows(/Interrupted\.\nlivedag>$/);
  });

  test("Ctrl-C stops a long query, and long printing", async () => {
    write({ "a.txt": Array.from({ length: 3000 }, (_, i) => `f(${i}, "${"x".repeat(20)}")`).join("\n") });
    const terminal = await Terminal.open("livedag --load a.txt");
    terminal.type("count f(?a, _), f(?b, _), f(?c, _) where ?a + ?b + ?c < 0\r");
    await terminal.shows(/< 0$/);
    terminal.press("C-c");
    await terminal.shows(/Interrupted\.\nlivedag>$/);
    terminal.type(".mode json\r");
    terminal.type("find f(?a, _), f(?b, _) limit 200000\r");
    await terminal.shows(/"sites"/);
    terminal.press("C-c");
    await terminal.shows(/"[^]*Interrupted\.\nlivedag>$/);
  });

  test("a long load shows a bar, and Ctrl-C leaves the store as it was", async () => {
    write({ "big.txt": "f(x, y) + g(x) * h(x, [1, 2, 3])\n".repeat(1_500_000) });
    const terminal = new Terminal("livedag --load big.txt");
    await terminal.shows(/[█░]{24} +\d+% +[\d,]+ roots +big\.txt$/);
    terminal.press("C-c");
    await terminal.shows(/^Interrupted\.\nlivedag .* 0 roots in memory[^]*livedag>$/);
  });

  test("data may come from a pipe while the keys come from the terminal", async () => {
    const terminal = await Terminal.open("echo 'a: 1' | livedag --load -");
    terminal.type("get a\r");
    await terminal.shows(/get a\n1\nlivedag>$/);
  });

  test("results can go to a file while the prompt stays on the screen", async () => {
    const terminal = await Terminal.open("livedag > out.txt");
    terminal.type("put a: 1\rget a\r.exit\r");
    await terminal.shows(/exit 0$/);
    expect(read("out.txt")).toBe("1\n");
  });
});
