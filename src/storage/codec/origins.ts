import { Memo } from "../../dag/fold";
import { incomingEdges } from "../../dag/sharing";
import type { Term } from "../../dag/term";
import { isSmall } from "./bulk";
import type { ByteWriter } from "./bytes";

/** A node of the old root, and a way to it. A pinned node has one place; a tree has one wherever it occurs. */
export class Place {
  /** Its number in the patch, once an address has passed through it. */
  number = -1;
  edges = 1;
  /** Whether a node of the new root has been chosen to be this one. */
  taken = false;
  /** Whether the new root holds a copy of it as it was, so that what is cut from it is still in use. */
  copied = false;

  constructor(
    readonly term: Term,
    readonly parent?: Place,
    readonly index = 0,
  ) {}
}

/** Knows where in an old root the parts of a new one can be found, and writes their addresses. */
export class Origins {
  readonly top: Place;
  private numbered = 1;
  private readonly skeleton = new Map<Term, Place>();
  private readonly twins = new Map<number, Place[]>();
  private readonly freshEdges: Map<Term, number>;
  private readonly freshEdgesByHash = new Map<number, number>();
  private readonly trees = new Memo<Term, Place>();
  private readonly common = new Memo<Term, true>();

  constructor(before: Term, after: Term) {
    this.top = new Place(before);
    this.top.number = 0;
    // Breadth first, which gives each shared node its shortest address.
    if (before.pinned) this.skeleton.set(before, this.top);
    for (const [term, parent] of this.skeleton) {
      for (let i = 0, { arity } = term; i < arity; i++) {
        const child = term.child(i);
        if (!child.pinned) continue;
        const known = this.skeleton.get(child);
        if (known) known.edges++;
        else this.addPinned(new Place(child, parent, i));
      }
    }
    this.freshEdges = incomingEdges(after);
    for (const [{ hash }, edges] of this.freshEdges) this.freshEdgesByHash.set(hash, edges);
  }

  private addPinned(place: Place): void {
    this.skeleton.set(place.term, place);
    const twins = this.twins.get(place.term.hash);
    if (twins) twins.push(place);
    else this.twins.set(place.term.hash, [place]);
  }

  child(parent: Place, index: number): Place {
    const term = parent.term.child(index);
    return term.pinned ? this.skeleton.get(term)! : new Place(term, parent, index);
  }

  /** For a tree of the new root, where `search` found it. For a pinned node, a free one that looks the same. */
  find(term: Term): Place | undefined {
    if (!term.pinned) return this.trees.get(term);
    const itself = this.skeleton.get(term);
    if (itself && !itself.taken) return itself;
    const twins = this.twins.get(term.hash);
    while (twins?.at(-1)?.taken) twins.pop();
    return twins?.at(-1);
  }

  /** The edges that lead to a node of the new root. */
  edgesTo(term: Term): number {
    return this.freshEdges.get(term) ?? 1;
  }

  /** For a node of the old root, the edges that lead to its like in the new one; 0 if none is known. */
  demandFor(term: Term): number {
    return term.pinned ? (this.freshEdgesByHash.get(term.hash) ?? 0) : Number(this.common.get(term) ?? 0);
  }

  /** Whether a node of the old root lives on in the new one. */
  survives(term: Term): boolean {
    return term.pinned ? this.skeleton.get(term)!.taken : this.demandFor(term) > 0;
  }

  /**
   * Finds the largest trees that lie both below `old` and below `fresh`. The two sides are opened in step, tallest
   * terms first, so a common tree is met on both before either opens it, and the search costs only what differs.
   */
  search(old: readonly Place[], fresh: readonly Term[]): void {
    const levels = new Map<number, { old: Place[]; fresh: Set<Term> }>();
    let [tallest, unseen] = [0, 0];
    const level = ({ depth }: Term): { old: Place[]; fresh: Set<Term> } => {
      if (!levels.has(depth)) levels.set(depth, { old: [], fresh: new Set() });
      tallest = Math.max(tallest, depth);
      return levels.get(depth)!;
    };
    const addFresh = (term: Term): void => {
      if (isSmall(term) || level(term).fresh.has(term)) return;
      level(term).fresh.add(term);
      unseen++;
    };
    for (const place of old) if (!isSmall(place.term)) level(place.term).old.push(place);
    fresh.forEach(addFresh);
    for (let depth = tallest; unseen > 0; depth--) {
      const here = levels.get(depth);
      if (here === undefined) continue;
      levels.delete(depth);
      const opened = here.old.filter((place) => this.meet(place, here.fresh));
      unseen -= here.fresh.size;
      for (const term of here.fresh) {
        if (this.find(term)) continue;
        for (let i = 0, { arity } = term; i < arity; i++) addFresh(term.child(i));
      }
      for (const place of unseen > 0 ? opened : []) {
        for (let i = 0, { arity } = place.term; i < arity; i++) {
          const child = place.term.child(i);
          if (!isSmall(child)) level(child).old.push(this.child(place, i));
        }
      }
    }
  }

  /** Notes an old node, and tells whether the search must go below it. */
  private meet(place: Place, fresh: Set<Term>): boolean {
    const { term } = place;
    if (this.trees.get(term)) return false;
    this.trees.set(term, place);
    if (!term.pinned && fresh.has(term)) this.common.set(term, true);
    return this.demandFor(term) === 0;
  }

  /** Writes the nearest place above that has a number, and the steps down from it, which all get numbers. */
  writeAddress(out: ByteWriter, place: Place): void {
    const way: Place[] = [];
    for (; place.number < 0; place = place.parent!) way.push(place);
    out.number(place.number);
    out.steps(way.reverse().map(({ index }) => index));
    for (const passed of way) passed.number = this.numbered++;
  }
}
