import { Store } from "../../../src";
import { numbered, workOf } from "../../work/cost";

const TASKS = 600;

/** The way up from the owners 0 to 2 leads to a third of the tasks each, so their watchers bring on an index. */
function watched(owners: number, notify = () => {}): Store {
  const store = new Store();
  store.putAll(numbered(TASKS, (i) => [`t${i}`, { owner: i, priority: i % 3 }]));
  for (let i = 0; i < owners; i++) store.watch("{owner: $owner} at root", { owner: 2 - i }).subscribe(notify);
  return store;
}

test("subscribers hear of a write before an index is updated, and still find it by that index", () => {
  let onDelta = () => {};
  const store = watched(3, () => onDelta());
  let heardAt = 0;
  onDelta = () => (heardAt = store.stats().work);
  store.set("t10", ["owner"], 2);
  expect(store.stats().work).toBeGreaterThan(heardAt);

  let keys: string[] = [];
  onDelta = () => (keys = store.find("{owner: 2} at root").map(({ key }) => key));
  store.set("t11", ["owner"], 2);
  expect(keys).toEqual(["t2", "t10", "t11"]);
});

test("watchers that have read an index only for their first rows do not keep it", () => {
  const costOfWrite = (store: Store) => workOf(store, () => store.set("t10", ["owner"], 2));
  const plain = costOfWrite(watched(1));
  expect(costOfWrite(watched(3))).toBeGreaterThan(plain);
  const store = watched(3);
  for (let i = 0; i < 4000; i++) store.set("t20", ["owner"], 100 + (i % 2));
  expect(costOfWrite(store)).toBe(plain);
});
