import type { Path, Term } from "../../src/index";

/** A node with an identity. One that lies in no root, such as a computed value, has no key. */
export interface Node {
  id: number;
  term: Term;
  key: string | undefined;
  path: Path;
  children: Node[];
  parents: Node[];
}

/** The values of slots. A slot that has no value is here too, as undefined. */
export type Bound = ReadonlyMap<string, Node | undefined>;

/** The case is past brute force. */
export class TooLarge extends Error {}

let serial = 0;

const stepsOf = (term: Term): Path => [...(term.fields ?? term.children).keys()];

/** The nodes of a root in pre-order, a shared one once. */
export function nodesOf(key: string | undefined, root: Term): Node[] {
  const nodes: Node[] = [];
  const shared = new Map<Term, Node>();
  const visit = (term: Term, path: Path): Node => {
    if (shared.has(term)) return shared.get(term);
    const node = { id: ++serial, term, key, path, children: [], parents: [] };
    nodes.push(node);
    if (term.pinned) shared.set(term, node);
    const steps = stepsOf(term);
    node.children = term.children.map((child, i) => visit(child, [...path, steps[i]]));
    for (const child of node.children) child.parents.push(node);
    return node;
  };
  visit(root, []);
  return nodes;
}

/** A function of an immutable object that is computed once for each. */
export function remembered<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const known = new WeakMap<K, V>();
  return (key) => (known.has(key) ? known : known.set(key, compute(key))).get(key);
}

/** A node without a place, for a value that there may not be. */
export const made = (term: Term | undefined): Node | undefined => term && nodesOf(undefined, term)[0];

export const isCall = (term: Term, head: string) => term.kind === "call" && term.head === head;

/** A node, as it is reached by another path. So are the nodes below it. */
const reachedBy = (node: Node, path: Path): Node => ({
  ...node,
  path,
  children: node.children.map((child, i) => reachedBy(child, [...path, stepsOf(node.term)[i]])),
});

/** The nodes strictly below this one, in pre-order. A shared one comes once, with its first path through `node`. */
export function descendants(node: Node): Node[] {
  const below = ({ children }: Node): Node[] => children.flatMap((child) => [child, ...below(child)]);
  return uniqueBy(below(reachedBy(node, node.path)), ({ id }) => String(id));
}

/** The first of each kind, where `kindOf` tells kinds apart. */
export function uniqueBy<T>(items: readonly T[], kindOf: (item: T) => string): T[] {
  const seen = new Set<string>();
  return items.filter((item) => seen.size < seen.add(kindOf(item)).size);
}

/** The field of a record at the end of these names. */
export const below = (whole: Term | undefined, path: readonly string[]): Term | undefined =>
  path.reduce((term, name) => term?.fields?.get(name), whole);
