import type { Observable } from "rxjs";
import type { Change, LivedagError, ReadonlyStore, Store, StoreOptions, Term } from "../../src/index";
import type { Interrupt } from "../interruption";

export const MEMORY = ":memory:";

export type Entries = Iterable<readonly [string, Term]>;

/** What changes a store's definitions. */
export type Definer = Pick<Store, "define" | "undefine" | "setDefinitions">;

/** The options that the shell gives to every store. */
export interface Settings {
  readonly interrupt: Interrupt;
  readonly budget: number | undefined;
  readonly functions: StoreOptions["functions"];
  readonly locate: StoreOptions["locate"];
}

/** What the shell needs of a store, whether it is in memory, in a file or on a server. */
export interface Database {
  /** For people: a path, or a URL without its password. */
  readonly name: string;
  /** What reads see: the open transaction, if there is one. */
  readonly reader: ReadonlyStore & Pick<Store, "whyFact" | "check" | "preview">;
  /** What the diagnosis behind a warning reads. It shows what `reader` does, but cannot make a transaction conflict. */
  readonly diagnosed: ReadonlyStore & Pick<Store, "preview">;
  /** What watchers follow: the commits. */
  readonly committed: ReadonlyStore & Pick<Store, "definitions" | "watchCheck">;
  /** Why others' commits do not arrive, each time that changes; undefined when they do. */
  readonly behind$: Observable<LivedagError | undefined>;
  /** How many transactions are open, one inside the other. */
  readonly depth: number;
  /** Runs one statement's writes. `work` may run again at the commit, so it does nothing but write. */
  write<T>(work: (store: Store) => T): T | Promise<T>;
  putAll(entries: Entries): void | Promise<void>;
  /** Changes the definitions, which no transaction takes back. `change` may run on several copies of the store. */
  redefine<T>(change: (store: Definer) => T): T;
  /** Keeps the definitions in the database. No transaction may be open. */
  save(): void | Promise<void>;
  begin(): void;
  /** Ends the innermost transaction, which must exist. */
  end(how: "commit" | "rollback"): void | Promise<void>;
  /** Gives the changes that it made, or nothing if there is no commit to undo or redo. */
  undoOrRedo(way: "undo" | "redo"): readonly Change[] | undefined | Promise<readonly Change[] | undefined>;
  /** Drops what is not committed. */
  close(): void | Promise<void>;
}
