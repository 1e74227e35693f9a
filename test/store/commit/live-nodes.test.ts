import assert from "node:assert/strict";
import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { type Commit, parse, Store, TermNode } from "../../../src/index";
import { chainText, doublingText, MIXED, pathIn, rolls, SMALL, terms } from "../../arbitraries";
import { at, Gate } from "../../dag/gate";
import { attempt, Model, pick, steps } from "../../dag/model";
import { refusal } from "../../refusal";

const { from } = TermNode;

function setUp(text: string) {
  const store = new Store();
  store.put("k", text);
  const commits: Commit[] = [];
  store.changes$.subscribe((commit) => commits.push(commit));
  const paths = () => commits.map(({ changes }) => changes[0].path);
  return { store, commits, paths, root: store.node("k"), stored: (key = "k") => String(store.get(key)) };
}

const expectStale = (node: TermNode) => expect(refusal(() => node.cutoff()).code).toBe("stale-node");

describe("node", () => {
  test("gives one handle for a node, by any of its paths", () => {
    const { store, root } = setUp("let s = g(a) in T{y: s, x: [b, s]}");
    expect(store.node("k", [])).toBe(root);
    expect(store.node("k", ["y"])).toBe(store.node("k", ["x", 1]));
    expect(store.node("k", ["x", 0])).toBe(at(root, 0, 0));
  });

  test("refuses a missing key and a path to nowhere", () => {
    const { store } = setUp("f({x: a})");
    expect(refusal(() => store.node("other")).code).toBe("missing-key");
    for (const path of [[1], [-1], [0.5], ["x"], [0, 0], [0, "y"], [0, "x", 0], [null], "0"]) {
      expect(refusal(() => store.node("k", path as never)).code).toBe("bad-path");
    }
  });
});

describe("an edit outside a transaction", () => {
  test.each<[string, (root) => void, string, unknown[]]>([
    ["f(g(a), b)", (f) => at(f, 0).embed(from("z"), 0), "f(g(z), b)", [0, 0]],
    ["f(g(a), b)", (f) => f.embed(at(f, 0), 1), "let s1 = g(a) in f(s1, s1)", [1]],
    ["f(g(a), b)", (f) => f.setReference(1, from("z")), "f(g(a), z)", [1]],
    ["f(g(a), b)", (f) => at(f, 0).setReference(0, null), "f(g(), b)", [0]],
    ["f(g(a), b)", (f) => at(f, 0).embedCopy(f, 0), "f(g(f(g(a), b)), b)", [0, 0]],
    ["f(g(a), b)", (f) => at(f, 1).substitute(at(f, 0, 0)), "let s1 = a in f(g(s1), s1)", [1]],
    ["f(g(a), b)", (f) => at(f, 0, 0).insertNodeCopy(from("-x"), 0), "f(g(-a), b)", [0, 0]],
    ["f(g(a), b)", (f) => f.insertNodeCopy(from("[x]"), 0), "[f(g(a), b)]", []],
    ["f(g(a, b))", (f) => at(f, 0).cutoff(), "f(g())", [0]],
    ["f({x: a})", (f) => at(f, 0).cutoff(), "f({})", [0]],
    [
      "let s = a in {y: g(s), x: s}",
      (f) => at(f, 0).substituteCopy(from("z")),
      "let s1 = z in {y: g(s1), x: s1}",
      ["y", 0],
    ],
    ["let s = g(a) in f(h(s), s)", (f) => at(f, 1).embed(from("z"), 0), "let s1 = g(z) in f(h(s1), s1)", [0, 0, 0]],
  ])("on %s is one set: %#", (text, edit, after, path) => {
    const { root, commits, stored } = setUp(text);
    edit(root);
    expect([stored(), String(root.getRoot())]).toEqual([after, after]);
    expect(commits.map(({ changes }) => changes.map((c) => [c.op, c.key, c.path, String(c.after)]))).toEqual([
      [["set", "k", path, after]],
    ]);
  });

  test("that changes nothing emits nothing, and the handle lives on", () => {
    const { root, commits, stored } = setUp("f(a)");
    root.embed(from("a"), 0);
    at(root, 0).cutoff();
    expect(commits).toEqual([]);
    at(root, 0).substitute(from("b"));
    expect(stored()).toBe("f(b)");
  });

  test("that the store refuses changes nothing, the handles and the argument included", () => {
    const text = "let s1 = g(a) in f(h(s1), s1)";
    const { root, commits, stored } = setUp(text);
    const [h, s] = [at(root, 0), at(root, 1)];
    const pattern = from("k(p)");
    at(pattern, 0).slot(from("x"));
    const refusals = [
      () => root.setReference(0, null),
      () => s.insertNodeCopy(from("x + y"), 0),
      () => root.insertNodeCopy(from("x + y"), 1),
      () => s.substitute(pattern),
      () => root.embed(new Gate("and"), 0),
      () => at(s, 0).slot(from("x")),
      () => s.embed(h, 0),
    ].map(refusal);
    expect(refusals.map(({ code }) => code).join(" ")).toBe("hole hole hole slot bad-value live-node cycle");
    expect(refusals[1].reason).toContain("[0, 0, 1]");
    expect([stored(), String(root), commits, root.isRoot(), pattern.isRoot()]).toEqual([text, text, [], true, true]);
    expect(at(root, 0) === h && at(h, 0) === s && s.getRoot() === root).toBe(true);
    pattern.cutoff();
    s.embed(pattern, 0);
    expect(stored()).toBe("let s1 = g(k()) in f(h(s1), s1)");
  });

  test("on a closed store is refused, and changes nothing", () => {
    const { store, root } = setUp("f(a)");
    store.close();
    refusal(() => root.embed(from("b"), 0));
    expect(String(root)).toBe("f(a)");
  });

  test("may be followed by a subscriber's own", () => {
    const { store, root, stored, paths } = setUp("f(a, b)");
    store.watch("ping").subscribe(({ added }) => added.length > 0 && root.embed(from("pong"), 1));
    root.embed(from("ping"), 0);
    expect([stored(), String(root), paths()]).toEqual(["f(ping, pong)", "f(ping, pong)", [[0], [1]]]);
  });
});

describe("in a transaction", () => {
  test("a hole may wait for the next edit, and the commit has the path that covers both", () => {
    const { store, root, stored, paths } = setUp("f(g(a), b)");
    store.transact(() => {
      at(root, 0, 0).insertNodeCopy(from("x + y"), 0);
      store.node("k", [0, 0]).embed(from("1"), 1);
    });
    expect([stored(), paths()]).toEqual(["f(g(a + 1), b)", [[0, 0]]]);
  });

  test("edits in several places have their common path, and reads see them", () => {
    const { store, root, stored, paths } = setUp("f(g(h(a), h(b)), c)");
    store.transact(() => {
      at(root, 0, 1).embed(from("y"), 0);
      at(root, 0, 0).embed(from("x"), 0);
      expect(stored()).toBe("f(g(h(x), h(y)), c)");
    });
    expect(paths()).toEqual([[0]]);
  });

  test("a read refuses a hole by its path, and the hole can still be filled", () => {
    const { store, root, stored } = setUp("f({x: a, y: b})");
    store.transact(() => {
      at(root, 0).setReference(1, null);
      expect(refusal(stored).reason).toContain('[0, "y"]');
      at(root, 0).embed(from("c"), 1);
    });
    expect(stored()).toBe("f({x: a, y: c})");
  });

  test("a hole at the commit rolls all back", () => {
    const { store, root, stored, commits } = setUp("f(a, b)");
    const work = () => {
      store.put("other", "1");
      root.setReference(0, null);
    };
    expect(refusal(() => store.transact(work)).code).toBe("hole");
    expect([stored(), store.size, commits, String(store.node("k"))]).toEqual(["f(a, b)", 1, [], "f(a, b)"]);
    expectStale(root);
  });

  test("a rollback ends the handles of the roots that it restores, and no others", () => {
    const { store, root, stored } = setUp("f(a)");
    store.put("other", "g(a)");
    const other = store.node("other");
    const transaction = store.begin();
    root.embed(from("b"), 0);
    expect(stored()).toBe("f(b)");
    transaction.rollback();
    expectStale(root);
    other.embed(from("c"), 0);
    expect([stored(), stored("other")]).toEqual(["f(a)", "g(c)"]);
  });

  test("operands swap, and a new root may cut off the old one", () => {
    const { store, root, stored, paths } = setUp("f(a, b)");
    const [a, b] = [at(root, 0), at(root, 1)];
    store.transact(() => {
      root.cutoff();
      root.embed(b, 0);
      root.embed(a, 1);
    });
    expect(stored()).toBe("f(b, a)");
    store.transact(() => {
      root.insertNodeCopy(from("g(x)"), 0);
      root.substitute(a);
    });
    expect([stored(), paths()]).toEqual(["g(a)", [[], []]]);
    expectStale(root);
  });
});

describe("a handle", () => {
  test("follows its node across set", () => {
    const { store, root, stored } = setUp("let s = k(a) in f(g(s), h(s))");
    const [g, s] = [at(root, 0), at(root, 0, 0)];
    store.set("k", [1, 0, 0], "let t = b in [t, t]");
    store.set("k", [0], "z");
    expect(String(root)).toBe(stored());
    expectStale(g);
    at(s, 0, 1).substitute(from("c"));
    expect(stored()).toBe("let s1 = c in f(z, h(k([s1, s1])))");
  });

  test.each<[string, (store: Store) => unknown]>([
    ["put", (store) => store.put("k", "f(g(b))")],
    ["delete", (store) => store.delete("k")],
    ["a set of the root", (store) => store.set("k", [], "f(g(b))")],
    ["a set of the node", (store) => store.set("k", [0], "g(b)")],
    ["undo", (store) => store.undo()],
    ["rewrite", (store) => store.rewrite("a => b")],
    ["an edit above it", (store) => store.node("k").cutoff()],
  ])("can be read after %s, but not edited", (_, change) => {
    const { store, root, commits } = setUp("f(g(a))");
    const g = at(root, 0);
    change(store);
    const edits = ["embed", "embedCopy", "substitute", "substituteCopy", "insertNodeCopy", "cutoff", "setNull", "slot"];
    for (const method of edits) expect(attempt(method, g, from("h(x)"), 0)).toBe("stale-node");
    expectStale(at(g, 0));
    const copy = g.clone();
    copy.cutoff();
    expect([String(g), String(copy), commits.length]).toEqual(["g(a)", "g()", 1]);
  });

  test("comes to life by being embedded, be it new or cut off from another key", () => {
    const { store, root, stored } = setUp("f(g(a))");
    store.put("other", "h(b)");
    const [g, fresh] = [at(root, 0), from("k(x)")];
    root.embed(fresh, 0);
    store.node("other").embed(g, 0);
    fresh.embed(from("y"), 0);
    g.embed(from("z"), 0);
    expect([stored(), stored("other")]).toEqual(["f(k(y))", "h(g(z))"]);
  });

  test("cannot be moved into another DAG while it is live, but can be copied, matched and stored", () => {
    const { store, root, stored } = setUp("f(a)");
    store.put("other", "g(b)");
    for (const target of [from("g(b)"), store.node("other")]) {
      expect(refusal(() => target.embed(root, 0)).code).toBe("live-node");
      expect(refusal(() => target.embed(at(root, 0), 0)).code).toBe("foreign-node");
      target.embedCopy(root, 0);
    }
    const slot = from("p");
    slot.slot(from("x"));
    slot.match(root);
    store.put("copy", root);
    slot.getSlotValue()!.embed(from("z"), 0);
    expect([stored(), stored("other"), stored("copy")]).toEqual(["f(z)", "g(f(a))", "f(a)"]);
  });

  test("shares nothing with a DAG that was stored and is then embedded in it", () => {
    const { store, stored } = setUp("a");
    const node = from("let s = g(a) in f(s, s, b)");
    store.put("k", node);
    store.node("k").embed(node, 2);
    expect(stored()).toBe("let s1 = g(a), s2 = g(a) in f(s1, s1, f(s2, s2, b))");
  });

  test("is freed once nobody holds it", async () => {
    setFlagsFromString("--expose-gc");
    const collect = runInNewContext("gc");
    const { store, root } = setUp("f(a)");
    store.put("other", "g(b)");
    const edited = (node) => (node.embed(from("c"), 0), node);
    const [unheld, cut] = [new WeakRef(edited(store.node("other"))), new WeakRef(at(root, 0))];
    edited(root);
    await setImmediate();
    collect();
    expect([unheld.deref(), cut.deref(), store.node("k") === root]).toEqual([undefined, undefined, true]);
  });
});

describe("size", () => {
  test("an edit unfolds its path alone, and costs the store no more after many others", () => {
    const tree = (depth, id = 1) =>
      depth === 0 ? `x${id}` : `f(${tree(depth - 1, 2 * id)}, ${tree(depth - 1, 2 * id + 1)})`;
    const { store, root } = setUp(tree(14));
    const edit = (id) => {
      const before = store.stats().work;
      store.node("k", [...id.toString(2).padStart(14, "0")].map(Number)).substitute(from("y"));
      return store.stats().work - before;
    };
    edit(0);
    expect(root.vertex.component.size).toBe(15);
    for (let id = 1; id < 300; id++) expect(edit(id * 50)).toBeLessThan(200);
    expect(root.toTerm()).toBe(store.get("k"));
  });

  test("depth 200,000 and 60 doublings", () => {
    const { store, stored, paths } = setUp(chainText(200_000));
    store.node("k", new Array(200_000).fill(0)).substitute(from("y"));
    expect([stored() === chainText(200_000, "y"), paths()[0].length]).toEqual([true, 200_000]);
    store.put("k", doublingText(60));
    store.node("k", new Array(60).fill(1)).substitute(from("y"));
    expect(store.get("k")!.congruent(parse(doublingText(60, "y")))).toBe(true);
  });
});

test("random edits and sets do what a naive model does", () => {
  const outcomes = new Set();
  const change = fc.tuple(
    steps,
    fc.option(fc.tuple(rolls, terms(MIXED, { size: 2 })), { freq: 2 }).chain((set) => fc.constantFrom(null, set)),
  );
  const changes = fc.array(change, { minLength: 1, maxLength: 20, size: "max" });
  const property = fc.property(terms(MIXED), terms(SMALL), changes, (first, second, changes) => {
    const { store, root, stored, commits } = setUp(String(first));
    let top = Model.of(first);
    const held = [
      { node: root, model: top },
      { node: from(second), model: Model.of(second) },
    ];
    for (const [{ method, index, ...places }, set] of changes) {
      const before = stored();
      commits.length = 0;
      const target = pick(held, places.target);
      const other = pick(held, places.other);
      if (set) {
        const path = pathIn(store.get("k")!, set[0]);
        store.set("k", path, set[1]);
        if (stored() === before || path.length === 0) return;
        const old = path.reduce(
          (node, step) => node.children[typeof step === "string" ? node.label.indexOf(step) : step],
          top,
        );
        old.edit("substitute", Model.of(set[1]), 0);
      } else if (target.model.root === top && other.model.below().length < 40) {
        const outcome = attempt(method, target.node, other.node, index);
        outcomes.add(outcome);
        if (outcome === "hole") assert.equal(stored(), before);
        else assert.equal(outcome, target.model.edit(method, other.model, index));
        top = top.root;
      }
      assert.equal(stored(), String(top.term()));
      assert.equal(commits.length, stored() === before ? 0 : 1);
      for (const { node, model } of held) {
        assert.equal(String(node), String(model.term()));
        assert.equal(node.getRoot() === store.node("k"), model.root === top);
      }
    }
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
  expect(outcomes).toEqual(new Set([undefined, "hole", "root", "bad-index", "foreign-node", "cycle"]));
});
