import { checkHeap } from "../../dag/heap";
import { type Label, NUMBER, RECORD, STRING, SYMBOL } from "../../dag/label";
import { partAt } from "../../dag/path";
import type { Term } from "../../dag/term";

/** Stands for "no slot" wherever a slot's number is expected. */
export const NONE = -1;

/**
 * A pattern as the matcher takes it: a tree with numbered slots.
 *
 * A shared node, as in `let s = g(_) in f(s, s)`, becomes a `bind` of a hidden slot at its first use, and an `again` of
 * that slot at later ones. If a match may skip the first use, as in an alternative, the later uses are `bind`s too,
 * with the flag `again`: they compare if the slot is bound, and match otherwise.
 */
export type Pattern =
  | { readonly type: "any" }
  | { readonly type: "slot" | "again" | "sequence"; readonly slot: number }
  | { readonly type: "optional"; readonly slot: number }
  | { readonly type: "bind"; readonly slot: number; readonly pattern: Pattern; readonly again?: true }
  | { readonly type: "either"; readonly options: readonly Pattern[] }
  | { readonly type: "value"; readonly term: Term }
  | ParameterPattern
  | Shape;

/** A `$name`, whose value the matcher takes from its state. */
export interface ParameterPattern {
  readonly type: "parameter";
  readonly name: string;
  /** The fields that lead from the parameter's value to the one that is matched. The plan relies on their being there. */
  readonly path: readonly string[];
  /**
   * Indexes treat this use of the name as a slot with a known value, and this is its number. No row has such a column,
   * so the number is below `NONE`.
   */
  readonly column: number;
}

/** A node that is no slot. A record's children are those of `fields`, which it must have, in written order. */
export interface Shape {
  readonly type: "shape";
  readonly label: Label;
  readonly children: readonly Pattern[];
  readonly fields: readonly string[];
  readonly headSlot: number;
  readonly restSlot: number;
  /** All of a record's fields in written order, if one is optional, named by a slot, or from a spread. */
  readonly allFields?: readonly Field[];
}

/** A field of a record pattern. Without a `name` it is any other field, whose name goes to `slot`. */
export interface Field {
  readonly name: string | undefined;
  readonly slot: number;
  readonly optional: boolean;
  /** Set for a field that comes from `...$f`. It is only tested, so `...?rest` still includes it. */
  readonly spread?: true;
  readonly pattern: Pattern;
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

export function callPattern(label: Label, children: readonly Pattern[]): Shape {
  return { type: "shape", label, children, fields: [], headSlot: NONE, restSlot: NONE };
}

export function valuePattern(term: Term): Pattern {
  return { type: "value", term };
}

/** About how much memory a compiled pattern takes for each operand. */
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

/** The term that a `$name` in a pattern stands for. */
export function valueOfParameter({ name, path }: ParameterPattern, values: ReadonlyMap<string, Term>): Term {
  return partAt(values.get(name)!, path)!;
}

/** The pattern with the values of its `$names` in their places. */
export function withValues(pattern: Pattern, values: ReadonlyMap<string, Term>): Pattern {
  const filled = (part: Pattern): Pattern => withValues(part, values);
  if (pattern.type === "parameter") return valuePattern(valueOfParameter(pattern, values));
  if (pattern.type === "bind") return { ...pattern, pattern: filled(pattern.pattern) };
  if (pattern.type === "either") return { ...pattern, options: pattern.options.map(filled) };
  if (pattern.type !== "shape") return pattern;
  const allFields = pattern.allFields?.map((field) => ({ ...field, pattern: filled(field.pattern) }));
  const required = allFields?.filter(({ name, optional }) => name !== undefined && !optional);
  return { ...pattern, allFields, children: required?.map((field) => field.pattern) ?? pattern.children.map(filled) };
}

/** The slots that one part mentions itself. Some may be NONE. */
export function ownSlots(part: Pattern): number[] {
  if (part.type !== "shape") return "slot" in part ? [part.slot] : [];
  return [part.headSlot, part.restSlot, ...(part.allFields ?? []).map(({ slot }) => slot)];
}

/** The slots that a pattern mentions, hidden ones too. */
export function slotsIn(pattern: Pattern): number[] {
  const slots = new Set<number>();
  for (const part of walk(pattern)) for (const slot of ownSlots(part)) if (slot !== NONE) slots.add(slot);
  return [...slots];
}

/** The slots that every match binds. One in an alternative or an optional field may be left without a value. */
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

/** The `P` of `?n @ P`, or else the pattern itself. */
export function withoutBinders(pattern: Pattern): Pattern {
  return pattern.type === "bind" ? withoutBinders(pattern.pattern) : pattern;
}

/** Whether a shape matches only one head. `?f(…)` and `{…}` match any. */
export function hasHead({ label, headSlot }: Shape): boolean {
  return headSlot === NONE && (label.kind !== RECORD || label.name !== "");
}

export function isAtom({ kind }: Label): boolean {
  return kind === SYMBOL || kind === NUMBER || kind === STRING;
}
