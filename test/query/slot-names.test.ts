import { join } from "node:path";
import ts from "typescript";

// Each line compiles, or with @ts-expect-error is refused.
const PROGRAM = `
  import { compile, Store, TermNode } from "../../dist/index.js";
  const store = new Store();
  interface Given { name: string }
  declare const given: Given, text: string;

  store.find("?n @ ?f(?x, ...?rest), T{a: ?θ}", given).map(({ bindings: b }) => [b.n, b.f, b.x, b.rest, b.θ]);
  store.find('f(\`"\`, "\\\\"", ?x)')[0].bindings.x;
  store.watch(compile("?a+?b")).subscribe(({ added }) => added[0].bindings.b);
  store.countBy("_ ^ ?n", ["n"])[0].group.n;
  [store.find(text)[0].bindings.any, store.find(TermNode.from("a"))[0].bindings.any];
  store.find('js"$F(\\\\"a\\\\", $_, $$$REST_2)", ts"$T[]", f(?x)').map(({ bindings: b }) => [b.F, b.REST_2, b.T, b.x]);
  // @ts-expect-error
  store.find('js"$Scope.$A" from "$B"').map(({ bindings: b }) => b.S);
  // @ts-expect-error
  store.find('js"$A" from "$B"').map(({ bindings: b }) => b.B);
  // @ts-expect-error
  store.find("f(?x)")[0].bindings.typo;
  // @ts-expect-error
  store.find('f("?quoted") # ?comment')[0].bindings.quoted;
  // @ts-expect-error
  store.live("f(?x) where matches(?x, g(?local))").subscribe((rows) => rows[0].bindings.local);
  // @ts-expect-error
  store.countBy("_ ^ ?n", ["m"]);
`;

test("TypeScript knows the slots of a literal query", () => {
  const [file, options] = [join(__dirname, "program.ts"), { strict: true, module: ts.ModuleKind.Node20, types: [] }];
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === file ? PROGRAM : ts.sys.readFile(name));
  const program = ts.createProgram([file], options, host);
  const faults = program.getSemanticDiagnostics(program.getSourceFile(file));
  expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "))).toEqual([]);
});
