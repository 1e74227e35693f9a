import { canonicalDecimal, isPlainFraction } from "./decimal";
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
 *
 * A store has one for each distinct string and number, so this class keeps only what its name does not tell.
 */
export class Label {
  /** Where `Term.leaf` keeps the tree with this label and no children. Half of all nodes are leaves. */
  leaf: object | undefined = undefined;

  /** For a number use `numberLabel`, and for a record `recordLabel`. */
  constructor(
    readonly kind: number,
    /** A symbol's name, a number as written, a string's value, or a head. */
    readonly name: string,
    /** The same for equal labels: that of `canonical`. */
    readonly hash: number = hashText(kind, name),
  ) {}

  /** Like `hash`, but blind to a record's fields. */
  get headHash(): number {
    return this.hash;
  }

  /** Decides equality within a kind. */
  get canonical(): string {
    return this.kind === NUMBER && this.name.includes(".") ? canonicalDecimal(this.name) : this.name;
  }

  /** Decides, within a kind, whether two labels print alike. */
  get spelling(): string {
    return this.name;
  }

  /** A record's field names, sorted. Its children stand in this order. */
  get fields(): readonly string[] {
    return NO_FIELDS;
  }

  /** A record's child indexes in written order, unless that is the sorted one. */
  get order(): readonly number[] | undefined {
    return undefined;
  }

  /** Equality, which ignores how a number is spelled and the order of fields. */
  equals(other: Label): boolean {
    if (this === other) return true;
    if (this.hash !== other.hash || this.kind !== other.kind) return false;
    return this.spelling === other.spelling || this.canonical === other.canonical;
  }

  /** Whether the two print alike. */
  spelledAs(other: Label): boolean {
    return this === other || (this.hash === other.hash && this.kind === other.kind && this.spelling === other.spelling);
  }

  /** The index of the child that is written in position `position`. */
  indexAt(position: number): number {
    const { order } = this;
    return order === undefined ? position : order[position];
  }

  /** A record's field names, in written order. */
  writtenFields(): string[] {
    return this.fields.map((_, position) => this.fields[this.indexAt(position)]);
  }

  /** A record's values by index, given them in written order. */
  byIndex<T>(written: T[]): T[] {
    const { order } = this;
    if (order === undefined) return written;
    const sorted = written.slice();
    for (let position = 0; position < written.length; position++) sorted[order[position]] = written[position];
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

/** The label of a record, or of a number in an unusual spelling. */
class FullLabel extends Label {
  private readonly hashOfHead: number;

  constructor(
    kind: number,
    name: string,
    private readonly canonicalText: string,
    private readonly writtenText: string = name,
    private readonly sortedFields: readonly string[] = NO_FIELDS,
    private readonly writtenOrder: readonly number[] | undefined = undefined,
  ) {
    super(kind, name, hashText(kind, canonicalText));
    this.hashOfHead = kind === RECORD ? hashText(kind, name) : this.hash;
  }

  override get headHash(): number {
    return this.hashOfHead;
  }

  override get canonical(): string {
    return this.canonicalText;
  }

  override get spelling(): string {
    return this.writtenText;
  }

  override get fields(): readonly string[] {
    return this.sortedFields;
  }

  override get order(): readonly number[] | undefined {
    return this.writtenOrder;
  }
}

// A fixed number of short labels, so that the cache never holds on to much.
const CACHE_SIZE = 1 << 13;
const CACHED_LENGTH = 256;
const cache: (Label | undefined)[] = new Array<Label | undefined>(CACHE_SIZE).fill(undefined);
/** The hash of the text in each slot, so that a miss need not fetch the label. */
const cachedHashes = new Int32Array(CACHE_SIZE);
/** Records mostly come in runs of one shape, and comparing their fields is quicker than hashing them. */
let lastRecord: Label | undefined;

/** Names are NFC. */
export function normalName(name: string): string {
  for (let i = 0; i < name.length; i++) if (name.charCodeAt(i) >= 0x300) return name.normalize("NFC");
  return name;
}

/** A copy of `text` that does not keep alive the file it was sliced from. */
export function detached(text: string): string {
  // `join` gives one flat string, where `+` or `slice` would leave a second object that points to it.
  return text.length < 13 ? text : [text[0], text.slice(1)].join("");
}

/** The label of a number that prints as `text`, apart from the cache. */
export function numberLabel(text: string): Label {
  const canonical = canonicalDecimal(text);
  if (canonical !== text && !isPlainFraction(text)) return new FullLabel(NUMBER, text, canonical);
  return new Label(NUMBER, text, hashText(NUMBER, canonical));
}

/**
 * The label of any kind but a record. A list's `text` is empty. With `isDetached`, the text need not be copied.
 * `plainHash` is the hash of a number that is known to be plainly spelled, which spares taking its text apart.
 */
export function labelOf(kind: number, text: string, isDetached = false, plainHash?: number): Label {
  const hash = hashText(kind, text);
  const slot = hash & (CACHE_SIZE - 1);
  const cached = cachedHashes[slot] === hash ? cache[slot] : undefined;
  if (cached !== undefined && cached.kind === kind && cached.name === text) return cached;
  const normal = kind === STRING || kind === NUMBER ? text : normalName(text);
  const name = isDetached ? normal : detached(normal);
  const label =
    kind === NUMBER && plainHash === undefined
      ? numberLabel(name)
      : new Label(kind, name, plainHash ?? (normal === text ? hash : undefined));
  if (name.length > CACHED_LENGTH) return label;
  cachedHashes[slot] = hash;
  return (cache[slot] = label);
}

/** The label of a record whose fields are written in the order given. */
export function recordLabel(head: string, written: readonly string[]): Label {
  if (isWrittenAs(lastRecord, head, written)) return lastRecord!;
  let slot = hashText(RECORD, head);
  for (const field of written) slot = hashText(slot, field);
  slot &= CACHE_SIZE - 1;
  if (isWrittenAs(cache[slot], head, written)) return (lastRecord = cache[slot]!);
  const label = newRecordLabel(detached(normalName(head)), written.map(normalName).map(detached));
  if (label.spelling.length <= 4 * CACHED_LENGTH) lastRecord = cache[slot] = label;
  return label;
}

function isWrittenAs(label: Label | undefined, head: string, written: readonly string[]): boolean {
  if (label?.kind !== RECORD || label.name !== head || label.fields.length !== written.length) return false;
  return written.every((field, position) => field === label.fields[label.indexAt(position)]);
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
  const sorted = new FullLabel(RECORD, head, canonical, canonical, fields);
  if (written.every((field, i) => field === fields[i])) return sorted;
  const order = written.map((field) => sorted.indexOf(field));
  return new FullLabel(RECORD, head, canonical, JSON.stringify([head, written]), fields, order);
}
