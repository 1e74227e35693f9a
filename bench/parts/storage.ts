// The speed of the SQLite back end.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import Sqlite from "better-sqlite3";
import { readRoots, Store } from "../../dist/index.js";
import { openStore } from "../../dist/sqlite.js";
import { smallFormula } from "../data/formulas";
import { temporaryFolder } from "../harness/folder";
import type { Inputs } from "../harness/inputs";
import { isolated } from "../harness/isolated";
import { inTurns, median, timed } from "../harness/measure";
import { atMost, type Row } from "../harness/rows";

const ROUNDS = 15;
const BATCH = 400;

/** Milliseconds on a clock that all processes share. */
const now = (): number => Number(process.hrtime.bigint()) / 1e6;
const rootsOf = (file: string) => readRoots(fs.readFileSync(file), { name: path.basename(file) });

const elsewhere = isolated<{ read: typeof read; follow: typeof follow }>(__filename);

/** The time to get a store from a file of formulas, or from an SQLite file, and what the store holds. */
export function read(file: string, kind: "text" | "sqlite"): { ms: number; held: number[] } {
  const { ms, value: store } = timed(() => {
    if (kind === "sqlite") return openStore(file);
    const store = new Store();
    store.putAll(rootsOf(file));
    return store;
  });
  const { roots, nodes, distinct } = store.stats();
  store.close();
  return { ms, held: [roots, nodes, distinct] };
}

/** Watches a file from `put ready` until `put done`, and gives the time at which each tick arrived. */
export async function follow(file: string): Promise<number[]> {
  const store = openStore(file);
  const times: number[] = [];
  store.watch("tick(?n)").subscribe(({ added }) => added.forEach(() => times.push(now())));
  store.put("ready", "true");
  await arrival(store, "done");
  store.close();
  return times;
}

async function arrival(store: Store, key: string): Promise<void> {
  for (const end = now() + 60_000; !store.has(key); await sleep(100)) assert.ok(now() < end, `${key} never arrived`);
}

/** Measures one batch of writes, in microseconds a write. */
const batchOf =
  (write: (n: number) => unknown) =>
  (round: number): number => {
    const { ms } = timed(() => {
      for (let n = round * BATCH; n < (round + 1) * BATCH; n++) write(n);
    });
    return (1000 * ms) / BATCH;
  };

async function commitRows(folder: string, file: string): Promise<Row[]> {
  const bare = new Sqlite(path.join(folder, "bare.db"));
  bare.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON");
  const insert = bare.exec("CREATE TABLE roots (key, term)").prepare("INSERT INTO roots VALUES (?, ?)");
  const store = openStore(file);
  const tree = (depth: number, n: number): string =>
    depth === 0 ? String(n) : `f(${tree(depth - 1, 2 * n)}, ${tree(depth - 1, 2 * n + 1)})`;
  store.put("tree", tree(16, 0));
  const pathOf = (n: number): number[] => Array.from({ length: 16 }, (_, bit) => (n >> bit) & 1);
  const [theirs, put, set] = await inTurns(ROUNDS, [
    batchOf((n) => insert.run(`new/${n}`, smallFormula(n))),
    batchOf((n) => store.put(`new/${n}`, smallFormula(n))),
    batchOf((n) => store.set("tree", pathOf(n), "edited")),
  ]);
  store.close();
  bare.close();
  const again = openStore(file);
  assert.equal(again.count('_ at root from "new/*"'), ROUNDS * BATCH);
  assert.equal(again.count('edited from "tree"'), ROUNDS * BATCH);
  again.close();
  const peer = { peer: "a bare SQLite insert, as durable", theirs, unit: "µs" } as const;
  return [
    atMost(2, { work: "SQLite: one commit, of a new root", ours: put, ...peer }),
    atMost(2, { work: "SQLite: one commit, of an edit in a root of 131,071 nodes", ours: set, ...peer }),
  ];
}

async function fileRows(corpusFile: string, file: string): Promise<Row[]> {
  const store = openStore(file);
  store.putAll(rootsOf(corpusFile));
  store.close();
  const [ours, theirs]: number[][] = [[], []];
  for (let round = 0; round < 3; round++) {
    const [opened, loaded] = [await elsewhere.read(file, "sqlite"), await elsewhere.read(corpusFile, "text")];
    assert.deepEqual(opened.held, loaded.held);
    ours.push(opened.ms);
    theirs.push(loaded.ms);
  }
  const megabytes = (name: string): number => fs.statSync(name).size / 1e6;
  return [
    atMost(1, {
      work: "SQLite: reopen the corpus",
      peer: "loading its text",
      ours: median(ours),
      theirs: median(theirs),
      unit: "ms",
    }),
    atMost(2, {
      work: "SQLite: the corpus's file",
      peer: "its text",
      ours: megabytes(file),
      theirs: megabytes(corpusFile),
      unit: "MB",
    }),
  ];
}

async function delayRow(file: string): Promise<Row> {
  const store = openStore(file);
  const follower = elsewhere.follow(file);
  await Promise.race([arrival(store, "ready"), follower]);
  const starts: number[] = [];
  for (let n = 0; n < 100; n++) {
    await sleep(7 + (n % 11));
    starts.push(now());
    store.put(`tick/${n}`, `tick(${n})`);
  }
  store.put("done", "true");
  const ends = await follower;
  store.close();
  assert.equal(ends.length, starts.length);
  const ours = Math.max(...ends.map((end, n) => end - starts[n]));
  return atMost(1, {
    work: "SQLite: a commit reaches another process, slowest of 100",
    peer: "the goal",
    ours,
    theirs: 100,
    unit: "ms",
  });
}

export async function run({ corpusFile }: Inputs): Promise<Row[]> {
  const folder = temporaryFolder();
  const file = path.join(folder, "corpus.db");
  const stored = await fileRows(corpusFile, file);
  return [...(await commitRows(folder, file)), ...stored, await delayRow(file)];
}
