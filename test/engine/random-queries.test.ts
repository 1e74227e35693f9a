import { graphParameters, withManyParameters } from "../random/parameters";
import { checkOperators } from "./contract";
import { GRAPH, TABLE } from "../random/data";
import { PARAMS, QueryWriter } from "../random/queries";
import { selectiveQuestion } from "../random/selective";
import { search } from "../random/trial";
import { questionOfViews, reading, withLocalViews } from "../random/views";

// Random queries under random edits: `find` agrees with the oracle, and subscriptions keep the invariant of live queries.

checkOperators();

test.each([
  ["no inner queries", 0, 40],
  ["inner queries", 1, 16],
  ["inner queries within inner queries", 2, 8],
])("queries with %s", (_, depth, runs) => {
  const questions = (dice) => [{ query: new QueryWriter(dice).whole(depth), params: PARAMS }];
  expect(search({ data: GRAPH, questions, steps: 8, runs })).toBeGreaterThan(runs);
});

test("views", () => {
  const questions = (dice) => [questionOfViews(dice, 1)];
  expect(search({ data: GRAPH, questions, steps: 6, runs: 10 })).toBeGreaterThan(20);
});

test("views after with, beside watchers of the views that they hide", () => {
  const questions = (dice) => {
    const plain = questionOfViews(dice, 0);
    return [withLocalViews(dice, plain), plain];
  };
  expect(search({ data: GRAPH, questions, steps: 5, runs: 6 })).toBeGreaterThan(20);
});

test("watchers that share the facts of views", () => {
  const questions = (dice) => {
    const first = questionOfViews(dice, 0);
    return [first, ...dice.some(1, 3, () => ({ ...first, query: reading(dice, { name: "p", arity: 2 }) }))];
  };
  expect(search({ data: GRAPH, questions, steps: 6, runs: 8 })).toBeGreaterThan(20);
});

test("ranges, joins on guards and top lists, among enough records to be indexed", () => {
  const questions = (dice) => dice.some(1, 3, () => selectiveQuestion(dice));
  expect(search({ data: TABLE, questions, steps: 10, runs: 10 })).toBeGreaterThan(50);
});

describe("many watchers of one text, whose parameters come and go", () => {
  test.each([
    ["plain queries", (dice) => ({ query: new QueryWriter(dice).whole(0) }), 16],
    ["inner queries", (dice) => ({ query: new QueryWriter(dice).whole(1) }), 10],
    ["views", (dice) => questionOfViews(dice, 0), 5],
    ["views after with", (dice) => withLocalViews(dice, questionOfViews(dice, 0)), 3],
  ])("%s", (_, question, runs) => {
    const questions = (dice) => withManyParameters(dice, question(dice), graphParameters);
    expect(search({ data: GRAPH, questions, steps: 6, runs })).toBeGreaterThan(runs);
  });

  test("indexed records", () => {
    const questions = (dice) =>
      withManyParameters(dice, selectiveQuestion(dice), (dice) => selectiveQuestion(dice).params);
    expect(search({ data: TABLE, questions, steps: 8, runs: 8 })).toBeGreaterThan(50);
  });
});
