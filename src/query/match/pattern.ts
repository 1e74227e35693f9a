import type { DAG } from "../../dag/dag";
import { LivedagError } from "../../dag/error";
import { CALL, type Label, LIST, NUMBER, RECORD, STRING, SYMBOL } from "../../dag/label";
import { showPath } from "../../dag/path";
import type { Term } from "../../dag/term";
import { TermNode } from "../../dag/term-node";
import { ANY_HEAD, BIND, PARAMETER, REST, SEQUENCE } from "../syntax/marks";
import { MAX_PATTERN_DEPTH, TOO_DEEP, USE_A_PARAMETER } from "../syntax/nesting";

/** Where a slot's number is due and there is none. */
export const NONE = -1;

/**
 * A pattern as the matcher takes it: a tree with numbered slots, and with its parameters filled in.
 * A shared node is bound to a hidden slot where it first stands, and is `again` elsewhere.
 */
export type Pattern =
  | { readonly type: "any" }
  | { readonly type: "slot" | "again" | "sequence"; readonly slot: number }
  | { readonly type: "bind"; readonly slot: number; readonly pattern: Pattern }
  | { readonly type: "value"; readonly term: Term }
  | Shape;

/** A node that is no slot. A record's children are those of `fields`, in written order. */
export interface Shape {
  readonly type: "shape";
  readonly label: Label;
  readonly children: readonly Pattern[];
  readonly fields: readonly string[];
  readonly headSlot: number;
  readonly restSlot: number;
}

/** Numbers the slots of a query. A guard's pattern sees the outer names, and keeps its new ones to itself. */
export class Slots {
  constructor(
    /** Each slot's name; a hidden slot has none. */
    readonly names: (string | undefined)[] = [],
    readonly byName: Map<string, number> = new Map(),
  ) {}

  declare(name: string): number {
    if (!this.byName.has(name)) this.byName.set(name, this.names.push(name) - 1);
    return this.byName.get(name)!;
  }

  hidden(): number {
    return this.names.push(undefined) - 1;
  }

  inner(): Slots {
    return new Slots(this.names, new Map(this.byName));
  }
}

/** The pattern's parts, itself first, in pre-order. */
export function walk(pattern: Pattern, into: Pattern[] = []): Pattern[] {
  into.push(pattern);
  if (pattern.type === "bind") walk(pattern.pattern, into);
  if (pattern.type === "shape") for (const child of pattern.children) walk(child, into);
  return into;
}

/** The slots that a pattern mentions, hidden ones too. */
export function slotsIn(pattern: Pattern): number[] {
  const slots = walk(pattern).flatMap((part) =>
    part.type === "shape" ? [part.headSlot, part.restSlot] : "slot" in part ? [part.slot] : [],
  );
  return [...new Set(slots)].filter((slot) => slot !== NONE);
}

/** What a pattern is, under any `?n @`. */
export function unbound(pattern: Pattern): Pattern {
  return pattern.type === "bind" ? unbound(pattern.pattern) : pattern;
}

/** The head that a shape insists on, if it does. */
export function hasHead({ label, headSlot }: Shape): boolean {
  return headSlot === NONE && (label.kind !== RECORD || label.name !== "");
}

export function isAtom({ kind }: Label): boolean {
  return kind === SYMBOL || kind === NUMBER || kind === STRING;
}

/** Reads a slot-bearing DAG. Its slots are named by their associated symbols; their values play no part. */
export function patternOf(root: TermNode, slots: Slots, parameter: (name: string) => Term): Pattern {
  const uses = new Map<DAG, number>();
  const count = (dag: DAG): void => void uses.set(dag, (uses.get(dag) ?? 0) + 1);
  for (const node of root) {
    for (let i = node.firstIndex(); i >= 0; i = node.nextIndex(i)) {
      const child = node.getReference(i)!;
      count(child.slotHolder() ?? child);
    }
  }
  const hidden = new Map<DAG, number>();
  const path: number[] = [];

  function slotOf(node: DAG): number {
    const holder = node.slotHolder();
    if (!(holder instanceof TermNode) || holder.tag.kind !== SYMBOL) {
      throw new LivedagError("bad-pattern", `The slot at ${showPath(path)} has no symbol to name it.`, {
        hint: 'associate it with one, as in node.slot(TermNode.from("x"))',
      });
    }
    if (holder.tag.name !== "_") return slots.declare(holder.tag.name);
    if ((uses.get(holder) ?? 0) < 2) return NONE;
    if (!hidden.has(holder)) hidden.set(holder, slots.hidden());
    return hidden.get(holder)!;
  }

  function below(parent: TermNode, index: number): Pattern {
    if (path.push(index) > MAX_PATTERN_DEPTH)
      throw new LivedagError("nesting-limit", TOO_DEEP, { hint: USE_A_PARAMETER });
    const child = parent.getReference(index);
    if (!(child instanceof TermNode))
      throw new LivedagError("bad-pattern", `The pattern has a hole at ${showPath(path)}.`);
    const pattern = convert(child);
    path.pop();
    return pattern;
  }

  function convert(node: TermNode): Pattern {
    if (node.isSlot()) {
      const slot = slotOf(node);
      return slot === NONE ? { type: "any" } : { type: "slot", slot };
    }
    const { tag } = node;
    if (tag === SEQUENCE) return { type: "sequence", slot: node.isLeaf() ? NONE : slotOf(node.getReference(0)!) };
    if (tag === PARAMETER) return { type: "value", term: parameter((node.getReference(0) as TermNode).tag.name) };
    if ((uses.get(node) ?? 0) < 2) return unshared(node);
    if (hidden.has(node)) return { type: "again", slot: hidden.get(node)! };
    hidden.set(node, slots.hidden());
    return { type: "bind", slot: hidden.get(node)!, pattern: unshared(node) };
  }

  function unshared(node: TermNode): Pattern {
    const { tag } = node;
    if (tag === BIND || tag === ANY_HEAD || tag === REST) {
      const slot = slotOf(node.getReference(0)!);
      const pattern = below(node, 1);
      if (tag === BIND) return slot === NONE ? pattern : { type: "bind", slot, pattern };
      return { ...(pattern as Shape), [tag === REST ? "restSlot" : "headSlot"]: slot };
    }
    const indexes = node.isLeaf() ? [] : Array.from({ length: node.maxIndex() + 1 }, (_, at) => tag.indexAt(at));
    const children = indexes.map((index) => below(node, index));
    const fields = tag.kind === CALL || tag.kind === LIST ? [] : indexes.map((index) => tag.fields[index]);
    return { type: "shape", label: tag, children, fields, headSlot: NONE, restSlot: NONE };
  }

  return convert(root);
}
