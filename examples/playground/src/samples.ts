import formulas from "../../formulas.txt?raw";

/** A text for the box that teaches one thing. */
export interface Lesson {
  readonly title: string;
  readonly text: string;
  readonly note: string;
  /** Whether it is run as soon as it is picked, which only one that changes no root may be. */
  readonly runs?: boolean;
}

/** What a collection holds, as text. */
export interface Contents {
  /** One to a line, as KEY: TERM. */
  readonly roots: string;
  readonly definitions?: readonly string[];
  readonly parameters?: Readonly<Record<string, string>>;
}

interface Sample {
  /** What the collection starts with. */
  readonly contents?: Contents;
  /** What the box for a new root suggests. */
  readonly suggestion: string;
  readonly lessons: readonly Lesson[];
}

/** The collection that dropped files go to. */
export const OWN = "Your files";
/** What the name of a link's collection starts with. Its packed contents follow. */
export const LINK = "link:";
/** The script that the box can `.read`. */
export const ALGEBRA = "examples/algebra.dag";

const lesson = (title: string, text: string, note: string): Lesson => ({ title, text, note });
const running = (title: string, text: string, note: string): Lesson => ({ title, text, note, runs: true });

const EXERCISES = `
exercises/squares: (x + 1) * (x - 1) - x^2
exercises/factors: a * c + a * d + b * c + b * d
exercises/quotients: a / b / (c / b)
`;

const SHOP = `
users/ada: User{id: 1, name: "Ada", city: "London"}
users/emmy: User{id: 2, name: "Emmy", city: "Erlangen"}
users/sofia: User{id: 3, name: "Sofia", city: "Stockholm"}
orders/101: Order{user: 1, items: ["paper", "ink"], total: 18.50, note: "Leave it at the café"}
orders/102: Order{user: 2, items: ["chalk"], total: 4.20}
orders/103: Order{user: 1, items: ["gears", "cards", "ink"], total: 240, note: "Ring twice"}
`;

const CIRCUITS = `
xor-of-nands: let n = nand(a, b) in nand(nand(a, n), nand(n, b))
half-adder: let p = a, q = b in {sum: xor(p, q), carry: p and q}
full-adder: let h = xor(a, b) in {sum: xor(h, c), carry: a and b or h and c}
and-of-nands: let n = nand(a, b) in nand(n, n)
and-with-a-copy: nand(nand(a, b), nand(a, b))
`;

const PACKAGES = `
deps/1: Dep{from: shop, to: pay}
deps/2: Dep{from: shop, to: html}
deps/3: Dep{from: blog, to: html}
deps/4: Dep{from: pay, to: http}
deps/5: Dep{from: http, to: openssl}
deps/6: Dep{from: http, to: log}
deps/7: Dep{from: html, to: log}
advisories/1: Advisory{name: openssl}
`;

export const SAMPLES: Readonly<Record<string, Sample>> = {
  Formulas: {
    contents: { roots: formulas + EXERCISES },
    suggestion: "sqrt(p^2 + q^2)",
    lessons: [
      lesson(
        "Slots",
        "?u^2 + ?v^2",
        "A slot such as ?u matches any term. Click a node in the drawing and change it: the rows follow.",
      ),
      lesson("Repeats", "sin(?x)^2 + cos(?x)^2", "A slot that stands twice must match equal terms."),
      lesson(
        "Guards",
        "?x^2 where inside(?x, sqrt(_))",
        "A guard after where keeps only some matches. inside looks above a node, and _ matches anything.",
      ),
      lesson(
        "Any order",
        "pi * ...?rest modulo ac(*)",
        "Under ac, order and grouping do not count. ... takes the rest.",
      ),
      lesson("Common pattern", "?f @ 1 / _", "Tick two rows or more, and their common pattern becomes the query."),
      lesson(
        "Shapes",
        "_ = ?f select shape(?f, {depth: 1}), count() order by ?count desc",
        "shape is the same for formulas that differ only in their names, or here below their first level.",
      ),
      lesson(
        "Alike",
        "?f at root select key(?f), ?f, distance(?f, term(E = m * c^2)) order by ?distance limit 10",
        "distance counts the edits between two formulas. “Like this one”, above the drawing, writes such a query.",
      ),
      lesson(
        "Values",
        "y = ?f, ?x in [-2, 0, 2] select key(?f), ?f, ?x, eval(?f, {x: ?x}) as ?y",
        "eval computes a formula at a point.",
      ),
      running(
        "Simplest",
        `.read ${ALGEBRA}\nfind ?f at root from "exercises/*" select key(?f), ?f, simplest(?f)`,
        "simplest searches all the forms that the rules lead to. Definitions, on the left, lists those rules.",
      ),
      lesson(
        "Rewrite",
        "rewrite sqrt(?x) => ?x^(1/2)",
        "Preview shows what would change. Run makes it one commit, which Undo takes back.",
      ),
    ],
  },
  Records: {
    contents: { roots: SHOP },
    suggestion: "Order{user: 3, total: 9}",
    lessons: [
      lesson("Fields", "Order{user: ?user, total: ?total}", "A record pattern names only the fields that it needs."),
      lesson("Lists", '[...?before, "ink", ...]', "... matches any run of children, and ...?before names it."),
      lesson("Join", "Order{user: ?id, total: ?total}, User{id: ?id, name: ?name}", "Patterns join on common slots."),
      lesson(
        "Missing",
        "User{id: ?id, name: ?name} where not exists(Order{user: ?id})",
        "Users without an order. Add an order for user 3, and the row goes.",
      ),
      lesson(
        "Totals",
        "?o @ Order{} select ?o.user, count(), sum(?o.total) order by ?sum desc",
        "The columns without an aggregate are the group. Download takes the rows to a spreadsheet.",
      ),
      lesson(
        "Search",
        'Order{note: ?note} where search(?note, "cafe")',
        "search finds words by their start, whatever their accents.",
      ),
      running(
        "Parameters",
        "param least: 10\nfind Order{total: ?total} where ?total >= $least",
        "The box runs the shell's statements. Shift+Enter starts a new line, and Enter runs them all.",
      ),
      lesson(
        "Modify",
        "modify ?o @ Order{} where ?o.total > 100 set ?o.shipping = 0",
        "The rows are what it would touch. Preview shows the changes, and Run makes them.",
      ),
      running(
        "Checks",
        'check large warn "An order of {?total}": Order{total: ?total} where ?total > 100\ncheck',
        "A check is a query that should have no rows.",
      ),
      running("Schema", ".schema", ".schema tells what a collection holds, and .help lists all the statements."),
    ],
  },
  Graph: {
    contents: {
      roots: PACKAGES,
      definitions: [
        "view dep(?a, ?b): Dep{from: ?a, to: ?b}",
        "view needs(?a, ?b): dep(?a, ?b)",
        "view needs(?a, ?c): needs(?a, ?b), dep(?b, ?c)",
      ],
    },
    suggestion: "Dep{from: html, to: http}",
    lessons: [
      lesson(
        "Recursion",
        "needs(shop, ?lib)",
        "needs is a view that reads itself: see Definitions, on the left. Click a row to see why it holds.",
      ),
      lesson(
        "At risk",
        "needs(?user, ?lib), Advisory{name: ?lib}",
        "Add the root Dep{from: html, to: http}, and blog is at risk too.",
      ),
      lesson(
        "Shortest",
        "shortest(shop, ?lib, ?hops, ?path) along dep order by ?hops desc",
        "along names the edges. Cycles do no harm: add Dep{from: log, to: shop}.",
      ),
      lesson("All paths", "paths(shop, log, _, ?path) along dep", "Each path that visits no node twice."),
      lesson(
        "Groups",
        "needs(_, ?lib) select ?lib, count() as ?users order by ?users desc",
        "A view's facts can be grouped like any rows.",
      ),
      running(
        "A new view",
        "view beside(?a, ?b): dep(?a, ?lib), dep(?b, ?lib) where ?a != ?b\nfind beside(?a, ?b)",
        "view defines one, and the collection keeps it. Shift+Enter starts a new line, and Enter runs them all.",
      ),
      running("Why", "why needs(shop, openssl)", "why lists the steps that lead to a fact."),
    ],
  },
  Circuits: {
    contents: { roots: CIRCUITS },
    suggestion: "let s = a in nand(s, s)",
    lessons: [
      lesson(
        "Sharing",
        "?gate where shared(?gate)",
        "let makes one node with several parents. It is drawn once, and an edit changes it for all of them.",
      ),
      lesson("Equal", "nand(?x, ?x)", "A repeated slot takes equal terms, whether they are one node or two."),
      lesson("Same node", "nand(?x, ?y) where same(?x, ?y)", "same asks for one and the same node."),
    ],
  },
  [OWN]: {
    suggestion: "mine: log(t) / t",
    lessons: [
      lesson("Roots", "?root at root", "at root matches whole roots only."),
      running("Schema", ".schema", "The heads in your data, and the fields of its records."),
      lesson(
        "Shapes",
        "?f at root select shape(?f), count() order by ?count desc",
        "The formulas that differ only in their names, the commonest first.",
      ),
      lesson(
        "Reach",
        "reach(?a, ?b) along ({from: ?x, to: ?y} select ?x, ?y) limit 100",
        "What leads where, in a table of edges. Put in your columns' names, or press “Paths from here” above its graph.",
      ),
      running("Help", ".help", "The box runs the shell's statements. .help find explains one."),
    ],
  },
};

/** The lessons and the suggestion for a collection. That of a link has those of the user's own. */
export const sampleOf = (collection: string): Sample => SAMPLES[collection] ?? SAMPLES[OWN];
