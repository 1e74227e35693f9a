// Equal lists are stored once, so few lists can stand for many records.
import { Store } from "../../../src/index";
import { expectFlat, numbered, workOf } from "../../work/cost";

const tagsOf = (i: number) => [`a${i % 4}`, `b${i % 5}`, "common", ...(i < 3 ? ["rare"] : [])];

function tagged(size: number): Store {
  const store = new Store();
  store.putAll(numbered(size, (i) => [`k${i}`, { id: i, tags: tagsOf(i), labels: [i % 2], about: { kind: i % 3 } }]));
  return store;
}

test.each<[string, (i: number) => boolean]>([
  ['tags: [..., "a1", ...]', (i) => i % 4 === 1],
  ['tags: [..., "a1", ..., "b2", ...]', (i) => i % 20 === 17],
  ['tags: [..., "a1", ...], labels: [..., 1, ...]', (i) => i % 4 === 1],
  ['tags: [..., "rare", ...], labels: [..., 1, ...]', (i) => i === 1],
  ['tags: [..., "a1", ..., "a2", ...]', () => false],
  ["about: {kind: 1}", (i) => i % 3 === 1],
])("the newest five with %s cost the same in a larger store", (fields, fits) => {
  const query = `{id: ?id, ${fields}} at root order by ?id desc limit 5`;
  const cost = (size: number) => {
    const store = tagged(size);
    const ids = store.find(query).map((row) => row.values.id);
    expect(ids).toEqual(numbered(size, Number).filter(fits).reverse().slice(0, 5));
    return workOf(store, () => store.find(query));
  };
  expectFlat(cost, 800, 3000);
});

test("a search for two elements of a list reads only the records whose list has both", () => {
  const store = tagged(2000);
  const work = (tags: string) => workOf(store, () => store.count(`{tags: [..., ${tags}, ...]} at root`));
  expect(store.count('{tags: [..., "a1", ..., "b2", ...]} at root')).toBe(100);
  expect(work('"a1", ..., "a2"')).toBeLessThan(work('"a1"') / 20);
});
