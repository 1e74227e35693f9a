// `filter`, `map` or a swap moves the numbers of a list by reading them and writing them back, as JavaScript values.
// This finds the terms that they were read from, so that they get their spelling and all their digits back.
import { isContainer, toData } from "../../dag/js/to-js";
import { CALL, NUMBER } from "../../dag/label";
import { Term } from "../../dag/term";
import { equalValues } from "../../dag/value/value";
import { draftOf } from "./draft";

const isNumber = (value: unknown): boolean => typeof value === "number" || typeof value === "bigint";

/**
 * Gives the element of `list` that the entry at an index takes the place of, if that is beyond doubt. Call it once for
 * each entry, in order. Two exact numbers may be read as the same float, and neither must get the other's digits.
 */
export function formerElements(list: Term, entries: readonly unknown[]): (index: number) => Term | undefined {
  let displaced: Map<number, Term> | undefined;
  let numbers: Map<unknown, Term[]> | undefined;
  let doubtful: Set<Term> | undefined;
  return (index) => {
    if (index >= list.arity && !isNumber(entries[index])) return undefined;
    displaced ??= displacedElements(list, entries);
    if (isNumber(entries[index])) return (numbers ??= numbersByValue(displaced, entries)).get(entries[index])?.pop();
    const former = displaced.get(index);
    return former && (doubtful ??= confusable([...displaced.values()])).has(former) ? undefined : former;
  };
}

/** The elements that are no longer among the entries, as terms or as drafts, by their index. */
function displacedElements(list: Term, entries: readonly unknown[]): Map<number, Term> {
  const termAt = (index: number): unknown =>
    entries[index] instanceof Term ? entries[index] : draftOf(entries[index])?.term;
  let [start, end, entriesEnd] = [0, list.arity, entries.length];
  while (start < end && (entries[start] === list.child(start) || termAt(start) === list.child(start))) start++;
  for (; end > start && entriesEnd > start && termAt(entriesEnd - 1) === list.child(end - 1); end--) entriesEnd--;
  const present = new Map<unknown, number>();
  for (let index = start; index < entriesEnd; index++)
    present.set(termAt(index), (present.get(termAt(index)) ?? 0) + 1);
  const displaced = new Map<number, Term>();
  for (let index = end - 1; index >= start; index--) {
    const count = present.get(list.child(index)) ?? 0;
    if (count > 0) present.set(list.child(index), count - 1);
    else displaced.set(index, list.child(index));
  }
  return displaced;
}

/** The displaced numbers by the value that they are read as, last first. */
function numbersByValue(displaced: ReadonlyMap<number, Term>, entries: readonly unknown[]): Map<unknown, Term[]> {
  const written = new Map<unknown, number>();
  for (const entry of entries) if (isNumber(entry)) written.set(entry, (written.get(entry) ?? 0) + 1);
  const numbers = new Map<unknown, Term[]>(Array.from(written.keys(), (value) => [value, []]));
  for (const element of displaced.values()) if (!isContainer(element)) numbers.get(toData(element))?.push(element);
  // Numbers that are read alike can be told apart only by their order, and so only if all of them come back.
  for (const [value, terms] of numbers)
    if (terms.length !== written.get(value) && terms.some((term) => !equalValues(term, terms[0])))
      numbers.delete(value);
  return numbers;
}

/** The lists and records among `elements` with a number that is read just as a different number in another of them. */
function confusable(elements: readonly Term[]): Set<Term> {
  const containers = elements.filter(isContainer);
  const uses = new Map<unknown, { number: Term; element: Term }[]>();
  for (const element of containers.length > 1 && mayHoldRounded(containers) ? containers : []) {
    const parts = new Set([element]);
    for (const part of parts) {
      if (isContainer(part)) {
        for (const child of part.childArray()) parts.add(child);
        continue;
      }
      const value = toData(part);
      if (typeof value !== "number") continue;
      if (!uses.has(value)) uses.set(value, []);
      uses.get(value)!.push({ number: part, element });
    }
  }
  const mixed = [...uses.values()].filter(
    (all) =>
      all.some(({ number }) => !equalValues(number, all[0].number)) &&
      all.some(({ element }) => element !== all[0].element),
  );
  return new Set(mixed.flat().map(({ element }) => element));
}

/** A float tells apart all decimals of up to 15 digits. Most data has no others, and this quick walk is all it pays. */
function mayHoldRounded(containers: readonly Term[]): boolean {
  for (let pending = [...containers], term; (term = pending.pop());) {
    const { kind, name } = term.label;
    if (term.pinned || (kind === CALL && name === "/") || (kind === NUMBER && (name.length > 15 || /e/i.test(name))))
      return true;
    if (isContainer(term)) for (let index = 0; index < term.arity; index++) pending.push(term.child(index));
  }
  return false;
}
