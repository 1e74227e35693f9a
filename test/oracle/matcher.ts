import { call, list, record, string, symbol } from "../../src/dag/build";
import { KINDS } from "../../src/dag/label";
import type { Term } from "../../src/index";
import type { Branch, Statement, Syntax } from "../../src/query/syntax/syntax";
import { below, type Bound, isCall, made, type Node, TooLarge } from "./nodes";

export type Laws = Pick<Statement, "comm" | "assoc">;

/** The names of a pattern's slots. */
export function slotsIn(pattern: Syntax): string[] {
  if (pattern.type === "slot" || pattern.type === "sequence") return pattern.name ? [pattern.name] : [];
  if (pattern.type === "bind") return [pattern.name, ...slotsIn(pattern.pattern)];
  if (pattern.type === "either") return pattern.children.flatMap(slotsIn);
  if (pattern.type !== "branch") return [];
  const names = pattern.fields.filter((name, i) => pattern.forms?.[i] === "slot" && name !== "_");
  return [...(pattern.headIsSlot ? [pattern.head] : []), ...names, ...pattern.children.flatMap(slotsIn)];
}

/** Every way to give each of `count` operands to one of `bins` items. */
function assignments(count: number, bins: number): number[][] {
  if (count === 0) return [[]];
  return assignments(count - 1, bins).flatMap((rest) => Array.from({ length: bins }, (_, bin) => [...rest, bin]));
}

/** Matches patterns by trying every split and every assignment of operands. It does not know `strict`. */
export class Matcher {
  /** The sequence slots whose elements may come in any order. */
  private readonly bags = new Set<string>();

  constructor(
    readonly laws: Laws,
    readonly params: Record<string, Term>,
  ) {}

  /** The same text for terms that are equal, or with `lawful` equal under the laws. */
  form(term: Term, lawful = true): string {
    if (term.kind === "number") return String(term.toJS());
    if (term.fields)
      return `${term.head}{${[...term.fields].map(([name, child]) => `${name}:${this.form(child, lawful)}`).sort()}}`;
    if (term.kind !== "call" && term.kind !== "list") return String(term);
    const chain = lawful && term.kind === "call" && this.laws.assoc.has(term.head);
    const flat = (part: Term): Term[] => (chain && isCall(part, term.head) ? part.children.flatMap(flat) : [part]);
    const parts = term.children.flatMap(flat).map((child) => this.form(child, lawful));
    return `${term.head ?? ""}(${lawful && this.laws.comm.has(term.head) ? parts.sort() : parts})`;
  }

  /** Gives a slot a value, or compares it with the one that it has. What has no value is equal to nothing. */
  bind(name: string | undefined, node: Node | undefined, bound: Bound): Bound[] {
    if (name === undefined) return [bound];
    if (!bound.has(name)) return [new Map(bound).set(name, node)];
    if (!node || !bound.get(name)) return [];
    const [a, b] = [bound.get(name).term, node.term].map((term) =>
      this.bags.has(name) ? String(term.children.map((child) => this.form(child)).sort()) : this.form(term),
    );
    return a === b ? [bound] : [];
  }

  /** Every way in which the pattern matches at this node, in order. `top` is for the top of a whole pattern. */
  match(pattern: Syntax, node: Node, bound: Bound, top = false): Bound[] {
    if (pattern.type === "any") return [bound];
    if (pattern.type === "leaf") return pattern.term.equals(node.term) ? [bound] : [];
    if (pattern.type === "parameter") return this.params[pattern.name].equals(node.term) ? [bound] : [];
    if (pattern.type === "field")
      return below(this.params[pattern.record.name], pattern.path)?.equals(node.term) ? [bound] : [];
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

  private fields({ children, fields, forms = [] }: Branch, node: Node, bound: Bound): Bound[] {
    const names = [...node.term.fields.keys()];
    const child = (i: number, name: string, way: Bound) =>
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
        return this.bind(children.find(({ type }) => type === "sequence")?.name, rest, way);
      }
      const spread = children[i];
      if (spread.type === "spread") {
        const { value } = spread;
        const wanted =
          value.type === "field"
            ? below(this.params[value.record.name], value.path)
            : this.params[(value as { name: string }).name];
        return [...wanted.fields].every(([name, term]) => node.term.fields.get(name)?.equals(term))
          ? from(i + 1, left, way)
          : [];
      }
      if (forms[i] === "slot") {
        return left.flatMap((name) =>
          this.bind(fields[i] === "_" ? undefined : fields[i], made(string(name)), way)
            .flatMap((next) => child(i, name, next))
            .flatMap((next) =>
              from(
                i + 1,
                left.filter((other) => other !== name),
                next,
              ),
            ),
        );
      }
      if (names.includes(fields[i])) return child(i, fields[i], way).flatMap((next) => from(i + 1, left, next));
      return fields[i] === undefined || forms[i] === "optional" ? from(i + 1, left, way) : [];
    };
    return from(
      0,
      names.filter((name) => !fields.some((field, i) => field === name && forms[i] !== "slot")),
      bound,
    );
  }

  private operands(pattern: Branch, node: Node, bound: Bound, top: boolean): Bound[] {
    const { head } = node.term;
    const [chain, anyOrder] = [this.laws.assoc.has(head), this.laws.comm.has(head)];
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
    if (!anyOrder && items.every(({ type }) => type !== "sequence")) {
      if (items.length !== operands.length) return [];
      return items.reduce((ways, item, i) => ways.flatMap((way) => this.match(item, operands[i], way)), [bound]);
    }
    if (items.length ** operands.length > 2000) throw new TooLarge();
    for (const item of items) if (anyOrder && item.type === "sequence" && item.name) this.bags.add(item.name);
    // In written order, later bins first: so an earlier sequence takes as few as it can.
    const all = assignments(operands.length, items.length);
    return (anyOrder ? all : all.reverse())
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

  /** Whether patterns are tried at this node. Under `assoc`, only the whole of a chain is a place. */
  isPlace(node: Node): boolean {
    return node.parents.length === 0 || node.parents.some((parent) => !this.isLink(parent, node));
  }

  /** Whether `child` only carries on the chain of `parent`. */
  isLink(parent: Node, { term }: Node): boolean {
    return term.kind === "call" && this.laws.assoc.has(term.head) && isCall(parent.term, term.head);
  }

  /** One term for all that are equal under the laws. It need not be the one that the product picks. */
  canonical(term: Term): Term {
    return call("canonical", [string(this.form(term))]);
  }
}
