import type { Topic } from "./command";

/** The words of queries, for Tab. */
export const QUERY_WORDS = `with at root from strict modulo comm assoc ac algebra where order by desc limit offset
  under optional along within select distinct as having count sum avg min max list
  median variance stddev argmin argmax and or not let in glob
  number integer symbol string size depth arity head matches contains inside key shared same congruent resolve line column source normal
  shape generalize distance diff eval steps simplest
  exists first all bound coalesce if term canonical length slice includes lower upper concat abs floor ceil round
  get range split trim replace regex extract fold search epoch iso set delete put`.split(/\s+/);

/** The sources that stand before `along`, for Tab. */
export const PATH_SOURCES = ["reach", "shortest", "paths", "component", "strong_component"];

/** The pages of `.help` that are about no single command. */
export const TOPICS: readonly Topic[] = [
  {
    name: "terms",
    summary: "what a root can hold",
    details: `  x   θ   \`any text\`         symbols
  2   -0.5   6.02e23         exact numbers
  "text"                     strings
  f(x, y)   a + b   -x^2     calls; operators are calls too
  [1, x]                     lists
  User{name: "Ada"}          records
  let s = a + b in s * s     one node, shared

No algebra happens, and a product needs its *. # starts a comment.`,
    examples: ["put wave: A * sin(k*x - ω*t)", "put square: let s = a + b in s * s", "get square"],
  },
  {
    name: "patterns",
    summary: "terms with slots",
    details: `  ?x   _           any term; a repeated ?x must be equal each time
  ...?xs   ...     any run of children
  ?f(?x)           a call with any head
  ?n @ P           P, and ?n is the whole of it
  T{a: P}          a record with at least these fields
  {a?: P}          a record without that field, or with one that P matches
  {?k: P}          any other field; ?k is its name
  P | Q            either

A pattern is tried at every node of every root.`,
    examples: ["put a: log(x) / x + max(1, 2, 3)", "find log(?u) / ?u", "find ?f(..., ?last)", "find ?n @ log(_)"],
  },
  {
    name: "queries",
    summary: "patterns with clauses, in this order",
    details: `  with v(?x): P; …    views for this query alone; see .help view
  P at root           only whole roots
  P from "a/*"        only these keys
  P, Q                a join on the common slots; see .help joins
  strict              sharing must agree too
  modulo comm(+)      operands in any order; also assoc(+), and ac(+) for both
  modulo algebra      also - and /; see .help algebra
  where GUARD         see .help guards
  select ?x, ?y       columns and groups; see .help select
  order by ?n desc
  limit 10 offset 20`,
    examples: [
      "put a: cos(t)^2 + k + sin(t)^3",
      "find sin(?x)^_ + cos(?x)^_ modulo ac(+)",
      "find _ ^ ?n order by ?n desc limit 1",
      "find sin(?x), cos(?x)",
      "find with power(?n): _ ^ ?n; power(?n) select sum(?n)",
    ],
  },
  {
    name: "algebra",
    summary: "one pattern for the many ways to write a formula",
    details: `  modulo algebra    sums and products in any order, with their - and /
  ?a? + P           ?a is the rest of the sum, or 0
  ?a? * P           ?a is the rest of the product, or 1
  P ^ ?n?           ?n is the exponent, or 1
  canonical(?f)     one term for all the ways to write ?f

Nothing is expanded, collected or cancelled.`,
    examples: [
      "put a: [sqrt(x), sqrt(1 - x), sqrt(-x + 1), sqrt(c + 3*x/2)]",
      "find sqrt(?a? + ?b? * x) modulo algebra",
      "find sqrt(?u) modulo algebra select canonical(?u) as ?form, count() as ?n",
    ],
  },
  {
    name: "formulas",
    summary: "compare, evaluate and simplify formulas",
    details: `  shape(?f)            the same for formulas that differ only in their symbols
  shape(?f, {keep: [x], numbers: true, depth: 2})
  generalize(?f)       an aggregate: the pattern that a group has in common
  distance(?f, ?g)     the fewest nodes to insert, delete or relabel
  diff(?f, ?g)         a list of {path, before, after}
  eval(?f, {x: 0.5})   the value, in doubles

  normal(T)            the normal form by the rules; nothing is stored
  steps(T)             the way there, as a list of {rule, path, term}
  simplest(T)          the smallest equal term; it also uses rules with <=>

The first five take values, so write a formula there as term(x + 1).`,
    examples: [
      "put a: m * v^2 / 2",
      "put b: k * x^2 / 2",
      "find ?f at root select shape(?f) as ?shape, count() as ?n, generalize(?f) as ?pattern",
      "find ?f at root order by distance(?f, term(k * x^2)) limit 1",
      "rule swap: ?a * ?b <=> ?b * ?a",
      "rule half: 2 * (?a / 2) => ?a",
      "find ?f at root select simplest(?f * 2) as ?twice",
    ],
  },
  {
    name: "joins",
    summary: "several sources, and queries inside queries",
    details: `  P, Q                  a row for each pair that agrees on the common slots
  P, Q optional         and also each P that has no Q
  P, Q under ?n         Q below the node of ?n
  P, Q in ?list         Q among the elements of a list
  P, (QUERY)            the rows of an inner query
  name(?a, ?b)          the facts of a view; see .help view
  reach(P, Q) along E   the paths in a graph; see .help graphs

  exists(QUERY)   first(QUERY)   all(QUERY)    whether it has a row; the first; a list`,
    examples: [
      "put a: [user(ada), user(bob), order(ada, 30), order(ada, 5)]",
      "find user(?u), (order(?u, ?n) where ?n > 10) optional select ?u, ?n",
      "find user(?u) where not exists(order(?u, _))",
      "find user(?u) select ?u, all(order(?u, ?n) select ?n) as ?orders",
    ],
  },
  {
    name: "graphs",
    summary: "reachability, routes and components",
    details: `  reach(A, B) along E                   each pair that edges join
  shortest(A, B, COST, NODES) along E   and the cheapest path between them
  paths(A, B, COST, NODES) along E      each path that visits no node twice
  component(A, C) along E               each node, and the first of its component
  strong_component(A, C) along E        the same, for nodes that reach each other

E is a view's name, or a query in parentheses that selects from, to and perhaps a cost. within 3 after E allows at most three edges. All of it can be watched, and why shows the edges.`,
    examples: [
      "put a: [road(a, b, 1), road(b, c, 2), road(a, c, 5)]",
      "view leg(?a, ?b, ?km): road(?a, ?b, ?km)",
      "find shortest(a, ?to, ?km, ?stops) along leg",
      "find reach(?from, b) along (road(?x, ?y, _) select ?x, ?y) within 1",
      "why reach(a, c) along leg",
    ],
  },
  {
    name: "select",
    summary: "columns, groups and aggregates",
    details: `  select ?x, ?a * ?b as ?y        just these columns
  select ?c.title, count()        a field or a call names itself
  select distinct ?x              each row once
  select ?x, sum(?n) as ?total    a row for each ?x
  having ?total > 10              a condition on the columns

  count()   count(v)   count(distinct v)   sum   avg   min   max   list
  median   variance   stddev   argmin(v, by)   argmax(v, by)

The columns without an aggregate are the group. All of it can be watched.`,
    examples: [
      "put a: [order(ada, 30), order(ada, 5), order(bob, 7)]",
      "find order(?u, ?n) select ?u, sum(?n) as ?total order by ?total desc",
      "watch order(_, ?n) select count() as ?orders, avg(?n) as ?mean",
    ],
  },
  {
    name: "guards",
    summary: "conditions after where, and the values that they compute",
    details: `  and or not   == != < <= > >=   + - * / % ^   v in [1, 2]   v glob "a*"

  ?c.title   ?c.by.name   ?c."first name"     a record's field
  number integer symbol string    whether a term is one
  size depth arity head           its nodes, levels, children and head
  matches(?x, P)   contains(?x, P)    P matches at ?x; at or below it
  inside(?x, P)   exists(QUERY)       P matches above ?x; it has a row
  key(?x)   shared(?x)   same(?x, ?y)   congruent(?x, ?y)

  length slice includes lower upper concat    of text; the first three of lists too
  split trim replace fold regex extract       of text
  search(text, words)                         typed words start words; see .help search
  epoch(text)   iso(n)                        from an ISO date to milliseconds, and back
  get(v, key)   range(from, to)               a field or an element; a list of integers
  [...?l, v]   {...?c, name: v}               a list or a record with more in it
  abs floor ceil round min max                of numbers
  bound(v)   coalesce(v, …)   if(test, a, b)  for what may have no value
  [v, …]   {name: v}   term(T)   canonical(v) make a term

For shape, distance, eval, simplest and others, see .help formulas.`,
    examples: [
      "put a: sqrt(1 + x^3) + y^2",
      "find _ ^ ?n where integer(?n) and ?n > 2",
      "find ?p @ _ ^ _ where not inside(?p, sqrt(_))",
    ],
  },
  {
    name: "search",
    summary: "typed words in texts",
    details: `  search(?t, "cafe log")              each piece starts a word of the text
  search([?d.title, ...?d.tags], $q)  each piece starts a word of one of the texts

Case, accents and apostrophes do not count, and no piece at all matches every row. An index of words is built when a query needs it, and writes keep it current.`,
    examples: [
      'put a: [Issue{title: "Fix café logout"}, Issue{title: "A blog"}]',
      'find Issue{title: ?t} where search(?t, "log cafe")',
    ],
  },
  {
    name: "code",
    summary: "JavaScript and TypeScript: patterns as code, codemods and checks",
    details: `  js"f($A)"   ts"$A as any"    code as a pattern; both match in any file
  type"$A | undefined"         a pattern written as a type
  $A   $_                      one expression, name, type or statement; $A is the slot ?A
  $$$A   $$$                   any run of arguments, elements, properties or statements
  resolve(key(?i), ?text)      the keys that an import may mean
  line(?n) column(?n) source(?n)   where a node stands, and its text

A final ; makes a statement. Quotes, parentheses and comments do not count. The code may have types, async, modifiers, else and finally that the pattern leaves out. explain shows the record pattern.

.code loads a project, and livedag --follow keeps it in step with your saves. After a rewrite or any other edit, .diff prints a patch, and .write changes the files; both keep layout and comments. A comment with livedag-ignore NAME hides the findings of that check on its line and the next.`,
    examples: [
      'put a.js: Program{body: [ExpressionStatement{expression: Identifier{name: "a"}}]}',
      'rewrite js"a" => js"console.log(a, 1)"',
      'find js"console.log($FIRST, $$$)"',
    ],
  },
  {
    name: "formats",
    summary: "the files that .load and .export know",
    details: `  lines         .txt, others          a line: TERM, or KEY: TERM
  csv tsv       .csv .tsv             the formula in --column, or --records
  json jsonl    .json .jsonl          an element of an array; a line
  estree        .js .ts .jsx .tsx …   a program; .code loads a project
  mathjson      by --format           an expression
  sexpr         .smt2 .fpcore .sexp   a top-level form; also .ari
  tex wl        .tex .wl              a formula; see .help notations
  dag           .dag                  a put statement
  dot mermaid   .dot .mmd             output only

A file that ends in .gz is unpacked.`,
    examples: ["put area: pi * r^2", ".export - --format mermaid"],
  },
  {
    name: "notations",
    summary: "formulas in LaTeX, Python and Mathematica",
    details: String.raw`  latex         \frac{\sin^2 x}{2y}     also the displays of a .tex file
  python        np.sin(x)**2 / (2*y)    with math, NumPy or SymPy
  mathematica   Sin[x]^2/(2 y)          also a .wl file

All three give the term sin(x)^2 / (2 * y), so one query serves them all.
.load and .export take --notation, for lines, cells and parsed fields. Such a line has no KEY: in front.
.notation prints results that way.`,
    examples: [
      "put a: sin(x)^2 / (2 * y)",
      ".export a.txt --notation latex",
      ".load a.txt --notation latex",
      ".notation python",
      "find sin(_)^2",
    ],
  },
  {
    name: "records",
    summary: "tables and JSON as records, with formulas in them",
    details: `  --records       a row is {column: cell, …}; 0.5 is a number, 007 a string
  --head Order    the same, as Order{…}; also for JSON
  --parse NAME    the same, with formulas in this field; a.b is a nested one
  --columns a,b   the same, for a table without a header; spaces may split it
  --key-column C  the keys are in this column or field

.load takes these, and so does the command line. .export FILE.csv --records
writes the records as rows again.`,
    examples: [
      "put ohm: Law{formula: R * I, year: 1827}",
      ".export laws.csv --records",
      ".load laws.csv --head Copy --parse formula",
      "find Copy{formula: ?a * ?b}",
    ],
  },
];
