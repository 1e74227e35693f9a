import type { Term } from "../../dag/term";

/** How many nodes the results in one cache may have in all. That is about 100 MB at the most. */
const CAPACITY = 1 << 20;

/**
 * Remembers what a function has worked out for a term, by the term's identity. In a store, trees that print alike are one
 * object, so all the copies of a subterm share an entry. The `context` stands for all else that the result depends on.
 *
 * An entry lasts no longer than its term and its context. When the cache is full it starts again.
 */
export class TermCache<V> {
  private byContext = new WeakMap<object, WeakMap<Term, V>>();
  private held = 0;

  constructor(private readonly capacity = CAPACITY) {}

  get(context: object, term: Term): V | undefined {
    return this.byContext.get(context)?.get(term);
  }

  /** Gives `value` back. `nodes` is about how large it is. */
  set(context: object, term: Term, value: V, nodes = 1): V {
    if (nodes > this.capacity) return value;
    if ((this.held += nodes) > this.capacity) [this.byContext, this.held] = [new WeakMap(), nodes];
    let byTerm = this.byContext.get(context);
    if (!byTerm) this.byContext.set(context, (byTerm = new WeakMap()));
    byTerm.set(term, value);
    return value;
  }
}
