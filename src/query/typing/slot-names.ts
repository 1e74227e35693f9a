// The names in a query's rows, read from its text by the type checker.
//
// `Scan` splits the text into tokens. When a bracket closes, `Summarize` turns all that was in it into one token, which
// says what slots it binds, and keeps the tokens for query-facts.ts. So nothing here nests, and each loop is a tail
// call, which the checker runs 1,000 times.
import type { CodeSlots } from "../syntax/code/slots";

/**
 * What a pattern or a query binds: all its names, and those that every row has. `Ends` tells whether the last argument
 * is a constant, as in `coalesce(?x, 0)`, which then always has a value.
 */
export type Summary<All = unknown, Sure = unknown, Ends = boolean, Content = unknown> = [
  all: All,
  sure: Sure,
  endsInConstant: Ends,
  content: Content,
];

/** The summary of a bracket that ends in `Close`. For the whole text, that is "". */
export type Bracket<Close, Tokens = unknown> = Summary<unknown, unknown, boolean, [Close, Tokens]>;

/** A slot with its `?`, a `$name`, a keyword, punctuation, a text after its kind as in `name f`, or what a bracket held. */
export type Token = string | Summary;

/** "quoted" is a name in backticks or a string with escapes, whose text is not worked out. */
type Constant = `${"string" | "number"} ${string}` | `name ${"true" | "false"}` | "quoted";

type Space = " " | "\n" | "\r" | "\t";
// prettier-ignore
type Stop =
  | Space | "(" | ")" | "[" | "]" | "{" | "}" | "," | ";" | ":" | "@" | "?" | "." | "#" | "$" | '"' | "`"
  | "+" | "-" | "*" | "/" | "%" | "^" | "!" | "=" | "<" | ">" | "|" | "&" | "×" | "·" | "−" | "÷";
type Digit = "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9";

export type Clause = "strict" | "modulo" | "where" | "select" | "having" | "order" | "limit" | "offset";
/**
 * No word is reserved: these are keywords only after an operand. An `OpeningWord` is followed by an operand or a name.
 */
type ClosingWord = "optional" | "strict" | "order";
type OpeningWord = Exclude<Clause, ClosingWord> | "at" | "from" | "under" | "along" | "by" | "as" | "glob";
type Operator = "and" | "or" | "not" | "in" | "let";

/** The name at the start of `Text`, and the text after it. */
type Name<Text extends string, Done extends string = ""> = Text extends `${infer First}${infer Rest}`
  ? First extends Stop
    ? [Done, Text]
    : Name<Rest, `${Done}${First}`>
  : [Done, ""];

type Tail<Text extends string> = Text extends `${string}${infer Rest}` ? Rest : "";

type AfterQuote<Text extends string, Mark extends string> = Text extends `${infer Inside}${Mark}${infer Rest}`
  ? Inside extends `${string}\\${infer Escaped}`
    ? AfterQuote<Tail<`${Escaped}${Mark}${Rest}`>, Mark>
    : Rest
  : "";

type Quoted<Text, Mark> = [Mark, Text] extends ['"', `${infer Inside}"${string}`]
  ? Inside extends `${string}\\${string}`
    ? "quoted"
    : `string ${Inside}`
  : "quoted";

/** The next token, the text after it, and whether an operand has just ended. `[]` is no token. */
type Next<Text extends string, First, Rest extends string, AfterOperand> = First extends Space
  ? [[], Rest extends `   ${infer Later}` ? Later : Rest, AfterOperand]
  : First extends "#"
    ? [[], Rest extends `${string}\n${infer Later}` ? Later : "", AfterOperand]
    : First extends '"' | "`"
      ? [[Quoted<Rest, First>], AfterQuote<Rest, First>, true]
      : First extends "?" | "$"
        ? Sigil<First, Name<Rest>>
        : First extends Stop
          ? Text extends `||${infer Later}`
            ? [["or"], Later, false]
            : [[First], Rest, First extends "!" | "." ? true : false]
          : Word<Name<Text>, AfterOperand>;

type Sigil<First extends string, Read extends [string, string]> = Read[0] extends ""
  ? [[First extends "?" ? "optional" : "$"], Read[1], false]
  : Read[1] extends `.${infer Rest}`
    ? Field<Rest, `${First}${Read[0]}\n`>
    : [[`${First}${Read[0]}` extends "?_" ? "name _" : `${First}${Read[0]}`], AfterSlot<Read[1]>, true];

/** `?c.by.name` is one token: its last name, and then `?c`, `by` and `name`, with a newline after each. `Text` follows a dot. */
type Field<Text extends string, Path extends string> = (
  Text extends `"${infer Quoted}"${infer Rest}` | `\`${infer Quoted}\`${infer Rest}` ? [Quoted, Rest] : Name<Text>
) extends [infer Last extends string, infer Rest extends string]
  ? Rest extends `.${infer Later}`
    ? Field<Later, `${Path}${Last}\n`>
    : [[`field ${Last}\n${Path}${Last}\n`], Rest, true]
  : never;

/** The second `?` of `?a?` is no token: such a slot always has a value. */
type AfterSlot<Text extends string> = Text extends `?${infer Rest}` ? Rest : Text;

type Word<Read extends [string, string], AfterOperand> = Read extends ["js" | "ts" | "type", `"${infer Inside}`]
  ? Code<Inside, AfterQuote<Inside, '"'>>
  : Read[0] extends Operator | (AfterOperand extends true ? OpeningWord | ClosingWord : never)
    ? [[Read[0]], Read[1], Read[0] extends ClosingWord ? true : false]
    : [[Read[0] extends `${Digit}${string}` ? `number ${Read[0]}` : `name ${Read[0]}`], Read[1], true];

type Code<Inside extends string, Rest extends string> = Inside extends `${infer Text}"${Rest}`
  ? [[Summary<CodeSlots<Text>, CodeSlots<Text>, false>], Rest, true]
  : [[], Rest, true];

/** `Open` has the tokens before each open bracket. Where the checker could not go on, it gives up, and allows any name. */
export type Scan<
  Text extends string,
  Tokens extends Token[] = [],
  Open extends Token[][] = [],
  AfterOperand = false,
  Steps extends 0[] = [],
> = Steps["length"] extends 900
  ? Summary<string, string>
  : Text extends `${infer First}${infer Rest}`
    ? First extends "(" | "[" | "{"
      ? Scan<Rest, [], [Tokens, ...Open], false, [...Steps, 0]>
      : [First, Open] extends [")" | "]" | "}", [infer Before extends Token[], ...infer Outer extends Token[][]]]
        ? Scan<Rest, [...Before, Summarize<Tokens, [First, Tokens]>], Outer, true, [...Steps, 0]>
        : Next<Text, First, Rest, AfterOperand> extends [
              infer New extends Token[],
              infer Later extends string,
              infer Ended,
            ]
          ? [New, Open] extends [["where"], []]
            ? Later extends Unsettled
              ? Scan<Later, [...Tokens, "where"], Open, false, [...Steps, 0]>
              : Scan<"", [...Tokens, "where", `skipped ${Later}`]>
            : Scan<Later, [...Tokens, ...New], Open, Ended, [...Steps, 0]>
          : never
    : Summarize<LastPart<Tokens>, ["", Tokens]>;

/** After a `where`, only `select` can change the names; or a semicolon, if that was the `where` of a definition. */
type Unsettled = `${string}${"select" | ";"}${string}`;

/** The query itself, without the definitions of `with` before it, and without a semicolon after it. */
export type LastPart<Tokens extends Token[]> = ";" extends Tokens[number]
  ? Tokens extends [...infer Before extends Token[], ";"]
    ? LastPart<Before>
    : Tokens extends [Token, ...infer Rest extends Token[]]
      ? LastPart<Rest>
      : never
  : Tokens;

/**
 * The `Summary` of some tokens. A `let` name may be used in any alternative, so with both `let` and `|` no slot is
 * sure.
 */
type Summarize<Tokens extends Token[], Content> =
  Sources<"let" extends Tokens[number] ? WithoutIn<Tokens> : Tokens> extends [
    infer All,
    infer Sure,
    infer Clauses extends Token[],
  ]
    ? Columns<
        AfterSelect<Clauses>,
        All,
        "let" extends Tokens[number] ? (HasChoice<Tokens[number]> extends false ? Sure : never) : Sure
      > extends [infer Names, infer Always]
      ? Summary<Names, Always, Tokens extends [...Token[], ",", Constant] ? true : false, Content>
      : never
    : never;

/** The `in` of a `let` is followed by a pattern, and not by a value. */
type WithoutIn<Tokens extends Token[]> = { [I in keyof Tokens]: Tokens[I] extends "in" ? "let" : Tokens[I] };

type HasChoice<T> = T extends "|" | "optional"
  ? true
  : T extends Summary
    ? [T[0]] extends [T[1]]
      ? false
      : true
    : false;

/** The value of `Earlier` before the first `|`. */
type NoAlternative = 0;
type Common<Earlier, Current> = [Earlier] extends [never]
  ? never
  : [Earlier] extends [NoAlternative]
    ? Current
    : Extract<Earlier, Current>;

/**
 * Goes through sources, arguments or fields, up to the first clause. Of the item in hand, `Named` has the slots before
 * `@`, `Earlier` those common to its earlier alternatives, and `Current` those of the present one. In the `Mode`
 * "optional" none of them is sure, and in "value" the tokens bind nothing.
 */
export type Sources<
  Tokens extends Token[],
  All = never,
  Sure = never,
  Named = never,
  Earlier = NoAlternative,
  Current = never,
  Mode = "pattern",
> = Tokens extends [infer T, ...infer Rest extends Token[]]
  ? T extends Clause
    ? [All, Sure | (Mode extends "optional" ? never : Named | Common<Earlier, Current>), Tokens]
    : T extends ","
      ? Sources<Rest, All, Sure | (Mode extends "optional" ? never : Named | Common<Earlier, Current>)>
      : T extends "optional"
        ? Sources<Rest, All, Sure, Named, Earlier, Current, "optional">
        : T extends "under" | "in" | "along"
          ? Sources<Rest, All, Sure, Named, Earlier, Current, Mode extends "optional" ? Mode : "value">
          : Mode extends "value"
            ? Sources<Rest, All, Sure, Named, Earlier, Current, Mode>
            : T extends "|"
              ? Sources<Rest, All, Sure, Named, Common<Earlier, Current>, never, Mode>
              : T extends Summary
                ? Sources<Rest, All | T[0], Sure, Named, Earlier, Current | T[1], Mode>
                : T extends `?${infer Slot}`
                  ? [Rest[0], NoAlternative] extends ["@", Earlier]
                    ? Sources<Rest, All | Slot, Sure, Named | Slot, Earlier, Current, Mode>
                    : Sources<Rest, All | Slot, Sure, Named, Earlier, Current | Slot, Mode>
                  : Sources<Rest, All, Sure, Named, Earlier, Current, Mode>
  : [All, Sure | (Mode extends "optional" ? never : Named | Common<Earlier, Current>), []];

type AfterSelect<Tokens> = Tokens extends [infer T, ...infer Rest]
  ? T extends "select"
    ? Rest extends ["name distinct", ...infer Later]
      ? Later
      : Rest
    : AfterSelect<Rest>
  : undefined;

/** The names of the columns, and those that always have a value; without `select`, those of the sources. */
type Columns<Tokens, All, Sure> = Tokens extends Token[] ? EachColumn<Tokens, Sure> : [All, Sure];

type EachColumn<Tokens, Known, Names = never, Always = never, Column extends Token[] = []> = Tokens extends [
  infer T extends Token,
  ...infer Rest,
]
  ? T extends "," | Clause
    ? EachColumn<T extends "," ? Rest : [], Known, Names | NameOf<Column>, Always | SureName<Column, Known | Always>>
    : EachColumn<Rest, Known, Names, Always, [...Column, T]>
  : [Names | NameOf<Column>, Always | SureName<Column, Known | Always>];

export type NameOf<Column> = Column extends
  [...Token[], `?${infer Name}`] | [`field ${infer Name}\n${string}`] | [`name ${infer Name}`, Summary]
  ? Name
  : never;

/** A column's name, if it is sure to have a value. Arithmetic is not, and nor is `sum`: they may meet what is no number. */
type SureName<Column, Known> = (Column extends [...infer Value, "as", Token] ? Value : Column) extends
  | [Constant | `?${Known & string}`]
  | [`name ${"count" | "list" | "all" | "exists" | "bound"}`, Summary]
  | ["name coalesce", Summary<unknown, unknown, true>]
  ? NameOf<Column>
  : never;

export type IsLiteral<Text extends string> = Record<never, never> extends Record<Text, 0> ? false : true;

/** The names that the rows of a query bind: exact for literal text, and any string otherwise. */
export type SlotNames<Text extends string> =
  IsLiteral<Text> extends false ? string : Scan<Text> extends Summary<infer All extends string> ? All : never;

/** Those of `SlotNames` that may have no value, as far as the text tells. */
export type AbsentNames<Text extends string> =
  IsLiteral<Text> extends false
    ? never
    : Scan<Text> extends Summary<infer All extends string, infer Sure>
      ? Exclude<All, Sure>
      : never;
