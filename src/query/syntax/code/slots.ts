// How the slots in `js"…"` are spelled: for regular expressions, and for the type checker.

/** The source of a regular expression for `$A` or `$$$A`. The name is in the group `one` or `run`. */
export const SLOT_IN_CODE = String.raw`(?:\$\$\$(?<run>[A-Z_][A-Z\d_]*)?|\$(?<one>[A-Z_][A-Z\d_]*))`;

// prettier-ignore
type Capital =
  | "A" | "B" | "C" | "D" | "E" | "F" | "G" | "H" | "I" | "J" | "K" | "L" | "M"
  | "N" | "O" | "P" | "Q" | "R" | "S" | "T" | "U" | "V" | "W" | "X" | "Y" | "Z";
type InName = Capital | "_" | "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9";

/** The name in capitals that `Text` starts with, unless a small letter follows it. */
type NameAt<Text extends string, Done extends string = ""> = Text extends `${infer First}${infer Rest}`
  ? First extends (Done extends "" ? Capital : InName)
    ? NameAt<Rest, `${Done}${First}`>
    : First extends Lowercase<Capital>
      ? never
      : Exclude<Done, "">
  : Exclude<Done, "">;

/** The slots of some code: `A` and `REST` for `f($A, $_, $$$REST)`. */
export type CodeSlots<Code extends string, Found = never> = Code extends `${string}$${infer Rest}`
  ? CodeSlots<Rest, Found | NameAt<Rest>>
  : Found;
