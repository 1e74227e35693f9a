// A row tells each slot's value, but not where it stands. To colour it, this lays the pattern over the match.
import { type Row, type Term, TermNode } from "livedag";
import { edgesOf } from "./nodes";

interface SlotPlace {
  readonly slot: string;
  readonly node: TermNode;
  /** The slot holds the node's head, and nothing below it. */
  readonly headOnly?: boolean;
}

/** Gives the slots' places if it fits at a node. */
type Part = (node: TermNode) => SlotPlace[] | undefined;

/** Past this many steps, a match is drawn without its slots. */
const BUDGET = 100_000;

/** The places of the slots of `pattern`, which matches at `node` with `bindings`. Outer slots come first. */
export function slotPlaces(pattern: TermNode, node: TermNode, bindings: Row["bindings"]): SlotPlace[] {
  const exactly = (value: Term, node: TermNode): boolean => value.equals(node.toTerm());
  // Under laws, the uses of a slot may differ in order and grouping.
  const labels = (node: TermNode): string => JSON.stringify([...node].map(({ label }) => label).sort());
  const rearranged = (value: Term, node: TermNode): boolean => labels(TermNode.from(value)) === labels(node);
  return (
    new Overlay(bindings, exactly).fit(pattern, node) ?? new Overlay(bindings, rearranged).fit(pattern, node) ?? []
  );
}

const childrenOf = (node: TermNode): TermNode[] =>
  Array.from({ length: node.maxIndex() + 1 }, (_, index) => node.getReference(index)!);

class Overlay {
  private steps = 0;

  constructor(
    private readonly bindings: Row["bindings"],
    private readonly same: (value: Term, node: TermNode) => boolean,
  ) {}

  fit(pattern: TermNode, node: TermNode, anyHead = false): SlotPlace[] | undefined {
    if (this.steps++ > BUDGET) return undefined;
    if (pattern.isSlot()) return pattern.label === "_" ? [] : this.holding(pattern.label)(node);
    const [slot, inner] = childrenOf(pattern);
    // `compile` gives the forms that a DAG has no word for as calls with these heads.
    if (pattern.kind === "call" && pattern.label === "|")
      return childrenOf(pattern).reduce<SlotPlace[] | undefined>(
        (places, side) => places ?? this.fit(side, node),
        undefined,
      );
    switch (pattern.kind === "call" && slot?.isSlot() && pattern.label) {
      case "@":
        return joined(this.fit(slot, node), this.fit(inner, node));
      case "?": {
        if (this.bindings[slot.label]?.name !== node.label) return undefined;
        return joined([{ slot: slot.label, node, headOnly: true }], this.fit(inner, node, true));
      }
      case "{...}": {
        const others = edgesOf(node).filter(({ step }) => inner.indexOf(String(step)) < 0);
        const places = others.map((edge) => ({ slot: slot.label, node: edge.node }));
        return joined(places, this.fit(inner, node, anyHead));
      }
    }
    if (pattern.kind !== node.kind) return undefined;
    if (pattern.kind === "record") {
      return anyHead || ["", node.label].includes(pattern.label) ? this.fields(pattern, node) : undefined;
    }
    if (pattern.kind !== "call" && pattern.kind !== "list") return pattern.nodeEqual(node) ? [] : undefined;
    if (!anyHead && pattern.label !== node.label) return undefined;
    return this.operands(childrenOf(pattern), childrenOf(node)) ?? this.operands(this.chain(pattern), this.chain(node));
  }

  private holding(slot: string, value = this.bindings[slot]): Part {
    return (node) => (value && this.steps++ < BUDGET && this.same(value, node) ? [{ slot, node }] : undefined);
  }

  private fields(pattern: TermNode, node: TermNode): SlotPlace[] | undefined {
    const named = edgesOf(node).filter(({ step }) => pattern.indexOf(String(step)) >= 0);
    if (named.length <= pattern.maxIndex()) return undefined;
    return joined(
      ...named.map(({ step, node }) => this.fit(pattern.getReference(pattern.indexOf(String(step)))!, node)),
    );
  }

  /** Each part takes the operand at its own position if it fits there, and else the first free one that it fits. */
  private operands(patterns: TermNode[], operands: TermNode[]): SlotPlace[] | undefined {
    const parts = patterns.flatMap((pattern) => this.partsOf(pattern));
    const gap = parts.indexOf("gap");
    const free = new Set(operands.keys());
    const places: SlotPlace[] = [];
    const take = (part: Part, index: number): boolean => {
      const found = free.has(index) ? part(operands[index]) : undefined;
      for (const place of found ?? []) places.push(place);
      return found !== undefined && free.delete(index);
    };
    const position = (i: number): number => (gap < 0 || i < gap ? i : operands.length - parts.length + i);
    const moved = parts.filter((part, i): part is Part => typeof part === "function" && !take(part, position(i)));
    return moved.every((part) => [...free].some((index) => take(part, index))) ? places : undefined;
  }

  private partsOf(pattern: TermNode): (Part | "any" | "gap")[] {
    if (pattern.isSlot() && pattern.label === "_") return ["any"];
    if (pattern.kind !== "call" || pattern.label !== "...") return [(node) => this.fit(pattern, node)];
    const [slot] = childrenOf(pattern);
    return this.bindings[slot?.label]?.children.map((item) => this.holding(slot.label, item)) ?? ["gap"];
  }

  /** The operands of a chain of one head, as `assoc` sees them. */
  private chain(top: TermNode): TermNode[] {
    const operands: TermNode[] = [];
    for (const stack = childrenOf(top).reverse(); stack.length > 0 && this.steps++ < BUDGET;) {
      const node = stack.pop()!;
      if (node.kind !== "call" || node.label !== top.label) operands.push(node);
      else for (const child of childrenOf(node).reverse()) stack.push(child);
    }
    return operands;
  }
}

function joined(...results: (SlotPlace[] | undefined)[]): SlotPlace[] | undefined {
  return results.every((places) => places !== undefined) ? results.flat() : undefined;
}
