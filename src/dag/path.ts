import { LivedagError, quote } from "./error";
import { mapPinned } from "./fold";
import { KINDS, normalName, RECORD } from "./label";
import { pin, type Tree, withChildren } from "./tree";

/** A child's index, or a field's name in a record. */
export type Step = number | string;
/** The way from a root down to a node; `[]` is the root. */
export type Path = readonly Step[];

/** The empty path, which leads to a root itself. */
export const TOP: Path = Object.freeze([]);

/** The step that leads to the child at `index`. */
export function stepTo({ label }: Pick<Tree, "label">, index: number): Step {
  return label.kind === RECORD ? label.fields[index] : index;
}

/** The index of the child that `step` leads to, or -1. */
export function indexOfStep(parent: Tree, step: Step): number {
  if (parent.label.kind === RECORD) return typeof step === "string" ? parent.label.indexOf(step) : -1;
  return typeof step === "number" && Number.isInteger(step) && step >= 0 && step < parent.arity ? step : -1;
}

/** A record's field, if it has one of this name. */
export function fieldOf<T extends Tree>(record: T, name: string): T | undefined {
  const index = record.label.indexOf(name);
  return index < 0 ? undefined : record.child(index);
}

/** The node that `path` leads to, if there is one. Its names must be in NFC already. */
export function partAt<T extends Tree>(term: T, path: Path): T | undefined {
  for (let i = 0; i < path.length; i++) {
    const index = indexOfStep(term, path[i]);
    if (index < 0) return undefined;
    term = term.child(index);
  }
  return term;
}

/** A path as the shell takes it, shortened if it is long. */
export function showPath(path: Path): string {
  const show = (steps: Path): string => steps.map((step) => (typeof step === "string" ? quote(step) : step)).join(", ");
  return `[${path.length > 24 ? `${show(path.slice(0, 12))}, …, ${show(path.slice(-12))}` : show(path)}]`;
}

/** The nodes from `root` down to the one at `path`, and the indexes between them. A path to nowhere is refused. */
export function follow<T extends Tree>(root: T, path: Path): { terms: T[]; indexes: number[] } {
  const isStep = (step: unknown): boolean => typeof step === "string" || typeof step === "number";
  if (!Array.isArray(path) || !path.every(isStep))
    throw new LivedagError("bad-path", "A path is an array of indexes and field names.", { hint: 'write ["tags", 0]' });
  const terms = [root];
  const indexes: number[] = [];
  for (const step of path as Path) {
    const parent = terms[indexes.length];
    const index = indexOfStep(parent, typeof step === "string" ? normalName(step) : step);
    if (index < 0) {
      const where = showPath(path.slice(0, indexes.length));
      throw new LivedagError(
        "bad-path",
        `There is no node at ${showPath(path)}: the node at ${where} ${offer(parent)}.`,
        { hint: typeof step === "string" && parent.label.kind === RECORD ? "insert adds a new field" : undefined },
      );
    }
    indexes.push(index);
    terms.push(parent.child(index));
  }
  return { terms, indexes };
}

/** The end of a sentence that says which steps lead on from a node. */
function offer({ arity, label }: Tree): string {
  if (arity === 0) return `is a ${KINDS[label.kind]} without children`;
  if (label.kind === RECORD) return `has the fields ${showPath(label.fields).slice(1, -1)}`;
  return arity === 1 ? "has only the child 0" : `has the children 0 to ${arity - 1}`;
}

/** `root` with the node at `path` replaced for all of its parents. `value` must share nothing with `root`. */
export function replaceAt<T extends Tree>(root: T, path: Path, value: T): T {
  const { terms, indexes } = follow(root, path);
  let level = indexes.length;
  // A tree has one parent, so the path alone is copied up to the first pinned node.
  for (; level > 0 && !terms[level].pinned; level--) {
    const children = terms[level - 1].storedArray();
    children[indexes[level - 1]] = value;
    value = terms[level - 1].over(children, false);
  }
  if (level === 0) return value;
  const [target, replacement] = [terms[level], pin(value)];
  return mapPinned(root, (term, children) => (term === target ? replacement : withChildren(term, children)));
}
