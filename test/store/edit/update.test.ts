import { inspect } from "node:util";
import fc from "fast-check";
import { parse, Store, Term } from "../../../src";
import { refusal } from "../../refusal";

function storeOf(text) {
  const store = new Store();
  store.put("k", text);
  return store;
}

function after(text, edit) {
  const store = storeOf(text);
  store.update("k", edit);
  return String(store.get("k"));
}

const normal = (text) => String(parse(text));

describe("what is not touched stays as it was", () => {
  test.each<[string, (draft) => unknown, string]>([
    ["T{z: 2.50, f: sin(x), a: U{n: 1}}", (d) => (d.a.n += 1), "T{z: 2.50, f: sin(x), a: U{n: 2}}"],
    ["T{z: 1.0, a: 1}", (d) => (delete d.a, (d.b = "x + y")), 'T{z: 1.0, b: "x + y"}'],
    ["T{z: 1.0, a: 1}", (d) => (d.a = undefined), "T{z: 1.0}"],
    ["{a: 1.0, b: 1/4}", (d) => Object.assign(d, { a: 1, b: 0.25, c: 1 }), "{a: 1.0, b: 1/4, c: 1}"],
    ["[1.0, 1, 2.50]", (d) => d.shift(), "[1, 2.50]"],
    ["[1.0, 1/4]", (d) => d.unshift(1), "[1, 1.0, 1/4]"],
    ["[3.0, 1e0, 2.50, 10]", (d) => d.sort((a, b) => a - b), "[1e0, 2.50, 3.0, 10]"],
    ["[3.0, 10]", (d) => d.sort(), "[10, 3.0]"],
    ["[1.0, f(x), T{}]", (d) => d.reverse(), "[T{}, f(x), 1.0]"],
    ["[1.0, 2.0, 3.0]", (d) => ([d[0], d[2]] = [d[2], d[0]]), "[3.0, 2.0, 1.0]"],
    ["[1.0, 2.0, 3.0]", (d) => d.splice(2, 0, ...d.splice(0, 1)), "[2.0, 3.0, 1.0]"],
    ["[1.0]", (d) => d.push(1), "[1.0, 1]"],
    ["{l: [1.0, 2.50, T{}]}", (d) => (d.l = d.l.filter((x) => x !== 1)), "{l: [2.50, T{}]}"],
    ["{a: {p: 2.50}}", (d) => (d.a = { ...d.a, q: 1 }), "{a: {p: 2.50, q: 1}}"],
    ["{}", (d) => (d.tags ??= []).push("x"), '{tags: ["x"]}'],
    ["{}", (d) => ((d.by = parse("U{id: 1}")), (d.by.id = 2)), "{by: U{id: 2}}"],
    ["[1, 2, 3]", (d) => (d.length = 1), "[1]"],
    ["{}", (d) => (d.at = new Date(0)), '{at: "1970-01-01T00:00:00.000Z"}'],
    ["{}", (d) => (d.__proto__ = { admin: true }), "{__proto__: {admin: true}}"],
    ["{é: 1}", (d) => d["e\u0301"]++, "{é: 2}"],
  ])("%s under %s", (text, edit, expected) => expect(after(text, edit)).toBe(normal(expected)));
});

describe("numbers that are read as the same float", () => {
  const [A, B, FLOAT] = ["0.10000000000000000001", "0.10000000000000000002", "0.1"];
  const copies = (list) => list.map((item) => ({ ...item }));

  test.each<[string, (draft) => unknown, string]>([
    [`{a: ${A}, b: ${B}}`, (d) => Object.assign(d, { ...d, c: d.a }), `{a: ${A}, b: ${B}, c: ${FLOAT}}`],
    ["{a: [2/3], b: []}", (d) => d.b.push(d.a.pop()), `{a: [], b: [${2 / 3}]}`],
    [`{l: [${A}, 7, ${B}]}`, (d) => (d.l = d.l.filter((n) => n < 1)), `{l: [${A}, ${B}]}`],
    [`{l: [${A}, ${B}]}`, (d) => (d.l = d.l.slice(1)), `{l: [${FLOAT}]}`],
    [`[${A}, ${B}]`, (d) => d.shift(), `[${B}]`],
    [`[{p: ${A}}]`, (d) => d.unshift({ p: 0.1 }), `[{p: ${FLOAT}}, {p: ${A}}]`],
    [`[{p: ${A}}, {p: ${B}}]`, (d) => (d[1] = { ...d[1], q: 1 }), `[{p: ${A}}, {p: ${B}, q: 1}]`],
    [`{l: [{p: ${A}}, {p: ${B}}]}`, (d) => (d.l = copies(d.l.slice(1))), `{l: [{p: ${FLOAT}}]}`],
    ["{l: [{p: 1/3}, {p: 1/4}, {p: 0.250}]}", (d) => (d.l = copies(d.l)), "{l: [{p: 1/3}, {p: 1/4}, {p: 0.250}]}"],
  ])("never get each other's digits: %s under %s", (text, edit, expected) => {
    expect(after(text, edit)).toBe(normal(expected));
  });
});

test.each<[string, (draft, root) => unknown]>([
  ["{a: 2/3, l: [1/7]}", (d) => ((d.b = 2 / 3), d.l.push(1 / 7))],
  ["let s = g(x) in {a: s, b: s}", (d, root) => (d.c = root.fields.get("a"))],
  ["{l: [{p: 1.0}, {p: 1e0}]}", (d) => d.l.splice(1, 1, { p: 1 }, Object.freeze({ p: 1 }))],
])("what is stored does not depend on what was read: %s under %s", (text, edit) => {
  const results = [() => {}, JSON.stringify].map((read) => {
    const store = storeOf(text);
    const root = store.get("k");
    store.update("k", (draft) => void (read(draft), edit(draft, root), read(draft)));
    return String(store.get("k"));
  });
  expect(results[1]).toBe(results[0]);
});

describe("an object that is assigned", () => {
  const frozen = Object.freeze({ n: 1, l: Object.freeze([]) });

  test.each<[(draft) => unknown, string]>([
    [(d) => ((d.a = frozen), d.a.n++, d.a.l.push(1)), "{a: {n: 2, l: [1]}}"],
    [(d) => ((d.a = d.b = frozen), d.a.l.push(1)), "{b: {n: 1, l: []}, a: {n: 1, l: [1]}}"],
    [(d) => ((d.a = frozen), d.a.n++, (d.a = frozen)), "{a: {n: 1, l: []}}"],
    [(d) => ((d.a = { ...frozen }), d.a.l.push(1)), "{a: {n: 1, l: [1]}}"],
    [(d) => ((d.a = Object.seal({ n: 1 })), delete d.a.n, (d.a.m = 2)), "{a: {m: 2}}"],
    [(d) => ((d.a = []), d.a.push(frozen, frozen), d.a[1].n++, d.a.shift()), "{a: [{n: 2, l: []}]}"],
    [(d) => ((d.a = { f: frozen }), d.a.f.n++, (d.a.f = frozen)), "{a: {f: {n: 1, l: []}}}"],
    [(d) => ((d.a = [0, frozen]), d.a[1].n++, (d.a = d.a.indexOf(frozen))), "{a: 1}"],
    [(d) => ((d.a = parse("[0]")), d.a.push(frozen), (d.a = d.a.lastIndexOf(frozen))), "{a: 1}"],
  ])("can be edited although it is frozen: %s", (edit, expected) => expect(after("{}", edit)).toBe(expected));

  test("stays the caller's, and keeps its frozen parts", () => {
    const [item, holder] = [{ n: 1 }, { frozen, n: 1 }];
    const stored = after("[]", (d) => {
      d.push(item, holder);
      expect(d[0]).toBe(item);
      d[1].frozen.n = 5;
      item.n = holder.n = 2;
    });
    expect(stored).toBe("[{n: 2}, {frozen: {n: 5, l: []}, n: 2}]");
    expect(holder.frozen).toBe(frozen);
  });

  test("is read as put reads it", () => {
    const edit = (d) => Object.assign(d, { at: new URL("file:///a"), n: 2 ** 62 });
    expect(after("{}", edit)).toBe('{at: "file:///a", n: 4.611686018427388e+18}');
  });
});

test("a part in two places is one object until the commit, and then two", () => {
  const store = storeOf("{a: {n: 1}}");
  store.update("k", (d) => ((d.b = d.a), d.b.n++));
  store.update("k", (d) => d.b.n++);
  expect(String(store.get("k"))).toBe("{a: {n: 2}, b: {n: 3}}");
});

test("a gap may be filled later, but a far index is refused where it is written", () => {
  expect(after("[0]", (d) => ((d[2] = 2), (d[1] = 1)))).toBe("[0, 1, 2]");
  after("[0]", (d) => {
    for (const name of [4e7, 2 ** 32, 2 ** 53]) expect(refusal(() => (d[name] = 1)).code).toBe("bad-value");
    for (const length of [4e7, -1, 0.5]) expect(refusal(() => (d.length = length)).code).toBe("bad-value");
  });
});

describe("sharing", () => {
  test.each<[string, (draft) => unknown, string]>([
    ["let s = {n: 1} in {a: s, b: f(s)}", (d) => d.a.n++, "let s = {n: 2} in {a: s, b: f(s)}"],
    ["let s = {} in {a: s, b: s}", (d) => (d.a.same = d.a === d.b), "let s = {same: true} in {a: s, b: s}"],
    ["let s = {n: 1} in {a: s, b: s}", (d) => (d.a = { n: 1 }), "{a: {n: 1}, b: {n: 1}}"],
    ["let s = {n: 1} in {a: s, b: s}", (d) => (d.a.n++, delete d.a), "{b: {n: 2}}"],
    ["let s = g(x) in {l: [1, f(s)], b: s}", (d) => (d.l = d.l.slice(1)), "let s = g(x) in {l: [f(s)], b: s}"],
    ["{a: T{n: 1}}", (d) => (d.b = d.a), "{a: T{n: 1}, b: T{n: 1}}"],
    ["let s = g(x) in {a: [s], c: s}", (d) => (d.b = d.a), "let s = g(x) in {a: [s], c: s, b: [s]}"],
    ["{}", (d) => (d.a = d.b = [1]), "{b: [1], a: [1]}"],
    ["{}", (d) => (d.a = d.b = parse("let s = g(x) in s + s")), "let s = g(x), t = g(x) in {b: s + s, a: t + t}"],
  ])("%s under %s", (text, edit, expected) => expect(after(text, edit)).toBe(normal(expected)));

  test("60 doublings cost 60 nodes", () => {
    let value: unknown[] = [0];
    for (let i = 0; i < 60; i++) value = [value, value];
    const store = storeOf(Term.fromJS(value));
    store.update("k", (draft) => {
      for (let i = 0; i < 60; i++) draft = draft[i % 2];
      draft[0] = 1;
    });
    expect([store.stats().nodes, store.count("[1]"), store.count("[0]")]).toEqual([62, 1, 0]);
  });
});

test("random edits do to a draft what they do to plain data, and undo takes them back", () => {
  const name = fc.constantFrom("a", "b", "c");
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(fc.nat(3), name, fc.boolean(), fc.constant(null)),
      fc.array(tie("value"), { maxLength: 4 }),
      fc.dictionary(name, tie("value"), { noNullPrototype: true }),
    ),
  }));
  const step = fc.tuple(fc.array(fc.nat(), { maxLength: 3 }), fc.nat(), fc.nat(4), name, value);
  function apply(node, [way, choice, at, field, given]) {
    for (const turn of way) {
      const inner = Object.values(node).filter((child) => child && typeof child === "object");
      node = inner[turn % inner.length] ?? node;
    }
    const fresh = JSON.parse(JSON.stringify(given));
    const byText = (a, b) => JSON.stringify(a).length - JSON.stringify(b).length;
    const edits = Array.isArray(node)
      ? [
          () => node.push(fresh),
          () => node.unshift(fresh),
          () => node.pop(),
          () => node.shift(),
          () => node.splice(at),
          () => node.splice(at - 2, 1, fresh, 7),
          () => node.reverse(),
          () => node.sort(byText),
          () => node.fill(at, 1),
          () => (node[Math.min(at, node.length)] = fresh),
        ]
      : [
          () => (node[field] = fresh),
          () => delete node[field],
          () => (node[field] = undefined),
          () => (node[field] = [node[field] ?? 0, fresh]),
          () => [field in node, Object.keys(node)],
        ];
    return JSON.stringify(edits[choice % edits.length]());
  }
  const property = fc.property(value, fc.array(step, { maxLength: 6 }), (start, steps) => {
    const model = JSON.parse(JSON.stringify({ start }));
    const store = storeOf(model);
    const [before, node] = [String(store.get("k")), store.node("k")];
    store.update("k", (draft) => steps.forEach((each) => expect(apply(draft, each)).toBe(apply(model, each))));
    expect(JSON.stringify(store.get("k").toJS())).toBe(JSON.stringify(model));
    if (store.node("k") === node) expect(String(node)).toBe(String(store.get("k")));
    if (store.version === 2) store.undo();
    expect(String(store.get("k"))).toBe(before);
  });
  fc.assert(property, { seed: 13, numRuns: 500 });
});

test("the change is a set at the deepest path that covers the edits, and no edit is no commit", () => {
  const store = storeOf({ a: { b: [1, 2], c: 1 }, d: 1 });
  const paths = [];
  store.changes$.subscribe(({ changes: [{ op, path }] }) => paths.push([op, ...path]));
  store.update("k", (d) => (d.a.b[1] = 3));
  store.update("k", (d) => d.a.b.push(4));
  store.update("k", (d) => (d.a.c++, d.a.b[0]++, (d.d = 1)));
  store.update("k", (d) => (d.a.b.push(5), d.a.b.pop(), (d.a = JSON.parse(JSON.stringify(d.a)))));
  expect(paths).toEqual([
    ["set", "a", "b", 1],
    ["set", "a", "b"],
    ["set", "a"],
  ]);
});

test("live nodes outlast an update, but for those that it replaces", () => {
  const store = storeOf("{a: 1, f: g(x), l: [1]}");
  const [call, list] = [store.node("k", ["f"]), store.node("k", ["l"])];
  store.update("k", (d) => (d.a++, d.l.push(2)));
  call.embedCopy(store.node("k", ["a"]), 0);
  expect(String(store.get("k"))).toBe("{a: 2, f: g(2), l: [1, 2]}");
  expect(store.node("k", ["l"])).not.toBe(list);
});

test("an update of one field does the work of a set", () => {
  const store = storeOf(Array.from({ length: 100 }, (_, i) => Array.from({ length: 100 }, (_, j) => ({ i, j }))));
  const work = (write) => -store.stats().work + (write(), store.stats().work);
  const bySet = work(() => store.set("k", [50, 50, "j"], -1));
  expect(work(() => store.update("k", (d) => (d[60][60].j = -2)))).toBeLessThanOrEqual(bySet);
});

test("a draft may be deeper than the call stack", () => {
  const store = storeOf(`${"[".repeat(20_000)}0${"]".repeat(20_000)}`);
  store.update("k", (draft) => {
    while (draft[0] !== 0) draft = draft[0];
    for (let i = 0; i < 20_000; i++) draft = draft[0] = [0];
    draft[0] = 1;
  });
  expect(store.find("[1]")[0].path).toHaveLength(39_999);
});

test("a part of a draft prints as data, and can be stored elsewhere with its head", () => {
  const store = storeOf("{items: [T{n: 1.0}, T{n: 2}]}");
  store.update("k", (draft) => {
    expect(inspect(draft)).toBe("{ items: [ { n: 1 }, { n: 2 } ] }");
    store.put("archive", { item: draft.items.shift() });
  });
  expect([store.version, String(store.get("archive"))]).toEqual([2, "{item: T{n: 1.0}}"]);
});

test.each<[string, (draft, store) => unknown, string]>([
  ["a function as a value", (d) => (d.l[0] = () => 1), "bad-value"],
  ["a hole", (d) => (d.l[3] = 1), "bad-value"],
  ["a far index in a new list", (d) => ((d.l = []), (d.l[4e9] = 1)), "bad-value"],
  ["a cycle through a frozen object", (d) => ((d.l = [Object.freeze({ d })]), d.l[0].d), "cycle"],
  ["a deleted element", (d) => delete d.l[0], "bad-value"],
  ["a field in a list", (d) => (d.l.x = 1), "bad-value"],
  ["freezing", (d) => Object.freeze(d), "bad-value"],
  ["a cycle", (d) => d.l.push({ d }), "cycle"],
  ["a new root as the result", (d) => ({ ...d, x: 1 }), "bad-argument"],
  ["a promise", (d) => Promise.resolve(d.l.pop()), "bad-transaction"],
  ["a write to the same root", (d, store) => (d.l.pop(), store.set("k", ["l", 0], 2)), "bad-transaction"],
])("%s is refused, and changes nothing", (_, edit, code) => {
  const store = storeOf("{l: [1]}");
  expect(refusal(() => store.update("k", (draft) => edit(draft, store))).code).toBe(code);
  expect([store.version, String(store.get("k"))]).toEqual([1, "{l: [1]}"]);
});

test("an async function, a root that is a call, and a write to a draft that was kept are refused", () => {
  const store = storeOf("{l: [1]}");
  let kept;
  store.update("k", (draft) => (kept = draft.l));
  expect([kept[0], refusal(() => kept.push(2)).code]).toEqual([1, "bad-transaction"]);
  expect(refusal(() => store.update("k", async () => {})).code).toBe("bad-transaction");
  expect(refusal(() => storeOf("f(x)").update("k", () => {})).code).toBe("bad-argument");
});
