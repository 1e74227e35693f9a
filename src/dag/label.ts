import { canonicalDecimal } from "./decimal";
import { LivedagError, quote } from "./error";
import { hashText } from "./hash";

export const SYMBOL = 0;
export const NUMBER = 1;
export const STRING = 2;
export const CALL = 3;
export const LIST = 4;
export const RECORD = 5;
/** No kind of term: a leaf that only prints as its name. */
export const PLACEHOLDER = -1;

/** The six kinds of term. */
export type Kind = "symbol" | "number" | "string" | "call" | "list" | "record";
export const KINDS: readonly Kind[] = ["symbol", "number", "string", "call", "list", "record"];

const NO_FIELDS: readonly string[] = [];

/**
 * All that a node holds, its children aside. Labels are cached but not unique:
 * compare them with `equals` or `spelledAs`.
 */
export class Label {
  /** The same for equal labels. */
  readonly hash: number;
  /** Like `hash`, but blind to a record's fields. */
  readonly headHash: number;
  /** Where `Term.leaf` keeps the tree with this label and no children. Half of all nodes are leaves. */
  leaf: object | undefined = undefined;

  constructor(
    readonly kind: number,
    /** A symbol's name, a number as written, a string's value, or a head. */
    readonly name: string,
    /** Decides equality within a kind. */
    readonly canonical: string = name,
    /** Decides, within a kind, whether two labels print alike. */
    readonly spelling: string = name,
    /** A record's field names, sorted. Its children stand in this order. */
    readonly fields: readonly string[] = NO_FIELDS,
    /** A record's child indexes in written order, unless that is the sorted one. */
    readonly order: readonly number[] | undefined = undefined,
  ) {
    this.hash = hashText(kind, canonical);
    this.headHash = kind === RECORD ? hashText(kind, name) : this.hash;
  }

  /** Equality, which ignores how a number is spelled and the order of fields. */
  equals(other: Label): boolean {
    return (
      this === other || (this.hash === other.hash && this.kind === other.kind && this.canonical === other.canonical)
    );
  }

  /** Whether the two print alike. */
  spelledAs(other: Label): boolean {
    return this === other || (this.hash === other.hash && this.kind === other.kind && this.spelling === other.spelling);
  }

  /** The index of the child that is written in position `position`. */
  indexAt(position: number): number {
    return this.order === undefined ? position : this.order[position];
  }

  /** A record's field names, in written order. */
  writtenFields(): string[] {
    return this.fields.map((_, position) => this.fields[this.indexAt(position)]);
  }

  /** A record's values by index, given them in written order. */
  byIndex<T>(written: T[]): T[] {
    if (this.order === undefined) return written;
    const sorted = written.slice();
    for (let position = 0; position < written.length; position++) sorted[this.order[position]] = written[position];
    return sorted;
  }

  /** The index of a record's field, or -1. */
  indexOf(field: string): number {
    const { fields } = this;
    let [low, high] = [0, fields.length - 1];
    while (low <= high) {
      const middle = (low + high) >> 1;
      if (fields[middle] === field) return middle;
      if (fields[middle] < field) low = middle + 1;
      else high = middle - 1;
    }
    return -1;
  }
}

// A fixed number of short labels, so that the cache never holds on to much.
const CACHE_SIZE = 1 << 13;
const CACHED_LENGTH = 256;
const cache: (Label | undefined)[] = new Array<Label | undefined>(CACHE_SIZE).fill(undefined);

/** Names are NFC. */
export function normalName(name: string): string {
  for (let i = 0; i < name.length; i++) if (name.charCodeAt(i) >= 0x300) return name.normalize("NFC");
  return name;
}

/** A copy of `text` that does not keep alive the file it was sliced from. */
export function detached(text: string): string {
  return text.length < 13 ? text : (" " + text).slice(1);
}

/** The label of any kind but a record. A list's `text` is empty. */
export function labelOf(kind: number, text: string): Label {
  const slot = hashText(kind, text) & (CACHE_SIZE - 1);
  const cached = cache[slot];
  if (cached !== undefined && cached.kind === kind && cached.name === text) return cached;
  const name = detached(kind === STRING ? text : normalName(text));
  const label = new Label(kind, name, kind === NUMBER ? canonicalDecimal(name) : name);
  if (name.length <= CACHED_LENGTH) cache[slot] = label;
  return label;
}

/** The label of a record whose fields are written in the order given. */
export function recordLabel(head: string, written: readonly string[]): Label {
  let slot = hashText(RECORD, head);
  for (const field of written) slot = hashText(slot, field);
  slot &= CACHE_SIZE - 1;
  const cached = cache[slot];
  if (cached?.kind === RECORD && cached.name === head && cached.fields.length === written.length) {
    if (written.every((field, position) => field === cached.fields[cached.indexAt(position)])) return cached;
  }
  const label = newRecordLabel(detached(normalName(head)), written.map(normalName).map(detached));
  if (label.spelling.length <= 4 * CACHED_LENGTH) cache[slot] = label;
  return label;
}

/** The position of the first name that has come before, or -1. */
export function firstRepeat(names: readonly string[]): number {
  const seen = new Set<string>();
  return names.findIndex((name, position) => seen.add(name).size === position);
}

function newRecordLabel(head: string, written: readonly string[]): Label {
  const fields = [...written].sort();
  if (fields.some((field, i) => field === fields[i + 1])) {
    throw new LivedagError("duplicate-field", `The field ${quote(written[firstRepeat(written)])} is given twice.`);
  }
  const canonical = JSON.stringify([head, fields]);
  const sorted = new Label(RECORD, head, canonical, canonical, fields);
  if (written.every((field, i) => field === fields[i])) return sorted;
  const order = written.map((field) => sorted.indexOf(field));
  return new Label(RECORD, head, canonical, JSON.stringify([head, written]), fields, order);
}
