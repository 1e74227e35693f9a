// The speed of the SQLite back end. `node bench/storage.cjs CORPUS` runs this part alone.
const assert = require("node:assert/strict");
const { fork } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");
const Sqlite = require("better-sqlite3");
const { readRoots, Store } = require("../dist/index.js");
const { openStore } = require("../dist/sqlite.js");

const ROUNDS = 15;
const BATCH = 400;

/** Milliseconds on a clock that all processes share. */
const now = () => Number(process.hrtime.bigint()) / 1e6;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const formula = (n) => `m${n % 100} * v^2 / ${n} + sin(x)`;
const rootsOf = (file) => readRoots(fs.readFileSync(file), { name: path.basename(file) });

/** A row for a measure of which less is better, and ours may be `times` the peer's. */
function atMost(times, row) {
  const target = times === 1 ? "no more" : `at most ${times} times`;
  return { ...row, target, met: row.ours <= times * row.theirs };
}

/** What runs in processes of its own. Each gives one value; `ready` waits until the benchmark says to go on. */
const JOBS = {
  read({ corpusFile, file }) {
    const start = now();
    const store = file ? openStore(file) : new Store();
    if (!file) store.putAll(rootsOf(corpusFile));
    const ms = now() - start;
    const { roots, nodes, distinct } = store.stats();
    store.close();
    return { ms, held: { roots, nodes, distinct } };
  },
  async follow({ file }, ready) {
    const store = openStore(file);
    const times = [];
    store.watch("tick(?n)").subscribe(({ added }) => added.forEach(() => times.push(now())));
    await ready();
    store.close();
    return times;
  },
};

/** Starts a job. `next()` gives its next message, and fails if it dies. */
function spawnJob(job, argument) {
  const child = fork(__filename, ["--job", job, JSON.stringify(argument)]);
  const died = once(child, "close").then(([status]) => assert.fail(`the job ${job} ended with status ${status}`));
  died.catch(() => {});
  return { go: () => child.send("go"), next: async () => (await Promise.race([once(child, "message"), died]))[0] };
}

async function doJob(job, argument) {
  const ready = () => (process.send("ready"), once(process, "message"));
  process.send(await JOBS[job](JSON.parse(argument), ready), () => process.disconnect());
}

/** The writes take turns, in batches, so that the disk's moods fall on all alike. Gives microseconds a write. */
function timeInTurns(writes) {
  const times = writes.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    writes.forEach((write, i) => {
      const start = now();
      for (let n = round * BATCH; n < (round + 1) * BATCH; n++) write(n);
      times[i].push((1000 * (now() - start)) / BATCH);
    });
  }
  return times.map(median);
}

function commitRows(folder, file) {
  const bare = new Sqlite(path.join(folder, "bare.db"));
  bare.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON");
  const insert = bare.exec("CREATE TABLE roots (key, term)").prepare("INSERT INTO roots VALUES (?, ?)");
  const store = openStore(file);
  const tree = (depth, n) => (depth === 0 ? String(n) : `f(${tree(depth - 1, 2 * n)}, ${tree(depth - 1, 2 * n + 1)})`);
  store.put("tree", tree(16, 0));
  const [theirs, put, set] = timeInTurns([
    (n) => insert.run(`new/${n}`, formula(n)),
    (n) => store.put(`new/${n}`, formula(n)),
    (n) =>
      store.set(
        "tree",
        Array.from({ length: 16 }, (_, bit) => (n >> bit) & 1),
        "edited",
      ),
  ]);
  store.close();
  bare.close();
  const again = openStore(file);
  assert.equal(again.count('_ at root from "new/*"'), ROUNDS * BATCH);
  assert.equal(again.count('edited from "tree"'), ROUNDS * BATCH);
  again.close();
  const peer = { peer: "a bare SQLite insert, as durable", theirs, unit: "µs" };
  return [
    atMost(2, { work: "SQLite: one commit, of a new root", ours: put, ...peer }),
    atMost(2, { work: "SQLite: one commit, of an edit in a root of 131,071 nodes", ours: set, ...peer }),
  ];
}

async function fileRows(corpusFile, file) {
  const store = openStore(file);
  store.putAll(rootsOf(corpusFile));
  store.close();
  const [ours, theirs] = [[], []];
  for (let round = 0; round < 3; round++) {
    const [opened, loaded] = [await spawnJob("read", { file }).next(), await spawnJob("read", { corpusFile }).next()];
    assert.deepEqual(opened.held, loaded.held);
    ours.push(opened.ms);
    theirs.push(loaded.ms);
  }
  const megabytes = (name) => fs.statSync(name).size / 1e6;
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

async function delayRow(file) {
  const store = openStore(file);
  const follower = spawnJob("follow", { file });
  await follower.next();
  const starts = [];
  for (let n = 0; n < 100; n++) {
    await sleep(7 + (n % 11));
    starts.push(now());
    store.put(`tick/${n}`, `tick(${n})`);
  }
  await sleep(1000);
  store.close();
  follower.go();
  const ends = await follower.next();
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

async function run({ corpusFile }) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "livedag-bench-"));
  try {
    const file = path.join(folder, "corpus.db");
    const stored = await fileRows(corpusFile, file);
    return [...commitRows(folder, file), ...stored, await delayRow(file)];
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

module.exports = { run };

if (require.main === module) {
  const [first, ...rest] = process.argv.slice(2);
  if (first === "--job") doJob(...rest);
  else if (first) run({ corpusFile: first }).then(console.table);
  else console.error("usage: node bench/storage.cjs CORPUS");
}
