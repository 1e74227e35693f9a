/**
 * The names that occur free in an expression, each by a number, and with the depth of the outermost binder that an
 * occurrence refers to. It is an immutable trie on the number's bits: an expression's set is mostly the very nodes of
 * its children's, so that all the sets of a DAG take about as much room as the DAG.
 */
export type FreeNames = Entry | Fork | undefined;

interface Entry {
  readonly size: 1;
  readonly name: number;
  readonly depth: number;
}

interface Fork {
  /** More than 1. */
  readonly size: number;
  readonly zero: FreeNames;
  readonly one: FreeNames;
}

const isEntry = (names: Entry | Fork): names is Entry => names.size === 1;

export function only(name: number, depth = 0): FreeNames {
  return { size: 1, name, depth };
}

function side(names: Entry | Fork, bit: number, value: number): FreeNames {
  if (isEntry(names)) return ((names.name >> bit) & 1) === value ? names : undefined;
  return value === 0 ? names.zero : names.one;
}

function fork(zero: FreeNames, one: FreeNames): FreeNames {
  const size = (zero?.size ?? 0) + (one?.size ?? 0);
  return size > 1 ? { size, zero, one } : (zero ?? one);
}

export function union(a: FreeNames, b: FreeNames, bit = 0): FreeNames {
  if (a === undefined || b === undefined || a === b) return a ?? b;
  if (isEntry(a) && isEntry(b) && a.name === b.name) return a.depth <= b.depth ? a : b;
  const zero = union(side(a, bit, 0), side(b, bit, 0), bit + 1);
  const one = union(side(a, bit, 1), side(b, bit, 1), bit + 1);
  if (!isEntry(a) && a.zero === zero && a.one === one) return a;
  return !isEntry(b) && b.zero === zero && b.one === one ? b : fork(zero, one);
}

export function without(names: FreeNames, name: number, bit = 0): FreeNames {
  if (names === undefined || isEntry(names)) return names?.name === name ? undefined : names;
  const zero = (name >> bit) & 1 ? names.zero : without(names.zero, name, bit + 1);
  const one = (name >> bit) & 1 ? without(names.one, name, bit + 1) : names.one;
  return zero === names.zero && one === names.one ? names : fork(zero, one);
}

/** The depth that goes with `name`, if it is free. */
export function depthOf(names: FreeNames, name: number): number | undefined {
  for (let bit = 0; names !== undefined && !isEntry(names); bit++) names = (name >> bit) & 1 ? names.one : names.zero;
  return names?.name === name ? names.depth : undefined;
}

export function forEachName(names: FreeNames, visit: (name: number) => void): void {
  if (names === undefined) return;
  if (isEntry(names)) return visit(names.name);
  forEachName(names.zero, visit);
  forEachName(names.one, visit);
}
