import { catchError, ignoreElements, of } from "rxjs";
import { LivedagError, Store } from "../../src/index";
import { interruptible } from "../interruption";
import type { Option } from "../options";
import { withoutPasswords } from "../secrets";
import { type Database, MEMORY, type Settings } from "./database";
import { LocalDatabase } from "./local";
import { RemoteDatabase } from "./remote";

/** A URL or a connection string that has gone wrong must not become the name of a file, with its password in it. */
const MEANT_FOR_POSTGRES = /^postgres(?:ql)?:|\b(?:dbname|password)=/i;

export const SEARCH_PATH: Option = {
  name: "--search-path",
  value: "NAME",
  summary: "the schema that holds the store, on PostgreSQL",
};

export const isPostgresUrl = (place: string): boolean => /^postgres(?:ql)?:\/\//i.test(place);

/** Opens memory, an SQLite file or a PostgreSQL URL. A back end is loaded only when it is asked for. */
export async function openDatabase(place: string, settings: Settings, searchPath?: string): Promise<Database> {
  if (place === MEMORY) return new LocalDatabase(MEMORY, new Store(settings));
  if (isPostgresUrl(place)) return openRemote(place, settings, searchPath);
  const scheme = /^([a-z][\w+.-]+(?::[a-z]+)?):\/\//i.exec(place)?.[1];
  if (scheme !== undefined || MEANT_FOR_POSTGRES.test(place)) {
    const reason = scheme ? `There is no back end for URLs of the scheme ${scheme}.` : "This is no PostgreSQL URL.";
    const hint = "give the path of an SQLite file, or postgres://user@host/database";
    throw new LivedagError("bad-url", reason, { hint });
  }
  const { openStore } = await import("../../src/sqlite.js");
  const store = openStore(place, settings);
  const failure$ = store.changes$.pipe(
    ignoreElements(),
    catchError((error: LivedagError) => of(error)),
  );
  return new LocalDatabase(place, store, failure$);
}

async function openRemote(url: string, settings: Settings, searchPath: string | undefined): Promise<Database> {
  const { connect } = await import("../../src/postgres.js");
  const connecting = connect(url, { ...settings, searchPath });
  try {
    return new RemoteDatabase(withoutPasswords(url), await interruptible(connecting, settings.interrupt), settings);
  } catch (error) {
    // After an interruption the connection may yet be made.
    connecting.then((connection) => connection.close()).catch(() => {});
    throw error;
  }
}
