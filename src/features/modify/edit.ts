import { equal } from "../../dag/equality";
import { indexOfStep, type Step, stepTo } from "../../dag/path";
import type { Term } from "../../dag/term";

/** A value that an action gives. `at` is the action's offset in its text. */
export interface Assignment {
  readonly value: Term;
  readonly at: number;
}

const NO_EDGES: ReadonlyMap<Step, Edit> = new Map();

/**
 * What is to happen at one position in a root, and below it. A position is a node, or a field that its record lacks.
 *
 * A shared node has one `Edit` of its own, which holds for all of its parents. Each edge to it has another `Edit`, with
 * nothing below it, which sets or deletes the field in that parent alone. In `let s = {x: 1} in {a: s, b: s}`,
 * `set ?s = 0` edits the node, and `set ?r.a = 0` edits the edge `a`.
 */
export class Edit {
  below: Map<Step, Edit> | undefined;
  assigned: Assignment | undefined;
  /** A second value, which differs from the first. It is a conflict unless a delete wins over both. */
  rival: Assignment | undefined;
  /** The offset of an action that deletes it. */
  deletedAt: number | undefined;

  /** `term` is what stands there now. */
  constructor(readonly term: Term | undefined) {}

  get isDeleted(): boolean {
    return this.deletedAt !== undefined;
  }

  assign(assignment: Assignment): void {
    if (!this.assigned) this.assigned = assignment;
    else if (!this.rival && !equal(this.assigned.value, assignment.value)) this.rival = assignment;
  }

  /** The edit for the edge to a child, or for a field that is missing. */
  edge(step: Step): Edit {
    const below = (this.below ??= new Map<Step, Edit>());
    if (!below.has(step)) {
      const index = this.term ? indexOfStep(this.term, step) : -1;
      below.set(step, new Edit(index < 0 ? undefined : this.term!.child(index)));
    }
    return below.get(step)!;
  }

  /**
   * The edges that may lead to an edit. Every edge to a shared node is among them, since a row may have reached that
   * node through another parent.
   */
  edges(): ReadonlyMap<Step, Edit> {
    const { term } = this;
    for (let i = 0; term?.pinned && i < term.arity; i++) if (term.child(i).pinned) this.edge(stepTo(term, i));
    return this.below ?? NO_EDGES;
  }
}
