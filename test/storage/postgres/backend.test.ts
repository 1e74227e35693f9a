import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { inspect } from "node:util";
import fc from "fast-check";
import { Client } from "pg";
import { connect } from "../../../src/postgres";
import type { Store } from "../../../src/index";
import { refusal } from "../../refusal";
import { behavesAsAStore } from "../behaviour";
import { freePort, PASSWORD, sql } from "../cluster";
import { contents } from "../../contents";
import { commitsOf, rejection, until, upTo, wideText } from "../observing";
import { clientsOf, increment } from "./clients";
import type { Fault } from "./relay";
import { run, start } from "../scratch";
import { describeWithServer } from "../server";

const everything = (value: unknown) => inspect(value, { depth: 20, showHidden: true });

test("a URL that cannot be used is refused without being repeated", async () => {
  const port = await freePort();
  const urls = [
    ...["s3cret/x", "s3cret?x", "s3cret#x", "1/s3cret", "x@y/s3cret"].map(
      (password) => `postgres://127.0.0.1:${password}@127.0.0.1:${port}/db`,
    ),
    "postgres://ada:s3cret@127.0.0.1:port/db",
    `postgres://ada:s3cret@127.0.0.1:${port}/db?sslrootcert=missing.pem`,
    `mysql://ada:s3cret@127.0.0.1:${port}/db`,
    "host=127.0.0.1 password=s3cret",
    undefined,
  ];
  for (const url of urls) {
    const error = await rejection(connect(url as string));
    expect([url, error.code, everything(error).includes("s3cret")]).toEqual([url, "bad-url", false]);
  }
  const error = await rejection(connect(`postgres://ada:s3cret@127.0.0.1:${port}/db`));
  expect([error.code, everything(error).includes("s3cret")]).toEqual(["cannot-open", false]);
  expect(error.message).toContain(`"db" at 127.0.0.1:${port}`);
});

describeWithServer("on PostgreSQL", (cluster) => {
  let url: string;
  const { open, relayed, valueOf } = clientsOf(cluster, (each) => (url = each));

  describe("as a store", () => behavesAsAStore(async () => () => connect(url)));

  describe("many clients", () => {
    test("make the tables at once, lose no update, and see one order", async () => {
      const clients = await Promise.all(upTo(8).map(() => open()));
      const seen = clients.map(commitsOf);
      const results = await Promise.all(clients.flatMap((db) => upTo(25).map(() => db.transact(increment))));
      expect(results.sort((a, b) => a - b)).toEqual(upTo(200));
      await until(() => clients.every(({ version }) => version === 200));
      for (const commits of seen) expect(commits.map(({ changes }) => changes[0].after!.toJS())).toEqual(upTo(200));
    });

    test("writers killed at any moment leave every commit whole or absent", async () => {
      const db = await open();
      const writer = `const db = await connect(${JSON.stringify(url)});
        for (;;) say(await db.transact((tx) => { const n = tx.version + 1; tx.put("l" + n, "left(1)"); tx.put("r" + n, "right(1)"); return n; }));`;
      for (const delay of fc.sample(fc.noBias(fc.nat(50)), { seed: 6, numRuns: 4 })) {
        const { spoke, kill, ended } = start(writer);
        await spoke;
        await sleep(delay);
        kill();
        const { said } = await ended;
        await db.transact(() => {});
        expect(db.version).toBeGreaterThanOrEqual(said.at(-1));
        expect([db.count("left(_)"), db.count("right(_)")]).toEqual([db.version, db.version]);
      }
    });

    test("a notification is only a hint", async () => {
      const [writer, reader] = [await open(), await open()];
      const commits = commitsOf(reader);
      const channel = `livedag_${await valueOf("SELECT 'livedag_store'::regclass::oid")}`;
      await sql(url, `NOTIFY ${channel}, '99'; NOTIFY ${channel}, 'nonsense'`);
      // A commit is made to appear without its notification: copied in from another store.
      const original = url.split("%3D")[1];
      const copyUrl = await cluster.newUrl();
      await (await open({}, copyUrl)).transact(increment);
      await sql(
        copyUrl,
        `INSERT INTO ${original}.livedag_writes TABLE livedag_writes;
        INSERT INTO ${original}.livedag_commits SELECT * FROM livedag_commits WHERE version = 1`,
      );
      await until(() => reader.version === 1);
      await writer.transact(increment);
      await until(() => reader.version === 2);
      expect(commits.map(({ changes }) => String(changes[0].after))).toEqual(["1", "2"]);
    });

    test("a write waits for the lock until the timeout, and reading does not", async () => {
      await (await open()).transact(increment);
      const holder = new Client(url);
      await holder.connect();
      await holder.query("BEGIN; LOCK TABLE livedag_store IN EXCLUSIVE MODE");
      const db = await open({ timeout: 200 });
      expect((await rejection(db.transact(increment))).code).toBe("busy");
      await holder.end();
      expect(await db.transact(increment)).toBe(2);
    });
  });

  describe("a client", () => {
    test("shows nothing before the server has it, and cannot be written from outside", async () => {
      const db = await open();
      let during: Promise<boolean>;
      const [tx, node] = await db.transact((tx) => {
        tx.put("a", "f(1)");
        during = Promise.resolve().then(() => db.has("a"));
        return [tx, tx.node("a")] as const;
      });
      expect(await during!).toBe(false);
      expect(refusal(() => tx.put("b", "2")).code).toBe("read-only");
      refusal(() => node.setReference(0, null));
      expect([contents(db), "put" in db]).toEqual([[["a", "f(1)"]], false]);
    });

    test("finishes its transactions on closing, and then lets a script end", async () => {
      const script = `const db = await connect(${JSON.stringify(url)});
        for (const key of "abc") db.transact((tx) => tx.put(key, "1"));
        await db.close(); say(db.version);`;
      expect(await run(script)).toEqual([3]);
    });

    test("stores a large commit whole or not at all", async () => {
      const [db, relay] = await relayed();
      const load = (tx: Store) => tx.putAll(upTo(3000).map((n) => [`k${n}`, JSON.stringify(String(n).padEnd(400))]));
      relay.on("NOTIFY", "drop-request");
      expect((await rejection(db.transact(load))).code).toBe("connection-lost");
      expect([db.size, await valueOf("SELECT count(*) FROM livedag_writes")]).toEqual([0, 0]);
      await db.transact(load);
      expect([db.size, contents(await open())]).toEqual([3000, contents(db)]);
    });

    test("that the server refuses changes nothing, and goes on", async () => {
      const db = await open();
      const commits = commitsOf(db);
      await sql(url, "ALTER TABLE livedag_writes ADD CHECK (key <> 'bad')");
      expect((await rejection(db.transact((tx) => tx.put("bad", "1")))).code).toBe("write-failed");
      expect([db.size, commits]).toEqual([0, []]);
      expect(await db.transact(increment)).toBe(1);
    });

    test("without a password is told that one is needed", async () => {
      const error = await rejection(connect(url.replace(`:${PASSWORD}`, "")));
      expect(error.message).toMatch(process.env.PGPASSWORD ? /authentication failed/ : /it asks for a password/);
    });

    test("shows no password, nor do its errors", async () => {
      expect(everything(await open())).not.toContain(PASSWORD);
      const wrong = [
        url.replace(PASSWORD, `${PASSWORD}!`),
        url.replace("/postgres?", "/missing?"),
        `${url}&password=${PASSWORD}!`,
        url.replace("disable", "verify-full"),
      ];
      for (const at of wrong) {
        const error = await rejection(connect(at));
        expect([error.code, everything(error).includes(PASSWORD)]).toEqual(["cannot-open", false]);
      }
    });
  });

  describe("a lost connection", () => {
    test("is made again, and no commit is missed or doubled", async () => {
      const [writer, [reader, relay]] = [await open(), await relayed()];
      const commits = commitsOf(reader);
      for (const n of upTo(30)) {
        await writer.transact(increment);
        if (n % 7 === 0) relay.cut();
        relay.down = n >= 14 && n < 25;
      }
      await until(() => reader.version === 30);
      expect(commits.map(({ changes }) => changes[0].after!.toJS())).toEqual(upTo(30));
    });

    test.each<[string, Fault, boolean]>([
      ["LOCK TABLE", "drop-answer", true],
      ["LOCK TABLE", "go-silent", true],
      ["NOTIFY", "drop-answer", true],
      ["NOTIFY", "go-silent", true],
      ["NOTIFY", "drop-request", false],
      ["NOTIFY", "hold-request", false],
    ])("at %s, by %s: the commit is looked up", async (text, fault, happens) => {
      const [db, relay] = await relayed({ timeout: 500 });
      const [commits, work] = [commitsOf(db), jest.fn(increment)];
      relay.on(text, fault);
      expect(await db.transact(work).catch(({ code }) => code)).toBe(happens ? 1 : "connection-lost");
      expect([work.mock.calls.length, commits.length, (await open()).version]).toEqual([1, +happens, +happens]);
      expect(await db.transact(increment)).toBe(happens ? 2 : 1);
    });

    test("another's commit of the same version is not taken for one's own", async () => {
      const [other, [db, relay]] = [await open(), await relayed()];
      relay.on("NOTIFY", "drop-request", () => (relay.down = true));
      const lost = rejection(db.transact(increment));
      await until(() => relay.down);
      await other.transact(increment);
      relay.down = false;
      expect([(await lost).code, contents(db)]).toEqual(["connection-lost", [["n", "1"]]]);
    });

    test("while the server stays away, a commit without an answer is not guessed at", async () => {
      const [db, relay] = await relayed({ timeout: 200 });
      relay.on("NOTIFY", "drop-answer", () => (relay.down = true));
      const errors = [await rejection(db.transact(increment)), await rejection(db.transact(increment))];
      expect(errors.map(({ code }) => code)).toEqual(["commit-unknown", "connection-lost"]);
      expect(everything(errors)).not.toContain(PASSWORD);
      relay.down = false;
      await until(() => db.version === 1);
      expect(contents(db)).toEqual([["n", "1"]]);
    });

    test("closing does not wait for a server that is silent", async () => {
      const [db, relay] = await relayed({ timeout: 600_000 });
      await new Promise<void>((silent) => (relay.on("ada", "go-silent", silent), relay.cut()));
      await expect(db.close()).resolves.toBeUndefined();
    });

    test.each(["fast", "immediate"])("through a restart (%s) under load, each answer is true", async (mode) => {
      const clients = [await open(), await open(), await open()];
      const seen = clients.map(commitsOf);
      const acknowledged: number[] = [];
      let goal = Infinity;
      const writing = clients.slice(1).map(async (db) => {
        while (acknowledged.length < goal) {
          await db.transact(increment).then(
            (n) => acknowledged.push(n),
            (error) => expect(error.code).toBe("connection-lost"),
          );
        }
      });
      await until(() => acknowledged.length > 20);
      await cluster.stop(mode);
      await cluster.start();
      goal = acknowledged.length + 20;
      await Promise.all(writing);
      expect(acknowledged.sort((a, b) => a - b)).toEqual(upTo((await open()).version));
      await until(() => clients.every(({ version }) => version === acknowledged.length));
      for (const commits of seen) expect(commits.map(({ changes }) => changes[0].after!.toJS())).toEqual(acknowledged);
    });
  });

  describe("only", () => {
    test("a client holds, hears and writes its part alone, and all keys keep one order", async () => {
      const [whole, a, b] = [await open(), await open({ only: "a/*" }), await open({ only: "b/*" })];
      const commits = commitsOf(a);
      for (const key of ["b/1", "b/2", "a/1", "b/3", "a/2"])
        await (key < "b" ? a : b).transact((tx) => tx.put(key, "1"));
      await whole.transact((tx) => (tx.delete("b/1"), tx.put("a/1", "2"), tx.put("c", "3")));
      const error = await rejection(a.transact((tx) => (tx.put("a/3", "1"), tx.put("b/2", "mine"))));
      expect([error.code, error.message]).toEqual(["outside-part", expect.stringContaining('"b/2"')]);
      expect(await a.transact((tx) => tx.delete("b/2"))).toBe(false);
      expect(commits.map(({ version, changes }) => [version, ...changes.map(({ key }) => key)])).toEqual([
        [3, "a/1"],
        [5, "a/2"],
        [6, "a/1"],
      ]);
      expect(contents(await open())).toEqual([
        ["b/2", "1"],
        ["a/1", "2"],
        ["b/3", "1"],
        ["a/2", "1"],
        ["c", "3"],
      ]);
      expect(contents(await open({ only: "a/*" }))).toEqual(contents(a));
    });

    test("the server reads a glob as a query does", async () => {
      const db = await open();
      const keys = ["a", "a%", "a_", "ab", "a*", "a\\", "a\\b", "a'b", "a\0b", "😀", "x/😀/y", "x/\ud800"];
      await db.transact((tx) => tx.putAll(keys.map((key) => [key, "1"])));
      for (const only of ["*", "a", "a%", "a_", "a\\*", "a\\b", "*'*", "*\0*", "*😀*", "x/*", "a*b", ""]) {
        const expected = db.find(`_ at root from ${JSON.stringify(only)}`).map(({ key }) => key);
        expect([only, ...(await open({ only })).keys()]).toEqual([only, ...expected]);
      }
      for (const only of [7, "\ud83d*"]) expect((await rejection(open({ only } as never))).code).toBe("bad-argument");
    });

    test("other parts are not sent", async () => {
      const whole = await open();
      await whole.transact((tx) => tx.put("b/1", wideText(10_000)));
      const [db, relay] = await relayed({ only: "a/*" });
      await whole.transact((tx) => tx.put("b/2", wideText(10_000)));
      await until(() => db.version === 2);
      expect(relay.delivered).toBeLessThan(10_000);
    });
  });

  describe("the tables", () => {
    test("of format version 1 open, and take new commits", async () => {
      const fixture = (name: string) => readFileSync(join(__dirname, "../fixtures", name), "utf8");
      await sql(url, fixture("version-1.sql"));
      const [db, expected] = [await open(), JSON.parse(fixture("version-1.json"))];
      expect({ version: db.version, roots: contents(db) }).toEqual(expected);
      await db.transact((tx) => tx.put("later", "1"));
      expect(contents(await open())).toEqual([...expected.roots, ["later", "1"]]);
    });

    test("a root is patched, and written whole again before its patches outweigh it", async () => {
      const clients = [await open(), await open()];
      await clients[0].transact((tx) => tx.put("k", wideText(300)));
      const whole = await valueOf("SELECT length(block) FROM livedag_writes");
      for (const n of upTo(100)) await clients[n % 2].transact((tx) => tx.set("k", [n, 1], "y"));
      expect(await valueOf("SELECT count(*) FROM livedag_writes WHERE length(block) < 60")).toBeGreaterThan(90);
      expect(
        await valueOf("SELECT sum(length(block) + 100) FROM livedag_writes WHERE superseded IS NULL"),
      ).toBeLessThan(2.2 * whole);
      expect(contents(await open())).toEqual(contents(clients[0]));
    });

    test("old history is dropped, and a client that needed it gets one net commit", async () => {
      const [writer, [away, relay]] = [await open(), await relayed()];
      await away.transact((tx) =>
        tx.putAll([
          ["gone", "1"],
          ["same", "2"],
        ]),
      );
      relay.down = true;
      relay.cut();
      const [missed, followed] = [commitsOf(away), commitsOf(writer)];
      await writer.transact((tx) => tx.delete("gone"));
      for (let i = 0; i < 5; i++) await writer.transact(increment);
      await sql(url, "UPDATE livedag_commits SET made = made - interval '61 minutes'");
      await (await open()).transact(increment);
      expect(await valueOf("SELECT min(version) FROM livedag_commits")).toBe(7);
      expect(await valueOf("SELECT count(*) FROM livedag_writes")).toBe(3);
      relay.down = false;
      expect(await away.transact(increment)).toBe(7);
      expect(missed.map(({ version, changes }) => [version, ...changes.map(({ key }) => key).sort()])).toEqual([
        [8, "gone", "n"],
        [9, "n"],
      ]);
      await until(() => writer.version === 9);
      expect(followed.slice(-8).map(({ version }) => version)).toEqual([2, 3, 4, 5, 6, 7, 8, 9]);
    });

    test.each([
      ["newer-format", "UPDATE livedag_store SET format = 2"],
      ["damaged", "UPDATE livedag_writes SET block = block || 'x'::bytea"],
      ["damaged", "DROP TABLE livedag_writes"],
      ["damaged", "DELETE FROM livedag_commits"],
      ["not-a-store", "ALTER TABLE livedag_store RENAME format TO other"],
      ["not-a-store", "DROP TABLE livedag_store"],
    ])("are refused as %s after %s", async (code, script) => {
      const db = await open();
      await db.transact(increment);
      await db.close();
      await sql(url, script);
      const tables = "SELECT count(*) FROM pg_tables WHERE schemaname = current_schema";
      const before = await valueOf(tables);
      expect([(await rejection(open())).code, await valueOf(tables)]).toEqual([code, before]);
    });

    test("a server that has lost a commit ends the observables and all writing", async () => {
      const db = await open();
      await db.transact(increment);
      const error = jest.fn();
      db.changes$.subscribe({ error });
      await sql(url, "DELETE FROM livedag_commits WHERE version = 1; DELETE FROM livedag_writes");
      await (await open()).transact((tx) => tx.put("other", "history"));
      const refused = await rejection(db.transact(increment));
      expect([refused.code, error.mock.calls]).toEqual(["store-replaced", [[refused]]]);
    });
  });
});
