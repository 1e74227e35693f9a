import { RECORD } from "../../dag/label";
import { indexOfStep, stepTo } from "../../dag/path";
import type { Term } from "../../dag/term";
import { Site } from "../../query/match/site";
import { Alignment } from "./alignment";
import { Place } from "./place";

/** Is told how a root has changed. */
export interface Witness {
  /** Whether it must hear of all the nodes that have left, and not only of those at kept places. */
  readonly hearsDepartures: boolean;
  /**
   * The node at `place` was `old`, and is now `place.term` if it is `present`. With `stirred` it is the same term, but
   * may have become, or ceased to be, an inner link of a chain.
   */
  differs(place: Place, old: Site | undefined, present: boolean, stirred: boolean): void;
  /** The place has a new rank. */
  reranked(place: Place): void;
  /** The kept places below this one have changed their order. */
  reordered(place: Place): void;
  /** What is shared in the root, or what lies above it, has changed. */
  reshaped(top: Place): void;
}

interface Pair {
  readonly place: Place;
  readonly old: Site | undefined;
  readonly now: Term | undefined;
}

const TREES = new Alignment(undefined, undefined);

/**
 * Walks a root's old and new term side by side, and brings the places on its way up to date. Both are entries of one
 * table, so it skips each tree that has stayed; it does visit every pinned node.
 */
export function compareRoots(top: Place, before: Term | undefined, after: Term | undefined, witness: Witness): void {
  const alignment = before?.pinned || after?.pinned ? new Alignment(before, after) : TREES;
  if (alignment.reshaped) witness.reshaped(top);
  const pending: Pair[] = [{ place: top, old: before && new Site(before, undefined, top.step), now: after }];
  for (let pair; (pair = pending.pop());) {
    const { place, old, now } = pair;
    const was = old?.term;
    if (now) place.term = now;
    const same = was !== undefined && now !== undefined && alignment.same(was, now);
    if (!same || !now.pinned || alignment.reshaped) witness.differs(place, old, now !== undefined, same);
    if (same && !now.pinned) continue;
    const relabelled = was !== undefined && now !== undefined && !was.label.spelledAs(now.label);
    if (relabelled && place.isKept && now.label.kind === RECORD) rerank(place, witness);

    for (let position = (now?.arity ?? 0) - 1; position >= 0; position--) {
      const index = now!.label.indexAt(position);
      const former = !was ? -1 : relabelled ? indexOfStep(was, stepTo(now!, index)) : index < was.arity ? index : -1;
      const mine = alignment.after.ownChild(now!, index);
      const theirs = former < 0 ? undefined : alignment.before.ownChild(was!, former);
      if (mine === theirs && (!mine || (!mine.pinned && !relabelled))) continue;
      const step = stepTo(now!, index);
      const child = place.kept(step) ?? new Place(mine ?? theirs!, place, step, position);
      pending.push({ place: child, old: theirs && new Site(theirs, old, step), now: mine });
    }

    if (!was || !(place.isKept || witness.hearsDepartures)) continue;
    for (let index = now && !relabelled ? now.arity : 0; index < was.arity; index++) {
      const [step, theirs] = [stepTo(was, index), alignment.before.ownChild(was, index)];
      if (!theirs || (now && indexOfStep(now, step) >= 0)) continue;
      const child = place.kept(step) ?? new Place(theirs, place, step, index);
      pending.push({ place: child, old: new Site(theirs, old, step), now: undefined });
    }
  }
}

/** Follows a record whose fields have come, gone or moved. */
function rerank(place: Place, witness: Witness): void {
  const { label } = place.term;
  let [last, inOrder] = [-1, true];
  for (let position = 0; position < label.fields.length; position++) {
    const child = place.kept(label.fields[label.indexAt(position)]);
    if (!child) continue;
    inOrder &&= child.rank > last;
    last = child.rank;
    child.rank = position;
    witness.reranked(child);
  }
  if (!inOrder) witness.reordered(place);
}
