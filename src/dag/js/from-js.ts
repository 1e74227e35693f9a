import { LivedagError } from "../error";
import { Memo } from "../fold";
import { detached, KINDS, labelOf, LIST, NUMBER, RECORD, recordLabel, STRING, SYMBOL } from "../label";
import { type Path, showPath } from "../path";
import { hasPackableSize, isScalar, labelOfScalar, type Scalar } from "../scalar";
import { copy } from "../sharing";
import { type Maker, pin, type Tree } from "../tree";
import { hidesItsData, needsToJSON, typeOf } from "./instances";

/** An object or array whose values are being converted. */
interface Open<T> {
  /** The object as it was given. `source` is the same, or what its `toJSON` gave. */
  readonly given: object;
  readonly source: Record<string | number, unknown>;
  readonly names: string[] | undefined;
  readonly length: number;
  /** Whether it is to be a packed record. */
  readonly packs: boolean;
  /** Those so far, by written position. */
  readonly children: (T | Scalar)[];
  count: number;
}

/** Gives the names of those fields of an object that its record has. */
type FieldNames = (source: object) => string[];

/** The key under which an object that stands for a term, as a draft does, gives that term. */
export const AS_TERM: unique symbol = Symbol("term");

/** The term for a JavaScript value. An object that is reached twice becomes a shared node. */
export function fromJS<T extends Tree>(maker: Maker<T>, root: unknown, fieldsOf: FieldNames = Object.keys): T {
  if (typeof root !== "object") return atom(maker, root, () => [])!;
  const repeated = new Set<object>();
  const term = convert(maker, root, fieldsOf, repeated);
  // Only a whole pass tells which objects are reached twice, and so need an identity.
  return repeated.size === 0 ? term : convert(maker, root, fieldsOf, repeated);
}

/** The term for plain data. It is copied as a tree, and fields that are `undefined` are left out. */
export function fromData<T extends Tree>(maker: Maker<T>, root: unknown): T {
  return convert(maker, root, definedFields, undefined);
}

/** The record for an object of plain data, with a head. */
export function recordFromData<T extends Tree>(maker: Maker<T>, head: string, fields: unknown): T {
  if (typeof head !== "string") throw new LivedagError("bad-argument", "The option head is a string.");
  const term = convert(maker, fields, definedFields, undefined, head);
  const { label } = term;
  if (label.kind !== RECORD) {
    throw new LivedagError("bad-argument", `The option head is for an object, and this is a ${KINDS[label.kind]}.`);
  }
  // A term that was given in place of an object still has its own head.
  return label.name === head && !term.pinned
    ? term
    : maker.make(recordLabel(head, label.writtenFields()), term.childArray());
}

/** The names of an object's fields, but for those that are `undefined`. */
export function definedFields(source: object): string[] {
  const fields = source as Record<string, unknown>;
  // V8 reads the fields in this form of loop without looking their names up.
  for (const name in fields) {
    if (Object.prototype.hasOwnProperty.call(fields, name) && fields[name] === undefined)
      return Object.keys(fields).filter((each) => fields[each] !== undefined);
  }
  return Object.keys(fields);
}

/** Without `repeated`, the value is copied as a tree. `head` is for the top object. */
function convert<T extends Tree>(
  maker: Maker<T>,
  root: unknown,
  fieldsOf: FieldNames,
  repeated: Set<object> | undefined,
  head = "",
): T {
  // The terms of the objects below the top, and null for those that are open. A flat record needs none.
  let made: Memo<object, T | null> | undefined;
  const open: Open<T>[] = [];
  const path = (): Path => open.map(({ names, count }) => names?.[count] ?? count);
  for (let value = root; ;) {
    const content = typeof value === "object" ? contentOf(maker, value, path) : value;
    let term = atom(maker, content, path);
    if (term === undefined) {
      const given = value as object;
      const source = content as Open<T>["source"];
      const known = open.length === 0 ? undefined : given === root ? null : (made ??= new Memo()).get(given);
      if (known === null) throw cycleAt(path());
      if (known) {
        repeated?.add(given);
        term = repeated ? known : copy(known);
      } else {
        made?.set(given, null);
        const names = Array.isArray(source) ? undefined : fieldsOf(source);
        const length = names?.length ?? (source.length as number);
        const packs = !repeated && names !== undefined && hasPackableSize(names);
        open.push({ given, source, names, length, packs, children: names ? new Array<T>(length) : [], count: 0 });
      }
    }
    for (;;) {
      const top = open.at(-1);
      if (!top) return term!;
      const { given, source, names, length, packs, children } = top;
      if (term) children[top.count++] = term;
      for (; top.count < length; top.count++) {
        value = source[names?.[top.count] ?? top.count];
        if (!packs || !isScalar(value)) break;
        children[top.count] = typeof value === "string" ? detached(value) : value;
      }
      if (top.count < length) break;
      open.pop();
      const label = names ? recordLabel(open.length === 0 ? head : "", names) : labelOf(LIST, "");
      // An array that has grown by `push` has room to spare, which a wide term would keep.
      const values = names || length <= 2 ? label.byIndex(children) : children.slice();
      term = packs ? maker.pack(label, values) : maker.make(label, values as T[]);
      if (repeated?.has(given)) term = pin(term);
      made?.set(given, term);
    }
  }
}

export function cycleAt(path: Path): LivedagError {
  return new LivedagError("cycle", `The value at ${showPath(path)} contains itself.`);
}

/** How many times the result of a `toJSON` may need its own `toJSON`. */
const MAX_CONVERSIONS = 100;

/** What is stored for a value: the value itself, or what its `toJSON` gives if its data is private. */
export function contentOf<T extends Tree>(maker: Maker<T>, value: unknown, path: () => Path): unknown {
  for (let count = 0; typeof value === "object" && value !== null && !maker.isTerm(value) && needsToJSON(value);) {
    if (++count > MAX_CONVERSIONS) throw cycleAt(path());
    value = value.toJSON();
  }
  return value;
}

/** The text of a finite number, which `toJS` reads as an equal one. */
function numberText(value: number): string {
  if (Object.is(value, -0)) return "-0";
  const text = String(value);
  // JavaScript prints 2 ** 60 as 1152921504606847000, which is another integer. With an exponent, it is read as a float.
  const isRounded = Math.abs(value) > Number.MAX_SAFE_INTEGER && text !== String(BigInt(value));
  return isRounded ? value.toExponential() : text;
}

/** The term for all but an array or an object of fields. `path` says where the value stands, for an error. */
export function atom<T extends Tree>(maker: Maker<T>, value: unknown, path: () => Path): T | undefined {
  if (typeof value === "string") return maker.leaf(labelOf(STRING, value));
  if (typeof value === "boolean" || value === null) return maker.leaf(labelOf(SYMBOL, String(value)));
  if (typeof value === "bigint") return maker.leaf(labelOf(NUMBER, String(value)));
  if (isScalar(value)) return maker.leaf(labelOfScalar(value));
  if (Number.isFinite(value)) return maker.leaf(labelOf(NUMBER, numberText(value as number), true));
  if (maker.isTerm(value)) return copy(value);
  const meant = (value as { [AS_TERM]?: T } | undefined)?.[AS_TERM];
  if (meant !== undefined) return copy(meant);
  if (Array.isArray(value)) return undefined;
  const type = typeOf(value);
  if (type === "Object") {
    const node = value as { toTerm?: () => unknown };
    if (typeof node.toTerm === "function") return atom(maker, node.toTerm(), path);
    if (!hidesItsData(node)) return undefined;
  }
  if (type === "Date" && Number.isFinite(Number(value))) return atom(maker, (value as Date).toISOString(), path);
  throw noTermFor(value, path());
}

export function noTermFor(value: unknown, path: Path): LivedagError {
  const type = typeOf(value);
  const what =
    type === "Object"
      ? `an instance of ${(value as object).constructor?.name || "a class"}, which has no public fields`
      : value === undefined || typeof value === "number"
        ? String(value)
        : `a value of type ${type}`;
  const where = path.length > 0 ? `, at ${showPath(path)}` : "";
  return new LivedagError("bad-value", `There is no term for ${what}${where}.`, { hint: insteadOf(value, type) });
}

function insteadOf(value: unknown, type: string): string {
  if (type === "Object") return "give its class a method toJSON, or pass its data as a plain object";
  if (type === "Map") return "Object.fromEntries(map) makes an object of it";
  if (type === "Set" || (ArrayBuffer.isView(value) && type !== "DataView"))
    return "Array.from(value) makes an array of it";
  if (typeof value === "object" && /^(?:Number|String|Boolean|BigInt)$/.test(type)) return "valueOf() unboxes it";
  return "terms are made of objects, arrays, strings, finite numbers, booleans and null";
}
