import { each } from "./call";
import { livedag } from "./in-process";

const run = (...statements: string[]) => livedag(each('put k: Task{id: 3, status: "a"}', ...statements));

test.each([
  ["find Tsak{}", "", "did you mean Task?"],
  ["count {staus: _}", "0\n", "did you mean status?"],
  ["count Tsak{id: ?i} by ?i", "", "did you mean Task?"],
  ["watch Tsak{}", "", "did you mean Task?"],
  ["watch count {id: ?i > 2}", "#1 count 0\n", "guard"],
  ["rewrite Tsak{id: ?i} => Task{id: ?i}", "", "did you mean Task?"],
  ['rewrite Task{id: 3} => Done{status: "b"}', "", "selects by the field id"],
  ["rewrite Task{status: ?s} => Task{status: upper(?s)}", "", "does not compute upper"],
  ["rewrite Task{id: 4, status: ?s} => Task{id: 4, status: upper(?s)}", "", "does not compute upper"],
  ["rule r: Task{status: ?s} => Task{status: lower(?s)}", "", "does not compute lower"],
  ['count Task{id: ?i} order by "id"', "1\n", "sorts nothing"],
  ["count Task{status: ?s} where ?s < 5", "0\n", "compares a string"],
  ["count Task{id: ?i}, Task{status: ?i}", "0\n", "never join"],
  ['set k ["id"]: 2026-01-05', "", "subtraction"],
  ["put j: {due: 2026-12-25}", "", "subtraction"],
  ["rule r: today => 2026-12-25", "", "subtraction"],
  ["count {id: ?i} where ?i != 2026-01-05", "1\n", "subtraction"],
  ["count {id: 2026-01-05}", "0\n", "subtraction"],
  ["rewrite 3 => g(4) --dry-run", "", "--dry-run is read as a subtraction, not as an option"],
  ['put j: "a" --force', "", "--force is read as"],
  ["put j: a -- first", "", "not as a comment"],
  ["count {id: _} --json", "0\n", "--json is read as"],
  ["count {id: ?i} limit 1 by ?i", "?i  count\n3   1\n", "This limit cuts the rows"],
  ["count {id: ?i} offset 0 by ?i", "?i  count\n3   1\n", "This offset cuts the rows"],
])("%s warns once, and keeps its result", async (statement, stdout, words) => {
  const outcome = await run(statement);
  expect(outcome).toEqual({ status: 0, stdout, stderr: expect.stringContaining(words) });
  expect(outcome.stderr.match(/^warning: /gm)).toHaveLength(1);
});

test("a warning points into the statement", async () => {
  expect((await run("count Task{staus: _}")).stderr).toContain("  count Task{staus: _}\n             ^\n");
});

test.each([
  "find Task{id: 4}",
  "watch Order{total: _}",
  "count Task{} where not exists(Tsak{})",
  "rewrite Task{id: ?i} => Tasks{id: ?i}",
  'set k ["id"]: "2026-01-05"',
  'put --key: ["a --bc", --xy, a --b, a - -bc] # a --bc',
  "count ({id: ?i} limit 1) by ?i",
  "count {id: ?i} order by ?i limit 1",
])("%s is quiet", async (statement) => expect(await run(statement)).toMatchObject({ status: 0, stderr: "" }));

test("words that are no term are offered as a string", async () => {
  expect((await run('set k ["status"]: next week')).stderr).toContain('in double quotes, as in "next week"');
});
