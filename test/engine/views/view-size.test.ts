import { Store } from "../../../src/index";
import { expectFlat, followed, numbered, workOf } from "../../work/cost";

const HITS = [
  "hit(?id): Doc{id: ?id, title: $q};",
  "hit(?id): Doc{id: ?id, title: ?t} where search(?t, $q); hit(?id): Note{of: ?id, text: ?t} where search(?t, $q);",
];

test.each(
  HITS.flatMap((hit) =>
    ["", " order by ?d.id desc limit 5"].map((top) => `with ${hit} ?d @ Doc{id: ?id}, hit(?id)${top}`),
  ),
)("a join starts from a view that a $name makes small: %s", (query) => {
  const cost = (size: number) => {
    const store = new Store();
    store.putAll(
      numbered(size, (id) => [`${id}`, `[Doc{id: ${id}, title: "w${id}x"}, Note{of: ${id}, text: "n${id}"}]`]),
    );
    store.count(query, { q: "w1x" });
    return workOf(store, () => {
      expect(store.count(query, { q: "w7x" })).toBe(1);
      const changes = followed(store, query, { q: "w7x" });
      store.set("9", [0, "title"], '"w7x"');
      expect(changes()).toBe(1);
    });
  };
  expectFlat(cost, 100, 600);
});
