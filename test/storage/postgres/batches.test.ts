// Transactions that one client has under way at once share a hold of the lock, and one transaction of the server's.
import fc from "fast-check";
import { Store } from "../../../src/index";
import { sql } from "../cluster";
import { contents } from "../../contents";
import { commitsOf, printed, until, upTo, wideText } from "../observing";
import { describeWithServer } from "../server";
import { clientsOf, increment } from "./clients";

describeWithServer("transactions under way at once", (cluster) => {
  let url: string;
  const { open, relayed, valueOf } = clientsOf(cluster, (each) => (url = each));
  const outcomesOf = (calls: Promise<unknown>[]) =>
    Promise.all(calls.map((call) => call.catch((error) => error.code ?? error.message)));
  const serverTransactions = () => valueOf("SELECT count(DISTINCT xmin::text) FROM livedag_commits WHERE version > 0");

  // A batch ends by the clock, which therefore stands still here.
  let now: number;
  beforeEach(() => ((now = 0), jest.spyOn(performance, "now").mockImplementation(() => now)));
  afterEach(() => jest.restoreAllMocks());

  test("are each a commit of their own, in order, and one that throws spoils no other", async () => {
    const [db, follower] = [await open(), await open()];
    const seen = [db, follower].map(commitsOf);
    const calls = upTo(101).map((n) =>
      db.transact((tx) => {
        const next = increment(tx);
        if (n === 50) throw new Error("own");
        return [tx.version, next];
      }),
    );
    const expected: unknown[] = upTo(100).map((n) => [n - 1, n]);
    expect(await outcomesOf(calls)).toEqual(expected.toSpliced(49, 0, "own"));
    await until(() => follower.version === 100);
    for (const commits of seen) {
      expect(commits.map(({ version, changes }) => [version, changes[0].after!.toJS()])).toEqual(
        upTo(100).map((n) => [n, n]),
      );
    }
    expect(await serverTransactions()).toBe(1);
    expect(await valueOf("SELECT count(*) FROM livedag_writes WHERE superseded = version + 1")).toBe(99);
  });

  test("under random writes, give what they give one by one in memory, and leave no needless row", async () => {
    const key = fc.constantFrom(..."abcd");
    const step = fc.tuple(fc.nat(9), key, fc.nat(99)).map(([kind, key, n]) => (tx: Store) => {
      if (kind === 0) throw new Error("own");
      if (kind <= 2) tx.delete(key);
      else if (kind === 3) tx.put(key, `[f(${n}, x)]`);
      else if (kind === 4 || !tx.has(key)) tx.put(key, wideText(100 + n));
      else tx.set(key, [n % tx.get(key)!.children.length, 1], `y${n}`);
    });
    const batches = fc.sample(fc.array(fc.array(step, { maxLength: 3 }), { maxLength: 12 }), { seed: 6, numRuns: 40 });
    const [model, writers] = [new Store(), [await open(), await open()]];
    const [expected, ...seen] = [model, ...writers].map(commitsOf);
    for (const [turn, batch] of batches.entries()) {
      const works = batch.map((steps) => (tx: Store) => (steps.forEach((step) => step(tx)), [...tx.keys()]));
      const outcomes = await outcomesOf(works.map((work) => writers[turn % 2].transact(work)));
      expect(outcomes).toEqual(await outcomesOf(works.map(async (work) => model.transact(work))));
      if (turn % 8 === 7) expect(contents(await open())).toEqual(contents(model));
    }
    await until(() => writers.every(({ version }) => version === model.version));
    expect(expected.length).toBeGreaterThan(80);
    for (const commits of seen) expect(printed(commits)).toEqual(printed(expected));
    await writers[0].transact((tx) => [...tx.keys()].forEach((key) => tx.delete(key)));
    expect(await valueOf("SELECT count(*) FROM livedag_writes WHERE superseded IS NULL")).toBe(0);
  });

  test("one that leaves its part, or is asynchronous, spoils no other", async () => {
    const db = await open({ only: "n*" });
    const works = [increment, (tx: Store) => (increment(tx), tx.put("other", "1")), async () => {}, increment];
    expect(await outcomesOf(works.map((work) => db.transact<unknown>(work)))).toEqual([
      1,
      "outside-part",
      "bad-transaction",
      2,
    ]);
    expect(contents(await open())).toEqual([["n", "2"]]);
  });

  test("when the server refuses, none that has seen the lost writes succeeds", async () => {
    const db = await open();
    const commits = commitsOf(db);
    await sql(url, "ALTER TABLE livedag_writes ADD CHECK (key <> 'bad')");
    const size = (tx: Store) => tx.size;
    const works = [size, (tx: Store) => tx.put("bad", "1"), size, increment];
    const outcomes = await outcomesOf(works.map((work) => db.transact<unknown>(work)));
    expect([outcomes, commits]).toEqual([[0, "write-failed", "write-failed", "write-failed"], []]);
    expect(await db.transact(increment)).toBe(1);
  });

  test.each([
    ["drop-answer", [1, 2, 3], 3],
    ["drop-request", Array(3).fill("connection-lost"), 0],
  ] as const)("after %s, all are looked up, and no function runs twice", async (fault, outcomes, version) => {
    const [db, relay] = await relayed();
    const work = jest.fn(increment);
    relay.on("NOTIFY", fault);
    expect(await outcomesOf(upTo(3).map(() => db.transact(work)))).toEqual(outcomes);
    expect([work.mock.calls.length, db.version, (await open()).version]).toEqual([3, version, version]);
  });

  test("slow ones let go of the lock in between", async () => {
    const db = await open();
    await Promise.all(upTo(6).map(() => db.transact((tx) => ((now += 30), increment(tx)))));
    expect(await serverTransactions()).toBe(3);
  });
});
