import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "playwright-core";
import { describeInBrowser } from "../storage/indexeddb/browser";
import { repository } from "./example";

/** The app in one tab, as a person uses it. */
class Tracker {
  constructor(readonly page: Page) {}

  box = (name) => this.page.getByLabel(name, { exact: true });
  click = (name) => this.page.getByRole("button", { name, exact: typeof name === "string" }).click();
  open = (id) => this.page.locator("main").getByText(`#${id}`, { exact: true }).click();

  async enter(name, text) {
    await this.box(name).fill(text);
    await this.box(name).press("Enter");
  }

  async add(...titles) {
    for (const title of titles) {
      await this.enter("New issue", title);
      await this.page.locator("main [aria-current=true]", { hasText: title }).waitFor();
    }
  }

  /** Waits until the elements have these texts. */
  async shows(selector, expected) {
    const read = async () =>
      (await this.page.locator(selector).allInnerTexts()).map((text) => text.replace(/\s+/g, " "));
    for (const end = Date.now() + 15_000; Date.now() < end && String(await read()) !== String(expected);)
      await sleep(10);
    expect(await read()).toEqual(expected);
  }

  lists = (...expected) => this.shows("main li", expected);
  counts = (...expected) => this.shows("nav section button", expected);
}

describeInBrowser("the issue tracker", (browser) => {
  let server: ChildProcess;
  let url: string;

  beforeAll(async () => {
    server = spawn(process.execPath, ["examples/tracker/start.mjs", "--port", "0"], {
      cwd: repository,
      stdio: ["ignore", "pipe", "inherit"],
    });
    const [line] = await once(createInterface(server.stdout), "line");
    url = /http\S+/.exec(line)[0];
  });
  afterAll(() => server.kill());

  async function newTab({ empty = true } = {}) {
    const tab = await browser.newTab();
    if (empty)
      await (
        await tab.tools()
      ).send("Storage.clearDataForOrigin", { origin: new URL(url).origin, storageTypes: "indexeddb" });
    await tab.page.goto(url);
    return new Tracker(tab.page);
  }

  test("issues are added, edited, counted and deleted, and outlast a reload", async () => {
    const app = await newTab();
    await app.add("2026-01-05", 'Say "hi"} + ?x');
    await app.enter("New label", "bug");
    await app.box("Status").selectOption("doing");
    await app.box("Notes").fill("a - b");
    await app.enter("Title", "Greet");
    await app.lists("#2 Greet bug doing", "#1 2026-01-05 todo");
    await app.page.reload();
    await app.counts("all 2", "todo 1", "doing 1", "done 0", "bug 1");
    await app.open(2);
    expect(await app.box("Notes").inputValue()).toBe("a - b");
    await app.click("Remove bug");
    await app.lists("#2 Greet doing", "#1 2026-01-05 todo");
    app.page.once("dialog", (dialog) => dialog.accept());
    await app.click("Delete");
    await app.counts("all 1", "todo 1", "doing 0", "done 0");
  });

  test("the list is paged, searched and filtered", async () => {
    const app = await newTab();
    const ids = (from, count) => Array.from({ length: count }, (_, i) => `#${from - i}`);
    await app.click("Add 50 samples");
    await app.shows("main .id", ids(50, 20));
    await app.click("Next");
    await app.click("Next");
    await app.shows("main .id", ids(10, 10));
    await app.shows("main footer button:disabled", ["Next"]);
    await app.add("Feed the zebra", "Zébu and zebra");
    await app.enter("New label", "zoo");
    await app.box("Search").pressSequentially("ZEB");
    await app.shows("main .id", ["#52", "#51"]);
    await app.box("Search").pressSequentially(" fe");
    await app.shows("main .id", ["#51"]);
    await app.box("Search").fill("");
    await app.click("zoo 1");
    await app.shows("main .id", ["#52"]);
    await app.click(/^done/);
    await app.lists();
  });

  test("blockers are followed to any depth, and a cycle is refused", async () => {
    const app = await newTab();
    await app.add("Dig");
    for (const [i, title] of ["Build", "Paint", "Move in"].entries()) {
      await app.add(title);
      await app.enter("Number of a blocker", `#${i + 1}`);
    }
    await app.shows("[aria-label='Blocked by'] li", [
      "#3 Paint todo ×",
      "#2 Build 2 steps away todo",
      "#1 Dig 3 steps away todo",
    ]);
    await app.open(1);
    await app.shows("[aria-label=Blocks] .id", ["#2", "#3", "#4"]);
    await app.enter("Number of a blocker", "4");
    await app.shows("[role=alert]", ["#4 already waits for #1, so it cannot block it. Dismiss"]);
    await app.box("Status").selectOption("done");
    await app.lists("#4 Move in blocked todo", "#3 Paint blocked todo", "#2 Build todo", "#1 Dig done");
    await app.open(3);
    await app.click("Remove #2");
    await app.open(4);
    await app.shows("[aria-label='Blocked by'] .id", ["#3"]);
  });

  test("two tabs show each other's edits", async () => {
    const first = await newTab();
    await first.add("From the first");
    const second = await newTab({ empty: false });
    await second.add("From the second");
    await first.box("Status").selectOption("done");
    for (const app of [first, second]) await app.lists("#2 From the second todo", "#1 From the first done");
  });
});
