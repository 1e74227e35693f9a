// Commits a second on PostgreSQL: from one client, from many, and with many under way at once.
import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import { Client } from "pg";
import { connect } from "../../dist/postgres.js";
import { Cluster, serverFolder, sql } from "../../test/storage/cluster";
import { smallFormula } from "../data/formulas";
import { LOADER } from "../harness/isolated";
import { inTurns } from "../harness/measure";
import { faster, type Row } from "../harness/rows";

const CLIENTS = 8;
const AT_ONCE = 100;
const ROUNDS = 7;
const ROUND_MS = 500;
/** Each client's commits before any are timed. New processes would otherwise run code that has yet to be compiled. */
const WARM_UP = 1000;

/** A client in a process of its own. With `bare` it inserts into a plain table, and does not use livedag. */
interface Writer {
  readonly url: string;
  readonly name: number;
  readonly bare: boolean;
}

/** Commits one by one for as many milliseconds as each message says, and answers with how many commits it made. */
async function serve({ url, name, bare }: Writer): Promise<void> {
  const db = bare ? await new Client(url).connect() : await connect(url);
  let count = 0;
  const commit = (): Promise<unknown> => {
    const [key, text] = [`${name}/${count}`, smallFormula(count++)];
    return db instanceof Client
      ? db.query("INSERT INTO bare VALUES ($1, $2)", [key, text])
      : db.transact((tx) => tx.put(key, text));
  };
  while (count < WARM_UP) await commit();
  process.once("disconnect", () => process.exit());
  process.on("message", async (ms: number) => {
    const before = count;
    for (const end = performance.now() + ms; performance.now() < end;) await commit();
    process.send!(count - before);
  });
  process.send!(count);
}

/** Some clients that write to one new store, or to one plain table. */
async function startWriters(cluster: Cluster, clients: number, bare: boolean) {
  const url = await cluster.newUrl();
  if (bare) await sql(url, "CREATE TABLE bare (key text PRIMARY KEY, term text)");
  const children = Array.from({ length: clients }, (_, name) =>
    fork(__filename, [JSON.stringify({ url, name, bare } satisfies Writer)], {
      execArgv: [...process.execArgv, LOADER],
    }),
  );
  const death = Promise.race(children.map((child) => once(child, "exit"))).then(() => assert.fail("a writer ended"));
  death.catch(() => {});
  const commitsMade = async (): Promise<number> => {
    const answers = await Promise.race([Promise.all(children.map((child) => once(child, "message"))), death]);
    return answers.reduce((sum, [count]) => sum + count, 0);
  };
  let total = await commitsMade();
  return {
    async commitsPerSecond(): Promise<number> {
      const start = performance.now();
      for (const child of children) child.send(ROUND_MS);
      const made = await commitsMade();
      total += made;
      return (1000 * made) / (performance.now() - start);
    },
    async finish(): Promise<void> {
      for (const child of children) child.disconnect();
      const [{ count }] = await sql(url, `SELECT count(*) FROM ${bare ? "bare" : "livedag_commits WHERE version > 0"}`);
      assert.equal(Number(count), total);
    },
  };
}

async function writerRows(cluster: Cluster): Promise<Row[]> {
  const groups = [
    await startWriters(cluster, 1, true),
    await startWriters(cluster, 1, false),
    await startWriters(cluster, CLIENTS, false),
  ];
  const [bare, one, many] = await inTurns(
    ROUNDS,
    groups.map((group) => group.commitsPerSecond),
  );
  for (const group of groups) await group.finish();
  const [work, unit] = ["PostgreSQL: commits of a new root", "commits/s"] as const;
  return [
    { work: `${work}, 1 client`, peer: "bare inserts", ours: one, theirs: bare, unit, target: "none" },
    {
      work: `${work}, ${CLIENTS} clients`,
      peer: "1 client",
      ours: many,
      theirs: one,
      unit,
      target: "no fewer",
      met: many >= one,
    },
  ];
}

async function atOnceRow(cluster: Cluster): Promise<Row> {
  const url = await cluster.newUrl();
  const db = await connect(url);
  let [calls, commits] = [0, 0];
  db.changes$.subscribe(() => commits++);
  const commit = (): Promise<void> => {
    const n = calls++;
    return db.transact((tx) => tx.put(`k${n}`, smallFormula(n)));
  };
  const timed = (work: () => Promise<unknown>) => async (): Promise<number> => {
    const start = performance.now();
    await work();
    return performance.now() - start;
  };
  const measures = [
    timed(() => Promise.all(Array.from({ length: AT_ONCE }, commit))),
    timed(async () => {
      for (let i = 0; i < AT_ONCE; i++) await commit();
    }),
  ];
  await inTurns(ROUNDS, measures);
  const [ours, theirs] = await inTurns(ROUNDS, measures);
  await db.close();
  const again = await connect(url);
  assert.deepEqual([commits, again.version, again.count("sin(x)")], [calls, calls, calls]);
  await again.close();
  const work = `PostgreSQL: ${AT_ONCE} transactions that one client has under way at once`;
  return faster(5, { work, peer: "the same, awaited one by one", ours, theirs, unit: "ms" });
}

export async function run(): Promise<Row[]> {
  if (serverFolder() === undefined) return [{ work: "PostgreSQL", absent: "no server is installed" }];
  const cluster = new Cluster();
  try {
    await cluster.create({ fsync: true });
    return [...(await writerRows(cluster)), await atOnceRow(cluster)];
  } finally {
    await cluster.destroy();
  }
}

if (require.main === module) serve(JSON.parse(process.argv[2]));
