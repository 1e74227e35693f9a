import { connect } from "../../../src/indexeddb";
import { describeInBrowser, type Tab } from "./browser";
import { rejection, upTo } from "../observing";

test("a wrong argument, and a place without IndexedDB, are refused", async () => {
  for (const [name, options] of [[""], [undefined], ["a", { timeout: 0 }], ["a", { only: "a/*" }]]) {
    expect((await rejection(connect(name as string, options as never))).code).toBe("bad-argument");
  }
  expect(await rejection(connect("a"))).toMatchObject({
    code: "cannot-open",
    reason: 'The database "a" cannot be opened: there is no IndexedDB here.',
  });
});

describeInBrowser("in Chromium", (browser) => {
  let stores = 0;
  beforeEach(() => void stores++);

  /** In the tab, `NAME` is this test's database, `db` a connection to it, and `commits` what that has emitted. */
  const connected = async (tab: Tab) => {
    await tab.run(`NAME = "store ${stores}"; db = await connect(NAME); commits = []; ending = undefined;
      db.changes$.subscribe({ next: (commit) => commits.push(commit), error: (error) => (ending = error.code) });`);
    return tab;
  };
  const open = async () => connected(await browser.newTab());

  test("sharing, spelling, odd text and the order of keys outlive a reload, and the browser", async () => {
    const text = "let s1 = g(2.50) in f(s1, s1, g(2.5), T{z: 1e0, a: -0})";
    const odd = ["\ufeffmark", "\ud800", "😀 é", "\0", "long ".repeat(100)];
    const tab = await open();
    await tab.run(`
      await db.transact((tx) => tx.putAll([["z", "${text}"], ["moved", "1"], ["gone", "2"]]));
      await db.transact((tx) => ${JSON.stringify(odd)}.forEach((key) => tx.put(key, "odd")));
      await db.transact((tx) => (tx.delete("gone"), tx.delete("moved"), tx.put("moved", "1")));
      await db.transact((tx) => tx.set("z", [0, 0], "7.0"));`);
    const expected = [4, ["z", text.replace("2.50", "7.0")], ...odd.map((key) => [key, "odd"]), ["moved", "1"]];
    const read = async (tab: Tab) => JSON.parse(await tab.run("return JSON.stringify([db.version, ...contents(db)])"));
    await tab.page.reload();
    expect(await read(await connected(tab))).toEqual(expected);
    await browser.restart();
    expect(await read(await open())).toEqual(expected);
  });

  test("two tabs that each add 1 to a counter 150 times lose no update, and see one order", async () => {
    const tabs = [await open(), await open()];
    const adding = "const seen = []; while (seen.length < 150) seen.push(await db.transact(increment)); return seen";
    const results = await Promise.all(tabs.map((tab) => tab.run(adding)));
    expect(results.flat().sort((a, b) => a - b)).toEqual(upTo(300));
    for (const tab of tabs) {
      const values = "await until(() => db.version === 300); return commits.map((c) => c.changes[0].after.toJS())";
      expect(await tab.run(values)).toEqual(upTo(300));
    }
  });

  test("a tab hears of another's commit without its timers, and finds one that it was not told of", async () => {
    const [writer, told, untold] = [await open(), await browser.newTab(), await browser.newTab()];
    await told.run("setInterval = () => 0");
    await untold.run("BroadcastChannel = class { close() {} }");
    for (const tab of [told, untold]) {
      await (await connected(tab)).run(`counts = []; db.watchCount("f(_)").subscribe((count) => counts.push(count))`);
    }
    await writer.run(`await db.transact((tx) => tx.put("a", "f(1)"))`);
    for (const tab of [told, untold]) {
      expect(await tab.run("await until(() => db.version === 1); return counts")).toEqual([0, 1]);
    }
  });

  test("transactions under way at once are commits of their own, and one that throws spoils no other", async () => {
    const tab = await open();
    const outcomes = await tab.run(`return Promise.all([1, 2, 3, 4].map((n) => db.transact((tx) => {
      const next = increment(tx);
      if (n === 2) throw new Error("own");
      return next;
    }).catch(String)))`);
    expect(outcomes).toEqual([1, "Error: own", 2, 3]);
    expect(await tab.run("return [commits.map((c) => c.version), contents(await connect(NAME))]")).toEqual([
      [1, 2, 3],
      [["n", "3"]],
    ]);
  });

  test("closing waits for the transactions, and then refuses more", async () => {
    const script = `db.transact(increment); db.transact(increment); await db.close();
      return [await codeOf(db.transact(increment)), (await connect(NAME)).version]`;
    expect(await (await open()).run(script)).toEqual(["closed", 2]);
  });

  describe("a tab that is closed", () => {
    const pair = `(tx) => { const n = tx.version + 1; tx.put("l" + n, "left(1)"); tx.put("r" + n, "right(1)"); return n; }`;
    const counts = `await db.transact(() => {}); return [db.version, db.count("left(_)"), db.count("right(_)")]`;

    test("in the middle of a commit leaves none of it, and no lock", async () => {
      const [survivor, doomed] = [await open(), await open()];
      const midway = doomed.page.waitForEvent("console");
      // Two commits go in one transaction of the browser's, which is kept from ending after the first has been added.
      await doomed.run(`await db.transact(${pair});
        const { add } = IDBObjectStore.prototype;
        IDBTransaction.prototype.commit = () => {};
        IDBObjectStore.prototype.add = function (...args) {
          const again = () => (this.count().onsuccess = again);
          add.apply(this, args).onsuccess = () => (console.log("midway"), again());
        };
        db.transact(${pair});`);
      await midway;
      await doomed.page.close();
      expect(await survivor.run(counts)).toEqual([1, 1, 1]);
      expect(await survivor.run(`return db.transact(${pair})`)).toBe(2);
    });

    test("at any moment loses no commit that has resolved", async () => {
      const survivor = await open();
      for (const wanted of [1, 8, 25]) {
        const doomed = await open();
        const resolved: number[] = [];
        await new Promise((enough) => {
          doomed.page.on("console", (message) => resolved.push(Number(message.text())) >= wanted && enough(0));
          doomed.run(`for (;;) console.log(await db.transact(${pair}))`).catch(() => {});
        });
        await doomed.page.close();
        const [version, ...halves] = await survivor.run(counts);
        expect(version).toBeGreaterThanOrEqual(resolved.at(-1));
        expect(halves).toEqual([version, version]);
      }
    });
  });

  test.each([
    ["before", "abort", ["write-failed", [], 1]],
    ["after", "commit", ["commit-unknown", ["cut"], 2]],
  ])("a connection that is cut off %s a commit reaches the disk is made again", async (_, end, expected) => {
    const script = `const { commit } = IDBTransaction.prototype;
      IDBTransaction.prototype.commit = function () {
        if (this.mode === "readonly") return;
        IDBTransaction.prototype.commit = commit;
        this.oncomplete = this.onabort;
        this.db.close();
        this.${end}();
      };
      const code = await codeOf(db.transact(increment, { origin: "cut" }));
      return [code, commits.map(({ origin }) => origin), await db.transact(increment)];`;
    expect(await (await open()).run(script)).toEqual(expected);
  });

  test("a preview stores nothing, and a replace has its origin in its own tab alone", async () => {
    const [tab, other] = [await open(), await open()];
    const script = `await db.transact((tx) => tx.putAll([["t/1", "1"], ["u", "2"]]));
      const work = (tx) => tx.replace("t/*", [["t/2", "3"]]), keys = db.preview(work).map(({ key }) => key);
      const stored = contents(await connect(NAME));
      await db.transact(work, { origin: "here" });
      return [keys, stored.length, commits.map(({ origin }) => origin)]`;
    expect(await tab.run(script)).toEqual([["t/2", "t/1"], 2, [undefined, "here"]]);
    const seen = 'await until(() => db.version === 2); return ["origin" in commits[1], [...db.keys()]]';
    expect(await other.run(seen)).toEqual([false, ["u", "t/2"]]);
  });

  describe("saving definitions", () => {
    const saved = "return (await connect(NAME)).definitions()";

    test("outlives a compaction and the browser, and makes no commit", async () => {
      const texts = ["view v(?n): n(?n)", "rule r: m(?n) => n(?n)", 'check c "{?n}": v(?n)'];
      const tab = await open();
      await tab.run(
        `db.define(...${JSON.stringify(texts)}); const done = db.save(); db.define("unsaved(1)"); await done;`,
      );
      expect(await tab.run("return [db.version, commits.length]")).toEqual([0, 0]);
      await tab.run(`for (let n = 0; n < 12; n++) await db.transact((tx) => tx.put("pad", [String(n).padEnd(200000, ".")]));
        await until(() => raw(NAME, async ({ head }) => (await resultOf(head.get(0))).version > 0));`);
      await browser.restart();
      const use = `await db.transact((tx) => (tx.put("k", "m(7)"), tx.normalize()));
        return [db.definitions(), db.check()[0].message]`;
      expect(await (await open()).run(use)).toEqual([texts, "7"]);
    });

    test("in two tabs at once loses nothing", async () => {
      const tabs = [await open(), await open()];
      const saver = (i: number) => `for (let n = 0; n < 25; n++) { db.define("v${i}_" + n + "(1)"); await db.save(); }`;
      await Promise.all(tabs.map((tab, i) => tab.run(saver(i))));
      await tabs[0].run('db.undefine("v0_3"); await db.save()');
      expect(new Set(await tabs[1].run(saved)).size).toBe(49);
    });

    test("in a tab that is closed halfway leaves the old ones, and no lock", async () => {
      const [survivor, doomed] = [await open(), await open()];
      const midway = doomed.page.waitForEvent("console");
      await doomed.run(`db.define("a(1)"); await db.save();
        const { put } = IDBObjectStore.prototype;
        IDBTransaction.prototype.commit = () => {};
        IDBObjectStore.prototype.put = function (...args) {
          const again = () => (this.count().onsuccess = again);
          put.apply(this, args).onsuccess = () => (console.log("midway"), again());
        };
        db.define("a(2)", "b(2)"); db.save();`);
      await midway;
      await doomed.page.close();
      expect(await survivor.run(`db.define("c(3)"); await db.save(); ${saved}`)).toEqual(["view a(1)", "view c(3)"]);
    });

    test("in a tab that is frozen halfway keeps no other from writing, and ends when it wakes", async () => {
      const [frozen, other] = [await open(), await open()];
      const midway = frozen.page.waitForEvent("console");
      // The read of the old definitions is answered only once the transaction has been aborted.
      await frozen.run(`const { get } = IDBObjectStore.prototype;
        IDBObjectStore.prototype.get = function (key) {
          if (key !== 1) return get.call(this, key);
          IDBObjectStore.prototype.get = get;
          const request = {}, again = () => Object.assign(this.count(), { onsuccess: again, onerror: () => request.onerror() });
          console.log("midway", again());
          return request;
        };
        db.define("a(1)"); done = db.save();`);
      await midway;
      const wake = await frozen.freeze();
      await other.run('db.define("b(1)"); await db.save()');
      await wake();
      expect(await frozen.run(`await done; ${saved}`)).toEqual(["view b(1)", "view a(1)"]);
    });

    test("that the browser aborts can be done again, and a damaged block is refused", async () => {
      const script = `const { commit } = IDBTransaction.prototype;
        IDBTransaction.prototype.commit = function () {
          if (this.mode === "readwrite") (IDBTransaction.prototype.commit = commit), this.abort();
        };
        db.define("a(1)");
        const seen = [await codeOf(db.save()), await codeOf(db.save()), (await connect(NAME)).definitions()];
        await raw(NAME, ({ head }) => head.put(new Uint8Array(12), 1));
        return [...seen, await codeOf(connect(NAME))];`;
      expect(await (await open()).run(script)).toEqual(["write-failed", "no error", ["view a(1)"], "damaged"]);
    });
  });

  test("a worker shares the store with its page", async () => {
    const worker = `self.window = self; importScripts("${browser.origin}/page.js");
      onmessage = async ({ data }) => (await connect(data)).transact(increment);`;
    const script = `new Worker(URL.createObjectURL(new Blob([${JSON.stringify(worker)}]))).postMessage(NAME);
      await until(() => db.version === 1);
      return contents(db);`;
    expect(await (await open()).run(script)).toEqual([["n", "1"]]);
  });

  test("a tab that keeps the lock makes others busy and behind, until it lets go", async () => {
    const [holder, tab] = [await open(), await open()];
    await tab.run(`db = await connect(NAME, { timeout: 300 }); states = [];
      db.behind$.subscribe((error) => states.push(error?.code ?? "current"));`);
    await holder.run(`held = true;
      await new Promise((locked) => raw(NAME, async ({ log }) => { while (held) locked(await resultOf(log.count())); }));`);
    expect(await tab.run("return codeOf(db.transact(increment))")).toBe("busy");
    await tab.run("await until(() => db.behind)");
    await holder.run("held = false");
    expect(await tab.run("await until(() => !db.behind); return [await db.transact(increment), states]")).toEqual([
      1,
      ["current", "busy", "current"],
    ]);
  });

  describe("a tab that stops keeps no other from writing", () => {
    /** Two tabs. The second has the lock until it runs `held = false`, so the first one's transactions wait. */
    async function tabs() {
      const [stopping, other] = [await open(), await open()];
      await other.run(`db = await connect(NAME, { timeout: 5000 }); held = true;
        await new Promise((locked) => raw(NAME, async ({ log }) => { while (held) locked(await resultOf(log.count())); }));`);
      return [stopping, other];
    }

    test.each([
      ["before it is frozen", "write()"],
      ["as it is frozen, by a listener that comes first", `addEventListener("freeze", write, { capture: true })`],
      ["as it is frozen, by a listener that comes last", `document.addEventListener("freeze", write)`],
    ])("if it calls transact %s, and that runs once when it wakes", async (_, call) => {
      const [frozen, other] = await tabs();
      await frozen.run(`runs = 0; write = () => void (done = db.transact((tx) => (runs++, increment(tx)))); ${call}`);
      const wake = await frozen.freeze();
      expect(await other.run("held = false; return db.transact(increment)")).toBe(1);
      await wake();
      expect(await frozen.run("return [await done, runs, db.behind]")).toEqual([2, 1, undefined]);
    });

    test("if it is frozen at any moment, and no commit is lost or made twice", async () => {
      const [frozen, other] = await tabs();
      await other.run("held = false");
      // Commits this large keep a compaction going.
      await frozen.run(`count = 0; going = true; done = (async () => {
        for (; going; count++) await db.transact((tx) => (increment(tx), tx.put("pad", [String(count).padEnd(200000, ".")])));
      })()`);
      for (let round = 0; round < 5; round++) {
        await frozen.run("const before = count; await until(() => count > before)");
        const wake = await frozen.freeze();
        await other.run("await db.transact(increment)");
        await wake();
      }
      const count = await frozen.run("going = false; await done; return count");
      expect(await other.run("return db.transact(increment)")).toBe(count + 6);
    });

    test("if it stops without notice while it reads", async () => {
      const [paused, other] = await tabs();
      const tools = await paused.tools();
      await tools.send("Debugger.enable");
      const stopped = new Promise((resolve) => tools.once("Debugger.paused", resolve));
      // A word of a commit makes it read, and that read waits for the lock.
      await paused.run(`new BroadcastChannel("livedag " + NAME).postMessage(1); setTimeout(() => { debugger; }, 300)`);
      await stopped;
      expect(await other.run("held = false; return db.transact(increment)")).toBe(1);
      await tools.send("Debugger.resume");
      await paused.run("await until(() => db.version === 1)");
    });
  });

  test("a full quota fails the commit, loses none that has resolved, and the store goes on", async () => {
    const tab = await browser.newTab();
    const tools = await tab.tools();
    // The browser remembers for a while how much room an origin had, so this test has an origin of its own.
    const origin = await browser.newOrigin();
    await tab.page.goto(origin);
    await tools.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 1 << 20 });
    await connected(tab);
    const { stored, error } = await tab.run(`
      noise = () => JSON.stringify(Array.from(crypto.getRandomValues(new Uint32Array(15000)), (n) => n.toString(36)).join(""));
      for (let stored = 0; stored < 100; stored++) {
        const error = await db.transact((tx) => tx.put("k" + stored, noise())).catch((error) => error);
        if (error) return { stored, error: [error.code, error.reason] };
      }`);
    expect(error).toEqual(["write-failed", expect.stringContaining("quota")]);
    expect(stored).toBeGreaterThan(0);
    const state = `const again = await connect(NAME);
      return [db.size, commits.length, again.size, String(contents(again)) === String(contents(db))]`;
    expect(await tab.run(state)).toEqual([stored, stored, stored, true]);
    await tools.send("Storage.overrideQuotaForOrigin", { origin });
    await tab.run(`await db.transact((tx) => tx.put("later", noise()))`);
    expect(await tab.run(state)).toEqual([stored + 1, stored + 1, stored + 1, true]);
  });

  describe("a database that goes away ends the observables and all writing, and can still be read", () => {
    const remove = "await resultOf(indexedDB.deleteDatabase(NAME));";
    const outcome = `await until(() => ending);
      return [ending, db.behind.code, await codeOf(db.transact(increment)), contents(db)]`;
    const ended = (code: string) => [code, code, code, [["n", "1"]]];
    let tab: Tab;
    beforeEach(async () => (tab = await open()).run("await db.transact(increment)"));
    const exists = () => tab.run("return (await indexedDB.databases()).some(({ name }) => name === NAME)");

    test("as another tab deletes it", async () => {
      await (await open()).run(remove);
      expect([await tab.run(outcome), await exists()]).toEqual([ended("store-replaced"), false]);
    });

    test("as it is deleted and made again, up to the same version", async () => {
      const other = await open();
      await other.run(`indexedDB.deleteDatabase(NAME); db = await connect(NAME); await db.transact(increment);`);
      expect(await tab.run(outcome)).toEqual(ended("store-replaced"));
      expect(await other.run("return db.transact(increment)")).toBe(2);
    });

    test("as the user clears the site's data", async () => {
      const { origin } = browser;
      await (await tab.tools()).send("Storage.clearDataForOrigin", { origin, storageTypes: "indexeddb" });
      expect([await tab.run(outcome), await exists()]).toEqual([ended("store-replaced"), false]);
    });

    test("as a later release upgrades it", async () => {
      await tab.run("(await resultOf(indexedDB.open(NAME, 2))).close()");
      expect(await tab.run(outcome)).toEqual(ended("newer-format"));
      expect(await tab.run("return codeOf(connect(NAME))")).toBe("newer-format");
    });

    test("as its last commit is lost", async () => {
      await tab.run("await raw(NAME, ({ log }) => void log.clear())");
      expect(await tab.run(outcome)).toEqual(ended("store-replaced"));
    });
  });

  test("a database that is damaged, or another program's, is refused", async () => {
    const tab = await browser.newTab();
    const harms = [
      "log.delete(2)",
      "snapshot.clear()",
      "head.clear()",
      "log.put(null, 2)",
      "log.put({ version: 2, block: 'text' }, 2)",
      "log.put({ ...(await resultOf(log.get(1))), version: 2 }, 2)",
      "const entry = await resultOf(log.get(3)); entry.block[12] ^= 1; log.put(entry, 3)",
    ];
    for (const harm of harms) {
      const code = await tab.run(`const name = ${JSON.stringify(harm)}, db = await connect(name);
        for (let i = 0; i < 3; i++) await db.transact(increment);
        await db.close();
        await raw(name, async ({ head, snapshot, log }) => { ${harm} });
        return codeOf(connect(name));`);
      expect([harm, code]).toEqual([harm, "damaged"]);
    }
    const foreign = `const request = indexedDB.open("foreign", 3);
      request.onupgradeneeded = () => request.result.createObjectStore("notes");
      (await resultOf(request)).close();
      return [await codeOf(connect("foreign")), ...(await resultOf(indexedDB.open("foreign"))).objectStoreNames]`;
    expect(await tab.run(foreign)).toEqual(["not-a-store", "notes"]);
  });

  describe("compaction", () => {
    const PAD = `pad = (n, size) => JSON.stringify(String(n).padEnd(size, "."));
      size = () => raw(NAME, async ({ snapshot, log }) => {
        const [parts, entries] = await Promise.all([resultOf(snapshot.getAll()), resultOf(log.getAll())]);
        return [...parts, ...entries.map(({ block }) => block)].reduce((sum, { length }) => sum + length, 0);
      });
      agrees = async () => String(contents(await connect(NAME))) === String(contents(db));`;

    test("keeps the size in proportion while two tabs overwrite, and each sees every commit", async () => {
      const tabs = [await open(), await open()];
      const writing = `${PAD} let largest = 0;
        for (let n = 0; n < 150; n++) {
          await db.transact((tx) => tx.put("k" + (n % 3), pad(tx.version, 20000)));
          if (n % 25 === 24) largest = Math.max(largest, await size());
        }
        await until(() => db.version === 300);
        return [largest, commits.length, await agrees()];`;
      for (const [largest, ...rest] of await Promise.all(tabs.map((tab) => tab.run(writing)))) {
        expect(largest).toBeLessThan(1_500_000);
        expect(rest).toEqual([300, true]);
      }
    });

    test("merges small commits, and gives back the room of deleted roots", async () => {
      const script = `${PAD}
        await Promise.all(Array.from({ length: 6000 }, (_, n) => db.transact((tx) => tx.put("k" + n, pad(n, 200)))));
        await until(async () => (await raw(NAME, ({ log }) => resultOf(log.count()))) < 4000);
        const whole = await agrees();
        await db.transact((tx) => [...tx.keys()].slice(1).forEach((key) => tx.delete(key)));
        await until(async () => (await size()) < 600000);
        return [whole, await agrees(), db.size];`;
      expect(await (await open()).run(script)).toEqual([true, true, 1]);
    });

    test("gives a tab that the log has left behind one net commit", async () => {
      const [writer, sleeper] = [await open(), await browser.newTab()];
      await writer.run(`await db.transact((tx) => tx.putAll([["gone", "1"], ["same", "2"]]))`);
      await sleeper.run("setInterval = () => 0; BroadcastChannel = class { postMessage() {} close() {} }");
      await connected(sleeper);
      await writer.run(`${PAD} await db.transact((tx) => tx.delete("gone"));
        for (let n = 0; n < 20; n++) await db.transact((tx) => tx.put("pad", pad(n, 100000)));
        await until(() => raw(NAME, async ({ log }) => !(await resultOf(log.count(2)))));`);
      const script = `${PAD} await db.transact(increment);
        return [await agrees(), ...commits.map(({ version, changes }) => [version, ...changes.map(({ key }) => key)])]`;
      expect(await sleeper.run(script)).toEqual([true, [22, "pad", "gone"], [23, "n"]]);
    });

    test("that fails costs no commit, and is made up for at the next opening", async () => {
      const script = `${PAD} const { clear } = IDBObjectStore.prototype;
        let tries = 0;
        IDBObjectStore.prototype.clear = function () { tries++; clear.call(this); this.transaction.abort(); };
        for (let n = 0; n < 30; n++) await db.transact((tx) => tx.put("pad", pad(n, 100000)));
        await db.close();
        const before = await size();
        IDBObjectStore.prototype.clear = clear;
        const whole = await agrees();
        await until(async () => (await size()) < 700000);
        return [tries > 0 && tries < 10, before > 3e6, whole, await agrees()];`;
      expect(await (await open()).run(script)).toEqual([true, true, true, true]);
    });
  });
});
