// The names of a query's slots, read from its text by the type checker.
import type { CodeSlots } from "./code/slot-names";

// prettier-ignore
type Stop =
  | " " | "\n" | "\r" | "\t" | "(" | ")" | "[" | "]" | "{" | "}" | "," | ":" | "@" | "?" | "." | "#" | "$" | '"' | "`"
  | "+" | "-" | "*" | "/" | "%" | "^" | "!" | "=" | "<" | ">" | "|" | "&" | "×" | "·" | "−" | "÷";

type Name<Text extends string, Done extends string = ""> = Text extends `${infer First}${infer Rest}`
  ? First extends Stop
    ? Done
    : Name<Rest, `${Done}${First}`>
  : Done;

type AfterQuote<Text extends string, Mark extends string> = Text extends `${infer Inside}${Mark}${infer Rest}`
  ? Inside extends `${string}\\${infer Escaped}`
    ? AfterQuote<Tail<`${Escaped}${Mark}${Rest}`>, Mark>
    : Rest
  : "";

type Tail<Text extends string> = Text extends `${string}${infer Rest}` ? Rest : "";

/** The slots before the guard. It goes a character at a time, and gives up where the checker could not recurse. */
type Scan<Text extends string, Found = never, Count extends 0[] = []> = Count["length"] extends 900
  ? string
  : Text extends `${infer First}${infer Rest}`
    ? First extends "?"
      ? Scan<Rest, Found | Exclude<Name<Rest>, "" | "_">, [...Count, 0]>
      : Text extends `${"js" | "ts"}"${infer Code}`
        ? Scan<
            AfterQuote<Code, '"'>,
            Found | (Code extends `${infer Inside}"${AfterQuote<Code, '"'>}` ? CodeSlots<Inside> : never),
            [...Count, 0]
          >
        : First extends '"' | "`"
          ? Scan<AfterQuote<Rest, First>, Found, [...Count, 0]>
          : First extends "#"
            ? Scan<Rest extends `${string}\n${infer Next}` ? Next : "", Found, [...Count, 0]>
            : Text extends `${" " | "\n" | "\t"}where${" " | "\n"}${string}`
              ? Found
              : Scan<Rest, Found, [...Count, 0]>
    : Found;

/** The names that the rows of a query bind: exact for literal text, and any string otherwise. */
export type SlotNames<Text extends string> = Record<never, never> extends Record<Text, 0> ? string : Scan<Text>;
