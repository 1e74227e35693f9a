import { LivedagError } from "../dag/error";
import { Term } from "../dag/term";
import type { QueryLike } from "../query/plan/query";
import { parameterTerm, type Params } from "../query/plan/specialization";
import type { ReadonlyStore } from "../store/readonly-store";

/** The arguments of a hook, in a form that can be compared with those of the last render. */
export class Request {
  /** As terms, so that a later change to the caller's objects does not reach them. */
  readonly params: Readonly<Record<string, unknown>>;
  readonly query: QueryLike;
  /** Whether the hook has been given no query. */
  readonly isEmpty: boolean;

  constructor(
    readonly store: ReadonlyStore,
    query: QueryLike | null | undefined,
    params: Params = {},
  ) {
    this.query = query ?? "";
    this.isEmpty = query === null || query === undefined;
    checkStore(store, "A hook's first argument");
    if (typeof params !== "object") throw new LivedagError("bad-argument", "The params are given as an object.");
    const given = Object.entries(params ?? {}).filter(([, value]) => value !== undefined);
    this.params = Object.fromEntries(given.map(([name, value]) => [name, asTerm(value)]));
  }

  equals(other: Request): boolean {
    const names = Object.keys(this.params);
    return (
      this.store === other.store &&
      this.isEmpty === other.isEmpty &&
      textOf(this.query) === textOf(other.query) &&
      names.length === Object.keys(other.params).length &&
      names.every((name) => equalValues(this.params[name], other.params[name]))
    );
  }
}

export function checkStore(store: ReadonlyStore, what: string): ReadonlyStore {
  if (typeof store?.live === "function") return store;
  const hint = store instanceof Promise ? "await connect() before you render" : undefined;
  throw new LivedagError("bad-argument", `${what} is a store or a connection.`, { hint });
}

/** A value that no term can hold stays as it is: the store refuses it if the query uses it, and else ignores it. */
function asTerm(value: unknown): unknown {
  try {
    return parameterTerm(value);
  } catch (error) {
    if (error instanceof LivedagError) return value;
    throw error;
  }
}

function equalValues(a: unknown, b: unknown): boolean {
  return a instanceof Term && b instanceof Term ? a.equals(b) : Object.is(a, b);
}

/** A compiled query counts by its text, and a pattern that was built by hand by its identity. */
function textOf(query: QueryLike): unknown {
  return (query as { text?: string } | undefined)?.text ?? query;
}
