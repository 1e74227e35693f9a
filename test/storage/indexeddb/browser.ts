import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { type BrowserContext, chromium, type Page } from "playwright-core";
import { LAUNCH_OPTIONS } from "../../chromium";

/** What a tab's scripts can use: the built package as a bundler gives it to an app, and a few short forms. */
const PAGE_SCRIPT = `
  import { LivedagError, Store } from "livedag";
  import { connect } from "livedag/indexeddb";
  const resultOf = (request) => new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
  Object.assign(window, {
    connect, Store, resultOf,
    contents: (db) => Array.from(db.keys(), (key) => [key, String(db.get(key))]),
    increment(tx) {
      const next = (tx.get("n")?.toJS() ?? 0) + 1;
      tx.put("n", String(next));
      return next;
    },
    codeOf: (promise) => promise.then(() => "no error", (error) => (error instanceof LivedagError ? error.code : String(error))),
    async until(condition) {
      for (const end = Date.now() + 20000; !(await condition()); await new Promise((go) => setTimeout(go, 2))) {
        if (Date.now() > end) throw new Error("It never came true that " + condition);
      }
    },
    /** Runs \`work\` on the object stores of a database, as another program would. */
    async raw(name, work) {
      const db = await resultOf(indexedDB.open(name));
      const transaction = db.transaction([...db.objectStoreNames], "readwrite");
      const ended = new Promise((resolve) => (transaction.oncomplete = resolve));
      const [head, snapshot, log] = ["head", "snapshot", "log"].map((each) => transaction.objectStore("livedag_" + each));
      const result = await work({ head, snapshot, log });
      await ended;
      db.close();
      return result;
    },
  });`;

/** Chromium with a profile on the disk, and one page that is served on loopback. */
class Browser {
  origin = "";
  /** The errors that no script has caught. */
  readonly uncaught: string[] = [];
  private context!: BrowserContext;
  private profile = "";
  private script = "";
  private readonly servers: Server[] = [];

  async start(moreScript: string): Promise<void> {
    const stdin = { contents: PAGE_SCRIPT + moreScript, resolveDir: join(__dirname, "../../..") };
    this.script = buildSync({ stdin, bundle: true, platform: "browser", write: false }).outputFiles[0].text;
    this.origin = await this.newOrigin();
    this.profile = mkdtempSync(join(tmpdir(), "livedag-chromium-"));
    this.context = await chromium.launchPersistentContext(this.profile, LAUNCH_OPTIONS);
  }

  /** Serves the page on a new port, which has storage of its own. */
  async newOrigin(): Promise<string> {
    const server = createServer((request, response) => {
      const isScript = request.url === "/page.js";
      response.setHeader("content-type", isScript ? "text/javascript; charset=utf-8" : "text/html");
      response.end(isScript ? this.script : '<!doctype html><script src="/page.js"></script>');
    });
    this.servers.push(server);
    await once(server.listen(0, "127.0.0.1"), "listening");
    return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  }

  /** Quits the browser, and starts it again with the same profile. */
  async restart(): Promise<void> {
    await this.context.close();
    this.context = await chromium.launchPersistentContext(this.profile, LAUNCH_OPTIONS);
  }

  async newTab(): Promise<Tab> {
    const page = await this.context.newPage();
    page.on("pageerror", (error) => this.uncaught.push(String(error.stack)));
    await page.goto(this.origin);
    return new Tab(page);
  }

  /** The first tab is blank, and keeps the browser running. */
  async closeTabs(): Promise<void> {
    for (const page of this.context.pages().slice(1)) await page.close();
  }

  async stop(): Promise<void> {
    await this.context?.close();
    for (const server of this.servers) server.close();
    if (this.profile) rmSync(this.profile, { recursive: true, force: true });
  }
}

export class Tab {
  constructor(readonly page: Page) {}

  /** Runs the body of an async function. A variable that it assigns without declaring stays for the next script. */
  run(script: string) {
    return this.page.evaluate(`(async () => { ${script} })()`);
  }

  /** Freezes the tab as the browser does in the background, and gives the function that wakes it. */
  async freeze(): Promise<() => Promise<unknown>> {
    // Only a hidden page can be frozen. Playwright keeps all in focus, and only its own session can undo that.
    const { _connection } = this.page as unknown as { _connection };
    const session = _connection.toImpl(this.page).delegate._mainFrameSession._client;
    await session.send("Emulation.setFocusEmulationEnabled", { enabled: false });
    const frozen = this.page.waitForEvent("console", (message) => message.text() === "frozen");
    await this.run(`document.addEventListener("freeze", () => console.log("frozen"), { once: true })`);
    await Promise.all([frozen, session.send("Page.setWebLifecycleState", { state: "frozen" })]);
    return () => session.send("Page.setWebLifecycleState", { state: "active" });
  }

  /** A session of the browser's developer tools. */
  tools() {
    return this.page.context().newCDPSession(this.page);
  }
}

/** A `describe` whose tests have a browser, and `moreScript` in each tab. Without one they are skipped, except in CI. */
export function describeInBrowser(title: string, body: (browser: Browser) => void, moreScript = ""): void {
  const skipped = !LAUNCH_OPTIONS && process.env.CI !== "true";
  if (skipped) process.stderr.write(`Skipped the tests "${title}": there is no Chromium on PATH.\n`);
  (skipped ? describe.skip : describe)(title, () => {
    const browser = new Browser();
    beforeAll(async () => {
      if (!LAUNCH_OPTIONS) throw new Error("In CI, Chromium must be installed.");
      await browser.start(moreScript);
    });
    afterEach(async () => {
      await browser.closeTabs();
      expect(browser.uncaught.splice(0)).toEqual([]);
    });
    afterAll(() => browser.stop());
    body(browser);
  });
}
