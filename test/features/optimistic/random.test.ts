import { Store } from "../../../src";
import { connect } from "../../../src/postgres";
import { openStore } from "../../../src/sqlite";
import { describeInBrowser } from "../../storage/indexeddb/browser";
import { newPath } from "../../storage/scratch";
import { describeWithServer } from "../../storage/server";
import { followModel, OPTIONS } from "./model";

const CASES = Number(process.env.LIVEDAG_CASES ?? 1);
const plain = new Store();

/** Another client's commit, which an empty transaction then fetches. */
const through = (other, store) => async (work) => {
  await other.transact(work);
  await store.transact(() => {});
};

test(
  "in memory, random steps give what the model does",
  async () => {
    for (let seed = 0; seed < 8 * CASES; seed++) {
      const store = new Store(OPTIONS);
      await followModel(seed, 60, { store, plain });
      store.collection("Note").replace([]);
      expect(store.stats()).toMatchObject({ roots: 0, distinct: 0, watchers: 0 });
    }
  },
  60_000 * CASES,
);

test(
  "so they do on SQLite, while another store writes to the file",
  async () => {
    const path = newPath();
    const [store, other] = [openStore(path, OPTIONS), openStore(path, OPTIONS)];
    for (let seed = 100; seed < 100 + 2 * CASES; seed++)
      await followModel(seed, 80, { store, plain, elsewhere: through(other, store) });
    for (const each of [store, other]) each.close();
  },
  60_000 * CASES,
);

describeWithServer("on PostgreSQL", (cluster) => {
  test(
    "so they do, while another client writes",
    async () => {
      const url = await cluster.newUrl();
      const [store, other] = [await connect(url, OPTIONS), await connect(url, OPTIONS)];
      try {
        for (let seed = 200; seed < 200 + 2 * CASES; seed++)
          await followModel(seed, 80, { store, plain, elsewhere: through(other, store) });
      } finally {
        await Promise.all([store.close(), other.close()]);
      }
    },
    60_000 * CASES,
  );
});

describeInBrowser(
  "on IndexedDB",
  (browser) => {
    test(
      "so they do, while another connection writes",
      async () => {
        const tab = await browser.newTab();
        await tab.run(`
        const [store, other] = [await connect("notes", OPTIONS), await connect("notes", OPTIONS)];
        const elsewhere = (${through})(other, store);
        for (let seed = 300; seed < ${300 + 2 * CASES}; seed++)
          await followModel(seed, 80, { store, plain: new Store(), elsewhere });`);
      },
      60_000 * CASES,
    );
  },
  'import * as model from "./test/features/optimistic/model"; Object.assign(window, model);',
);
