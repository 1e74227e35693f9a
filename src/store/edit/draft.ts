// Drafts: proxies that show a list or a record as a JavaScript array or object, and note what is written to it.

import { LivedagError, quote } from "../../dag/error";
import { AS_TERM } from "../../dag/js/from-js";
import { normalName } from "../../dag/label";
import { Term } from "../../dag/term";

/** What the drafts of one update have in common. */
export interface DraftScope {
  /** The arrays and objects that have been written; see assigned-objects.ts. */
  readonly assigned: {
    thaw(value: unknown): unknown;
    open(value: unknown): unknown;
    search(list: readonly unknown[], method: string): unknown;
  };
  /** What a term is read as: the proxy of a draft for a list or a record, and else its value. */
  open(term: Term): unknown;
  /** The entry for a value that is written. */
  accept(value: unknown): unknown;
  /** Is called before each write, and throws once the update is over. */
  writing(): void;
  /** What a draft stands for now. */
  snapshot(draft: Draft): Term;
}

const DRAFT = Symbol("draft");
const INSPECT = Symbol.for("nodejs.util.inspect.custom");

/** The draft behind a proxy; undefined for any other value. */
export function draftOf(value: unknown): Draft | undefined {
  return typeof value === "object" ? (value as { [DRAFT]?: Draft } | null)?.[DRAFT] : undefined;
}

/** Node's `console.log` goes round a proxy's traps, and would show the empty target. */
function shallowCopy(this: object): object {
  return Array.isArray(this) ? [...this] : { ...this };
}

const refusal = (what: string): LivedagError => new LivedagError("bad-value", `A draft is plain data, and ${what}.`);

/** The state of one proxy, and its handler. */
export abstract class Draft implements ProxyHandler<object> {
  /**
   * The children. Each stays as its parent has it stored until it is opened or written, so what is never touched is never converted.
   * An object that is written is kept as it is, since the caller may go on to fill it.
   */
  readonly entries: unknown[];
  readonly proxy: object;

  constructor(
    readonly term: Term,
    readonly scope: DraftScope,
    target: object,
  ) {
    this.entries = term.storedArray();
    this.proxy = new Proxy(Object.assign(target, { [INSPECT]: shallowCopy }), this);
  }

  /** Where the property stands in `entries`, or -1. */
  abstract indexOf(name: string): number;
  abstract ownKeys(): string[];
  protected abstract write(name: string, entry: unknown): void;
  protected abstract erase(name: string, index: number): void;

  /** A property that is no child. */
  protected inherited(target: object, name: string): unknown {
    // Or `draft[a][b] = c`, with names from outside, could write to Object.prototype.
    return name === "__proto__" ? undefined : Reflect.get(target, name);
  }

  /** The value of an entry. A list or a record is opened once, so that it has one proxy. */
  protected read(entries: unknown[], index: number): unknown {
    const entry = entries[index];
    if (typeof entry !== "object") return entry;
    if (!(entry instanceof Term)) return this.scope.assigned.open((entries[index] = this.scope.assigned.thaw(entry)));
    const value = this.scope.open(entry);
    if (typeof value === "object" && value !== null) entries[index] = value;
    return value;
  }

  get(target: object, name: string | symbol): unknown {
    if (name === DRAFT) return this;
    if (name === AS_TERM) return this.scope.snapshot(this);
    if (typeof name === "symbol") return Reflect.get(target, name);
    const index = this.indexOf(name);
    return index < 0 ? this.inherited(target, name) : this.read(this.entries, index);
  }

  has(target: object, name: string | symbol): boolean {
    return (typeof name === "string" && this.indexOf(name) >= 0) || name in target;
  }

  getOwnPropertyDescriptor(_: object, name: string | symbol): PropertyDescriptor | undefined {
    const index = typeof name === "string" ? this.indexOf(name) : -1;
    if (index < 0) return undefined;
    return { value: this.read(this.entries, index), writable: true, enumerable: true, configurable: true };
  }

  set(_: object, name: string | symbol, value: unknown): boolean {
    this.scope.writing();
    if (typeof name === "symbol") throw refusal("a field's name is a string");
    this.write(name, this.scope.accept(value));
    return true;
  }

  deleteProperty(_: object, name: string | symbol): boolean {
    this.scope.writing();
    const index = typeof name === "string" ? this.indexOf(name) : -1;
    if (index >= 0) this.erase(name as string, index);
    return true;
  }

  defineProperty(target: object, name: string | symbol, descriptor: PropertyDescriptor): boolean {
    if (!("value" in descriptor)) throw refusal("has no getters or setters");
    return this.set(target, name, descriptor.value);
  }

  setPrototypeOf(): never {
    throw refusal("has no class");
  }

  preventExtensions(): never {
    throw refusal("cannot be frozen");
  }
}

/** The entry of a field that has been deleted. */
const DELETED = Symbol("deleted");

export class RecordDraft extends Draft {
  /** The new fields, and where they stand in `entries`. */
  private added: Map<string, number> | undefined;

  constructor(term: Term, scope: DraftScope) {
    super(term, scope, {});
  }

  /** Whether it has just the fields of its term, so that `entries` are that label's children. */
  get keepsFields(): boolean {
    return this.added === undefined && !this.entries.some((entry) => entry === DELETED || entry === undefined);
  }

  indexOf(name: string): number {
    const field = normalName(name);
    const index = this.added?.get(field) ?? this.term.label.indexOf(field);
    return index < 0 || this.entries[index] === DELETED ? -1 : index;
  }

  ownKeys(): string[] {
    const { label } = this.term;
    const kept = label.writtenFields().filter((_, position) => this.entries[label.indexAt(position)] !== DELETED);
    return [...kept, ...(this.added?.keys() ?? [])];
  }

  protected write(name: string, entry: unknown): void {
    const index = this.indexOf(name);
    if (index >= 0) this.entries[index] = entry;
    else (this.added ??= new Map()).set(normalName(name), this.entries.push(entry) - 1);
  }

  protected erase(name: string, index: number): void {
    this.entries[index] = DELETED;
    this.added?.delete(normalName(name));
  }
}

const isIndex = (name: string): boolean => /^(?:0|[1-9]\d*)$/.test(name);

/** How far past its end a list may be written. The gap must be filled before the update ends. */
const MAX_GAP = 1_000_000;

export class ListDraft extends Draft {
  constructor(term: Term, scope: DraftScope) {
    super(term, scope, []);
  }

  indexOf(name: string): number {
    return isIndex(name) && Number(name) < this.entries.length ? Number(name) : -1;
  }

  ownKeys(): string[] {
    return [...Array.from(this.entries.keys(), String), "length"];
  }

  override getOwnPropertyDescriptor(target: object, name: string | symbol): PropertyDescriptor | undefined {
    if (name === "length") return { value: this.entries.length, writable: true };
    return super.getOwnPropertyDescriptor(target, name);
  }

  protected write(name: string, entry: unknown): void {
    if (name !== "length" && !isIndex(name)) throw refusal(`a list has no field ${quote(name)}`);
    const { length } = this.entries;
    const reach = Number(name === "length" ? entry : name);
    if (!Number.isInteger(reach) || reach < 0) throw refusal("a list's length is a whole number");
    if (reach - length > MAX_GAP) throw refusal(`a list has no gaps: this one ends at ${length}, far before ${reach}`);
    Reflect.set(this.entries, name, entry);
  }

  protected erase(_: string, index: number): void {
    this.entries[index] = undefined;
  }

  /**
   * The methods that move elements work on the entries. An array's own would read each element and write it back,
   * which opens every record in the list, and rounds every number.
   */
  protected override inherited(target: object, name: string): unknown {
    switch (name) {
      case "length":
        return this.entries.length;
      case "splice":
        return (...all: unknown[]) => this.splice(all);
      case "shift":
        return () => this.splice([0, 1])[0];
      case "unshift":
        return (...values: unknown[]) => (this.splice([0, 0, ...values]), this.entries.length);
      case "reverse":
        return () => (this.scope.writing(), this.entries.reverse(), this.proxy);
      case "sort":
        return (compare = compareAsText) => (this.sort(compare), this.proxy);
      default:
        return this.scope.assigned.search(this.proxy as unknown[], name) ?? super.inherited(target, name);
    }
  }

  private splice(all: unknown[]): unknown[] {
    this.scope.writing();
    const accepted = all.map((value, i) => (i < 2 ? value : this.scope.accept(value)));
    const removed = this.entries.splice(...(accepted as [number, number]));
    return removed.map((_, index) => this.read(removed, index));
  }

  private sort(compare: (a: unknown, b: unknown) => number): void {
    this.scope.writing();
    const { entries } = this;
    const pairs = Array.from(entries, (_, index) => ({ value: this.read(entries, index), entry: entries[index] }));
    pairs.sort((a, b) => compare(a.value, b.value)).forEach(({ entry }, index) => (entries[index] = entry));
  }
}

/** The order of an array's `sort` without an argument. */
function compareAsText(a: unknown, b: unknown): number {
  return String(a) < String(b) ? -1 : String(a) > String(b) ? 1 : 0;
}
