// The types of a query's arguments and rows, on a store with the schema `S`. Each first asks whether there is a schema,
// so that without one it is the plain type even for a query that is a type parameter.
import type { Query } from "../../query/plan/query";
import type { Params } from "../../query/plan/specialization";
import type { Mistake, Occurrence } from "../../query/typing/pattern-facts";
import type { Column, QueryFacts, TypeOf } from "../../query/typing/query-facts";
import type { ItemOf, Schema } from "./schema";

/** Never a value. It is the key of a property that only carries the schema's type. */
export declare const SCHEMA: unique symbol;

/** A store or a connection, as far as the type of its schema goes. */
export interface HasSchema<S extends Schema> {
  readonly [SCHEMA]?: S;
}

type ItemsOf<S> = { [Head in keyof S]: ItemOf<S[Head]> };

type TextOf<Q> = Q extends string ? Q : Q extends Query<string, unknown, string, infer Text> ? Text : string;

type FactsOf<Q, S> = 0 extends 1 & Q ? never : QueryFacts<TextOf<NonNullable<Q>>, ItemsOf<S>>;

/** No query is of this type. The compiler's error shows it, and so says what is wrong. */
interface Refused<Because> {
  readonly mistake: Because;
}

type Unless<Found> = [Found] extends [never] ? unknown : Refused<Found>;

/** `Q`, unless the schema shows a mistake in it. */
export type Checked<Q, S> = string extends keyof S ? Q : Q & Unless<Extract<FactsOf<Q, S>, Mistake>>;

/** A view may read more `$names` than the text has. The values are `any` so that an interface may be the type of them all. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Others = { readonly [name: string]: any };

/** A list that is passed is only read. */
type Passed<Type> = Type extends (infer Element)[] ? readonly Element[] : Type;

type Arguments<Facts, Later extends unknown[], Lack> = [Facts] extends [never]
  ? [params?: Params, ...Later]
  : [
      params: {
        readonly [Name in (Facts & Occurrence)[0] as Name extends `$${infer Bare}` ? Bare : never]:
          Passed<TypeOf<Name, Facts>> | Lack;
      } & Others,
      ...Later,
    ];

/** The argument `params`, which is required if the text has a `$name`, and then those that come `Later`. */
export type ParamsOf<Q, S, Later extends unknown[] = [], Lack = never> = string extends keyof S
  ? [params?: Params, ...Later]
  : Arguments<Extract<FactsOf<Q, S>, Occurrence>, Later, Lack>;

/** The names of a query's rows whose types the schema gives. */
export type KnownOf<Q, S> = {
  [Each in Extract<FactsOf<Q, S>, Column> as unknown extends Each["type"] ? never : Each["name"]]: Each["type"];
};
