import fc from "fast-check";
import { parse, Store, Term } from "../../src";
import { fromData } from "../../src/dag/js/from-js";
import { Table } from "../../src/table/table";

const ANY_PARENT = { mask: 0, bits: 0, twins: 0 };

const order = (id: number) => ({ id, status: id % 2 ? "open" : "done", total: id + 0.5, note: `note ${id}` });

function storeOf(count: number, options = {}) {
  const store = new Store(options);
  store.putAll(Array.from({ length: count }, (_, id) => [`o${id}`, order(id)] as const));
  return store;
}

/** The fields of a root that have no entry, and those that have no leaf either. */
function fieldsOf(store: Store, key: string) {
  const term = store.get(key)!;
  const { fields } = term.label;
  return {
    inline: fields.filter((_, i) => term.isInline(i)),
    scalars: fields.filter((_, i) => typeof term.stored(i) !== "object"),
  };
}

test("after any holds, releases and lookups, a table counts each value once, and finds all its parents", () => {
  const value = fc.oneof(
    fc.nat(40),
    fc.nat(40).map((n) => `s${n}`),
    fc.nat(9).map((n) => parse(`${n}.0`)),
    fc.nat(9).map((n) => [n]),
    fc.nat(9).map((n) => ({ a: n, b: `s${n}`, c: true })),
  );
  const step = fc.oneof(
    { arbitrary: fc.record({ release: fc.nat() }), weight: 3 },
    { arbitrary: fc.record({ seek: value }), weight: 1 },
    { arbitrary: fc.record({ values: fc.array(value, { maxLength: 5 }), way: fc.nat(3) }), weight: 5 },
  );
  let inlineSeen = 0;
  const check = (steps: { release?: number; seek?: unknown; values?: unknown[]; way?: number }[]) => {
    const [table, other] = [new Table({ work: 0 }), new Table({ work: 0 })];
    const held: [Term, string][] = [];
    const expectFound = (sought: Term) => {
      const ids: number[] = [];
      for (const id of table.treesEqualTo(sought)) table.parents(id, ANY_PARENT, ids);
      const parents = [...nodes().values()].filter((node) => node.children.some((child) => child.equals(sought)));
      expect([...new Set(ids)].map((id) => String(table.term(id))).sort()).toEqual(parents.map(String).sort());
    };
    const nodes = () => {
      const all = new Map(held.map(([, text]) => [text, parse(text)]));
      for (const node of all.values()) for (const child of node.children) all.set(String(child), child);
      return all;
    };
    for (const { release, seek, values, way } of steps) {
      if (release !== undefined) held.splice(release % held.length, 1).forEach(([term]) => table.release(term));
      else if (!values) expectFound(Term.fromJS(seek));
      else {
        const data = Object.fromEntries(values.map((each, i) => ["edcba"[i], each]));
        const packed = fromData(Term, data);
        const text = String(packed);
        const term = [() => packed, () => parse(text), () => other.hold(packed), () => parse(`[${text}]`)][way!]();
        const written = String(term);
        held.push([table.hold(term), written]);
        if (held.at(-1)![0].inline !== 0) inlineSeen++;
      }
    }
    expect(held.map(([term]) => String(term))).toEqual(held.map(([, text]) => text));
    expect(table.size).toBe(nodes().size);
    for (const node of nodes().values()) if (node.depth === 1) expectFound(node);
    expect(table.size).toBe(nodes().size);
    for (const [term] of held) table.release(term);
    expect(table.size).toBe(0);
  };
  fc.assert(fc.property(fc.array(step, { maxLength: 60, size: "max" }), check), { seed: 5, numRuns: 60 });
  expect(inlineSeen).toBeGreaterThan(100);
});

test("a value gets a leaf when a pattern reads it, and an entry when it is common or is looked up", () => {
  const store = storeOf(100);
  const rare = ["id", "note", "total"];
  expect(fieldsOf(store, "o7")).toEqual({ inline: rare, scalars: rare });
  expect(store.count("{total: ?t} where ?t > 50")).toBe(50);
  expect(fieldsOf(store, "o7").scalars).toEqual(["id", "note"]);
  expect(store.find('{note: "note 7"}').map(({ key }) => key)).toEqual(["o7"]);
  expect(fieldsOf(store, "o7").inline).toEqual(["id", "total"]);
});

test("printing, converting, scanning, editing and watching leave a record packed", () => {
  const store = storeOf(100);
  const rows: string[] = [];
  store.watch('?x where ?x == "new"').subscribe(({ added }) => rows.push(...added.map(({ key }) => key)));
  expect(String(store.get("o7"))).toBe('{id: 7, status: "open", total: 7.5, note: "note 7"}');
  expect(store.get("o7")!.toJS()).toEqual(order(7));
  expect(store.count("_")).toBe(500);
  expect(store.find("_")).toHaveLength(500);
  store.set("o8", ["note"], '"new"');
  store.put("o9", order(9));
  store.update("o10", (draft: { total: number }) => void (draft.total += 0.25));
  store.put("o100", order(100));
  expect(rows).toEqual(["o8"]);
  for (const key of ["o7", "o8", "o9", "o10", "o100"])
    expect(fieldsOf(store, key).scalars).toEqual(["id", "note", "total"]);
  expect(store.get("o10")!.toJS()).toEqual({ ...order(10), total: 10.75 });
});

test("a draft tells negative zero from an inline zero", () => {
  const store = storeOf(3);
  store.update("o0", (draft: { id: number }) => void (draft.id = -0));
  expect(String(store.get("o0"))).toContain("id: -0,");
});

test("a scan counts each value once although its guard gives entries to others meanwhile", () => {
  let calls = 0;
  const seek = () => store.count("{note: $note}", { note: Term.fromJS(`note ${299 - (calls++ % 300)}`) }) === 1;
  const store: Store = storeOf(300, { functions: { seek } });
  expect(store.count("?x where seek(?x)")).toBe(1500);
  expect(fieldsOf(store, "o7").inline).not.toContain("note");
});

test("inline values are found after the table has shrunk, and after an undo", () => {
  const store = storeOf(6000);
  store.transact((tx) => {
    for (let id = 10; id < 6000; id++) tx.delete(`o${id}`);
  });
  expect(store.stats().distinct).toBe(10 * 4 + 2);
  expect(store.find("3.5").map(({ key, path }) => [key, path])).toEqual([["o3", ["total"]]]);
  store.undo();
  expect(store.find("{total: 5000.50}").map(({ key }) => key)).toEqual(["o5000"]);
});

test("two stores that share a record's values do not disturb each other", () => {
  const [one, two] = [storeOf(20), new Store()];
  two.putAll(Array.from({ length: 50 }, (_, i) => [`filler${i}`, `f(g${i})`] as const));
  for (const key of one.keys())
    two.putAll([
      [key, one.get(key)!],
      [`${key} note`, one.get(key)!.fields!.get("note")!],
    ]);
  expect([one.count("_"), one.find("_").length, one.count('"note 3"')]).toEqual([100, 100, 1]);
  expect([two.count("_"), two.find("_").length, two.count('"note 3"')]).toEqual([220, 220, 2]);
});

test("a packed record is a Term like any other", () => {
  const [packed, plain] = [storeOf(5).get("o3")!, Term.fromJS(order(3))];
  expect([packed instanceof Term, packed.constructor, packed.congruent(plain)]).toEqual([true, Term, true]);
  expect([...packed.fields!]).toEqual([...plain.fields!]);
});
