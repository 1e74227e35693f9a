import { z } from "zod";
import { Store } from "../../../src/index";
import { refusal } from "../../refusal";
import { contents, recorded, storeOf } from "../../stores";

const brief = (changes) =>
  changes.map(({ op, key, path, before, after }) => `${op} ${key} [${path}] ${before} ${after}`);

describe("preview", () => {
  const work = (tx: Store) => {
    tx.set("b", [0], "2");
    tx.delete("a");
    tx.put("a", "f(0)");
    tx.transact(() => (tx.put("gone", "1"), tx.delete("gone")));
  };

  test("gives the changes of the commit, and leaves the order, the watchers and the history alone", () => {
    const store = storeOf({ a: "f(0)", b: "f(1)" });
    store.put("c", "f(3)");
    store.undo();
    const [commits, live] = [recorded(store.changes$), recorded(store.live("f(?n)"))];
    const changes = store.preview(work);
    expect([[...store.keys()], store.version, commits, live.length]).toEqual([["a", "b"], 3, [], 1]);
    expect(store.redo()).toBe(true);
    store.undo();
    store.transact(work);
    expect(brief(changes)).toEqual(["set b [0] f(1) f(2)", "put a [] f(0) f(0)"]);
    expect(brief(changes)).toEqual(brief(commits.at(-1).changes));
  });

  test("inside a transaction, gives its own changes and keeps the others", () => {
    const store = storeOf({});
    store.transact((tx) => {
      tx.put("a", "1");
      expect(brief(tx.preview(() => tx.put("a", "2")))).toEqual(["put a [] 1 2"]);
    });
    expect(contents(store)).toEqual({ a: "1" });
  });

  test("sees the edits of live nodes, and frees all that it has written", () => {
    const store = storeOf({ a: "f(g(1), 2)" });
    const { distinct } = store.stats();
    const changes = store.preview((tx) => tx.node("a", [1]).substituteCopy(tx.node("a", [0])));
    expect([brief(changes), store.stats().distinct]).toEqual([["set a [1] f(g(1), 2) f(g(1), g(1))"], distinct]);
  });

  test.each([
    ["no function", "put a: 1"],
    ["an async function", async (tx) => tx.put("a", "1")],
    ["an undo", (tx) => tx.undo()],
    ["a transaction that is left open", (tx) => (tx.begin(), tx.put("a", "1"))],
  ])("refuses %s", (_, work) => {
    const store = storeOf({ b: "1" });
    expect(refusal(() => store.preview(work as never)).code).toBe("bad-transaction");
    expect([store.size, store.undo()]).toEqual([1, true]);
  });

  test("is held to the schema, as its commit would be", () => {
    const store = new Store({ schema: { Tag: z.object({ id: z.number() }) } });
    const work = (tx) => tx.put("Tag/1", "Tag{id: x}");
    expect(refusal(() => store.preview(work)).code).toBe("invalid");
    expect(store.transact((tx) => tx.preview(work).length)).toBe(1);
  });
});

test("beside a pending write, a preview sees the committed data, and a commit has its origin", () => {
  const store = storeOf({ n: "1" });
  const write = store.optimistic((tx) => tx.put("n", "2"));
  const commits = recorded(store.changes$);
  const answer = (tx: Store) => (write.drop(), tx.put("n", "3"));
  expect(brief(store.preview(answer))).toEqual(["put n [] 1 3"]);
  expect([contents(store), store.pending, commits]).toEqual([{ n: "2" }, 1, []]);
  store.transact(answer, { origin: "server" });
  expect(commits.map(({ origin, changes }) => [origin, brief(changes)])).toEqual([["server", ["put n [] 2 3"]]]);
});

describe("an origin", () => {
  test("is that of the outermost transaction, and a commit without one has no such field", () => {
    const store = storeOf({});
    const commits = recorded(store.changes$);
    const inner = (n: number) => store.transact((tx) => tx.put("k", n), { origin: "inner" });
    store.transact(() => inner(1), { origin: null });
    store.transact(() => inner(2), {});
    store.undo();
    expect(commits.map(({ origin }) => origin)).toEqual([null, undefined, undefined]);
    expect(Object.keys(commits[1])).toEqual(["version", "changes"]);
  });

  test("is given in an object", () => {
    expect(refusal(() => storeOf({}).transact(() => {}, "server" as never)).code).toBe("bad-argument");
  });
});
