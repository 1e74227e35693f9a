// Each collection is a store in IndexedDB, so it outlasts the page, and other tabs follow it.
import { parse } from "acorn";
import { type Change, LivedagError, Store } from "livedag";
import { connect, type Connection } from "livedag/indexeddb";
import { type Database, LocalDatabase, RemoteDatabase, type Settings } from "../../../../../repl/portable";

const UNDO_STEPS = 100;

type Way = "undo" | "redo";

/** A connection has no `undo`, since others write too. This one takes back the commits of its own tab. */
export class BrowserDatabase extends RemoteDatabase {
  private readonly commits: Record<Way, (readonly Change[])[]> = { undo: [], redo: [] };

  constructor(name: string, connection: Connection, settings: Settings) {
    super(name, connection, settings);
    connection.changes$.subscribe({
      next: ({ origin, changes }) => {
        if (origin !== this) return;
        this.commits.undo = [...this.commits.undo, changes].slice(-UNDO_STEPS);
        this.commits.redo = [];
      },
      // The collection's feed reports it.
      error() {},
    });
  }

  /** Puts the commits so far out of the reach of `undo`. */
  forgetCommits(): void {
    this.commits.undo = [];
  }

  override async undoOrRedo(way: Way): Promise<readonly Change[] | undefined> {
    if (this.depth > 0) throw new LivedagError("in-transaction", `There is no ${way} inside a transaction.`);
    const last = this.commits[way].at(-1);
    if (!last) return undefined;
    const inverse = last.map((change) => ({ ...change, before: change.after, after: change.before }));
    await this.committed.transact((tx) => apply(inverse, tx), { origin: way });
    this.commits[way].pop();
    this.commits[way === "undo" ? "redo" : "undo"].push(inverse);
    return inverse;
  }
}

function apply(changes: readonly Change[], tx: Store): void {
  for (const { key, before, after } of changes) {
    const present = tx.get(key);
    if (present && before ? !present.equals(before) : present !== before)
      throw new LivedagError("conflict", `Another tab has changed ${key} since, so nothing is taken back.`);
    if (after) tx.put(key, after);
    else tx.delete(key);
  }
}

/** The database of a collection. Where the browser refuses to store anything, it is in memory, and `onUnsaved` is told why. */
export async function openDatabase(
  name: string,
  settings: Settings,
  onUnsaved: (error: unknown) => void,
): Promise<Database> {
  const options = { ...settings, parseJavaScript: parse };
  try {
    return new BrowserDatabase(name, await connect(`playground/${name}`, options), options);
  } catch (error) {
    onUnsaved(error);
    return new LocalDatabase(name, new Store(options));
  }
}
