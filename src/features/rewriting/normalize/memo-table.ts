import { make } from "../../../dag/build";
import { fold, Memo } from "../../../dag/fold";
import type { Term } from "../../../dag/term";
import type { Meter } from "../../../query/meter";
import { bitOf, PLAIN } from "./contexts";

/** In place of a normal form: it is being sought. */
export const BUSY = Symbol("busy");

/** A distinct tree, and what is known of its normal form. */
export interface MemoEntry {
  readonly term: Term;
  readonly children: readonly MemoEntry[];
  /** The next with the same hash. */
  readonly next: MemoEntry | undefined;
  /** Its normal form, by context. */
  readonly normal: (MemoEntry | typeof BUSY | undefined)[];
  /** The contexts in which the plain normal form does not hold, as a set of `bitOf`. */
  exceptions: number;
}

/** Whether the plain normal form of an entry is known, and holds in `context`. */
export function isPlainIn({ normal, exceptions }: MemoEntry, context: number): boolean {
  return normal[PLAIN] !== undefined && normal[PLAIN] !== BUSY && (exceptions & bitOf(context)) === 0;
}

export function normalIn(entry: MemoEntry, context: number): MemoEntry["normal"][number] {
  return entry.normal[isPlainIn(entry, context) ? PLAIN : context];
}

/** Down to this depth a new term is taken in by recursion, which is quicker for the few nodes of a template. */
const SHALLOW = 12;

/** Keeps one entry for each distinct tree. */
export class MemoTable {
  /** A running count of the children of the nodes that have been entered. The reducer uses it to see terms grow. */
  built = 0;
  private readonly byTerm = new Memo<Term, MemoEntry>();
  private readonly byHash = new Memo<number, MemoEntry>();

  constructor(private readonly meter: Meter) {}

  of(root: Term, level = 0): MemoEntry {
    const known = this.byTerm.get(root);
    if (known) return known;
    if (level === SHALLOW || root.pinned) return fold<MemoEntry, Term>(root, this.add, (term) => this.byTerm.get(term));
    return this.add(
      root,
      root.childArray().map((child) => this.of(child, level + 1)),
    );
  }

  /** The entry with the label of `like`, over these children. */
  over(like: Term, children: readonly MemoEntry[]): MemoEntry {
    const usable = !like.pinned && children.every((child, i) => child.term === like.child(i));
    const term = usable
      ? like
      : make(
          like.label,
          children.map((child) => child.term),
        );
    this.built += children.length;
    this.meter.tick(1 + children.length);
    const next = this.byHash.get(term.hash);
    for (let entry = next; entry; entry = entry.next) {
      const alike = entry.term.label.spelledAs(term.label) && entry.children.length === children.length;
      if (alike && entry.children.every((child, i) => child === children[i])) return entry;
    }
    const entry: MemoEntry = { term, children, next, normal: [undefined, undefined, undefined], exceptions: 0 };
    this.byHash.set(term.hash, entry);
    this.byTerm.set(term, entry);
    return entry;
  }

  private readonly add = (term: Term, children: MemoEntry[]): MemoEntry => {
    const entry = this.over(term, children);
    // The store's own terms come again in other roots. What a template has built does not.
    if (term.id >= 0 && entry.term !== term) this.byTerm.set(term, entry);
    return entry;
  };
}
