import {
  chmodSync,
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import Sqlite from "better-sqlite3";
import fc from "fast-check";
import { type OpenOptions, openStore } from "../../../src/sqlite";
import { loadDriver } from "../../../src/storage/driver";
import { LivedagError, parse, type Store, term } from "../../../src/index";
import { refusal } from "../../refusal";
import { behavesAsAStore } from "../behaviour";
import { contents } from "../../contents";
import { commitsOf, until, wideText } from "../observing";
import { newPath, run, runBlocking, start } from "../scratch";

let path: string;
/** Script that opens `path` as `store`. */
let opening: string;
const stores: Store[] = [];
const open = (options?: OpenOptions) => stores[stores.push(openStore(path, options)) - 1];
const closeAll = () => stores.splice(0).forEach((store) => store.close());

beforeEach(() => {
  path = newPath();
  opening = `const path = ${JSON.stringify(path)}, store = openStore(path);`;
});
afterEach(closeAll);

function raw<T>(work: (db: Sqlite.Database) => T): T {
  const db = new Sqlite(path);
  try {
    return work(db);
  } finally {
    db.close();
  }
}
const valueOf = (query: string) => raw((db) => db.prepare(query).pluck().get() as number);
const filesBeside = () =>
  readdirSync(dirname(path)).map((name) => [name, readFileSync(join(dirname(path), name)).toString("base64")]);
/** A string of `size` bytes, different for each `n`. */
const padded = (n: number, size: number) => JSON.stringify(String(n).padEnd(size, "."));

describe("as a store", () => behavesAsAStore(async () => async () => openStore(path)));

describe("among processes", () => {
  test("a preview sees their commits, and neither needs nor takes the lock", () => {
    const [store, other] = [open(), open()];
    other.put("n", "1");
    const holding = other.begin();
    expect(store.preview((tx) => tx.put("n", "2")).map(({ before }) => String(before))).toEqual(["1"]);
    expect(refusal(() => store.put("n", "2")).code).toBe("busy");
    holding.rollback();
    store.preview(() => other.put("n", "3"));
    expect(contents(open())).toEqual([["n", "3"]]);
  });

  test("writers killed at any moment leave every commit whole or absent", async () => {
    // The pads are so large that kills also fall within compactions.
    const writer = `${opening} for (;;) say(store.transact(() => {
      const n = store.version + 1;
      store.put("last", String(n));
      store.put("pad", JSON.stringify(String(n).padEnd(100000, ".")));
      store.put("entry" + n, "entry(" + n + ")");
      return n;
    }));`;
    const follower = open();
    for (const delay of fc.sample(fc.noBias(fc.nat(60)), { seed: 6, numRuns: 4 })) {
      const writers = [start(writer), start(writer)];
      await Promise.race(writers.map(({ spoke }) => spoke));
      await sleep(delay);
      writers.forEach(({ kill }) => kill());
      const ends = await Promise.all(writers.map(({ ended }) => ended));
      const acknowledged = ends.flatMap(({ said }) => said);
      expect(ends.map(({ status }) => status)).toEqual([null, null]);
      expect(new Set(acknowledged).size).toBe(acknowledged.length);
      const store = open();
      const { version } = store;
      expect(version).toBeGreaterThanOrEqual(Math.max(1, ...acknowledged));
      expect([store.get("last")!.toJS(), store.count("entry(_)")]).toEqual([version, version]);
      expect(String(store.get("pad"))).toBe(padded(version, 100_000));
      await until(() => follower.version === version);
      expect(contents(follower)).toEqual(contents(store));
    }
  });

  test("processes that make one file at once lose no update", async () => {
    const add = `${opening} for (let i = 0; i < 100; i++) store.transact(() => store.put("n", String((store.get("n")?.toJS() ?? 0) + 1)));`;
    await Promise.all([1, 2, 3, 4].map(() => run(add)));
    expect(contents(open())).toEqual([["n", "400"]]);
  });

  test("an idle store, even a watched one, lets a script end", async () => {
    expect(
      await run(`${opening} store.live("?x").subscribe((rows) => say(rows.length)); store.put("a", "1");`),
    ).toEqual([0, 1]);
  });

  test("a write waits for the lock, until the timeout or an interruption, and opening does not", async () => {
    const holder = start(
      `${opening} store.begin(); store.put("never", "1"); say("locked"); setInterval(() => {}, 1000);`,
    );
    try {
      await holder.spoke;
      expect(refusal(() => open({ timeout: 30 }).put("a", "1")).code).toBe("busy");
      let asked = 0;
      expect(refusal(() => open({ interrupt: () => ++asked > 5 }).put("a", "1")).code).toBe("interrupted");
    } finally {
      holder.kill();
    }
    stores[1].close();
    open().put("b", "2");
    expect(contents(open())).toEqual([["b", "2"]]);
  });

  test("two stores in one process do not wait for each other", () => {
    const [one, other] = [open(), open()];
    expect(one.transact(() => refusal(() => other.put("a", "1")).code)).toBe("busy");
    other.put("a", "1");
    expect(other.version).toBe(1);
  });

  test("nor when they reach the file by different links", () => {
    const folder = newPath();
    symlinkSync(dirname(path), folder);
    const one = openStore(join(folder, "store.db"));
    const other = open({ timeout: 5000 });
    stores.push(one);
    expect(one.transact(() => refusal(() => other.put("a", "1")).reason)).toMatch(/in this process/);
  });

  test("a copy by VACUUM INTO is only read until it is written, and then readers fail no write", () => {
    open().put("a", "1");
    const copy = newPath();
    raw((db) => db.prepare("VACUUM INTO ?").run(copy));
    path = copy;
    const before = filesBeside();
    const [store, other] = [open({ timeout: 1000 }), open()];
    expect(filesBeside()).toEqual(before);
    store.put("b", "2");
    raw((db) => {
      db.exec("BEGIN; SELECT * FROM log");
      store.put("c", "3");
      other.put("d", "4");
    });
    expect([...other.keys()]).toEqual(["a", "b", "c", "d"]);
  });

  test("undo is stored, and another's commit clears it", () => {
    const [one, other] = [open(), open()];
    one.putAll([
      ["a", "1"],
      ["b", "2"],
    ]);
    one.delete("a");
    one.undo();
    expect([...open().keys()]).toEqual(["a", "b"]);
    other.put("c", "3");
    expect(one.undo()).toBe(false);
    expect([...one.keys()]).toEqual(["a", "b", "c"]);
  });
});

describe("the file's size", () => {
  test("an edit of a large root adds a few bytes", () => {
    const store = open();
    store.put("wide", wideText(20_000));
    for (let i = 0; i < 20; i++) store.set("wide", [i * 999, 1], "edited");
    store.undo();
    expect(valueOf("SELECT max(length(block)) FROM log WHERE version > 1")).toBeLessThan(60);
    expect(contents(open())).toEqual(contents(store));
  });

  test("it stays in proportion under overwriting, also when each process writes little", () => {
    for (let n = 0; n < 400; n++) {
      if (n % 10 === 0) closeAll();
      (stores[0] ?? open()).put(`k${n % 3}`, padded(n, 20_000));
      expect(statSync(path).size + statSync(`${path}-wal`).size).toBeLessThan(3 << 20);
    }
    expect(contents(open())).toEqual([399, 397, 398].map((n) => [`k${n % 3}`, padded(n, 20_000)]));
  });

  test.each<[string, (store: Store) => unknown]>([
    ["deleted", (store) => store.delete("large")],
    ["cut out of a root", (store) => store.set("large", [0], "small")],
  ])("it shrinks when the data is %s", (_, remove) => {
    const store = open();
    store.put("large", `f([${Array.from({ length: 3000 }, (_, n) => padded(n, 1000))}], ${wideText(100)})`);
    remove(store);
    expect(statSync(path).size + statSync(`${path}-wal`).size).toBeLessThan(100_000);
    expect(contents(open())).toEqual(contents(store));
  });

  test("roots that came one by one are merged into the snapshot, where they share their subterms", () => {
    const [store, common] = [open(), parse(wideText(1000))];
    for (let n = 0; n < 300; n++) store.put(`k${n}`, term`g(${n}, ${common})`);
    closeAll();
    expect(statSync(path).size).toBeLessThan((300 * String(common).length) / 2);
    expect(open().count("g(_, _)")).toBe(300);
  });

  test("a commit too large for the log becomes a snapshot in several parts", async () => {
    const said = await run(`${opening} const follower = openStore(path);
      store.putAll(Array.from({ length: 17 }, (_, n) => ["k" + n, JSON.stringify(String(n).padEnd(4 << 20))]));
      follower.transact(() => {});
      say([...follower.keys()].filter((key) => follower.get(key).equals(store.get(key))).length);`);
    expect([said, valueOf("SELECT count(*) FROM log"), valueOf("SELECT parts FROM head")]).toEqual([[17], 0, 9]);
  });
});

describe("a compaction by another process", () => {
  test("does not show to a reader that keeps up", () => {
    const [writer, reader] = [open(), open()];
    const commits = commitsOf(reader);
    for (let n = 1; n <= 200; n++) {
      writer.put("k", padded(n, 10_000));
      if (n % 20 === 0) reader.transact(() => {});
    }
    expect(valueOf("SELECT min(version) FROM log")).toBeGreaterThan(50);
    expect(commits.map(({ changes }) => String(changes[0].after))).toEqual(
      commits.map((_, i) => padded(i + 1, 10_000)),
    );
    expect(commits).toHaveLength(200);
  });

  test("gives a reader that has fallen behind one net commit", async () => {
    const [writer, reader] = [open(), open()];
    writer.putAll([
      ["moved", "f(0)"],
      ["same", "f(1)"],
      ["gone", "f(2)"],
      ["changed", "f(3)"],
    ]);
    await until(() => reader.version === 1);
    const commits = commitsOf(reader);
    let rows: string[] = [];
    reader.live("f(?n)").subscribe((all) => (rows = all.map(({ key, term }) => `${key}: ${term}`)));
    writer.transact(() => (writer.delete("gone"), writer.delete("moved"), writer.put("moved", "f(0)")));
    writer.put("changed", "f(3.0)");
    for (let n = 0; n < 20; n++) writer.put("pad", padded(n, 100_000));
    await until(() => reader.version === writer.version);
    expect(commits).toHaveLength(1);
    expect(commits[0].changes.map(({ key }) => key)).not.toContain("same");
    expect(rows).toEqual(["same: f(1)", "changed: f(3.0)", "moved: f(0)"]);
    expect(contents(reader)).toEqual(contents(writer));
  });
});

describe("a write that fails", () => {
  /** Script that tries a put, and says the error's code, the keys and the number of commits emitted. */
  const attempt = (value: string) => `{
    let emitted = 0, code;
    store.changes$.subscribe(() => emitted++);
    try { store.put("new", ${value}); } catch (error) { code = error.code; }
    say([code, [...store.keys()], emitted]);
  }`;

  beforeEach(() => (open().put("old", "1"), closeAll()));

  test("for lack of room changes nothing, and the store goes on", async () => {
    const said = await run(`${opening} ${attempt('JSON.stringify("x".repeat(2e6))')} ${attempt('"2"')}`, "-f 400");
    expect(said).toEqual([
      ["write-failed", ["old"], 0],
      [null, ["old", "new"], 1],
    ]);
    expect(contents(open())).toEqual([
      ["old", "1"],
      ["new", "2"],
    ]);
  });

  test.each(["file", "folder"])(
    "as the %s is read-only changes nothing, and leaves nothing beside it",
    async (which) => {
      const before = filesBeside();
      const [file, folder] = which === "file" ? [0o444, 0o777] : [0o666, 0o555];
      chmodSync(path, file);
      chmodSync(dirname(path), folder);
      // Root may write anything. The driver is loaded first, since its folder may be closed to others.
      const unprivileged =
        'new (require("better-sqlite3"))().close(); if (process.getuid() === 0) process.setuid(65534);';
      const said = await run(`${unprivileged} ${opening} ${attempt('"2"')} store.close();`);
      expect(said).toEqual([["write-failed", ["old"], 0]]);
      expect(filesBeside()).toEqual(before);
      const reader = start(`${unprivileged} ${opening} say(store.size); const wait = setTimeout(() => {}, 20000);
      store.changes$.subscribe(() => { say(store.size); clearTimeout(wait); });`);
      await reader.spoke;
      chmodSync(path, 0o644);
      chmodSync(dirname(path), 0o755);
      open().put("later", "3");
      expect(await reader.ended).toEqual({ status: 0, said: [1, 2] });
    },
  );

  test("in a compaction does not fail its commit", () => {
    raw((db) => db.exec("CREATE TRIGGER no BEFORE INSERT ON snapshot BEGIN SELECT raise(ROLLBACK, 'no room'); END"));
    const store = open();
    for (let n = 0; n < 10; n++) store.put("pad", padded(n, 100_000));
    expect([valueOf("SELECT version FROM head"), open().version]).toEqual([0, 11]);
    raw((db) => db.exec("DROP TRIGGER no"));
    for (let n = 0; n < 10; n++) store.put("pad", padded(n, 100_000));
    expect(valueOf("SELECT version FROM head")).toBeGreaterThan(11);
    expect(contents(open())).toEqual(contents(store));
  });

  test("as the file has been deleted is refused", () => {
    const store = open();
    rmSync(path);
    expect(refusal(() => store.put("new", "2")).code).toBe("store-replaced");
    expect(contents(store)).toEqual([["old", "1"]]);
  });
});

describe("a file that is refused, and left untouched", () => {
  const fill = () => {
    const store = open();
    store.put("wide", wideText(1000));
    for (let n = 0; n < 3; n++) store.set("wide", [n], "edited");
    closeAll();
  };
  const altered = (script: string) => () => (fill(), raw((db) => db.exec(script)));

  test.each<[string, string, () => unknown]>([
    ["text", "not-a-store", () => writeFileSync(path, "a + b\n".repeat(1000))],
    ["one byte", "not-a-store", () => writeFileSync(path, "x")],
    ["another program's", "not-a-store", () => raw((db) => db.exec("CREATE TABLE log (line)"))],
    [
      "another program's, in WAL mode",
      "not-a-store",
      () => raw((db) => db.exec("PRAGMA journal_mode = WAL; CREATE TABLE t (x)")),
    ],
    ["another program's, without tables", "not-a-store", () => raw((db) => db.exec("PRAGMA application_id = 7"))],
    ["a newer format", "newer-format", altered("PRAGMA user_version = 2; DROP TABLE log")],
    ["no format", "damaged", altered("PRAGMA user_version = 0")],
    ["a missing table", "damaged", altered("DROP TABLE log")],
    ["a missing commit", "damaged", altered("DELETE FROM log WHERE version = 3")],
    ["a missing snapshot", "damaged", altered("DELETE FROM snapshot")],
    ["a wrong head", "damaged", altered("UPDATE head SET version = 4")],
    [
      "a block in the wrong row",
      "damaged",
      altered("UPDATE log SET block = (SELECT block FROM log WHERE version = 2) WHERE version = 3"),
    ],
    ["half a file", "damaged", () => (fill(), truncateSync(path, statSync(path).size / 2))],
  ])("%s", (_, code, make) => {
    make();
    const before = filesBeside();
    const error = refusal(open);
    expect([error.code, error.message.includes(path)]).toEqual([code, true]);
    expect(filesBeside()).toEqual(before);
  });

  test("another program's, with a write-ahead log that a crash has left", async () => {
    const crash = `new (require("better-sqlite3"))(${JSON.stringify(path)}).exec("PRAGMA journal_mode = WAL; CREATE TABLE t (x)");
      process.kill(process.pid, "SIGKILL");`;
    await start(crash).ended;
    const bytes = () => [readFileSync(path), readFileSync(`${path}-wal`)];
    const before = bytes();
    expect(refusal(open).code).toBe("not-a-store");
    expect(bytes()).toEqual(before);
  });

  test("a changed byte is refused or does not matter, wherever it is", () => {
    fill();
    const [sound, expected] = [readFileSync(path), contents(open())];
    closeAll();
    const used = [...sound.keys()].filter((at) => sound[at] !== 0 || at % 4096 < 12);
    const places = [...used.filter((at) => at % 4096 < 12 || at < 100), ...used.filter((_, i) => i % 97 === 0)];
    let refused = 0;
    for (const at of places) {
      const changed = Buffer.from(sound).fill(sound[at] ^ (1 << (at % 8)), at, at + 1);
      writeFileSync(path, changed);
      try {
        expect(contents(open())).toEqual(expected);
        closeAll();
      } catch (error) {
        if (!(error instanceof LivedagError)) throw error;
        expect(readFileSync(path).equals(changed)).toBe(true);
        refused++;
      }
    }
    expect(refused).toBeGreaterThan(places.length / 2);
  });

  test.each([
    ["newer-format", "PRAGMA user_version = 2"],
    ["damaged", "INSERT INTO log VALUES (2, 0, x'00112233445566778899')"],
    ["store-replaced", "DELETE FROM log"],
  ])("%s while it is open ends the observables and all writing", async (code, script) => {
    const store = open();
    store.put("a", "1");
    const errors: string[] = [];
    store.live("?x").subscribe({ error: (error) => errors.push(error.code) });
    raw((db) => db.exec(script));
    await until(() => errors.length > 0);
    expect([errors, refusal(() => store.put("b", "2")).code]).toEqual([[code], code]);
  });
});

describe("a file that is replaced while it is open", () => {
  let backup: string;
  beforeEach(() => (backup = newPath()));
  /** Script that copies a database over another, as `.backup` and `.restore` do. */
  const copying = (from: string, to: string) =>
    `await new (require("better-sqlite3"))(${JSON.stringify(from)}).backup(${JSON.stringify(to)});`;
  /** Runs a script while this process looks at nothing, and gives the error that then ends the store's watchers. */
  async function endingAfter(store: Store, script: string) {
    const errors: string[] = [];
    store.live("?x").subscribe({ error: (error) => errors.push(error.code) });
    runBlocking(script);
    await until(() => errors.length > 0);
    return [...errors, refusal(() => store.put("refused", "1")).code];
  }

  test.each([
    ["another commit", 'store.put("other", "1")'],
    ["more commits than were lost", 'for (const key of "wxyz") store.put(key, "1")'],
    ["a different commit, and then the same last one", 'store.put("a", "3"); store.put("b", "4")'],
  ])("by a backup is noticed, though %s followed", async (_, commits) => {
    const store = open();
    store.put("a", "1");
    runBlocking(copying(path, backup));
    store.put("a", "2");
    store.put("b", "4");
    const ending = await endingAfter(store, `${copying(backup, path)} ${opening} ${commits}`);
    expect([ending, String(store.get("a"))]).toEqual([["store-replaced", "store-replaced"], "2"]);
  });

  test("by a backup whose history has since been compacted gives the file's data, as one net commit", async () => {
    const store = open();
    runBlocking(copying(path, backup));
    store.put("lost", "1");
    store.put("b", "4");
    const commits = commitsOf(store);
    const compacting = `for (let n = 0; n < 7; n++) store.put("pad", JSON.stringify(String(n).padEnd(100000)));`;
    runBlocking(`${copying(backup, path)} ${opening} store.put("a", "1"); store.put("b", "4"); ${compacting}`);
    await until(() => commits.length > 0);
    expect([commits.length, contents(store)]).toEqual([1, contents(open())]);
  });

  test("by a backup of the same state, or by VACUUM, goes on", async () => {
    const store = open();
    store.put("a", "f(1)");
    const commits = commitsOf(store);
    runBlocking(`${copying(path, backup)} ${copying(backup, path)} ${opening} store.put("b", "2");`);
    store.put("c", "3");
    raw((db) => db.exec("VACUUM"));
    store.put("d", "4");
    expect(commits.map(({ changes }) => changes.map(({ key }) => key))).toEqual([["b"], ["c"], ["d"]]);
  });

  test("by a new one is noticed, and closing leaves the new one whole", async () => {
    const store = open();
    store.put("old", "1");
    for (const suffix of ["", "-wal", "-shm"]) rmSync(path + suffix);
    const crashing = `${opening} store.put("new", "2"); process.kill(process.pid, "SIGKILL");`;
    expect(await endingAfter(store, crashing)).toEqual(["store-replaced", "store-replaced"]);
    closeAll();
    expect(contents(open())).toEqual([["new", "2"]]);
  });
});

describe("opening", () => {
  test("an empty file is a new store", () => {
    writeFileSync(path, "");
    open().put("a", "1");
    expect(contents(open())).toEqual([["a", "1"]]);
  });

  test("what is no file, and a wrong option, are refused", () => {
    expect(refusal(() => openStore(join(path, "below.db"))).message).toMatch(/its folder does not exist/);
    expect(refusal(() => openStore(dirname(path))).message).toMatch(/it is a folder/);
    for (const bad of ["", ":memory:", `${path} `, "postgres://ada:s3cret@127.0.0.1/db", undefined]) {
      const error = refusal(() => openStore(bad as string));
      expect([error.code, error.message.includes("s3cret")]).toEqual(["bad-argument", false]);
    }
    expect(refusal(() => open({ timeout: NaN })).code).toBe("bad-argument");
    expect(existsSync(path)).toBe(false);
  });

  test("without the driver, the error says what to install", () => {
    const absent = () => createRequire(path)("./better-sqlite3");
    expect(refusal(() => loadDriver("SQLite", "better-sqlite3@12", absent)).hint).toBe("npm install better-sqlite3@12");
  });

  // This file was written by the first release. Never write it again: users' files are like it.
  test("a file of format version 1 opens, and takes new commits", () => {
    copyFileSync(join(__dirname, "../fixtures", "version-1.db"), path);
    const expected = JSON.parse(readFileSync(join(__dirname, "../fixtures", "version-1.json"), "utf8"));
    const store = open();
    expect({ version: store.version, roots: contents(store) }).toEqual(expected);
    store.put("later", "1");
    expect(contents(open())).toEqual([...expected.roots, ["later", "1"]]);
  });
});
