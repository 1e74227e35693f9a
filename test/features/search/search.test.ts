import { Store } from "../../../src/index";
import { refusal } from "../../refusal";
import { expectFlat, followed, numbered, workOf } from "../../work/cost";

test.each([
  ["Große Pläne", "PLANE gross", true],
  ["Große Pläne", "lane", false],
  ["ticket #123456789012345678901234567890123456789", "123456789012345678901234567890123456", true],
  ["ticket #123456789012345678901234567890123456789", "123456789012345678901234567890123450", false],
  ["Learn C#", "c#", true],
  ["Learn Cobol", "c#", false],
  ["it’s l'heure", "its heure", true],
  ["its", "it's", true],
  ["保存エラー", "エラ 存", true],
  ["保存", "存保", false],
  ["한국어", "국", false],
  ["мой", "мои", false],
  ["a 🙂", "\ud83d", false],
  [["left", 3, null, "right"], "ri le", true],
  [["left", "right"], "leftright", false],
  [null, "nu", false],
  [null, " ", true],
  ["null", null, false],
])("in %j, %j is found: %s", (text, words, expected) => {
  const store = new Store();
  store.put("a", { text });
  expect(store.count("{text: ?t} where search(?t, $words)", { words })).toBe(Number(expected));
});

test.each(["search(?t)", "search(?t, 5)", "search(1 + 1, ?t)", "search(?t, [a])"])("%s is refused", (guard) => {
  expect(refusal(() => new Store().find(`?t where ${guard}`)).code).toBe("bad-guard");
});

function docs(size: number): Store {
  const store = new Store();
  store.putAll(numbered(size, (id) => [`${id}`, `D{id: ${id}, title: "Fix w${id}x", tags: ["t${id}x", bug]}`]));
  store.put("saved", 'saved("w7x")');
  return store;
}

const INDEXED = [
  "D{title: ?t} where search(?t, $q)",
  "?d @ D{} where search([?d.title, ?d.notes, ...?d.tags], $q)",
  "?d @ D{} where search(?d.title, $q) or search(?d.tags, $q)",
  "?d @ D{} where $q == null or search(?d.title, $q)",
  "?d @ D{} where search(?d.title, $q) order by ?d.id desc limit 5",
  "with doc(?t): D{title: ?t} where search(?t, $q); doc(?t)",
];

test.each([...INDEXED, "saved(?w), D{title: ?t} where search(?t, ?w)"])(
  "the index serves %s, also after a write",
  (query) => {
    const cost = (size: number) => {
      const store = docs(size);
      store.count(query, { q: "w1x" });
      return workOf(store, () => {
        store.set("9", ["title"], '"W7X, fixed"');
        expect(store.find(query, { q: "fix w7x" })).toHaveLength(2);
      });
    };
    expectFlat(cost, 100, 600);
  },
);

test.each(INDEXED)("a write visits only the watchers whose words it has, of %s", (query) => {
  const cost = (watchers: number) => {
    const store = docs(300);
    const changes = numbered(watchers, (i) => followed(store, query, { q: `w${i}x` }));
    const work = workOf(store, () => store.set("3", ["title"], '"w4x"'));
    expect(changes.flatMap((count, i) => (count() > 0 ? i : []))).toEqual([3, 4]);
    return work;
  };
  expectFlat(cost, 10, 60);
});

test("the index forgets deleted texts, and follows a rollback and an undo", () => {
  const store = docs(300);
  const count = (q: string) => store.count(INDEXED[0], { q });
  expect(count("w29")).toBe(11);
  const transaction = store.begin();
  store.modify("D{id: ?id} where ?id != 290 delete");
  expect([count("w29"), count("fix")]).toEqual([1, 1]);
  transaction.rollback();
  store.modify('?d @ D{} where search(?d.title, "w29") set ?d.title = "done"');
  expect([count("w29"), count("do")]).toEqual([0, 11]);
  store.undo();
  expect([count("w29"), count("do")]).toEqual([11, 0]);
});

test("explain names the index, and why the test that fails", () => {
  const store = docs(300);
  expect(store.explain(INDEXED[0], { q: "w29" }).sources).toEqual([
    { pattern: "D{title: ?t}", start: "an index of the words in title", candidates: 11 },
  ]);
  expect(store.why('D{title: ?t} where search(?t, "ix")', "5").reason).toContain(
    'search(?t, "ix") is false with ?t = "Fix w5x"',
  );
});

test.each(["bug in ?tags", "?state == open"])("a page starts from a word that is rarer than %s", (filter) => {
  const store = new Store();
  const fields = (id) =>
    `title: ${id < 2940 ? "usual" : "rare"}, ${id % 6 ? "tags: [], state: done" : "tags: [bug], state: open"}`;
  store.putAll(numbered(3000, (id) => [`${id}`, `D{id: ${id}, ${fields(id)}}`]));
  const page = `D{id: ?id, title: ?t, tags: ?tags, state: ?state} where search(?t, $q) and ${filter} order by ?id limit 5`;
  // This builds the indexes.
  for (const q of ["", "rare"]) store.find(page, { q });
  store.count("D{title: ?t} where search(?t, rare)");
  expect(workOf(store, () => expect(store.find(page, { q: "rare" })).toHaveLength(5))).toBeLessThan(300);
});
