import { call, list, record } from "../../../src/dag/build";
import { copy } from "../../../src/dag/sharing";
import { pin } from "../../../src/dag/tree";
import type { Path, Store, Term } from "../../../src/index";

/** What the actions have asked for at a node, or at one edge. */
interface Marks {
  values: Term[];
  deleted?: boolean;
}

/** A node with an identity. One without a term is a record that is missing on the way to a field. */
interface Node extends Marks {
  term?: Term;
  edges: Map<string | number, Edge>;
}
type Edge = Marks & { node: Node };

export class Refusal extends Error {}

/** The rules of `modify`, on a plain graph of objects and by recursion. A caller marks what each row asks for. */
export class ByHand {
  private readonly roots = new Map<string, Node>();
  private readonly puts = new Map<string, Term[]>();

  constructor(store: Store) {
    for (const key of store.keys()) {
      const shared = new Map<Term, Node>();
      const nodeOf = (term: Term): Node => {
        if (shared.has(term)) return shared.get(term);
        const children = [...(term.fields ?? term.children).entries()];
        const edges = new Map(children.map(([step, child]) => [step, { values: [], node: nodeOf(child) }]));
        const node = { term, edges, values: [] };
        if (term.pinned) shared.set(term, node);
        return node;
      };
      this.roots.set(key, nodeOf(store.get(key)));
    }
  }

  /** The node at a path; or with `fields`, the last edge of those below it. */
  at(key: string, path: Path, fields: string[]): Marks {
    let node = path.reduce((above, step) => above.edges.get(step).node, this.roots.get(key));
    let marks: Marks = node;
    for (const field of fields) {
      if (node.term && !node.term.fields) throw new Refusal("bad-path");
      if (!node.edges.has(field)) node.edges.set(field, { values: [], node: { edges: new Map(), values: [] } });
      marks = node.edges.get(field);
      node = node.edges.get(field).node;
    }
    return marks;
  }

  put(key: string, value: Term): void {
    this.puts.set(key, [...(this.puts.get(key) ?? []), value]);
  }

  /** The roots afterwards, in order. */
  result(): [string, string][] {
    return [...new Set([...this.roots.keys(), ...this.puts.keys()])].flatMap((key): [string, string][] => {
      const [node, values] = [this.roots.get(key), this.puts.get(key) ?? []];
      const term = node && !node.deleted ? built({ values, node }, false, new Map()) : agreed(values);
      return term ? [[key, String(copy(term))]] : [];
    });
  }
}

function agreed(values: Term[]): Term | undefined {
  if (values.some((value) => !value.equals(values[0]))) throw new Refusal("conflict");
  return values[0] && copy(values[0]);
}

/** What an edge leads to afterwards. `replaced` tells that a node above it gets a new value. */
function built(edge: Edge, replaced: boolean, shared: Map<Node, Term>): Term | undefined {
  const { node } = edge;
  const values = [...edge.values, ...node.values];
  if (replaced && (edge.deleted || node.deleted || values.length > 0)) throw new Refusal("conflict");
  if (edge.deleted || node.deleted) return undefined;
  const value = agreed(values);
  const parts = [...node.edges].map(([step, below]) => [step, built(below, replaced || !!value, shared)] as const);
  if (edge.values.length > 0) return value;
  const kept = parts.filter(([, part]) => part);
  const [names, children] = [kept.map(([step]) => step as string), kept.map(([, part]) => part)];
  const { term } = node;
  if (!term && kept.length === 0) return undefined;
  const rebuilt = () => {
    if (!term || term.fields) return record(term?.head ?? "", names, children);
    return term.kind === "list" ? list(children) : term.kind === "call" ? call(term.head, children) : term;
  };
  if (!term?.pinned) return value ?? rebuilt();
  return shared.get(node) ?? shared.set(node, pin(value ?? rebuilt())).get(node);
}
