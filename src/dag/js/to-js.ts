import { canonicalDecimal, decimalOf } from "../decimal";
import { CALL, type Label, LIST, NUMBER, RECORD, STRING, SYMBOL } from "../label";
import { MAX_NODES, tooManyNodes } from "../limits";
import { sizeOf } from "../sharing";
import type { Tree } from "../tree";

const CONSTANTS = new Map<string, unknown>([
  ["true", true],
  ["false", false],
  ["null", null],
]);

/** The JavaScript value for a term. A shared node is one object, and each copy of a tree is an object of its own. */
export function toJS(root: Tree): unknown {
  return unfold(root, scalarOf, () => {});
}

/**
 * Like `toJS`, but frozen, and a quotient of integers is a number. With `known`, a list or a record that has been converted
 * before is the same object again.
 */
export function toData(root: Tree, known?: WeakMap<Tree, object>): unknown {
  return isContainer(root) ? unfold(root, dataScalarOf, Object.freeze, known) : dataScalarOf(root);
}

/** Like `toData`, but not frozen. */
export function toEditableData(root: Tree): unknown {
  return unfold(root, dataScalarOf, () => {});
}

/** Whether it is a list or a record, the two kinds that become objects. */
export function isContainer({ label }: Tree): boolean {
  return label.kind === LIST || label.kind === RECORD;
}

/** Makes arrays and objects of lists and records, hands each to `finish` when it is full, and the rest to `scalar`. */
function unfold(
  root: Tree,
  scalar: (term: Tree) => unknown,
  finish: (value: object) => void,
  known?: WeakMap<Tree, object>,
): unknown {
  if (sizeOf(root) > MAX_NODES) throw tooManyNodes("This term");
  const shared = new Map<Tree, object>();
  const pending: [Tree, object][] = [];
  /** The first object for each term. A further copy of a tree is an object of its own. */
  const firsts = known && new Map<Tree, object>();
  const valueOf = (term: Tree): unknown => {
    if (!isContainer(term)) return scalar(term);
    if (shared.has(term)) return shared.get(term);
    const isFirst = firsts?.has(term) === false;
    const earlier = isFirst ? known!.get(term) : undefined;
    const value = earlier ?? (term.label.kind === RECORD ? {} : []);
    if (isFirst) firsts.set(term, value);
    if (term.pinned) shared.set(term, value);
    if (!earlier) pending.push([term, value]);
    return value;
  };
  const result = valueOf(root);
  for (let next; (next = pending.pop());) {
    const [term, target] = next;
    for (let position = 0; position < term.arity; position++) {
      const index = term.label.indexAt(position);
      const child = term.stored(index);
      const value = typeof child === "object" ? valueOf(child) : child;
      if (Array.isArray(target)) target.push(value);
      else define(target, term.label.fields[index], value);
    }
    finish(target);
  }
  // A shared node must be one object in each value, which it would not be if only some of its parents were known.
  for (const [term, value] of firsts ?? []) if (!term.pinned) known!.set(term, value);
  return result;
}

/** The primitive for a term, or the term itself if there is none. */
function scalarOf(term: Tree): unknown {
  const { label } = term;
  if (label.kind === STRING) return label.name;
  if (label.kind === NUMBER) return numberOf(label);
  return label.kind === SYMBOL && CONSTANTS.has(label.name) ? CONSTANTS.get(label.name) : term;
}

function dataScalarOf(term: Tree): unknown {
  return quotientOf(term) ?? scalarOf(term);
}

/** More digits than it takes to tell two floats apart. */
const QUOTIENT_DIGITS = 40;

/** The value of `p / q`, if both are integers and `q` is not 0. */
function quotientOf({ label, arity, first, second }: Tree): number | undefined {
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
