import { readFileSync } from "node:fs";
import { join } from "node:path";
import { LivedagError, locate, parse, patchSource, Store, type Term } from "../../../src/index";
import { refusal } from "../../refusal";
import { applied, ruleOf, tree } from "./codemod";
import { randomRules } from "./random-rules";

/** A tree's text, less what no rule can know: whether the file is a module, and which strings are directives. */
const withoutHead = (root: Term) =>
  JSON.stringify(root.toJS(), (key, value) => {
    if (key === "sourceType" || key === "directive") return undefined;
    return value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value;
  });
const headsOf = (term: Term): string[] => [
  term.head ?? "",
  ...(term.fields ? [...term.fields.keys()].sort().map((field) => term.fields!.get(field)!) : term.children).flatMap(
    headsOf,
  ),
];
const shapeOf = (root: Term) => [withoutHead(root), headsOf(root).filter(Boolean)];

// prettier-ignore
const REWRITTEN: Record<string, [rule: string, before: string, after: string][]> = {
  "the result is the tree of its text": [
    ["void $A ⇒ ignore($A)", "void 0", "ignore(0)"],
    ["$A.add($B) ⇒ put($A, $B)", "s?.t.add(1).size", "put(s?.t, 1).size"],
    ["$A.old ⇒ $A?.now", "a.old.b()", "a?.now.b()"],
    ["$A?.b ⇒ $A.b", "f(a?.b.c, a?.b?.c)", "f(a.b.c, a.b?.c)"],
    ["wrap($A) ⇒ $A?.b", "wrap(a?.c)", "a?.c?.b"],
    ["$A as $T ⇒ cast<$T>($A)", "x as T[]; y as U", "cast<T[]>(x); cast<U>(y)"],
    ["is($A, $T) ⇒ $A satisfies $T", "is(a, b.C); is(a, string); is(a, 1)", "a satisfies b.C; a satisfies string; a satisfies 1"],
    ["set($A, $B) ⇒ $A = $B", "set([a, ...b], c); set({ a }, c)", "[a, ...b] = c; ({ a } = c)"],
    ["call($$$A) ⇒ ($$$A) => 0", "x = call(a, b = 1, ...c)", "x = (a, b = 1, ...c) => 0"],
    ["a ⇒ b.c", "x = { a }", "x = { a: b.c }"],
    ["h($T, $V, $C) ⇒ <$T v=$V>$C</$T>", "h(a.B, 1, c); h(p, 's', <i />)", "<a.B v={1}>{c}</a.B>; <p v='s'><i /></p>"],
    ["if ($A) $F() ⇒ $A && $F()", "if (a) f()", "a && f()"],
    ["guard($A) ⇒ if ($A) stop()", "if (x) guard(a); else b", "if (x) { if (a) stop() } else b"],
    ["() => { return $A } ⇒ () => $A", "x = () => { return {} }", "x = () => ({})"],
    ["function $F() {} ⇒ function $F(a) {}", "function f() {} x = function g() {}", "function f(a) {} x = function g(a) {}"],
    ["$M($$$P) { $$$B } ⇒ $M = ($$$P) => { $$$B }", "class A { private async f(a) { b } }", "class A { private f = async (a) => { b } }"],
    ["const { $$$N } = require($M) ⇒ import { $$$N } from $M", "const { a, b: c } = require('m')", "import { a, b as c } from 'm'"],
    ["import $A from '$M' ⇒ const $A = require('$M')", "import a from 'm'", "const a = require('m')"],
    ["let $A: any ⇒ let $A: unknown", "let a: any", "let a: unknown"],
    ["let $A: any ⇒ let $A", "let a: any", "let a"],
    ["type Maybe<$T> ⇒ $T | null", "let a: Maybe<A | B> | C", "let a: A | B | null | C"],
    ["type $$$A | undefined ⇒ $$$A", "let a: A | undefined, b: A | B | undefined", "let a: A, b: A | B"],
    ["type any ⇒ unknown", "let any: any[]", "let any: unknown[]"],
  ],
  "a template may be no code, or several statements": [
    ["log($$$) ⇒", "log(1); f(log(2), 3); if (a) log(); else log()", "f(3); if (a) {}"],
    ["both($A, $B); ⇒ $A; $B;", "both(a, b); while (c) both(d, e)", "a; b; while (c) { d; e }"],
    ["if (true) { $$$B } ⇒ $$$B", "if (true) { a; b } c", "a; b; c"],
  ],
  "what the pattern lets pass is kept": [
    ["old($A) ⇒ wrap(now($A))", "old<T>(a)", "wrap(now<T>(a))"],
    ["new P($A) ⇒ P.of($A)", "new P<T>(a)", "P.of<T>(a)"],
    ["on($E, function () { $$$B }) ⇒ on($E, () => { $$$B })", "on(e, async function (): R { a })", "on(e, async (): R => { a })"],
    ["f($$$, function () { g }, $$$) ⇒ f(() => g)", "f(async function () { h }, function <T>() { g })", "f(<T,>() => g)"],
    ["($A) => $A ⇒ ($A) => [$A]", "x = (a: T) => a", "x = (a: T) => [a]"],
    ["try { $$$A } catch { } ⇒ try { $$$A } catch { log() }", "try { a } catch { } finally { b }", "try { a } catch { log() } finally { b }"],
    ["f({ $K: $V }) ⇒ g({ $K: [$V] })", "f({ [k]: 1 })", "g({ [k]: [1] })"],
    ["import { a } from 'm' ⇒ import { z } from 'n'", "import d, { a as b } from 'm'", "import d, { z as b } from 'n'"],
    ["import { $$$N } from 'm' ⇒ import { z, $$$N } from 'm'", "import d, { a } from 'm'", "import d, { z, a } from 'm'"],
    ["import d from 'm' ⇒ import e from 'm'", "import d, { a } from 'm'", "import e, { a } from 'm'"],
    ["import { $A } from 'm' ⇒ import { $A } from 'n'", "import type { a as b } from 'm'", "import type { a as b } from 'n'"],
    ["const { a } = m ⇒ const { z } = m", "const { a: b = 1 } = m", "const { z: b = 1 } = m"],
    ["constructor($A) { this.$A = $A } ⇒ constructor($A) { init($A) }", "class A { constructor(private a: T) { this.a = a } }", "class A { constructor(private a: T) { init(a) } }"],
  ],
};

describe.each(Object.entries(REWRITTEN))("%s", (_, cases) => {
  test.each(cases)("%s", (rule, before, after) => {
    const { root, reasons } = applied(rule, before);
    expect([shapeOf(root), reasons]).toEqual([shapeOf(tree(after, "a.tsx")), []]);
  });
});

// prettier-ignore
const LEFT_ALONE: [rule: string, source: string, reason: string][] = [
  ["new List() ⇒ []", "new List<T>()", "type arguments"],
  ["if (!$A) $B ⇒ if ($A) {} else $B", "if (!a) b; else c", "else"],
  ["run(function () { $$$B }) ⇒ later(() => 0, () => 1)", "run(async function () { b })", "async"],
  ["$A.filter($F).map($G) ⇒ $A.collect($F, $G)", "a.filter<T>(f).map<U>(g)", "type arguments"],
  ["import { a } from 'm' ⇒ import 'n'", "import { a as b } from 'm'", "other name"],
  ["import { $$$N } from 'm' ⇒ const { $$$N } = m", "import d, { a } from 'm'", "default import"],
  ["let $A = $B ⇒ let $A: any = $B", "let a: T = 1", "type"],
  ["($A) => 0 ⇒ use($A)", "x = (a: T) => 0", "Identifier with a type"],
  ["$A.last ⇒ $A.at(-1)", "a.last = 1", "CallExpression cannot be the left"],
  ["$A.$B() ⇒ $B($A)", "p.catch()", "Identifier cannot be the callee"],
  ["$A.f() ⇒ f($A)", "x = { m() { super.f() } }", "Super"],
  ["first($A) ⇒ $A[0]", "first(...all)", "SpreadElement"],
  ["var $A = $B ⇒ let $A = $B", "if (c) var a = 1", "VariableDeclaration cannot be the consequent"],
  ["const $A = require($M) ⇒ import $A from $M", "{ const a = require('m') }", "ImportDeclaration"],
  ["log() ⇒", "x = log()", "cannot be left out"],
];

describe.each(["rewrite", "normalize"] as const)("%s leaves a match alone, and says why:", (how) => {
  test.each(LEFT_ALONE)("%s", (rule, source, reason) => {
    expect(applied(rule, source, how)).toMatchObject({ text: source, reasons: [expect.stringContaining(reason)] });
  });

  test("the warning has the place of each such match, and the others are rewritten", () => {
    const [warnings, rule] = [[] as unknown[], ruleOf("$A.last ⇒ $A.at(-1)")];
    const store = new Store({
      onWarning: ({ code, message }) => warnings.push([code, /in (.*) is left/.exec(message)?.[1]]),
    });
    for (const key of ["a.js", "b.js"]) store.put(key, tree("f(a.last); a.last++", key));
    const counts = how === "rewrite" ? store.rewrite(rule) : store.normalize({ rule });
    expect(counts).toMatchObject(how === "rewrite" ? { roots: 2, rewrites: 2 } : { roots: 2 });
    expect(warnings).toEqual(
      ["a.js", "b.js"].map((key) => ["left-alone", `${key} at ["body", 1, "expression", "argument"]`]),
    );
    expect(store.get("b.js")!.equals(tree("f(a.at(-1)); a.last++", "b.js"))).toBe(true);
  });
});

test("a match inside one that is left alone is rewritten", () => {
  expect(applied("run(() => $A) ⇒ $A", "run(async () => run(() => 1))").text).toBe("run(async () => 1)");
});

test("a chain is closed between the steps of normalize", () => {
  const store = new Store();
  store.put("a.js", tree("head(a.old)", "a.js"));
  store.normalize({ safe: ruleOf("$A.old ⇒ $A?.now"), head: ruleOf("head($A) ⇒ $A[0]") });
  expect(store.get("a.js")!.equals(tree("(a?.now)[0]", "a.js"))).toBe(true);
});

test("one side of a rule may be a record", () => {
  const after = (rule: string, source: string) => {
    const store = new Store();
    store.put("a.ts", tree(source, "a.ts"));
    store.rewrite(rule);
    return store.get("a.ts")!;
  };
  expect(after('UnaryExpression{argument: ?A} => js"not($A)"', "!a").equals(tree("not(a)", "a.ts"))).toBe(true);
  expect(
    after('IfStatement{test: ?A, consequent: ?B} => js"if (!$A) $B"', "if (a) b; else c").equals(
      tree("if (!a) b; else c", "a.ts"),
    ),
  ).toBe(true);
  expect(String(after('js"f($A)" => Found{code: js"[$A]"}', "f(1)"))).toContain("Found{");
  expect(after('js"f($A)" => gone', "f<T>(1)").equals(tree("f<T>(1)", "a.ts"))).toBe(true);
});

describe("code in an action of modify is a template", () => {
  function modified(statement: string, source: string) {
    const store = new Store();
    store.put("a.ts", tree(source, "a.ts"));
    store.modify(statement);
    return store.get("a.ts")!;
  }

  test.each([
    ['?c @ js"set($A, $$$R)" set ?c = js"run({ n: $A }, () => [$$$R])"', "set(1, a, b)", "run({ n: 1 }, () => [a, b])"],
    ['js"f($A)" set ?A = js"function () {}"', "f(1)", "f(function () {})"],
    ['ts"$_ as $T" set ?T = type"$T | null"', "a as A | B", "a as A | B | null"],
    ['js"f($A)" set ?A = first(js"g({ k: $V })" select ?V)', "f(1); g({ k: 2 })", "f(2); g({ k: 2 })"],
  ])("%s", (statement, source, code) => expect(String(modified(statement, source))).toBe(String(tree(code, "a.ts"))));

  test("and is refused if it would be no code", () => {
    expect(refusal(() => modified('?c @ js"f($A)" set ?c = js"$A = 1"', "f(2)")).code).toBe("bad-template");
  });
});

test("a commit covers all that fitting has changed", () => {
  const [store, counts] = [new Store(), [] as number[]];
  store.put("a.js", tree("x = () => a", "a.js"));
  store.watchCount("ArrowFunctionExpression{expression: true}").subscribe((count) => counts.push(count));
  store.rewrite('js"a" => js"{ return; }"');
  expect(counts).toEqual([1, 0]);
});

test.each([
  ['js"f($A)" => js"g($_)"', "bad-template"],
  ['js"f($A)" => js"g($B)"', "unbound-slot"],
  ['js"f($$$A)" => js"$$$A.b"', "bad-pattern"],
  ['type"a +" => type"b"', "syntax"],
])("%s is refused", (rule, code) => {
  const store = new Store();
  store.put("a", parse("1"));
  expect(refusal(() => store.rewrite(rule)).code).toBe(code);
});

describe("after a random rule, a real file's root is written, parses back to itself, and has all its comments", () => {
  /** Faults that depend on what is declared or on the function around, of which a rule knows nothing. */
  const OF_SCOPES =
    /await|yield|declared|clash|duplicate|unsyntactic|illegal|'return'|super|initializer|private field/i;
  const commentsOf = (text: string, name: string) =>
    locate(text, [], { name }).comments.map(({ text }) => text.replace(/\n\s*/g, "\n"));

  test.each([
    "node_modules/rxjs/src/internal/operators/share.ts",
    "node_modules/semver/ranges/subset.js",
    "examples/tracker/ui/sidebar.tsx",
  ])("%s", (name) => {
    const source = readFileSync(join(__dirname, "../../..", name), "utf8");
    let [seed, written] = [name.length, 0];
    const random = (below: number) => ((seed = (Math.imul(seed, 1103515245) + 12345) >>> 0) >>> 8) % below;
    const [root, comments] = [tree(source, name), commentsOf(source, name)];
    const nextRule = randomRules(source, name, root, random);
    for (let i = 0; i < 40; i++) {
      const [store, rule] = [new Store(), nextRule()];
      store.put(name, root);
      try {
        if (store.rewrite(rule).roots === 0) continue;
        const text = patchSource(source, store.get(name)!, { name });
        expect([rule, shapeOf(tree(text, name))]).toEqual([rule, shapeOf(store.get(name)!)]);
        expect([rule, commentsOf(text, name)]).toEqual([rule, expect.arrayContaining(comments)]);
        written++;
      } catch (error) {
        const isBadRule = error instanceof LivedagError && error.at?.file === "<query>";
        if (!isBadRule && !(error instanceof LivedagError && OF_SCOPES.test(error.reason))) throw error;
      }
    }
    expect(written).toBeGreaterThan(10);
  });
});
