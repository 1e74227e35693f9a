// Views, aggregates and top lists stay current on a store that another process writes to.
import fc from "fast-check";
import { type Row, Store } from "../../src/index";
import { connect } from "../../src/postgres";
import { openStore } from "../../src/sqlite";
import type { Handle } from "./behaviour";
import { until } from "./observing";
import { newPath, run } from "./scratch";
import { describeWithServer } from "./server";

const VIEWS = ["reach(?a, ?b): Road{from: ?a, to: ?b}", "reach(?a, ?c): reach(?a, ?b), Road{from: ?b, to: ?c}"];
const QUERIES = [
  "reach(?a, ?b) order by ?a, ?b",
  "reach(0, ?b) order by ?b",
  "reach(?a, _) select ?a, count() as ?n order by ?a",
  "Road{from: ?a, km: ?km} select ?a, sum(?km) as ?total, max(?km) as ?longest order by ?a",
  "Road{km: ?km} select ?km order by ?km desc limit 3",
  "Road{to: ?a}, Road{from: ?a, to: ?b} optional select ?a, ?b order by ?a, ?b",
];

/** A commit puts, edits or deletes some roads. This runs in the other process too, so it names nothing outside it. */
function apply(tx: Store, steps: number[][]) {
  for (const [kind, key, from, to, km] of steps) {
    if (kind === 0) tx.delete(`r${key}`);
    else if (kind === 1 && tx.has(`r${key}`)) tx.set(`r${key}`, ["to"], String(to));
    else tx.put(`r${key}`, `Road{from: ${from}, to: ${to}, km: ${km}}`);
  }
}

const commits = (seed: number, numRuns: number) => {
  const step = fc.noBias(fc.tuple(fc.nat(2), fc.nat(9), fc.nat(5), fc.nat(5), fc.nat(99)));
  return fc.sample(fc.array(step, { minLength: 1, maxLength: 3 }), { seed, numRuns });
};

const shown = (rows: readonly Row[]) => JSON.stringify(rows.map(({ values }) => values));
const answersOf = (store: Pick<Store, "find">) => QUERIES.map((query) => shown(store.find(query)));

/** `opening` is a script that opens the same database as `db`. */
async function expectToFollow(store: Handle & Pick<Store, "define">, opening: string) {
  const model = new Store();
  for (const each of [model, store]) each.define(...VIEWS);
  const seen = QUERIES.map((query) => {
    const answers: string[] = [];
    store.live(query).subscribe((rows) => shown(rows) === answers.at(-1) || answers.push(shown(rows)));
    return answers;
  });
  // The model has no live query, so it computes each answer from nothing.
  const expected = answersOf(model).map((answer) => [answer]);
  const advance = (steps: number[][]) => {
    model.transact((tx) => apply(tx, steps));
    answersOf(model).forEach((answer, i) => answer === expected[i].at(-1) || expected[i].push(answer));
    return answersOf(model);
  };

  for (const seed of [1, 2]) {
    const foreign = commits(seed, 40);
    foreign.forEach(advance);
    await run(`const db = ${opening};
      for (const steps of ${JSON.stringify(foreign)}) await db.transact((tx) => (${apply})(tx, steps));
      await db.close();`);
    await until(() => store.version === model.version);
    expect(seen).toEqual(expected);

    // The store's own transactions read their writes through the views. Those that throw show to no watcher.
    const own = commits(10 + seed, 12).map(async (steps, turn) => {
      const answers = turn % 3 === 1 ? "refused" : advance(steps);
      const outcome = (async () =>
        store.transact((tx) => {
          apply(tx, steps);
          const found = answersOf(tx);
          if (answers === "refused") throw new Error("refused");
          return found;
        }))();
      expect(await outcome.catch(({ message }) => message)).toEqual(answers);
    });
    await Promise.all(own);
    expect([seen, answersOf(store)]).toEqual([expected, answersOf(model)]);
  }
  for (const answers of expected) expect(answers.length).toBeGreaterThan(10);
}

test("on SQLite, each answer is the one that a store in memory gives", async () => {
  const path = newPath();
  const store = openStore(path);
  await expectToFollow(store, `openStore(${JSON.stringify(path)})`).finally(() => store.close());
});

describeWithServer("on PostgreSQL", (cluster) => {
  test("each answer is the one that a store in memory gives", async () => {
    const url = await cluster.newUrl();
    const db = await connect(url);
    await expectToFollow(db, `await connect(${JSON.stringify(url)})`).finally(() => db.close());
  });
});
