import type { Step } from "../../dag/path";
import type { Term } from "../../dag/term";
import { Site } from "../../query/match/site";
import type { Cell } from "./cell";

/** The places at the top of roots, by key. */
export type Tops = Map<string, Place>;

let serials = 0;

/**
 * A site that lasts from commit to commit, whatever term stands there. All live queries share one tree of places for
 * each root, which reaches only as far as their matches. Other places are made in passing, and belong to no tree.
 */
export class Place extends Site {
  declare readonly parent: Place | undefined;
  declare readonly top: Place;
  /** Among its siblings: a root's rank, or a child's written position. */
  rank: number;
  /** Its rank before the commit that is being followed. */
  formerRank: number;
  /** For hashing. */
  readonly serial = (serials = (serials + 1) & 0x3fffffff);
  cells: Cell[] | undefined = undefined;
  private children: Place | Map<Step, Place> | undefined = undefined;
  private attached = false;
  /** An ancestor, spaced so that any other can be reached in a logarithmic number of hops. */
  private readonly jump: Place;

  constructor(term: Term, parent: Place | undefined, step: Step, rank: number) {
    super(term, parent, step);
    this.rank = this.formerRank = rank;
    const far = parent?.jump;
    this.jump = !far ? this : parent.depth - far.depth === far.depth - far.jump.depth ? far.jump : parent;
  }

  /** Whether it belongs to a tree, so that there may be cells at or below it. */
  get isKept(): boolean {
    return this.attached;
  }

  /** The child in its tree, if there is one. */
  kept(step: Step): Place | undefined {
    const { children } = this;
    return children instanceof Map ? children.get(step) : children?.step === step ? children : undefined;
  }

  /** Visits this place and those in its tree below it, but not below one for which `visit` gives false. */
  walk(visit: (place: Place) => boolean): void {
    for (let pending: Place[] = [this], place; (place = pending.pop());) {
      if (!visit(place) || !place.children) continue;
      if (place.children instanceof Map) for (const child of place.children.values()) pending.push(child);
      else pending.push(place.children);
    }
  }

  /** Takes a cell, and joins its root's tree. */
  admit(cell: Cell, tops: Tops): void {
    if (this.cells) this.cells.push(cell);
    else this.cells = [cell];
    for (let place = this as Place | undefined; place && !place.attached; place = place.parent) {
      const { parent, step } = place;
      place.attached = true;
      if (!parent) tops.set(step as string, place);
      else if (!parent.children) parent.children = place;
      else if (parent.children instanceof Map) parent.children.set(step, place);
      else parent.children = new Map([parent.children, place].map((child) => [child.step, child]));
    }
  }

  dismiss(cell: Cell): void {
    const cells = this.cells!;
    cells[cells.lastIndexOf(cell)] = cells[cells.length - 1];
    cells.pop();
    if (cells.length === 0) this.cells = undefined;
  }

  /** Leaves the tree if nothing is kept at or below it, and so do its ancestors. */
  prune(tops: Tops): void {
    for (let place = this as Place | undefined; place?.attached && !place.cells && !place.children;) {
      const { parent, step }: Place = place;
      place.attached = false;
      if (!parent) tops.delete(step as string);
      else if (parent.children instanceof Map && parent.children.size > 1) parent.children.delete(step);
      else parent.children = undefined;
      place = parent;
    }
  }

  /** The order of rows: by root, then in pre-order. With `former`, as it was before the commit. */
  static compare(a: Place, b: Place, former: boolean): number {
    if (a.top !== b.top) return former ? a.top.formerRank - b.top.formerRank : a.top.rank - b.top.rank;
    const deeper = a.depth - b.depth;
    while (a.depth > b.depth) a = a.jump.depth >= b.depth ? a.jump : a.parent!;
    while (b.depth > a.depth) b = b.jump.depth >= a.depth ? b.jump : b.parent!;
    if (a === b) return deeper;
    while (a.parent !== b.parent) {
      const far = a.jump !== b.jump;
      a = far ? a.jump : a.parent!;
      b = far ? b.jump : b.parent!;
    }
    return former ? a.formerRank - b.formerRank : a.rank - b.rank;
  }
}
