// What a schema says of a query's text: the types of its rows' names and of its `$names`, and its mistakes.
// It reads the tokens of slot-names.ts. A text that is too long for those has no facts, so all is `unknown` there.
import type { FieldOf, Items, MayLack } from "./field-types";
import type {
  ConstantMistake,
  Cut,
  Inside,
  MaxDepth,
  Maybe,
  Mistake,
  Occurrence,
  PatternContext,
  PatternFacts,
  Split,
  Top,
  Unread,
} from "./pattern-facts";
import type { Bracket, Clause, IsLiteral, LastPart, NameOf, Scan, Sources, Token } from "./slot-names";

/** A name that rows have, without its `?`. Its type includes `undefined` if it may have no value. */
export type Column<Name = string, Type = unknown> = { name: Name; type: Type };

/** The facts that reach out of an inner query. Its slots are its own. */
type Outward<Facts> = Facts extends Mistake | Occurrence<`$${string}`> ? Facts : never;

/** The `Column`s of a text, the `Occurrence`s of its `$names`, and its `Mistake`s. */
export type QueryFacts<Text extends string, Of extends Items> = Text extends unknown
  ? IsLiteral<Text> extends true
    ? Scan<Text> extends Bracket<"", infer Tokens extends Token[]>
      ? | BlockFacts<LastPart<Tokens>, Top<Of, []>>
        | (";" extends Tokens[number] ? DefinitionFacts<Split<Tokens, ";">, Of> : never)
      : never
    : never
  : never;

type DefinitionFacts<Tokens, Of extends Items> = Tokens extends unknown
  ? Cut<Tokens, ":"> extends [Token[], [":", ...infer Body extends Token[]]]
    ? Outward<BlockFacts<Body, Top<Of, []>>>
    : never
  : never;

/** With `let`, a symbol may stand for any pattern, so nothing is said. */
type BlockFacts<Tokens extends Token[], At extends PatternContext> = "let" extends Tokens[number]
  ? never
  : Cut<Tokens, Clause> extends [infer Patterns, infer Clauses]
    ? WithClauses<SourceFacts<Split<Patterns, ",">, At>, Sources<Tokens>[1], Clauses, At>
    : never;

/** What a source has after its pattern. It is read once the slots are known. */
type Scope<Tokens = unknown> = { scope: Tokens };
type ScopeWord = "at" | "from" | "under" | "in" | "along" | "optional";

type SourceFacts<Source, At extends PatternContext> = Source extends Token[]
  ? Cut<Source, ScopeWord> extends [infer Pattern, infer Rest extends Token[]]
    ? Scope<Rest> | MatchFacts<Pattern, "optional" extends Rest[number] ? Maybe<At> : At>
    : never
  : never;

type MatchFacts<Pattern, At extends PatternContext> = Pattern extends [Bracket<")", infer Inner extends Token[]>]
  ? At["depth"]["length"] extends MaxDepth
    ? Unread<Pattern[0], At>
    : Unread<Pattern[0], At> extends infer Fallback
      ? Joined<BlockFacts<Inner, Top<At["items"], Inside<At>["depth"]>>, Fallback, At>
      : never
  : PatternFacts<Pattern, unknown, At>;

/**
 * The columns of a query in parentheses become slots of the outer query. `Fallback` has those whose types are unknown.
 */
type Joined<Facts, Fallback, At extends PatternContext> =
  | Exclude<Fallback, Occurrence<`?${Extract<Facts, Column>["name"]}`>>
  | (Facts extends Column<infer Name extends string, infer Type>
      ? undefined extends Type
        ? Occurrence<`?${Name}`, unknown extends Type ? unknown : Exclude<Type, undefined>, "maybe">
        : Occurrence<`?${Name}`, Type, At["certainty"]>
      : Facts);

type Intersection<Sure> = (Sure extends Occurrence ? (value: Sure[1]) => void : never) extends (
  value: infer All,
) => void
  ? All
  : never;

/** The type of a name: the intersection of its "sure" occurrences, or without any, the union of its "maybe" ones. */
export type TypeOf<Name, Facts> = [Extract<Facts, Occurrence<Name, unknown, "sure">>] extends [never]
  ? [Extract<Facts, Occurrence<Name, unknown, "maybe">>] extends [never]
    ? unknown
    : Extract<Facts, Occurrence<Name, unknown, "maybe">>[1]
  : Intersection<Extract<Facts, Occurrence<Name, unknown, "sure">>>;

/** `Present` are the slots that have a value in every row, as those that all alternatives bind. */
type SlotsIn<Facts, Present, Name = Extract<Facts, Occurrence>[0]> = Name extends `?${infer Slot}`
  ? Column<
      Slot,
      | TypeOf<Name, Facts>
      | (Slot extends Present
          ? never
          : [Extract<Facts, Occurrence<Name, unknown, "sure">>] extends [never]
            ? undefined
            : never)
    >
  : never;

type WithClauses<Facts, Present, Clauses, At extends PatternContext, Slots = SlotsIn<Facts, Present>> =
  | Outward<Facts>
  | (Cut<Clauses, "select">[1] extends [Token, ...infer Selected]
      ? Selection<Cut<Selected extends ["name distinct", ...infer Rest] ? Rest : Selected, Clause>[0], Slots> extends [
          infer Columns,
          infer Visible,
        ]
        ? Columns | ValueFacts<Clauses | Extract<Facts, Scope>["scope"], Visible, At>
        : never
      : Slots | ValueFacts<Clauses | Extract<Facts, Scope>["scope"], Slots, At>);

type Lookup<Name, Visible> = [Extract<Visible, Column<Name>>] extends [never]
  ? unknown
  : Extract<Visible, Column<Name>>["type"];

/** The columns of a `select`, and all the names that its values and clauses can see. */
type Selection<Tokens, Visible, Columns = never> =
  Cut<Tokens, ","> extends [infer First extends [Token, ...Token[]], infer Rest]
    ? Column<
        NameOf<First>,
        ValueType<First extends [...infer Value, "as", Token] ? Value : First, Visible>
      > extends infer Made extends Column
      ? Selection<
          Rest extends [Token, ...infer Later] ? Later : [],
          Visible | (First extends [`?${string}`] ? never : AsSeen<Made, Visible>),
          Columns | Made
        >
      : never
    : [Columns, Visible];

/** Where a column has the name of a slot, which of the two is meant depends on the clause. So neither has a type. */
type AsSeen<Made extends Column, Visible> = [Extract<Visible, Column<Made["name"]>>] extends [never]
  ? Made
  : Column<Made["name"]>;

type ValueType<Tokens, Visible> = Tokens extends [`?${infer Slot}`]
  ? Lookup<Slot, Visible>
  : Tokens extends [`field ${string}\n?${infer Slot}\n${infer Path}`]
    ? Followed<Lookup<Slot, Visible>, Path, `?${Slot}`>["type"]
    : Tokens extends ["name count", Bracket<")">]
      ? number
      : Tokens extends ["name sum", Bracket<")", infer Summed>]
        ? number | MayHaveNoSum<Summed extends ["name distinct", ...infer Rest] ? Rest : Summed, Visible>
        : unknown;

/**
 * `undefined`, if a sum may meet what is no number, and so have no value. Arithmetic gives only numbers; `null` is
 * skipped.
 */
type MayHaveNoSum<Tokens, Visible> = Tokens extends [Token] | [`name ${string}`, Bracket<")">]
  ? Tokens extends [`number ${string}`]
    ? never
    : [ValueType<Tokens, Visible>] extends [number | bigint | null | undefined]
      ? never
      : undefined
  : never;

/** The type at the end of a path of fields, each of which has a newline after it; and the mistake on the way, if any. */
type Followed<Type, Path, Written extends string, Lack = never> = unknown extends Type
  ? { type: unknown; mistake: never; written: Written }
  : Path extends `${infer Name}\n${infer Rest}`
    ? [FieldOf<Type, Name>] extends [never]
      ? { type: unknown; mistake: `${Written} has no field ${Name}`; written: Written }
      : Followed<FieldOf<Type, Name>, Rest, `${Written}.${Name}`, Lack | MayLack<Type, Name>>
    : { type: Type | Lack; mistake: never; written: Written };

/** The functions whose arguments are, or include, patterns. In any other, a record is built, and may have any fields. */
type Matching = `name ${"exists" | "first" | "all" | "matches" | "contains" | "inside"}`;

/** The `$names` and the mistakes in guards, columns and other values. */
type ValueFacts<Tokens, Visible, At extends PatternContext, Facts = never> = Tokens extends [infer First, ...infer Rest]
  ? [First, Rest] extends [Matching | "along", [Bracket<")", infer Inner extends Token[]>, ...infer Later]]
    ? ValueFacts<
        Later,
        Visible,
        At,
        Facts | (At["depth"]["length"] extends MaxDepth ? never : Outward<BlockFacts<Inner, Maybe<Inside<At>>>>)
      >
    : ValueFacts<Rest, Visible, At, Facts | TokenFacts<First, Rest, Visible, At>>
  : Facts;

type TokenFacts<Of, Rest, Visible, At extends PatternContext> = Of extends `?${infer Slot}`
  ? Compared<Rest, Lookup<Slot, Visible>, Of>
  : Of extends `$${infer First}${infer Name}` | `field ${string}\n$${infer First}${infer Name}\n${string}`
    ? Occurrence<`$${First}${Name}`, unknown, "needed">
    : Of extends `field ${string}\n?${infer Slot}\n${infer Path}`
      ? Followed<Lookup<Slot, Visible>, Path, `?${Slot}`> extends {
          type: infer Type;
          mistake: infer Found;
          written: infer Written extends string;
        }
        ? Found | Compared<Rest, Type, Written>
        : never
      : At["depth"]["length"] extends MaxDepth
        ? never
        : Of extends Bracket<string, infer Inner>
          ? ValueFacts<Inner, Visible, Inside<At>>
          : Of extends `skipped ${infer Text}`
            ? Scan<Text> extends Bracket<"", infer Inner>
              ? ValueFacts<Inner, Visible, At>
              : never
            : never;

/** A test for a string that the value cannot be, as in `?status == "dnoe"`, always has the same outcome. */
type Compared<Rest, Type, Written extends string> = Rest extends [
  "=" | "!",
  "=",
  infer Constant extends `string ${string}`,
  ...unknown[],
]
  ? ConstantMistake<Constant, Type, Written>
  : never;
