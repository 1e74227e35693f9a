import { LIST, RECORD } from "../../../src/dag/label";
import { parseStatement, parseView } from "../../language";
import { type Branch, innerQuery, ordinaryCall, type Statement, type Syntax } from "../../../src/query/syntax/syntax";
import { refusal } from "../../refusal";

/** Every call in prefix form, so that the text shows the tree. */
function tree(syntax: Syntax): string {
  const all = (parts: readonly Syntax[]) => parts.map(tree).join(", ");
  if (syntax.type === "leaf") return String(syntax.term);
  if (syntax.type === "slot") return `?${syntax.name}`;
  if (syntax.type === "parameter") return `$${syntax.name}`;
  if (syntax.type === "bind") return `@(?${syntax.name}, ${tree(syntax.pattern)})`;
  if (syntax.type === "either") return `|(${all(syntax.children)})`;
  if (syntax.type === "test") return `${syntax.operator}(${all(syntax.children)})`;
  if (syntax.type !== "branch") return "_";
  if (syntax.kind === LIST) return `[${all(syntax.children)}]`;
  if (syntax.kind === RECORD) {
    const fields = syntax.children.map(
      (child, i) => `${syntax.forms?.[i] ?? "plain"} ${syntax.fields[i]}: ${tree(child)}`,
    );
    return `${syntax.head}{${fields.join(", ")}}`;
  }
  if (syntax.query) return `${syntax.head}<${outline(syntax.query)}>`;
  return `${syntax.head}(${syntax.distinct ? "DISTINCT " : ""}${all(syntax.children)})`;
}

function outline({ sources, guard, select, limit, offset }: Statement): string {
  const part = (word: string, syntax?: Syntax) => (syntax ? ` ${word} ${tree(syntax)}` : "");
  const shown = sources.map(
    (source) =>
      (source.query ? `<${outline(source.query)}>` : tree(source.pattern)) +
      (source.atRoot ? " ROOT" : "") +
      part("FROM", source.from) +
      part("UNDER", source.under) +
      part("IN", source.in) +
      (source.optional ? " OPTIONAL" : ""),
  );
  const columns = select?.columns.map(({ name, value }) => `${name}=${tree(value)}`).join(" ");
  return (
    shown.join("; ") +
    part("WHERE", guard) +
    (select ? ` SELECT ${select.distinct ? "DISTINCT " : ""}${columns}` : "") +
    part("HAVING", select?.having) +
    part("LIMIT", limit) +
    part("OFFSET", offset)
  );
}

test.each([
  ["?n @ sin(_) | a or b | c || d", "@(?n, |(sin(_), or(a, b), or(c, d)))"],
  ['{due?: a | b, "x y"?: 1, ?k: ?v, k: 2}', "{optional due: |(a, b), optional x y: 1, slot k: ?v, plain k: 2}"],
  ["?d, f(?x) under ?d optional", "?d; f(?x) UNDER ?d OPTIONAL"],
  ["let s = a in s + s in $list", "+(a, a) IN $list"],
  ["((a)) at root, (b) optional", "a ROOT; b OPTIONAL"],
  ["a, (b, c where ?x) optional", "a; <b; c WHERE ?x> OPTIONAL"],
  ["a, ((b at root)), (?t in ?ts) optional", "a; <b ROOT>; <?t IN ?ts> OPTIONAL"],
  ["a where exists(?l = ?r | z in ?es, b)", "a WHERE exists<|(=(?l, ?r), z) IN ?es; b>"],
  ["a where exists((b select ?x), c)", "a WHERE exists<<b SELECT x=?x>; c>"],
  ['a where let p = f(_) in first(p from "k" limit 1)', 'a WHERE first<f(_) FROM "k" LIMIT 1>'],
  ["a offset $n having ?c limit 2 select ?a, count() as ?c", "a SELECT a=?a c=count() HAVING ?c LIMIT 2 OFFSET $n"],
  ["a select distinct (?a + 1) as ?b", "a SELECT DISTINCT b=+(?a, 1)"],
  [
    "select(as, optional), under optional select ?as as ?select",
    "select(as, optional); under OPTIONAL SELECT select=?as",
  ],
  ["count(distinct ?a), count(distinct [?a])", "count(DISTINCT ?a); count(DISTINCT [?a])"],
  ["list(distinct (?a + 1) * 2), list(distinct -?a)", "list(DISTINCT *(+(?a, 1), 2)); list(DISTINCT -(?a))"],
  [
    "count(distinct {a: 1}), count(distinct), f(distinct(a))",
    "count(DISTINCT {plain a: 1}); count(distinct); f(distinct(a))",
  ],
])("%s", (text, expected) => {
  expect(outline(parseStatement(text))).toBe(expected);
});

test("a call that could be of a built-in function also keeps its ordinary reading", () => {
  const read = (text: string) =>
    ordinaryCall(parseStatement(text).sources[0].pattern as Branch, text).children.map(tree);
  expect(read("first(a, ?x in [b] and c)")).toEqual(["a", "and(in(?x, [b]), c)"]);
  expect(read("count(distinct(a) - 1)")).toEqual(["-(distinct(a), 1)"]);
  expect(refusal(() => read("first(a limit 1)")).message).toContain("ordinary call");
  expect(refusal(() => read("count(distinct ?a)")).message).toContain("cannot take distinct");
});

test("inner queries that are read both ways take linear time", () => {
  const text = "a where " + "all(?x in ".repeat(60) + "[]" + ")".repeat(60);
  expect(innerQuery(parseStatement(text).guard as Branch, text).text).toBe(text);
});

test("a view has a name, arguments and perhaps a query", () => {
  const { name, args, statement } = parseView("hops(?a, min(?n + 1)): hops(?a, ?n), e(?a) where ?n");
  expect([name, args.map(tree), outline(statement)]).toEqual([
    "hops",
    ["?a", "min(+(?n, 1))"],
    "hops(?a, ?n); e(?a) WHERE ?n",
  ]);
  expect(parseView("`a b`()")).toMatchObject({ name: "a b", args: [], statement: { sources: [] } });
});

test.each([
  ["a optional", "1:1", "first source cannot be optional"],
  ["a, b under ?n at root", "1:15", "already says where"],
  ["a, b under n", "1:12", "a slot"],
  ["a, (b limit 1) at root", "1:16", "Only optional can follow"],
  ["f((a, b))", "1:3", "only as a whole source"],
  ["a select count() + 1", "1:10", "write count() + 1 as ?name"],
  ["a select x", "1:10", "a slot is written ?x"],
  ["a select ?x, 1 as ?x", "1:19", "given twice"],
  ["a select", "1:9", "a column"],
  ["a select count(*) as ?n", "1:16", "count() counts rows"],
  ["a select count(b where c) as ?n", "1:18", "length(all(…))"],
  ["a select f(distinct ?x) as ?n", "1:12", "Only an aggregate"],
  ["a select ?x group by ?x", "1:13", "there is no group by"],
  ["a having ?x", "1:3", "there is none"],
  ["a selct ?x", "1:3", "did you mean select?"],
  ["{?k?: 1}", "1:4", "cannot be optional"],
  ["a modulo comm(|)", "1:15", "a head"],
])("%j is refused at %s", (text, place, words) => {
  const { message } = refusal(() => parseStatement(text));
  expect(message).toMatch(new RegExp(`^<query>:${place}: `));
  expect(message).toContain(words);
});

test.each([
  ["", "the name of a view"],
  ["f: a", 'Expected "("'],
  ["f(?x) a", '":" or the end'],
  ["f(?x):", "Expected a query"],
  ["f(?x): a => b", "not by a rule"],
  ["f(?x): g(?x", "needs a )"],
])("the definition %j is refused", (text, words) => {
  expect(refusal(() => parseView(text)).message).toContain(words);
});
