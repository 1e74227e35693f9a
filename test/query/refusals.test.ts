import { refusal } from "../refusal";
import { storeOf } from "../stores";

function store() {
  const store = storeOf({ a: "[dep(a, b), n(1)]" }, { budget: 20_000 });
  store.define("needs(?a, ?b): dep(?a, ?b)");
  return store;
}

test.each([
  ["needs(?a)", "has 2 arguments", "write _"],
  ["needs(?a, ?b) | dep(?a, ?b)", "beside |", "one definition for each alternative"],
  ["dep(?a, _) optional", "first source", "follows the one"],
  ["dep(?a, _) under ?x", "Nothing binds ?x", "further left"],
  ["dep(?a, _), n(?l) optional, ?x in ?l", "optional source", "optional too"],
  ["dep(?a, ?b), (dep(?b, ?c) where ?c != ?a select ?c)", "Nothing binds ?a", "sees no slot from outside"],
  ["dep(?a, _) where exists(n(?x)) and ?x > 1", "Nothing binds ?x", "local"],
  ["dep(?a, _) select ?a, count() as ?n where ?n > 1", "Nothing binds ?n", "having"],
  ["dep(?a, _) select ?a, ?a", "given twice", "another name"],
  ["dep(?a, _) select *", "Expected a column", "without select"],
  ["dep(?a, _) select count() + 1", "no name", "count() + 1 as ?name"],
  ["dep(?a, _) select count() as n", "Expected a slot", "starts with ?"],
  ["dep(?a, _) select ?a count() as ?n", 'found "count"', "a comma separates"],
  ["dep(?a, _) select sum(count()) as ?n", "no rows to go over", "never inside another"],
  ["dep(?a, _) select count(Order{id: ?i}) as ?n", "takes no pattern", "length(all("],
  ["dep(?a, _) select f(?a) as ?t", "no function f", "term(f(…))"],
  ["dep(?a, ?b) select ?a, count() as ?n order by ?b", "not a column", "min(?b)"],
  ["dep(?a, _) where count() > 1", "no rows to go over", "having"],
  ["dep(?a, _) where needs(?a, b)", "no function needs", "exists(needs(…))"],
  ["dep(_, ?b) where not dep(?b, _)", "no function dep", "exists(dep(…))"],
  ["dep(?a, ?b) where ?a == a where ?b == b", "given twice", "with and"],
  ["dep(?a, _) limit 1.5", "whole number", "limit 10"],
  ["dep(?a, _) order ?a", 'Expected "by"', "order by ?x"],
  ["select ?a from dep(?a, _)", 'found "?a"', "pattern comes first"],
  ["dep(?a, _) distinct", 'found "distinct"', "select distinct"],
  ["dep(?a, _) group by ?a", 'found "group"', "no group by"],
  ["dep(?a, _) where ?a is null", 'found "is"', "bound(?x)"],
  ['dep(?a, _) where ?a like "a%"', 'found "like"', "includes"],
  ["dep(?a, ?b) where ?a <> ?b", 'found ">"', "!="],
  ["dep(?a, _) under ?a", "Nothing binds ?a", "further left"],
  ["?o @ {} where o.total > 1", 'found "."', "?c.total"],
  ["?o @ {} where ?o.0 > 1", "Expected the name of a field", "get(?l, 0)"],
  ["?o @ {} where ?o?.total > 1", 'found "."', "a plain dot"],
  ["?o @ {} select first({}).id", 'found "."', 'get(…, "id")'],
  ["?o @ {}, _ under ?o.body", 'found "."', "under takes a slot"],
  ["?o @ {}, n(?o.id)", "cannot stand in a pattern", "where ?x == ?c.id"],
  ["?o @ {} select ?o.id, ?o.by.id", "?id is given twice", "with as"],
  ["?o @ {} select ?o.id, count() order by ?o.total", "not a column", "min(?o)"],
  ["np.exp(_)", 'found "."', "exp(…), with no dot"],
  ["{by.name: ?n}", 'found "."', "patterns nest"],
  ["n(?l) where ?l.trim() > 1", 'found "("', "trim(…), with no dot"],
  ["n(?l) select ?l[0] as ?x", 'found "["', "[?first, ...]"],
  ["{id, title}", 'found ","', "{id: ?id}"],
  ["{?id}", 'found "}"', "{id: ?id}"],
  ["{$field: ?v}", 'found "$field"', "?k == $name"],
  ["n(?a) where ?a === 1", 'found "="', "write =="],
  ["n(?a) where !?a", 'found "!"', "written not"],
  ["n(?a) where ?a > 0 AND ?a < 2", 'found "AND"', "lower case"],
  ["n(?a) order BY ?a", 'found "BY"', "lower case: by"],
  ["n(?a) select DISTINCT ?a", 'found "?a"', "lower case: distinct"],
  ["n(?a) select ?a > 1 ? 1 : 2 as ?x", 'found "?"', "if(test, a, b)"],
  ["n(?a) select ?a ?? 0 as ?x", 'found "?"', "coalesce"],
  ['n(?a) select ?a + "!" as ?x', "This is a string", "concat"],
  ["n(?a) select _ as ?x", "needs a value", "binds nothing"],
  ["n(?a) order by ?a desc nulls last", 'found "nulls"', "bound(?x) desc"],
  ["n(?a); n(?b)", "Expected the end", "one query"],
  ["with v(1); v(?x)", 'Expected ":"', "needs its colon"],
  ["with v(?x): n(?x);", "Expected a definition or a query", "the query that reads it"],
  ["with v(?x): n(?x) v(?x)", 'found "v"', "semicolon"],
  ["n(?a) where exists(with v(?x): n(?x); v(?a))", 'found "v"', "only at the start"],
  ["with v(?x): n(?y); v(1)", "Nothing binds ?x", "?y"],
  ["[:find ?e :where [?e :id 1]]", 'found ":"', "select ?t"],
  ["n(?a) where ?a between 1 and 3", 'found "between"', ">="],
])("%s is refused with its cause and a hint", (query, reason, hint) => {
  expect(refusal(() => store().find(query))).toMatchObject({
    reason: expect.stringContaining(reason),
    hint: expect.stringContaining(hint),
    at: { text: query },
  });
});

test.each([
  [["v(X) :- dep(X, _)."], "Expected a query", "a variable is a slot"],
  [["v(?x) :- n(?x)"], "and not :-", "leave the minus out"],
  [["v(?x):-n(?x)"], "and not :-", "put a space"],
  [["v(?x)"], "Nothing binds ?x", "after a view's colon"],
  [["v(?x): n(?x) => 1"], "not by a rule", "before the colon"],

  [["v(list(?x)): n(?x)"], "aggregate list", "in the query"],
  [["v(?x): v(?x)"], "nothing to start from", 'from "*"'],
  [["v(?x): n(?x)", "v(?x, ?y): dep(?x, ?y)"], "an earlier definition has v(_)", "agree"],
  [["v(?x): n(?x) where not exists(v(?x))"], "through negation", "another view"],
  [["v(sum(?x)): n(?x)", "v(sum(?x)): v(?x)"], "through the aggregate sum", "keep the path"],
  [["v(min(?x)): n(?x)", "v(min(0 - ?x)): v(?x)"], "may not keep its order", "a better value"],
  [["v(?x): n(?x)", "v(?x + 1): v(?x)"], "v kept growing", "a guard that ends it"],
])("so is the view %j", (definitions, reason, hint) => {
  const attempt = (views = store()) => (views.define(...definitions), views.find("v(_)"));
  expect(refusal(attempt)).toMatchObject({
    reason: expect.stringContaining(reason),
    hint: expect.stringContaining(hint),
  });
});

test("a view's pattern may start with a minus, after a space", () => {
  const negated = storeOf({ a: "-f(1)" });
  negated.define("v(?x): -f(?x)");
  expect(negated.count("v(1)")).toBe(1);
});

test.each([
  ["a listener in place of params", () => store().live("n(_)", (() => {}) as never), "subscribe"],
  ["a parameter that is undefined", () => store().find("n($x)", { x: undefined }), "pass null"],
  ["a $ in the name of a parameter", () => store().find("n($x)", { $x: 1 }), "has no $"],
  ["an object in place of an edit", () => store().update("a", {} as never), "(draft) =>"],
  ["a name in place of a path", () => store().set("a", "done" as never, 1), '["tags", 0]'],
  ["setting a field that is not there", () => storeOf({ a: "{}" }).set("a", ["due"], 1), "insert"],
  ["select in a rule", () => store().rewrite("n(?x) => 1 select ?x"), "its template"],
])("%s gets a hint", (_, call, hint) => {
  expect(refusal(call).hint).toContain(hint);
});
