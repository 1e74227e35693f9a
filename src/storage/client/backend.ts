import type { LivedagError } from "../../dag/error";
import type { Store } from "../../preset/store";
import type { Write } from "../../table/root";
import type { Revision } from "../saved-definitions";

/**
 * A database that is reached asynchronously, as a `Client` needs it. The client calls one method at a time.
 * The back end keeps the client's store up to date through `absorb`, and its errors are ready to show to users.
 */
export interface Backend {
  /** Opens the database, makes it if it is missing, and loads the store. */
  open(): Promise<void>;
  /** Brings the store up to date. */
  catchUp(): Promise<void>;
  /** Takes the write lock, and then brings the store up to date. `since` is when the transaction was called. */
  lock(since: number): Promise<Batch>;
  /** Takes the write lock, and revises the saved definitions. `since` is when the save was called. */
  save(revise: Revision, since: number): Promise<void>;
  /** Lets go of the database at once, even while `open` or `catchUp` is under way. */
  close(): void;
}

/** The commits that are made under one hold of the lock. They are stored together, or not at all. */
export interface Batch {
  /** The rank for the next new key, where the store holds too few of the keys to know it. */
  readonly nextRank?: number;
  /** Encodes a commit. If it refuses that commit, the batch is as it was. The store gets `origin` with the commit. */
  add(version: number, writes: readonly Write[], origin: unknown): void;
  /** Stores the commits and lets go of the lock. Only then does the store get them. */
  commit(): Promise<void>;
  /** Lets go of the lock, when there is nothing to store. It never fails. */
  rollback(): Promise<void>;
}

/** What a back end knows of its client. */
export interface Follower {
  /** The client's copy of the data. */
  readonly store: Store;
  /** Hands over the saved definitions, once, while the database is being opened. */
  loadDefinitions(block: Uint8Array | undefined): void;
  /** Tells that the database may have reached `version`. */
  hint(version: number): void;
  /** Tells why the store is behind, while the back end goes on trying. */
  stalled(error: LivedagError): void;
}
