import * as v from "valibot";
import { z } from "zod";
import { parse, Store, Term, TermNode } from "../../../src";
import { openStore } from "../../../src/sqlite";
import { esModule } from "../../es-module";
import { refusal } from "../../refusal";
import { newPath } from "../../storage/scratch";
import { contents, recorded } from "../../stores";

const { type } = esModule("arktype");

const LIBRARIES = {
  Zod: {
    Book: z.object({
      id: z.number(),
      title: z.string().trim(),
      lent: z.boolean().default(false),
      shelf: z.object({ row: z.number().default(1) }).optional(),
    }),
    Member: { type: z.object({ name: z.string() }), id: "name" },
  },
  Valibot: {
    Book: v.object({
      id: v.number(),
      title: v.pipe(v.string(), v.trim()),
      lent: v.optional(v.boolean(), false),
      shelf: v.optional(v.object({ row: v.optional(v.number(), 1) })),
    }),
    Member: { type: v.object({ name: v.string() }), id: "name" },
  },
  ArkType: {
    Book: type({ id: "number", title: "string.trim", lent: "boolean = false", "shelf?": { row: "number = 1" } }),
    Member: { type: type({ name: "string" }), id: "name" },
  },
};

const EMMA = 'Book{id: 1, title: "Emma", lent: false}';
const pathsOf = ({ issues }) => [...issues].map(({ path }) => [...path].map((step) => step.key ?? step).join("."));

describe.each(Object.entries(LIBRARIES))("with %s", (_, schema) => {
  let store, books;
  beforeEach(() => {
    store = new Store({ schema });
    books = store.collection("Book");
    books.put({ id: 1, title: " Emma " });
  });

  test("an item is a record with its head, under the key of its id, as the schema gives it back", () => {
    store.collection("Member").put({ name: "a/b" });
    expect(contents(store)).toEqual({ "Book/1": EMMA, "Member/a/b": 'Member{name: "a/b"}' });
    expect([books.get(1), books.has(1)]).toEqual([{ id: 1, title: "Emma", lent: false }, true]);
    expect([books.get(2), books.has(2), books.delete(2), books.delete(1)]).toEqual([undefined, false, false, true]);
  });

  test("update stores what the schema gives back, and put takes what get gives", () => {
    const commits = recorded(store.changes$);
    books.update(1, (book) => void Object.assign(book, { title: "Kim ", shelf: {}, lent: undefined }));
    expect(books.get(1)).toEqual({ id: 1, title: "Kim", lent: false, shelf: { row: 1 } });
    books.put(books.get(1));
    books.put({ ...books.get(1), title: " Kim" });
    expect(commits.map(({ changes: [{ op }] }) => op)).toEqual(["set"]);
    expect(refusal(() => books.update(2, () => {})).code).toBe("missing-key");
  });

  test.each([
    ["put", "title", () => books.put({ id: 2, title: 7 })],
    ["update", "shelf.row", () => books.update(1, (book) => void (book.shelf = { row: "top" }))],
    ["replace", "title", () => books.replace([{ id: 2, title: "Kim" }, { id: 3 }])],
    ["a symbol from set", "title", () => store.set("Book/1", ["title"], "Kim")],
    ["a rule", "lent", () => store.rewrite("false => 0")],
    ["a live node", "title", () => store.node("Book/1", ["title"]).substituteCopy(TermNode.from("1"))],
    ["a default that is missing", "lent", () => store.remove("Book/1", ["lent"])],
    ["a nested default that is missing", "shelf.row", () => store.insert("Book/1", ["shelf"], {})],
    ["a lost head", "", () => store.put("Book/1", { ...books.get(1) })],
    ["another head", "", () => store.put("Book/x", 'Member{name: "x"}')],
    ["another key", "id", () => store.put("emma", EMMA)],
    ["a new id", "id", () => books.update(1, (book) => void book.id++)],
  ])("refuses %s, at '%s', and leaves no trace", (_, path, write) => {
    const commits = recorded(store.changes$);
    const error = refusal(() => store.transact(() => (store.put("other", "1"), write())));
    expect([error.code, pathsOf(error)]).toEqual(["invalid", [path]]);
    expect(error.reason).toContain(path ? `at ${path}, ` : "the head Book");
    expect([contents(store), commits, store.version]).toEqual([{ "Book/1": EMMA }, [], 1]);
  });

  test("only what a commit leaves is checked, and only roots", () => {
    store.transact((tx) => (tx.remove("Book/1", ["lent"]), tx.insert("Book/1", ["lent"], true)));
    store.putAll(Object.entries({ "Books/1": "Book(1)", Book: "[Book{}]", "old/Book/1": {} }));
    expect([books.get(1).lent, store.size]).toEqual([true, 4]);
  });
});

const Note = z.looseObject({ id: z.union([z.number(), z.string()]) });

test("get gives one frozen object until the item changes, and then keeps the parts that have not", () => {
  const store = new Store({ schema: { Note } });
  const notes = store.collection("Note");
  notes.put({ id: 1, tags: ["a"], by: { name: "Ada" } });
  store.put("Note/2", "let s = [1] in Note{id: 2, a: s, b: s}");
  const [first, shared] = [notes.get(1), notes.get(2)];
  expect(() => store.transact(() => (notes.replace([]), notes.put({})))).toThrow("no valid Note");
  expect(notes.get(1)).toBe(first);
  expect(store.collection("Note").get(2)).toBe(shared);
  notes.update(1, (note) => note.tags.push("b"));
  expect([Object.isFrozen(first.tags), first.tags, notes.get(1).tags]).toEqual([true, ["a"], ["a", "b"]]);
  expect(notes.get(1).by).toBe(first.by);
});

test("update keeps the heads, spelling and sharing of what it and the schema leave alone", () => {
  const store = new Store({ schema: { Note: Note.extend({ seen: z.number().default(0), by: z.object({}) }) } });
  store.put("Note/1", "let s = [1] in Note{id: 1, price: 2.50, f: x + 1, a: s, b: s, seen: 3, by: By{old: 1}}");
  store.collection("Note").update(1, (note) => delete note.seen);
  expect(String(store.get("Note/1"))).toBe(
    String(parse("let s = [1] in Note{id: 1, price: 2.50, f: x + 1, a: s, b: s, by: By{}, seen: 0}")),
  );
});

test("a stored value may be untidy, but not of another kind than the schema gives back", () => {
  const Note = z.object({ id: z.number(), text: z.string().trim(), n: z.coerce.number(), at: z.coerce.date() });
  const store = new Store({ schema: { Note } });
  store.collection("Note").put({ id: 1, text: "", n: "2", at: new Date(0) });
  store.set("Note/1", ["text"], Term.fromJS(" a "));
  expect(store.collection("Note").get(1)).toEqual({ id: 1, text: " a ", n: 2, at: "1970-01-01T00:00:00.000Z" });
  expect(pathsOf(refusal(() => store.set("Note/1", ["n"], Term.fromJS("3"))))).toEqual(["n"]);
});

test("replace is one commit of what differs, among its own items", () => {
  const store = new Store({ schema: { Note, Notes: Note } });
  const notes = store.collection("Note");
  store.collection("Notes").put({ id: 1 });
  notes.replace([{ id: 1 }, { id: 2 }, { id: "*" }]);
  const commits = recorded(store.changes$);
  for (let i = 0; i < 2; i++) notes.replace(new Set([{ id: 4 }, { id: 2, text: "" }, { id: 1 }]));
  expect(commits.map(({ changes }) => changes.map(({ op, key }) => `${op} ${key}`).sort())).toEqual([
    ["delete Note/*", "put Note/2", "put Note/4"],
  ]);
});

test("a commit asks the schema only about the roots that it changes", () => {
  let asked = 0;
  const store = new Store({ schema: { Note: Note.refine(() => ++asked) } });
  store.putAll(Array.from({ length: 500 }, (_, id) => [`Note/${id}`, `Note{id: ${id}, n: 0}`]));
  asked = 0;
  store.transact((tx) =>
    [1, 2, 3].forEach((n) => (tx.set("Note/7", ["n"], n), tx.delete(`Note/${n}`), tx.put("n", n))),
  );
  expect(asked).toBe(1);
});

test("what a file holds is checked only once it is written here, also by an undo", () => {
  const path = newPath();
  const [plain, store] = [openStore(path), openStore(path, { schema: LIBRARIES.Zod })];
  plain.put("Book/1", "Book{id: 1, title: 5}");
  expect(refusal(() => store.insert("Book/1", ["lent"], true)).code).toBe("invalid");
  expect(store.collection("Book").get(1)).toEqual({ id: 1, title: 5 });
  store.collection("Book").update(1, (book) => (book.title = "Emma"));
  expect(refusal(() => store.undo()).code).toBe("invalid");
  expect(plain.transact(contents)).toEqual({ "Book/1": EMMA });
  for (const each of [plain, store]) each.close();
});

test("a schema cannot wait, and cannot write", () => {
  const put = (Note) => {
    const store = new Store({ schema: { Note: Note(() => store.put("log", "1")) } });
    return [refusal(() => store.put("Note/1", "Note{id: 1}")).code, store.size];
  };
  expect(put(() => v.customAsync(() => Promise.reject(new Error("offline"))))).toEqual(["bad-argument", 0]);
  expect(put((write) => v.pipe(v.any(), v.check(write)))).toEqual(["bad-transaction", 0]);
});

test.each([
  ["for each head", () => new Store({ schema: Note })],
  ["for each head", () => new Store({ schema: new Map([["Note", Note]]) })],
  ["no Standard Schema", () => new Store({ schema: { Note: Note.shape } })],
  ["no Standard Schema", () => new Store({ schema: { Note: undefined } })],
  ["cannot be one", () => new Store({ schema: { "a/b": Note } })],
  ["did you mean Note?", () => new Store({ schema: { Note } }).collection("Noet")],
  ["no schema for the head", () => new Store().collection("toString")],
  ["An id is a string or a number", () => new Store({ schema: { Note } }).collection("Note").get({ id: 1 })],
  ["takes a function", () => new Store({ schema: { Note } }).collection("Note").update(1, {})],
  ["an array of items", () => new Store({ schema: { Note } }).collection("Note").replace({ id: 1 })],
])("a bad argument is refused: %s", (words, call) => {
  expect(refusal(call)).toMatchObject({ code: "bad-argument", message: expect.stringContaining(words) });
});

test("an item without an id says how to name another field", () => {
  const notes = new Store({ schema: { Note: z.object({ slug: z.string() }) } }).collection("Note");
  expect(refusal(() => notes.put({ slug: "a" }))).toMatchObject({
    code: "invalid",
    hint: expect.stringMatching(/type, id/),
  });
});
