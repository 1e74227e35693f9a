// Finds the edits of a root that contradict each other, such as two values for one field. Edits inside a node that is
// deleted are not checked: the delete wins over them.
import { equal } from "../../dag/equality";
import { brief } from "../../query/plan/show";
import type { Assignment, Edit } from "./edit";
import type { RootEdits } from "./root-edits";

interface Conflict {
  /** The offset of one of the two actions. */
  readonly at: number;
  /** The rest of the error's sentence, after "In the root …,". */
  readonly clause: string;
  readonly hint: string;
}

function twoValues(first: Assignment, second: Assignment): Conflict {
  const hint =
    first.at === second.at
      ? "several rows lead there; keep one of them with where, or give all the same value, as first(…) does"
      : "two actions lead there; leave one out, or choose between the values with if(test, a, b)";
  return { at: second.at, clause: `one place is given both ${brief(first.value)} and ${brief(second.value)}`, hint };
}

function inside(verb: string, at: number): Conflict {
  const hint = "make the change a part of the outer value, as in {...?c, done: true}; or set the fields one by one";
  return { at, clause: `this ${verb} lies inside a node that is replaced as a whole`, hint };
}

/** What is wrong at one position. `isReplaced` tells that a node above it is given a new value. */
function conflictAt({ deletedAt, assigned, rival }: Edit, isReplaced: boolean): Conflict | undefined {
  if (deletedAt !== undefined) return isReplaced ? inside("delete", deletedAt) : undefined;
  if (assigned && isReplaced) return inside("set", assigned.at);
  return rival && twoValues(assigned!, rival);
}

export function conflictIn(edits: RootEdits): Conflict | undefined {
  const { top, put } = edits;
  if (put.rival) return twoValues(put.assigned!, put.rival);
  if (top.isDeleted) return undefined;
  if (top.assigned && put.assigned && !equal(top.assigned.value, put.assigned.value))
    return twoValues(top.assigned, put.assigned);
  const atTop = conflictAt(top, false);
  if (atTop) return atTop;

  // The nodes whose children are to be looked at: those that stay, and those that are replaced or lie in one that is.
  // A shared node may be in both. A Set's iterator also visits the entries that are added on the way.
  const [staying, replaced] = [new Set<Edit>(), new Set<Edit>()];
  (top.assigned || put.assigned ? replaced : staying).add(top);
  for (const nodes of [staying, replaced]) {
    const isReplaced = nodes === replaced;
    for (const node of nodes) {
      for (const edge of node.edges().values()) {
        const child = edits.beyond(edge);
        const deleted = [edge, child].find(({ isDeleted }) => isDeleted);
        const conflict = deleted
          ? conflictAt(deleted, isReplaced)
          : (conflictAt(edge, isReplaced) ?? conflictAt(child, isReplaced));
        if (conflict) return conflict;
        if (deleted) continue;
        if (edge.assigned && child.assigned && !equal(edge.assigned.value, child.assigned.value))
          return twoValues(child.assigned, edge.assigned);
        (isReplaced || edge.assigned || child.assigned ? replaced : staying).add(child);
      }
    }
  }
  return undefined;
}
