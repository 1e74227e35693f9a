import { expectFormat, notAStore, replaced } from "../refusals";
import { type Database, resultOf, scope } from "./api";
import { IndexedDbTables, isOurs } from "./tables";

/** Opens the database `name`, and refuses one that is not ours. If it is missing, `create` says whether to make it. */
export async function openDatabase(name: string, place: string, create: boolean): Promise<Database> {
  if (!scope.indexedDB) throw new DOMException("there is no IndexedDB here", "NotSupportedError");
  // Without a version, the browser never upgrades a database that is there, and gives a new one version 1.
  const request = scope.indexedDB.open(name);
  let missing = false;
  request.onupgradeneeded = () => {
    missing = !create;
    if (create) IndexedDbTables.create(request.result, request.transaction!);
    else request.transaction!.abort();
  };
  const db = await resultOf(request).catch((error) => Promise.reject(missing ? deleted(place) : error));
  try {
    if (!isOurs(db)) throw notAStore(place, "it is another program's IndexedDB database");
    expectFormat(place, db.version);
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

export function deleted(place: string): Error {
  return replaced(place, "has been deleted");
}
