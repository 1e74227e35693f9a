import type { Term } from "../../../src/index";
import { slotStyle } from "../colour";
import { inNotation, type Notation } from "../notation";
import type { Cell, Span } from "../table";

/** The most nodes of a term that is printed whole to fill a cell. */
const SMALL = 500;

/** The method by which Node's `console.log` shows a term. A browser has no `inspect` to call it. */
const INSPECT = Symbol.for("nodejs.util.inspect.custom");
type Inspectable = Record<typeof INSPECT, () => string>;

function isSmall(term: Term, most = SMALL): boolean {
  const nodes = [term];
  for (const { children } of nodes) {
    if (nodes.length + children.length > most) return false;
    nodes.push(...children);
  }
  return true;
}

/** Enough of a term's text for a cell on a screen. Of a large term that is the start, as `console.log` shows it. */
export function preview(term: Term, notation: Notation = "livedag"): string {
  return isSmall(term, notation === "livedag" ? SMALL : 20 * SMALL)
    ? inNotation(term, notation)
    : (term as unknown as Inspectable)[INSPECT]().slice("Term(".length, -1);
}

/** A row's term for a screen, with the parts that equal a slot's value in that slot's colour. */
export function termCell(term: Term, values: readonly (Term | undefined)[], notation: Notation = "livedag"): Cell {
  const text = preview(term, notation);
  if (values.length === 0) return { text };
  const isValue = values.some((value) => value?.equals(term));
  if (!isSmall(term)) return { text, rest: isValue ? "" : text };
  const own = notation === "livedag" ? text : String(term);
  const spans = slotSpans(term, own, values);
  const rest = isValue
    ? ""
    : [...spans, undefined].map((span, i) => own.slice(spans[i - 1]?.end, span?.start)).join("");
  // In another notation, a part's text need not be a part of the whole's.
  return notation === "livedag" ? { text, spans, rest } : { text, rest };
}

/** Where the values stand in `text`, which is that of `term`. */
function slotSpans(term: Term, text: string, values: readonly (Term | undefined)[]): Span[] {
  const parts: (Omit<Span, "style"> & { slots: number[] })[] = [];
  const open = text.startsWith("let ") ? [] : [{ parent: term, text, start: 0 }];
  for (const { parent, text, start } of open) {
    for (const [part, partText, offset] of partsOf(parent, text)) {
      const slots = slotsHolding(part, values);
      if (slots.length === 0) open.push({ parent: part, text: partText, start: start + offset });
      else parts.push({ start: start + offset, end: start + offset + partText.length, slots });
    }
  }
  // Slots with equal values take their turns from left to right, as they stand in the pattern.
  const turns = values.map(() => 0);
  return parts
    .sort((a, b) => a.start - b.start)
    .map(({ start, end, slots }) => ({ start, end, style: slotStyle(slots[turns[slots[0]]++ % slots.length]) }));
}

/** The indexes of the values that are `part`, or else of those that list it, as a sequence slot's does. */
function slotsHolding(part: Term, values: readonly (Term | undefined)[]): number[] {
  const where = (test: (value: Term) => boolean): number[] =>
    values.flatMap((value, i) => (value && test(value) ? [i] : []));
  const equal = where((value) => value.equals(part));
  return equal.length > 0
    ? equal
    : where(({ kind, children }) => kind === "list" && children.some((child) => child.equals(part)));
}

/** Each child, its text, and where that stands in its parent's. Going from the right keeps clear of heads and fields. */
function partsOf(parent: Term, text: string): [Term, string, number][] {
  let end = text.length;
  return parent.children.toReversed().map((child, i, { length }) => {
    const childText = String(child);
    // The a of `a and b` is also a letter of the operator.
    const leads = i === length - 1 && text.startsWith(`${childText} `);
    const start = leads ? 0 : text.lastIndexOf(childText, end - childText.length);
    end = parent.kind === "record" ? text.lastIndexOf(", ", start) : start;
    return [child, childText, start];
  });
}
