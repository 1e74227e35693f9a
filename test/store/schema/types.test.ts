// What the compiler makes of programs on a store with a schema. They are all checked in one run.
import { join } from "node:path";
import ts from "typescript";

const HEAD = `
  import { type } from "arktype";
  import * as v from "valibot";
  import { z } from "zod";
  import { compile, type Query, type ReadonlyStore, type Row, type RowOf, Store, type Term } from "../../../dist/index.js";
  import { connect, type Connection } from "../../../dist/postgres.js";
  import { useCount, useItem, useLive } from "../../../dist/react.js";
  import { openStore } from "../../../dist/sqlite.js";

  const Book = z.object({
    id: z.number(), title: z.string(), state: z.enum(["in", "out"]).default("in"), pages: z.number(), isbn: z.string().brand("isbn").optional(),
    reader: z.string().nullable(), tags: z.array(z.string()), shelf: z.object({ row: z.literal([1, 2]), side: z.string() }).optional(),
    loans: z.array(z.object({ to: z.string(), days: z.number() })), extra: z.any(), counts: z.record(z.string(), z.number()),
    cover: z.discriminatedUnion("kind", [z.object({ kind: z.literal("soft") }), z.object({ kind: z.literal("hard"), cloth: z.boolean() })]),
  });
  const Member = v.object({ name: v.string(), age: v.optional(v.number(), 18) });
  const Note = type({ id: "string", text: "string", "pinned?": "boolean" });
  const schema = { Book, Member: { type: Member, id: "name" }, Note } as const;
  type Book = z.output<typeof Book>;
  const store = new Store({ schema }), members = store.collection("Member");
  declare const db: Connection<typeof schema>, text: string, maybe: number | undefined, book: Book;

  type Same<A, B> = 0 extends 1 & A ? false : [A, keyof A] extends [B, keyof B] ? ([B, keyof B] extends [A, keyof A] ? true : A) : A;
  type Unknowns<T> = { [Name in keyof T]-?: unknown extends T[Name] ? Name : never }[keyof T];
  declare function is<T>(...values: T[]): void;
  declare function exactly<T>(): <U>(value: U, ...differs: Same<U, T> extends true ? [] : [never]) => void;
`;

/** A query, and the type of its rows' values. */
const ROWS = [
  [
    "Book{id: ?i, state: ?s, reader: ?r, tags: ?t} at root order by ?i",
    '{ i: number; s: "in" | "out"; r: string | null; t: string[] }',
  ],
  ["Member{age: ?a}, Note{text: ?t, pinned?: ?p}", "{ a: number; t: string; p?: boolean }"],
  [
    'Book{shelf: {row: ?r}, "loans": [..., {days: ?d}], tags: [?t, ...?more]}',
    "{ r: 1 | 2; d: number; t: string; more: string[] }",
  ],
  ["Book{cover: {cloth: ?c}, counts: {any: ?n}, extra: {a: [?x]}}", "{ c: boolean; n: number; x: unknown }"],
  ['?b @ Book{state: ?s @ "in" | "out", shelf: Shelf{side: ?side}}', '{ b: Book; s: "in" | "out"; side: string }'],
  ["Book{reader: ?r}, Member{name: ?r}", "{ r: string }"],
  ["Book{reader: ?r}, Member{name: ?r, age: ?a} optional", "{ r: string | null; a?: number }"],
  ["Book{id: ?x} | Note{id: ?x, text: ?t}", "{ x: number | string; t?: string }"],
  ["a | ?n @ Member{} | f(1)", "{ n?: unknown }"],
  ["Book{id: ?x} | f(?x), g(?y), Book{id: ?y} optional", "{ x: unknown; y: unknown }"],
  [
    "Book{id: ?i}, view(?i, ?x), ?t in [1], f(Note{text: ?n} + 1) under ?i",
    "{ i: number; x: unknown; t: unknown; n: string }",
  ],
  [
    "Book{?k: ?v, ...?rest}, ?T{id: ?i}, {title: ?t}",
    "{ k: unknown; v: unknown; rest: unknown; T: unknown; i: unknown; t: unknown }",
  ],
  [
    "Book{state: ?s, pages: ?p} select ?s, count(), sum(?p) as ?all, sum(?p * 2) as ?twice, ?all as ?again",
    '{ s: "in" | "out"; count: number; all: number; twice: number; again: number }',
  ],
  ["Book{title: ?t, pages: ?p} select sum(?t) as ?odd, max(?p) as ?most", "{ odd?: number; most?: unknown }"],
  [
    "?b @ Book{} where ?b.pages > 1 select distinct ?b.title, ?b.shelf.row, ?b.cover.cloth, ?b.cover.kind",
    '{ title: string; row?: 1 | 2; cloth?: boolean; kind: "soft" | "hard" }',
  ],
  ["Member{}, ?b @ Book{} optional select ?b.title", "{ title?: string }"],
  ["?b @ Book{} select Book{...?b, late: true} as ?b order by ?b.late", "{ b?: unknown }"],
  [
    "Member{name: ?m}, (Book{reader: ?m, title: ?t} select ?m, ?t, count() as ?n)",
    "{ m: string; t: string; n: number }",
  ],
  ["Member{name: ?m}, (Book{reader: ?m, title: ?t} where ?t > ?m) optional", "{ m: string; t?: string }"],
  ["with thick(?x): Book{id: ?x, pages: ?p} where ?p > 9; thick(?p), Note{id: ?x};", "{ p: unknown; x: string }"],
  ["reach(?a, ?b) along (Book{id: ?a, pages: ?b} select ?a, ?b)", "{ a: unknown; b: unknown }"],
  ["let s = ?x in Book{title: s, id: ?i}", "{ x: unknown; i: unknown }"],
  [`Note{id: ?i}, ${"f(".repeat(40)}Book{id: ?deep}${")".repeat(40)}`, "{ i: string; deep: unknown }"],
  [`Book{id: ?i, extra: ${"{a: [(".repeat(15)}?deep${")]}".repeat(15)}}`, "{ i: number; deep: unknown }"],
  [`Book{id: ?i} where ${"exists(Note{} where ".repeat(20)}true${")".repeat(20)}`, "{ i: number }"],
  [`Note{id: ?i}, ${"(Member{}, ".repeat(20)}Book{id: ?deep}${")".repeat(20)}`, "{ i: string; deep: unknown }"],
  [`Book{id: ?i, pages: ${"1 | ".repeat(150)}2}`, "{ i: number }"],
  [`Book{id: ?i} where ${"?i > 1.5 or ".repeat(400)}true`, "{ i: number }"],
  [`?b @ Book{} select ${"?b.id, ".repeat(100)}?b.title`, "{ id: number; title: string }"],
  [`Book{id: ?i, tags: [${"_, ".repeat(400)}_]}`, "Record<string, unknown>"],
];

/** Lines that must compile. */
const FINE = `
  store.find('Book{pages: -2.5, isbn: "978", reader: null, shelf: {row: 2}, cover: {cloth: true}, extra: x + 1, title: "a\\\\"b"} # titel: 1');
  store.find('Book{state: ?s, title: ?t} where ?s != "out" and ?t == "x" and ?s == lower("IN")'), store.find("Other{titel: x}");
  interface Asked { id: number; tag: string; other: Date }
  store.find("Book{id: $id, tags: [..., $tag, ...]} limit $n", { ...({} as Asked), n: 1 }, { limit: 1 }), store.count("Book{id: $id}", {} as Asked);
  store.find("Book{...$f, tags: $tags}, view(?x)", { f: { state: "in", id: maybe }, tags: ["a"] as const, forTheView: 1 });
  store.find("Book{id: $x} | Note{id: $x}", { x: "a" }), store.find("Book{reader: $r} where $r == null", { r: null }), store.find("Book{id: $u.id}", { u: {} });
  exactly<"in" | "out">()(store.find(maybe ? "Book{state: ?s} order by ?s" : "Book{state: ?s}")[0].values.s);
  exactly<unknown>()(store.find(text, { any: 1 })[0].values.any), exactly<unknown>()(store.find(text as any)[0].values.any), store.find(\`Book{id: \${maybe}}\`);
  exactly<Term>()(store.find("?b @ Book{} select ?b.title")[0].bindings.title), store.countBy("Book{state: ?s, id: $id}", ["s"], { id: 1 })[0].group.s;

  const TITLES = compile("Book{id: $id, title: ?t, extra: ?x}"), STATED = TITLES.as<{ x: Date }>();
  is<{ t: string; x: Date }>(store.find(STATED, { id: 1 })[0].values), is<RowOf<typeof TITLES, typeof schema>>(...db.find(TITLES, { id: 1 }));
  let either = compile("f(?x)"); either = compile("g(?x)"); is<Query>(TITLES), is<Row>(...store.find(TITLES, { id: 1 }));
  db.live(TITLES, { id: 1 }).subscribe(([row]) => is<string>(row.values.t)), store.watch(TITLES, { id: 1 }).subscribe(({ added }) => is<string>(added[0].values.t));
  is<string>(useLive(db, maybe ? TITLES : null, { id: maybe })[0].values.t), useLive(store, null), useCount(store, maybe ? "Book{id: $id}" : undefined, { id: maybe });
  exactly<Readonly<Book> | undefined>()(useItem(db.collection("Book"), maybe));

  members.put({ name: "Ada" }), members.update("Ada", (member) => member.age++), exactly<number>()(members.get("Ada")!.age);
  store.collection("Book").put({ ...store.collection("Book").get(1)!, title: "" }), exactly<boolean | undefined>()(store.collection("Note").get("a")!.pinned);
  is<ReadonlyStore>(store, db), is<Store>(store), is<Connection>(db), is<Store<typeof schema>>(openStore("a.db", { schema })), is<Promise<typeof db>>(connect("url", { schema }));
  is<Promise<number>>(db.optimistic((tx) => tx.find("Book{id: ?i}")[0].values.i).confirm()), store.changes$.subscribe(({ committed }) => committed.length);
  class Library extends Store<typeof schema> { titles = (): string[] => this.find("Book{title: ?t}").map(({ values }) => values.t); }
`;

/** The mistakes that an app's author makes, and what the error must say. */
const MISTAKES = [
  ['store.find("Book{titel: ?t}")', "Book has no field titel"],
  ['store.count("Book{shelf: {rwo?: _}}")', "Book.shelf has no field rwo"],
  ['db.live("Member{}, (Book{loans: [..., {dayz: _}]} limit 1) optional")', "Book.loans.* has no field dayz"],
  ['store.watchCount("Member{name: ?n} where not exists(Book{raeder: ?n})")', "Book has no field raeder"],
  ['store.watch("with out(?i): Book{idd: ?i}; out(?i)")', "Book has no field idd"],
  ['store.find("reach(1, ?b) along (Book{id: ?a, next: ?b} select ?a, ?b)")', "Book has no field next"],
  ['store.find("?b @ Book{} select ?b.name")', "?b has no field name"],
  ['store.find("?b @ Book{} where ?b.shelf.floor > 1")', "?b.shelf has no field floor"],
  ['store.countBy("?n @ Note{} order by ?n.txet", ["n"])', "?n has no field txet"],
  ['store.find(compile("Member{nmae: _}").as<{}>())', "Member has no field nmae"],
  ['useLive(db, maybe ? "Note{txet: _}" : null)', "Note has no field txet"],
  [`store.find('Book{state: "in" | "lost"}')`, "Book.state cannot be the string 'lost'"],
  [`store.find('Book{state: ?s} where ?s == "lost"')`, "?s cannot be the string 'lost'"],
  ['store.find("Book{state: out}")', "Book.state cannot be the symbol out"],
  [`store.find('Book{id: "1"}')`, "Book.id cannot be the string '1'"],
  ['store.find("Book{title: -1.5}")', "Book.title cannot be a number"],
  ['store.find("Book{shelf: {row: 3}}")', "Book.shelf.row cannot be the number 3"],
  ['store.find("Book{title: null}")', "Book.title cannot be null"],
  [`store.find('Book{tags: "a"}')`, "Book.tags cannot be the string 'a'"],
  ['store.find("Book{title: [_]}")', "Book.title is no list"],
  ['store.find("Book{loans: {to: _}}")', "Book.loans is no record"],
  ['store.find("Book{id: $id}")', "Expected 2-3 arguments"],
  ['store.find("Book{id: $id}", { bookId: 1 })', "'id' is missing"],
  ['store.find("Book{id: $id}", { id: "1" })', "'string' is not assignable to type 'number'"],
  ['store.find("Book{pages: ?p} where ?p > $least", { min: 1 })', "'least' is missing"],
  ['store.find("Book{...$f}", { f: { titel: "a" } })', "'titel' does not exist"],
  ['useCount(store, "Book{id: $id}", { id: maybe })', "'undefined' is not assignable"],
  ['store.find("Book{title: ?t}")[0].values.title', "'title' does not exist"],
  ['store.find("Book{pages: ?p}")[0].values.p.trim()', "'trim' does not exist on type 'number'"],
  ['store.find("Note{pinned?: ?p}")[0].values.p.valueOf()', "possibly 'undefined'"],
  ['store.collection("Books")', '"Books"'],
  ["members.put({ age: 3 })", "'name' is missing"],
  ['members.put({ name: "Ada", aeg: 3 })', "'aeg' does not exist"],
  ['store.collection("Note").replace([{ id: "a", text: 1 }])', "'number' is not assignable to type 'string'"],
  ['store.collection("Book").update(1, (book) => (book.state = "lost"))', '"lost"'],
  ["members.get(1)", "'number' is not assignable"],
  ['useItem(db.collection("Book"), "1")', "not assignable"],
  ['members.get("Ada")!.age = 1', "read-only"],
  ['db.collection("Book").put(book)', "'put' does not exist"],
];

const rowLine = ([query, values]) =>
  `{ const { values } = store.find(${JSON.stringify(query)})[0]; type Due = ${values}; is<Same<typeof values, Due>>(true); is<Same<[Unknowns<typeof values>], [Unknowns<Due>]>>(true); }`;

const LINES = [...HEAD.split("\n"), ...FINE.split("\n"), ...ROWS.map(rowLine), ...MISTAKES.map(([code]) => `${code};`)];
const errors = new Map<string, string>();

beforeAll(() => {
  const file = join(__dirname, "program.mts");
  const options = { strict: true, module: ts.ModuleKind.Node20, types: [], skipLibCheck: true };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === file ? LINES.join("\n") : ts.sys.readFile(name));
  const program = ts.createProgram([file], options, host);
  const source = program.getSourceFile(file);
  for (const { start, messageText } of ts.getPreEmitDiagnostics(program, source)) {
    const line = LINES[source.getLineAndCharacterOfPosition(start ?? 0).line];
    errors.set(line, `${errors.get(line) ?? ""}${ts.flattenDiagnosticMessageText(messageText, " ")}`);
  }
}, 180_000);

test("rows have the types that the schema gives, and all that is right compiles", () => {
  const unexpected = [...errors].filter(([line]) => !MISTAKES.some(([code]) => line === `${code};`));
  expect(unexpected.map(([line, error]) => `${line.slice(0, 200)}: ${error.slice(0, 600)}`)).toEqual([]);
});

test.each(MISTAKES)("%s is refused with: %s", (code, words) => {
  expect(errors.get(`${code};`)).toContain(words);
});
