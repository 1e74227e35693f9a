import { spawnSync } from "node:child_process";
import { Store } from "../../src/index";
import { refusal } from "../refusal";
import { numbered } from "../work/cost";

/** The code with which a program is refused in a small heap. */
function inSmallHeap(program: string): string {
  const text = `const store = new (require(".").Store)(); try { ${program} } catch (error) { console.log(error.code); }`;
  return spawnSync(process.execPath, ["--max-old-space-size=128", "-e", text], { encoding: "utf8" }).stdout.trim();
}

test.each(["term([...?s, ...?s])", "term([1, ...?s, 2, ...?s, ...?s])"])(
  "a view that grows by %s is refused",
  (next) => {
    expect(inSmallHeap(`store.define("grown([1])", "grown(${next}): grown(?s)"); store.count("grown(_)");`)).toBe(
      "memory-limit",
    );
  },
);

test.each([1200, 1500])("so is a query whose %i operators would fill the heap", (count) => {
  const sources = numbered(count, (i) => `p(?k, ?v${i}) optional`);
  expect(inSmallHeap(`store.put("k", "p(1, 2)"); store.count("p(?k, _), ${sources}");`)).toMatch(
    /^(memory|nesting)-limit$/,
  );
});

test("a chain of views that is too long for the stack is refused, and a part of it still works", () => {
  const store = new Store();
  store.put("k", "p(1)");
  store.define(...numbered(2000, (i) => `v${2000 - i}(?a): v${1999 - i}(?a)`), "v0(?a): p(?a)");
  for (const way of ["count", "watch", "explain"])
    expect(refusal(() => store[way]("v2000(?a)")).code).toBe("nesting-limit");
  expect(store.count("v40(?a)")).toBe(1);
});

test("a guard function that fills the stack keeps its own error", () => {
  const endless = () => 1 + endless();
  const store = new Store({ functions: { endless } });
  store.put("k", "p(1)");
  expect(() => store.count("p(?a) where endless(?a)")).toThrow(/call stack/);
});

test("an empty list after in gives no rows, whatever else the query has", () => {
  const store = new Store();
  store.putAll(numbered(200, (i): [string, string] => [`k${i}`, `p(${i % 9}, ${i % 4})`]));
  for (const rest of ["", "order by ?a limit 3", "order by ?b desc limit 1 offset 2", "limit 2"])
    for (const list of ["$none", "[]"])
      expect(store.find(`p(?a, ?b) where ?a in ${list} ${rest}`, { none: [] })).toEqual([]);
});
