import { list, number, pin, record, string, symbol } from "./build";
import { canonicalDecimal, decimalOf } from "./decimal";
import { LivedagError } from "./error";
import { Memo } from "./fold";
import { CALL, type Label, LIST, NUMBER, RECORD, STRING, SYMBOL } from "./label";
import { MAX_NODES, tooManyNodes } from "./limits";
import { type Path, showPath } from "./path";
import { copy, sizeOf } from "./sharing";
import { Term } from "./term";

/** An object or array whose values are being converted. */
interface Open {
  readonly source: Record<string | number, unknown>;
  readonly names: string[] | undefined;
  readonly length: number;
  readonly children: Term[];
}

/** The key under which an object that stands for a term, as a draft does, gives that term. */
export const AS_TERM: unique symbol = Symbol("term");

/** The term for a JavaScript value. An object that is reached twice becomes a shared node. */
export function fromJS(root: unknown): Term {
  const repeated = new Set<object>();
  const term = convert(root, repeated);
  // Only a whole pass tells which objects are reached twice, and so need an identity.
  return repeated.size === 0 ? term : convert(root, repeated);
}

/** The term for plain data. It is copied as a tree, and fields that are `undefined` are left out. */
export function fromData(root: unknown): Term {
  return convert(root, undefined);
}

/** The record for an object of plain data, with a head. */
export function recordFromData(head: string, fields: unknown): Term {
  if (typeof head !== "string") throw new LivedagError("bad-argument", "The option head is a string.");
  const term = fromData(fields);
  const { label } = term;
  if (label.kind !== RECORD) {
    throw new LivedagError("bad-argument", `The option head is for an object, and this is a ${term.kind}.`);
  }
  return record(head, writtenFields(label), [...term.children]);
}

/** A record's field names, in written order. */
export function writtenFields(label: Label): string[] {
  return label.fields.map((_, position) => label.fields[label.indexAt(position)]);
}

/** The names of an object's fields, but for those that are `undefined`. */
export function definedFields(source: object): string[] {
  return Object.keys(source).filter((name) => (source as Record<string, unknown>)[name] !== undefined);
}

/** Without `repeated`, the value is read as plain data. */
function convert(root: unknown, repeated: Set<object> | undefined): Term {
  const fieldsOf = repeated ? Object.keys : definedFields;
  const made = new Memo<object, Term | null>();
  const open: Open[] = [];
  const path = (): Path => open.map(({ names, children }) => names?.[children.length] ?? children.length);
  for (let value = root; ;) {
    let term = atom(value, path);
    if (term === undefined) {
      const source = value as Open["source"];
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
      term = names ? record("", names, children) : list(children);
      if (repeated?.has(source)) term = pin(term);
      made.set(source, term);
    }
  }
}

export function cycleAt(path: Path): LivedagError {
  return new LivedagError("cycle", `The value at ${showPath(path)} contains itself.`);
}

/** The term for all but an array or an object of fields. `path` says where the value stands, for an error. */
export function atom(value: unknown, path: () => Path): Term | undefined {
  if (typeof value === "string") return string(value);
  if (typeof value === "boolean" || value === null) return symbol(String(value));
  if (typeof value === "bigint" || Number.isFinite(value)) return number(Object.is(value, -0) ? "-0" : String(value));
  if (value instanceof Term) return copy(value);
  const meant = (value as { [AS_TERM]?: Term } | undefined)?.[AS_TERM];
  if (meant !== undefined) return copy(meant);
  if (Array.isArray(value)) return undefined;
  const type = Object.prototype.toString.call(value).slice(8, -1);
  if (type === "Object") {
    const node = value as { toTerm?: () => unknown };
    return typeof node.toTerm === "function" ? atom(node.toTerm(), path) : undefined;
  }
  if (type === "Date" && Number.isFinite(Number(value))) return string((value as Date).toISOString());
  const what = value === undefined || typeof value === "number" ? String(value) : `a value of type ${type}`;
  const where = path().length > 0 ? `, at ${showPath(path())}` : "";
  throw new LivedagError("bad-value", `There is no term for ${what}${where}.`, {
    hint: "terms are made of objects, arrays, strings, finite numbers, booleans and null",
  });
}

const CONSTANTS = new Map<string, unknown>([
  ["true", true],
  ["false", false],
  ["null", null],
]);

/** The JavaScript value for a term. A shared node is one object, and each copy of a tree is an object of its own. */
export function toJS(root: Term): unknown {
  return unfold(root, scalarOf, () => {});
}

/** Like `toJS`, but frozen, and a quotient of integers is a number. */
export function toData(root: Term): unknown {
  return isContainer(root) ? unfold(root, dataScalarOf, Object.freeze) : dataScalarOf(root);
}

/** Whether it is a list or a record, the two kinds that become objects. */
export function isContainer({ label }: Term): boolean {
  return label.kind === LIST || label.kind === RECORD;
}

/** Makes arrays and objects of lists and records, hands each to `finish` when it is full, and the rest to `scalar`. */
function unfold(root: Term, scalar: (term: Term) => unknown, finish: (value: object) => void): unknown {
  if (sizeOf(root) > MAX_NODES) throw tooManyNodes("This term");
  const shared = new Map<Term, object>();
  const pending: [Term, object][] = [];
  const valueOf = (term: Term): unknown => {
    if (!isContainer(term)) return scalar(term);
    if (shared.has(term)) return shared.get(term);
    const value = term.label.kind === RECORD ? {} : [];
    if (term.pinned) shared.set(term, value);
    pending.push([term, value]);
    return value;
  };
  const result = valueOf(root);
  for (let next; (next = pending.pop());) {
    const [term, target] = next;
    for (let position = 0; position < term.arity; position++) {
      const index = term.label.indexAt(position);
      const value = valueOf(term.child(index));
      if (Array.isArray(target)) target.push(value);
      else define(target, term.label.fields[index], value);
    }
    finish(target);
  }
  return result;
}

/** The primitive for a term, or the term itself if there is none. */
function scalarOf(term: Term): unknown {
  const { label } = term;
  if (label.kind === STRING) return label.name;
  if (label.kind === NUMBER) return numberOf(label);
  return label.kind === SYMBOL && CONSTANTS.has(label.name) ? CONSTANTS.get(label.name) : term;
}

function dataScalarOf(term: Term): unknown {
  return quotientOf(term) ?? scalarOf(term);
}

/** More digits than it takes to tell two floats apart. */
const QUOTIENT_DIGITS = 40;

/** The value of `p / q`, if both are integers and `q` is not 0. */
function quotientOf({ label, arity, first, second }: Term): number | undefined {
  if (label.kind !== CALL || label.name !== "/" || arity !== 2) return undefined;
  if (first!.label.kind !== NUMBER || second!.label.kind !== NUMBER) return undefined;
  const [p, q] = [decimalOf(first!.label.name), decimalOf(second!.label.name)];
  if (p.exponent < 0 || q.exponent < 0 || q.digits === "0") return undefined;
  // Either side may be too large for a float, although the quotient is not.
  const scale = q.digits.length + QUOTIENT_DIGITS;
  const digits = (BigInt(p.digits) * 10n ** BigInt(scale)) / BigInt(q.digits);
  return Number(`${digits}e${p.exponent - q.exponent - scale}`);
}

function numberOf({ name, canonical }: Label): number | bigint {
  const value = Number(name);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  // 6.02e23 is how JavaScript itself writes a float, and it comes back as that float.
  if (/e/i.test(name) && Number.isFinite(value) && canonicalDecimal(String(value)) === canonical) return value;
  const { digits, exponent } = decimalOf(name);
  return exponent < 0 ? value : BigInt(digits) * 10n ** BigInt(exponent);
}

/** Sets an own property, even one called `__proto__`. */
export function define(target: object, name: string, value: unknown): void {
  if (name !== "__proto__") (target as Record<string, unknown>)[name] = value;
  else Object.defineProperty(target, name, { value, enumerable: true, writable: true, configurable: true });
}
