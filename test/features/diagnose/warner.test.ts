import { compile, Store, TermNode } from "../../../src";
import { CoreStore } from "../../../src/store/store";
import { refusal } from "../../refusal";
import { contents, storeOf } from "../../stores";

let store: Store;
let told: string[];
beforeEach(() => {
  told = [];
  store = storeOf({ a: 'Book{id: 1, title: "Emma"}' }, { onWarning: ({ code }) => told.push(code) });
});

test.each([
  ["find", (text) => store.find(compile(text))],
  ["count", (text) => store.count(text)],
  ["countBy", (text) => store.countBy(text, ["t"])],
  ["watch", (text) => store.watch(text).subscribe()],
  ["live", (text) => store.live(text).subscribe()],
  ["watchCount", (text) => store.watchCount(text).subscribe()],
])("%s warns once of a text that finds nothing", (_, ask) => {
  for (const text of ["Book{title: ?t} | Bok{}", "Book{titel: ?t}", "Book{titel: ?t}"]) ask(text);
  expect(told).toEqual(["unknown-field"]);
});

test("nothing is said on an empty store, or of a pattern that was built by hand", () => {
  store.find(TermNode.from("Bok{}"));
  store.delete("a");
  store.find("Bok{}");
  store.undo();
  expect(told).toEqual([]);
  store.find("Bok{}");
  expect(told).toEqual(store.explain("Bok{}").warnings.map(({ code }) => code));
  expect(told).toHaveLength(1);
});

test("a text is looked at again for parameters of another kind", () => {
  for (const id of [2, 3, "1", "1"]) store.find("Book{id: ?id} where ?id > $id", { id });
  expect(told).toEqual(["mixed-kinds"]);
});

test("a rule is warned of before it writes, so a listener that throws stops it", () => {
  const strict = storeOf(contents(store), {
    onWarning(warning) {
      throw warning;
    },
  });
  expect(refusal(() => strict.rewrite("Book{id: 1} => Book{lent: 2}")).code).toBe("dropped-field");
  expect(refusal(() => strict.normalize({ next: "Book{id: 1} => Book{lent: 3}" })).code).toBe("dropped-field");
  expect(strict.version).toBe(1);
});

test("the option needs a function, and the feature", () => {
  expect(refusal(() => new Store({ onWarning: true })).code).toBe("bad-argument");
  expect(refusal(() => new CoreStore({ onWarning() {} }, [])).code).toBe("left-out");
});
