import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import { compile, readRoots, Store, writeRoots } from "../../../src/index";
import { refusal } from "../../refusal";

const tree = (source: string, name: string) => [...readRoots(source, { name })][0][1];
const literal = (code: string, tag = "js") => tag + JSON.stringify(code);

function storeOf(source: string, name = "a.tsx") {
  const store = new Store();
  store.put(name, tree(source, name));
  return store;
}

/** A pattern, the programs that have exactly one match, and those that have none. */
type Case = [pattern: string, matching: string[], others: string[]];

function check(tag: string, [pattern, matching, others]: Case) {
  const counts = (sources: string[]) => sources.map((source) => [source, storeOf(source).count(literal(pattern, tag))]);
  expect(counts([...matching, ...others])).toEqual([...matching.map((s) => [s, 1]), ...others.map((s) => [s, 0])]);
}

// prettier-ignore
const JAVASCRIPT: Record<string, Case[]> = {
  "spelling does not count": [
    ["f('a', 16) // note", ['(f)("a", (0x10))', "f<T>('a', /* n */ 16.0)"], ["f(a, 16)", "f('a', '16')", "new f('a', 16)"]],
    ["null", ["x = null"], ["x = /a/", "x = 1n"]],
    ["'use strict';", ['"use strict"', "f(); 'use strict'"], ["x = 'use strict'"]],
    ["$scope.$A + $ + $1", ["$scope.a + $ + $1"], ["scope.a + $ + $1", "$scope.a + b + $1"]],
    ["f('$A')", ["f('$A')"], ["f('a')"]],
  ],
  "a slot is never an absent part": [
    ["return $A", ["return 1"], ["return"]],
    ["[$_, 1]", ["[a, 1]"], ["[, 1]"]],
    ["if ($A) $B; else $C", ["if (a) {} else return"], ["if (a) b"]],
    ["for ($A; $B; $C) $D", ["for (let i; a; b) {}"], ["for (; a; b) {}"]],
    ["try { $$$ } catch ($E) { $$$ }", ["try {} catch ({ a }) {} finally {}"], ["try {} catch {}"]],
    ["break $L", ["a: for (;;) break a"], ["for (;;) break"]],
  ],
  "a repeated slot is equal": [
    ["$_A === $_A", ["a === b"], []],
    ["{ $A; $A; }", ["{ if (a) b; if (a) b }"], ["{ a; b }"]],
    ["($A) => $A", ["a => a", "(a: T) => a"], ["a => b", "(a: T) => b"]],
    ["{ const $A = $_; return $A; }", ["{ const a: T = 1; return a }"], ["{ const a = 1; return b }"]],
    ["{ const { $A } = $_; f($A); }", ["{ const { a } = o; f(a) }"], ["{ const { a } = o; f(b) }"]],
    ["($C) => <$C />", ["(C: T) => <C />"], ["C => <D />"]],
    ["$A && $A.$B", ["a && a.b", "a?.b && a?.b.c"], ["a && b.c", "a?.b && a.b.c"]],
  ],
  "a run is any run": [
    ["($$$, $_, $_) => $_", ["(a, b) => 1", "(a, b, c) => {}"], ["a => 1"]],
    ["if ($A) { $$$ return; }", ["if (a) { return }", "if (a) { b; c; return } else d"], ["if (a) { return; b }"]],
    ["switch ($A) { $$$ default: $$$ }", ["switch (a) { case 1: default: }"], ["switch (a) { case 1: }"]],
    ["class $A { $$$; run() { $$$ } }", ["class A { x; static async run() {} }"], ["class A { run(a) {} }"]],
    ["import { $$$ } from $M", ["import { a, b as c } from 'm'"], ["import a from 'm'", "import * as a from 'm'"]],
    ["export { $$$, a }", ["export { b as c, a }"], ["export { b }"]],
  ],
  "a slot is any one of its kind": [
    ["f({ $A })", ["f({ a })", "f({ a: 1 })", "f({ ...a })", "f({ a() {} })"], ["f({})", "f({ a, b })"]],
    ["f({ $K: $V })", ["f({ a: 1 })", "f({ [a]: 1 })"], ["f({ a })", "f({ a() {} })"]],
    ["import { $A } from '$M'", ["import { a as b } from 'm'"], ["import a from 'm'"]],
    ["function $F() $BODY", ["function f() { a; b }"], ["function f(a) {}"]],
    ["this.#$A", ["class A { #a = this.#a }"], ["this.a"]],
  ],
  "an import may have its other part": [
    ["import { $$$ } from $M", ["import d, { a } from 'm'"], ["import d, * as n from 'm'"]],
    ["import { a, $$$ } from $M", ["import d, { a, b } from 'm'"], ["import a from 'm'", "import d, { b } from 'm'"]],
    ["import { $$$A, b } from $M", ["import d, { a, b } from 'm'"], ["import b from 'm'"]],
    ["import { $A } from $M", ["import d, { a } from 'm'"], ["import d, { a, b } from 'm'"]],
    ["import * as $N from $M", ["import d, * as n from 'm'"], ["import d, { n } from 'm'"]],
    ["import d from $M", ["import d, { a } from 'm'", "import d, * as n from 'm'"], ["import { d } from 'm'"]],
    ["import $D, { a } from $M", ["import d, { a as b } from 'm'"], ["import { a } from 'm'", "import d from 'm'"]],
    ["import 'm'", ["import 'm'"], ["import d from 'm'"]],
  ],
  "what is taken by its name may be given another": [
    ["import { a } from $M", ["import d, { a as b } from 'm'", "import type { a as b } from 'm'", "import { type a as b } from 'm'"], ["import { b as a } from 'm'"]],
    ["import { a as b } from $M", ["import { 'a' as b } from 'm'"], ["import { a } from 'm'", "import { a as c } from 'm'"]],
    ["export { a } from $M", ["export { a as default } from 'm'", "export { 'a' as 'b c' } from 'm'"], ["export { b as a } from 'm'"]],
    ["const { a } = $_", ["const { a: b } = o", "const { 'a': [b] } = o", "const { a = 1 } = o"], ["const { b: a } = o", "const { [a]: b } = o"]],
    ["({ a = 1 }) => $_", ["({ a = 1 }) => 0", "({ a: b = 1 }) => 0"], ["({ a }) => 0", "({ a: b = 2 }) => 0"]],
    ["({ a }) => a", ["({ a }) => a"], ["({ a: b }) => a"]],
    ["f({ a })", ["f({ a })"], ["f({ a: b })"]],
  ],
  "the quotes of a key do not count": [
    ["f({ 'a': $_ })", ["f({ a: 1 })", "f({ 'a': 1 })"], ["f({ [a]: 1 })", "f({ ['a']: 1 })"]],
    ["f({ [a]: $_ })", ["f({ [a]: 1 })"], ["f({ ['a']: 1 })"]],
    ["f({ 16: a, '1.5': b })", ["f({ '16': a, 1.50: b })", "f({ 0x10: a, '1.5': b })"], ["f({ '0x10': a, 1.5: b })"]],
    ["f({ '01': a })", ["f({ '01': a })"], ["f({ 1: a })"]],
    ["run() {}", ["x = { 'run'() {} }", "class A { 'run'() {} }"], ["class A { #run() {} }"]],
    ["class $_ { a = 1; get b() {} }", ["class A { 'a' = 1; get 'b'() {} }"], []],
    ["const { a: $B } = $_", ["const { 'a': b } = o"], []],
    ["import $_ from $_ with { type: 'json' }", ["import a from 'm' with { 'type': 'json' }"], []],
    ["export * as a from $M", ["export * as 'a' from 'm'"], ["export * from 'm'"]],
  ],
  "dots, optional dots and brackets differ": [
    ["a.$B", ["a.b"], ["a?.b", "a[b]"]],
    ["a?.b", ["a?.b", "a?.b.c()"], ["a.b", "a?.[b]"]],
    ["await $A.run()", ["await a.run()", "await a?.b.run()"], ["await a?.run()", "await a.run?.()"]],
  ],
  "what is written must be there, and a modifier may be besides": [
    ["function $F() {}", ["function f() {}", "x = async function f<T>(): T {}"], ["function* f() {}"]],
    ["function $F() {};", ["function f() {}"], ["x = function f() {}"]],
    ["async () => $A", ["async () => 1"], ["() => 1"]],
    ["class $A {}", ["abstract class A<T> implements B {}", "x = class A {}"], ["class A extends B {}"]],
    ["constructor($A) { this.$A = $A }", ["class A { constructor(private a: T) { this.a = a } }"], ["class A { constructor(a) { this.a = b } }"]],
    ["f();", ["f()"], ["x = f()"]],
  ],
  "a fragment needs no program around it": [
    ["while ($A) { $$$ }", ["while (a) {}"], ["x = { while(a) {} }"]],
    ["let [$A] = $B", ["let [a] = b"], []],
    ["yield $A", ["function* f() { yield 1 }"], []],
    ["super($$$)", ["class A extends B { constructor() { super() } }"], []],
    ["import.meta.$A", ["import.meta.url"], []],
    ["with ($A) $B", ["with (a) {}"], []],
    ["debug: true", ["x = { debug: true }"], []],
    ["...$A", ["f(...a)"], []],
    ["render() { $$$ }", ["x = { render() {} }", "class A { render() {} }"], []],
    ["case 1: $$$", ["switch (a) { case 1: b }"], []],
    ["catch ($E) {}", ["try {} catch (e) {}"], ["x = { catch(e) {} }"]],
  ],
  "JSX has slots": [
    ["<$T $$$ key={$K} $$$ />", ["<a.b c key={1} />"], ["<a key={1}></a>", "<a />"]],
    ["<ul>$$$<li>$A</li></ul>", ["<ul>\n  <b />\n  <li>{a}</li>\n</ul>"], ["<ul><li></li></ul>"]],
    ["<a b='<'>&#38;</a>", ["<a b='&lt;'>&amp;</a>"], ["<a b='&amp;lt;'>&amp;</a>"]],
    ["<a href=$V />", ["<a href='b' />", "<a href={b} />"], ["<a href />"]],
  ],
};

// prettier-ignore
const TYPESCRIPT: Case[] = [
  ["let $A: $T", ["let a: B[]", "let a: number"], ["let a"]],
  ["function $F<$T>($X: $T): $T { return $X }", ["function f<T extends U>(x: T): T { return x }"], ["function f<T>(x: T): U { return x }"]],
  ["Promise<$T>", ["let a: Promise<void>", "x = Promise<void>"], ["let a: Promise"]],
  ["$T[]", ["let a: number[]"], ["a[0]"]],
  ["interface $A { $$$; id: $T }", ["interface A<T> extends B { a(): void; readonly id?: T }"], ["interface A {}"]],
  ["import type { $$$ } from $M", ["import type { A } from 'm'"], ["import { A } from 'm'"]],
  ["import { type A } from $M", ["import d, { type A as B } from 'm'"], ["import { A as B } from 'm'"]],
  ["interface $_ { a: $T; 'b'(): void }", ["interface A { 'a': T; b(): void }"], ["interface A { [a]: T; b(): void }"]],
  ["enum $_ { A = 1 }", ["enum E { 'A' = 1 }"], []],
  ["abstract class $_ { abstract a: T }", ["abstract class A { abstract 'a': T }"], []],
  ["private $A: $T", ["class A { private readonly a: T }"], ["class A { a: T }"]],
  ["<$T a={$B as any} />", ["<p a={b as any} />"], []],
  ["void", ["let a: void"], ["class A { void }"]],
  ["declare module $M { $$$ }", ["declare module 'm' { const a: T }"], ["declare namespace m {}"]],
  ["declare global { $$$ }", ["declare global { interface A {} }"], ["declare namespace m {}"]],
  ["@sealed", ["@sealed class A {}"], []],
];

describe.each(Object.entries(JAVASCRIPT))("%s", (_, cases) => {
  test.each(cases)("%s", (...given) => ["js", "ts"].forEach((tag) => check(tag, given)));
});

describe("types", () => test.each(TYPESCRIPT)("%s", (...given) => check("ts", given)));

test("a row binds just the slots that are written, each to its node", () => {
  const bindings = (code: string, source: string) =>
    Object.entries(storeOf(source).find(literal(code))[0].bindings).map(([name, term]) => `${name} = ${term}`);
  expect(bindings("($A) => $A", "(a: T) => a")).toEqual(['A = Identifier{name: "a"}']);
  expect(bindings("f($_, $$$REST)", "f(a, 1)")).toEqual(["REST = [Literal{value: 1}]"]);
  expect(bindings("import $_ from '$M'", "import a from 'm'")).toEqual(['M = "m"']);
  expect(compile('js"$F($$$ARGS)"').slots).toEqual(["F", "ARGS"]);
});

test("a watcher follows edits", () => {
  const store = storeOf("log(a)", "a.js");
  const counts: number[] = [];
  store.watchCount('js"f($A.b)" | js"log($_)"').subscribe((count) => counts.push(count));
  store.put("a.js", tree("log(a); f(a?.c.b)", "a.js"));
  store.delete("a.js");
  expect(counts).toEqual([1, 2, 0]);
});

test.each([
  ['js"$A && $A.$B" => js"$A?.$B"', "x = a && a.b", "x = a?.b"],
  ['js"log($$$ARGS)" => js"console.info(1, $$$ARGS)"', "log(a, b)", "console.info(1, a, b)"],
  ['js"if (!!$A) $B" => js"if ($A) { $B }"', "if (!!a) return; else c", "if (a) { return } else c"],
  ['js"f({ a: 1 })" => js"f({ a: 2 })"', "f({ 'a': 1 })", "f({ a: 2 })"],
  ['js"void $A;" => js"{ $A; }"', "void f()", "{ f() }"],
])("code is a template in %s", (rule, before, after) => {
  const store = storeOf(before, "a.js");
  store.rewrite(rule);
  expect(writeRoots([["a.js", store.get("a.js")!]], "js")).toBe(writeRoots([["a.js", tree(after, "a.js")]], "js"));
});

test.each([
  ["import { a } from 'm'", "import { a as b } from 'm'"],
  ["import { a } from 'm'", "import d, { a } from 'm'"],
  ["import { $$$ } from 'm'", "import d, { a } from 'm'"],
  ["import d from 'm'", "import d, { a } from 'm'"],
  ["const { a } = m", "const { a: b } = m"],
])("a rule for %s leaves %s alone, since it would drop a name", (code, source) => {
  const store = storeOf(source, "a.js");
  store.rewrite(`${literal(code)} => js"import 'n'"`);
  expect(String(store.get("a.js"))).toBe(String(tree(source, "a.js")));
  expect(store.count(literal(code))).toBe(1);
});

test("the other spelling of a key is not taken for a field that a rule drops", () => {
  expect(storeOf("f({ a: 1 })").explain('js"a: 1" => js"a: 2"').warnings).toEqual([]);
});

describe("bad code is refused", () => {
  test.each([
    ['js"f(\\"a\\", , 1)"', "syntax", 12],
    ['js""', "syntax", 3],
    ['js"a); (b"', "syntax", undefined],
    ['js"a; b"', "syntax", 3],
    ['js"$$$.a"', "bad-pattern", 0],
    [literal("[".repeat(2000) + "]".repeat(2000)), "nesting-limit", 0],
    [literal("$A(".repeat(30) + ")".repeat(30)), "nesting-limit", 0],
  ])("%.30s", (query, code, offset) => {
    const error = refusal(() => new Store().count(query));
    expect([error.code, error.at!.offset]).toEqual([code, offset ?? expect.any(Number)]);
  });

  test.each(["console.log($A)", "f($$$)", 'js "f()"'])("and %s is shown the quotes", (query) => {
    expect(refusal(() => compile(query)).hint).toContain('js"');
  });

  test.each(['js"f("', 'ts"import $M"'])("and %s is not told of the code around it", (query) => {
    expect(refusal(() => compile(query)).reason).toBe("In this code: more is due at its end.");
  });

  test("and a ?slot in code gets a hint", () => {
    expect(refusal(() => compile('js"f(?x)"')).hint).toContain("$X");
  });

  test("and a type in js gets a hint", () => {
    for (const code of ["let a: T", "$A as any"]) expect(refusal(() => compile(literal(code))).hint).toContain('ts"');
  });
});

test.each([
  [`js"require('$M')"`, ["slot-in-string"]],
  [`js"f('$HOME', 1)"`, []],
  [`js"import '$M'"`, []],
  ['js"$F($$$)" where ?F glob "req*"', ["node-as-text"]],
  ['js"require($M)" where ?M == "m"', ["node-as-text"]],
  ['?i @ js"import $A from $M", ?k in resolve(key(?i), ?M)', ["node-as-text"]],
  [`js"import '$M'" where ?M glob "m*"`, []],
  ['js"$F($$$)", {name: ?name} in [?F] where ?name glob "req*"', []],
  ['ts"any"', ["type-as-name"]],
  ['ts"a.any"', []],
  ['ts"never"', []],
  ['js"for ($A in $B) $C"', []],
])("%s has the warnings %j", (query, codes) => {
  const { warnings } = storeOf("let a: any = require('m'); for (a of b) f('$HOME')").explain(query);
  expect(warnings.map(({ code }) => code)).toEqual(codes);
});

test("in a browser the store brings the parser", () => {
  const contents = `import { parse } from "acorn"; import { compile, readRoots, Store } from "livedag";
    const [query, store] = [compile('js"f($A)"'), new Store({ parseJavaScript: parse })];
    store.putAll(readRoots("f(1)", { name: "a.js", parseJavaScript: parse }));
    report(store.count(query), store.count('ts"f($A)"'), store.normalize({ r: 'js"f($A)" => ?A' }).roots);
    try { new Store().count(query); } catch (error) { report(error.code); }`;
  const stdin = { contents, resolveDir: join(__dirname, "../../..") };
  const [{ text }] = buildSync({ stdin, bundle: true, platform: "browser", write: false }).outputFiles;
  const results: unknown[] = [];
  runInNewContext(text, { report: (...values: unknown[]) => results.push(...values), TextDecoder });
  expect(results).toEqual([1, 1, 1, "no-parser"]);
});
