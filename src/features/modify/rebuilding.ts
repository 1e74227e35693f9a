// Carries out the edits of a root, which must have no conflict. Each node above an edit is copied once.
import { record } from "../../dag/build";
import { identical } from "../../dag/equality";
import { mapPinned } from "../../dag/fold";
import { RECORD } from "../../dag/label";
import { indexOfStep, type Path, type Step, stepTo } from "../../dag/path";
import { copy } from "../../dag/sharing";
import type { Term } from "../../dag/term";
import { pin, withChildren } from "../../dag/tree";
import type { Edit } from "./edit";
import type { RootEdits } from "./root-edits";

/** What becomes of a root. Without a `term` it is deleted, and without a `path` it is put as a whole. */
export interface Outcome {
  readonly term: Term | undefined;
  readonly path?: Path;
}

export function outcomeOf(edits: RootEdits): Outcome {
  const { top, put } = edits;
  if (put.assigned) return { term: copy(put.assigned.value) };
  if (top.isDeleted) return { term: undefined };
  const before = top.term!;
  const after = before.pinned ? mapPinned(before, (term, children) => ofPinned(edits, term, children)) : ofTree(top)!;
  return { term: copy(after), path: coveringPath(edits, after) };
}

/** The value that is assigned. It shares no node with the root, or with another use of the same value. */
function valueOf({ term, assigned }: Edit): Term {
  const { value } = assigned!;
  return term && !term.pinned && identical(term, value) ? term : copy(value);
}

/**
 * Rebuilds a pinned node. `children` has its pinned children rebuilt already. If the node is deleted, its parents drop
 * it.
 */
function ofPinned(edits: RootEdits, term: Term, children: Term[]): Term {
  const edit = edits.ofPinned(term);
  if (edit.assigned) return pin(valueOf(edit));
  const changes = new Map<Step, Term | undefined>();
  for (const [step, edge] of edit.edges()) {
    if (edits.beyond(edge).isDeleted) changes.set(step, undefined);
    else if (!edge.term?.pinned || edge.isDeleted || edge.assigned) changes.set(step, ofTree(edge));
  }
  return pin(changed(withChildren(term, children), changes)!);
}

/** The new term at a position with no sharing below it, or undefined if it is deleted or stays missing. */
function ofTree(top: Edit): Term | undefined {
  const all = [top];
  for (const { below, assigned, isDeleted } of all)
    if (below && !assigned && !isDeleted) for (const edit of below.values()) all.push(edit);
  const results = new Map<Edit, Term | undefined>();
  for (const edit of all.reverse()) {
    if (edit.isDeleted) continue;
    const changes = (): Map<Step, Term | undefined> =>
      new Map(Array.from(edit.below ?? [], ([step, below]) => [step, results.get(below)]));
    results.set(edit, edit.assigned ? valueOf(edit) : changed(edit.term, changes()));
  }
  return results.get(top);
}

/** A node with some children replaced, taken out or added. A record that is missing is made if it gets a field. */
function changed(term: Term | undefined, changes: ReadonlyMap<Step, Term | undefined>): Term | undefined {
  const children: (Term | undefined)[] = term?.childArray() ?? [];
  const added = new Map<string, Term>();
  for (const [step, child] of changes) {
    const index = term ? indexOfStep(term, step) : -1;
    if (index >= 0) children[index] = child;
    else if (child) added.set(step as string, child);
  }
  const kept = children.filter((child) => child !== undefined);
  if (added.size === 0 && (term?.label.kind !== RECORD || kept.length === children.length))
    return term && withChildren(term, kept);
  const names = term?.label.writtenFields().filter((name) => children[term.label.indexOf(name)]) ?? [];
  const values = names.map((name) => children[term!.label.indexOf(name)]!);
  return record(term?.label.name ?? "", [...names, ...added.keys()], [...values, ...added.values()]);
}

/** The deepest path below which all the changes lie. As with `insert` and `remove`, it ends at a node that gains or loses a child. */
function coveringPath(edits: RootEdits, after: Term): Path {
  const path: Step[] = [];
  for (let edit = edits.top; !edit.assigned;) {
    const before = edit.term!;
    if (before.arity !== after.arity || !before.label.spelledAs(after.label)) break;
    const [index, another] = before.childArray().flatMap((child, i) => (child === after.child(i) ? [] : i));
    if (index === undefined || another !== undefined) break;
    path.push(stepTo(before, index));
    const edge = edit.edge(path.at(-1)!);
    [edit, after] = [edge.assigned ? edge : edits.beyond(edge), after.child(index)];
  }
  return path;
}
