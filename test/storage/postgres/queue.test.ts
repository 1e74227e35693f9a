// Writers that contend for the lock queue for it, and catch up while they wait.
import type { Connection } from "../../../src/postgres";
import { rejection, until } from "../observing";
import { describeWithServer } from "../server";
import { clientsOf, increment } from "./clients";

describeWithServer("the queue of writers", (cluster) => {
  const { open, relayed, session, valueOf, waiting } = clientsOf(cluster, () => {});
  const holdLock = () => session("BEGIN; LOCK TABLE livedag_store IN EXCLUSIVE MODE");
  const QUEUE = `x'4c444147'::int, 'livedag_store'::regclass::oid::int`;
  const inQueue = () => valueOf("SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND objsubid = 2");

  /** Makes `db` wait for the lock behind two commits. With its own, that is three increments. */
  async function contend(db: Connection) {
    const [other, holder] = [await open(), await holdLock()];
    const first = [other.transact(increment), other.transact(increment)];
    await waiting(1);
    const last = db.transact(increment);
    await waiting(2);
    await Promise.all([holder.query("COMMIT"), ...first, last]);
    await other.close();
  }
  // The other's two commits share one hold of the lock only if the clock stands still.
  let now: number;
  beforeEach(() => ((now = 0), jest.spyOn(performance, "now").mockImplementation(() => now)));
  afterEach(() => jest.restoreAllMocks());

  test("the first in it catches up before it has the lock, and others may pass it by", async () => {
    const [db, passing] = [await open(), await open()];
    await contend(db);
    await until(() => passing.version === 3);
    const ahead = await session(`SELECT pg_advisory_lock(${QUEUE})`);
    const done = db.transact(increment);
    await waiting(1);
    expect([await passing.transact(increment), await passing.transact(increment), db.version]).toEqual([4, 5, 3]);
    const holder = await holdLock();
    await ahead.query(`SELECT pg_advisory_unlock(${QUEUE})`);
    await until(() => db.version === 5);
    await holder.query("COMMIT");
    expect([await done, await inQueue()]).toEqual([6, 0]);
  });

  test("a writer that has met no others since does not queue", async () => {
    const db = await open();
    await contend(db);
    await db.transact(increment);
    await session(`SELECT pg_advisory_lock(${QUEUE})`);
    expect(await db.transact(increment)).toBe(5);
  });

  test("the time in it counts toward the timeout, and a writer that gives up leaves it", async () => {
    const db = await open({ timeout: 600_000 });
    await contend(db);
    const [ahead, holder] = [await session(`SELECT pg_advisory_lock(${QUEUE})`), await holdLock()];
    const refused = rejection(db.transact(increment));
    await waiting(1);
    now += 599_990;
    await ahead.query(`SELECT pg_advisory_unlock(${QUEUE})`);
    expect((await refused).code).toBe("busy");
    await until(async () => (await inQueue()) === 0);
    await holder.query("COMMIT");
    expect(await db.transact(increment)).toBe(4);
  });

  test.each(["drop-answer", "hold-request"] as const)("a writer finds its way back into it after %s", async (fault) => {
    const [db, relay] = await relayed();
    await contend(db);
    const struck = jest.fn();
    relay.on("pg_advisory_unlock", fault, struck);
    expect([await db.transact(increment), struck.mock.calls.length, await inQueue()]).toEqual([4, 1, 0]);
  });
});
