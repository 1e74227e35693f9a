/**
 * A write that readers see, and that is not stored. `Result` is what its function gives; on a connection, a promise of that.
 *
 * @example
 * const write = store.optimistic((tx) => tx.update("todo/1", (todo) => { todo.done = true; }));
 * if ((await fetch("/todos/1/done", { method: "POST" })).ok) write.confirm();
 * else write.drop();
 */
export interface OptimisticWrite<Result = unknown> {
  /** Takes it back, as if it had never been made. In a transaction, that is part of the commit. Once it has ended, this does nothing. */
  drop(): void;
  /** Runs its function as an ordinary transaction, whose commit also drops it. If that fails, it is dropped, and this throws. */
  confirm(): Result;
}
