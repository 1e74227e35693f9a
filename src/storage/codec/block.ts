import { identical } from "../../dag/equality";
import { TOP } from "../../dag/path";
import type { Term } from "../../dag/term";
import type { ForeignWrite } from "../../store/commit/transactions";
import type { Root, Write } from "../../table/root";
import { byRank } from "../../table/roots";
import { bulk } from "./bulk";
import { ByteReader, ByteWriter, Damage, entryAt } from "./bytes";
import { Draft } from "./draft";
import { sha256 } from "./libraries";
import { diff } from "./patch";
import { TermReader, TermWriter } from "./term-code";

/** The version of the stored format, which docs/storage-format.md describes. */
export const FORMAT = 1;

// The order of the ops, and the numbers of the forms, are in users' files.
const OPS: readonly Write["op"][] = ["put", "set", "delete"];
const [GONE, WHOLE, PATCHED] = [0, 1, 2];
const CHECKSUM_BYTES = 8;
/** A root of less bulk than this is not worth a patch. */
const TINY = 96;

/** The checksum also covers a block's `name`, which says where it belongs: a block in the wrong row is damage too. */
function checksum(name: string, body: Uint8Array): Uint8Array {
  return sha256(`${name}\n`, body).subarray(0, CHECKSUM_BYTES);
}

/** The checksum that a block bears, as text. It tells the block from all others. */
export function checksumOf(block: Uint8Array): string {
  return block.subarray(0, CHECKSUM_BYTES).join();
}

/** The block that has this body, behind its checksum. */
export function sealed(name: string, body: Uint8Array): Uint8Array {
  const block = new Uint8Array(CHECKSUM_BYTES + body.length);
  block.set(checksum(name, body));
  block.set(body, CHECKSUM_BYTES);
  return block;
}

/** Lets `read` go through the body of a block, if its checksum is right. */
export function readSealed(name: string, block: Uint8Array, read: (input: ByteReader) => void): void {
  const body = ArrayBuffer.isView(block) ? block.subarray(CHECKSUM_BYTES) : undefined;
  if (!body || checksum(name, body).some((byte, i) => byte !== block[i])) {
    throw new Damage(`${name} fails its checksum`);
  }
  try {
    read(new ByteReader(body));
  } catch (error) {
    throw error instanceof Damage ? new Damage(`${name} cannot be read, as ${error.message}`) : error;
  }
}

/** Makes a block: some writes, and a checksum. A block is the unit that every back end stores. */
export class BlockWriter {
  private readonly out = new ByteWriter();
  private readonly terms = new TermWriter(this.out);

  get size(): number {
    return this.out.length;
  }

  /**
   * Adds a write, as a patch on `before` if that is smaller. Tells whether it is one, and roughly how many stored
   * bytes the write makes needless: what it replaces, or for a patch what it cuts away and its own length.
   */
  add({ op, key, path, before, after }: Write): { patched: boolean; stale: number } {
    const { out } = this;
    const patch = before && after && smallPatch(before.term, after.term);
    out.number(OPS.indexOf(op) * 4 + (patch ? PATCHED : after ? WHOLE : GONE));
    out.text(key);
    out.steps(path);
    if (after) out.number(after.rank);
    if (patch) {
      out.append(patch.bytes);
      return { patched: true, stale: key.length + patch.bytes.length + patch.dropped };
    }
    if (after) this.terms.write([after.term]);
    return { patched: false, stale: before ? key.length + bulk([before.term]) : 0 };
  }

  seal(name: string): Uint8Array {
    return sealed(name, this.out.bytes());
  }
}

function smallPatch(before: Term, after: Term): ReturnType<typeof diff> | undefined {
  if (bulk([after], TINY) < TINY) return undefined;
  const patch = diff(before, after);
  const limit = 2 * patch.bytes.length;
  if (bulk([after], limit) < limit) return undefined;
  // A wrong patch would spoil the root for good, and nobody would notice until the next opening. So it is tried first.
  const draft = new Draft(before);
  draft.apply(new ByteReader(patch.bytes));
  return identical(draft.term(), after) ? patch : undefined;
}

/** A key's last write so far. A root that has been patched stays a draft until all blocks are read. */
interface Replayed extends Omit<ForeignWrite, "after"> {
  readonly rank: number;
  readonly value: Term | Draft | undefined;
}

function rootOf({ key, value, rank }: Replayed): Root {
  return { key, term: value instanceof Draft ? value.term() : value!, rank };
}

/** Reads blocks in order, and gives their net effect. */
export class Replay {
  private readonly last = new Map<string, Replayed>();

  /** `current` gives the root that a key has before the first block. */
  constructor(private readonly current: (key: string) => Term | undefined = () => undefined) {}

  read(name: string, block: Uint8Array): void {
    readSealed(name, block, (input) => {
      const terms = new TermReader(input);
      while (!input.done) this.readWrite(input, terms);
    });
  }

  /** Each key's last write. */
  writes(): ForeignWrite[] {
    return Array.from(this.last.values(), (write) => ({
      op: write.op,
      key: write.key,
      path: write.path,
      after: write.value && rootOf(write),
    }));
  }

  /** The roots that are left, in order. */
  roots(): Root[] {
    const roots: Root[] = [];
    for (const write of this.last.values()) if (write.value) roots.push(rootOf(write));
    return roots.sort(byRank);
  }

  private readWrite(input: ByteReader, terms: TermReader): void {
    const code = input.number();
    const op = entryAt(OPS, code >> 2);
    const form = code & 3;
    const key = input.text();
    const steps = input.steps();
    const path = steps.length === 0 ? TOP : steps;
    const rank = form === GONE ? 0 : input.number();
    let value: Term | Draft | undefined;
    if (form === WHOLE) value = entryAt(terms.read(), 0);
    else if (form !== GONE) {
      const old = this.last.has(key) ? this.last.get(key)!.value : this.current(key);
      if (old === undefined) throw new Damage("it edits a root that is not there");
      value = old instanceof Draft ? old : new Draft(old);
      value.apply(input);
    }
    this.last.set(key, { op, key, path, rank, value });
  }
}
