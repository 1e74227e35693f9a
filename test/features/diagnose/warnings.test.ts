import { parse } from "../../../src/dag/text/reader";
import { Meter } from "../../../src/query/meter";
import { language, parseStatement, parseView } from "../../language";
import { meantName } from "../../../src/features/diagnose/warnings/misspelling";
import { warningsOf } from "../../../src/features/diagnose/warnings/warnings";
import { Store } from "../../../src/index";
import { Roots } from "../../../src/table/roots";
import { Table } from "../../../src/table/table";
import { refusal } from "../../refusal";

const DATA = [
  'Task{id: 3, status: "a", p: 5, title: "a log line", done: false, owner: {name: "Ada"}, tags: ["x"]}',
  'Law{title: "log", formula: sinh(x) + integral(y, 2) = z}',
  'let s = "shared" in edge(s, s)',
];
const VIEWS = ["needs(?a, ?b): edge(?a, ?b)", "urgent(?t): ?t @ Tsak{}", "late(?t): urgent(?t), late(?t)"];

function contextOf(texts: string[]) {
  const table = new Table(new Meter(undefined));
  const roots = new Roots(table);
  texts.forEach((text, rank) => {
    const key = `notes/${rank}`;
    roots.set(key, { key, rank, term: table.hold(parse(text)) });
  });
  const views = new Map(VIEWS.map(parseView).map((view) => [view.name, [view]]));
  return { table, roots, views, language };
}

const context = contextOf(DATA);
const slips = (text: string, within = context) =>
  warningsOf(parseStatement(text), within).map(({ code, hint }) => `${code}: ${hint}`);

test.each([
  ["Tsak{}", "unknown-head: did you mean Task?"],
  ["task{}", "unknown-head: did you mean Task?"],
  ["_ + intergal(_, _)", "unknown-head: did you mean integral?"],
  ["Sinh(_)", "unknown-head: did you mean sinh?"],
  ["Task(...)", "unknown-head: did you mean the record Task{…}?"],
  ["egde(_, _)", "unknown-head: did you mean edge?"],
  ["Law{} | ?t @ Tsak{}", "unknown-head: did you mean Task?"],
  ["Law{}, (Tsak{id: ?i} select ?i) optional", "unknown-head: did you mean Task?"],
  ["Law{} where not exists(Tsak{id: ?i} where ?i > 1)", "unknown-head: did you mean Task?"],
  ["?x where contains(?x, Tsak{})", "unknown-head: did you mean Task?"],
  ["Law{} select all(Tsak{}) as ?tasks", "unknown-head: did you mean Task?"],
  ["neds(?a, ?b)", "unknown-head: did you mean the view needs?"],
  ["f(needs(?a, ?b))", "unknown-head: the view needs is read only by"],
  ["late(?t)", "unknown-head: did you mean Task?"],
  ["Task{} order by title desc", "bare-name: write ?title"],
  ["Task{p: ?p} select sum(p) as ?sum", "bare-name: write ?p"],
  ['Task{} where title == "a"', "bare-name: write ?title"],
  ["Task{} where done == false", "bare-name: write ?done"],
  ["Task{} where id in [1, 2]", "bare-name: write ?id"],
  ["Law{} where exists(Task{} where 2 < id)", "bare-name: write ?id"],
  ["{staus: _}", "unknown-field: did you mean status?"],
  ["Task{Status: _}", "unknown-field: did you mean status?"],
  ["Task{owner: {nmae: _}}", "unknown-field: did you mean name?"],
  ["?T{tag?: ?t}", "unknown-field: did you mean tags?"],
  ["{status: a}", 'wrong-kind: did you mean the string "a"?'],
  ['{id: "3"}', "wrong-kind: did you mean the number 3?"],
  ['{done: "false"}', "wrong-kind: did you mean the symbol false?"],
  ["needs(shared, _)", 'wrong-kind: did you mean the string "shared"?'],
  ["{status: ?s} where ?s in [a, b]", 'wrong-kind: did you mean the string "a"?'],
  ["Task", "wrong-kind: did you mean the record Task{}?"],
  ['{status: "a" or "b" or "c"}', "test-in-pattern: for either pattern write P | Q; or use a guard"],
  ['{status: "a" || "b"}', "test-in-pattern: for either pattern"],
  ["Task{} or Law{}", "test-in-pattern: for either pattern"],
  ["Task{} and Law{}", "test-in-pattern: join patterns"],
  ['{status: not "a"}', "test-in-pattern: bind a slot"],
  ["{p: ?p > 2}", "test-in-pattern: bind a slot here and compare it in a guard, as in where ?x >"],
  ["{p: ?p = 2}", "test-in-pattern: bind a slot"],
  ["{id: ?i, p: _ > ?i}", "test-in-pattern: bind a slot"],
  ["{p: ?p > 2 and ?p < 9}", "test-in-pattern: join patterns"],
  ['{title: search("log")}', "test-in-pattern: bind a slot here, and call search(?text, words) after where"],
  ['Task{title: ?t}, regex(?t, "log")', "test-in-pattern: a condition follows where"],
  ["_ ^ (?n >= 2)", "test-in-pattern: bind a slot"],
  [
    '{title: ?t} where contains(?t, "log")',
    'substring-search: for a substring, write includes(?t, "log") or ?t glob "*log*"',
  ],
  ["{title: ?t} where contains(?t, $word)", "substring-search"],
  ['?t where contains(?t, "line")', "substring-search"],
  ['_ from "notes"', 'unknown-key: did you mean "notes/*"?'],
  ['_ from "notes.txt"', 'unknown-key: did you mean "notes/*"?'],
  ["{id: ?i} where ?i > 2026-01-05", "unquoted-date"],
  ['{id: 3} => {status: "a"}', "dropped-field"],
  ["Task{id: $id, p: ?p} => Task{p: $(?p + 1)}", "dropped-field"],
  ['{id: ?i} => {status: "a"} where ?i == 3', "dropped-field"],
  ['{owner: {name: "Ada"}} => {owner: {age: 36}}', "dropped-field"],
])("%s warns", (text, expected) => {
  expect(slips(text).map((slip) => slip.slice(0, expected.length))).toEqual([expected]);
});

test.each([
  "Task{id: 4}",
  "Order{total: _}",
  "Task{priority: _}",
  "Task{?staus: _}",
  "sin(_) + cosh(_) + f(_)",
  "needs(?a, ?b)",
  "edge(?a, ?b) where exists(needs(?b, _))",
  '{status: "a" | "b"}',
  "{p: ?p} where ?p > 9 or ?p < 0",
  "?a > ?b",
  "_ or _",
  "Law{formula: ?x = 0}",
  "Law{formula: abs(_)}",
  "Law{formula: ?a < ?b}",
  '?t @ Task{} where contains(?t, "soon")',
  '{tags: ?t} where contains(?t, "y")',
  '{title: ?t} where includes(?t, "log")',
  "?x where ?x == term(Tsak{})",
  "Tsak{} in $list",
  '_ from "other/*"',
  "?n where 4!=?n",
  '{id: 3} => {id: 3, status: "a"}',
  "{id: 3, done: false} => {id: 3}",
  "{p: ?p} => {q: ?p} where ?p > 2",
  "{id: ?i, p: _} => {id: ?i, q: 1}",
  "Task{id: 3, title: ?t} => Note{text: ?t}",
  "Task{id: 3} => done",
])("%s is sound", (text) => expect(slips(text)).toEqual([]));

test("a user's function is not the built-in one", () => {
  expect(
    slips('{title: ?t} where contains(?t, "log")', {
      ...context,
      language: { ...language, functions: new Map([["contains", () => true]]) },
    }),
  ).toEqual([]);
});

test("a slip in a view is shown in its definition", () => {
  const [{ message }] = warningsOf(parseStatement("urgent(_)"), context);
  expect(message.split("\n")[0]).toBe("<view urgent>:1:18: No stored record has the head Tsak.");
});

test.each([
  ["due_date", "dueDate", true],
  ["BinaryExpresion", "BinaryExpression", true],
  ["di", "id", true],
  ["ForInStatement", "ForOfStatement", false],
  ["ForOfStatement", "ForStatement", false],
  ["line2", "line1", false],
  ["cos", "cosh", false],
  ["f", "g", false],
])("%s for %s is a slip: %s", (typed, name, slip) => expect(meantName(typed, [name])).toBe(slip ? name : undefined));

describe("in a large store", () => {
  const tasks = Array.from({ length: 30_000 }, (_, i) => `Task{id: ${i}, title: "t${i}"}`);
  const large = contextOf([...tasks.slice(1), "Task{id: 0, titles: []}", "Rare{}"]);

  test.each(["Task{id: -1, title: ?t}", "Tsak{}", "{id: ?i > 2}", "Raer{}"])("%s reads just a sample", (text) => {
    const reads = jest.spyOn(large.table, "term");
    slips(text, large);
    expect(reads.mock.calls.length).toBeLessThan(5000);
    reads.mockRestore();
  });

  test("a rare head is offered, and a rare field is no slip", () => {
    expect(slips("Raer{}", large)).toEqual(["unknown-head: did you mean Rare?"]);
    expect(slips("Task{titles: _}", large)).toEqual([]);
  });
});

test("explain gives the warnings of a query or a rule, also in its text", () => {
  const store = new Store();
  store.put("k", DATA[0]);
  const { warnings, text } = store.explain("Task{id: 3, staus: _}");
  expect(warnings!.map(({ code, at }) => [code, at!.offset])).toEqual([["unknown-field", 12]]);
  expect(text).toMatch(/\nwarning: No stored Task has the field staus\.\nhint: did you mean status\?$/);
  expect(store.explain("{id: 3} => {p: 1}").warnings![0].code).toBe("dropped-field");
  expect(store.explain("Task{id: 4}").warnings).toEqual([]);
});

test.each(["next week", "ada@example.org", "12:30", ""])("set says how to store %j as a string", (text) => {
  const store = new Store();
  store.put("k", "Task{due: 1}");
  expect(refusal(() => store.set("k", ["due"], text)).hint).toContain("Term.fromJS");
});

test("a symbol that is compared with a slot, or that is a result, is no bare name", () => {
  expect(slips("sinh(?x) where ?x == x and x in [?x] select if(?x == y, x, y) as ?z, max(true) as ?m")).toEqual([]);
});
