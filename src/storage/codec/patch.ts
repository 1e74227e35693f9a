import { list } from "../../dag/build";
import { identical } from "../../dag/equality";
import { Memo } from "../../dag/fold";
import { type Label, RECORD } from "../../dag/label";
import { printAlike } from "../../dag/scalar";
import type { Term } from "../../dag/term";
import { align, type Run } from "./alignment";
import { bulk, isSmall } from "./bulk";
import { ByteWriter } from "./bytes";
import { Origins, type Place } from "./origins";
import { TermWriter, writeLabel, writtenFields } from "./term-code";

/** What starts an edit: what it does to its node's label. These numbers are in users' files. */
export const [NO_MORE_EDITS, SAME_LABEL, NEW_LABEL, NEW_FIELDS] = [0, 1, 2, 3];

/**
 * A shared node is edited in place if that keeps this many more edges than pairing it with its equal elsewhere would.
 */
const MANY_PARENTS = 8;

/** The old children from `from` up to `fromEnd` give way to the new ones from `to` up to `toEnd`. */
interface Splice {
  readonly from: number;
  readonly fromEnd: number;
  readonly to: number;
  readonly toEnd: number;
}

/**
 * The edits that turn `before` into `after`, for a `Draft` to apply, and roughly the stored bytes that they cut away.
 *
 * An edit changes a node in place, so its ancestors and its other parents cost nothing. Addresses are paths, never
 * objects, so the reader may hold any term that prints like `before`. Which old node becomes which new one is a guess
 * that decides only the patch's size: every pair is compared, and no node is in two pairs.
 */
export function diff(before: Term, after: Term): { bytes: Uint8Array; dropped: number } {
  // Under a list of one, the root can be replaced like any other child.
  return new Patch(list([before]), list([after])).finish();
}

class Patch {
  private readonly out = new ByteWriter();
  private readonly terms = new TermWriter(this.out, (term) => this.reuse(term));
  private readonly origins: Origins;
  private readonly pending: [Place, Term][] = [];
  private readonly edits: [Place, Term, Splice[]][] = [];
  /** The old node that each new one is. A tree is noted only so that its repeats are not compared again. */
  private readonly images = new Memo<Term, Place>();
  private readonly removed: Term[] = [];
  private searched = false;

  constructor(before: Term, after: Term) {
    this.origins = new Origins(before, after);
    this.pair(this.origins.top, after);
  }

  finish(): { bytes: Uint8Array; dropped: number } {
    // All that can be paired is paired first: once a shared node has been written anew, all its parents need an edit.
    while (this.pending.length > 0 || this.edits.length > 0) {
      if (this.pending.length > 0) this.compare(...this.pending.pop()!);
      else this.write(...this.edits.pop()!);
    }
    this.out.number(NO_MORE_EDITS);
    return { bytes: this.out.bytes(), dropped: bulk(this.removed, Infinity, (term) => this.origins.survives(term)) };
  }

  private pair(place: Place, term: Term): true {
    place.taken = true;
    place.copied = !place.term.pinned && (place.parent?.copied || this.origins.survives(place.term));
    this.images.set(term, place);
    this.pending.push([place, term]);
    return true;
  }

  private compare(place: Place, after: Term): void {
    const before = place.term;
    const runs = align(before, after);
    if (!this.searched) this.searchIfInDoubt(place, after, runs);
    const splices = gaps(before, after, runs, (from, to) => this.keeps(place, from, after.child(to)));
    if (splices.length > 0 || !before.label.spelledAs(after.label)) this.edits.push([place, after, splices]);
  }

  private write(place: Place, after: Term, splices: readonly Splice[]): void {
    const before = place.term;
    this.writeLabelEdit(before.label, after.label);
    this.origins.writeAddress(this.out, place);
    this.out.number(splices.length);
    for (const { from, fromEnd, to, toEnd } of splices) {
      this.out.number(from);
      this.out.number(fromEnd - from);
      this.terms.write(Array.from({ length: toEnd - to }, (_, i) => after.child(to + i)));
      if (!place.copied) for (let i = from; i < fromEnd; i++) this.removed.push(before.child(i));
    }
  }

  /** While the difference lies in one child that is plainly the same node, nothing has moved, and no search is due. */
  private searchIfInDoubt(place: Place, after: Term, runs: readonly Run[]): void {
    const before = place.term;
    const differing = gaps(before, after, runs, (from, to) => before.child(from).hash === after.child(to).hash);
    if (differing.length === 0) return;
    const [{ from, fromEnd, to, toEnd }] = differing;
    const single = differing.length === 1 && fromEnd - from === 1 && toEnd - to === 1;
    if (single && plainlySame(before.child(from), after.child(to))) return;
    const [old, fresh]: [Place[], Term[]] = [[], []];
    for (const gap of differing) {
      for (let i = gap.from; i < gap.fromEnd; i++) old.push(this.origins.child(place, i));
      for (let i = gap.to; i < gap.toEnd; i++) fresh.push(after.child(i));
    }
    this.origins.search(old, fresh);
    this.searched = true;
  }

  /** Whether the edge to the child at `index` can stay, with that child turned into `term` if need be. */
  private keeps(parent: Place, index: number, term: Term): boolean {
    const old = parent.term.child(index);
    if (!old.pinned && old === term) return true;
    if (isSmall(term) && !old.pinned) return identical(old, term);
    const place = this.origins.child(parent, index);
    const image = this.images.get(term);
    // Each edge to a tree is a node of its own, even where the copies are one object.
    if (image) return term.pinned && image === place;
    if (place.taken || this.terms.has(term)) return false;
    return (old.hash === term.hash || this.worthEditing(place, term)) && this.pair(place, term);
  }

  private worthEditing(place: Place, term: Term): boolean {
    const { origins } = this;
    const elsewhere = Math.max(origins.find(term)?.edges ?? 0, place.term.pinned ? origins.demandFor(place.term) : 0);
    const parents = Math.min(place.edges, origins.edgesTo(term));
    if (elsewhere > 0) return parents > elsewhere + MANY_PARENTS;
    return parents > 1 || (place.term.arity > 0 && term.arity > 0);
  }

  /** How to write the address of `term`, if the old root has it. */
  private reuse(term: Term): (() => void) | undefined {
    const image = term.pinned ? this.images.get(term) : undefined;
    const place = image ?? this.origins.find(term);
    if (place === undefined) return undefined;
    if (term.pinned && !image) this.pair(place, term);
    return () => this.origins.writeAddress(this.out, place);
  }

  private writeLabelEdit(before: Label, after: Label): void {
    if (before.spelledAs(after)) return this.out.number(SAME_LABEL);
    if (before.kind !== RECORD || after.kind !== RECORD) {
      this.out.number(NEW_LABEL);
      return writeLabel(this.out, after);
    }
    // A record may be a table of many thousand fields, of which one came or went.
    const [old, fresh] = [writtenFields(before), writtenFields(after)];
    let [start, oldEnd, freshEnd] = [0, old.length, fresh.length];
    while (start < oldEnd && old[start] === fresh[start]) start++;
    for (; start < oldEnd && start < freshEnd && old[oldEnd - 1] === fresh[freshEnd - 1]; freshEnd--) oldEnd--;
    this.out.number(NEW_FIELDS);
    this.out.text(after.name);
    this.out.number(start);
    this.out.number(oldEnd - start);
    this.out.texts(fresh.slice(start, freshEnd));
  }
}

/** The stretches of children that lie between the pairs which `keep` accepts. It is not asked about a common tree. */
function gaps(before: Term, after: Term, runs: readonly Run[], keep: (from: number, to: number) => boolean): Splice[] {
  const splices: Splice[] = [];
  let [from, to] = [0, 0];
  const reach = (fromEnd: number, toEnd: number): void => {
    if (from < fromEnd || to < toEnd) splices.push({ from, fromEnd, to, toEnd });
    from = fromEnd + 1;
    to = toEnd + 1;
  };
  for (const run of runs) {
    for (let i = run.from, j = run.to; i < run.from + run.length; i++, j++) {
      const old = before.stored(i);
      const isTree = typeof old !== "object" || !old.pinned;
      if ((isTree && printAlike(old, after.stored(j))) || keep(i, j)) reach(i, j);
    }
  }
  reach(before.arity, after.arity);
  return splices;
}

function plainlySame(a: Term, b: Term): boolean {
  if (a.label.headHash !== b.label.headHash || a.arity === 0 || b.arity === 0) return false;
  if (a.arity === 1 && b.arity === 1) return true;
  return a.first!.hash === b.first!.hash || a.child(a.arity - 1).hash === b.child(b.arity - 1).hash;
}
