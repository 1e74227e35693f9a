import type { SlotsOf, TypesOf } from "../query/plan/query";
import type { Delta } from "./live/results";
import type { Row } from "./row";

/** The type of `row.values`: the query's names, with the types that were stated for them by `as`. */
type ValuesOf<Q, Types = TypesOf<Q>> =
  string extends SlotsOf<Q>
    ? Readonly<unknown extends Types ? Record<string, unknown> : Types>
    : { readonly [Name in SlotsOf<Q>]: Name extends keyof Types ? Types[Name] : unknown };

/**
 * A row that the store gives for a query. Unlike a `Row` that a program builds itself, it always has `values`.
 *
 * @example
 * const todos = compile("{text: ?text}").as<{ text: string }>();
 * const label = (row: RowOf<typeof todos>): string => row.values.text;
 */
export type RowOf<Q = string> = Omit<Row<SlotsOf<Q>>, "values"> & {
  /** `bindings` as plain JavaScript, frozen. A call, or another term without such a form, stays a `Term`. */
  readonly values: ValuesOf<Q>;
};

/** A `Delta` whose rows are of the type `R`. */
export interface DeltaOf<R> extends Pick<Delta, "version"> {
  readonly added: readonly R[];
  readonly removed: readonly R[];
}
