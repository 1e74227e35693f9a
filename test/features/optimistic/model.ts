// Holds optimistic writes to a plain model: a Map of the committed notes, and a list of edits that are run on a copy.
// It runs in a browser too, so it uses nothing of Jest's.
import { contents } from "../../contents";
import { Dice } from "../../random/dice";

/** Notes by id, in the order of their keys. */
type Notes = Map<number, { id: number; n: number; group: number }>;

/** One edit, for a store and for the model. Either may throw. */
interface Edit {
  readonly name: string;
  onStore(tx): void;
  onModel(notes: Notes): void;
}

const LARGEST = 12;
const validate = (value) => (value.n <= LARGEST ? { value } : { issues: [{ message: "too large" }] });
export const OPTIONS = { schema: { Note: { "~standard": { validate } } } };

const QUERIES = [
  "Note{n: ?n}",
  "Note{n: ?n, group: 1} where ?n > 2",
  "Note{n: ?n, group: ?g} select ?g, sum(?n) as ?sum, list(?n) as ?all",
  "Note{n: ?n} order by ?n desc limit 2",
  "Note{} limit 3",
  "Note{id: ?a, n: ?b}, Note{id: ?b, n: ?c} optional",
  "next(0, ?b)",
];
const VIEWS = ["next(?a, ?b): Note{id: ?a, n: ?b}", "next(?a, ?c): next(?a, ?b), Note{id: ?b, n: ?c}"];

function randomEdit(dice: Dice): Edit {
  const [id, n, group] = [dice.below(7), dice.below(7), dice.below(3)];
  const put = (name, idIn, nIn): Edit => ({
    name,
    onStore(tx) {
      const count = tx.count("Note{group: $group}", { group });
      tx.collection("Note").put({ id: idIn(count), n: nIn(count), group });
    },
    onModel(notes) {
      const count = [...notes.values()].filter((note) => note.group === group).length;
      notes.set(idIn(count), { id: idIn(count), n: nIn(count), group });
    },
  });
  const remove: Edit = {
    name: `delete ${id}`,
    onStore: (tx) => tx.delete(`Note/${id}`),
    onModel: (notes) => notes.delete(id),
  };
  const both = (a: Edit, b: Edit): Edit => ({
    name: `${a.name} and ${b.name}`,
    onStore: (tx) => (a.onStore(tx), b.onStore(tx)),
    onModel: (notes) => (a.onModel(notes), b.onModel(notes)),
  });
  const plainPut = put(
    `put ${id} ${n} ${group}`,
    () => id,
    () => n,
  );
  return dice.any<Edit>(
    () => plainPut,
    () => plainPut,
    () =>
      put(
        `count ${group} into ${id}`,
        () => id,
        (count) => count,
      ),
    () =>
      put(
        `put ${n} under the count of ${group}`,
        (count) => count,
        () => n,
      ),
    () => remove,
    () => ({
      name: `copy ${n} to ${id}, if it is there`,
      onStore(tx) {
        const note = tx.collection("Note").get(n);
        if (note) tx.collection("Note").put({ ...note, id });
      },
      onModel: (notes) => notes.has(n) && notes.set(id, { ...notes.get(n), id }),
    }),
    () => ({
      name: `set the group of ${id} to its n, by a node`,
      onStore: (tx) => tx.node(`Note/${id}`, ["group"]).substituteCopy(tx.node(`Note/${id}`, ["n"])),
      onModel: (notes) => notes.set(id, { ...notes.get(id), group: notes.get(id).n }),
    }),
    () => both(remove, plainPut),
    () => both(plainPut, randomEdit(dice)),
    () => ({
      name: `add ${n} to ${id}`,
      onStore: (tx) => tx.update(`Note/${id}`, (note) => void (note.n += n)),
      onModel: (notes) => notes.set(id, { ...notes.get(id), n: notes.get(id).n + n }),
    }),
  );
}

/** The notes after an edit, or undefined if it throws or leaves one that is invalid. */
function edited(notes: Notes, edit: Edit): Notes | undefined {
  const copy = new Map(notes);
  try {
    edit.onModel(copy);
  } catch {
    return undefined;
  }
  return [...copy.values()].every(({ n }) => n <= LARGEST) ? copy : undefined;
}

const textOf = ({ id, n, group }) => `Note{id: ${id}, n: ${n}, group: ${group}}`;
const entriesOf = (notes: Notes) => Array.from(notes, ([id, note]) => [`Note/${id}`, textOf(note)]);
const rowTexts = (rows) => rows.map((row) => JSON.stringify(row));

function same(what: string, actual: unknown, expected: unknown) {
  const [a, b] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (a !== b) throw new Error(`${what}:\n  is  ${a}\n  not ${b}`);
}

/** Whether a write succeeds. Only the errors that the edits are meant to meet count as failing. */
async function succeeds(write: () => unknown): Promise<boolean> {
  try {
    await write();
    return true;
  } catch (error) {
    if (["missing-key", "invalid", "on-purpose"].includes(error.code)) return false;
    throw error;
  }
}

const fail = () => {
  throw Object.assign(new Error("on purpose"), { code: "on-purpose" });
};

/** What a subscriber makes of one list of each commit. */
function mirrorOf(store, list: "changes" | "committed") {
  const mirror = new Map<string, string>(contents(store) as [string, string][]);
  const faults = [];
  const subscription = store.changes$.subscribe((commit) => {
    for (const { key, before, after } of commit[list]) {
      if (mirror.get(key) !== before?.toString()) faults.push(`${key} was not ${before}`);
      if (after) mirror.set(key, String(after));
      else mirror.delete(key);
    }
  });
  return { subscription, contents: () => [...faults, ...[...mirror].sort()] };
}

function watcherOf(store, query: string) {
  const watcher = { query, answers: [], rows: [], deltas: 0, subscription: undefined };
  watcher.subscription = store.live(query).subscribe((rows) => watcher.answers.push(rowTexts(rows)));
  const follow = ({ added, removed }) => {
    for (const row of rowTexts(removed)) watcher.rows.splice(watcher.rows.indexOf(row), 1);
    watcher.rows.push(...rowTexts(added));
    watcher.deltas++;
  };
  watcher.subscription.add(store.watch(query).subscribe(follow));
  return watcher;
}

interface Setting {
  /** A store or a connection with `OPTIONS`, and nothing pending. */
  readonly store;
  /** A store in memory without optimistic writes, which answers the queries on the model's notes. */
  readonly plain;
  /** Commits in another process, and waits until `store` has that. */
  readonly elsewhere?: (work: (tx) => void) => unknown;
}

/** Takes random steps, and after each compares all that a reader can see with the model. It throws if they differ. */
export async function followModel(seed: number, steps: number, { store, plain, elsewhere }: Setting) {
  const dice = Dice.seeded(seed);
  await store.transact((tx) => tx.collection("Note").replace([]));
  for (const each of [store, plain]) each.define(...VIEWS);
  let committed: Notes = new Map();
  let { version } = store;
  let pending: { edit: Edit; write }[] = [];
  const history = { undo: [] as Notes[], redo: [] as Notes[] };
  const shown = () => pending.reduce((notes, { edit }) => edited(notes, edit) ?? notes, committed);
  const end = (one) => (pending = pending.filter((other) => other !== one));

  /** Tells whether the edit succeeds. */
  function commit(edit: Edit): boolean {
    const next = edited(committed, edit);
    if (!next || String(entriesOf(next)) === String(entriesOf(committed))) return next !== undefined;
    history.undo.push(committed);
    [committed, history.redo, version] = [next, [], version + 1];
    return true;
  }

  const watchers = QUERIES.map((query) => watcherOf(store, query));
  const mirrors = [mirrorOf(store, "changes"), mirrorOf(store, "committed")];
  const commits = [];
  const subscription = store.changes$.subscribe((each) => commits.push(each));
  const [log, nodes] = [[], new Map()];

  /** Each kind of step gives its name, whether the model expects it to succeed, and what it does to the store. */
  function randomStep(): [name: string, isFine: boolean, take: () => unknown] {
    const [edit, at] = [randomEdit(dice), dice.below(pending.length || 1)];
    const one = pending[at];
    const way = dice.pick("undo", "undo", "redo");
    const guess = () => [
      `optimistic ${edit.name}`,
      edited(shown(), edit) !== undefined,
      () => pending.push({ edit, write: store.optimistic(edit.onStore) }),
    ];
    return dice.any(
      guess,
      guess,
      pending.length < 4 && guess,
      () => [edit.name, commit(edit), () => store.transact(edit.onStore)],
      !!elsewhere &&
        (() => {
          const [before, isFine] = [version, commit(edit)];
          if (version > before) Object.assign(history, { undo: [], redo: [] });
          return [`elsewhere ${edit.name}`, isFine, () => elsewhere(edit.onStore)];
        }),
      !!store.undo &&
        history[way].length > 0 &&
        (() => {
          history[way === "undo" ? "redo" : "undo"].push(committed);
          [committed, version] = [history[way].pop(), version + 1];
          return [way, true, () => store[way]()];
        }),
      () => {
        const expected = entriesOf(committed);
        const look = (tx) => {
          same("inside a transaction", contents(tx), expected);
          // A subscription that is made here starts from what readers see.
          const { query, subscription } = watchers.shift();
          watchers.push(Object.assign(watcherOf(store, query), { deltas: 0 }));
          subscription.unsubscribe();
        };
        return ["look", true, () => store.transact(look)];
      },
      !!one && (() => [`drop ${at}`, !!end(one), () => one.write.drop()]),
      !!one && (() => [`confirm ${at}`, end(one) && commit(one.edit), () => one.write.confirm()]),
      !!one &&
        (() => [
          `drop ${at} with ${edit.name}`,
          commit(edit) && !!end(one),
          () => store.transact((tx) => (one.write.drop(), edit.onStore(tx))),
        ]),
      !!one &&
        (() => {
          const takeBack = (tx) => succeeds(() => tx.transact(() => (one.write.drop(), tx.put("x", "1"), fail())));
          return [
            `drop ${at} in vain, and ${edit.name}`,
            commit(edit),
            () => store.transact((tx) => (takeBack(tx), edit.onStore(tx))),
          ];
        }),
    ) as [string, boolean, () => unknown];
  }

  function compare(steps: number, before: number) {
    for (const key of [...plain.keys()]) plain.delete(key);
    plain.putAll(entriesOf(shown()));
    // These show what is pending, and no later write may build on them.
    for (const key of store.node ? store.keys() : []) nodes.set(key, store.node(key));
    same("the roots", contents(store), entriesOf(shown()));
    same("version and pending", [store.version, store.pending], [version, pending.length]);
    same("changes", mirrors[0].contents(), entriesOf(shown()).sort());
    same("committed", mirrors[1].contents(), entriesOf(committed).sort());
    same("one emission at most for each step", commits.length <= steps, true);
    for (const each of commits.splice(0)) {
      same("pending", [each.pending === true, each.committed.length === 0], Array(2).fill(each.version === before));
      before = each.version;
    }
    for (const watcher of watchers) {
      const { query, answers, rows, deltas } = watcher;
      const right = rowTexts(plain.find(query));
      same(query, [rowTexts(store.find(query)), answers.at(-1), rows.toSorted()], [right, right, right.toSorted()]);
      const due = steps > 1 || String(answers[0]) !== String(right) ? steps : 0;
      same(`${query} does not flicker`, answers.length - 1 <= due && deltas <= steps, true);
      Object.assign(watcher, { answers: answers.slice(-1), deltas: 0 });
    }
  }

  try {
    for (const watcher of watchers) watcher.deltas = 0;
    while (log.length < steps) {
      const [before, taken] = [version, []];
      // Transactions that are called without waiting share a batch on a connection.
      for (let isQueued = true; isQueued;) {
        const [name, isFine, take] = randomStep();
        log.push(name);
        isQueued = !/^(optimistic|elsewhere|drop \d+$)/.test(name);
        if (!isQueued) await Promise.all(taken);
        taken.push(succeeds(take).then((outcome) => same(`whether "${name}" succeeds`, outcome, isFine)));
        isQueued &&= dice.oneIn(3);
      }
      await Promise.all(taken);
      compare(taken.length, before);
    }
  } catch (error) {
    throw new Error(`Seed ${seed}, after … ${log.slice(-8).join("; ")}\n${error.stack}`, { cause: error });
  } finally {
    for (const each of [{ subscription }, ...watchers, ...mirrors]) each.subscription.unsubscribe();
    for (const { write } of pending) write.drop();
  }
}
