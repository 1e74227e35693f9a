import type { DAG } from "../../dag/dag";
import { LivedagError } from "../../dag/error";
import { checkHeap } from "../../dag/heap";
import { CALL, type Label, LIST, NUMBER, RECORD, recordLabel, STRING, SYMBOL } from "../../dag/label";
import { showPath } from "../../dag/path";
import type { Term } from "../../dag/term";
import { TermNode } from "../../dag/term-node";
import {
  ANY_HEAD,
  BIND,
  EITHER,
  FIELDS,
  OPTIONAL_FIELD,
  OPTIONAL_SLOT,
  PARAMETER,
  REST,
  SEQUENCE,
} from "../syntax/marks";
import { MAX_PATTERN_DEPTH, TOO_DEEP, USE_A_PARAMETER } from "../syntax/nesting";

/** Where a slot's number is due and there is none. */
export const NONE = -1;

/**
 * A pattern as the matcher takes it: a tree with numbered slots, and with its parameters filled in.
 * A shared node is bound to a hidden slot where it first stands, and is `again` elsewhere. If that first place may be
 * passed over, as in one of several alternatives, the later ones are `bind`s too, marked `again`.
 */
export type Pattern =
  | { readonly type: "any" }
  | { readonly type: "slot" | "again" | "sequence"; readonly slot: number }
  | { readonly type: "optional"; readonly slot: number }
  | { readonly type: "bind"; readonly slot: number; readonly pattern: Pattern; readonly again?: true }
  | { readonly type: "either"; readonly options: readonly Pattern[] }
  | { readonly type: "value"; readonly term: Term }
  | Shape;

/** A node that is no slot. A record's children are those of `fields`, which it must have, in written order. */
export interface Shape {
  readonly type: "shape";
  readonly label: Label;
  readonly children: readonly Pattern[];
  readonly fields: readonly string[];
  readonly headSlot: number;
  readonly restSlot: number;
  /** All of a record's fields in written order, if one is optional or named by a slot. */
  readonly allFields?: readonly Field[];
}

/** A field of a record pattern. Without a `name` it is any other field, whose name goes to `slot`. */
export interface Field {
  readonly name: string | undefined;
  readonly slot: number;
  readonly optional: boolean;
  readonly pattern: Pattern;
}

/** `let` can make a short pattern with alternatives stand for a huge one. */
const MAX_REPEATS = 10_000;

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

export function callPattern(label: Label, children: readonly Pattern[]): Shape {
  return { type: "shape", label, children, fields: [], headSlot: NONE, restSlot: NONE };
}

export function valuePattern(term: Term): Pattern {
  return { type: "value", term };
}

/** What a compiled pattern needs for each operand, about. */
const BYTES_AN_OPERAND = 1000;

/** Refuses to compile more operands than the heap holds. Sharing can give a parameter millions. */
export function checkRoomFor(operands: number): void {
  if (operands > 1000) checkHeap(BYTES_AN_OPERAND * operands);
}

/** The parts directly below a pattern. */
export function partsBelow(pattern: Pattern): readonly Pattern[] {
  if (pattern.type === "bind") return [pattern.pattern];
  if (pattern.type === "either") return pattern.options;
  if (pattern.type !== "shape") return [];
  return pattern.allFields?.map((field) => field.pattern) ?? pattern.children;
}

/** The pattern's parts, itself first, in pre-order. */
export function walk(pattern: Pattern, into: Pattern[] = []): Pattern[] {
  into.push(pattern);
  for (const part of partsBelow(pattern)) walk(part, into);
  return into;
}

/** The slots that one part mentions itself. Some may be NONE. */
function ownSlots(part: Pattern): number[] {
  if (part.type !== "shape") return "slot" in part ? [part.slot] : [];
  return [part.headSlot, part.restSlot, ...(part.allFields ?? []).map(({ slot }) => slot)];
}

/** The slots that a pattern mentions, hidden ones too. */
export function slotsIn(pattern: Pattern): number[] {
  return [...new Set(walk(pattern).flatMap(ownSlots))].filter((slot) => slot !== NONE);
}

/** Those of `slotsIn` that every match binds. The others may be left without a value. */
export function surelyBound(pattern: Pattern): number[] {
  if (pattern.type === "either") {
    return pattern.options.map(surelyBound).reduce((common, slots) => common.filter((slot) => slots.includes(slot)));
  }
  const slots = new Set(ownSlots(pattern));
  const parts = pattern.type === "bind" ? [pattern.pattern] : pattern.type === "shape" ? requiredParts(pattern) : [];
  for (const part of parts) for (const slot of surelyBound(part)) slots.add(slot);
  slots.delete(NONE);
  return [...slots];
}

function requiredParts({ children, allFields }: Shape): readonly Pattern[] {
  return allFields ? allFields.filter(({ optional }) => !optional).map(({ pattern }) => pattern) : children;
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
  /** The shared nodes that are sure to be bound by the time that the matcher comes to the part in hand. */
  let reached = new Set<DAG>();
  let repeats = 0;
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
    if (tag === OPTIONAL_SLOT) return { type: "optional", slot: slotOf(node.getReference(0)!) };
    if (tag === PARAMETER) return { type: "value", term: parameter((node.getReference(0) as TermNode).tag.name) };
    if ((uses.get(node) ?? 0) < 2) return unshared(node);
    if (reached.has(node)) return { type: "again", slot: hidden.get(node)! };
    reached.add(node);
    if (!hidden.has(node)) {
      hidden.set(node, slots.hidden());
      return { type: "bind", slot: hidden.get(node)!, pattern: unshared(node) };
    }
    if (++repeats > MAX_REPEATS) {
      throw new LivedagError("nesting-limit", "This pattern repeats its let names in too many alternatives.", {
        hint: "write the alternatives as the definitions of a view",
      });
    }
    return { type: "bind", slot: hidden.get(node)!, pattern: unshared(node), again: true };
  }

  /** A child that a match may pass over. */
  function perhaps(parent: TermNode, index: number): Pattern {
    const before = reached;
    reached = new Set(before);
    const pattern = below(parent, index);
    reached = before;
    return pattern;
  }

  function field(node: TermNode): Field {
    const name = node.getReference(0)!;
    if (name.isSlot()) return { name: undefined, slot: slotOf(name), optional: false, pattern: below(node, 1) };
    const optional = node.tag === OPTIONAL_FIELD;
    return { name: name.tag.name, slot: NONE, optional, pattern: (optional ? perhaps : below)(node, 1) };
  }

  function withFields(node: TermNode): Shape {
    const allFields = Array.from({ length: node.maxIndex() }, (_, i) => field(node.getReference(i + 1)!));
    const required = allFields.filter(({ name, optional }) => name !== undefined && !optional);
    const [fields, children] = [required.map(({ name }) => name!), required.map(({ pattern }) => pattern)];
    const label = recordLabel(node.getReference(0)!.tag.name, fields);
    return { type: "shape", label, children, fields, headSlot: NONE, restSlot: NONE, allFields };
  }

  function unshared(node: TermNode): Pattern {
    const { tag } = node;
    if (tag === FIELDS) return withFields(node);
    if (tag === EITHER) {
      return { type: "either", options: Array.from({ length: node.maxIndex() + 1 }, (_, i) => perhaps(node, i)) };
    }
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
