import type { Term } from "../dag/term";
import type { Delta, Row } from "../engine/rows/row";
import type { AbsentOf, SlotsOf, TypesOf } from "../query/plan/query";
import type { Schema } from "./schema/schema";
import type { KnownOf } from "./schema/typed-query";

/** `Values`, with the names in `Absent` optional. */
type Lacking<Values, Absent> = [Absent] extends [never]
  ? Values
  : Flat<Omit<Values, Absent & string> & Partial<Pick<Values, Absent & keyof Values>>>;
type Flat<T> = { readonly [Name in keyof T]: T[Name] };

/** The type of `row.values`: the query's names, with the types that were stated for them by `as`. */
type ValuesOf<Q, Types = TypesOf<Q>> =
  string extends SlotsOf<Q>
    ? Readonly<unknown extends Types ? Record<string, unknown> : Types>
    : Lacking<
        { readonly [Name in SlotsOf<Q>]: Name extends keyof Types ? Types[Name] : unknown },
        // A stated type has the last word: it may know that a sum meets only numbers.
        Exclude<AbsentOf<Q>, keyof Types>
      >;

type PlainRow<Q> = RowWith<Q, AbsentOf<Q>, ValuesOf<Q>>;

/** What `as` has stated comes before what the schema says. */
type TypedRow<Q, Known, Stated = TypesOf<Q>> =
  string extends SlotsOf<Q>
    ? PlainRow<Q>
    : RowWith<
        Q,
        Absent<Q, Known>,
        Lacking<
          {
            readonly [Name in SlotsOf<Q>]: Name extends keyof Stated
              ? Stated[Name]
              : Name extends keyof Known
                ? Exclude<Known[Name], undefined>
                : unknown;
          },
          Exclude<Absent<Q, Known>, keyof Stated>
        >
      >;

/** A schema knows more than the text does, such as that a field is always there. */
type Absent<Q, Known> =
  | Exclude<AbsentOf<Q>, keyof Known>
  | { [Name in keyof Known]: undefined extends Known[Name] ? Name : never }[keyof Known];

/**
 * A row that the store gives for a query. Unlike a `Row` that a program builds itself, it always has `values`.
 *
 * @example
 * const todos = compile("{text: ?text}").as<{ text: string }>();
 * const label = (row: RowOf<typeof todos>): string => row.values.text;
 * type CardRow = RowOf<"Card{title: ?title}", typeof schema>;
 */
export type RowOf<Q = string, S extends Schema = Schema> = string extends keyof S
  ? PlainRow<Q>
  : Q extends unknown
    ? TypedRow<Q, KnownOf<Q, S>>
    : never;

type RowWith<Q, Absent, Values> = Omit<Row<SlotsOf<Q>>, "bindings" | "values"> & {
  /** Each slot's value, by its name without `?`; with `select`, each column's. What has no value is left out. */
  readonly bindings: Lacking<Readonly<Record<SlotsOf<Q>, Term>>, Absent>;
  /** `bindings` as plain JavaScript, frozen. A call, or another term without such a form, stays a `Term`. */
  readonly values: Values & Row<SlotsOf<Q>>["values"];
};

/** A `Delta` whose rows are of the type `R`. */
export interface DeltaOf<R> extends Pick<Delta, "version"> {
  readonly added: readonly R[];
  readonly removed: readonly R[];
}
