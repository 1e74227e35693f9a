import { randomBytes } from "node:crypto";
import { LivedagError, quote } from "../../dag/error";
import { globTest } from "../../dag/glob";
import { Store, type StoreOptions } from "../../store/store";
import type { ForeignWrite } from "../../store/commit/transactions";
import { differences } from "../differences";
import { BlockWriter, Replay } from "../codec/block";
import type { Write } from "../../store/commit/storage";
import type { News, NewWrite, Stamp, StoredWrite } from "./tables";

/** What a row takes on the server beside its block. */
const ROW_BYTES = 100;
/** A block travels as a string of twice its length, and V8's strings end at 512 MB. */
const LARGEST_BLOCK = 200 << 20;

/** The name that a block's checksum covers. It is part of the format. */
const nameOf = (version: number, position: number): string => `commit ${version} write ${position}`;

/** A commit that the server has yet to take. */
export interface Proposal {
  readonly stamp: Stamp;
  readonly writes: readonly Write[];
  readonly rows: readonly NewWrite[];
}

/** A client's copy of the data. It changes only by what the server has committed, and does no input or output. */
export class Replica {
  readonly store: Store;
  /** The commit that the copy is at. */
  stamp: Stamp | undefined;
  private readonly credits = new Map<string, number>();
  private readonly holds: (key: string) => boolean;
  private proposing = false;

  constructor(
    options: StoreOptions,
    readonly only: string | undefined,
  ) {
    this.holds = globTest(only ?? "*");
    this.store = new Store({ ...options, history: 0 });
    // A transaction's function is given the store, and might keep it.
    const refuse = (): void => {
      if (this.proposing) return;
      const hint = "write within await db.transact((tx) => …), and keep neither tx nor its nodes";
      throw new LivedagError("read-only", "A store on PostgreSQL cannot be written outside a transaction.", { hint });
    };
    this.store.attach({ begin: refuse, commit: refuse, rollback() {}, close() {} });
  }

  /** Takes the server's current state, as one net commit. */
  load({ stamps: [stamp], writes }: News): void {
    const roots = this.replay(writes, new Replay()).roots();
    this.credits.clear();
    this.advance(stamp, writes, differences(this.store.roots(), roots));
  }

  /** Takes the commits after the first, which is the one that the copy is at. */
  follow({ stamps, writes }: News): void {
    let end = 0;
    for (const stamp of stamps.slice(1)) {
      const start = end;
      while (writes[end]?.version === stamp.version) end++;
      const rows = writes.slice(start, end);
      this.advance(stamp, rows, this.replay(rows, new Replay((key) => this.store.get(key))).writes());
    }
  }

  /** Runs a transaction's function and takes its writes back, so that reads never show what may yet fail. */
  propose<T>(work: (tx: Store) => T): { result: T; proposal: Proposal | undefined } {
    let rehearsal: { result: T; writes: readonly Write[] };
    try {
      this.proposing = true;
      rehearsal = this.store.rehearse(work);
    } finally {
      this.proposing = false;
    }
    const { result } = rehearsal;
    if (rehearsal.writes.length === 0) return { result, proposal: undefined };
    const outside = rehearsal.writes.find(({ key }) => !this.holds(key));
    if (outside) {
      const reason = `The key ${quote(outside.key)} lies outside this client's part, ${quote(this.only!)}.`;
      throw new LivedagError("outside-part", reason);
    }
    const { writes, nextRank } = reranked(rehearsal.writes, this.stamp!.nextRank);
    const stamp = { version: this.stamp!.version + 1, token: randomBytes(16).toString("hex"), nextRank };
    return { result, proposal: { stamp, writes, rows: writes.map((write, i) => this.rowOf(write, stamp.version, i)) } };
  }

  /** The server has taken `proposal`. */
  accept({ stamp, rows, writes }: Proposal): void {
    this.advance(stamp, rows, writes);
  }

  private advance(stamp: Stamp, rows: readonly StoredWrite[], writes: readonly ForeignWrite[]): void {
    for (const { key, credit } of rows) {
      if (credit > 0) this.credits.set(key, credit);
      else this.credits.delete(key);
    }
    this.store.absorb(stamp.version, writes);
    this.stamp = stamp;
  }

  private replay(rows: readonly StoredWrite[], replay: Replay): Replay {
    for (const { version, position, block } of rows) replay.read(nameOf(version, position), block);
    return replay;
  }

  /** A root is patched until its patches would outweigh it, and is then written whole. */
  private rowOf(write: Write, version: number, position: number): NewWrite {
    const { key, before, after } = write;
    const row = { version, position, key, rank: (after ?? before)!.rank, deletes: after === undefined };
    const encode = (before: Write["before"]): { patched: boolean; block: Buffer } => {
      const writer = new BlockWriter();
      const { patched } = writer.add({ ...write, before });
      if (writer.size <= LARGEST_BLOCK) return { patched, block: writer.seal(nameOf(version, position)) };
      throw new LivedagError("size-limit", `The root ${quote(key)} passes the limit of 200 MB on PostgreSQL.`);
    };
    const room = before?.rank === after?.rank ? (this.credits.get(key) ?? 0) - ROW_BYTES : 0;
    const { patched, block } = encode(room > 0 ? before : undefined);
    if (patched && block.length <= room) return { ...row, block, credit: room - block.length, supersedes: undefined };
    const whole = patched ? encode(undefined).block : block;
    // A root of about a row's own weight is always written whole.
    const credit = after && whole.length > 2 * ROW_BYTES ? whole.length : 0;
    return { ...row, block: whole, credit, supersedes: before?.rank };
  }
}

/** The writes with their new ranks counted from `nextRank`, in the same order. */
function reranked(writes: readonly Write[], nextRank: number): { writes: Write[]; nextRank: number } {
  const added = writes.flatMap(({ before, after }) => (after && after.rank !== before?.rank ? [after] : []));
  const ranks = new Map(added.sort((a, b) => a.rank - b.rank).map(({ key }, i) => [key, nextRank + i]));
  return {
    writes: writes.map((write) =>
      ranks.has(write.key)
        ? { ...write, after: { key: write.key, term: write.after!.term, rank: ranks.get(write.key)! } }
        : write,
    ),
    nextRank: nextRank + added.length,
  };
}
