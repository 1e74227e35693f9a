import { spawn } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";
import { repository, scratchFolder } from "./example";

const executablePath = ["chromium", "chromium-browser", "google-chrome"]
  .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
  .find((file) => existsSync(file));
const skipped = !executablePath && process.env.CI !== "true";
if (skipped) process.stderr.write("Skipped the playground's tests: there is no Chromium on PATH.\n");

const folder = scratchFolder();
let server, browser, url, page, complaints;

const button = (name) => page.getByRole("button", { name, exact: true });
const box = (name) => page.getByRole("textbox", { name, exact: true });
const texts = (selector) => page.locator(selector).allTextContents();

/** Waits until `read` gives `expected`. */
async function becomes(read, expected) {
  for (const end = Date.now() + 15_000; Date.now() < end; await sleep(10)) {
    if (JSON.stringify(await read()) === JSON.stringify(expected)) return;
  }
  expect(await read()).toEqual(expected);
}
const shows = (selector, expected) => becomes(() => texts(selector), expected);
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
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await session.send("Input.dispatchDragEvent", { type, x: 500, y: 300, data });
  }
}

(skipped ? describe.skip : describe)("the playground", () => {
  beforeAll(async () => {
    if (!executablePath) throw new Error("CI must run the playground's tests, but there is no Chromium on PATH.");
    server = spawn(process.execPath, ["examples/playground/start.mjs", "--port", "0"], {
      cwd: repository,
      stdio: ["ignore", "pipe", "inherit"],
    });
    for await (const line of createInterface(server.stdout)) {
      if ((url = /^The playground is at (\S+)/.exec(line)?.[1])) break;
    }
    if (!url) throw new Error("The playground did not start.");
    browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
    page = await browser.newPage({ viewport: { width: 1280, height: 760 }, reducedMotion: "reduce" });
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("console", (message) => complaints.push(message.text()));
  }, 300_000);

  afterAll(async () => {
    server?.kill();
    await browser?.close();
  });

  beforeEach(async () => {
    complaints = [];
    await page.goto(url);
    await shows(".node.slot", ["?u a", "?v b"]);
  });

  // A breach of the page's content security policy would show here too.
  afterEach(() => expect(complaints).toEqual([]));

  test("rows follow the query as it is typed, and an error is marked where it is", async () => {
    await box("Query").fill("");
    await box("Query").pressSequentially("log(?x)");
    await shows(".match .key", ["analysis/prime-density", "statistics/entropy"]);
    await shows(".bindings code", ["?x x", "?x p"]);
    await box("Query").pressSequentially(" + 2y");
    await shows(".query .wrong", ["y"]);
    expect(await page.getByRole("alert").textContent()).toContain("as in 2*y");
    await box("Query").fill("c^2 = _");
    await total("1");
    await page.locator(".root").first().click();
    expect(await page.locator(".why").textContent()).toContain("modulo comm(=)");
  });

  test("an edit, a new root, a delete and a rewrite reach the rows and the feed, and can be undone", async () => {
    await button("2").first().click();
    await enter("Node", "3 +");
    await shows(".editor .fault", ["Expected a term, but the text ends. "]);
    await enter("Node", "3");
    await total("3");
    await shows(".source", ["a^3 + b^2 = c^2"]);
    await shows(".commits li", ["2 set geometry/pythagoras 2 3", "1 load 25 roots  "]);
    await button("Undo").click();
    await total("4");
    await button("Redo").click();
    await total("3");
    await enter("New root", "p^2 + q^2");
    await shows(".match.fresh .key", ["new/1"]);
    await shows(".drawing h2", ["new/1"]);
    await button("Delete").click();
    await total("3");
    await box("Query").fill('?x^3 => cube(?x) from "geometry/*" where symbol(?x)');
    await total("2");
    await box("Query").press("Enter");
    await shows(".source", ["cube(a) + b^2 = c^2"]);
    await shows(".commits b", ["rewrite", "delete", "put", "redo", "undo", "set", "load"]);
  });

  test("a shared node is drawn once, and an edit changes it for all of its parents", async () => {
    await button("Circuits").click();
    await shows(".node:has(.ring)", ["?gate nand"]);
    expect([await page.locator(".node").count(), await page.locator(".edge").count()]).toEqual([8, 8]);
    await button("?gate nand shared").click();
    await enter("Node", "z");
    await shows(".source", ["let s1 = z in nand(nand(a, s1), nand(s1, b))"]);
    await box("Query").fill("nand(nand(a, ?x), ?y)");
    await shows(".node.slot-0", ["?x z"]);
    await shows(".node.slot-1", ["?y nand", "b"]);
  });

  test("slots are marked where they stand, and operands keep their order", async () => {
    const cases = [
      ["f(y, y, 2)", "f(_, ?x, 2)", "f | y, ?x y, 2"],
      ["a - b", "?all @ ?f(_, ?x)", "?all ?f - | a, ?x b"],
      ["[c, d, c]", "[..., ?x] where ?x == c", "[ ] | c, d, ?x c"],
      ["u * k * w", "k * ...?rest modulo ac(*)", "* | *, ?rest w | ?rest u, k"],
      ["g(m + n, n + m)", "g(?x, ?x) modulo comm(+)", "g | ?x +, ?x + | m, n, n, m"],
      ["R{z: 1, a: 1}", "R{a: ?x, ...?rest}", "R | ?rest 1, ?x 1"],
    ];
    await drop(file("cases.txt", cases.map(([root]) => root).join("\n")));
    await total("6");
    for (const [i, [, query, expected]] of cases.entries()) {
      await box("Query").fill(query.replace(/(?= where| modulo|$)/, ` from "cases/${i + 1}"`));
      await becomes(drawing, expected);
    }
  });

  test("every sample query has a match, with its slots drawn", async () => {
    for (const collection of ["Formulas", "Records", "Circuits"]) {
      await button(collection).click();
      const lessons = await page.locator(".lessons button").all();
      expect(lessons.length).toBeGreaterThan(2);
      for (const lesson of lessons) {
        await lesson.click();
        await page.waitForSelector('.matches.current .match[aria-current="true"]');
        const slots = await texts('.match[aria-current="true"] b');
        // The join's last slot is bound in another root.
        const expected = slots.filter((slot) => slot !== "?name" || !slots.includes("?total")).sort();
        await becomes(async () => [...new Set((await texts(".tag")).join("").match(/\S+/g))].sort(), expected);
      }
    }
  });

  test("a view's fact is drawn with its derivation, and follows a new edge", async () => {
    await button("Graph").click();
    await shows(
      ".bindings code",
      ["html", "http", "log", "openssl", "pay"].map((lib) => `?lib ${lib}`),
    );
    await page.locator(".match").nth(3).click();
    await shows(".node.in-match", ["shop", "pay", "http"]);
    await shows(".node.slot", ["?lib openssl()"]);
    expect(await page.locator(".why").textContent()).toContain(
      "from dep(shop, pay), dep(pay, http), dep(http, openssl)",
    );
    await button("At risk").click();
    await total("3");
    await enter("New root", "Dep{from: html, to: http}");
    await shows(".match.fresh > code", ["needs(blog, openssl)", "needs(html, openssl)"]);
    await button("Groups").click();
    await becomes(async () => (await texts(".bindings code")).slice(2, 4), ["?lib openssl", "?users 5"]);
    await box("Query").fill("Advisory{name: ?name} | Dep{to: ?to}");
    await shows(".bindings code", ["?name openssl", "?to no value", "?name no value", "?to http"]);
    await shows(".node.slot", ["?name openssl"]);
  });

  test("it works by keyboard alone", async () => {
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press("/", "Tab", "ArrowDown");
    await shows(".drawing h2", ["geometry/distance"]);
    await press("Tab", "Tab", "ArrowDown", "ArrowRight");
    await shows(".node:focus", ["sqrt"]);
    await press("Enter");
    await box("Node").waitFor();
    await press("Escape");
    await shows(".node:focus", ["sqrt"]);
    await press("Enter");
    await box("Node").waitFor();
    await press("7", "Enter");
    await shows(".source", ["d = 7"]);
    await shows(".node:focus", ["7"]);
    await press("Control+z");
    await total("4");
    await press("Control+Shift+z");
    await total("3");
  });

  test("a user's text stays text", async () => {
    const markup = "<img src=x onerror=alert(1)>";
    await drop(file("markup.txt", `"${markup}": {"<b>": \`<script>\`("${markup}")}`));
    await shows(".drawing h2", [markup]);
    await shows(".root .key", [markup]);
    await shows(".graph .field", ["<b>"]);
    expect(await texts(".node")).toContain("<script>");
    await drop(file(`${markup}.txt`.replace(/[<>]/g, ""), markup));
    expect(await page.locator("dialog pre").textContent()).toContain(markup);
    expect(await page.locator("main img, main script, dialog img").count()).toBe(0);
  });

  test("a bad file loads nothing until asked, a table's column can be named, and a folder loads", async () => {
    await drop(file("bad.txt", "x + 1\n2y\n"));
    expect(await page.locator("dialog pre").textContent()).toMatch(/^bad.txt:2:2: /);
    await button("Load the good roots").click();
    await shows(".root .key", ["bad/1"]);
    await page.setInputFiles("[type=file]", file("two.csv", "left,right\na + 1,b + 2\nc * 3,d * 4\n"));
    await enter("Column", "right");
    await shows(".root code", ["x + 1", "b + 2", "d * 4"]);
    await button("Undo").click();
    for (const name of ["app/lib/a.js", "app/b.json", "app/LICENSE"]) file(name, "[1]");
    await drop(join(folder, "app"));
    await shows(".root .key", ["bad/1", "b/1", "lib/a.js"]);
  });

  test("files in any notation are detected, or read as picked, and their formulas are typeset", async () => {
    await drop(file("a.txt", "2x\n\\frac{\\vec{v}}{2}\n"), file("b.wl", "Sqrt[x]"), file("c.tex", "\\[ x^2 \\]"));
    await shows(".root code", ["2 * x", "vec(v) / 2", "sqrt(x)", "x^2"]);
    await shows(".toast", ["Loaded 4 roots, read as LaTeX."]);
    expect(await page.locator(".root .katex .frac-line, .root .katex .sqrt").count()).toBe(2);
    await button("Undo").click();
    await drop(file("d.txt", "3y"));
    await page.getByRole("dialog").getByLabel("Notation").selectOption("LaTeX");
    await shows(".root code", ["3 * y"]);
  });

  test("text is pasted on the page, or into a box", async () => {
    await page.context().grantPermissions(["clipboard-write"]);
    await page.evaluate(() => navigator.clipboard.writeText("np.sin(x)"));
    await page.locator("h1").click();
    await page.keyboard.press("ControlOrMeta+V");
    await shows(".root code", ["sin(x)"]);
    await button("Paste").click();
    await box("Formulas").fill("log(x)");
    await page.getByRole("dialog").getByLabel("Notation").selectOption("Python");
    await button("Load").click();
    await shows(".root code", ["sin(x)", "ln(x)"]);
  });

  test("huge roots are drawn in part, around the match", async () => {
    const doublings = Array.from({ length: 60 }, (_, i) => `s${i + 1} = f(s${i}, s${i})`);
    const roots = [
      `deep: ${"g(".repeat(20_000)}needle${")".repeat(20_000)}`,
      `wide: [${Array.from({ length: 5000 }, (_, i) => i)}]`,
      `doubled: let s0 = x, ${doublings} in s60`,
    ];
    await drop(file("huge.txt", roots.join("\n")));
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
    const large = file("large.txt", Array.from({ length: 40_000 }, line).join("\n"));
    await drop(large);
    await page.waitForFunction(() => {
      const running = document.querySelector("progress")?.value > 0;
      if (running) document.querySelector(".toast button").click();
      return running;
    });
    await shows(".toast", ["Stopped. Nothing was loaded."]);
    await drop(large);
    await total("40,000");
    await box("Query").fill("?x");
    await total("1,040,000");
    expect(await page.locator(".match, .root").count()).toBe(100);
    // Each list is within the step budget, and together they would run until the query's time is up.
    const list = (_, i) => `[${Array.from({ length: 80 }, (_, j) => i + j)}]`;
    await drop(file("lists.txt", Array.from({ length: 3000 }, list).join("\n")));
    await shows(".roots output", ["43,000"]);
    await box("Query").fill("[..., ?a, ..., ?b, ..., ?c, ...] where ?a * ?b + ?c < 0");
    await sleep(300);
    expect(await page.locator(".matches.running").count()).toBe(1);
    await box("Query").fill("sqrt(399)");
    await total("100");
    await page.getByRole("searchbox").fill("/39999");
    await page.getByRole("button", { name: "large/39999" }).click();
    await box("Query").fill("log(?u)");
    await total("40,000");
    await page.getByRole("button", { name: "large/39999" }).click();
    await shows(".node.slot", ["?u +", "39998", "x"]);
  });
});
