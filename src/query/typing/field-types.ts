// What the type of some data allows a pattern to be. `unknown` stands for data that nothing is known of, and allows all.
import type { Term } from "../../dag/term";
import type { IsLiteral } from "./slot-names";

/** The type of the items of each head that has a schema. */
export type Items = object;

/**
 * What a field's type says of its data. `any` says nothing, and nor does a type with `Term`, which can hold any data.
 */
type Known<Type> = unknown extends Type
  ? unknown
  : [Extract<Type, Term>] extends [never]
    ? Exclude<Type, undefined>
    : unknown;

/** The members of a union that are records. */
export type RecordsIn<Type> = Type extends string | number | bigint | boolean | null | undefined | readonly unknown[]
  ? never
  : Type;

/** The type of a field in those records that have it, or `never` if none has. */
export type FieldOf<Type, Name> = unknown extends Type ? unknown : Known<EachField<RecordsIn<Type>, Name>>;
type EachField<Record, Name> = Record extends unknown
  ? Name extends keyof Record
    ? Record[Name]
    : Name extends `${infer Index extends number & keyof Record}`
      ? Record[Index]
      : never
  : never;

/** `undefined`, if a value of this type may lack the field. */
export type MayLack<Type, Name> =
  Type extends RecordsIn<Type> ? (Type extends Record<Name & string, unknown> ? never : undefined) : undefined;

/** The type of the elements of those members that are lists, or `never` if none is. */
export type ElementOf<Type> = unknown extends Type
  ? unknown
  : Known<Type extends readonly (infer Element)[] ? Element : never>;

/** Whether a string or a number that is written as `Text` can be of this type. A brand or a template allows any. */
export type Allows<Type, Kind, Text extends string> = unknown extends Type
  ? true
  : true extends (Type extends Kind & (string | number | bigint) ? Spells<`${Type}`, Text> : never)
    ? true
    : false;
type Spells<Allowed extends string, Text extends string> = Text extends Allowed
  ? true
  : [IsLiteral<Allowed>, IsLiteral<Text>] extends [true, true]
    ? false
    : true;
