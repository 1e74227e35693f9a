import type { Token } from "../../parser";

/**
 * - `letter`: `x` or `\alpha`. `name`: `\mathit{speed}`. `word`: `\text{cm}` or `\mathrm{Tr}`.
 * - `text`: several words, such as a unit. `prose`: text that joins formulas, and so can be no factor.
 * - `begin` and `finish`: the two ends of an environment, by its name.
 */
export type Kind =
  | "letter"
  | "name"
  | "word"
  | "text"
  | "prose"
  | "number"
  | "function"
  | "accent"
  | "begin"
  | "finish"
  | "mark"
  | "bad"
  | "end";

/** A token of LaTeX. The lexer and the parser's first pass over the brackets fill in the further fields. */
export class LatexToken implements Token {
  /** Whether a space wide enough to separate two formulas comes before it. */
  wide = false;
  /** On the first of several letters that touch, all of them. */
  run: string | undefined = undefined;
  /** For a `word`: whether its text starts with a space, as that of a unit does in `5\text{ cm}`. */
  startsWithSpace = false;
  /** For a `number`: whether its first digit has been taken as an argument, which leaves the `3` of `x^23`. */
  lostFirstDigit = false;
  /** For an opening bracket: the index of its partner, and whether it holds what only a function's arguments would. */
  partner = -1;
  holdsArguments = false;
  /** For a brace: whether it touches both what is before it and a `\left(`, as in SymPy's `y{\left(t \right)}`. */
  opensCall = false;
  /** For a `bad` token, whose `text` is the reason. */
  hint: string | undefined = undefined;

  constructor(
    public kind: Kind,
    public text: string,
    public start: number,
    readonly end: number,
  ) {}
}
