// Stores with other features than the default ones: the lean build's, and features that are made up here.
import { firstValueFrom } from "rxjs";
import { number } from "../../src/dag/build";
import { checks, code, diagnose, laws, paths, rewriting } from "../../src/features";
import { compile, outline, Store } from "../../src/index";
import { DEFAULT_FEATURES } from "../../src/preset/default-features";
import { FEATURE_OF_FUNCTION } from "../../src/query/left-out";
import { compileQuery } from "../../src/query/plan/query";
import { outlineOf } from "../../src/query/plan/outline";
import { sketchCode } from "../../src/query/syntax/code/sketch";
import { nameOf } from "../../src/query/values/functions/table";
import type { Feature } from "../../src/store/feature";
import { languageOf } from "../../src/store/installation";
import { CoreStore } from "../../src/store/store";
import { language } from "../language";
import { refusal } from "../refusal";
import { recorded, storeOf } from "../stores";

function lean(...features: Feature[]) {
  const store = new CoreStore({ features }, []);
  store.put("k", "f(a + 1)");
  store.define("v(?x): f(?x)");
  return store;
}

describe("a feature that is left out", () => {
  const uses: [Feature, string, (store: CoreStore) => unknown, unknown][] = [
    [diagnose, "explain", (store) => store.explain("f(?x)").sources.length, 1],
    [diagnose, "why", (store) => store.why("f(?x)", "k").matches, true],
    [diagnose, "whyFact", (store) => store.whyFact("v(_)").holds, true],
    [rewriting, "rewrite", (store) => store.rewrite("f(?x) => ?x where normal(?x) == ?x").rewrites, 1],
    [rewriting, "normalize", (store) => store.normalize({ f: "f(?x) => ?x" }).steps, 1],
    [rewriting, "a rule", (store) => (store.define("rule f: f(?x) => ?x"), store.normalize().steps), 1],
    [checks, "a check", (store) => (store.define('check c "m": v(_)'), store.check().length), 1],
    [checks, "watchCheck", (store) => recorded(store.watchCheck()).length, 1],
    [laws, "modulo", (store) => store.count("1 + ?x modulo comm(+)"), 1],
    [laws, "an inner query's modulo", (store) => store.count("f(_) where exists(?x? + 1 modulo algebra)"), 1],
    [laws, "a view's modulo", (store) => (store.define("w(?x): 1 + ?x modulo ac(+)"), store.count("w(_)")), 1],
    [paths, "along", (store) => store.count("reach(_, _) along (?x + ?y select ?x, ?y)"), 1],
    [code, "code", (store) => store.count('js"f($A)"'), 0],
    [code, "code in a view", (store) => (store.define('w(?A): ts"$A as any"'), store.count("w(_)")), 0],
  ];

  test.each(uses.map(([feature, what, ...rest]) => [what, feature, ...rest] as const))(
    "is named by %s, which needs no other",
    (_, feature, use, result) => {
      expect(use(lean(feature))).toEqual(result);
      const without = lean(...DEFAULT_FEATURES.filter((each) => each !== feature));
      expect(refusal(() => use(without))).toMatchObject({
        code: "left-out",
        hint: expect.stringContaining(`import { ${feature.name} } from "livedag/features"`),
      });
      expect(without.version).toBe(1);
    },
  );

  test("is named by its functions, unless the user has one of that name", () => {
    const query = "f(?x) where normal(?x)";
    expect(refusal(() => lean().find(query))).toMatchObject({ code: "left-out", at: { offset: 12 } });
    const store = new CoreStore({ functions: { normal: () => true } }, []);
    store.put("k", "f(a)");
    expect(store.count(query)).toBe(1);
  });

  test("has each of its functions and aggregates in the table that names it", () => {
    const brought = DEFAULT_FEATURES.flatMap(({ name, functions = [], aggregates = [], open }) =>
      [
        ...[...functions, ...(open?.({ options: {} }).functions ?? [])].map(nameOf),
        ...aggregates.map((each) => each.name),
      ].map((word) => [word, name] as const),
    );
    expect(new Map(brought)).toEqual(FEATURE_OF_FUNCTION);
  });

  test.each(["?h(a, ...)", "?h(...?xs, 1)", "f(?x) strict", "f(?x) where canonical(?x) == ?x"])(
    "is not needed for %s",
    (query) => expect(lean().count(query)).toBe(1),
  );

  test("gives why no hint that the store could not follow", () => {
    expect(lean(diagnose, laws).why("f(1 + _)", "k").hint).toBe("it matches with modulo comm(+)");
    expect(lean(diagnose).why("f(1 + _)", "k")).toMatchObject({ matches: false, hint: undefined });
  });

  test.each([
    ["?a? + 1 modulo algebra", ["a"], 1],
    ["f(?x) where exists(1 + ...?rest modulo ac(+))", ["x"], 1],
  ])("does not keep %s from being compiled for a store that has it", (text, slots, rows) => {
    const query = compileQuery(text, languageOf([]));
    expect([query.slots, outlineOf(text, [], languageOf([])).slots]).toEqual([slots, slots]);
    expect(lean(laws).count(query)).toBe(rows);
    expect(refusal(() => lean().count(query)).code).toBe("left-out");
  });

  test("does not hide a fault from compile", () => {
    expect(refusal(() => compileQuery("?a + 1 where ?b modulo algebra", languageOf([]))).code).toBe("unbound-slot");
  });

  test.each([
    'js"f($A, $_, $$$REST)"',
    "js\"require('$M', /* $N */ $B) // $C\"",
    "js\"import { $$$NAMES } from '$M'\"",
    'ts"$A as $T", f(?x) where ?A != ?x',
    'js"a$B + $b + `${$C}`"',
  ])("leaves a sketch of %s, which has its slots", (text) => {
    const sketched = outlineOf(text, [], { ...language, syntax: { ...language.syntax, codeReader: sketchCode } });
    const exact = outline(text);
    expect([sketched.slots.toSorted(), sketched.sites]).toEqual([exact.slots.toSorted(), exact.sites]);
  });
});

describe("a new feature", () => {
  /** An aggregate that is one entry: the sum of the squares. */
  const squares: Feature = {
    name: "squares",
    aggregates: [
      {
        name: "squares",
        type: "number",
        accumulator() {
          let total = 0;
          return { add: (value, times) => (total += value.toJS() ** 2 * times), result: () => number(String(total)) };
        },
      },
    ],
  };

  /** A function that keeps state for its store, and looks at the store's definitions. */
  const ticket: Feature = {
    name: "ticket",
    open(store) {
      let calls = 0;
      const value = () => number(String(100 * store.environment().views.definitions.size + ++calls));
      return { functions: [{ usage: "ticket()", arity: [0, 0], compile: () => ({ type: "number", value }) }] };
    },
  };

  const DATA = { a: "n(2)", b: "n(2)", c: "n(3)", d: "n(null)" };

  test("brings an aggregate, for queries, live queries and views", async () => {
    const store = storeOf(DATA, { features: [squares] });
    const query = "n(?n) select squares(?n) as ?all, squares(distinct ?n) as ?once";
    const seen = recorded(store.live(query));
    store.delete("c");
    expect(seen.map(([{ values }]) => values)).toEqual([
      { all: 17, once: 13 },
      { all: 8, once: 4 },
    ]);
    store.define("total(squares(?n)): n(?n)");
    expect(await firstValueFrom(store.watchCount("total(8)"))).toBe(1);
    expect(store.explain(query).text).toContain("squares(distinct ?n)");
    expect(refusal(() => store.find("n(?n) select sqares(?n) as ?s")).hint).toBe("did you mean squares?");
  });

  test("is known to no other store, whatever was read or compiled before", () => {
    const [own, plain] = [storeOf(DATA, { features: [squares] }), storeOf(DATA)];
    // Without the aggregate, this is a call of a function named distinct.
    const text = "n(?n) select squares(distinct(?n)) as ?s";
    for (const query of [text, compile(text), text]) {
      expect(own.find(query)[0].values.s).toBe(13);
      expect(refusal(() => plain.find(query)).code).toBe("unknown-function");
    }
  });

  test("keeps state for each store, also in rules that several stores are given", () => {
    const rules = { number: "n(_) => m($(ticket()))" };
    const [one, other] = [0, 1].map(() => storeOf({ k: "n(1)" }, { features: [ticket] }));
    const next = (store: Store) => store.find("?x at root select ticket() as ?t")[0].values.t;
    one.normalize(rules);
    const before = next(one);
    other.normalize(rules);
    expect([String(other.get("k")), next(one)]).toEqual([String(one.get("k")), before + 1]);
    one.define("v(?x): m(?x)");
    expect(next(one)).toBe(before + 102);
  });

  test("is opened once, however often it is listed", () => {
    const open = jest.fn(() => ({}));
    const feature = { name: "twice", open };
    new Store({ features: [feature, rewriting, feature] });
    expect(open).toHaveBeenCalledTimes(1);
  });
});

test.each([[rewriting], [["rewriting"]], [[undefined]], [[null]], [[() => {}]], [null]])(
  "the option features refuses %p",
  (features) => expect(refusal(() => new Store({ features })).code).toBe("bad-argument"),
);
