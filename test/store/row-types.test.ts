import { join } from "node:path";
import ts from "typescript";

const PROGRAM = `
import { of } from "rxjs";
import { compile, type Delta, type Query, type ReadonlyStore, type Row, type RowOf, Store, Term } from "../../dist";
declare function is<T>(...values: T[]): void;
declare const store: Store, reader: ReadonlyStore, text: string;

// The names of a literal query.
is<{ a: unknown }>(store.find("f(?a)")[0].values, reader.find("f(?a)")[0].values);
reader.live("f(?a)").subscribe((rows) => rows[0].values.a);
reader.watch("f(?a)").subscribe(({ added }) => added[0].values.a);
is<unknown>(reader.find(text)[0].values.anything);
// @ts-expect-error There is no such slot.
reader.find("f(?a)")[0].values.typo;

// Types that are stated once.
const todos = compile("{text: ?text, done: ?done, at: ?at}").as<{ text: string; done: boolean; other: 1 }>();
is<{ text: string; done: boolean; at: unknown }>(store.find(todos)[0].values, reader.find(todos)[0].values);
store.live(todos).subscribe((rows) => is<RowOf<typeof todos>>(...rows));
is<Query>(todos), is<string>(store.find(compile(text).as<{ a: string }>())[0].values.a);
// @ts-expect-error The query does not bind it.
store.find(todos)[0].values.other;
// @ts-expect-error It is a string.
is<number>(store.find(todos)[0].values.text);

// Rows and stores that a program builds itself need no values.
const own: Row = { key: "k", path: [], term: Term.fromJS(1), bindings: {} };
const delta: Delta = { version: 1, added: [own, ...store.find("f(?a)")], removed: [] };
is<ReadonlyStore>({ ...reader, find: () => [own as Row<any>], live: () => of([own as Row<any>]), watch: () => of(delta as Delta<any>) });
is<ReadonlyStore>({ ...reader, find: (query, params) => store.find(query, params), live: store.live.bind(store) });
is<Term[]>([1, 2].map(Term.fromJS));
`;

test("TypeScript knows a row's values", () => {
  const file = join(__dirname, "program.ts");
  const options = { strict: true, module: ts.ModuleKind.Node20, types: [], skipLibCheck: true };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => (name === file ? PROGRAM : readFile(name));
  const program = ts.createProgram([file], options, host);
  expect(ts.formatDiagnostics(program.getSemanticDiagnostics(program.getSourceFile(file)), host)).toBe("");
});
