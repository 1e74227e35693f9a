// The matches that a rule about code has left alone, since their replacement would lose a part, or would be no code.
import { LivedagError } from "../../dag/error";
import { type Path, showPath, type Step } from "../../dag/path";
import type { Term } from "../../dag/term";

/** A match that has been left alone. Its path is in the root as it was before the rewrite. */
export interface LeftAlone {
  readonly key: string;
  readonly path: Path;
  readonly reason: string;
}

export function warningOf({ key, path, reason }: LeftAlone): LivedagError {
  return new LivedagError("left-alone", `The match in ${key} at ${showPath(path)} is left alone, since ${reason}.`);
}

interface Note {
  readonly around: Term;
  readonly match: Term;
  readonly reason: string;
}

/**
 * The matches that `normalize` has left alone. It works on each distinct term once, and does not know where the term
 * stands. So the terms are noted here, and are sought in each root afterwards to get their paths.
 */
export class LeftAloneTerms {
  private readonly notes = new Map<number, Note[]>();

  /** `around` is the match itself, or the node in which it could not be replaced. */
  note(around: Term, match: Term, reason: string): void {
    const notes = this.notes.get(around.hash) ?? [];
    const isKnown = notes.some((note) => note.around.equals(around) && note.match.equals(match));
    if (!isKnown) this.notes.set(around.hash, [...notes, { around, match, reason }]);
  }

  /**
   * The matches in one root. A match that only earlier steps have produced is not in the old root, and gets the path
   * `[]`.
   */
  in(key: string, before: Term, after: Term | undefined): LeftAlone[] {
    if (this.notes.size === 0) return [];
    const found = this.search(before);
    const known = new Set(found.map(({ note }) => note));
    const built = after ? this.search(after).filter(({ note }) => known.size < known.add(note).size) : [];
    return [...found, ...built.map(({ note }) => ({ note, path: [] }))].map(({ note, path }) => ({
      key,
      path,
      reason: note.reason,
    }));
  }

  private search(root: Term): { note: Note; path: Path }[] {
    return nodesOf(root, (term) => this.notes.has(term.hash)).flatMap(({ term, path }) =>
      this.notes
        .get(term.hash)!
        .filter(({ around }) => around.equals(term))
        .map((note) => ({
          note,
          path: [...path, ...(nodesOf(term, (part) => part.equals(note.match), 2)[0]?.path ?? [])],
        })),
    );
  }
}

/** The nodes that pass a test, down to a depth, in written order. A shared node comes once. */
function nodesOf(root: Term, test: (term: Term) => boolean, depth = Infinity): { term: Term; path: Path }[] {
  const found: { term: Term; path: Path }[] = [];
  const [path, seen] = [[] as Step[], new Set<Term>()];
  for (let next, pending: [Term, number, Step][] = [[root, 0, 0]]; (next = pending.pop());) {
    const [term, level, step] = next;
    if (term.pinned && seen.size === seen.add(term).size) continue;
    if (level > 0) path.splice(level - 1, Infinity, step);
    if (test(term)) found.push({ term, path: path.slice(0, level) });
    for (let position = level < depth ? term.arity - 1 : -1; position >= 0; position--) {
      const index = term.label.indexAt(position);
      if (term.child(index).first) pending.push([term.child(index), level + 1, term.label.fields[index] ?? index]);
    }
  }
  return found;
}
