import formulas from "../../formulas.txt?raw";

/** A query that teaches one thing. */
export interface Lesson {
  readonly title: string;
  readonly query: string;
  readonly note: string;
}

interface Sample {
  /** The file that the collection starts from. */
  readonly file?: { readonly name: string; readonly text: string };
  /** What the box for a new root suggests. */
  readonly suggestion: string;
  /** The definitions of the views that its queries can read. */
  readonly views?: readonly string[];
  readonly lessons: readonly Lesson[];
}

const lesson = (title: string, query: string, note: string): Lesson => ({ title, query, note });

const SHOP = `
users/ada: User{id: 1, name: "Ada", city: "London"}
users/emmy: User{id: 2, name: "Emmy", city: "Erlangen"}
users/sofia: User{id: 3, name: "Sofia", city: "Stockholm"}
orders/101: Order{user: 1, items: ["paper", "ink"], total: 18.50}
orders/102: Order{user: 2, items: ["chalk"], total: 4.20}
orders/103: Order{user: 1, items: ["gears", "cards", "ink"], total: 240}
`;

const CIRCUITS = `
xor-of-nands: let n = nand(a, b) in nand(nand(a, n), nand(n, b))
half-adder: let p = a, q = b in {sum: xor(p, q), carry: p and q}
full-adder: let h = xor(a, b) in {sum: xor(h, c), carry: a and b or h and c}
and-of-nands: let n = nand(a, b) in nand(n, n)
and-with-a-copy: nand(nand(a, b), nand(a, b))
`;

const PACKAGES = `
packages: let log = log(), http = http(openssl(), log), html = html(log) in [shop(pay(http), html), blog(html)]
advisories/1: Advisory{name: openssl}
`;

/** The collection that dropped files go to. */
export const OWN = "Your files";

export const SAMPLES: Readonly<Record<string, Sample>> = {
  Formulas: {
    file: { name: "formulas.txt", text: formulas },
    suggestion: "mine: sqrt(p^2 + q^2)",
    lessons: [
      lesson(
        "Slots",
        "?u^2 + ?v^2",
        "A slot such as ?u matches any term. Click a node in the drawing and change it: the matches follow.",
      ),
      lesson("Repeats", "sin(?x)^2 + cos(?x)^2", "A slot that stands twice must match equal terms."),
      lesson("Guards", "?base ^ ?n where ?n != 2", "A guard after where keeps only some matches."),
      lesson("Any function", "?f(?x) where symbol(?x)", "A slot can stand for the head of a call, too."),
      lesson(
        "Any order",
        "pi * ...?rest modulo ac(*)",
        "Under ac, order and grouping do not count. ... takes the rest.",
      ),
      lesson(
        "Context",
        "?x^2 where inside(?x, sqrt(_))",
        "inside looks above a node, and contains below it. _ matches anything.",
      ),
      lesson("Rules", "sqrt(?x) => ?x^(1/2)", "A rule replaces its matches in one commit, which Undo takes back."),
    ],
  },
  Records: {
    file: { name: "shop.txt", text: SHOP },
    suggestion: "Order{user: 3}",
    lessons: [
      lesson("Fields", "Order{user: ?user, total: ?total}", "A record pattern names only the fields that it needs."),
      lesson("Lists", '[...?before, "ink", ...]', "... matches any run of children, and ...?before names it."),
      lesson("Join", "Order{user: ?id, total: ?total}, User{id: ?id, name: ?name}", "Patterns join on common slots."),
      lesson(
        "Missing",
        "User{id: ?id, name: ?name} where not exists(Order{user: ?id})",
        "Users without an order. Add an order for user 3, and the row goes.",
      ),
      lesson("Top two", "Order{total: ?total} order by ?total desc limit 2", "Delete the first, and the list refills."),
    ],
  },
  Graph: {
    file: { name: "graph.txt", text: PACKAGES },
    suggestion: "Dep{from: html, to: http}",
    views: [
      "dep(?a, ?b): ?a(..., ?b(...), ...)",
      "dep(?a, ?b): Dep{from: ?a, to: ?b}",
      "needs(?a, ?b): dep(?a, ?b)",
      "needs(?a, ?c): needs(?a, ?b), dep(?b, ?c)",
      "hops(?a, ?b, min(1)): dep(?a, ?b)",
      "hops(?a, ?c, min(?n + 1)): hops(?a, ?b, ?n), dep(?b, ?c)",
    ],
    lessons: [
      lesson(
        "Reach",
        "needs(shop, ?lib)",
        "A view is a set of computed facts, and may read itself. Click a row to see why it holds.",
      ),
      lesson(
        "At risk",
        "needs(?user, ?lib), Advisory{name: ?lib}",
        "Add the root Dep{from: html, to: http}, and blog is at risk too.",
      ),
      lesson(
        "Shortest",
        "hops(shop, ?lib, ?n) order by ?n desc",
        "min keeps the shortest way. Cycles do no harm: try Dep{from: log, to: shop}.",
      ),
      lesson(
        "Groups",
        "needs(_, ?lib) select ?lib, count() as ?users order by ?users desc",
        "The columns without an aggregate are the group.",
      ),
    ],
  },
  Circuits: {
    file: { name: "circuits.txt", text: CIRCUITS },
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
      lesson("Nested calls", "?f(?f(?x))", "A function that is applied to its own result."),
      lesson("Twins", "?f(?x, ?x)", "A call or an operator whose two operands are equal."),
      lesson("Big numbers", "?n where ?n >= 1000", "Numbers are exact, at any length."),
    ],
  },
};
