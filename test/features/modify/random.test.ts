import { LivedagError, type Path, type Row, Store } from "../../../src/index";
import { GRAPH } from "../../random/data";
import { Dice } from "../../random/dice";
import { Follower, WAYS } from "../../random/follower";
import { RUNS, SEED } from "../../random/trial";
import { ByHand, Refusal } from "./by-hand";

// A random `modify` does what a plain loop over the rows of `find` would.

/** Patterns, each with the paths from the matched node to its slots. A `#` stands for the number of the source. */
const PATTERNS: [string, Record<string, Path>][] = [
  ["N{}", {}],
  ["N{id: ?i}", {}],
  ["N{id: ?i, w?: ?v#}", { "v#": ["w"] }],
  ["N{to: ?v#, ...$f}", { "v#": ["to"] }],
  ["N{body: g(?v#)}", { "v#": ["body", 0] }],
  ["edge(?i, ?v#)", { "v#": [1] }],
  ["edge(_, ?i) | road(?i, _, _)", {}],
  ["g(?v#)", { "v#": [0] }],
  ["[_, ?v#, ...]", { "v#": [1] }],
];

/** A slot that is a node: its source, and the path from there. For `?e`, the index of the element follows that path. */
interface Slot {
  name: string;
  source: number;
  path: Path;
}
type Action = { verb: string; slot?: Slot; fields: string[]; key?: string; value?: string };

function randomModify(dice: Dice) {
  const slots: Slot[] = [];
  const sources = dice.some(1, 2, (source) => {
    const [pattern, paths] = dice.pick(...PATTERNS);
    const named = (text: string) => text.replaceAll("#", String(source));
    slots.push({ name: `n${source}`, source, path: [] });
    for (const [name, path] of Object.entries(paths)) slots.push({ name: named(name), source, path });
    const scope = source > 0 ? dice.pick("", "", " optional", " under ?n0") : dice.pick("", "", " at root");
    return `?n${source} @ ${named(pattern)}${scope}`;
  });
  const slot = () => `?${dice.pick(...slots).name}`;
  const field = () => `${slot()}.${dice.pick("id", "w", "tag")}`;
  const test = () =>
    dice.pick(
      `${field()} != $n`,
      `${field()} == $n`,
      `key(${slot()}) < "k4"`,
      `not exists(from(${field().slice(0, 3)}))`,
    );
  let clauses = dice.maybe(2, () => ` where ${test()}`);
  const overElements = dice.oneIn(5);
  if (!overElements) clauses += dice.maybe(2, () => ` order by ${field()} limit ${dice.pick("1", "1", "$n")}`);
  const targets = overElements ? [...slots, ...Array(2).fill({ name: "e", source: 0, path: ["to"] })] : slots;
  const value = () =>
    dice.pick("7", "7", "$f", slot(), field(), `${field()} + 1`, `{...${slot()}, z: 1}`, "first(N{} select count())");
  const actions = dice.some(1, 3, (): Action => {
    const fields = dice.oneIn(2) ? [] : dice.pick(["w"], ["body"], ["new"], ["new", "a"], ["w", "x"]);
    // Most fields stand below the first source, which is often a record.
    const target = { slot: fields.length > 0 && !dice.oneIn(4) ? slots[0] : dice.pick(...targets), fields };
    const key = dice.pick(`key(${slot()})`, `concat("k", ${field()})`, `concat(key(?n0), "/copy")`);
    return dice.pick<Action>(
      { verb: "set", ...target, value: value() },
      { verb: "set", ...target, value: value() },
      { verb: "delete", ...(dice.oneIn(4) ? { fields: [] } : target) },
      { verb: "put", fields: [], key, value: value() },
    );
  });
  const written = actions.map(({ verb, slot, fields, key, value }) => {
    const target = slot ? [`?${slot.name}`, ...fields].join(".") : "";
    return verb === "put" ? `put ${key}: ${value}` : `${verb} ${target}${value ? ` = ${value}` : ""}`;
  });
  const start = `with from(?r): ?r @ edge(0, _); ${sources.join(", ")}`;
  const text = `${start}${overElements ? ", ?e in ?n0.to" : ""}${clauses} ${written.join(" ")}`;
  return { text, query: start + clauses, actions, overElements };
}

/** The number of rows, and the roots afterwards. */
function byLoop(store: Store, { query, actions, overElements }: ReturnType<typeof randomModify>, params: object) {
  const model = new ByHand(store);
  const valuesOf = (value?: string) =>
    value && store.find(`${query} select ${value} as ?it`, params).map(({ bindings }) => bindings.it);
  const [values, keys] = [actions.map(({ value }) => valuesOf(value)), actions.map(({ key }) => valuesOf(key))];
  const elementsOf = ({ bindings }: Row) => {
    const to = bindings.n0.fields?.get("to");
    return overElements ? (to?.kind === "list" ? [...to.children.keys()] : []) : [0];
  };
  let rows = 0;
  store.find(query, params).forEach((row, r) => {
    for (const element of elementsOf(row)) {
      rows++;
      actions.forEach(({ verb, slot = { name: "n0", source: 0, path: [] }, fields }, a) => {
        if (verb !== "delete" && !values[a][r]) return;
        if (verb === "put") return keys[a][r] && model.put(keys[a][r].value, values[a][r]);
        if (slot.name !== "e" && !row.bindings[slot.name]) return;
        const { key, path } = row.sites?.[slot.source] ?? row;
        const marks = model.at(key, [...path, ...slot.path, ...(slot.name === "e" ? [element] : [])], fields);
        if (verb === "set") marks.values.push(values[a][r]);
        else marks.deleted = true;
      });
    }
  });
  return { rows, after: model.result() };
}

const dump = (store: Store) => [...store.keys()].map((key): [string, string] => [key, String(store.get(key))]);

function outcome<T>(work: () => T): T | string {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    if (error instanceof LivedagError) return error.code;
    throw error;
  }
}

test("modify does what a loop over find does, as one commit that watchers follow and undo takes back", () => {
  const seen = { changed: 0, conflict: 0, "bad-path": 0 };
  for (let run = 0; run < 120 * RUNS; run++) {
    const dice = Dice.seeded(SEED * 1e6 + run);
    const store = new Store();
    store.putAll(dice.some(2, 7, (i) => [`k${i}`, GRAPH.root(dice)] as const));
    const modify = randomModify(dice);
    const params = { n: dice.below(4), f: dice.pick({}, { id: 1 }) };
    const follower = new Follower(store, "N{id: ?i, w?: ?w}", {}, WAYS);
    follower.check(store.find("N{id: ?i, w?: ?w}"));
    const [before, version] = [dump(store), store.version];
    const expected = outcome(() => byLoop(store, modify, params));
    const counts = outcome(() => store.modify(modify.text, params));
    const context = { text: modify.text, params, before };
    if (typeof expected === "string") {
      expect({ ...context, counts, after: dump(store) }).toEqual({ ...context, counts: expected, after: before });
      seen[expected]++;
      continue;
    }
    const [old, now] = [new Map(before), new Map(expected.after)];
    const roots = [...new Set([...old.keys(), ...now.keys()])].filter((key) => old.get(key) !== now.get(key)).length;
    expect({ ...context, counts, after: dump(store) }).toEqual({
      ...context,
      counts: { rows: expected.rows, roots },
      after: expected.after,
    });
    expect(store.version).toBe(version + Math.sign(roots));
    follower.check(store.find("N{id: ?i, w?: ?w}"));
    if (roots > 0) seen.changed += Number(store.undo());
    expect(dump(store)).toEqual(before);
  }
  expect(Math.min(seen.changed / 5, seen.conflict, seen["bad-path"])).toBeGreaterThan(5);
});
