import { Subscription } from "rxjs";
import type { Store } from "../../src/index";
import { numbered, workOf } from "../work/cost";
import { ORDER, shop } from "../work/shop";

// State that is left behind shows as work: each commit would have to keep it current.

const VIEWS = [
  "likes(?a, ?b): Customer{id: ?a, likes: [_, ?b]}",
  "near(?a, ?b): likes(?a, ?b)",
  "near(?a, ?c): near(?a, ?b), likes(?b, ?c)",
];

function store(): Store {
  const made = shop(120);
  made.define(...VIEWS);
  return made;
}

function edit(store: Store): void {
  store.set("o0", ["total"], "1e9");
  store.delete("c20");
  store.undo();
  store.undo();
}

test.each([
  `${ORDER} order by ?t desc limit 3`,
  `${ORDER} where ?t > 5 and ?t < 9`,
  `Customer{id: ?c}, ${ORDER} optional where not exists(Order{id: ?c, total: 0})`,
  `Customer{id: ?c} select first(${ORDER} select ?t order by ?t) as ?least`,
  "?n @ Customer{}, ?part under ?n where not inside(?part, [...])",
  "near(?a, ?b)",
  "Customer{id: ?c} where exists(near(?c, 25))",
])("after the watchers of %s have left, commits cost what they did before", (query) => {
  const used = store();
  const before = workOf(used, () => edit(used));
  const all = new Subscription();
  for (const way of ["watch", "live", "watchCount"]) all.add(used[way](query).subscribe());
  expect(workOf(used, () => edit(used))).toBeGreaterThan(before);
  all.unsubscribe();
  // An index that nothing reads is kept for a while.
  for (let i = 0; i < 400; i++) edit(used);
  expect([workOf(used, () => edit(used)), used.stats().watchers]).toEqual([before, 0]);
});

test("a view drops the facts that only departed watchers had asked for", () => {
  const shared = store();
  const subscribe = (from: number) => shared.watchCount("near($from, _)", { from }).subscribe();
  subscribe(19);
  const alone = workOf(shared, () => edit(shared));
  const others = numbered(19, subscribe);
  expect(workOf(shared, () => edit(shared))).toBeGreaterThan(3 * alone);
  for (const other of others) other.unsubscribe();
  edit(shared);
  expect(workOf(shared, () => edit(shared))).toBeLessThan(1.2 * alone);
});

test.each([
  `picked(?c), ${ORDER} optional`,
  `picked(?c) select all(Order{customer: ?d, id: ?id} where ?d >= ?c select ?id) as ?ids`,
  "picked(?c) where exists(near(?c, 25))",
  "picked(?c), near(?c, ?d)",
  "picked(?c), near(?c, ?d) optional",
  "picked(?c) select all(near(?c, ?d) select ?d) as ?ends",
])("%s keeps nothing current for rows that have gone", (query) => {
  const live = store();
  live.watch(query).subscribe();
  const costAfter = (picks: number[]) => {
    for (const pick of picks) live.put("pick", `picked(${pick})`);
    edit(live);
    return workOf(live, () => edit(live));
  };
  const first = costAfter([19]);
  expect(costAfter(numbered(20, (i) => i))).toBeLessThan(1.2 * first);
});
