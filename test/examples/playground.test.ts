import { spawn } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";
import { LAUNCH_OPTIONS } from "../chromium";
import { repository, scratchFolder } from "./example";

const skipped = !LAUNCH_OPTIONS && process.env.CI !== "true";
if (skipped) process.stderr.write("Skipped the playground's tests: there is no Chromium on PATH.\n");

const LAPTOP = { width: 1366, height: 650 };

const folder = scratchFolder();
let server, browser, url, page, devtools, complaints;

const button = (name) => page.getByRole("button", { name, exact: true });
const box = (name) => page.getByRole("textbox", { name, exact: true });
const texts = (selector) => page.locator(selector).allTextContents();

/** Waits until `read` gives `expected`. */
async function becomes(read, expected) {
  for (const end = Date.now() + 30_000; Date.now() < end; await sleep(10)) {
    if (JSON.stringify(await read()) === JSON.stringify(expected)) return;
  }
  expect(await read()).toEqual(expected);
}
const shows = (selector, expected) => becomes(() => texts(selector), expected);
const says = (selector, text) => page.locator(selector, { hasText: text }).first().waitFor();
const values = (expected) => shows(".matches.current .value code", expected);
const marked = () => page.$$eval(".stored-edge:has(.in-match)", (all) => all.map((edge) => edge.ariaLabel));
const total = (n) => shows(".matches.current output", [n]);

/** The drawing's labels as they stand on the screen, layer by layer. */
async function drawing() {
  const nodes = await page.$$eval(".node", (all) =>
    all.map((node) => ({ text: node.textContent, x: node.getCTM().e, y: node.getCTM().f })),
  );
  nodes.sort((a, b) => a.y - b.y || a.x - b.x);
  return nodes.map(({ text, y }, i) => (i === 0 ? "" : y === nodes[i - 1].y ? ", " : " | ") + text).join("");
}

async function enter(name, text) {
  await box(name).fill(text);
  await box(name).press("Enter");
}

function file(name, content) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** Drops files as the desktop does, not by an event that a script makes. */
async function drop(...files) {
  const data = { items: [], files, dragOperationsMask: 1 };
  const send = (type) => devtools.send("Input.dispatchDragEvent", { type, x: 500, y: 300, data });
  await send("dragEnter");
  await becomes(() => send("dragOver").then(() => texts(".drop")), ["Drop to load"]);
  await send("dragOver");
  await send("drop");
}

/** Waits until the dialog shows what it will load, and loads that. */
async function confirm(name = "Load") {
  await page.getByRole("dialog").getByRole("button", { name, exact: true }).click();
  await page.getByRole("dialog").waitFor({ state: "detached" });
}

async function load(...files) {
  await drop(...files);
  await confirm();
}

/** Gives the name and the text of the file that `start` makes the browser download. */
async function downloaded(start) {
  const [download] = await Promise.all([page.waitForEvent("download"), start()]);
  return [download.suggestedFilename(), readFileSync(await download.path(), "utf8")];
}

/** Opens the page as on a first visit. */
async function visit(address) {
  await page.goto("about:blank");
  await devtools.send("Storage.clearDataForOrigin", {
    origin: new URL(url).origin,
    storageTypes: "indexeddb,local_storage",
  });
  await page.goto(address);
}

(skipped ? describe.skip : describe)("the playground", () => {
  beforeAll(async () => {
    if (!LAUNCH_OPTIONS) throw new Error("CI must run the playground's tests, but there is no Chromium on PATH.");
    server = spawn(process.execPath, ["examples/playground/start.mjs", "--port", "0"], {
      cwd: repository,
      stdio: ["ignore", "pipe", "inherit"],
    });
    for await (const line of createInterface(server.stdout)) {
      if ((url = /^The playground is at (\S+)/.exec(line)?.[1])) break;
    }
    if (!url) throw new Error("The playground did not start.");
    browser = await chromium.launch(LAUNCH_OPTIONS);
    const context = await browser.newContext({ viewport: LAPTOP, reducedMotion: "reduce" });
    page = await context.newPage();
    devtools = await context.newCDPSession(page);
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("console", (message) => complaints.push(message.text()));
  }, 300_000);

  afterAll(async () => {
    server?.kill();
    await browser?.close();
  });

  beforeEach(async () => {
    complaints = [];
    await visit(url);
    await shows(".node.slot", ["?u a", "?v b"]);
  });

  // A breach of the page's content security policy would show here too.
  afterEach(() => expect(complaints).toEqual([]));

  test("rows follow the query as it is typed, and an error, a slip and a near miss are each shown where they are", async () => {
    await box("Query").fill("");
    await box("Query").pressSequentially("log(?x)");
    await shows(".match .key", ["analysis/prime-density", "statistics/entropy"]);
    await values(["x", "p"]);
    await box("Query").pressSequentially(" + 2y");
    await shows(".query .wrong", ["y"]);
    await says("[role=alert]", "as in 2*y");
    await box("Query").fill("find sqrtt(_)");
    await says(".slip", "did you mean sqrt?");
    await box("Query").fill("find _ ^ $n");
    await shows(".query .fault span", ["Hint: param NAME: TERM sets it"]);
    await box("Query").fill("c^2 = _");
    await total("1");
    await page.locator(".root").first().click();
    await says(".why", "modulo comm(=)");
    await box("Query").fill("sqrt(?b^2 + 4 * _ * _)");
    await page.getByRole("button", { name: "algebra/quadratic" }).click();
    await says(".why", "At [1, 0, 1, 0], the pattern wants a call of +");
    await shows(".node.missed", ["-"]);
  });

  test("writes reach the rows and the feed, are undone, and neither a double click nor Add loses a root", async () => {
    await button("Undo").click();
    await says(".toast", "There is nothing to undo.");
    await button("2").first().click();
    await enter("Node", "3 +");
    await shows(".editor .fault", ["Expected a term, but the text ends. "]);
    await enter("Node", "3");
    await total("3");
    await button("Undo").click();
    await total("4");
    await button("Redo").click();
    await total("3");
    await enter("New root", "p^2 + q^2");
    await shows(".match.fresh .key", ["new/1"]);
    await shows(".drawing h2", ["new/1"]);
    await button("Delete").dblclick();
    await total("3");
    await enter("New root", "physics/newton: F = 0");
    await says(".side .fault", "already holds F = m * a");
    await button("Replace").click();
    await shows(".source", ["F = 0"]);
    await box("Query").fill('?x^3 => cube(?x) from "geometry/*" where symbol(?x)');
    await total("2");
    await button("Preview").click();
    await says(".output", "That would change 2 roots.");
    await button("Run").dblclick();
    await says(".output", "2 rewrites in 2 roots.");
    await button("Commits").click();
    await shows(".commits b", ["rewrite", "put", "delete", "put", "redo", "undo", "set"]);
    expect(await texts(".commits li:last-child")).toEqual(["set geometry/pythagoras2 3"]);
    await button("Restore").click();
    await shows(".match .key", ["geometry/sphere-volume"]);
  });

  test("a formula leads to those like it and to its simplest form, and ticked rows to their common pattern", async () => {
    for (const row of [0, 1]) await page.getByRole("checkbox").nth(row).check();
    await button("Common pattern of 2").click();
    await becomes(() => box("Query").inputValue(), "?a^2 + ?b^2");
    await box("Query").fill("my(own)");
    await page.getByRole("button", { name: "physics/mass-energy" }).click();
    await shows(".drawing h2", ["physics/mass-energy"]);
    await button("Like this one").click();
    await shows(".match:nth-child(2) code", ['"geometry/circle-area"', "A = pi * r^2", "3"]);
    await page.locator(".match").nth(1).click();
    await shows(".drawing h2", ["geometry/circle-area"]);
    await page.getByRole("button", { name: "exercises/squares" }).click();
    await shows(".drawing h2", ["exercises/squares"]);
    await button("Simplest form").click();
    await values(['"exercises/squares"', "(x + 1) * (x - 1) - x^2", "-1"]);
    await page.getByLabel("Recent").selectOption("my(own)");
    await total("0");
  });

  test("a shared node is drawn once and edited for all its parents, and slots are marked where they stand", async () => {
    await button("Circuits").click();
    await shows(".node:has(.ring)", ["?gate nand"]);
    expect([await page.locator(".node").count(), await page.locator(".edge").count()]).toEqual([8, 8]);
    await button("?gate nand shared").click();
    await enter("Node", "z");
    await shows(".source", ["let s1 = z in nand(nand(a, s1), nand(s1, b))"]);
    await box("Query").fill("nand(nand(a, ?x), ?y)");
    await shows(".node.slot-0", ["?x z"]);
    await shows(".node.slot-1", ["?y nand", "b"]);

    const cases = [
      ["f(y, y, 2)", "f(_, ?x, 2)", "f | y, ?x y, 2"],
      ["a - b", "?all @ ?f(_, ?x)", "?all ?f - | a, ?x b"],
      ["[c, d, c]", "[..., ?x] where ?x == c", "[ ] | c, d, ?x c"],
      ["u * k * w", "k * ...?rest modulo ac(*)", "* | *, ?rest w | ?rest u, k"],
      ["g(m + n, n + m)", "g(?x, ?x) modulo comm(+)", "g | ?x +, ?x + | m, n, n, m"],
      ["R{z: 1, a: 1}", "R{a: ?x, ...?rest}", "R | ?rest 1, ?x 1"],
    ];
    await load(file("cases.txt", cases.map(([root]) => root).join("\n")));
    await total("6");
    for (const [i, [, query, expected]] of cases.entries()) {
      await box("Query").fill(query.replace(/(?= where| modulo|$)/, ` from "cases/${i + 1}"`));
      await becomes(drawing, expected);
    }
  });

  test("every sample gives rows or prints a result", async () => {
    for (const collection of ["Formulas", "Records", "Graph", "Circuits"]) {
      await button(collection).click();
      const lessons = await page.locator(".lessons button").all();
      expect(lessons.length).toBeGreaterThan(2);
      for (const lesson of lessons) {
        await lesson.dispatchEvent("click");
        await page.waitForSelector('.matches.current .match[aria-current="true"], .output:only-child pre');
        expect(await texts(".fault, .slip, .located")).toEqual([]);
      }
    }
  });

  test("a graph of records is drawn with a row's derivation or path, and with an edge that is added", async () => {
    await button("Graph").click();
    await values(["html", "http", "log", "openssl", "pay"]);
    await page.locator(".match").nth(3).click();
    await becomes(marked, ["shop to pay", "pay to http", "http to openssl"]);
    await says(".why", "from dep(shop, pay), dep(pay, http), dep(http, openssl)");
    await box("Query").fill("shortest(blog, openssl, _, ?path) along dep");
    await total("0");
    await enter("New root", "Dep{from: html, to: http}");
    await becomes(marked, ["blog to html", "http to openssl", "html to http"]);
    await box("Query").fill("shortest(blog, log, _, ?path) along dep select ?path");
    await becomes(marked, ["blog to html", "html to log"]);
    await box("Query").fill("Advisory{name: ?name} | Dep{from: html, to: ?to}");
    await shows(".value:has(i) + .value code", ["log", "http"]);
    await button("Its term").click();
    await shows(".node.slot", ["?to log"]);
    await enter("Query", "put tree: a(b(c()))\nview holds(?x, ?y): ?x(?y(...))\nfind holds(b, ?y)");
    await shows(".node.slot", ["?y c()"]);
  });

  test("a table of edges is loaded, asked, changed and downloaded, and all of it outlasts a reload", async () => {
    await drop(file("roads.csv", "a,b,km\nBern,Basel,95\nBasel,Zug,115\nBern,Zug,300\n"));
    await shows('[aria-label="Read as"] [aria-pressed="true"]', ["A table of records"]);
    await box("Head").fill("Road");
    await says(".sample", 'Road{a: "Bern", b: "Basel", km: 95}');
    await confirm();
    await button("Paths from here").click();
    await values(['"Basel"', "1", '["Bern", "Basel"]', '"Zug"', "1", '["Bern", "Zug"]']);
    const definitions = 'view leg(?a, ?b, ?km): Road{a: ?a, b: ?b, km: ?km}\nparam home: "Bern"\n';
    await enter("Query", `${definitions}modify Road{} set ?nothing = 1`);
    await shows(".query .wrong", ["?nothing"]);
    await enter("Query", `${definitions}find shortest($home, "Zug", ?km, _) along leg`);
    await values(["210"]);
    await becomes(marked, ["Bern to Basel", "Basel to Zug"]);
    await enter("Query", "modify ?r @ Road{km: 300} set ?r.km = 150");
    await says(".output", "1 row changed 1 root.");
    await box("Query").fill("shortest($home, ?to, ?km, _) along leg");
    await page.reload();
    await values(['"Basel"', "95", '"Zug"', "150"]);
    const rows = await downloaded(() => page.getByLabel("Download").selectOption("CSV"));
    expect(rows).toEqual(["rows.csv", "to,km\nBasel,95\nZug,150\n"]);
    const script = await downloaded(() => button("Download all").click());

    await button("Definitions").click();
    await button("Drop").click();
    await says(".query .fault", "leg");
    await button("Bring it back").click();
    await total("2");
    await drop(file("roads.csv", "a,b,km\nBern,Chur,240\n"));
    await says("dialog [role=status]", "in place of 3 roots");
    await confirm();
    await shows(".root code", ['{a: "Bern", b: "Chur", km: 240}']);
    await button("Undo").click();
    await total("2");

    await button("Share").click();
    await visit(await box("Link").inputValue());
    await shows('nav [aria-pressed="true"]', ["Shared"]);
    await values(['"Basel"', "95", '"Zug"', "150"]);
    await drop(file(...script));
    await confirm("Run");
    await shows('nav [aria-pressed="true"]', ["Your files"]);
    await box("Query").fill("leg($home, _, ?km)");
    await values(["95", "150"]);
    await page.goto(`${url}#q=x&data=eJwLycjM`);
    await says("[role=alert]", "The data in this link is damaged.");
  });

  test("two tabs share a collection, and Undo takes back nothing that the other has written", async () => {
    const other = await page.context().newPage();
    await other.goto(url);
    await enter("Query", "put mine: 1");
    await other.getByRole("button", { name: "mine 1" }).waitFor();
    await other.locator("#query").fill("put mine: 2");
    await other.locator("#query").press("Enter");
    await button("mine 2").waitFor();
    await other.close();
    await button("Undo").click();
    await says(".toast", "Another tab has changed mine");
  });

  test("a notice is closed by its own timer, and not by a late one of the notice before it", async () => {
    const timers = await page.evaluateHandle(() => {
      const [held, start] = [[], setTimeout];
      globalThis.setTimeout = (callback, ms) => (ms >= 5000 ? void held.push(callback) : start(callback, ms));
      return held;
    });
    await button("Undo").click();
    await becomes(() => timers.evaluate((held) => held.length), 1);
    await button("Redo").click();
    await becomes(() => timers.evaluate((held) => held.length), 2);

    await timers.evaluate((held) => held[0]());
    await button("Commits").click();
    await says(".commits", "Each write is a commit");
    expect(await texts(".toast")).toEqual(["There is nothing to redo."]);
    await timers.evaluate((held) => held[1]());
    await shows(".toast", []);
  });

  test("where the browser stores nothing, the page says so and still works", async () => {
    await page.workers()[0].evaluate(() => {
      indexedDB.open = () => {
        throw new DOMException("Denied.", "SecurityError");
      };
    });
    await button("Graph").click();
    await says("[role=alert]", "The browser is not keeping this collection");
    await enter("Query", "view user(?a): needs(?a, log)\nfind user(?a)");
    await total("5");
  });

  test("it works by keyboard alone, links the manual, and fits a laptop and a phone", async () => {
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press("/", "Tab", "Tab", "Tab", "ArrowDown");
    await shows(".drawing h2", ["geometry/distance"]);
    await press("Tab", "Tab", "Tab", "Tab", "ArrowDown", "ArrowRight");
    await shows(".node:focus", ["sqrt"]);
    await press("Enter");
    await box("Node").waitFor();
    await press("7", "Enter");
    await shows(".source", ["d = 7"]);
    await shows(".node:focus", ["7"]);
    await press("Control+z");
    await total("4");

    await button("Tutorial").click();
    await page.getByRole("link", { name: "The language" }).click();
    await says("article h1", /language/i);
    await press("Escape");

    await box("Query").fill("?x ^ 2");
    await total("20");
    const inView = (rows) => rows.filter((row) => row.getBoundingClientRect().bottom <= innerHeight).length;
    expect(await page.$$eval(".match", inView)).toBeGreaterThanOrEqual(7);
    await page.setViewportSize({ width: 360, height: 700 });
    const width = await page.evaluate(() => document.documentElement.scrollWidth);
    await page.setViewportSize(LAPTOP);
    expect(width).toBe(360);
  });

  test("a bad file loads nothing until asked, a column can be named, a folder loads, and text stays text", async () => {
    const markup = "<img src=x onerror=alert(1)>";
    await drop(file("bad.txt", `"${markup}": {"<b>": \`<script>\`(1)}\n${markup}\n`));
    await says("dialog .error", `bad.txt:2:1`);
    expect(await page.locator("dialog img").count()).toBe(0);
    await confirm("Load the good roots");
    await shows(".drawing h2", [`bad/${markup}`]);
    await shows(".graph .field", ["<b>"]);
    await says(".output pre", markup);
    expect(await page.locator("main img, main script").count()).toBe(0);
    await button("Undo").click();

    await page.setInputFiles("[type=file]", file("two.csv", "left,right\na + 1,b + 2\nc * 3,d * 4\n"));
    await button("A table of formulas").click();
    await says("dialog .error", "name one with “Column”, or keep each row whole with “A table of records”");
    await box("Column").fill("right");
    await says(".sample", "b + 2");
    await confirm();
    await shows(".root code", ["b + 2", "d * 4"]);
    await button("Undo").click();

    for (const name of ["app/lib/a.js", "app/b.json", "app/LICENSE"]) file(name, "[1]");
    await load(join(folder, "app"));
    await shows(".root .key", ["b/1", "lib/a.js"]);
    await box("Query").fill('js"[$A]"');
    await total("1");
  });

  test("a load tells its notation and its warnings, formulas are typeset, and pasted text is not lost", async () => {
    await drop(file("a.txt", "P(A)\n\\lim_{x \\to 0} x\n\\arctan x\na \\pm b\n"), file("b.wl", "Sqrt[x]"));
    await says("dialog .warning", "P(A) is read as the product");
    await confirm();
    await says(".output", "Loaded 5 roots, in the notation LaTeX.");
    await says(".output", "P(A) is read as the product");
    await becomes(() => page.locator(".root .katex").count(), 4);
    await button("Undo").click();

    await page.context().grantPermissions(["clipboard-write"]);
    await page.evaluate(() => navigator.clipboard.writeText("E = mc^2"));
    await page.locator("h1").click();
    await page.keyboard.press("ControlOrMeta+V");
    await says("dialog .warning", "mc is read as one name.");
    await page.keyboard.press("Escape");
    await button("Paste").click();
    await page.getByLabel("Notation").selectOption("LaTeX");
    await shows(".sample code", ["E = m * c^2"]);
    await confirm();
    await button("Paste").click();
    await box("Text").fill("name\tyear\nOhm\t1827");
    await confirm();
    await shows(".root code", ["E = m * c^2", '{name: "Ohm", year: 1827}']);
  });

  test("huge roots are drawn in part, around the match", async () => {
    const doublings = Array.from({ length: 60 }, (_, i) => `s${i + 1} = f(s${i}, s${i})`);
    const roots = [
      `deep: ${"g(".repeat(20_000)}needle${")".repeat(20_000)}`,
      `wide: [${Array.from({ length: 5000 }, (_, i) => i)}]`,
      `doubled: let s0 = x, ${doublings} in s60`,
    ];
    await load(file("huge.txt", roots.join("\n")));
    await total("3");
    await box("Query").fill("g(?x @ needle)");
    await shows(".node.slot", ["?x needle"]);
    await box("Query").fill("f(?x, ?x)");
    await total("60");
    await shows(".node:has(.tag)", ["?x f"]);
    await box("Query").fill("4321");
    await shows(".node.in-match", ["4321"]);
    await button("[ ] …").click();
    await button("Unfold").click();
    await shows(".node:nth-of-type(2)", ["4333"]);
    await button("[ ] …").click();
    await button("Unfold").click();
    await shows(".node:nth-of-type(2)", ["4345"]);
  });

  test("a large file can be stopped, and once it is loaded a slow query gives way to the next", async () => {
    const line = (_, i) => `[sin(${i} * x)^2 / (a + b * x^${i % 97}), x, log(${i} + x) * atan(x / sqrt(${i % 400}))]`;
    const list = (_, i) => `[${Array.from({ length: 80 }, (_, j) => i + j)}]`;
    const large = file("large.txt", Array.from({ length: 12_000 }, line).join("\n"));
    await drop(large, file("lists.txt", Array.from({ length: 1000 }, list).join("\n")));
    // The observer stops the load at its first sign of progress, however quick the machine is.
    await page.evaluate(() =>
      new MutationObserver((_, observer) => {
        if (!(document.querySelector("progress")?.value > 0)) return;
        observer.disconnect();
        document.querySelector("progress + button").click();
      }).observe(document.body, { subtree: true, attributes: true }),
    );
    await button("Load").click();
    await shows("dialog [role=status]", ["Nothing was loaded."]);
    await confirm();
    await total("13,000");
    await box("Query").fill("?x");
    await total("393,000");
    expect(await page.locator(".match, .root").count()).toBe(100);
    // Each list is within the step budget, and together they would run until the query's time is up.
    await box("Query").fill("[..., ?a, ..., ?b, ..., ?c, ...] where ?a * ?b + ?c < 0");
    await sleep(300);
    expect(await page.locator(".matches.running").count()).toBe(1);
    await box("Query").fill("log(?u)");
    await total("12,000");
    await page.getByRole("searchbox").fill("/11999");
    await page.getByRole("button", { name: "large/11999" }).click();
    await shows(".node.slot", ["?u +", "11998", "x"]);
    await button("Share").click();
    await says("dialog .note", "the link holds only the query");
  });
});
