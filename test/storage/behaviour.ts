import fc from "fast-check";
import { identical } from "../../src/dag/equality";
import { parse } from "../../src/dag/text/reader";
import { TermNode } from "../../src/dag/term-node";
import { type ReadonlyStore, Store } from "../../src/index";
import { chainText, doublingText, ODD, oddText, pathIn, rolls, terms } from "../arbitraries";
import { edits, roots } from "./edits";
import { contents } from "../contents";
import { commitsOf, printed, until, wideText } from "./observing";

/** What a store on any back end can do. */
export type Handle = ReadonlyStore &
  Pick<Store, "preview"> & {
    transact<T>(work: (tx: Store) => T, options?: { origin?: unknown }): T | Promise<T>;
    close(): unknown;
  };

/** Tests the behaviour that all back ends share. `newPlace` makes an empty database, and gives a way to open it. */
export function behavesAsAStore(newPlace: () => Promise<() => Promise<Handle>>): void {
  let opener: () => Promise<Handle>;
  const handles: Handle[] = [];
  const open = async () => handles[handles.push(await opener()) - 1];
  beforeEach(async () => (opener = await newPlace()));
  afterEach(() => Promise.all(handles.splice(0).map((handle) => handle.close())));

  test("sharing, spelling, the order of fields and the order of keys come back", async () => {
    const store = await open();
    const text = "let s1 = g(2.50) in f(s1, s1, g(2.5), T{z: 1e0, a: -0})";
    await store.transact((tx) =>
      tx.putAll([
        ["z", text],
        ["moved", "1"],
        ["gone", "2"],
        ["a", "3"],
      ]),
    );
    await store.transact((tx) => (tx.delete("gone"), tx.delete("moved"), tx.put("moved", "1")));
    await store.transact((tx) => tx.put("a", "3.0"));
    const again = await open();
    expect(contents(again)).toEqual([
      ["z", text],
      ["a", "3.0"],
      ["moved", "1"],
    ]);
    expect(again.version).toBe(3);
    await again.transact((tx) => tx.put("last", "4"));
    expect([...(await open()).keys()]).toEqual(["z", "a", "moved", "last"]);
  });

  test("plain data, update, insert and remove come back", async () => {
    const store = await open();
    await store.transact((tx) => tx.put("k", { tags: ["a"], price: parse("2.50"), due: 1 }));
    await store.transact((tx) => tx.update("k", (draft) => draft.tags.push("b + c")));
    await store.transact((tx) => (tx.insert("k", ["tags", 0], null), tx.remove("k", ["due"])));
    expect(contents(await open())).toEqual([["k", '{tags: [null, "a", "b + c"], price: 2.50}']]);
  });

  test("modify sees what another writer has committed, and its edits come back", async () => {
    const [store, other] = [await open(), await open()];
    await store.transact((tx) => tx.put("k", "let s = T{n: 1} in {p: [s, T{n: 0}], q: s}"));
    await other.transact((tx) => tx.modify("?t @ T{n: 1} set ?t.n = ?t.n + 1 put concat(?t.n): ?t"));
    expect(await store.transact((tx) => tx.modify("T{n: 0 | 1} delete"))).toEqual({ rows: 2, roots: 2 });
    expect(contents(await open())).toEqual([["k", "let s1 = T{n: 2} in {p: [s1], q: s1}"]]);
  });

  test("any text survives as a key, a name or a string", async () => {
    const keys = [
      "'); DROP TABLE log; --",
      'q"\\',
      "\0",
      "a\0b",
      "😀",
      "\ud800",
      "\ufffd",
      "e\u0301",
      "k".repeat(20_000),
    ];
    const entries = new Map([
      ...keys.map((key) => [key, parse(JSON.stringify(key))] as const),
      ...fc.sample(fc.tuple(oddText.filter(Boolean), terms(ODD)), { seed: 6, numRuns: 300 }),
    ]);
    await (await open()).transact((tx) => tx.putAll(entries));
    expect(contents(await open())).toEqual([...entries].map(([key, term]) => [key, String(term)]));
  });

  test("under random writes, a writer, a follower and a newcomer all agree with a store in memory", async () => {
    const key = fc.constantFrom(..."abcd");
    type Step = (tx: Store) => unknown;
    const step = fc.oneof(
      fc.tuple(key, roots).map(
        ([key, root]): Step =>
          (tx) =>
            tx.put(key, root),
      ),
      key.map(
        (key): Step =>
          (tx) =>
            tx.delete(key),
      ),
      {
        weight: 4,
        arbitrary: fc.tuple(key, edits).map(
          ([key, edit]): Step =>
            (tx) =>
              tx.has(key) && tx.put(key, edit(tx.get(key)!)),
        ),
      },
      {
        weight: 3,
        arbitrary: fc.tuple(key, rolls, terms()).map(
          ([key, dice, value]): Step =>
            (tx) =>
              tx.has(key) && tx.set(key, pathIn(tx.get(key)!, dice), value),
        ),
      },
    );
    const [model, writers, follower] = [new Store(), [await open(), await open()], await open()];
    const [expected, ...seen] = [model, ...writers, follower].map(commitsOf);
    const deltas = [model, follower].map((store) => {
      const all: unknown[] = [];
      store.watch("f(?x, ?x)").subscribe((delta) => all.push(JSON.stringify(delta)));
      return all;
    });
    for (const [turn, steps] of fc
      .sample(fc.array(step, { minLength: 1, maxLength: 3 }), { seed: 6, numRuns: 200 })
      .entries()) {
      for (const store of [model, writers[turn % 3 === 0 ? 0 : 1]])
        await store.transact((tx) => steps.forEach((step) => step(tx)));
      if (turn % 40 === 39) expect(contents(await open())).toEqual(contents(model));
    }
    await until(() => [...writers, follower].every((store) => store.version === model.version));
    expect(expected.length).toBeGreaterThan(100);
    for (const commits of seen) expect(printed(commits)).toEqual(printed(expected));
    expect(deltas[1]).toEqual(deltas[0]);
    expect(contents(follower)).toEqual(contents(model));
  });

  test("edits through a live node, and rewrites, are stored", async () => {
    const store = await open();
    await store.transact((tx) => tx.put("k", `g(${wideText(50)}, v^2)`));
    await store.transact((tx) => tx.node("k", [1]).embedCopy(TermNode.from("3"), 1));
    await store.transact((tx) => tx.rewrite("f(?n, x) => h(?n, x)"));
    expect(contents(await open())).toEqual([["k", String(parse(`g(${wideText(50, "h")}, v^3)`))]]);
  });

  test("a transaction sees what others have committed, runs once, and gives its result", async () => {
    const [one, other] = [await open(), await open()];
    await one.transact((tx) => tx.put("n", "41"));
    const work = jest.fn((tx: Store) => Number(tx.get("n")!.toJS()) + 1);
    expect(await other.transact(work)).toBe(42);
    expect(work).toHaveBeenCalledTimes(1);
  });

  test("a transaction that throws, is async or changes nothing leaves no trace, and no lock", async () => {
    const [store, other] = [await open(), await open()];
    await store.transact((tx) => tx.put("a", "1"));
    const commits = commitsOf(store);
    const own = Object.assign(new Error("the caller's own"), { code: "SQLITE_FULL" });
    const attempt = async (work: (tx: Store) => unknown) => store.transact(work);
    await expect(
      attempt((tx) => {
        tx.put("b", "2");
        throw own;
      }),
    ).rejects.toBe(own);
    await expect(attempt(async (tx) => tx.put("c", "3"))).rejects.toMatchObject({ name: "LivedagError" });
    await attempt((tx) => (tx.put("a", "2"), tx.put("a", "1")));
    expect(commits).toEqual([]);
    await other.transact((tx) => tx.put("d", "4"));
    const again = await open();
    expect([again.version, contents(again)]).toEqual([
      2,
      [
        ["a", "1"],
        ["d", "4"],
      ],
    ]);
  });

  test("a subscriber may answer another's commits with its own", async () => {
    const [one, other] = [await open(), await open()];
    const commits = commitsOf(other);
    other.watch("ping(?n)").subscribe(({ added }) => {
      for (const { key, bindings } of added) other.transact((tx) => tx.put(`re ${key}`, `pong(${bindings.n})`));
    });
    for (let i = 0; i < 5; i++) await one.transact((tx) => tx.put(`p${i}`, `ping(${i})`));
    await until(() => one.count("pong(_)") === 5 && other.version === 10);
    expect(commits.map(({ version }) => version)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
    expect(contents(one)).toEqual(contents(other));
  });

  test("deep roots and ladders of sharing are stored and edited", async () => {
    const store = await open();
    await store.transact((tx) =>
      tx.putAll([
        ["deep", chainText(50_000)],
        ["ladder", doublingText(60)],
      ]),
    );
    await store.transact((tx) => tx.set("deep", Array(50_000).fill(0), "end"));
    await store.transact((tx) => tx.set("ladder", Array(60).fill(1), "end"));
    const again = await open();
    expect(identical(again.get("deep")!, parse(chainText(50_000, "end")))).toBe(true);
    expect(identical(again.get("ladder")!, parse(doublingText(60, "end")))).toBe(true);
  });

  test("a preview stores nothing, and a replace is one commit, which has its origin here alone", async () => {
    const [store, other] = [await open(), await open()];
    await store.transact((tx) => tx.putAll(Object.entries({ "t/1": "1", "t/2": "2", u: "3" })));
    await until(() => other.version === 1);
    const [commits, theirs, origin] = [commitsOf(store), commitsOf(other), { from: () => "here" }];
    const work = (tx: Store) => tx.replace("t/*", Object.entries({ "t/3": "4", "t/1": "1" }));
    const changes = store.preview(work);
    expect([contents(store), store.version]).toEqual([contents(await open()), 1]);
    const writes = [(tx: Store) => tx.put("v", "5"), (tx: Store) => tx.put("w", "6")];
    await Promise.all([
      store.transact(work, { origin }),
      store.transact(writes[0]),
      store.transact(writes[1], { origin: 0 }),
    ]);
    expect([printed([{ version: 2, changes }]), changes.length]).toEqual([
      printed([{ ...commits[0], origin: undefined }]),
      2,
    ]);
    expect(commits.map((commit) => commit.origin)).toEqual([origin, undefined, 0]);
    await until(() => theirs.length === 3);
    expect(theirs.some((commit) => "origin" in commit)).toBe(other === store);
    expect([...(await open()).keys()]).toEqual(["t/1", "u", "t/3", "v", "w"]);
  });

  test("closing completes the observables, refuses writes, and may be repeated", async () => {
    const store = await open();
    const complete = jest.fn();
    store.changes$.subscribe({ complete });
    store.live("?x").subscribe({ complete });
    await store.close();
    await store.close();
    expect(complete).toHaveBeenCalledTimes(2);
    await expect((async () => store.transact((tx) => tx.put("a", "1")))()).rejects.toMatchObject({ code: "closed" });
  });
}
