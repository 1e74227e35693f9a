import type { Step } from "../../dag/path";
import type { Term } from "../../dag/term";
import { Edit } from "./edit";

/**
 * A path from the top of a root, as a linked list from its last step back. Both `Site` and `PathNode` have this form.
 */
export interface Trail {
  readonly parent: Trail | undefined;
  readonly step: Step;
}

/** All the edits of one root. They are collected first, so that the root is rebuilt once however many there are. */
export class RootEdits {
  readonly top: Edit;
  /** What `put` gives the key. It is kept apart from `top`, since it wins over a delete. */
  readonly put = new Edit(undefined);
  private readonly pinned = new Map<Term, Edit>();
  /**
   * The edit at the end of each trail so far. The trails of one scan share their prefixes, so a deep root is walked
   * only once.
   */
  private readonly followed = new Map<Trail, Edit>();

  /** `root` is undefined for a new key. */
  constructor(root: Term | undefined) {
    this.top = root?.pinned ? this.ofPinned(root) : new Edit(root);
  }

  /** The edit of a node that may be shared. */
  ofPinned(term: Term): Edit {
    return this.pinned.get(term) ?? this.pinned.set(term, new Edit(term)).get(term)!;
  }

  /** The edit of the node that an edge leads to. */
  beyond(edge: Edit): Edit {
    return edge.term?.pinned ? this.ofPinned(edge.term) : edge;
  }

  /** The edit of the node at the end of a trail. */
  at(trail: Trail): Edit {
    const pending: Trail[] = [];
    let start = trail;
    for (; start.parent && !this.followed.has(start); start = start.parent) pending.push(start);
    let edit = start.parent ? this.followed.get(start)! : this.top;
    for (const next of pending.reverse()) this.followed.set(next, (edit = this.beyond(edit.edge(next.step))));
    return edit;
  }
}
