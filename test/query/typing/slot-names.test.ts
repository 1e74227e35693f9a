import { join } from "node:path";
import ts from "typescript";

/** A query, and the names in its rows. One that may have no value ends in `?`. */
const QUERIES = [
  ["?n @ ?f(?x, ...?rest), T{a: ?θ}", "n f x rest θ"],
  ['f(`"`, "\\"", ?x, "?quoted", ?_) # ?comment', "x"],
  ["?a+?b where matches(?a, g(?local))", "a b"],
  ['f(?select, select , ?as, as , ?optional, optional , "|", ?x || b)', "select as optional x"],
  ["?a? + ?b?*x^?n?, f(?_? + ?c) modulo algebra where ?a > 1", "a b n c"],
  ["?a? + x modulo algebra select ?a as ?rest", "rest"],
  ["let s = f(?x), t = ?y in g(s, t, ?z)", "x y z"],
  ["?n @ sin(?s, ?b) | cos(?c, ?b)", "n s? c? b"],
  ["a | ?n @ f(?x) | b, g(?y | ?y)", "n? x? y"],
  ["let s = f(?x), t = a in s | t", "x?"],
  ["{id: ?i, due?: ?d @ day(?e), ?k: ?v, p?: ?p}, f(?p)", "i d? e? k v p"],
  ["U(?u), (O(?u, ?t) where exists(f(?local))) optional, ?w @ g(?z) optional", "u t? w? z?"],
  ["f(?l), ?t in all(g(?local)), h(?z) under ?t", "l t z"],
  ["f(?a), (g(?b, ?c) select ?b, avg(?c) as ?mean limit 1), h(?z)", "a b mean? z"],
  ["f(?a, ?b) at root modulo ac(+) select distinct ?a order by ?a desc", "a"],
  ["{a: ?a, b?: ?b} where ?a > 1\n  select ?a as ?x, ?b, ?x as ?y, ?a + 1 as ?z, 1 as ?one", "x b? y z? one"],
  ["f(?a) select count(distinct ?a) as ?n, sum(?a) as ?s, list(?a) as ?l having ?n > 1", "n s? l"],
  ["f(?a) select all(g(?b) select ?b) as ?bs, first(g(?b)) as ?f, coalesce(?a / 2, 0) as ?c", "bs f? c"],
  [
    "f(?a), g(?a, ?b) optional select ?a, bound(?b) as ?has, max(?b) as ?most, count(?b) as ?n offset 1",
    "a has most? n",
  ],
  ["needs(?app, ?lib), ?t in [1, 2] optional order by ?lib limit $n", "app lib t?"],
  ["shortest(a, ?b, ?km, _) along (e(?x, ?y, ?n) where ?n > 1 select ?x, ?y, ?n) within $n, f(?z)", "b km z"],
  ["along(?along, along), reach(?along, ?within) along select within 2 optional", "along within?"],
  ["f(?a), (g(?a, ?b) select ?a, count() as ?n) optional", "a n?"],
  ["select(?as, optional) select ?as as ?select", "select"],
  ['js"$F($$$ARGS, $_, $scope, \\"a\\"); $B;" | js"new $F"', "F ARGS? B?"],
  ['js"$Scope.$A($$$REST_2)" from "$B", ts"$T[]", f(?x)', "A REST_2 T x"],
  [
    '?c @ Card{id: $p.id} where ?c.limit > 1 select ?c.by.name, ?c."a b".due, count(), sum(?c.n), ?c.x as ?y',
    "name? due? count sum? y?",
  ],
  ["?c @ Card{}, ?t in ?c.tags, f(?z);", "c t z"],
  ['with v(?a): f(?a) where ?a != ";"; w(?b): g(?b, ?c) select ?b; v(?x), w(?y) optional; # note', "x y?"],
  ["f(".repeat(64) + "?x | ?y" + ")".repeat(64), "x? y?"],
  [`f(?x) where ${"?x > 1 || ".repeat(500)}true`, "x"],
];

const exactly = ([query, names]: string[]) => {
  const type = `{ ${names.split(" ").map((name) => `readonly ${name}: Term`)} }`;
  return [JSON.stringify(query), `compile(${JSON.stringify(query)})`].map(
    (text) => `{ const { bindings } = store.find(${text})[0]; is<Same<typeof bindings, ${type}>>(true); }`,
  );
};

// Each line compiles, or with @ts-expect-error is refused.
const PROGRAM = `
  import { compile, type Query, type Row, Store, Term, TermNode } from "../../../dist/index.js";
  type Same<A, B> = [A, keyof A] extends [B, keyof B] ? ([B, keyof B] extends [A, keyof A] ? true : A) : A;
  declare function is<T>(...values: T[]): void;
  declare const store: Store, text: string;

  ${QUERIES.flatMap(exactly).join("\n")}
  [store.find(text)[0].bindings.any, store.find(TermNode.from("a"))[0].bindings.any];
  store.find("f(${"a, ".repeat(400)}?x)")[0].bindings.tooLongToTell;
  store.countBy("_ ^ ?n", ["n"])[0].group.n;
  // @ts-expect-error
  store.countBy("_ ^ ?n", ["m"]);

  const due = compile("{id: ?i, due?: ?d} select ?i, ?d, sum(?i) as ?s");
  is<Query>(due), is<Row[]>(store.find(due));
  store.live(due.as<{ s: number; d?: string }>()).subscribe(([{ values, bindings }]) => {
    is<number>(values.s), is<string | undefined>(values.d), is<Term>(bindings.i);
    // @ts-expect-error
    is<string>(values.d);
    // @ts-expect-error
    is<Term>(bindings.d);
  });

  const generic = <S extends string>(query: Query<S>): Row<S>[] => store.find(query);
  const ofText = <T extends string>(text: T): [Row[], Query] => [store.find(text), compile(text)];
`;

test("TypeScript knows the names in a literal query's rows, and which may have no value", () => {
  const file = join(__dirname, "program.ts");
  const options = { strict: true, module: ts.ModuleKind.Node20, types: [], skipLibCheck: true };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === file ? PROGRAM : ts.sys.readFile(name));
  const program = ts.createProgram([file], options, host);
  const faults = program.getSemanticDiagnostics(program.getSourceFile(file));
  const lineAt = (start: number) =>
    PROGRAM.slice(PROGRAM.lastIndexOf("\n", start) + 1)
      .split("\n")[0]
      .slice(0, 160);
  expect(
    faults.map(({ start, messageText }) => `${lineAt(start)}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`),
  ).toEqual([]);
});
