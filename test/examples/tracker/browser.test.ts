import { join } from "node:path";
import { describeInBrowser } from "../../storage/indexeddb/browser";
import { scratchFolder } from "../example";
import { startTracker } from "./process";
import { eventually, Tracker } from "./tracker";

const numbers = (from, count) => Array.from({ length: count }, (_, i) => `#${from - i}`);

describeInBrowser("the issue tracker", (browser) => {
  describe("by itself", () => {
    let server;
    beforeAll(async () => (server = await startTracker()));
    afterAll(() => server.kill());

    /** `seed` is a script that runs in the tracker's origin first. */
    async function newTab({ empty = true, url = server.url, seed = "" } = {}) {
      const tab = await browser.newTab();
      const data = { origin: new URL(url).origin, storageTypes: "indexeddb,local_storage" };
      if (empty) await (await tab.tools()).send("Storage.clearDataForOrigin", data);
      if (seed) {
        await tab.page.goto(`${server.url}style.css`);
        await tab.page.addScriptTag({ url: `${browser.origin}/page.js` });
        await tab.run(seed);
      }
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
      await app.saved();
      await app.page.reload();
      await app.counts("all 2", "todo 1", "doing 1", "done 0", "bug 1");
      await app.holds("Notes", "a - b");
      await app.enter("Title", " ");
      await app.holds("Title", "Greet");
      await app.click("Remove bug");
      await app.lists("#2 Greet doing", "#1 2026-01-05 todo");
      await app.click("Delete");
      await app.counts("all 1", "todo 1", "doing 0", "done 0");
    });

    test("the list is paged, searched and filtered, and the URL remembers how", async () => {
      const app = await newTab();
      await app.button("Add 50 samples").dblclick({ delay: 60 });
      await app.shows("main .id", numbers(50, 20));
      await app.click("Next");
      await app.page.reload();
      await app.click("Next");
      await app.shows("main .id", numbers(10, 10));
      await app.shows("main footer button:disabled", ["Next"]);
      await app.add("Feed the zebra", "Zébu and zebra");
      await app.enter("New label", "zoo");
      await app.box("Search").pressSequentially("ZEB");
      await app.shows("main .id", ["#52", "#51"]);
      await app.box("Search").pressSequentially(" fe");
      await app.shows("main .id", ["#51"]);
      await app.box("Search").fill(`#${"9".repeat(400)}`);
      await app.lists();
      await app.box("Search").fill("#3");
      await app.open(3);
      await app.page.reload();
      await app.shows("main .id, aside h2", ["#3", "#3"]);
      await app.holds("Search", "#3");
      await app.page.goBack();
      await app.shows("aside h2", ["#52"]);
      await app.box("Search").fill("");
      await app.click("zoo 1");
      await app.shows("main .id", ["#52"]);
      await app.click(/^done/);
      await app.lists();
    });

    test("a page that has lost its last issue gives way to the one before", async () => {
      const app = await newTab();
      await app.click("Add 50 samples");
      await app.add(..."abcdefghijk");
      await app.saved();
      await app.page.goto(`${server.url}?page=99&status=odd`);
      await app.shows("main .id, main footer span", ["#1", "Page 4"]);
      await app.open(1);
      await app.click("Delete");
      await app.shows("main .id, main footer span", [...numbers(21, 20), "Page 3"]);
    });

    test("many samples come with progress, can be stopped, and go again but for those that were edited", async () => {
      const app = await newTab();
      await app.click("Add 100,000 samples");
      await eventually(async () => Number(await app.box("Samples").getAttribute("value")) > 0, true);
      await app.click("Stop");
      await app.button(/^Remove [\d,]+ samples/).waitFor();
      await app.box("Search").fill("#7");
      await app.open(7);
      await app.enter("Title", "Mine now");
      await app.box("Search").fill("");
      await app.click(/^Remove [\d,]+ samples/);
      await app.shows("nav footer button", ["Add 50 samples", "Add 100,000 samples"]);
      await app.shows("main .title", ["Mine now"]);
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
        "#2 Build indirectly todo",
        "#1 Dig indirectly todo",
      ]);
      await app.open(1);
      await app.shows("[aria-label=Blocks] .id", ["#2", "#3", "#4"]);
      await app.enter("Number of a blocker", "4");
      await app.enter("Number of a blocker", "9");
      await app.alerts("#4 already waits for #1, so it cannot block it.", "There is no issue #9.");
      await app.box("Status").selectOption("done");
      await app.lists("#4 Move in blocked todo", "#3 Paint blocked todo", "#2 Build todo", "#1 Dig done");
      await app.open(3);
      await app.click("Remove #2");
      await app.click("Delete");
      await app.lists("#4 Move in todo", "#2 Build todo", "#1 Dig done");
    });

    test("notes that are being typed outlast a reload, a closed tab and a save that fails", async () => {
      const first = await newTab();
      await first.add("Write");
      await first.saved();
      await first.box("Notes").fill("one");
      await first.page.reload();
      await first.holds("Notes", "one");
      await first.box("Notes").fill("one two");
      const url = first.page.url();
      await first.page.close();

      const app = await newTab({ empty: false, url });
      await app.holds("Notes", "one two");
      await app.page.evaluate(`IDBObjectStore.prototype.put = IDBObjectStore.prototype.add = () => {
        throw new DOMException("It is full.", "QuotaExceededError");
      }; undefined`);
      await app.box("Notes").fill("one two three");
      await app.box("Notes").blur();
      await app.shows(".unsaved p", ["This is not saved."]);
      await app.click("Close");
      await app.page.reload();
      await app.open(1);
      await app.holds("Notes", "one two three");
      // A pause saves it, after which there is no draft to show it from.
      await eventually(() => app.page.evaluate("localStorage.length"), 0);
      await app.holds("Notes", "one two three");
    });

    test("two tabs show each other's edits, and neither overwrites the other's text unasked", async () => {
      const first = await newTab();
      await first.add("Plan");
      await first.saved();
      const second = await newTab({ empty: false, url: first.page.url() });
      await second.box("Status").selectOption("done");
      await first.lists("#1 Plan done");

      // With its clock stopped, the first tab never comes to a pause in typing.
      await first.page.evaluate("setTimeout = () => 0; undefined");
      for (const [choice, kept] of [
        ["Keep mine", "mine 1"],
        ["Take theirs", "theirs 2"],
      ]) {
        await first.box("Notes").fill(`mine ${kept.at(-1)}`);
        await second.box("Notes").fill(`theirs ${kept.at(-1)}`);
        await second.box("Notes").blur();
        await first.shows(".unsaved blockquote", [`theirs ${kept.at(-1)}`]);
        await first.click(choice);
        for (const app of [first, second]) await app.holds("Notes", kept);
      }

      await first.box("Notes").fill("last words");
      await second.click("Delete");
      await first.holds("Unsaved notes", "last words");
    });

    test("on a phone the panel takes the focus, Escape closes it, and labels leave the title its room", async () => {
      const app = await newTab();
      await app.page.setViewportSize({ width: 375, height: 667 });
      await app.add("Mend the gate");
      await app.page.keyboard.type("stray\n");
      for (const label of ["carpentry", "before the winter", "needs-a-second-pair-of-hands-and-a-long-ladder"])
        await app.enter("New label", label);
      await app.box("Notes").fill("Closing saves this.");
      await app.page.keyboard.press("Escape");
      await eventually(() => app.page.evaluate("localStorage.length"), 0);
      await app.shows("aside, main .title", ["Mend the gate"]);
      expect(await app.page.evaluate("[document.activeElement.ariaLabel, document.activeElement.value]")).toEqual([
        "New issue",
        "",
      ]);
      expect((await app.page.locator("main .title").boundingBox()).width).toBeGreaterThan(200);
      expect(await app.page.evaluate("document.documentElement.scrollWidth")).toBe(375);
      await app.open(1);
      await app.holds("Notes", "Closing saves this.");
    });

    test("issues that were stored before there was a schema are all there", async () => {
      const app = await newTab({
        seed: `
          const db = await connect("livedag-tracker");
          await db.transact((tx) => {
            tx.put("issue/1", { notes: "", status: "done", labels: [], blockedBy: [], id: 1, title: "Dig", prefixes: ["d", "di", "dig"] });
            tx.put("issue/3", { notes: "a\\n{b}", status: "doing", labels: ["x y", "z"], blockedBy: [4, 1], id: 3, title: "1 + 1", prefixes: ["1"] });
            tx.put("issue/4", { notes: "", status: "todo", labels: [], blockedBy: [], id: 4, title: "É", prefixes: ["e"] });
            tx.put("last-id", 5);
          });`,
      });
      await app.add("New");
      await app.saved();
      await app.page.reload();
      await app.lists("#6 New todo", "#4 É todo", "#3 1 + 1 x y z blocked doing", "#1 Dig done");
      await app.open(3);
      await app.holds("Notes", "a\n{b}");
      await app.shows("[aria-label='Blocked by'] li", ["#4 É todo ×", "#1 Dig done ×"]);
    });
  });

  // Each test goes on with the issues that the last has left.
  describe("with its server, in two browsers", () => {
    const args = ["--server", join(scratchFolder(), "issues.db")];
    let server, contexts, ada, bob;

    beforeAll(async () => {
      server = await startTracker(args);
      const chromium = (await browser.newTab()).page.context().browser();
      contexts = [await chromium.newContext(), await chromium.newContext()];
      [ada, bob] = await Promise.all(contexts.map(async (context) => new Tracker(await context.newPage())));
      for (const { page } of [ada, bob]) {
        page.on("pageerror", (error) => browser.uncaught.push(String(error.stack)));
        await page.goto(server.url);
      }
    });
    afterAll(() => Promise.all([server.kill(), ...contexts.map((context) => context.close())]));

    /** Keeps a tab's next edit on its way, until the function that this gives is called. */
    async function holdNextEdit({ page }) {
      let release;
      const released = new Promise((resolve) => (release = resolve));
      await page.route("**/edits", (route) => released.then(() => route.continue()), { times: 1 });
      return release;
    }

    async function bothList(...lines) {
      for (const app of [ada, bob]) await app.saved();
      for (const app of [ada, bob]) await app.lists(...lines);
    }

    test("an issue can be edited before it is saved, though another takes its number", async () => {
      const release = await holdNextEdit(ada);
      await ada.add("Ada's");
      await ada.enter("New label", "a");
      await ada.lists("#1 Ada's a todo");
      await bob.add("Bob's");
      await ada.lists("#2 Ada's a todo", "#1 Bob's todo");
      release();
      await bothList("#2 Ada's a todo", "#1 Bob's todo");
    });

    test("a push shows under a pending edit of the same issue, and the edit never flickers", async () => {
      const release = await holdNextEdit(ada);
      await ada.box("Status").selectOption("doing");
      await ada.lists("#2 Ada's a doing", "#1 Bob's todo");
      await ada.page.evaluate(`
        const status = document.querySelector("main .status");
        window.flickers = 0;
        new MutationObserver(() => flickers++).observe(status, { attributes: true })`);
      await bob.open(2);
      await bob.enter("Title", "Ours");
      await ada.lists("#2 Ours a doing", "#1 Bob's todo");
      await bob.lists("#2 Ours a todo", "#1 Bob's todo");
      release();
      await bothList("#2 Ours a doing", "#1 Bob's todo");
      expect(await ada.page.evaluate("flickers")).toBe(0);
    });

    test("an edit that the server rejects is taken back with a word, and the next one stays", async () => {
      const release = await holdNextEdit(ada);
      await ada.enter("Number of a blocker", "1");
      await ada.click("Remove a");
      await ada.lists("#2 Ours blocked doing", "#1 Bob's todo");
      await bob.open(1);
      await bob.enter("Number of a blocker", "2");
      await bob.saved();
      release();
      await ada.alerts("#1 already waits for #2, so it cannot block it.");
      await bothList("#2 Ours doing", "#1 Bob's blocked todo");
      await ada.click("Dismiss");
    });

    test("an edit whose answer is lost is sent again, and not applied again", async () => {
      let lose;
      const lost = new Promise((resolve) => (lose = resolve));
      await ada.page.route(
        "**/edits",
        (route) =>
          route
            .fetch()
            .then(() => lost)
            .then(() => route.abort()),
        { times: 1 },
      );
      await ada.enter("New label", "once");
      await bob.open(2);
      await bob.click("Remove once");
      await bob.saved();
      const repeat = ada.page.waitForResponse("**/edits");
      lose();
      expect((await repeat).request().postDataJSON().edit.label).toBe("once");
      await ada.enter("New label", "next");
      await bothList("#2 Ours next doing", "#1 Bob's blocked todo");
    });

    test("edits wait for a server that restarts, and the tab is not closed on them unasked", async () => {
      await server.kill();
      await ada.add("Meanwhile");
      await bob.click("Remove next");
      await ada.page.getByRole("status").filter({ hasText: "The server cannot be reached." }).waitFor();
      expect(await ada.page.evaluate("dispatchEvent(new Event('beforeunload', { cancelable: true }))")).toBe(false);
      server = await startTracker(args, server.port);
      await bothList("#3 Meanwhile todo", "#2 Ours doing", "#1 Bob's blocked todo");
      await ada.shows(".notices p", []);
    });
  });
});
