// The list of a collection's roots, and the box below it.
import { LivedagError, readRoots, type ReadonlyStore, type Store } from "livedag";
import { brief } from "../brief";
import { shown } from "../rows/answer";

export function listRoots(store: ReadonlyStore, filter: string, limit: number) {
  const keys = [...store.keys()].filter((key) => key.toLowerCase().includes(filter.toLowerCase()));
  return { found: keys.length, first: keys.slice(0, limit).map((key) => ({ key, ...shown(store.get(key)!) })) };
}

/** Puts `key: term`, or a term alone under a new key, and gives the key. A key that is taken needs `replace`. */
export function addRoot(store: Store, line: string, replace: boolean): string {
  const UNNAMED = "\0";
  const [root, other] = readRoots(line, { format: "lines", stem: UNNAMED });
  if (!root || other) throw new LivedagError("syntax", "Write one term, or a key, a colon and a term.");
  let n = 1;
  while (store.has(`new/${n}`)) n++;
  const key = root[0].startsWith(UNNAMED) ? `new/${n}` : root[0];
  if (store.has(key) && !replace)
    throw new LivedagError("key-taken", `The key ${key} already holds ${brief(store.get(key)!, 60)}.`);
  store.put(key, root[1]);
  return key;
}
