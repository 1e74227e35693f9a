import { string } from "../../../src/dag/build";
import { Store } from "../../../src/index";
import type { Environment } from "../../../src/query/plan/compiler";
import type { Feature } from "../../../src/store/feature";
import { CoreStore } from "../../../src/store/store";
import { refusal } from "../../refusal";
import { contents, recorded, storeOf } from "../../stores";

const ALL = ["view big(?n): n(?n) where ?n > 9", "rule one: ?x * 1 => ?x", 'check small warn "{?n}": n(?n @ 1)'];

function defining(...texts: string[]) {
  const store = storeOf({ k: "[n(1), n(10), y * 1]" });
  store.define(...texts);
  return store;
}

describe("a text", () => {
  test.each([
    ["p(1)", "view p(1)"],
    ["\n  # a note\n  view  p(1) ", "view p(1)"],
    ["view`a b`(1)", "view `a b`(1)"],
    ["view (1)", "view view (1)"],
    ["rule # a note\n(1)", "view rule # a note\n(1)"],
    ["checked(1)", "view checked(1)"],
    ["viewé(1)", "view viewé(1)"],
    ["rule  a/b-1 :\n  x => y", "rule a/b-1: x => y"],
    ['rule "plain": x => y', "rule plain: x => y"],
    ['rule "a: \\"b\\"": x => y', 'rule "a: \\"b\\"": x => y'],
    ['rule "": x => y', 'rule "": x => y'],
    ["rule rule: x => y", "rule rule: x => y"],
    ['check warn "m": x', 'check warn "m": x'],
    ['check "a b"\nwarn "m":\n x', 'check "a b" warn "m":\n x'],
  ])("%j is listed as %j, which defines the same", (text, listed) => {
    expect(defining(text).definitions()).toEqual([listed]);
    expect(defining(listed).definitions()).toEqual([listed]);
  });

  test.each([
    ["", "syntax", "the name of a view"],
    ["rule: a => b", "syntax", "the name of a rule"],
    ["rule r a => b", "syntax", '":"'],
    ["rule r: a", "syntax", "no template"],
    ["rule r: a => ?x", "unbound-slot", "<rule r>"],
    ["rule r: f(?x) => ?x limit 1", "bad-rule", "place"],
    ["rule r: f(?x) => ?x where nope(?x)", "unknown-function", "nope"],
    ["view p", "syntax", '"("'],
    ['rule "open: a => b', "syntax", "not closed"],
  ])("%j is refused, with all that is defined beside it", (text, code, words) => {
    const store = defining(...ALL);
    expect(refusal(() => store.define("big(0)", "rule one: a => b", text))).toMatchObject({
      code,
      message: expect.stringContaining(words),
    });
    expect([store.definitions(), store.count("big(10)")]).toEqual([ALL, 1]);
  });
});

test("a name that is defined again keeps its place, and one that was dropped goes last", () => {
  const store = defining("rule a: f => one", "p(1)", "rule b: f => two", "p(2)");
  const normal = () => (store.put("k", "f"), store.normalize(), contents(store).k);
  store.define("rule a: f => skipped", "rule a: f => three");
  expect(store.definitions()).toEqual(["rule a: f => three", "view p(1)", "view p(2)", "rule b: f => two"]);
  expect(normal()).toBe("three");
  store.undefine("a");
  store.define("rule a: f => four");
  expect(normal()).toBe("two");
});

test("undefine drops one kind, or all three", () => {
  const texts = ["view é(1)", "rule é: a => b", 'check é "m": a'];
  const left = (options) => {
    const store = defining(...texts);
    return [store.undefine("e\u0301", options), store.undefine("é", options), store.definitions()];
  };
  expect(left({ kind: "rule" })).toEqual([true, false, [texts[0], texts[2]]]);
  expect(left(undefined)).toEqual([true, false, []]);
  expect(left(0)).toEqual([true, false, []]);
  for (const options of ["rule", { kind: "rules" }]) expect(refusal(() => left(options)).code).toBe("bad-argument");
});

test("the defined rules are those of normalize and of normal, unless others are given", () => {
  const store = defining("rule grow: n(?n) => m($(?n + $step))");
  expect(store.rewrite("n(?n) => one where normal(n(?n)) == term(m(3))", { step: 2 }).rewrites).toBe(1);
  expect(store.rewrite("n(?n) => no where normal(n(?n)) != term(n(?n))", {}, { rules: {} }).rewrites).toBe(0);
  expect(refusal(() => store.normalize()).code).toBe("missing-parameter");
  expect(store.normalize({}).steps).toBe(0);
  store.normalize(undefined, { params: { step: 5 } });
  expect(contents(store).k).toBe("[one, m(15), y * 1]");
});

describe("a feature's function that goes by the rules", () => {
  const ruleNames: Feature = {
    name: "ruleNames",
    functions: [
      {
        usage: "rules()",
        arity: [0, 0],
        compile({ scope }) {
          const environment = scope.environment as Environment;
          return { type: "string", value: () => string([...environment.language.rules.keys()].join()) };
        },
      },
    ],
  };

  test.each(["n(?n) select ?n, rules() as ?r", "v(?n, ?r)"])("has those that %s started with", (query) => {
    const store = storeOf({}, { features: [ruleNames] });
    store.define("v(?n, rules()): n(?n)", "rule a: x => y");
    const seen = recorded(store.live(query));
    store.define("rule b: x => y");
    store.put("k", "n(1)");
    expect([seen.at(-1)[0].values.r, store.find(query)[0].values.r]).toEqual(["a", "a,b"]);
  });

  test("is compiled again in a view that a rule reads", () => {
    const store = storeOf({ k: "x" }, { features: [ruleNames] });
    store.define("v(rules())", 'rule a: x => y where exists(v("a,b"))');
    expect(store.normalize().steps).toBe(0);
    store.define("rule b: p => q");
    expect(store.normalize().steps).toBe(1);
  });
});

describe("setDefinitions", () => {
  test("brings back the texts and their order", () => {
    const store = defining(...ALL, "rule two: y * 1 => z");
    const before = store.definitions();
    store.undefine("one");
    store.define("big(0)", "other(1)", "rule one: a => b");
    store.setDefinitions(before);
    expect([store.definitions(), store.count("big(10)"), store.count("other(_)")]).toEqual([before, 1, 0]);
    store.normalize();
    expect(contents(store).k).toBe("[n(1), n(10), y]");
    for (const bad of ["p(1)", [1], undefined])
      expect(refusal(() => store.setDefinitions(bad)).code).toBe("bad-argument");
  });

  test("takes what makes no sense here, which fails when it is used", () => {
    const store = defining();
    const views = ["view a(1)", "view lost(twice(?n)): n(?n)", "view via(?n): lost(?n)", "view z(1)"];
    const texts = [
      ...views,
      "rule r: n(?n) => $(twice(?n))",
      'check c "m": n(?n) where twice(?n)',
      'check d "m": a(_)',
    ];
    store.setDefinitions(texts);
    expect([store.definitions(), store.count("a(1), z(1)"), store.check("d").length]).toEqual([texts, 1, 1]);
    const uses = [
      () => store.find("lost(_)"),
      () => store.watch("via(_)"),
      () => store.normalize(),
      () => store.check(),
    ];
    expect(uses.map(refusal).map(({ code, at }) => `${code} ${at.file}`)).toEqual(
      ["view lost", "view lost", "rule r", "check c"].map((file) => `unknown-function <${file}>`),
    );
    store.define("lost(7)");
    expect(store.count("via(7)")).toBe(1);
  });

  test("takes a cycle that is refused, until either of its views is mended", () => {
    const cycle = ["p(?n): n(?n) where not exists(q(?n))", "q(?n): p(?n)"];
    for (const mend of ["p(1)", "q(1)"]) {
      const store = defining();
      store.setDefinitions(cycle);
      for (const query of ["p(_)", "q(_)"]) expect(refusal(() => store.count(query)).code).toBe("bad-view");
      store.define(mend);
      expect([store.count("p(_)"), store.count("q(_)")]).toEqual([1, 1]);
    }
  });

  test("needs no feature until a definition is used", () => {
    const store = new CoreStore(undefined, []);
    store.setDefinitions([...ALL, 'view code(?A): js"f($A)"']);
    expect(store.count("big(_)")).toBe(0);
    for (const use of [() => store.count("code(_)"), () => store.normalize(), () => store.check()])
      expect(refusal(use).code).toBe("left-out");
  });
});

test("in memory there is nowhere to save", () => {
  expect(refusal(() => defining(...ALL).save()).code).toBe("no-database");
});

test("the store calls none of a subclass's methods", () => {
  class Own extends Store {}
  for (const name of ["find", "watch", "definitions", "setDefinitions"]) Own.prototype[name] = undefined;
  const store = new Own();
  store.put("k", "[n(1), y * 1]");
  store.define(...ALL);
  expect([store.check().length, recorded(store.watchCheck()).length, store.normalize().steps]).toEqual([1, 1, 1]);
});
