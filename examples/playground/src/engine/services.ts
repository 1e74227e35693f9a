// All that the page can ask of the worker. The first argument names a collection.
import { parse, type Path, type Store } from "livedag";
import { catchError, from, map, Observable, type ObservableInput, of, switchMap } from "rxjs";
import { SAMPLES } from "../samples";
import { Collection } from "./collection/collection";
import { definitionsOf, scriptOf } from "./collection/definitions";
import { termAt } from "./collection/feed";
import { pack } from "./collection/link";
import { addRoot, listRoots } from "./collection/roots";
import { type Choice, picture } from "./drawing/picture";
import { faultOf } from "./fault";
import { yielding } from "./interruption";
import { load } from "./loading/loading";
import { preview } from "./loading/preview";
import type { Dropped, LoadOptions } from "./loading/reading";
import type { Outcome } from "./protocol";
import { answering } from "./rows/answer";
import { commonPattern } from "./rows/questions";
import { previewOf, readBox, runBox, runFor } from "./shell/box";

const collections = new Map<string, Promise<Collection>>();

/** What `serve` gives, once the collection is open. */
function using<T>(name: string, serve: (collection: Collection) => ObservableInput<T>): Observable<T> {
  if (!collections.has(name)) collections.set(name, Collection.open(name));
  return from(collections.get(name)!).pipe(switchMap(serve));
}

function outcomes<T>(values$: Observable<T>): Observable<Outcome<T>> {
  return values$.pipe(
    map((value) => ({ value })),
    catchError((error) => of({ fault: faultOf(error) })),
  );
}

/** What `serve` gives, now and after each change. */
function following<T>(name: string, serve: (collection: Collection) => Observable<T>): Observable<Outcome<T>> {
  return using(name, (collection) => collection.revision$.pipe(switchMap(() => outcomes(serve(collection)))));
}

const current = <T>(name: string, read: (collection: Collection) => T): Observable<Outcome<T>> =>
  following(name, (collection) => yielding(() => read(collection)));

const write = <T>(name: string, action: string, work: (store: Store) => T): Observable<T> =>
  using(name, (collection) => collection.write(action, work));

export const services = {
  size: (name: string) => current(name, ({ store }) => store.size),
  roots: (name: string, filter: string, limit: number) => current(name, ({ store }) => listRoots(store, filter, limit)),
  definitions: (name: string) => current(name, definitionsOf),
  reading: (text: string) => outcomes(of(readBox(text))),
  answer: (name: string, text: string, limit: number) => following(name, answering(text, limit)),
  picture: (name: string, text: string, limit: number, choice: Choice) =>
    current(name, (collection) => picture(collection, text, limit, choice)),
  feed: (name: string) => outcomes(using(name, ({ feed$ }) => feed$)),
  printed: (name: string) => outcomes(using(name, ({ output }) => output.printed$)),
  unsaved: (name: string) => outcomes(using(name, ({ unsaved$ }) => unsaved$)),
  downloads: (name: string) => using(name, ({ downloads$ }) => downloads$),
  text: (name: string, key: string, path: Path) => using(name, ({ store }) => of(String(termAt(store.get(key), path)))),
  commonPattern: (name: string, text: string, limit: number, rows: readonly string[]) =>
    using(name, (collection) => yielding(() => commonPattern(collection, text, limit, rows))),

  run: (name: string, text: string) => using(name, (collection) => runBox(collection, text)),
  preview: (name: string, text: string) => using(name, (collection) => runFor(collection, previewOf(text))),
  export: (name: string, text: string, format: string) =>
    using(name, (collection) => runFor(collection, `export "rows.${format}": ${readBox(text).query.trim()}`)),
  clearOutput: (name: string) => using(name, ({ output }) => of(output.clear())),
  script: (name: string) => using(name, (collection) => of(scriptOf(collection))),
  /** The data for a link, if it is small enough. */
  pack: (name: string) =>
    using(name, async (collection) => {
      const contents = collection.contents();
      return contents && pack(contents);
    }),

  add: (name: string, line: string, replace: boolean) => write(name, "put", (store) => addRoot(store, line, replace)),
  set: (name: string, key: string, path: Path, text: string) =>
    write(name, "set", (store) => store.set(key, path, parse(text))),
  delete: (name: string, key: string) => write(name, "delete", (store) => store.delete(key)),
  travel: (name: string, way: "undo" | "redo") =>
    using(name, (collection) =>
      collection.change(way, async () => (await collection.session.database.undoOrRedo(way)) !== undefined),
    ),
  restore: (name: string) => using(name, (collection) => collection.fill("restore", SAMPLES[name].contents!)),

  previewLoad: (name: string, files: readonly Dropped[], options: LoadOptions) =>
    outcomes(using(name, (collection) => preview(collection, files, options))),
  /** A name for pasted text that replaces no earlier roots. */
  freeName: (name: string) =>
    using(name, ({ store }) => {
      let n = 1;
      while (store.count("_ at root from $keys", { keys: `pasted-${n}/*` }) > 0) n++;
      return of(`pasted-${n}`);
    }),
  /** Emits percentages. */
  load: (name: string, files: readonly Dropped[], options: LoadOptions) =>
    using(
      name,
      (collection) =>
        new Observable<number>((subscriber) => {
          load(collection, files, options, (percent) => subscriber.next(percent)).then(
            () => subscriber.complete(),
            (error) => subscriber.error(error),
          );
        }),
    ),
};
