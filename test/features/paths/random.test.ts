import { Store } from "../../../src/index";
import { checkOperators } from "../../engine/contract";
import { GRAPH } from "../../random/data";
import { Dice } from "../../random/dice";
import { Follower, textOf } from "../../random/follower";
import { graphParameters, withManyParameters } from "../../random/parameters";
import { questionOfPaths } from "../../random/paths";
import { RUNS, search, SEED } from "../../random/trial";
import { numbered } from "../../work/cost";

checkOperators();

test("path sources agree with the oracle, and keep the law of live queries", () => {
  const questions = (dice) => [questionOfPaths(dice, 1)];
  expect(search({ data: GRAPH, questions, steps: 8, runs: 14 })).toBeGreaterThan(50);
});

test("so do many watchers of one text, whose parameters come and go", () => {
  const questions = (dice) => withManyParameters(dice, questionOfPaths(dice, 0), graphParameters);
  expect(search({ data: GRAPH, questions, steps: 8, runs: 4 })).toBeGreaterThan(50);
});

// The graphs above are so small that they are soon read whole, and their trees have few levels. These are larger, and lie
// among so many other edges that they are read node by node.
describe("a graph that is read as far as it is needed gives what a new store does", () => {
  const NODES = 14;
  const QUERIES = [
    ...["", " within 4"].flatMap((within) => [
      ...["$a, ?b", "?a, $b", "$a, $b", "$a, $a"].flatMap((ends) => [
        `reach(${ends}) along leg${within}`,
        `shortest(${ends}, ?cost, ?nodes) along leg${within}`,
      ]),
      `paths($a, $b, ?cost, ?nodes) along leg${within}`,
    ]),
    "paths(?a, $b, ?cost, ?nodes) along leg within 3",
    "shortest($a, ?b, ?cost, _) along leg select ?b, ?cost",
    ...["component", "strong_component"].flatMap((name) => [`${name}($a, ?c) along leg`, `${name}(?a, $b) along leg`]),
    "strong_component($a, ?c) along leg, strong_component(?b, ?c) along leg",
  ];
  const WHOLE = ["component(?a, ?c) along leg", "strong_component(?a, ?c) along leg", "reach(?a, ?a) along leg"];

  const storeOf = (roots: Iterable<[string, string]>) => {
    const store = new Store();
    store.define("leg(?a, ?b, ?n): e(?a, ?b, ?n)");
    store.putAll(roots);
    return store;
  };
  const store = storeOf(numbered(3000, (i) => [`other/${i}`, `e(x${i}, y${i}, 1)`]));

  test.each([...QUERIES, ...WHOLE])("%s", (query) => {
    const subject = WHOLE.includes(query) ? storeOf([]) : store;
    let changes = 0;
    for (let run = 0; run < RUNS; run++) {
      const dice = Dice.seeded(1000 * SEED + 100 * run + query.length);
      const costs = dice.pick(["1"], ["0", "1"], ["1", "2", "3", "5"], ["0.1", "0.2", "0.3", "1 / 3"]);
      const node = () => (dice.oneIn(25) ? "4 / 2" : dice.below(NODES));
      const keys = NODES + dice.below(2 * NODES);
      const roots = new Map<string, string>();
      const edit = () => {
        const key = `e${dice.below(keys)}`;
        if (dice.oneIn(4)) return (roots.delete(key), subject.delete(key));
        subject.put(key, roots.set(key, `e(${node()}, ${node()}, ${dice.pick(...costs)})`).get(key));
      };
      const join = () => {
        const params = { a: dice.below(NODES), b: dice.below(NODES) };
        return { params, follower: new Follower(subject, query, params, ["live"]) };
      };
      numbered(keys, edit);
      const watchers = numbered(2, join);
      for (let step = 0; step < 30; step++) {
        const fresh = storeOf(dice.shuffled([...roots]));
        for (const { params, follower } of watchers) {
          const answer = fresh.find(query, params);
          expect(subject.find(query, params).map(textOf)).toEqual(answer.map(textOf));
          changes += follower.check(answer);
        }
        if (dice.oneIn(6)) watchers.splice(0, 1, join())[0].follower.stop();
        else subject.transact(() => dice.some(1, dice.pick(1, 1, 3, 12), edit));
      }
      for (const { follower } of watchers) follower.stop();
      for (const key of roots.keys()) subject.delete(key);
    }
    expect(changes).toBeGreaterThan(0);
  });
});
