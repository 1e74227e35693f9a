import { z } from "zod";
import { Store, Term, TermNode } from "../../../src";
import { openStore } from "../../../src/sqlite";
import type { Batch, Follower } from "../../../src/storage/client/backend";
import { type Connection, connectTo } from "../../../src/storage/client/connection";
import { refusal } from "../../refusal";
import { until } from "../../storage/observing";
import { newPath, run, runBlocking } from "../../storage/scratch";
import { contents, recorded, storeOf } from "../../stores";

const like = (tx) => tx.update("post", (post) => void post.likes++);
const brief = (changes) => changes.map(({ op, key, path }) => `${op} ${key} ${path}`.trim());

/** The numbers of likes that a subscriber sees from now on. */
function seenLikes(store) {
  const seen = [];
  store.live("{likes: ?n}").subscribe((rows) => seen.push(rows[0]?.values.n));
  return seen;
}

let store: Store;
beforeEach(() => void (store = storeOf({ post: '{likes: 0, text: "a"}', other: "f(1)" })));

test("changes$ tells what has changed for readers, and what in the stored data", () => {
  const commits = recorded(store.changes$);
  const write = store.optimistic((tx) => (like(tx), tx.put("draft", "1"), "result"));
  store.put("push", "2");
  expect(write.confirm()).toBe("result");
  store.set("other", [0], "2");
  expect(
    commits.map(({ version, pending, changes, committed }) => [version, pending, brief(changes), brief(committed)]),
  ).toEqual([
    [1, true, ["set post likes", "put draft"], []],
    [2, undefined, ["put push"], ["put push"]],
    [3, undefined, [], ["set post likes", "put draft"]],
    [4, undefined, ["set other 0"], ["set other 0"]],
  ]);
  expect(Object.keys(commits[3])).toEqual(["version", "changes"]);
});

test("a row and an item keep their identity while the writes around them come and go", () => {
  const store = new Store({ schema: { Note: z.object({ id: z.number() }) } });
  const notes = store.collection("Note");
  const [first, second] = [1, 2].map((id) => store.optimistic((tx) => tx.collection("Note").put({ id })));
  const [item, answers] = [notes.get(2), recorded(store.live("Note{id: 2}"))];
  notes.put({ id: 3 });
  first.drop();
  second.confirm();
  expect([answers.length, [...store.keys()]]).toEqual([1, ["Note/3", "Note/2"]]);
  expect(notes.get(2)).toBe(item);
});

test("a commit costs live queries nothing for the pending writes that it leaves as they are", () => {
  let asked = 0;
  const store = new Store({ functions: { seen: () => ++asked } });
  store.watch("{id: ?id} where seen(?id)").subscribe();
  const plain = recorded(store.watch("{id: _}"));
  for (let id = 0; id < 10; id++) store.optimistic((tx) => tx.put(`new/${id}`, { id }));
  asked = plain.length = 0;
  for (let i = 0; i < 10; i++) store.put(`push/${i}`, "1");
  expect([asked, plain]).toEqual([0, []]);
});

test("a function runs again only when what it has read has changed", () => {
  const runs = [];
  const noting = (name, work) => store.optimistic((tx) => (runs.push(name), work(tx)));
  const first = noting("like", like);
  noting("other", (tx) => tx.put("copy", tx.get("other")));
  noting("copy", (tx) => tx.has("copy"));
  noting("query", (tx) => tx.count("_"));
  const runsFor = (step) => ((runs.length = 0), step(), runs.join(" "));
  expect(runsFor(() => store.put("push", "1"))).toBe("query");
  expect(runsFor(() => store.put("other", "2"))).toBe("other copy query");
  expect(runsFor(() => store.transact(contents))).toBe("");
  expect(runsFor(first.confirm)).toBe("like query");
});

test("the work of a step does not grow with the store", () => {
  const [small, large] = [100, 5000].map((size) => {
    const store = new Store();
    store.putAll(Array.from({ length: size }, (_, id) => [`post${id || ""}`, { id, likes: 0 }]));
    store.watch("{likes: ?n} where ?n > 0").subscribe();
    const { work } = store.stats();
    const writes = [like, (tx) => tx.delete("post1"), (tx) => tx.put("new", "1")].map((each) => store.optimistic(each));
    store.transact(like);
    for (const write of writes) write.confirm();
    return store.stats().work - work;
  });
  expect(large).toBeLessThan(1.2 * small);
});

test("a function that throws on later data has no effect for as long as it does, and confirm throws its error", () => {
  const seen = seenLikes(store);
  const write = store.optimistic((tx) => (tx.delete("other"), like(tx)));
  store.delete("post");
  expect([contents(store), store.pending]).toEqual([{ other: "f(1)" }, 1]);
  store.undo();
  store.redo();
  expect([refusal(write.confirm).code, store.pending, seen]).toEqual([
    "missing-key",
    0,
    [0, 1, undefined, 1, undefined],
  ]);
});

test("a confirm inside a transaction is part of it", () => {
  const write = store.optimistic(like);
  const open = store.begin();
  write.confirm();
  expect([store.pending, refusal(write.confirm).code]).toEqual([0, "bad-transaction"]);
  open.rollback();
  expect([store.pending, store.version]).toEqual([1, 1]);
  store.transact((tx) => (write.confirm(), like(tx)));
  write.drop();
  expect([store.pending, store.version, store.get("post").toJS()]).toMatchObject([0, 2, { likes: 2 }]);
});

test.each([
  ["optimistic in a transaction", () => store.transact((tx) => tx.optimistic(like))],
  ["optimistic in a pending function", () => store.optimistic((tx) => tx.optimistic(like))],
  ["drop in one", (write) => store.optimistic(write.drop)],
  ["confirm in one", (write) => store.optimistic(write.confirm)],
  ["close in one", () => store.optimistic((tx) => tx.close())],
  ["undo in one", () => store.optimistic((tx) => tx.undo())],
  ["a transaction that one leaves open", () => store.optimistic((tx) => (tx.begin(), like(tx)))],
  ["an async function", () => store.optimistic(async (tx) => like(tx))],
  ["no function", () => store.optimistic(undefined)],
])("%s is refused, and changes nothing", (_, call) => {
  const write = store.optimistic(like);
  const [before, commits] = [contents(store), recorded(store.changes$)];
  expect(refusal(() => call(write)).code).toBe("bad-transaction");
  expect([contents(store), store.pending, commits]).toEqual([before, 1, []]);
  write.confirm();
  expect([contents(store), store.version]).toEqual([before, 2]);
});

test("a live node of a root with a pending write cannot be edited, and others can", () => {
  const edit = (node) => node.substituteCopy(TermNode.from("7"));
  const [early, apart] = [store.node("post", ["text"]), store.node("other", [0])];
  const write = store.optimistic(like);
  const codes = [refusal(() => edit(early)).code];
  edit(apart);
  codes.push(refusal(() => edit(early)).code, refusal(() => edit(store.node("post", ["text"]))).code);
  const late = store.node("post", ["text"]);
  codes.push(refusal(() => store.transact(() => edit(late))).code);
  expect(codes).toEqual(Array(4).fill("bad-transaction"));
  store.transact((tx) => edit(tx.node("post", ["text"])));
  write.drop();
  expect(contents(store)).toEqual({ post: "{likes: 0, text: 7}", other: "f(7)" });
});

test("an interrupt stops the first run, but no later one", () => {
  let stop = false;
  const store = new Store({ interrupt: () => stop });
  const fill = (tx) => tx.putAll(Array.from({ length: 3000 }, (_, i) => [`k${i}`, [i]]));
  const [first] = [store.optimistic((tx) => tx.put("k0", "1")), store.optimistic(fill)];
  stop = true;
  first.drop();
  expect([refusal(() => store.optimistic(fill)).code, store.size, store.pending]).toEqual(["interrupted", 3000, 1]);
});

test("on a closed store a write can still be dropped, but not made or confirmed", () => {
  const [first, second] = [store.optimistic(like), store.optimistic(like)];
  store.close();
  expect([refusal(() => store.optimistic(like)).code, refusal(first.confirm).code]).toEqual(["closed", "closed"]);
  expect(store.get("post").toJS()).toMatchObject({ likes: 1 });
  second.drop();
  expect(store.get("post").toJS()).toMatchObject({ likes: 0 });
});

test("a subclass may use the new names for members of its own", () => {
  class Queue extends Store {
    constructor() {
      super();
      Object.assign(this, { pending: ["job"] });
    }
  }
  Object.assign(Queue.prototype, { optimistic: 1, collection: 1, pendingWrites: 1, storedTerm: 1 });
  const queue = new Queue();
  queue.put("post", { likes: 0 });
  Store.prototype.optimistic.call(queue, like).confirm();
  expect([queue.pending, contents(queue)]).toEqual([["job"], { post: "{likes: 1}" }]);
});

test("on SQLite, another process's patches and snapshots go under what is pending", async () => {
  const path = newPath();
  const store = openStore(path);
  store.putAll(Object.entries({ post: { likes: 0, words: Array.from({ length: 200 }, (_, i) => i) }, gone: "1" }));
  const write = store.optimistic(
    (tx) => (like(tx), tx.remove("post", ["words", 0]), tx.delete("gone"), tx.put("new", "1")),
  );
  const open = `const store = openStore(${JSON.stringify(path)}), like = ${like};`;
  await run(`${open} store.set("post", ["words", 5], "x"); like(store);`);
  await until(() => store.version === 3);
  expect(store.find("{likes: 2, words: [1, 2, 3, 4, x, ...]}")).toHaveLength(1);
  // No timer runs here meanwhile, so the log leaves this store behind.
  runBlocking(`${open} like(store);
    for (let i = 0; i < 8; i++) store.put("large", [require("node:crypto").randomBytes(200_000).toString("hex")]);
    store.delete("large");`);
  const commits = recorded(store.changes$);
  await until(() => store.version === 13);
  expect(commits.map(({ committed }) => brief(committed))).toEqual([["put post"]]);
  write.drop();
  expect([[...store.keys()], store.count("{likes: 2, words: [0, ...]}")]).toEqual([["post", "gone"], 1]);
  store.close();
});

describe("on a connection", () => {
  let db: Connection;
  afterEach(() => db.close());

  /** A database whose commits wait for `land`, which is given what is to happen instead of storing them. */
  async function slowDatabase() {
    let inner: Follower["store"];
    let waiting: (instead?: () => void) => void;
    db = await connectTo({}, ({ store }) => {
      inner = store;
      const batch = (commits = []): Batch => ({
        add: (version, writes) => commits.push([version, writes]),
        async commit() {
          (await new Promise<(() => void) | undefined>((resolve) => (waiting = resolve)))?.();
          for (const [version, writes] of commits) store.absorb(version, writes);
        },
        rollback: async () => {},
      });
      return { open: async () => absorb(0), catchUp: async () => {}, lock: async () => batch(), close() {} };
    });
    function absorb(likes: number) {
      const after = { key: "post", term: Term.fromJS({ likes }), rank: 0 };
      inner.absorb(inner.version + 1, [{ op: "put", key: "post", path: [], after }]);
    }
    async function land(instead?: () => void) {
      await until(() => waiting !== undefined);
      waiting(instead);
      waiting = undefined;
    }
    return { land, absorb };
  }
  const lost = () => {
    throw new Error("lost");
  };

  test("a write stays in sight until its commit lands, and is confirmed only once", async () => {
    const { land } = await slowDatabase();
    const [seen, write] = [seenLikes(db), db.optimistic(like)];
    const confirmed = write.confirm();
    write.drop();
    await expect(write.confirm()).rejects.toMatchObject({ code: "bad-transaction" });
    db.optimistic(like).drop();
    expect(db.pending).toBe(1);
    await Promise.all([land(), confirmed]);
    expect([seen, db.pending, db.version]).toEqual([[0, 1, 2, 1], 0, 2]);
  });

  test("if the database fails a commit, a confirm drops its write, and a drop in a transaction does not happen", async () => {
    const { land, absorb } = await slowDatabase();
    const [confirmed, kept] = [db.optimistic(like), db.optimistic(like)];
    const calls = Promise.allSettled([confirmed.confirm(), db.transact((tx) => (kept.drop(), like(tx)))]);
    // Another client's commits take the numbers that ours were to have.
    await land(() => (absorb(10), absorb(20), lost()));
    expect((await calls).map(({ status }) => status)).toEqual(["rejected", "rejected"]);
    expect([contents(db), db.pending]).toEqual([{ post: "{likes: 21}" }, 1]);
    await Promise.all([land(), kept.confirm()]);
    expect([contents(db), db.pending]).toEqual([{ post: "{likes: 21}" }, 0]);
  });

  test("a transaction that only drops needs no commit, and comes before a confirm that was called later", async () => {
    await slowDatabase();
    const [seen, write] = [seenLikes(db), db.optimistic(like)];
    const results = await Promise.allSettled([db.transact(write.drop), write.confirm()]);
    expect(results).toMatchObject([{ status: "fulfilled" }, { reason: { code: "bad-transaction" } }]);
    expect([seen, db.pending, db.version]).toEqual([[0, 1, 0], 0, 1]);
  });
});
