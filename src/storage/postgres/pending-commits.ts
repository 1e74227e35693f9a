import { LivedagError, quote } from "../../dag/error";
import { globTest } from "../../dag/glob";
import type { Write } from "../../table/root";
import { crypto } from "../builtins";
import { BlockWriter } from "../codec/block";
import type { Replica } from "./replica";
import { blockName, type NewCommit, type NewWrite } from "./rows";

/** What a row takes on the server beside its block. */
const ROW_BYTES = 100;
/** A block travels as a string of twice its length, and V8's strings end at 512 MB. */
const LARGEST_BLOCK = 200 << 20;

/** Commits that the server has yet to take, as the rows that will hold them. Each builds on those before. */
export class PendingCommits {
  readonly commits: (NewCommit & { readonly writes: readonly Write[] })[] = [];
  /** By rank: the rows of a root in these commits that are not superseded, and whether its stored rows are. */
  private readonly roots = new Map<number, { rows: NewWrite[]; rewritten: boolean }>();

  /** `only` is the glob of the keys that may be written. */
  constructor(
    private readonly replica: Replica,
    private readonly only: string | undefined,
  ) {}

  add(version: number, writes: readonly Write[], origin: unknown): void {
    if (this.only !== undefined) expectWithin(this.only, writes);
    const rows = writes.map((write, position) => this.rowOf(write, version, position));
    let nextRank = (this.commits.at(-1)?.header ?? this.replica.header!).nextRank;
    for (const row of rows) {
      nextRank = Math.max(nextRank, row.rank + 1);
      this.note(row);
    }
    const token = crypto.randomUUID().replaceAll("-", "");
    this.commits.push({ header: { version, token, nextRank }, rows, writes });
    if (origin !== undefined) this.replica.origins.set(token, origin);
  }

  /**
   * Marks the rows of earlier pending commits that `row` supersedes. So a root's stored rows are updated at most once
   * in a batch.
   */
  private note(row: NewWrite): void {
    if (row.supersedes !== undefined) {
      const old = this.rootAt(row.supersedes);
      for (const earlier of old.rows.splice(0)) earlier.superseded = row.version;
      if (old.rewritten) row.supersedes = undefined;
      old.rewritten = true;
    }
    if (row.superseded === undefined) this.rootAt(row.rank).rows.push(row);
  }

  private rootAt(rank: number): { rows: NewWrite[]; rewritten: boolean } {
    let root = this.roots.get(rank);
    if (!root) this.roots.set(rank, (root = { rows: [], rewritten: false }));
    return root;
  }

  /** A root is patched until its patches would outweigh it, and is then written whole. */
  private rowOf(write: Write, version: number, position: number): NewWrite {
    const { key, before, after } = write;
    const row = { version, position, key, rank: (after ?? before)!.rank, superseded: after ? undefined : version };
    const encode = (before: Write["before"]): { patched: boolean; block: Uint8Array } => {
      const writer = new BlockWriter();
      const { patched } = writer.add({ ...write, before });
      if (writer.size <= LARGEST_BLOCK) return { patched, block: writer.seal(blockName(version, position)) };
      throw new LivedagError("size-limit", `The root ${quote(key)} passes the limit of 200 MB on PostgreSQL.`);
    };
    const left = this.roots.get(row.rank)?.rows.at(-1)?.credit ?? this.replica.creditOf(key);
    const room = before?.rank === after?.rank ? left - ROW_BYTES : 0;
    const { patched, block } = encode(room > 0 ? before : undefined);
    if (patched && block.length <= room) return { ...row, block, credit: room - block.length, supersedes: undefined };
    const whole = patched ? encode(undefined).block : block;
    // A root of about a row's own weight is always written whole.
    const credit = after && whole.length > 2 * ROW_BYTES ? whole.length : 0;
    return { ...row, block: whole, credit, supersedes: before?.rank };
  }
}

function expectWithin(only: string, writes: readonly Write[]): void {
  const holds = globTest(only);
  const outside = writes.find(({ key }) => !holds(key));
  if (!outside) return;
  const reason = `The key ${quote(outside.key)} lies outside this client's part, ${quote(only)}.`;
  throw new LivedagError("outside-part", reason);
}
