import type { Path, Store, Term } from "../../src/index";
import type { Data } from "./data";
import type { Dice } from "./dice";

/** A call of one of the store's methods. */
type Edit = [method: "put" | "set" | "delete", ...args: unknown[]];

/** The nodes of a term, with their paths. */
function placesIn(term: Term, path: Path = []): { term: Term; path: Path }[] {
  const steps = term.fields ? [...term.fields.keys()] : [...term.children.keys()];
  return [{ term, path }, ...term.children.flatMap((child, i) => placesIn(child, [...path, steps[i]]))];
}

/** A record with its fields in another order, or with one more or one less. */
function reshaped(dice: Dice, data: Data, { head, fields }: Term): string {
  const written = new Map([...fields].map(([name, value]) => [name, String(value)]));
  const name = dice.pick(...data.fields);
  if (!dice.oneIn(3) && !written.delete(name)) written.set(name, data.part(dice, name));
  return `${head}{${dice.shuffled([...written]).map(([field, value]) => `${field}: (${value})`)}}`;
}

/** One change to a root. It takes two edits to move a key. */
export function randomEdits(dice: Dice, data: Data, store: Store, likelyKeys: string[]): Edit[] {
  const key = likelyKeys.length > 0 && dice.oneIn(2) ? dice.pick(...likelyKeys) : `k${dice.below(data.keys)}`;
  const put = (): Edit[] => [["put", key, data.root(dice)]];
  const root = store.get(key);
  if (!root) return put();
  const places = placesIn(root);
  const [leaves, records] = [
    places.filter(({ term }) => term.children.length === 0),
    places.filter(({ term }) => term.fields),
  ];
  const set = ({ path }: { path: Path }): Edit[] => {
    const step = path.at(-1);
    return [["set", key, path, data.part(dice, typeof step === "string" ? step : undefined)]];
  };
  return dice.any<Edit[]>(
    put,
    () => [["delete", key]],
    () => set(dice.pick(...leaves)),
    () => set(dice.pick(...leaves)),
    () => set(dice.pick(...places)),
    records.length > 0 &&
      (() => {
        const { term, path } = dice.pick(...records);
        return [["set", key, path, reshaped(dice, data, term)]];
      }),
    () => [
      ["delete", key],
      ["put", key, String(root)],
    ],
    () =>
      dice.pick<Edit[]>(
        [["put", key, String(root.share())]],
        [["put", `k${dice.below(data.keys)}`, String(root)]],
        [
          [
            "put",
            key,
            root.kind === "list" ? `[${root.children.map((child) => `(${child})`).reverse()}]` : `[${root}]`,
          ],
        ],
      ),
  );
}
