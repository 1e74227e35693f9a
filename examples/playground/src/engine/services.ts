// All that the page can ask of the worker. The first argument names a collection.
import { LivedagError, parse, type Path, readRoots, type Store } from "livedag";
import { Observable, of, switchMap } from "rxjs";
import { answers } from "./answer";
import { brief } from "./brief";
import { Collection } from "./collection";
import { yielding } from "./interruption";
import { latexOf } from "./latex";
import { type Dropped, load, type Loaded, type LoadOptions } from "./loading";
import { type Choice, picture } from "./picture";

const collections = new Map<string, Collection>();

function named(name: string): Collection {
  if (!collections.has(name)) collections.set(name, new Collection(name));
  return collections.get(name)!;
}

/** What `read` gives, now and after each commit. */
function current<T>(name: string, read: (collection: Collection) => T): Observable<T> {
  return named(name).versions$.pipe(switchMap(() => yielding(() => read(named(name)))));
}

function roots(store: Store, filter: string, limit: number) {
  const keys = [...store.keys()].filter((key) => key.toLowerCase().includes(filter.toLowerCase()));
  const first = keys
    .slice(0, limit)
    .map((key) => ({ key, text: brief(store.get(key)!), latex: latexOf(store.get(key)!) }));
  return { size: store.size, found: keys.length, first };
}

/** Puts `key: term`, or a term alone under a new key. Gives the key. */
function add(store: Store, line: string): string {
  const UNNAMED = "\0";
  const [root] = [...readRoots(line, { format: "lines", stem: UNNAMED })];
  if (!root) throw new LivedagError("syntax", "Write a term, or a key, a colon and a term.");
  let n = 1;
  while (store.has(`new/${n}`)) n++;
  const key = root[0].startsWith(UNNAMED) ? `new/${n}` : root[0];
  store.put(key, root[1]);
  return key;
}

export const services = {
  roots: (name: string, filter: string, limit: number) => current(name, ({ store }) => roots(store, filter, limit)),
  answer: (name: string, text: string, limit: number) => answers(named(name), text, limit),
  picture: (name: string, text: string, limit: number, choice: Choice) =>
    current(name, (collection) => picture(collection, text, limit, choice)),
  feed: (name: string) => named(name).feed$.asObservable(),
  text: (name: string, key: string, path: Path) => of(String(named(name).store.node(key, path))),

  add: (name: string, line: string) => of(named(name).write("put", (store) => add(store, line))),
  set: (name: string, key: string, path: Path, text: string) =>
    of(named(name).write("set", (store) => store.set(key, path, parse(text)))),
  delete: (name: string, key: string) => of(named(name).write("delete", (store) => store.delete(key))),
  rewrite: (name: string, rule: string) => of(named(name).write("rewrite", (store) => store.rewrite(rule))),
  travel: (name: string, way: "undo" | "redo") => of(named(name).write(way, (store) => store[way]())),

  /** Emits percentages, and then what was loaded. */
  load: (name: string, files: readonly Dropped[], options: LoadOptions) =>
    new Observable<number | Loaded>((subscriber) => {
      load(named(name), files, options, (percent) => subscriber.next(percent))
        .then((loaded) => subscriber.next(loaded))
        .then(
          () => subscriber.complete(),
          (error) => subscriber.error(error),
        );
    }),
};
