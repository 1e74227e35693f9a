import { config, take } from "rxjs";
import { parse, Store, Term, TermNode } from "../../src/index";
import { refusal } from "../refusal";
import { contents, recorded, showRow, storeOf } from "../stores";

const summary = ({ changes }) =>
  changes.map(({ op, key, path, before, after }) => `${op} ${key} [${path}] ${before} → ${after}`);

describe("roots", () => {
  test("are kept as on a Map", () => {
    const store = storeOf({ b: "1", a: "2", c: "3" });
    store.put("b", TermNode.from("4"));
    expect([store.delete("a"), store.delete("a"), store.has("a"), store.get("a")]).toEqual([
      true,
      false,
      false,
      undefined,
    ]);
    store.put("a", parse("5"));
    expect([Object.entries(contents(store)), store.size, store.version]).toEqual([
      [
        ["b", "4"],
        ["c", "3"],
        ["a", "5"],
      ],
      3,
      4,
    ]);
  });

  test("are values, which neither a node nor another store can change", () => {
    const [one, other] = [new Store(), new Store()];
    const node = TermNode.from("let s = g(a) in f(s, s, g(a))");
    one.put("k", node);
    node.cutoff();
    const held = one.get("k");
    other.put("k", held);
    one.set("k", [0, 0], "b");
    one.delete("k");
    other.put("twin", held);
    expect([String(held), other.count("g(a)"), one.stats().distinct]).toEqual([
      "let s1 = g(a) in f(s1, s1, g(a))",
      4,
      0,
    ]);
  });

  test("get a copy from set, which shares nothing with its surroundings", () => {
    const store = storeOf({ k: "let s = g(a) in f(s, s, b)" });
    store.set("k", [2], store.get("k").children[0]);
    expect(contents(store)).toEqual({ k: "let s1 = g(a) in f(s1, s1, g(a))" });
  });

  test("come in rows that are frozen", () => {
    const [row] = storeOf({ k: "[f(a), g(a)]" }).find("f(?x), g(?x)");
    expect([row, row.path, row.bindings, row.sites, row.sites[1]].every(Object.isFrozen)).toBe(true);
    expect(JSON.parse(JSON.stringify(row))).toEqual({
      key: "k",
      path: [0],
      term: "f(a)",
      bindings: { x: "a" },
      sites: [
        { key: "k", path: [0], term: "f(a)" },
        { key: "k", path: [1], term: "g(a)" },
      ],
    });
  });

  test("are counted in groups, largest first", () => {
    const store = storeOf({ a: "[x^3, y^2, y^2, z^2.0, x^1]" });
    const groups = (query, slots) =>
      store.countBy(query, slots).map(({ group, count }) => `${Object.values(group)}: ${count}`);
    expect(groups("_ ^ ?n", ["?n"])).toEqual(["2: 3", "1: 1", "3: 1"]);
    expect(groups("?b ^ ?n, ?b ^ _ limit 4", ["b", "n"])).toEqual(["x,3: 2", "y,2: 2"]);
  });

  test.each<[string, (store) => unknown, string]>([
    ["a key that is no string", (store) => store.put(1, "a"), "bad-argument"],
    ["a value that is no term", (store) => store.put("j", new Map()), "bad-argument"],
    [
      "bad text",
      (store) =>
        store.putAll([
          ["j", "a"],
          ["i", "2x"],
        ]),
      "syntax",
    ],
    ["an object for putAll", (store) => store.putAll({ j: "a" }), "bad-argument"],
    ["strings for putAll", (store) => store.putAll(["ab"]), "bad-argument"],
    ["a missing key", (store) => store.set("j", [], "a"), "missing-key"],
    ["a path to nowhere", (store) => store.set("k", [1], "a"), "bad-path"],
    ["a term as a query", (store) => store.find(parse("a")), "bad-argument"],
    ["a bad query for watch", (store) => store.watch("f($a)"), "missing-parameter"],
    ["an unknown slot to group by", (store) => store.countBy("f(?x)", ["y"]), "unbound-slot"],
    ["a negative limit", (store) => store.find("_", {}, { limit: -1 }), "bad-argument"],
    ["rules that are no object", (store) => store.normalize("a => b"), "bad-argument"],
    ["options that are no object", (store) => store.find("_", {}, null), "bad-argument"],
    ["null for a glob", (store) => store.normalize({}, { from: null }), "bad-argument"],
    ["a symbol in a path", (store) => store.set("k", [Symbol()], "a"), "bad-path"],
    ["a term made by new", () => Reflect.construct(Term, []), "bad-argument"],
    ["a bad option", () => new Store({ history: 1.5 }), "bad-argument"],
  ])("refuse %s, and stay as they were", (_, call, code) => {
    const store = storeOf({ k: "f(a)" });
    expect(refusal(() => call(store)).code).toBe(code);
    expect([contents(store), store.version, store.stats().distinct]).toEqual([{ k: "f(a)" }, 1, 2]);
  });
});

describe("a transaction", () => {
  test("emits one net change for each key", () => {
    const store = storeOf({ edited: "f(g(a, b), c)", back: "1", gone: "2", again: "f(3)" });
    const commits = recorded(store.changes$);
    store.transact((tx) => {
      tx.set("edited", [0, 0], "x");
      tx.transact(() => tx.set("edited", [0, 1], "y"));
      tx.putAll([
        ["back", "9"],
        ["back", "1"],
        ["brief", "1"],
        ["new", "f(1)"],
        ["again", "f(4)"],
      ]);
      for (const key of ["brief", "gone"]) tx.delete(key);
      for (const key of ["new", "again"]) tx.set(key, [0], "5");
      expect([tx.count("5"), commits]).toEqual([2, []]);
    });
    expect(commits.map(summary)).toEqual([
      [
        "set edited [0] f(g(a, b), c) → f(g(x, y), c)",
        "put new [] undefined → f(5)",
        "put again [] f(3) → f(5)",
        "delete gone [] 2 → undefined",
      ],
    ]);
  });

  test("that changes nothing emits nothing, and one that moves a key does", () => {
    const store = storeOf({ a: "1", b: "let s = a in f(s, s)" });
    const commits = recorded(store.changes$);
    const putBack = (key: string) =>
      store.transact(() => [store.get(key)].map((term) => store.delete(key) && store.put(key, String(term))));
    putBack("b");
    store.set("b", [0], "a");
    expect(commits).toEqual([]);
    putBack("a");
    expect([commits.map(summary), [...store.keys()]]).toEqual([[["put a [] 1 → 1"]], ["b", "a"]]);
  });

  test("that fails inside another takes back its own writes alone", () => {
    const store = storeOf({ a: "1", b: "2" });
    const result = store.transact(() => {
      store.put("c", "3");
      refusal(() => store.transact(() => [store.delete("a"), store.put("c", "4"), store.put("d", "+")]));
      return "done";
    });
    expect([result, Object.entries(contents(store))]).toEqual([
      "done",
      [
        ["a", "1"],
        ["b", "2"],
        ["c", "3"],
      ],
    ]);
  });

  test("is refused if it is asynchronous", () => {
    const store = new Store();
    expect(refusal(() => store.transact(async () => store.put("k", "1"))).code).toBe("bad-transaction");
    expect(refusal(() => store.transact(() => Promise.resolve(store.put("k", "1")))).code).toBe("bad-transaction");
    expect(store.size).toBe(0);
  });

  test("by hand ends once, and from the inside out", () => {
    const store = new Store();
    const first = store.begin();
    store.put("a", "1");
    expect(refusal(() => store.undo()).code).toBe("bad-transaction");
    first.commit();
    first.rollback();
    expect(refusal(() => first.commit()).reason).toContain("already ended");
    const outer = store.begin();
    store.begin();
    store.put("b", "2");
    expect(refusal(() => outer.commit()).reason).toContain("still open");
    store.put("c", "3");
    expect([contents(store), store.version]).toEqual([{ a: "1", c: "3" }, 2]);
  });

  test("may write other roots while a hole is open", () => {
    const store = storeOf({ k: "f(a)", old: "1" });
    store.transact(() => {
      store.node("k", [0]).insertNodeCopy(TermNode.from("x + y"), 0);
      store.put("new", "2");
      store.delete("old");
      store.node("k", [0]).embed(TermNode.from("b"), 1);
    });
    expect(contents(store)).toEqual({ k: "f(a + b)", new: "2" });
  });

  test("is interrupted with nothing changed", () => {
    let polls = 0;
    const store = new Store({ interrupt: () => ++polls > 2 });
    const entries = Array.from({ length: 10_000 }, (_, i): [string, string] => [`k${i}`, `f(${i})`]);
    expect(refusal(() => store.putAll(entries)).code).toBe("interrupted");
    expect(store.stats()).toMatchObject({ roots: 0, nodes: 0, distinct: 0 });
  });
});

test("history is bounded, and a new commit ends what can be redone", () => {
  const store = new Store({ history: 2 });
  for (const text of "1234") store.put("k", text);
  expect([store.undo(), store.undo(), store.undo(), store.redo(), contents(store)]).toEqual([
    true,
    true,
    false,
    true,
    { k: "3" },
  ]);
  store.put("k", "5");
  expect([store.redo(), store.version]).toEqual([false, 8]);
});

describe("subscribers", () => {
  test("run in the order they subscribed, and each has a commit before any has the next", () => {
    const store = new Store();
    const log = [];
    store.watch("ping").subscribe(({ version, added }) => {
      if (added.length > 0) store.put("reply", "pong");
      log.push(`first ${version} at ${store.version}`);
    });
    store.changes$.subscribe(({ version }) => log.push(`second ${version}`));
    store.watchCount("_").subscribe((count) => log.push(`third ${count}`));
    store.put("call", "ping");
    expect(log).toEqual(["first 0 at 0", "third 0", "first 1 at 2", "second 1", "third 1", "second 2", "third 2"]);
  });

  test("that write on their first value get the news of it after they return", () => {
    const store = new Store();
    const log = [];
    store.watchCount("a").subscribe((count) => {
      if (count === 0) store.put("k", "a");
      log.push(count);
    });
    expect(log).toEqual([0, 1]);
  });

  test("that come or go during a delivery get what is theirs alone", () => {
    const store = new Store();
    let late;
    const leaving = [];
    store.changes$.pipe(take(1)).subscribe(() => {
      store.put("b", "x");
      late = recorded(store.watchCount("x"));
      subscription.unsubscribe();
    });
    const subscription = store.watchCount("x").subscribe((count) => leaving.push(count));
    store.put("a", "x");
    expect([late, leaving]).toEqual([[2], [0]]);
  });

  test("that throw stop neither the commit nor the others", async () => {
    const reported = new Promise((resolve) => (config.onUnhandledError = resolve));
    const store = new Store();
    store.changes$.subscribe(() => {
      throw new Error("mine");
    });
    const counts = recorded(store.watchCount("_"));
    store.put("k", "a");
    expect([counts, await reported]).toEqual([[0, 1], new Error("mine")]);
    config.onUnhandledError = null;
  });

  test.each(["watch", "live", "watchCount"])("to %s end alone if their guard throws or their match explodes", (way) => {
    const fails = (term: Term) => {
      if (term.name === "bad") throw new Error("mine");
      return true;
    };
    const store = storeOf({ a: "f(ok)" }, { functions: { fails }, budget: 1000 });
    const [thrown, exploded, fine] = ["f(?x) where fails(?x)", "[...?a, ...?b, ...?c]", "f(_)"].map((query) =>
      recorded(store[way](query)),
    );
    store.put("b", `g(f(bad), [${Array.from({ length: 100 }, (_, i) => i)}])`);
    store.delete("a");
    expect([thrown.slice(1), exploded[1].code, fine.length, store.stats().watchers]).toEqual([
      [new Error("mine")],
      "step-budget",
      3,
      1,
    ]);
    expect([recorded(store[way]("f(?x) where fails(?x)")), store.stats().watchers]).toEqual([[new Error("mine")], 1]);
  });

  test("inside a transaction start from the last commit", () => {
    const store = storeOf({ a: "f(1)", b: "f(2)" });
    const rows = store.transact(() => {
      store.delete("a");
      store.transact(() =>
        store.putAll([
          ["b", "f(3)"],
          ["c", "f(4)"],
        ]),
      );
      return recorded(store.live("f(_) where exists(f(_))"));
    });
    expect(rows.map((each) => each.map(showRow))).toEqual([
      ["a [] f(1)", "b [] f(2)"],
      ["b [] f(3)", "c [] f(4)"],
    ]);
  });

  test("are completed by close, after which the store is read-only", () => {
    const store = storeOf({ k: "a" });
    const [commits, counts] = [recorded(store.changes$), recorded(store.watchCount("a"))];
    store.begin();
    store.put("j", "a");
    store.close();
    store.close();
    expect([commits, counts, recorded(store.changes$), recorded(store.watchCount("a"))]).toEqual([
      ["completed"],
      [1, "completed"],
      ["completed"],
      [1, "completed"],
    ]);
    expect([refusal(() => store.put("j", "a")).code, store.count("a"), store.stats().watchers]).toEqual([
      "closed",
      1,
      0,
    ]);
  });
});
