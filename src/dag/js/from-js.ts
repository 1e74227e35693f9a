import { LivedagError } from "../error";
import { Memo } from "../fold";
import { KINDS, labelOf, LIST, NUMBER, RECORD, recordLabel, STRING, SYMBOL } from "../label";
import { type Path, showPath } from "../path";
import { copy } from "../sharing";
import { type Maker, pin, type Tree } from "../tree";

/** An object or array whose values are being converted. */
interface Open<T> {
  readonly source: Record<string | number, unknown>;
  readonly names: string[] | undefined;
  readonly length: number;
  readonly children: T[];
}

/** The key under which an object that stands for a term, as a draft does, gives that term. */
export const AS_TERM: unique symbol = Symbol("term");

/** The term for a JavaScript value. An object that is reached twice becomes a shared node. */
export function fromJS<T extends Tree>(maker: Maker<T>, root: unknown): T {
  const repeated = new Set<object>();
  const term = convert(maker, root, repeated);
  // Only a whole pass tells which objects are reached twice, and so need an identity.
  return repeated.size === 0 ? term : convert(maker, root, repeated);
}

/** The term for plain data. It is copied as a tree, and fields that are `undefined` are left out. */
export function fromData<T extends Tree>(maker: Maker<T>, root: unknown): T {
  return convert(maker, root, undefined);
}

/** The record for an object of plain data, with a head. */
export function recordFromData<T extends Tree>(maker: Maker<T>, head: string, fields: unknown): T {
  if (typeof head !== "string") throw new LivedagError("bad-argument", "The option head is a string.");
  const term = fromData(maker, fields);
  const { label } = term;
  if (label.kind !== RECORD) {
    throw new LivedagError("bad-argument", `The option head is for an object, and this is a ${KINDS[label.kind]}.`);
  }
  return maker.make(recordLabel(head, label.writtenFields()), term.childArray());
}

/** The names of an object's fields, but for those that are `undefined`. */
export function definedFields(source: object): string[] {
  return Object.keys(source).filter((name) => (source as Record<string, unknown>)[name] !== undefined);
}

/** Without `repeated`, the value is read as plain data. */
function convert<T extends Tree>(maker: Maker<T>, root: unknown, repeated: Set<object> | undefined): T {
  const fieldsOf = repeated ? Object.keys : definedFields;
  const made = new Memo<object, T | null>();
  const open: Open<T>[] = [];
  const path = (): Path => open.map(({ names, children }) => names?.[children.length] ?? children.length);
  for (let value = root; ;) {
    let term = atom(maker, value, path);
    if (term === undefined) {
      const source = value as Open<T>["source"];
      const known = made.get(source);
      if (known === null) throw cycleAt(path());
      if (known) {
        repeated?.add(source);
        term = repeated ? known : copy(known);
      } else {
        made.set(source, null);
        const names = Array.isArray(source) ? undefined : fieldsOf(source);
        open.push({ source, names, length: names?.length ?? (source.length as number), children: [] });
      }
    }
    for (;;) {
      const top = open.at(-1);
      if (!top) return term!;
      if (term) top.children.push(term);
      const { source, names, length, children } = top;
      if (children.length < length) {
        value = source[names?.[children.length] ?? children.length];
        break;
      }
      open.pop();
      const label = names ? recordLabel("", names) : labelOf(LIST, "");
      term = maker.make(label, label.byIndex(children));
      if (repeated?.has(source)) term = pin(term);
      made.set(source, term);
    }
  }
}

export function cycleAt(path: Path): LivedagError {
  return new LivedagError("cycle", `The value at ${showPath(path)} contains itself.`);
}

/** The term for all but an array or an object of fields. `path` says where the value stands, for an error. */
export function atom<T extends Tree>(maker: Maker<T>, value: unknown, path: () => Path): T | undefined {
  if (typeof value === "string") return maker.leaf(labelOf(STRING, value));
  if (typeof value === "boolean" || value === null) return maker.leaf(labelOf(SYMBOL, String(value)));
  if (typeof value === "bigint" || Number.isFinite(value))
    return maker.leaf(labelOf(NUMBER, Object.is(value, -0) ? "-0" : String(value)));
  if (maker.isTerm(value)) return copy(value);
  const meant = (value as { [AS_TERM]?: T } | undefined)?.[AS_TERM];
  if (meant !== undefined) return copy(meant);
  if (Array.isArray(value)) return undefined;
  const type = Object.prototype.toString.call(value).slice(8, -1);
  if (type === "Object") {
    const node = value as { toTerm?: () => unknown };
    return typeof node.toTerm === "function" ? atom(maker, node.toTerm(), path) : undefined;
  }
  if (type === "Date" && Number.isFinite(Number(value))) return atom(maker, (value as Date).toISOString(), path);
  const what = value === undefined || typeof value === "number" ? String(value) : `a value of type ${type}`;
  const where = path().length > 0 ? `, at ${showPath(path())}` : "";
  throw new LivedagError("bad-value", `There is no term for ${what}${where}.`, {
    hint: "terms are made of objects, arrays, strings, finite numbers, booleans and null",
  });
}
