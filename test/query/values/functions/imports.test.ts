import { Store } from "../../../../src/index";

const store = new Store();
store.put("one", "1");

/** Whether `file` is among the first `count` keys that the import may mean. */
const means = (key: string, text: string, file: string, count = 99) =>
  store.count("_ where $file in slice(resolve($key, $text), 0, $count)", { key, text, file, count }) === 1;

test.each([
  ["src/a.ts", "./b", "src/b.ts"],
  ["src/a.ts", "./b.model", "src/b.model.tsx"],
  ["src/ui/a.tsx", "../lib", "src/lib/index.js"],
  ["src/ui/a.ts", "..", "src/index.ts"],
  ["a.js", ".", "index.js"],
  ["a.js", "../../b/./c.cjs", "../../b/c.cjs"],
  ["./a.js", "./b", "./b.js"],
  ["/p/a.mts", "../../b.mjs", "/b.mts"],
])("in %s, %s may be %s", (key, text, file) => expect(means(key, text, file)).toBe(true));

test("TypeScript means the source of a compiled file first, and JavaScript the file itself", () => {
  expect([means("a.ts", "./b.js", "b.ts", 1), means("a.js", "./b.js", "b.js", 1)]).toEqual([true, true]);
});

test("a folder is no file, and a package has no key", () => {
  expect(means("src/a.ts", "./b/", "src/b.ts")).toBe(false);
  expect(store.count('_ where resolve("src/a.ts", "rxjs") == []')).toBe(1);
  expect(store.count('?n where bound(resolve("a.ts", ?n))')).toBe(0);
});
