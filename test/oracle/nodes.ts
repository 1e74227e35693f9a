import type { Path, Term } from "../../src/index";

/** A node with an identity. One that lies in no root, such as a computed value, has no key. */
export interface Node {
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

/** The nodes of a root in pre-order, a shared one once. */
export function nodesOf(key: string | undefined, root: Term): Node[] {
  const nodes: Node[] = [];
  const shared = new Map<Term, Node>();
  const visit = (term: Term, path: Path): Node => {
    if (shared.has(term)) return shared.get(term);
    const node = { term, key, path, children: [], parents: [] };
    nodes.push(node);
    if (term.pinned) shared.set(term, node);
    const steps = term.fields ? [...term.fields.keys()] : term.children.map((_, i) => i);
    node.children = term.children.map((child, i) => visit(child, [...path, steps[i]]));
    for (const child of node.children) child.parents.push(node);
    return node;
  };
  visit(root, []);
  return nodes;
}

/** A node without a place, for a value that there may not be. */
export const made = (term: Term | undefined): Node | undefined => term && nodesOf(undefined, term)[0];

export const isCall = (term: Term, head: string) => term.kind === "call" && term.head === head;

/** The nodes strictly below this one. */
export const descendants = (node: Node): Set<Node> =>
  new Set(node.children.flatMap((child) => [child, ...descendants(child)]));

/** The first of each kind, where `kindOf` tells kinds apart. */
export function uniqueBy<T>(items: readonly T[], kindOf: (item: T) => string): T[] {
  const seen = new Set<string>();
  return items.filter((item) => seen.size < seen.add(kindOf(item)).size);
}
