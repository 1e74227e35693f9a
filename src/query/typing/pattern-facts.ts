// What a pattern tells the type checker, given the type of the data that it is matched against. That is a union of facts:
// the type of a slot or a `$name` at each place where it stands, and the mistakes.
import type { Allows, ElementOf, FieldOf, Items, RecordsIn } from "./field-types";
import type { Bracket, Summary, Token } from "./slot-names";

/** A place is "sure" if every row matches there, and "maybe" in an alternative or in what is optional. */
type Certainty = "sure" | "maybe";

/** `Name` has its `?` or `$`. A `$name` in a guard is "needed", which says nothing of its type. */
export type Occurrence<Name = string, Type = unknown, How = Certainty | "needed"> = [name: Name, type: Type, how: How];

/** A mistake is a sentence. */
export type Mistake = string;

/** Where a pattern stands. */
export interface PatternContext {
  readonly items: Items;
  /** What is matched there, for a mistake to name: a head, and the fields below it. */
  readonly path: string;
  readonly certainty: Certainty;
  /** One element for each bracket around it. */
  readonly depth: 0[];
}

/** Each bracket takes some of the type checker's stack, so patterns are checked only to this depth. */
export type MaxDepth = 6;

/** The context of a query's sources. */
export interface Top<Of extends Items, Depth extends 0[]> {
  items: Of;
  path: "";
  certainty: "sure";
  depth: Depth;
}

export interface Inside<At extends PatternContext, Path = At["path"], How = At["certainty"]> {
  items: At["items"];
  path: Path & string;
  certainty: How & Certainty;
  depth: [...At["depth"], 0];
}

export interface Maybe<At extends PatternContext> {
  items: At["items"];
  path: At["path"];
  certainty: "maybe";
  depth: At["depth"];
}

/** The runs of tokens between separators, as a union. */
export type Split<Tokens, Separator, Run extends Token[] = [], Runs = never> = Tokens extends [
  infer First extends Token,
  ...infer Rest,
]
  ? First extends Separator
    ? Split<Rest, Separator, [], Runs | Run>
    : Split<Rest, Separator, [...Run, First], Runs>
  : Runs | Run;

/** The tokens before the first of some words, and those from it on. */
export type Cut<Tokens, Word, Before extends Token[] = []> = Tokens extends [infer First extends Token, ...infer Rest]
  ? First extends Word
    ? [Before, Tokens]
    : Cut<Rest, Word, [...Before, First]>
  : [Before, []];

/** `Binders` are the slots before an `@`, which take all that follows it. `Facts` are those of earlier alternatives. */
export type PatternFacts<
  Tokens,
  Type,
  At extends PatternContext,
  Binders = never,
  Facts = never,
> = Tokens extends Token[]
  ? Tokens extends [infer Slot extends `?${string}`, "@", ...infer Rest]
    ? PatternFacts<Rest, Type, At, Binders | Slot, Facts>
    : "|" extends Tokens[number]
      ? Cut<Tokens, "|"> extends [infer First, [Token, ...infer Rest]]
        ? PatternFacts<Rest, Type, Maybe<At>, Binders, Facts | Alternative<First, Type, Maybe<At>, Binders>>
        : never
      : Facts | Alternative<Tokens, Type, At, Binders>
  : never;

type Alternative<Tokens, Type, At extends PatternContext, Binders> = Tokens extends [
  `name ${infer Head}`,
  Bracket<"}", infer Fields>,
]
  ? Head extends keyof At["items"]
    ? Bound<Binders, At["items"][Head], At> | RecordFacts<Tokens[1], Fields, At["items"][Head], Inside<At, Head>>
    : Bound<Binders, Type, At> | RecordFacts<Tokens[1], Fields, Type, Inside<At>>
  : Tokens extends [Bracket<")", infer Group extends Token[]>]
    ? At["depth"]["length"] extends MaxDepth
      ? Bound<Binders, unknown, At> | Unread<Tokens[0], At>
      : PatternFacts<Group, Type, Inside<At>, Binders>
    : Bound<Binders, Type, At> | Operand<Tokens, Type, At>;

type Bound<Names, Type, At extends PatternContext> = Names extends string
  ? Occurrence<Names, Type, At["certainty"]>
  : never;

/** The slots of a bracket that is not looked into. */
export type Unread<Of, At extends PatternContext> =
  Of extends Summary<infer Names extends string> ? Bound<`?${Names}`, unknown, At> : never;

type Operand<Tokens, Type, At extends PatternContext> = Tokens extends [infer Only]
  ? Only extends `${"?" | "$"}${string}`
    ? Occurrence<Only, Type, At["certainty"]>
    : Only extends Bracket<"}", infer Fields>
      ? RecordFacts<Only, Fields, Type, Inside<At>>
      : Only extends Bracket<"]", infer Elements>
        ? ListFacts<Only, Elements, ElementOf<Type>, Inside<At>>
        : Only extends Summary | `field ${string}`
          ? Untyped<Tokens, At>
          : ConstantMistake<Only, Type, At["path"]>
  : Tokens extends [`number ${string}`, ".", `number ${string}`] | ["-", `number ${string}`, ...([] | [".", Token])]
    ? ConstantMistake<`number ${string}`, Type, At["path"]>
    : Untyped<Tokens, At>;

/** What is wrong with one token where `Path` has this type, if anything. */
export type ConstantMistake<Constant, Type, Path extends string> = unknown extends Type
  ? never
  : Constant extends `string ${infer Text}`
    ? Allows<Type, string, Text> extends true
      ? never
      : `${Path} cannot be the string '${Text}'`
    : Constant extends `number ${infer Text}`
      ? Allows<Type, number | bigint, Text> extends true
        ? never
        : `${Path} cannot be ${string extends Text ? "a number" : `the number ${Text}`}`
      : Constant extends `name ${infer Symbol}`
        ? Symbol extends "_" | `${Extract<Type, boolean | null>}`
          ? never
          : Symbol extends "true" | "false" | "null"
            ? `${Path} cannot be ${Symbol}`
            : `${Path} cannot be the symbol ${Symbol}: a string has quotes, and a slot a ?`
        : never;

type RecordFacts<Whole, Fields, Type, At extends PatternContext> = At["depth"]["length"] extends MaxDepth
  ? Unread<Whole, At>
  : [RecordsIn<Type>] extends [never]
    ? `${At["path"]} is no record` | Unread<Whole, At>
    : FieldFacts<Split<Fields, ",">, Type, At>;

type FieldFacts<Field, Type, At extends PatternContext> = Field extends [
  `${"name" | "string"} ${infer Name}`,
  ":",
  ...infer Pattern,
]
  ? NamedField<Name, Pattern, FieldOf<Type, Name>, At>
  : Field extends [`${"name" | "string"} ${infer Name}`, "optional", ":", ...infer Pattern]
    ? NamedField<Name, Pattern, FieldOf<Type, Name>, Maybe<At>>
    : Field extends [".", ".", ".", infer Spread extends `$${string}`]
      ? Occurrence<Spread, unknown extends Type ? unknown : Filter<RecordsIn<Type>>, At["certainty"]>
      : Field extends [infer Name, ":", ...infer Pattern]
        ? Untyped<[Name], At> | PatternFacts<Pattern, unknown, At>
        : Untyped<Field, Maybe<At>>;

/** What `...$fields` takes. */
type Filter<Type> = { readonly [Name in keyof Type]?: Type[Name] | undefined };

type NamedField<Name extends string, Pattern, Type, At extends PatternContext> = [Type] extends [never]
  ? `${At["path"]} has no field ${Name}` | PatternFacts<Pattern, unknown, At>
  : PatternFacts<Pattern, Type, Below<At, Name>>;

interface Below<At extends PatternContext, Name extends string> {
  items: At["items"];
  path: `${At["path"]}.${Name}`;
  certainty: At["certainty"];
  depth: At["depth"];
}

type ListFacts<Whole, Elements, Type, At extends PatternContext> = At["depth"]["length"] extends MaxDepth
  ? Unread<Whole, At>
  : [Type] extends [never]
    ? `${At["path"]} is no list` | Unread<Whole, At>
    : ElementFacts<Split<Elements, ",">, Type, At>;

type ElementFacts<Element, Type, At extends PatternContext> = Element extends [
  ".",
  ".",
  ".",
  infer Slot extends `?${string}`,
]
  ? Occurrence<Slot, unknown extends Type ? unknown : Type[], At["certainty"]>
  : PatternFacts<Element, Type, Below<At, "*">>;

/** For a call, arithmetic and all else that no schema describes. It may still have a record with a schema inside. */
type Untyped<Tokens, At extends PatternContext, Facts = never> = Tokens extends [infer First, ...infer Rest]
  ? [First, Rest] extends [`name ${string}`, [infer Fields extends Bracket<"}">, ...infer Later]]
    ? Untyped<Later, At, Facts | Alternative<[First, Fields], unknown, At, never>>
    : Untyped<Rest, At, Facts | UntypedToken<First, At>>
  : Facts;

type UntypedToken<Of, At extends PatternContext> = Of extends `${"?" | "$"}${string}`
  ? Bound<Exclude<Of, "?" | "$">, unknown, At>
  : Of extends `field ${string}\n$${infer Name}\n${string}`
    ? Occurrence<`$${Name}`, unknown, "needed">
    : Of extends Bracket<"}", infer Fields>
      ? RecordFacts<Of, Fields, unknown, Inside<At>>
      : Of extends Bracket<string, infer Parts>
        ? At["depth"]["length"] extends MaxDepth
          ? Unread<Of, At>
          : PatternFacts<Split<Parts, ",">, unknown, Inside<At>>
        : Unread<Of, At>;
