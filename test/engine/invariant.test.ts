import fc from "fast-check";
import { parse, Store, TermNode } from "../../src/index";
import { MIXED, pathIn, rolls, SMALL, terms } from "../arbitraries";
import { RUNS } from "../random/trial";
import { Follower } from "../random/follower";

// The invariant of live queries: after any commit, the deltas so far add up to what find returns.

/** Subscribes in all three ways, and gives what checks them against `find`. */
function follow(store: Store, query: string) {
  const follower = new Follower(store, query);
  const check = () => follower.check(store.find(query));
  check();
  return { check, follower };
}

function edits(vocabulary) {
  const key = fc.constantFrom("p", "q", "r1");
  const value = fc.oneof(terms(vocabulary, { size: 2 }), terms(vocabulary, { size: 2, sharing: false }));
  const root = fc.oneof(terms(vocabulary, { size: 9 }), terms(vocabulary, { size: 9, sharing: false }));
  const there = (store, key, work) => store.has(key) && work(store.get(key));
  const single = fc.oneof(
    {
      weight: 3,
      arbitrary: fc.tuple(key, root).map(
        ([key, term]) =>
          (store) =>
            store.put(key, term),
      ),
    },
    {
      weight: 6,
      arbitrary: fc.tuple(key, rolls, value).map(
        ([key, dice, term]) =>
          (store) =>
            there(store, key, (old) => store.set(key, pathIn(old, dice), term)),
      ),
    },
    key.map((key) => (store) => store.delete(key)),
    // The same root, moved to the end, unshared, shared, or with its fields in another order.
    key.map(
      (key) => (store) => there(store, key, (old) => store.transact(() => (store.delete(key), store.put(key, old)))),
    ),
    key.map((key) => (store) => there(store, key, (old) => store.put(key, old.share()))),
    fc.tuple(key, rolls).map(
      ([key, dice]) =>
        (store) =>
          there(store, key, (old) => {
            const path = pathIn(old, dice);
            const { fields, head } = store.node(key, path).toTerm();
            if (fields)
              store.set(
                key,
                path,
                parse(`${head}{${[...fields].reverse().map(([name, child]) => `${name}: (${child})`)}}`),
              );
          }),
    ),
    fc.tuple(key, rolls, fc.constantFrom("g(a)", "a + b", "f(a, b)")).map(
      ([key, dice, text]) =>
        (store) =>
          there(store, key, (old) =>
            store.transact(() => {
              const [path, wrapper] = [pathIn(old, dice), TermNode.from(text)];
              store.node(key, path).insertNodeCopy(wrapper, 0);
              if (wrapper.maxIndex() > 0) store.node(key, path).embed(TermNode.from("b"), 1);
            }),
          ),
    ),
  );
  const several = fc.array(single, { maxLength: 4 });
  return fc.oneof(
    { weight: 8, arbitrary: single },
    {
      weight: 2,
      arbitrary: several.map((steps) => (store) => store.transact(() => steps.forEach((step) => step(store)))),
    },
    several.map((steps) => (store) => {
      const transaction = store.begin();
      steps.forEach((step) => step(store));
      transaction.rollback();
    }),
    fc.constantFrom(
      (store) => store.undo(),
      (store) => store.redo(),
      (store) => store.rewrite("g(?x) => ?x + a"),
    ),
  );
}

const FEATURES: [string, typeof SMALL, string[]][] = [
  [
    "the core",
    SMALL,
    [
      "_",
      "f(?x, ?x)",
      "f(?x, ?x) strict",
      "g(?x) at root",
      '?n @ g(_) from "r*"',
      'a from "p"',
      "let s = g(_) in f(s, s) strict",
    ],
  ],
  [
    "records and sequences",
    MIXED,
    ["_", "{x: ?x}", "?T{y: _, ...?rest}", "[..., ?x, ...]", "?f(...?l, 1, ...?r)", "?x where ?x == a", "1"],
  ],
  [
    "laws",
    SMALL,
    [
      "?x + g(?y) modulo comm(+)",
      "?x + a modulo assoc(+)",
      "?x + ?x + ... modulo ac(+)",
      "_ modulo assoc(+)",
      "?n @ _ + _ modulo assoc(+) limit 3",
    ],
  ],
  [
    "contains and inside",
    SMALL,
    [
      "g(?x) where contains(?x, a + b)",
      "?n @ a where inside(?n, g(_))",
      "?n @ g(?x) where not inside(?n, f(?x, _))",
      "f(?x, _) where inside(?x, f(g(_), _))",
      "?n where inside(?n, `+`(_, _)) modulo assoc(+)",
      "?n @ b where inside(?n, `+`(a, a, ...)) modulo ac(+)",
    ],
  ],
  [
    "sharing and keys",
    SMALL,
    [
      "?n where shared(?n)",
      "f(?x, ?y) where same(?x, ?y)",
      '?n @ g(_) where key(?n) == "p"',
      "f(?x, _) where shared(?x) or size(?x) == 2",
    ],
  ],
  [
    "exists",
    SMALL,
    [
      "g(?x) where exists(f(?x, _))",
      "f(?x, ?y) where not exists(?x + ?y)",
      "a where not exists(g(g(_)))",
      "g(?x) where exists(?x + b) or exists(g(g(?x))) modulo ac(+)",
      "g(?x) where exists(f(?x, ?x)) strict",
    ],
  ],
  [
    "joins",
    SMALL,
    [
      "g(?x), f(?x, ?y)",
      "g(?x), g(?x)",
      "g(?x) at root, g(?y)",
      "g(?x), g(?y), f(?x, ?y)",
      "g(?x), ?x + ?y modulo ac(+)",
      "?n @ g(?x), ?m @ g(?x) where not same(?n, ?m)",
      "g(?x), f(?y, _) where not exists(?x + ?y)",
      "g(?x), f(?y, _) where inside(?x, f(?y, _)) or shared(?y)",
    ],
  ],
  [
    "order and limit",
    MIXED,
    [
      "_ limit 3",
      "?x order by ?x desc limit 4",
      "?n @ ?f(...) order by size(?n), ?f desc",
      "?x order by key(?x) desc, shared(?x) limit 5",
      "g(?x) order by exists([..., ?x, ...]) limit 2",
      "g(?x), ?f(?x, ...) order by ?f limit 3",
      "[..., ?x, ...] limit 1",
      "_ limit 0",
    ],
  ],
];

test.each(FEATURES)("the law holds for %s", (_, vocabulary, queries) => {
  let changes = 0;
  const check = (steps, late: number) => {
    const store = new Store();
    let followed = queries.map((query) => follow(store, query));
    steps.forEach((step, i) => {
      step(store);
      for (const { check } of followed) changes += check();
      if (i !== late) return;
      // Some leave, and others come to places that are there already.
      for (const { follower } of followed.splice(0, 2)) follower.stop();
      followed = [...followed, ...queries.slice(0, 3).map((query) => follow(store, query))];
    });
  };
  const steps = fc.array(edits(vocabulary), { minLength: 25, maxLength: 25 });
  fc.assert(fc.property(steps, fc.nat(20), check), { seed: 3, numRuns: 25 * RUNS, endOnFailure: true });
  expect(changes).toBeGreaterThan(200);
});

test("undo restores every earlier state, and redo every later one", () => {
  const state = (store: Store) => [...store.keys()].map((key) => `${key}: ${store.get(key)}`);
  const check = (steps) => {
    const store = new Store({ history: Infinity });
    const states = [state(store)];
    store.changes$.subscribe(() => recording && states.push(state(store)));
    let recording = true;
    // Without the edits that travel themselves.
    const plain = new Proxy(store, {
      get: (_, name) => (name === "undo" || name === "redo" ? () => {} : store[name].bind(store)),
    });
    for (const step of steps) step(plain);
    recording = false;
    for (const earlier of states.toReversed().slice(1)) expect([store.undo(), state(store)]).toEqual([true, earlier]);
    expect([store.undo(), store.stats().distinct]).toEqual([false, 0]);
    for (const later of states.slice(1)) expect([store.redo(), state(store)]).toEqual([true, later]);
    expect(store.redo()).toBe(false);
  };
  fc.assert(fc.property(fc.array(edits(MIXED), { minLength: 15, maxLength: 15 }), check), {
    seed: 9,
    numRuns: 60 * RUNS,
  });
});
