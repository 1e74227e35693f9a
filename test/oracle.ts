import { list, record, string, symbol } from "../src/dag/build";
import { KINDS } from "../src/dag/label";
import type { Path, Term } from "../src/index";
import { parseStatement } from "../src/query/syntax/parser";
import type { Branch, Statement, Syntax } from "../src/query/syntax/syntax";

// What a query means, by brute force: every node, every split, every assignment of operands. It shares only the
// parser with the product.

/** A node with an identity. What a slot makes of several nodes has none of its own, and no parents. */
interface Node {
  term: Term;
  key: string;
  path: Path;
  children: Node[];
  parents: Node[];
}

type Bound = Map<string, Node>;

function nodesOf(key: string, root: Term): Node[] {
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

const made = (term: Term): Node => ({ term, key: "", path: [], children: [], parents: [] });
const isCall = (term: Term, head: string) => term.kind === "call" && term.head === head;
const closure = (node: Node, way: "children" | "parents"): Node[] => [
  node,
  ...node[way].flatMap((next) => closure(next, way)),
];

/** Every way to give each of `count` operands to one of `bins` items. */
function assignments(count: number, bins: number): number[][] {
  if (count === 0) return [[]];
  return assignments(count - 1, bins).flatMap((rest) => Array.from({ length: bins }, (_, bin) => [...rest, bin]));
}

class Oracle {
  private readonly nodes: Node[];
  private readonly bags = new Set<string>();

  constructor(
    private readonly query: Statement,
    roots: [string, Term][],
  ) {
    this.nodes = roots.flatMap(([key, term]) => nodesOf(key, term));
  }

  /** The same text for terms that are equal, or with `lawful` equal under the laws. */
  form(term: Term, lawful = true): string {
    if (term.kind === "number") return String(term.toJS());
    if (term.fields)
      return `${term.head}{${[...term.fields].map(([name, child]) => `${name}:${this.form(child, lawful)}`).sort()}}`;
    if (term.kind !== "call" && term.kind !== "list") return String(term);
    const chain = lawful && term.kind === "call" && this.query.assoc.has(term.head);
    const flat = (part: Term): Term[] => (chain && isCall(part, term.head) ? part.children.flatMap(flat) : [part]);
    const parts = term.children.flatMap(flat).map((child) => this.form(child, lawful));
    return `${term.head ?? ""}(${lawful && this.query.comm.has(term.head) ? parts.sort() : parts})`;
  }

  bind(name: string | undefined, node: Node, bound: Bound): Bound[] {
    if (name === undefined) return [bound];
    if (!bound.has(name)) return [new Map(bound).set(name, node)];
    const [a, b] = [bound.get(name).term, node.term].map((term) =>
      this.bags.has(name) ? String(term.children.map((child) => this.form(child)).sort()) : this.form(term),
    );
    return a === b ? [bound] : [];
  }

  match(pattern: Syntax, node: Node, bound: Bound, top = false): Bound[] {
    if (pattern.type === "any") return [bound];
    if (pattern.type === "leaf") return pattern.term.equals(node.term) ? [bound] : [];
    if (pattern.type === "slot") return this.bind(pattern.name, node, bound);
    if (pattern.type === "either") return pattern.children.flatMap((option) => this.match(option, node, bound, top));
    if (pattern.type === "bind")
      return this.bind(pattern.name, node, bound).flatMap((next) => this.match(pattern.pattern, node, next, top));
    const { kind, head, headIsSlot } = pattern as Branch;
    const { term } = node;
    if (KINDS[kind] !== term.kind || (!headIsSlot && head !== "" && head !== term.head)) return [];
    const starts = headIsSlot ? this.bind(head, made(symbol(term.head)), bound) : [bound];
    return starts.flatMap((start) =>
      term.fields ? this.fields(pattern as Branch, node, start) : this.operands(pattern as Branch, node, start, top),
    );
  }

  fields({ children, fields, forms = [] }: Branch, node: Node, bound: Bound): Bound[] {
    const names = [...node.term.fields.keys()];
    const below = (i: number, name: string, way: Bound) =>
      this.match(children[i], node.children[names.indexOf(name)], way);
    const from = (i: number, left: string[], way: Bound): Bound[] => {
      if (i === children.length) {
        const rest = made(
          record(
            "",
            left,
            left.map((name) => node.term.fields.get(name)),
          ),
        );
        return this.bind(children.find((child) => child.type === "sequence")?.name, rest, way);
      }
      if (forms[i] === "slot") {
        return left.flatMap((name) =>
          this.bind(fields[i] === "_" ? undefined : fields[i], made(string(name)), way)
            .flatMap((next) => below(i, name, next))
            .flatMap((next) =>
              from(
                i + 1,
                left.filter((other) => other !== name),
                next,
              ),
            ),
        );
      }
      if (names.includes(fields[i])) return below(i, fields[i], way).flatMap((next) => from(i + 1, left, next));
      return fields[i] === undefined || forms[i] === "optional" ? from(i + 1, left, way) : [];
    };
    return from(
      0,
      names.filter((name) => !fields.some((field, i) => field === name && forms[i] !== "slot")),
      bound,
    );
  }

  operands(pattern: Branch, node: Node, bound: Bound, top: boolean): Bound[] {
    const { head } = node.term;
    const [chain, anyOrder] = [this.query.assoc.has(head), this.query.comm.has(head)];
    const open = (part: Syntax): Syntax[] =>
      chain && !pattern.headIsSlot && part.type === "branch" && !part.headIsSlot && part.head === head
        ? part.children.flatMap(open)
        : [part];
    const flat = (part: Node): Node[] => (chain && isCall(part.term, head) ? part.children.flatMap(flat) : [part]);
    let items = pattern.children.flatMap(open);
    const choice = chain && !pattern.headIsSlot ? items.findIndex(({ type }) => type === "either") : -1;
    if (choice >= 0) {
      return (items[choice] as Branch).children.flatMap((option) =>
        this.operands({ ...pattern, children: items.with(choice, option) }, node, bound, top),
      );
    }
    const operands = node.children.flatMap(flat);
    if (chain && top && !pattern.headIsSlot && items.length > 0 && items.every(({ type }) => type !== "sequence")) {
      const dots: Syntax = { type: "sequence", name: undefined, at: 0 };
      items = anyOrder ? [...items, dots] : [dots, ...items, dots];
    }
    if (items.length ** operands.length > 2000) throw new TooLarge();
    for (const item of items) if (anyOrder && item.type === "sequence" && item.name) this.bags.add(item.name);
    // Later bins first: so an earlier sequence takes as few as it can.
    return assignments(operands.length, items.length)
      .reverse()
      .filter((bins) => anyOrder || bins.every((bin, i) => i === 0 || bins[i - 1] <= bin))
      .flatMap((bins) =>
        items.reduce(
          (ways, item, i) => {
            const own = operands.filter((_, at) => bins[at] === i);
            if (item.type === "sequence")
              return ways.flatMap((way) => this.bind(item.name, made(list(own.map(({ term }) => term))), way));
            return own.length === 1 ? ways.flatMap((way) => this.match(item, own[0], way)) : [];
          },
          [bound],
        ),
      );
  }

  isPlace({ term, parents }: Node): boolean {
    return !(
      term.kind === "call" &&
      this.query.assoc.has(term.head) &&
      parents.length > 0 &&
      parents.every((up) => isCall(up.term, term.head))
    );
  }

  holds(guard: Syntax, bound: Bound): boolean {
    const { head, children } = guard as Branch;
    const [x, y] = children.map((child) =>
      child.type === "slot" ? bound.get(child.name) : child.type === "leaf" ? made(child.term) : undefined,
    );
    const among = (nodes: Node[]) => nodes.some((node) => this.match(children.at(-1), node, bound, true).length > 0);
    const places = (nodes: Node[]) => nodes.filter((node) => this.isPlace(node));
    const below = (node: Node): Node[] =>
      node.children.flatMap((child) => {
        const isLink = this.query.assoc.has(child.term.head) && isCall(node.term, child.term.head);
        return [...(isLink ? [] : [child]), ...below(child)];
      });
    return {
      and: () => children.every((child) => this.holds(child, bound)),
      or: () => children.some((child) => this.holds(child, bound)),
      not: () => !this.holds(children[0], bound),
      "==": () => x.term.equals(y.term),
      "!=": () => !x.term.equals(y.term),
      symbol: () => x.term.kind === "symbol",
      matches: () => among([x]),
      contains: () => among([x, ...below(x)]),
      inside: () => among(places(closure(x, "parents").slice(1))),
      exists: () => among(places(this.nodes)),
      shared: () => x.parents.length > 1,
      same: () => x === y,
    }[head]();
  }

  rows() {
    const { sources, guard } = this.query;
    let ways = [{ sites: [] as Node[], bound: new Map() as Bound }];
    for (const { pattern, atRoot, from } of sources) {
      const glob = from?.type === "leaf" ? new RegExp(`^${from.term.value.replaceAll("*", ".*")}$`) : /^/;
      const places = this.nodes.filter(
        (node) => this.isPlace(node) && glob.test(node.key) && !(atRoot && node.path.length > 0),
      );
      ways = ways.flatMap(({ sites, bound }) =>
        places.flatMap((node) =>
          this.match(pattern, node, bound, true).map((next) => ({ sites: [...sites, node], bound: next })),
        ),
      );
      if (ways.length > 1000) throw new TooLarge();
    }
    const rows = ways
      .filter(({ bound }) => !guard || this.holds(guard, bound))
      .map(({ sites, bound }) =>
        this.show({ sites, bindings: Object.fromEntries([...bound].map(([name, { term }]) => [name, term])) }),
      );
    return [...new Set(rows)];
  }

  show({ sites, bindings }): string {
    const values = Object.keys(bindings)
      .sort()
      .map((name) => `${name}=${this.form(bindings[name], false)}`);
    return `${sites.map(({ key, path }) => key + JSON.stringify(path)).join(" ")} | ${values.join(", ")}`;
  }
}

/** The case is past brute force. */
export class TooLarge extends Error {}

/** The rows that a query should have and those that it does have, both as text that is blind to spelling. */
export function verdictOn(store, text: string): { expected: string[]; found: string[] } {
  const oracle = new Oracle(
    parseStatement(text),
    [...store.keys()].map((key) => [key, store.get(key)]),
  );
  const expected = oracle.rows();
  return {
    expected,
    found: store.find(text).map((row) => oracle.show({ sites: row.sites ?? [row], bindings: row.bindings })),
  };
}
