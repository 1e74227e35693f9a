// livedag's side of the work that it shares with a peer. Each function runs in a process of its own.
import fs from "node:fs";
import { type Path, readRoots, type Row, Store, term } from "../../../dist/index.js";
import { type Notified, type Size, tasks, timeWrites } from "../../data/tasks";
import { megabytesHeld, timed } from "../../harness/measure";
import type { Answer } from "../../harness/queries";

/** An empty store that has read one query, so that the code is loaded, as each peer's is before its clock starts. */
function newStore(): Store {
  const store = new Store();
  store.find("nothing");
  return store;
}

export function load(files: string[]): { ms: number; megabytes: number } & ReturnType<Store["stats"]> {
  const store = newStore();
  const before = megabytesHeld();
  const { ms } = timed(() => {
    for (const name of files) store.putAll(readRoots(fs.readFileSync(name), { name }));
  });
  return { ms, megabytes: megabytesHeld() - before, ...store.stats() };
}

/** For each query, the time of its first run, and what `describe` says of each row. */
function firstRuns<T>(store: Store, queries: string[], describe: (row: Row) => T): Answer<T>[] {
  return queries.map((query) => {
    const { ms, value } = timed(() => store.find(query));
    return { ms, found: value.map(describe) };
  });
}

export function find(lines: string[], queries: string[]): Answer[] {
  const store = newStore();
  store.putAll(lines.map((line, n) => [String(n), line]));
  return firstRuns(store, queries, ({ key }) => Number(key));
}

export function findInProgram(file: string, queries: string[]): { ms: number; nodes: number; answers: Answer<Path>[] } {
  const store = newStore();
  const { ms } = timed(() => store.putAll(readRoots(fs.readFileSync(file), { name: file })));
  return { ms, nodes: store.stats().nodes, answers: firstRuns(store, queries, ({ path }) => path) };
}

export function watch(size: Size): Promise<Notified> {
  const store = newStore();
  store.putAll(tasks(size.records).map((task) => [String(task.id), term`${task}`]));
  return timeWrites(size, {
    watch: (owner, notify) =>
      store.watch("{owner: $owner} at root", { owner }).subscribe(({ added, removed }) => {
        for (const { key } of removed) notify("-", key);
        for (const { key } of added) notify("+", key);
      }),
    assign: (id, owner) => store.set(String(id), ["owner"], String(owner)),
  });
}
