import { Subscription } from "rxjs";
import { Store } from "../../src/index";
import { expectFlat, numbered, workOf } from "../work/cost";
import { checkOperators } from "./contract";

checkOperators();

const NEAR = ["near(?a, ?b): road(?a, ?b)", "near(?a, ?c): near(?a, ?b), road(?b, ?c)"];
const roots = (texts: string[]) => texts.map((text, i): [string, string] => [`k${i}`, text]);

/** What each of some watchers has heard last: a count, or an error's code. */
function counts(store: Store, query: string, sets: object[]): unknown[] {
  const heard: unknown[] = [];
  sets.forEach((params, i) =>
    store.watchCount(query, params).subscribe({ next: (n) => (heard[i] = n), error: ({ code }) => (heard[i] = code) }),
  );
  return heard;
}

test.each([
  "Board{id: ?b, team: $t}, Card{board: ?b}",
  "Card{board: ?b}, Board{id: ?b, team: ?x} where ?x >= $t and ?x < $t + 1",
  "Board{id: ?b, tags: ?tags}, Card{board: ?b} where $t in ?tags",
  "Board{id: ?b, team: $t | -1}, Card{board: ?b} where ?b >= 0",
  "Board{id: ?b, team: $t} where length(all(Card{board: ?b})) > 1",
  "Board{id: ?b} from $key, Card{board: ?b}",
  "(Card{board: ?b} select ?b, count() as ?n) where ?b == $t",
  "Card{board: ?b} select ?b, count() as ?n having ?b == $t",
  "near($t, ?far), Card{board: ?b, far: ?far}",
  "ours(?b), Card{board: ?b}",
  "cards(?b, ?id)",
  "total(?n)",
])("a card reaches one of many watchers of %s", (query) => {
  expectFlat(
    (teams) => {
      const store = new Store();
      store.define(
        ...NEAR,
        "ours(?b): Board{id: ?b, team: $t}",
        "cards(?b, ?id): Board{id: ?b, team: $t}, Card{board: ?b, id: ?id}",
        "total(count()): cards(_, _)",
      );
      store.putAll(
        roots(numbered(teams, (i) => `[Board{id: ${i}, team: ${i}, tags: [${i}]}, road(${i}, "far ${i}")]`)),
      );
      const told: number[] = [];
      for (let t = 0; t < teams; t++) store.watch(query, { t, key: `k${t}` }).subscribe(() => told.push(t));
      const add = (id: number, board: number) =>
        store.put(`c${id}`, `Card{id: -${id}, board: ${board}, far: "far ${board}"}`);
      add(1, 5);
      add(2, 5);
      add(3, 9);
      told.length = 0;
      const work = workOf(store, () => add(4, 9));
      expect(told).toEqual([9]);
      return work;
    },
    20,
    200,
  );
});

test("a changed partner finds the watchers of each root by that root's own key", () => {
  const store = new Store();
  store.putAll(roots(["Board{team: 1}", "Board{team: 1, open: true}", "Board{team: 1, open: false}"]));
  const heard = counts(
    store,
    "Board{team: ?t} from $key, Team{id: ?t}",
    numbered(4, (i) => ({ key: `k${i}` })),
  );
  store.put("team", "Team{id: 1}");
  expect(heard).toEqual([1, 1, 1, 0]);
});

test("watchers with equal parameters do the work of one, and a late one starts from the same rows", () => {
  const cost = (watchers: number) => {
    const store = new Store();
    store.putAll(roots(numbered(60, (i) => `Card{id: ${i}, board: ${i % 3}}`)));
    const shown = [];
    for (let i = 0; i < watchers; i++) store.live("Card{board: $b}", { b: 1 }).subscribe((rows) => (shown[i] = rows));
    const work = workOf(store, () => store.delete("k1"));
    expect(new Set(shown).size).toBe(1);
    expect(shown[0]).toEqual(store.find("Card{board: 1}"));
    return work;
  };
  expect(cost(30)).toBe(cost(1));
});

describe("a watcher ends only for what it would meet alone:", () => {
  const picky = (value) => {
    if (value.name === "odd") throw Object.assign(new Error(), { code: "odd" });
    return true;
  };

  test.each([
    "own($u, ?v) where picky(?v)",
    "own($u, ?v) where exists(?w in [?v] where picky(?w))",
    "user($u, ?id) where exists(item(?id, ?v) where picky(?v))",
    "checked($u, _)",
    "ours(_)",
  ])("a guard function's error in %s", (query) => {
    const store = new Store({ functions: { picky } });
    store.define("checked(?u, ?v): own(?u, ?v) where picky(?v)", "ours(?v): own($u, ?v) where picky(?v)");
    store.put("users", "[user(1, a), user(2, b), user(3, c)]");
    const heard = counts(store, query, [{ u: 1 }, { u: 2 }, { u: 3 }]);
    store.put("first", "[own(1, fine), own(2, odd), item(a, fine), item(b, odd)]");
    expect(heard).toEqual([1, "odd", 0]);
    expect(counts(store, query, [{ u: 2 }])).toEqual(["odd"]);
    store.put("second", "[own(3, fine), item(c, fine)]");
    expect([heard, store.stats().watchers]).toEqual([[1, "odd", 1], 2]);
  });

  test("a join past the budget, while another has grown past it bit by bit", () => {
    const store = new Store({ budget: 100 });
    const heard = counts(store, "a($u, _), b($u, _)", [{ u: 1 }, { u: 2 }]);
    const square = (u: number, from: number, size: number) =>
      `[${numbered(size, (i) => `a(${u}, ${from + i}), b(${u}, ${from + i})`)}]`;
    for (let i = 0; i < 15; i++) store.put(`k${i}`, square(1, i, 1));
    store.put("large", square(2, 0, 15));
    expect(heard).toEqual([225, "step-budget"]);
  });

  test("a view that never ends, also for another query's watcher", () => {
    const store = new Store({ budget: 3000 });
    store.define("hops(?a, ?b, 1): road(?a, ?b)", "hops(?a, ?c, ?n + 1): hops(?a, ?b, ?n), road(?b, ?c)");
    store.put("roads", "[road(a, b), road(x, y)]");
    const [sound, endless] = [
      counts(store, "hops(a, _, _)", [{}]),
      counts(store, "hops($from, _, ?n)", [{ from: store.get("roads").children[1].children[0] }]),
    ];
    store.put("more", "[road(b, c), road(y, x)]");
    expect([sound, endless]).toEqual([[2], ["step-budget"]]);
  });
});

test("a guard function may ask, subscribe to and leave the query that calls it", () => {
  const query = "p(?n) where ?n >= $least and visit(?n)";
  const deeds: (() => void)[] = [];
  const store = new Store({ functions: { visit: () => (deeds.splice(0).forEach((deed) => deed()), true) } });
  store.put("k", "[p(1), p(2), p(3)]");
  deeds.push(() => expect(store.count(query, { least: 3 })).toBe(1));
  expect(store.count(query, { least: 2 })).toBe(2);
  const [staying, leaving] = [counts(store, query, [{ least: 1 }]), store.watchCount(query, { least: 2 }).subscribe()];
  let late: unknown[];
  deeds.push(
    () => (late = counts(store, query, [{ least: 3 }])),
    () => leaving.unsubscribe(),
  );
  store.put("more", "p(4)");
  store.put("most", "p(5)");
  expect([staying, late, store.stats().watchers]).toEqual([[5], [3], 2]);
});

describe("facts are dropped", () => {
  function chains(): Store {
    const store = new Store();
    store.define(...NEAR, "picked(?a): pick(?a)", "next(?a, ?b): road(?a, ?b)");
    store.putAll(roots(numbered(40, (i) => `road(${i}, ${i + 1})`)));
    return store;
  }
  const edit = (store: Store) => workOf(store, () => [store.delete("k39"), store.undo()]);

  test.each([
    ["picked(?a), near(?a, ?b)", 1.2],
    ["pick(?a), next(?a, ?b), near(?b, ?c)", 4],
    ["pick(?a), near(?b, ?c) where ?b == ?a + 1", 4],
  ])("when %s has moved on", (query, slack) => {
    const store = chains();
    store.watch(query).subscribe();
    const costAfter = (picks: number[]) => {
      for (const pick of picks) store.put("pick", `pick(${pick})`);
      edit(store);
      return edit(store);
    };
    const first = costAfter([0]);
    expect(costAfter(numbered(30, (i) => i + 1))).toBeLessThan(slack * first);
  });

  test("when the watchers whose rows asked for them have left", () => {
    const store = chains();
    store.put("starts", `[${numbered(30, (i) => `start(${i}, ${i})`)}]`);
    const watch = (u: number) => store.watch("start($u, ?a), near(?a, ?b)", { u }).subscribe();
    watch(0);
    const alone = edit(store);
    const others = new Subscription();
    for (let u = 1; u < 30; u++) others.add(watch(u));
    others.unsubscribe();
    edit(store);
    expect(edit(store)).toBeLessThan(4 * alone);
  });
});

test("a live exists keeps one witness, and looks for another only when that goes", () => {
  expectFlat(
    (size) => {
      const store = new Store();
      store.putAll(roots(["ask(1)", ...numbered(size, (i) => `proof(1, ${i})`)]));
      const heard = counts(store, "ask(?a) where exists(proof(?a, _))", [{}]);
      const work = workOf(store, () => store.delete(`k${size}`));
      for (let i = 1; i < size - 1; i++) store.delete(`k${i}`);
      expect(heard).toEqual([1]);
      store.delete(`k${size - 1}`);
      expect(heard).toEqual([0]);
      return work;
    },
    20,
    200,
  );
});

test.each([
  "?v >= first(n(?w) select max(?w) as ?m)",
  "?v == first(n(?w) select max(?w) as ?m)",
  "first(n(?w) select max(?w) as ?m) - 2 < ?v * 1",
  "?v > first(n(?w) select avg(?w) as ?m)",
])("a changed answer retests only the rows that cross it in %s", (test) => {
  expectFlat(
    (size) => {
      const store = new Store();
      const query = `n(?v) where ${test}`;
      store.putAll(roots(numbered(size, (i) => `n(${i})`)));
      const heard = counts(store, query, [{}]);
      const [, , work] = [size + 1, size + 3, size + 2].map((top) => {
        const work = workOf(store, () => store.put("top", `n(${top})`));
        expect(heard).toEqual([store.count(query)]);
        return work;
      });
      return work;
    },
    60,
    600,
  );
});

test("what has not changed inside values stays the same object", () => {
  const store = new Store();
  store.putAll(roots(["Board{id: 1, by: {name: a}}", ...numbered(4, (i) => `Card{id: ${i}, n: 0, tags: []}`)]));
  const seen = [];
  const query = "Board{by: ?by} select ?by, all(Card{id: ?id, n: ?n} select ?id, ?n) as ?picked, all(Card{}) as ?whole";
  store.live(query).subscribe(([{ values }]) => seen.push(values));
  store.set("k2", ["n"], "1");
  const [before, after] = seen;
  expect(after.by).toBe(before.by);
  for (const name of ["picked", "whole"])
    expect(after[name].map((card, i) => card === before[name][i])).toEqual([true, false, true, true]);
  expect(before.whole[0].tags).not.toBe(before.whole[2].tags);
});
