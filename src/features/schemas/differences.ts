import { isPlainObject } from "../../dag/js/instances";
import { isContainer, toData } from "../../dag/js/to-js";
import { LIST, normalName, RECORD } from "../../dag/label";
import type { Path, Step } from "../../dag/path";
import type { Term } from "../../dag/term";

/** A place where a schema has given back something other than what is stored. Either side may have nothing there. */
export interface Difference {
  readonly path: Path;
  readonly stored: Term | undefined;
  readonly given: unknown;
}

/** Two lists or two records that are still to be compared. Their path is made only if they differ. */
interface Pair {
  readonly stored: Term;
  readonly given: Readonly<Record<Step, unknown>>;
  readonly parent: Pair | undefined;
  readonly step: Step;
}

/**
 * Compares a stored record with the object that a schema has given back for it. It goes down through records, and
 * through lists of equal length. It compares with the term, and not with the object that the schema was given, since a
 * schema may change its input in place.
 */
export function differences(root: Term, item: object): Difference[] {
  const found: Difference[] = [];
  const pending: Pair[] = [{ stored: root, given: item as Pair["given"], parent: undefined, step: 0 }];
  let shared: Map<Term, unknown> | undefined;

  function compare(parent: Pair, step: Step, stored: Term | undefined): void {
    const given = parent.given[step];
    if (stored && isAlike(stored, given)) {
      // A shared node was given to the schema as one object. Compare it once, and not once for each path to it.
      if (stored.pinned && (shared ??= new Map()).get(stored) === given) return;
      if (stored.pinned) shared!.set(stored, given);
      pending.push({ stored, given: given as Pair["given"], parent, step });
    } else if (stored ? isContainer(stored) || !Object.is(toData(stored), given) : given !== undefined) {
      found.push({ path: pathTo(parent, step), stored, given });
    }
  }

  for (let pair; (pair = pending.pop());) {
    const { label, arity } = pair.stored;
    if (label.kind === LIST) {
      for (let index = 0; index < arity; index++) compare(pair, index, pair.stored.child(index));
      continue;
    }
    let kept = 0;
    const names = Object.keys(pair.given);
    for (const name of names) {
      const index = label.indexOf(normalName(name));
      if (index >= 0) kept++;
      compare(pair, name, index < 0 ? undefined : pair.stored.child(index));
    }
    if (kept === arity) continue;
    const stays = new Set(names.map(normalName));
    for (const [index, name] of label.fields.entries()) {
      if (!stays.has(name))
        found.push({ path: pathTo(pair, name), stored: pair.stored.child(index), given: undefined });
    }
  }
  return found;
}

function isAlike({ label, arity }: Term, given: unknown): boolean {
  if (Array.isArray(given)) return label.kind === LIST && given.length === arity;
  return label.kind === RECORD && typeof given === "object" && given !== null && isPlainObject(given);
}

function pathTo(parent: Pair, step: Step): Path {
  const path = [step];
  for (let pair = parent; pair.parent; pair = pair.parent) path.push(pair.step);
  return path.reverse();
}
