import { DAG } from "../../src/dag/dag";
import { parse } from "../../src/dag/text/reader";
import { TermNode } from "../../src/dag/term-node";

/** A user's subclass. Its fields have names that a careless base class would take for itself. */
export class Gate extends DAG {
  children = "mine";
  parents = "mine";
  root = "mine";
  vertex = "mine";

  constructor(
    readonly name: string,
    arity = 0,
  ) {
    super(arity);
  }

  nodeEqual(other: DAG) {
    return other instanceof Gate && other.name === this.name;
  }

  nodeCopy() {
    return new Gate(this.name, this.maxIndex() + 1);
  }
}

/** Gates in the shape of a term, built from the top by `embed`. */
export function gates(source): Gate {
  const shared = new Map();
  const build = (term, parent?, index?) => {
    const known = shared.get(term);
    const gate = known ?? new Gate(term.label.name, term.arity);
    parent?.embed(gate, index);
    if (term.pinned) shared.set(term, gate);
    if (!known) term.childArray().forEach((child, i) => build(child, gate, i));
    return gate;
  };
  return build(typeof source === "string" ? parse(source) : source);
}

/** The two ways to get a DAG for a term or its text. */
export const CLASSES: [string, (source) => DAG][] = [
  ["TermNode", TermNode.from],
  ["a user's subclass", gates],
];

export const nameOf = (node) => (node instanceof Gate ? node.name : node.label);

export const at = (node, ...indexes: number[]) => indexes.reduce((parent, index) => parent.getReference(index), node);

/** All that the public methods tell of a DAG's shape: `#1=` marks a node that comes again as `#1`, and `_` is null. */
export function shape(top: DAG): string {
  const childrenOf = (node) => Array.from({ length: node.maxIndex() + 1 }, (_, i) => node.getReference(i));
  const edges = [...top].flatMap(childrenOf);
  const numbers = new Map();
  const show = (node) => {
    if (node === null) return "_";
    if (numbers.has(node)) return `#${numbers.get(node)}`;
    const mark = edges.indexOf(node) < edges.lastIndexOf(node) ? `#${numbers.set(node, numbers.size + 1).size}=` : "";
    const name = node.isSlot() ? "?" : nameOf(node);
    return mark + name + (node.maxIndex() < 0 ? "" : `(${childrenOf(node).map(show).join(", ")})`);
  };
  return show(top);
}
