import { identical } from "../../dag/equality";
import { LivedagError } from "../../dag/error";
import { RECORD } from "../../dag/label";
import { type Path, type Step, stepTo } from "../../dag/path";
import { copy, incomingEdges } from "../../dag/sharing";
import { Term } from "../../dag/term";
import { isContainer, toData } from "../../dag/js/to-js";
import { badArgument } from "../arguments";
import { AssignedObjects } from "./assigned-objects";
import { type Draft, draftOf, ListDraft, RecordDraft } from "./draft";
import type { EditedRoot } from "./edited-root";
import { type Provenance, TermBuilder } from "./term-builder";

/** The drafts of one call of `update`. */
class Update implements Provenance {
  readonly shared = new Map<Term, Draft | undefined>();
  readonly assigned = new AssignedObjects();
  /** The pinned terms that a draft can give, such as calls. One that is written back has moved, and is no copy. */
  private readonly readable = new Set<Term>();
  writes = 0;
  over = false;

  /** Takes note of the shared nodes of a term that has none in common with the earlier ones. */
  adopt(term: Term): Term {
    for (const [node, edges] of incomingEdges(term)) if (edges > 1) this.shared.set(node, undefined);
    const parts = new Set(term.pinned ? [term] : []);
    for (const part of parts) {
      if (!isContainer(part)) this.readable.add(part);
      else for (const child of part.childArray()) if (child.pinned) parts.add(child);
    }
    return term;
  }

  draft(term: Term): Draft {
    const known = this.shared.get(term);
    if (known) return known;
    const draft = term.label.kind === RECORD ? new RecordDraft(term, this) : new ListDraft(term, this);
    if (this.shared.has(term)) this.shared.set(term, draft);
    return draft;
  }

  open(term: Term): unknown {
    return isContainer(term) ? this.draft(term).proxy : toData(term);
  }

  accept(value: unknown): unknown {
    return value instanceof Term && value.pinned && !this.readable.has(value) ? this.adopt(copy(value)) : value;
  }

  writing(): void {
    if (this.over) {
      throw new LivedagError("bad-transaction", "This draft cannot be changed, since its update is over.", {
        hint: "make all the edits before the function returns",
      });
    }
    this.writes++;
  }

  snapshot(draft: Draft): Term {
    return new TermBuilder(this).build(draft);
  }
}

/** `root` as `edit` leaves a draft of it. */
export function updated(root: Term, edit: (draft: object) => unknown): EditedRoot {
  if (!isContainer(root)) {
    throw badArgument(`update edits a record or a list, and this root is a ${root.kind}.`, "set replaces any node");
  }
  const update = new Update();
  const draft = update.draft(update.adopt(root));
  try {
    const result = edit(draft.proxy);
    if (update.writes === 0 && looksLikeNewRoot(result)) {
      throw badArgument(
        "This function returned an object, and changed nothing.",
        "update ignores what is returned: assign to the draft, or use put",
      );
    }
  } finally {
    update.over = true;
  }
  const builder = new TermBuilder(update);
  return compared(root, builder.build(draft), builder.originals);
}

function looksLikeNewRoot(result: unknown): boolean {
  return Object.prototype.toString.call(result) === "[object Object]" && !draftOf(result) && !(result instanceof Term);
}

/** Finds the replaced nodes. It goes down through those that were edited in place, and still have their shape. */
function compared(before: Term, root: Term, originals: ReadonlyMap<Term, Term>): EditedRoot {
  const paths: Path[] = [];
  let touchesSharing = false;
  const seen = new Set<Term>();
  const path: Step[] = [];
  const pending: [old: Term, now: Term, depth: number, step: Step][] = [[before, root, 0, 0]];
  for (let next; (next = pending.pop());) {
    const [old, now, depth, step] = next;
    path.length = depth;
    if (depth > 0) path[depth - 1] = step;
    if (originals.get(now) === old && now.arity === old.arity) {
      if (now.pinned && seen.size === seen.add(now).size) continue;
      for (let position = now.arity - 1; position >= 0; position--) {
        const index = now.label.indexAt(position);
        if (old.stored(index) !== now.stored(index))
          pending.push([old.child(index), now.child(index), depth + 1, stepTo(now, index)]);
      }
    } else if (old.pinned || now.pinned || !identical(old, now)) {
      paths.push([...path]);
      touchesSharing ||= old.pinned || now.pinned;
    }
  }
  return { root, paths, touchesSharing };
}
