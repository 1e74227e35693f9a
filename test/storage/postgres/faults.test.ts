// What a client does when the server, its settings or the way to it go wrong in ways that show no error by themselves.
import { setTimeout as sleep } from "node:timers/promises";
import type { Connection } from "../../../src/postgres";
import { PASSWORD, sql } from "../cluster";
import { contents } from "../../contents";
import { commitsOf, rejection, until } from "../observing";
import { describeWithServer } from "../server";
import { clientsOf, increment } from "./clients";

/** What `behind$` emits from now on, by code. */
function statesOf(db: Connection): string[] {
  const states: string[] = [];
  db.behind$.subscribe({ next: (error) => states.push(error?.code ?? "current"), complete: () => states.push("end") });
  return states;
}

describeWithServer("faults on PostgreSQL", (cluster) => {
  let url: string;
  const { open, relayed, session, valueOf, waiting } = clientsOf(cluster, (each) => (url = each));

  test("a writer that was away misses no delete, though history is trimmed between its reads", async () => {
    const [writer, [away, relay]] = [await open(), await relayed()];
    await away.transact((tx) => tx.put("gone", "1"));
    relay.down = true;
    relay.cut();
    await writer.transact((tx) => tx.delete("gone"));
    await writer.transact(increment);
    // The client reads the commits, and then waits to read the writes until both have been trimmed.
    const trimmer = await session("BEGIN; LOCK TABLE livedag_writes");
    relay.down = false;
    const done = away.transact(increment);
    await waiting(1);
    expect(await valueOf("SELECT count(*) FROM pg_locks WHERE relation = 'livedag_store'::regclass")).toBe(2);
    await trimmer.query(`DELETE FROM livedag_commits WHERE version < 3;
      DELETE FROM livedag_writes WHERE superseded <= 3; COMMIT`);
    expect([await done, contents(away)]).toEqual([2, [["n", "2"]]]);
  });

  test("a commit whose answer is lost keeps its origin, and one that is lost gives it to no other", async () => {
    const [other, [db, relay]] = [await open(), await relayed({ timeout: 300 })];
    const commits = commitsOf(db);
    relay.on("NOTIFY", "drop-answer");
    await db.transact(increment, { origin: "found" });
    relay.on("NOTIFY", "drop-request", () => (relay.down = true));
    await rejection(db.transact(increment, { origin: "lost" }));
    await other.transact(increment);
    relay.down = false;
    await Promise.all([increment].map(db.transact));
    expect(commits.map(({ origin }) => origin)).toEqual(["found", undefined, undefined]);
  });

  describe("a connection says that it is behind", () => {
    /** Makes a role that may read the store, and gives its URL. */
    async function reader(name: string) {
      const schema = url.split("%3D")[1];
      await sql(
        url,
        `CREATE ROLE ${name} LOGIN PASSWORD '${PASSWORD}'; GRANT USAGE ON SCHEMA ${schema} TO ${name};
        GRANT SELECT ON livedag_store, livedag_commits, livedag_writes TO ${name}`,
      );
      return url.replace("ada:", `${name}:`);
    }

    test("while its role may not read, but not when it only may not write", async () => {
      const writer = await open();
      const db = await open({}, await reader("revoked"));
      const [states, commits] = [statesOf(db), commitsOf(db)];
      expect([(await rejection(db.transact(increment))).code, states]).toEqual(["write-failed", ["current"]]);
      await sql(url, "REVOKE SELECT ON livedag_writes FROM revoked");
      await writer.transact(increment);
      await until(() => db.behind !== undefined);
      expect([db.behind!.reason, db.version]).toEqual([expect.stringContaining("permission denied"), 0]);
      await writer.transact(increment);
      await sql(url, "GRANT SELECT ON livedag_writes TO revoked");
      await until(() => db.behind === undefined);
      await db.close();
      expect([commits.length, states]).toEqual([2, ["current", "read-failed", "current", "end"]]);
    });

    test("while its reads pass a statement_timeout", async () => {
      const db = await open({}, `${url}%20-cstatement_timeout%3D500`);
      const blocker = await session("BEGIN; LOCK TABLE livedag_writes");
      await until(() => db.behind !== undefined);
      expect(db.behind).toMatchObject({ code: "read-failed", reason: expect.stringContaining("statement timeout") });
      await blocker.query("COMMIT");
      await until(() => db.behind === undefined);
    });

    test("once its database is dropped, and for good when another takes the name", async () => {
      const at = url.replace(/postgres\?.*/, "dropped?sslmode=disable");
      await sql(url, "CREATE DATABASE dropped");
      const db = await open({}, at);
      const states = statesOf(db);
      await sql(url, "DROP DATABASE dropped WITH (FORCE)");
      await until(() => /does not exist/.test(db.behind?.reason ?? ""));
      await sql(url, "CREATE DATABASE other");
      await (await open({}, at.replace("dropped", "other"))).close();
      await sql(url, "ALTER DATABASE other RENAME TO dropped");
      await until(() => states.includes("end"));
      expect([db.behind!.code, ...states.slice(-2)]).toEqual(["store-replaced", "store-replaced", "end"]);
    });

    test("while a transaction waits for a server that is away", async () => {
      const [db, relay] = await relayed();
      relay.on("LOCK TABLE", "drop-request", () => (relay.down = true));
      const done = db.transact(increment);
      await until(() => db.behind?.code === "connection-lost");
      relay.down = false;
      expect([await done, db.behind]).toEqual([1, undefined]);
    });
  });

  describe("a commit that waits for a standby", () => {
    const waiters = "FROM pg_stat_activity WHERE wait_event = 'SyncRep'";
    const isWaiting = async () => (await valueOf(`SELECT count(*) ${waiters}`)) > 0;
    async function standbys(names: string) {
      await sql(url, `ALTER SYSTEM SET synchronous_standby_names = '${names}'`);
      await sql(url, "SELECT pg_reload_conf()");
    }
    /** The server takes a moment to heed the setting. */
    async function requireStandby() {
      await standbys("absent");
      await until(async () => {
        let ended = false;
        const probe = sql(url, "SELECT pg_logical_emit_message(true, 'probe', '')").finally(() => (ended = true));
        await until(async () => ended || (await isWaiting()));
        const heeded = !ended;
        await Promise.all([sql(url, `SELECT pg_cancel_backend(pid) ${waiters}`), probe]);
        return heeded;
      });
    }
    afterEach(() => standbys(""));

    test.each(["pg_cancel_backend", "pg_terminate_backend"])("is commit-unknown after %s", async (stop) => {
      // The warning reaches the client even where the settings would hide it.
      const db = await open({}, `${url}%20-cclient_min_messages%3Derror`);
      const commits = commitsOf(db);
      await requireStandby();
      const refused = rejection(db.transact(increment));
      await until(isWaiting);
      await sql(url, `SELECT ${stop}(pid) ${waiters}`);
      expect((await refused).code).toBe("commit-unknown");
      await until(() => commits.length === 1);
      await standbys("");
      expect(await db.transact(increment)).toBe(2);
    });

    test("is commit-unknown when the client itself has given up the wait", async () => {
      const db = await open({ timeout: 100 });
      await requireStandby();
      expect([(await rejection(db.transact(increment))).code, db.version]).toEqual(["commit-unknown", 1]);
    });

    test("goes on waiting over a new connection, and resolves when the wait ends", async () => {
      const [db, relay] = await relayed();
      await requireStandby();
      const settled = jest.fn();
      const done = db.transact(increment).finally(settled);
      await until(isWaiting);
      relay.cut();
      await until(async () => db.version === 1 && (await isWaiting()));
      expect(settled).not.toHaveBeenCalled();
      await standbys("");
      expect(await done).toBe(1);
    });
  });

  test("a slow upload is not taken for a dead server", async () => {
    const [db, relay] = await relayed({ timeout: 100 });
    // The one root takes over twice as long as the server may be silent, and fits in the system's buffers.
    relay.bytesPerSecond = 300_000;
    const text = JSON.stringify(Array.from({ length: 70_000 }, (_, n) => n).join(" "));
    await db.transact((tx) => (tx.put("before", "1"), tx.put("large", text), tx.put("after", "2")));
    expect(contents(await open())).toEqual([
      ["before", "1"],
      ["large", text],
      ["after", "2"],
    ]);
  });

  // Only Linux ends a connection whose other side takes no more data.
  (process.platform === "linux" ? test : test.skip)(
    "a machine that stops taking data while it waits for the lock does not keep it",
    async () => {
      const [writer, [vanishing, relay]] = [await open(), await relayed({ timeout: 3000 })];
      const holder = await session("BEGIN; LOCK TABLE livedag_store IN EXCLUSIVE MODE");
      // More than the buffers hold, so that the server's answer is never acknowledged in full.
      const large = writer.transact((tx) => tx.put("large", JSON.stringify("x".repeat(8 << 20))));
      await waiting(1);
      relay.on("LOCK TABLE", "stop-reading", () => (relay.down = true));
      const lost = rejection(vanishing.transact(increment));
      await waiting(2);
      await holder.query("COMMIT");
      await large;
      const next = writer.transact(increment);
      expect(await Promise.race([next, sleep(1000, "blocked")])).toBe("blocked");
      expect([await next, (await lost).code]).toEqual([1, "connection-lost"]);
    },
  );
});
