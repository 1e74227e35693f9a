import fc from "fast-check";
import { refusal } from "../../refusal";
import { storeOf } from "../../stores";

const BASE = "needs(?a, ?b): dep(?a, ?b)";
const RECURSIONS = [
  "needs(?a, ?c): needs(?a, ?b), dep(?b, ?c)",
  "needs(?a, ?c): dep(?a, ?b), needs(?b, ?c)",
  "needs(?a, ?c): needs(?a, ?b), needs(?b, ?c)",
];

function graph(edges: string[], ...definitions: string[]) {
  const store = storeOf(Object.fromEntries(edges.map((edge, i) => [`e${i}`, edge])));
  store.define(...definitions);
  return store;
}

const steps = ({ derivation }) =>
  derivation.map(({ fact, premises, sites }) => [String(fact), premises, sites.map(({ key }) => key)]);

test("a derivation lists each fact after its premises, down to the stored nodes", () => {
  const store = graph(["dep(app, http)", "pkg(dep(http, tls))"], BASE, RECURSIONS[0]);
  const { holds, derivation, text } = store.whyFact("needs(app, $lib)", {
    lib: store.get("e1").children[0].children[1],
  });
  expect([holds, JSON.parse(JSON.stringify(derivation[1]))]).toEqual([
    true,
    {
      fact: "needs(app, tls)",
      definition: RECURSIONS[0],
      premises: [0],
      sites: [{ key: "e1", path: [0], term: "dep(http, tls)" }],
    },
  ]);
  expect(text.split("\n")).toEqual([
    "needs(app, tls) holds, in 2 steps:",
    "1. needs(app, http), from dep(app, http) at e0",
    "2. needs(app, tls), from step 1 and dep(http, tls) at e1 [0]",
  ]);
});

test("on random graphs with cycles, its stored nodes are a shortest path", () => {
  const node = fc.nat(6);
  const check = (pairs: number[][], from: number, to: number, recursion: string) => {
    let [distance, reached] = [0, [from]];
    do reached = [...new Set(pairs.filter(([a]) => reached.includes(a)).map(([, b]) => b))];
    while (++distance <= 7 && !reached.includes(to));
    const store = graph(
      pairs.map(([a, b]) => `dep(${a}, ${b})`),
      BASE,
      recursion,
    );
    const { holds, derivation } = store.whyFact(`needs(${from}, ${to})`);
    const used = derivation.flatMap(({ sites }) => sites.map(({ key }) => pairs[Number(key.slice(1))]));
    expect([holds, used.length]).toEqual(distance > 7 ? [false, 0] : [true, distance]);
    if (holds) expect(used.reduce((at) => used.find(([a]) => a === at)?.[1], from)).toBe(to);
  };
  const graphs = fc.array(fc.tuple(node, node), { maxLength: 12, size: "max" });
  fc.assert(fc.property(graphs, node, node, fc.constantFrom(...RECURSIONS), check), { seed: 3, numRuns: 200 });
});

test("min follows from its best row, and count from all the rows of its group", () => {
  const store = graph(
    ["road(a, b, 1)", "road(b, c, 1)", "road(a, c, 5)"],
    "way(?x, ?y, min(?d)): road(?x, ?y, ?d)",
    "way(?x, ?z, min(?d + ?e)): way(?x, ?y, ?d), road(?y, ?z, ?e)",
    "exits(?x, count()): road(?x, _, _)",
  );
  expect(steps(store.whyFact("way(a, c, _)"))).toEqual([
    ["way(a, b, 1)", [], ["e0"]],
    ["way(a, c, 2)", [0], ["e1"]],
  ]);
  expect(steps(store.whyFact("exits(a, _)"))).toEqual([["exits(a, 2)", [], ["e0", "e2"]]]);
});

test("a cycle through exists is followed too", () => {
  const store = graph(
    ["start(a)", "dep(a, b)", "dep(b, c)"],
    "used(?x): start(?x)",
    "used(?y): dep(?x, ?y) where exists(used(?x))",
  );
  expect(steps(store.whyFact("used(c)"))).toEqual([
    ["used(a)", [], ["e0"]],
    ["used(b)", [0], ["e1"]],
    ["used(c)", [1], ["e2"]],
  ]);
});

test("a fact may be given by its definition alone, or not hold", () => {
  const store = graph([], "root(app)");
  expect(store.whyFact("root(_)").text).toContain("1. root(app), from its definition");
  expect(store.whyFact("root(lib)")).toEqual({
    holds: false,
    derivation: [],
    text: expect.stringContaining("root(lib)"),
  });
});

test.each([
  ["neds(a, b)", "did you mean needs?"],
  ["needs", "needs(…)"],
  ["dep(a, b)", "the views are needs"],
  ["needs(a, ?b) select ?b", "no select"],
  ["needs(a, ?b), dep(?b, _)", "no other source"],
])("%s is no fact", (query, hint) => {
  expect(refusal(() => graph([], BASE).whyFact(query))).toMatchObject({
    code: "bad-view",
    hint: expect.stringContaining(hint),
  });
});

test("a value that a definition gives, but that is not the least, is not said to be underivable", () => {
  const store = storeOf({ a: "[road(a, b, 1), road(a, b, 5)]" });
  store.define("way(?x, ?y, min(?d)): road(?x, ?y, ?d)");
  expect(store.whyFact("way(a, b, 5)").text).toBe(
    "The view has no fact way(a, b, 5). It keeps only the min of each group.",
  );
});
