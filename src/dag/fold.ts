import type { Tree } from "./tree";

/** A `Map` that goes on past the 16.7 million entries of the built-in one. Values are never `undefined`. */
export class Memo<K, V> {
  private readonly full: Map<K, V>[] = [];
  private open = new Map<K, V>();

  get(key: K): V | undefined {
    let value = this.open.get(key);
    for (let i = 0; value === undefined && i < this.full.length; i++) value = this.full[i].get(key);
    return value;
  }

  set(key: K, value: V): void {
    if (this.open.size === 1 << 23) {
      this.full.unshift(this.open);
      this.open = new Map();
    }
    this.open.set(key, value);
  }
}

/**
 * Computes a value for `root` from the values of its children (by index), without recursion, and once for each
 * object: so once for a shared node, and once for all the copies of a tree that are one object.
 * Where `known` gives a value, the walk takes it and does not go below. Children are visited in written order.
 */
export function fold<V extends NonNullable<unknown> | null, T extends Tree>(
  root: T,
  combine: (term: T, children: V[]) => V,
  known?: (term: T) => V | undefined,
): V {
  const memo = new Memo<T, V>();
  const open: T[] = [];
  const results: V[][] = [];
  const positions: number[] = [];
  for (let term = root; ;) {
    let value = known?.(term);
    if (value === undefined && (term.first !== undefined || term.pinned)) value = memo.get(term);
    if (value === undefined) {
      if (term.first !== undefined) {
        open.push(term);
        results.push(new Array<V>(term.arity));
        positions.push(0);
        term = term.child(term.label.indexAt(0));
        continue;
      }
      value = combine(term, []);
      if (term.pinned) memo.set(term, value);
    }
    for (;;) {
      const top = open.length - 1;
      if (top < 0) return value;
      const parent = open[top];
      results[top][parent.label.indexAt(positions[top]++)] = value;
      if (positions[top] < parent.arity) {
        term = parent.child(parent.label.indexAt(positions[top]));
        break;
      }
      open.pop();
      positions.pop();
      value = combine(parent, results.pop()!);
      memo.set(parent, value);
    }
  }
}

/** Rebuilds the pinned nodes of `root`, each once and from the bottom up. Trees stay as they are. */
export function mapPinned<T extends Tree>(root: T, rebuild: (term: T, children: T[]) => T): T {
  return root.pinned ? fold<T, T>(root, rebuild, (term) => (term.pinned ? undefined : term)) : root;
}
