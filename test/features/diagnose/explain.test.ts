import { storeOf } from "../../stores";

const store = storeOf({ a: "[user(ada), user(bob), order(ada, 3), dep(a, b), dep(b, c)]" });
store.define("needs(?a, ?b): dep(?a, ?b)", "needs(?a, ?c): needs(?a, ?b), dep(?b, ?c)");
const lines = (query: string) => store.explain(query).text.split("\n");

test("the plan is a tree, with each guard at its source", () => {
  expect(
    lines("user(?u), order(?u, ?n) where ?n > 1 select ?u, sum(?n) as ?total order by ?total desc limit 3"),
  ).toEqual([
    "top 3 by ?total desc",
    "└ project sum(?n) as ?total",
    "  └ aggregate sum(?n) by ?u",
    "    └ join on ?u",
    "      ├ match user(?u)",
    "      │   starts from the head user (2 distinct terms): 2 candidates",
    "      │   is indexed on ?u",
    "      └ match order(?u, ?n) where ?n > 1",
    "          starts from the head order (1 distinct term): 1 candidate",
    "          is indexed on ?u",
  ]);
});

test.each([
  ["user(?u), order(?u, _) optional", "left join"],
  ["user(?u) where exists(order(?u, _))", "semi join"],
  ["user(?u) where not exists(order(?u, _))", "anti join"],
  ["user(?u), dep(?a, _)", "join with no slot in common"],
  ["user(?u) select distinct ?u", "distinct ?u"],
  ["user(?u) order by ?u offset 1", "sort after 1 by ?u"],
  ["[...?all], user(?u) in ?all", "unnest user(?u)"],
  ["?l @ [...], user(_) under ?l", "is sought under each row's node"],
  ["needs(?a, ?b)", "is computed whole"],
  ["needs(a, ?b)", "is computed only for the given argument 1"],
  ["needs(?a, ?b) where ?b == c", "is computed only for the given argument 2"],
  ["user(?u), needs(?u, _)", "is computed only for each joined row's argument 1"],
  ["needs(a, _)", "fixpoint for the view needs"],
])("%s shows %j", (query, shown) => {
  expect(store.explain(query).text).toContain(shown);
});

test("sources lists the query's own, a view among them, and not those of its definitions", () => {
  expect(store.explain("user(?u), needs(?u, _) where exists(order(?u, _))").sources).toEqual([
    { pattern: "user(?u)", start: "the head user", candidates: 2 },
    { pattern: "needs(?u, _)", start: "the view needs", candidates: 0 },
    { pattern: "order(?u, _)", start: "the head order", candidates: 1 },
  ]);
});

test("explaining a view that never ends computes nothing", () => {
  const endless = storeOf({});
  endless.define("n(0)", "n(?i + 1): n(?i)");
  expect(endless.explain("n(?i)").text).toContain("is computed whole");
});

test("a view's plans say what each derives and reads, in the definition's own slots", () => {
  const ways = storeOf({ a: "road(a, b, 1)" });
  ways.define("way(?x, ?y, min(?d)): road(?x, ?y, ?d)", "way(?x, ?z, min(?d + ?e)): way(?x, ?y, ?d), road(?y, ?z, ?e)");
  const steps = (query: string) => ways.explain(query).text.match(/(answers|derive|read) .*/g);
  expect(steps("way(a, _, _)")).toEqual([
    "answers the question way(given, _, _)",
    "derive way(?x, ?y, ?d), keeping the min",
    "read the question way(?x, _, _)",
    "derive way(?x, ?z, ?d + ?e), keeping the min",
    "read way(?x, ?y, ?d)",
  ]);
  expect(steps("way(_, b, _)")).toEqual(
    expect.arrayContaining([
      "derive a path from ?start to ?y, of length ?e + ?cost, keeping the min",
      "read a path from ?start to ?z, of length ?cost",
    ]),
  );
});
