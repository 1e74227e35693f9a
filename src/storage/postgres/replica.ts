import type { Store } from "../../preset/store";
import type { ForeignWrite } from "../../store/commit/transactions";
import { Replay } from "../codec/block";
import { differences } from "../differences";
import type { Fetched } from "./fetcher";
import { blockName, type CommitHeader, type StoredWrite } from "./rows";

/** A commit that the server has: its rows, and what they mean. */
interface StoredCommit {
  readonly header: CommitHeader;
  readonly rows: readonly StoredWrite[];
  readonly writes: readonly ForeignWrite[];
}

/** Takes the server's rows into a client's store, and notes what its next commit must know of them. */
export class Replica {
  /** The commit that the store is at. */
  header: CommitHeader | undefined;
  /**
   * The `origin` of each of the client's latest commits, by token. A commit whose answer is lost is fetched like any
   * other client's, and gets its origin from here.
   */
  readonly origins = new Map<string, unknown>();
  private readonly credits = new Map<string, number>();

  constructor(private readonly store: Store) {}

  /** The bytes of patches that may still follow before the root under `key` is written whole again. */
  creditOf(key: string): number {
    return this.credits.get(key) ?? 0;
  }

  /** Takes the server's current state, as one net commit. */
  load({ headers: [header], writes: rows }: Fetched): void {
    const roots = replayed(rows, new Replay()).roots();
    this.credits.clear();
    this.origins.clear();
    this.advance({ header, rows, writes: differences(this.store.roots(), roots) });
  }

  /** Takes the commits after the first, which is the one that the store is at. */
  follow({ headers, writes }: Fetched): void {
    let end = 0;
    for (const header of headers.slice(1)) {
      const start = end;
      while (writes[end]?.version === header.version) end++;
      const rows = writes.slice(start, end);
      this.advance({ header, rows, writes: replayed(rows, new Replay((key) => this.store.storedTerm(key))).writes() });
    }
  }

  advance({ header, rows, writes }: StoredCommit): void {
    for (const { key, credit } of rows) {
      if (credit > 0) this.credits.set(key, credit);
      else this.credits.delete(key);
    }
    this.store.absorb(header.version, writes, this.origins.get(header.token));
    this.origins.delete(header.token);
    this.header = header;
  }
}

function replayed(rows: readonly StoredWrite[], replay: Replay): Replay {
  for (const { version, position, block } of rows) replay.read(blockName(version, position), block);
  return replay;
}
