import { compile, outline } from "../../src/index";
import { refusal } from "../refusal";
import { contents, storeOf } from "../stores";
import { expectFlat, followed, numbered, workOf } from "../work/cost";

const REACH = "with to(?a, ?b): e(?a, ?b); to(?a, ?c): to(?a, ?b), e(?b, ?c); to($from, ?end)";

const graph = () => storeOf({ 1: "e(1, 2)", 2: "e(2, 3)", 3: "d(1, 9)" });
const ends = (store, query: string) => store.find(query, { from: 1 }).map(({ values }) => values.end);

test("a view of the store never sees the views of the text that reads it", () => {
  const store = graph();
  store.define("to(?a, ?b): d(?a, ?b)", "via(?b): to(1, ?b)");
  expect(ends(store, REACH)).toEqual([2, 3]);
  expect(ends(store, "with to(?a, ?b): e(?a, ?b); both(?x): to(1, ?x); both(?x): via(?x); both(?end)")).toEqual([2, 9]);
  expect(ends(store, "to(1, ?end)")).toEqual([9]);
});

test("a text follows the store's definitions as they change", () => {
  const [store, query] = [graph(), "with next(?b + 1): link(1, ?b); next(?end)"];
  store.define("link(?a, ?b): e(?a, ?b)");
  expect(ends(store, query)).toEqual([3]);
  store.define("link(?a, ?b): d(?a, ?b)");
  expect(ends(store, query)).toEqual([10]);
});

test("whyFact shows each definition by itself, and tells a local view from the one that it hides", () => {
  const store = graph();
  store.define("to(?a, ?b): d(?a, ?b)", "via(?b): to(1, ?b)");
  const { derivation } = store.whyFact("with to(?a, ?b): e(?a, _), via(?b) ; to(1, 9)");
  expect(derivation.map(({ definition }) => definition)).toEqual([
    "to(?a, ?b): d(?a, ?b)",
    "via(?b): to(1, ?b)",
    "to(?a, ?b): e(?a, _), via(?b)",
  ]);
});

test("why and explain read the definitions too", () => {
  const store = storeOf({ a: "Card{id: 1, status: open}" });
  expect(store.why("with ok(?i): Card{id: ?i, status: done}; Card{id: ?i}, ok(?i)", "a").reason).toContain("ok(?i)");
  const query = "with ok(?i): Card{id: ?i, staus: done}; ok(?i)";
  const { text, warnings } = store.explain(query);
  expect(text).toContain("fixpoint for the view ok");
  expect(warnings).toMatchObject([{ code: "unknown-field", at: { file: "<query>", offset: query.indexOf("staus") } }]);
});

test("compile checks the definitions, and outline knows that their facts have no place", () => {
  expect(refusal(() => compile("with v(?x): f(?y); v(1)")).code).toBe("unbound-slot");
  expect(compile("with v(?x, count(), own(?x)): f(?x); v(?a, ?b, _)").slots).toEqual(["a", "b"]);
  expect(outline("with v(?x): f(?x); v(?y) by ?y;")).toMatchObject({ slots: ["y"], sites: 0, by: { slots: ["y"] } });
});

test("a rule for normalize may start with definitions", () => {
  const store = storeOf({ a: "[big(2), n(1), n(2)]" });
  store.normalize({ mark: "with large(?x): big(?x); n(?x) => large where exists(large(?x))" });
  expect(contents(store).a).toBe("[big(2), n(1), large]");
});

test("many definitions with @ do not count as nesting", () => {
  expect(graph().count(`with ${"v(?n): ?n @ e(_, _); ".repeat(70)}v(_)`)).toBe(2);
});

test("the watchers of one text share its views", () => {
  const cost = (watchers: number) => {
    const store = graph();
    const changes = numbered(watchers, (i) => followed(store, REACH, { from: i + 1 }));
    const work = workOf(store, () => store.put("4", "e(3, 0)"));
    expect(changes.flatMap((count, i) => (count() > 0 ? i + 1 : []))).toEqual([1, 2, 3]);
    return work;
  };
  expectFlat(cost, 10, 100);
});
