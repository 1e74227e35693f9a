import { type Label, RECORD } from "../dag/label";
import { indexOfStep, stepTo } from "../dag/path";
import { printAlike } from "../dag/scalar";
import { Alignment } from "./alignment";
import { Cursor } from "./cursor";
import type { Root } from "./root";

/** Is told of each difference that `compareRoots` finds. */
export interface DiffVisitor {
  /**
   * The node at one path was `old`, and is `now`. With `sameTerm` it is the same term, but may have become, or ceased to
   * be, an inner link of a chain. A node that has only moved in the order of rows differs like any other.
   */
  differs(old: Cursor | undefined, now: Cursor | undefined, sameTerm: boolean): void;
  /** The root had or has sharing. With `reshaped`, what is shared, or what lies above that, has changed. */
  shares?(old: Cursor | undefined, now: Cursor | undefined, reshaped: boolean): void;
}

interface Pair {
  readonly old: Cursor | undefined;
  readonly now: Cursor | undefined;
  /** Whether its rows have another place in the order. */
  readonly moved: boolean;
}

const TREES = new Alignment(undefined, undefined);

/**
 * Walks a root's old and new term side by side, in pre-order. Trees that print alike are one entry of the table, so it
 * skips each tree that has stayed; it does visit every pinned node.
 */
export function compareRoots(before: Root | undefined, after: Root | undefined, visitor: DiffVisitor): void {
  const alignment = before?.term.pinned || after?.term.pinned ? new Alignment(before?.term, after?.term) : TREES;
  const top = {
    old: before && Cursor.atTop(before),
    now: after && Cursor.atTop(after),
    moved: before?.rank !== after?.rank,
  };
  if (alignment !== TREES) visitor.shares?.(top.old, top.now, alignment.reshaped);
  const pending: Pair[] = [top];
  for (let pair; (pair = pending.pop());) {
    const { old, now } = pair;
    const was = old?.term;
    const is = now?.term;
    const same = !pair.moved && was !== undefined && is !== undefined && alignment.same(was, is);
    if (!same || !is.pinned || alignment.reshaped) visitor.differs(old, now, same);
    if (same && !is.pinned) continue;
    const relabelled = was !== undefined && is !== undefined && !was.label.spelledAs(is.label);
    const moved = pair.moved || (relabelled && isReordered(was.label, is.label));

    for (let index = (was?.arity ?? 0) - 1; index >= (is && !relabelled ? is.arity : 0); index--) {
      const gone = (!is || indexOfStep(is, stepTo(was!, index)) < 0) && alignment.before.ownChild(was!, index);
      if (gone) pending.push({ old: old!.child(index, gone), now: undefined, moved });
    }
    for (let position = (is?.arity ?? 0) - 1; position >= 0; position--) {
      const index = is!.label.indexAt(position);
      const former = !was ? -1 : relabelled ? indexOfStep(was, stepTo(is!, index)) : index < was.arity ? index : -1;
      const stored = is!.stored(index);
      const isTree = typeof stored !== "object" || !stored.pinned;
      if (isTree && former >= 0 && !relabelled && !moved && printAlike(was!.stored(former), stored)) continue;
      const mine = alignment.after.ownChild(is!, index);
      const theirs = former < 0 ? undefined : alignment.before.ownChild(was!, former);
      if (!mine && !theirs) continue;
      pending.push({ old: theirs && old!.child(former, theirs), now: mine && now!.child(index, mine), moved });
    }
  }
}

/** Whether the fields that two records have in common stand in another order. */
function isReordered(before: Label, after: Label): boolean {
  if (before.kind !== RECORD || after.kind !== RECORD || (!before.order && !after.order)) return false;
  const common = (label: Label, other: Label): string[] =>
    label.fields
      .map((_, position) => label.fields[label.indexAt(position)])
      .filter((field) => other.indexOf(field) >= 0);
  const now = common(after, before);
  return common(before, after).some((field, i) => field !== now[i]);
}
