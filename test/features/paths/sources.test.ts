import { mix } from "../../../src/dag/hash";
import { compile, outline, Store, type StoreOptions, Term } from "../../../src/index";
import { refusal } from "../../refusal";
import { recorded } from "../../stores";
import { numbered } from "../../work/cost";

/** A store with one root for each edge, such as `a b 1`, under the key `a b`. */
function graph(edges: string[], options?: StoreOptions) {
  const store = new Store(options);
  store.define("leg(?a, ?b, ?n): e(?a, ?b, ?n)");
  store.putAll(edges.map((edge) => [edge.split(" ", 2).join(" "), `e(${edge.replaceAll(" ", ", ")})`]));
  return store;
}
const facts = (store: Store, query: string, params?: object) => store.find(query, params).map(({ term }) => `${term}`);
const clique = (size: number) => numbered(size * size, (i) => `${i % size} ${Math.floor(i / size)} 1`);

describe("costs are exact", () => {
  test.each([
    ["decimals tie, and the fewest edges win", ["a b 0.1", "b c 0.2", "a c 0.3"], "0.3, [a, c]"],
    ["a difference that no double shows", ["a b 0.1", "b c 0.2", "a c 0.30000000000000000001"], "0.3, [a, b, c]"],
    ["quotients", ["a b 1/3", "b c 1/7", "a c 0.4762"], "10 / 21, [a, b, c]"],
    ["sums past 2^53", ["a b 9007199254740991", "b c 2", "a c 9007199254740994"], "9007199254740993, [a, b, c]"],
    ["numbers below any double", ["a b 1e-400", "b c 1e-400", "a c 3e-400"], `0.${"0".repeat(399)}2, [a, b, c]`],
    ["numbers above any double", ["a b 1e400", "b c 1e400", "a c 3e400"], `2${"0".repeat(400)}, [a, b, c]`],
  ])("%s", (_, edges, route) => {
    for (const ends of ["a, c, ?n, ?p", "a, ?z @ (c | z), ?n, ?p", "?z @ (a | z), c, ?n, ?p"])
      expect(facts(graph(edges), `shortest(${ends}) along leg`)).toEqual([`shortest(a, c, ${route})`]);
  });
});

test("paths whose hashes tie too go by their nodes, from either end and in any order", () => {
  const hashOf = (node: string) => Term.fromJS(node).hash;
  const bySum = new Map<number, string>();
  let twins: string[];
  for (let i = 0; !twins; i++) {
    const sum = mix(hashOf("a"), hashOf(`n${i}`)) + mix(hashOf(`n${i}`), hashOf("z"));
    if (bySum.has(sum)) twins = [bySum.get(sum), `n${i}`].sort();
    bySum.set(sum, `n${i}`);
  }
  for (const order of [twins, twins.toReversed()]) {
    const store = graph(order.flatMap((node) => [`"a" "${node}" 1`, `"${node}" "z" 1`]));
    for (const ends of ['"a", "z"', '"a", _', '_, "z"'])
      expect(store.find(`shortest(${ends}, 2, [_, ?via, _]) along leg`)[0].values.via).toBe(twins[0]);
  }
});

test("a quotient and its value are two nodes, and == finds both", () => {
  const store = graph(["4/2 2 1", "2 b 1"]);
  expect(facts(store, "reach(2, _) along leg")).toEqual(["reach(2, b)"]);
  const counts = recorded(store.watchCount("reach(?a, b) along leg where ?a == 2"));
  store.put("more", "e(6 / 3, b, 1)");
  expect(counts).toEqual([2, 3]);
});

test("the query after along sees no slot and no law from outside", () => {
  const store = graph(["a b 1", "b c 1"]);
  const source = "reach(?x, c) along (e(?x, ?y, _) select ?x, ?y)";
  expect(store.count(`e(?x, ?y, _) where exists(${source})`)).toBe(2);
  expect(store.count("reach(c, _) along (f(?x, ?y) | e(?x, ?y, 1) select ?x, ?y) modulo comm(e)")).toBe(0);
});

test("a path source is one whatever views there are, and without along it is none", () => {
  const store = graph(["a b 1", "b c 1"]);
  store.define("reach(?a, ?b): reach(?b, ?a) along leg");
  expect(facts(store, "reach(c, _)")).toEqual(["reach(c, a)", "reach(c, b)"]);
  expect(store.count("paths(_, _, _, _)")).toBe(0);
  expect(outline("reach(?a, ?b) along (e(?x, ?y, _) select ?x, ?y), f(?c)")).toMatchObject({
    slots: ["a", "b", "c"],
    sites: 0,
  });
});

test("within 0 allows no path, and a rule's guard can ask for one", () => {
  const store = graph(["a b 1", "b a 1", "b c 1"]);
  for (const source of ["reach(a, b)", "shortest(a, _, _, _)", "paths(a, b, _, _)"])
    expect(store.count(`${source} along leg within 0`)).toBe(0);
  store.rewrite("e(?x, ?y, 1) => e(?x, ?y, 2) where exists(reach(?y, ?x) along leg)");
  expect(facts(store, "e(_, _, 1)")).toEqual(["e(b, c, 1)"]);
});

test("queries that run once see each write, and each new answer of a user's function", () => {
  let closed = "b";
  const store = graph(["a b 1", "b c 1"], { functions: { open: (node) => node.name !== closed } });
  store.define("usable(?a, ?b): e(?a, ?b, _) where open(?a)");
  const reached = () => ["leg", "(usable(?a, ?b) select ?a, ?b)"].map((e) => store.count(`reach(a, _) along ${e}`));
  expect(reached()).toEqual([2, 1]);
  closed = "none";
  expect(reached()).toEqual([2, 2]);
  const transaction = store.begin();
  store.put("more", "e(c, d, 1)");
  expect(reached()).toEqual([3, 3]);
  transaction.rollback();
  expect(reached()).toEqual([2, 2]);
});

describe("refusals", () => {
  test.each([
    ["reach(a, _) along lge", "bad-view", "There is no view named lge.", "did you mean leg?"],
    ["reach(a, _) along one", "bad-view", "The view one has 1 argument, and an edge has two or three.", "selects"],
    ["raech(a, _) along leg", "bad-view", "This is no path source", "did you mean reach?"],
    ["reach(a, _) | reach(b, _) along leg", "bad-view", "This is no path source", "one call of"],
    ["shortest(a, _) along leg", "bad-view", "has 4 arguments, and this gives it 2.", "?cost, ?nodes"],
    ["reach(a, _) along (e(?x, ?y, _))", "bad-view", "selects no columns", "select from, to"],
    ["reach(a, _) along (e(?x, _, _) select ?x, ?y)", "unbound-slot", "?y", ""],
    ["component(a, _) along leg within 2", "syntax", "within limits a path", "use reach"],
    ["reach(a, _) along leg within 1.5", "syntax", "within takes a whole number.", "counts edges"],
    ["reach(a, _) along leg within $text", "syntax", "within takes a whole number.", "counts edges"],
    ["reach(a, _) along leg within $none", "missing-parameter", "$none", ""],
    ["reach(a, _) along e(?x, ?y)", "syntax", "Expected", "a view's name alone"],
    ["reach(a, _) within 2", "syntax", "Expected", "within follows along"],
    ["reach(a, _) along leg at root", "syntax", "already says where to look", ""],
  ])("%s", (query, code, reason, hint) => {
    const store = graph([]);
    store.define("one(a)");
    const error = refusal(() => store.find(query, { text: "2" }));
    expect([error.code, error.reason, error.hint ?? ""]).toEqual([
      code,
      expect.stringContaining(reason),
      expect.stringContaining(hint),
    ]);
  });

  test("compile finds the faults that need no store", () => {
    expect(refusal(() => compile("reach(a) along leg")).code).toBe("bad-view");
    expect(compile("reach(?a, _) along leg within $n").slots).toEqual(["a"]);
  });

  test.each(["v", "(v(?x, ?y) select ?x, ?y)"])("a cycle of views through along %s", (edges) => {
    const error = refusal(() => graph([]).define("v(a, b)", `v(?a, ?b): reach(?a, ?b) along ${edges}`));
    expect([error.code, error.reason]).toEqual(["bad-view", "The cycle of v passes through along."]);
  });

  test.each(["-0.5", "far", "[1]"])("the cost %s, also beside a good one", (cost) => {
    const store = graph(["a b 1"]);
    store.put("bad", `e(a, b, ${cost})`);
    for (const name of ["shortest", "paths"]) {
      const { code, reason } = refusal(() => store.count(`${name}(a, b, _, _) along leg`));
      expect([code, reason]).toEqual(["bad-value", `The edge from a to b has the cost ${cost}.`]);
    }
    expect(store.count("reach(a, b) along leg")).toBe(1);
  });
});

describe("an error ends only the watchers that would meet it alone", () => {
  const ends = (seen: unknown[]) => seen.map((each: { code?: string }) => each.code ?? each);

  test("a bad cost", () => {
    const store = graph(["1 2 1", "5 6 1"]);
    const watch = (query: string, from: number) => recorded(store.watchCount(`${query} along leg`, { from }));
    const watchers = [
      watch("shortest($from, _, _, _)", 1),
      watch("shortest($from, _, _, _)", 5),
      watch("reach($from, _)", 1),
    ];
    store.putAll(Object.entries({ bad: "e(2, 3, -1)", good: "e(6, 7, 1)" }));
    watchers.push(watch("shortest($from, _, _, _)", 2));
    store.put("more", "e(7, 8, 1)");
    expect(watchers.map(ends)).toEqual([[1, "bad-value"], [1, 2, 3], [1, 2], ["bad-value"]]);
  });

  test("a function that throws for one set of parameters", () => {
    const allows = (node: Term, who: Term) => {
      if (`${node} ${who}` === "3 1") throw new Error("no");
      return true;
    };
    const store = graph(["1 2 1"], { functions: { allows } });
    const query = "reach(1, _) along (e(?a, ?b, _) where allows(?b, $who) select ?a, ?b)";
    const watchers = [1, 2].map((who) => recorded(store.watchCount(query, { who })));
    store.put("next", "e(2, 3, 1)");
    store.put("last", "e(3, 4, 1)");
    expect(watchers).toEqual([
      [1, expect.any(Error)],
      [1, 2, 3],
    ]);
  });

  test("the budget", () => {
    const store = graph([...clique(9), "20 21 1", "30 31 1"], { budget: 2000 });
    const watchers = [20, 30].map((from) => recorded(store.watchCount("paths($from, _, _, _) along leg", { from })));
    store.putAll(Object.entries({ in: "e(21, 0, 1)", on: "e(31, 32, 1)" }));
    expect(watchers.map(ends)).toEqual([
      [1, "step-budget"],
      [1, 2],
    ]);
    expect(watchers[0][1].hint).toContain("within");
  });
});

test.each(["shortest(0, _, _, _)", "paths(0, 1, _, _)", "component(_, _)", "strong_component(0, _)"])(
  "%s has a budget, and can be interrupted at any point and asked again",
  (source) => {
    const query = `${source} along leg`;
    const ring = numbered(3000, (i) => `${i} ${(i + 2999) % 3000} 1`);
    expect(refusal(() => graph(ring, { budget: 1000 }).count(query)).code).toBe("step-budget");
    let polls = Infinity;
    const store = graph(ring, { interrupt: () => --polls < 0 });
    const outcomes = numbered(12, (allowed) => {
      polls = allowed;
      return recorded(store.watchCount(query))[0];
    });
    polls = 0;
    expect(refusal(() => store.count(query)).code).toBe("interrupted");
    polls = Infinity;
    expect(new Set(outcomes.map((each) => each.code ?? each))).toEqual(new Set(["interrupted", store.count(query)]));
  },
);

describe("why and explain", () => {
  const store = graph(["a b 1", "b c 2", "a c 5", "d c 1"]);
  store.put("cheap", "e(a, b, 0.5)");
  store.define("far(?a, ?b): shortest(?a, ?b, ?n, _) along leg where ?n > 2");
  const steps = (fact: string) => store.whyFact(fact).derivation.map((step) => `${step.fact} ${step.premises}`.trim());

  test("a view that rests on a path goes back to the cheapest of its edges", () => {
    expect(steps("far(a, c)")).toEqual([
      "leg(a, b, 0.5)",
      "leg(b, c, 2)",
      "shortest(a, c, 2.5, [a, b, c]) 0,1",
      "far(a, c) 2",
    ]);
  });

  test("reach shows the fewest edges, and component a way to the first node", () => {
    expect(steps("reach(a, c) along leg")).toEqual(["leg(a, c, 5)", "reach(a, c) 0"]);
    expect(steps("component(d, _) along leg")).toEqual(["leg(d, c, 1)", "leg(a, c, 5)", "component(d, a) 0,1"]);
    expect(steps("strong_component(d, _) along leg")).toEqual(["leg(d, c, 1)", "strong_component(d, d) 0"]);
  });

  test("along a query, a path follows from the stored nodes", () => {
    const [step] = store.whyFact("paths(a, c, _, [_, _, _]) along (e(?x, ?y, ?n) select ?x, ?y, ?n)").derivation;
    expect(step.sites.map(({ key }) => key)).toEqual(["cheap", "b c"]);
  });

  test("a fact that does not hold, and a join that fails at a path", () => {
    expect(store.whyFact("reach(c, a) along leg").text).toMatch(/^There is no fact reach\(c, a\) along leg\./);
    expect(store.why("e(?x, ?y, _), reach(?y, ?x) along leg", "a b").reason).toContain("reach(?y, ?x) along leg");
  });

  test("explain names the bound ends, the algorithm and the edges", () => {
    const { text, sources, warnings } = store.explain("e(_, ?to, 1), shortest(?from, ?to, _, _) along leg within 2");
    expect(text).toMatch(/argument 2, by Dijkstra's algorithm from one end\n.*edges\n.*match e\(\?a, \?b, \?n\)/);
    expect([sources[1].start, warnings]).toEqual(["the graph along leg within 2", []]);
  });

  test("explain warns of a missing along, and of a slip in the edges", () => {
    const hints = ["reach(a, _)", "reach(a, _) along (e{from: ?x, to: ?y} select ?x, ?y)"].map(
      (query) => store.explain(query).warnings[0].hint,
    );
    expect(hints).toEqual([expect.stringContaining("reach(…) along"), "did you mean the call e(…)?"]);
  });
});
