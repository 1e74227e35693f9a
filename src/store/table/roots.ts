import { LivedagError } from "../../dag/error";
import { sizeOf } from "../../dag/sharing";
import type { Term } from "../../dag/term";
import type { Root } from "../commit/storage";

/** A `Map` holds 2^24 entries, counting those that were deleted a short while ago. */
const MAX_ROOTS = 8_000_000;

export const byRank = (a: Root, b: Root): number => a.rank - b.rank;

/** The roots of a store, by key and by term. */
export class Roots {
  /** The nodes in all the roots. */
  nodes = 0;
  /** Above every rank that has been in use. */
  nextRank = 0;
  private byKey = new Map<string, Root>();
  /** But for these keys, which have come back to an old rank, `byKey` is in order. They are sorted in when that matters. */
  private readonly misplaced = new Set<string>();
  private readonly byTerm = new Map<Term, Root | Set<Root>>();

  get size(): number {
    return this.byKey.size;
  }

  get(key: string): Root | undefined {
    return this.byKey.get(key);
  }

  /** Refuses one more root if there is no room for it. */
  checkRoom(): void {
    if (this.size < MAX_ROOTS) return;
    throw new LivedagError("root-limit", "This store passes the limit of 8 million roots.", {
      hint: "divide the collection among several stores",
    });
  }

  /** Makes `root` the root under `key`, or with undefined deletes it. */
  set(key: string, root: Root | undefined): void {
    const old = this.byKey.get(key);
    if (old) this.forget(old);
    if (old && old.rank !== root?.rank) {
      this.byKey.delete(key);
      this.misplaced.delete(key);
    }
    if (!root) return;
    if (old?.rank !== root.rank && root.rank < this.nextRank) this.misplaced.add(key);
    this.nextRank = Math.max(this.nextRank, root.rank + 1);
    this.byKey.set(key, root);
    this.nodes += sizeOf(root.term);
    const twins = this.byTerm.get(root.term);
    if (twins instanceof Set) twins.add(root);
    else this.byTerm.set(root.term, twins ? new Set([twins, root]) : root);
  }

  /** The roots by key, in order. */
  ordered(): ReadonlyMap<string, Root> {
    if (this.misplaced.size === 0) return this.byKey;
    this.byKey = new Map([...this.byKey].sort(([, a], [, b]) => byRank(a, b)));
    this.misplaced.clear();
    return this.byKey;
  }

  /** Puts the roots whose term is the entry `term` into `found`. */
  collect(term: Term, found: Root[]): void {
    const twins = this.byTerm.get(term);
    if (twins instanceof Set) for (const root of twins) found.push(root);
    else if (twins) found.push(twins);
  }

  private forget(root: Root): void {
    this.nodes -= sizeOf(root.term);
    const twins = this.byTerm.get(root.term);
    if (twins instanceof Set && twins.size > 1) twins.delete(root);
    else this.byTerm.delete(root.term);
  }
}
