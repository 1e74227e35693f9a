import type { DAG } from "../../dag/dag";
import { LivedagError } from "../../dag/error";
import { CALL, LIST, recordLabel, SYMBOL } from "../../dag/label";
import { showPath } from "../../dag/path";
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
  SPREAD,
} from "../syntax/marks";
import { MAX_PATTERN_DEPTH, TOO_DEEP, USE_A_PARAMETER } from "../syntax/nesting";
import { type Field, NONE, type Pattern, type Shape, type Slots } from "./pattern";

/** `let` can make a short pattern with alternatives stand for a huge one. */
const MAX_REPEATS = 10_000;

/** What the `$names` in a pattern stand for. `path` has the fields that are written after the name. */
interface ParameterPatterns {
  value(name: string, path: readonly string[]): Pattern;
  /** The names of the fields of the record that follows `...`. */
  fields(name: string, path: readonly string[]): readonly string[];
}

function nameAndPath(parameter: TermNode): [name: string, path: string[]] {
  const [name, ...path] = Array.from(
    { length: parameter.maxIndex() + 1 },
    (_, i) => (parameter.getReference(i) as TermNode).tag.name,
  );
  return [name, path];
}

/**
 * The pattern that a DAG with slots stands for. Its slots are named by their holders' symbols; their values play no
 * part.
 */
export function patternOf(root: TermNode, slots: Slots, parameters: ParameterPatterns): Pattern {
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
    if (tag === PARAMETER) return parameters.value(...nameAndPath(node));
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

  /**
   * Converts an alternative or an optional field. A match may skip it, so its shared nodes do not count as `reached`.
   */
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

  function spread(node: TermNode): Field[] {
    const [name, path] = nameAndPath(node.getReference(0)!);
    return parameters.fields(name, path).map((field) => ({
      name: field,
      slot: NONE,
      optional: false,
      spread: true,
      pattern: parameters.value(name, [...path, field]),
    }));
  }

  function withFields(node: TermNode): Shape {
    const written = Array.from({ length: node.maxIndex() }, (_, i) => node.getReference(i + 1)!);
    const allFields = written.flatMap((each) => (each.tag === SPREAD ? spread(each) : field(each)));
    const required = allFields.filter(({ name, optional }) => name !== undefined && !optional);
    const fields = required.map(({ name }) => name!);
    const children = required.map(({ pattern }) => pattern);
    // A spread may bring a field that is written too. Both patterns must then match it.
    const label = recordLabel(node.getReference(0)!.tag.name, [...new Set(fields)]);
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
    const indexes: number[] = [];
    for (let at = 0, last = node.isLeaf() ? -1 : node.maxIndex(); at <= last; at++) indexes.push(tag.indexAt(at));
    const children = indexes.map((index) => below(node, index));
    const fields = tag.kind === CALL || tag.kind === LIST ? [] : indexes.map((index) => tag.fields[index]);
    return { type: "shape", label: tag, children, fields, headSlot: NONE, restSlot: NONE };
  }

  return convert(root);
}
