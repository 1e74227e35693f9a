// Cuts LaTeX into tokens. Layout is left out, macros are expanded, and each command gets its first spelling.
// Nothing is thrown here: what cannot be read becomes a `bad` token, so that it spoils only its own row.
import type { Spot } from "../../../../dag/error";
import { DECIMAL_POINT } from "../../../source";
import { LATEX_NAMES } from "../../names";
import { ACCENTS, FUNCTIONS, LAYOUT, LETTERS, MARKS, SPACES, usualName } from "../commands";
import { Cursor, expand, type Macro } from "./macros";
import { nameIn, piecesOf, withSpaces } from "./text";
import { type Kind, LatexToken } from "./token";

const NUMBER =
  /\d+(?:(?:,\\!\s?|\{,\}|\\[,;]\s?)\d{3}(?!\d))*(?:\.\d+(?:\\,\d{1,3}(?!\d))*|\.(?=\s*\\(?:overline|bar)))?|\.\d+/y;
const COMMA_GROUPS = /(?:,\d{3}(?!\d))+(?:\.\d+)?/y;
const SIGN = /<=|>=|:=|\.\.\.|\.\s\.\s\.|[^]/uy;
const DELIMITER = /\s*(\\[A-Za-z]+|\\[^]|[^])/y;
const OLD_FONT = /\{\s*\\(rm|sf|tt|bf|cal)(?![A-Za-z])\s*/y;
const CALL = /^\S\{\\left ?\(/;
const TAKES_ARGUMENT = /^(?:[_^]|\\(?:frac|binom|sqrt|boxed))$/;
const SIZED = /^(?:left|right|middle|[bB]igg?[lrm]?)$/;
const TEXT = /^(?:text(?:rm|it|bf|sf|tt|up|sc|sl|normal)?|[mh]box|emph)$/;
const UPRIGHT = /^math(?:rm|sf|tt)$/;
const SIDES: Record<string, string> = { "|": "vert", "\\|": "Vert", "<": "angle", ">": "angle", ".": "none" };
const SUPERSCRIPT_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const COMMAND_FOR = new Map([...LETTERS].map(([name, char]) => [char, name]));

/** The tokens from `at` to the end of its text. */
export function tokensOf(at: Spot, macros?: ReadonlyMap<string, Macro>): LatexToken[] {
  return new Lexer(at, macros).all();
}

class Lexer {
  private readonly tokens: LatexToken[] = [];
  private readonly source: Cursor;
  /** The macros' bodies that are being read, the innermost last. Their tokens have the place of the outermost use. */
  private readonly expansions: Cursor[] = [];
  private cursor: Cursor;
  /** How many more characters macros may expand to. This stops a macro that uses itself. */
  private room: number;
  private start: number;
  private space = 0;
  /** The index of each brace that is open, and of the one that was closed last. */
  private readonly braces: number[] = [];
  private closed = -1;

  constructor(
    at: Spot,
    private readonly macros: ReadonlyMap<string, Macro> | undefined,
  ) {
    this.cursor = this.source = new Cursor(at.text, at.offset);
    this.start = at.offset;
    this.room = 10_000 + 50 * (at.text.length - at.offset);
  }

  all(): LatexToken[] {
    const { source, expansions, tokens } = this;
    const first = source.offset;
    for (;;) {
      const cursor = (this.cursor = expansions.length > 0 ? expansions[expansions.length - 1] : source);
      if (cursor === source) this.start = source.offset;
      if (cursor.offset < cursor.text.length) this.token(cursor.text[cursor.offset]);
      else if (!expansions.pop()) break;
    }
    const end = tokens.at(-1)?.end ?? first;
    tokens.push(new LatexToken("end", "", end, end));
    return tokens;
  }

  private push(kind: Kind, text: string): LatexToken {
    const token = new LatexToken(kind, text, this.start, this.source.offset);
    token.wide = this.space >= 2;
    this.space = 0;
    if (kind === "mark" && text === "{") this.braces.push(this.tokens.length);
    if (kind === "mark" && text === "}") this.closed = this.braces.pop() ?? -1;
    this.tokens.push(token);
    return token;
  }

  private bad(reason: string, hint?: string): void {
    this.push("bad", reason).hint = hint;
  }

  private token(char: string): void {
    const { cursor } = this;
    if (char === "\\") {
      cursor.offset++;
      return this.command(cursor.letters() || (cursor.take(/[^]/y)?.[0] ?? ""));
    }
    const run = cursor.letters();
    if (run) return this.letters(run);
    if (char <= " " || char === "~") {
      cursor.offset++;
      if (char === "~") this.space++;
      return;
    }
    const digits = char === "." || (char >= "0" && char <= "9") ? cursor.take(NUMBER) : undefined;
    if (digits) return this.number(digits[0]);
    if (char === "{" && this.oldFont()) return;
    if (
      char === "{" &&
      cursor.text.startsWith("\\left", cursor.offset + 1) &&
      CALL.test(cursor.text.slice(Math.max(0, cursor.offset - 1), cursor.offset + 8))
    ) {
      cursor.offset++;
      this.push("mark", char).opensCall = true;
      return;
    }
    if (!"<>:.".includes(char) && char <= "~") {
      cursor.offset++;
      return void this.push("mark", char);
    }
    const sign = cursor.take(SIGN)![0];
    const mark = MARKS.get(sign.replace(/(?<=\.)\s/g, "")) ?? sign;
    if (mark[0] === "\\") this.known(mark.slice(1));
    else if (COMMAND_FOR.has(mark)) this.push("letter", COMMAND_FOR.get(mark)!);
    else if (SUPERSCRIPT_DIGITS.includes(mark)) this.superscript(mark + cursor.take(/[⁰¹²³⁴-⁹]*/y)![0]);
    else if (/[\s\u200b]/.test(mark)) return;
    else this.push(/\p{L}/u.test(mark) ? "letter" : "mark", mark);
  }

  private letters(run: string): void {
    // The letters of a macro's body all have the place of its use.
    const advance = this.cursor === this.source ? 1 : 0;
    for (let i = 0; i < run.length; i++, this.start += advance) {
      const token = new LatexToken("letter", run[i], this.start, advance ? this.start + 1 : this.source.offset);
      if (i === 0) token.wide = this.space >= 2;
      if (i === 0 && run.length > 1) token.run = run;
      this.tokens.push(token);
    }
    this.space = 0;
  }

  private superscript(digits: string): void {
    this.push("mark", "^");
    this.push("mark", "{");
    this.push("number", [...digits].map((digit) => SUPERSCRIPT_DIGITS.indexOf(digit)).join(""));
    this.push("mark", "}");
  }

  /**
   * Pushes a number. A plain comma before three digits is ambiguous: it may group thousands, or separate a list's
   * items.
   */
  private number(written: string): void {
    const { cursor, tokens } = this;
    const { offset } = cursor;
    const after = cursor.text[offset];
    if (after === "{" && cursor.take(/\{,\}\d/y)) return this.bad("This looks like a decimal comma.", DECIMAL_POINT);
    const last = tokens.at(-1);
    const listed = last?.text === "," && last.end === this.start;
    const leads =
      after === "," && /^[1-9]\d{0,2}$/.test(written) && !listed && last?.text !== "^" && last?.text !== "_";
    const groups = leads ? cursor.take(COMMA_GROUPS)?.[0] : undefined;
    if (groups !== undefined && !/^,[\d\\]/.test(cursor.text.slice(cursor.offset, cursor.offset + 2))) {
      if (groups.includes(",0")) return void this.push("number", written + groups.replaceAll(",", ""));
      const pair =
        last?.text === "(" &&
        /^(?:gc[df]|lcm|min|max)$/.test(tokens.at(-2)?.text ?? "") &&
        cursor.text[cursor.offset] === ")";
      if (!pair) return this.bad("This may be one number or several.", "write 1{,}234 for one, and 1, 234 for two");
    }
    cursor.offset = offset;
    this.push("number", written.length > 4 ? written.replace(/[^\d.]/g, "") : written);
  }

  /** `{\rm d}` is `\mathrm{d}`. */
  private oldFont(): boolean {
    const { cursor } = this;
    const { offset } = cursor;
    const font = cursor.take(OLD_FONT)?.[1];
    if (font === undefined) return false;
    if (font === "bf" || font === "cal") {
      this.push("accent", "math" + font);
      this.push("mark", "{");
      return true;
    }
    cursor.offset = offset;
    this.upright(cursor.argument()?.replace(/^\s*\\(?:rm|sf|tt)\s*/, ""));
    return true;
  }

  private command(name: string): void {
    const { cursor } = this;
    const macro = this.macros?.get(name);
    if (macro) return this.insert(expand(macro, cursor, this.room), `The macro \\${name} cannot be expanded.`);
    if (LAYOUT.has(name) || SPACES.has(name)) {
      this.space += SPACES.get(name) ?? 0;
      if (LAYOUT.get(name) === 1 || name === "hspace") this.skipArgument();
    } else if (SIZED.test(name)) {
      this.delimiter(name);
    } else if (name === "begin" || name === "end") {
      this.environment(name);
    } else if (name === "\\") {
      cursor.take(/\*?(?:\s*\[\s*-?[\d.]+\s*[a-z]{2}\s*\])?/y);
      this.push("mark", "\\\\");
    } else if (name === "operatorname" || name === "mathop") {
      cursor.take(/\*/y);
      const raw = withSpaces(cursor.argument() ?? "").trim();
      const operator = nameIn(raw.replace(/^\\(?:text\w*|mathrm)\s*\{(.*)\}$|^\\rm\b(.*)/, "$1$2").replace(/\s/g, ""));
      if (operator === undefined) this.bad("This is no operator's name.");
      else if (operator === "mod") this.push("mark", "\\bmod");
      else this.push("function", operator);
    } else if (name === "mathit" || name === "mathnormal") {
      const text = cursor.argument();
      const symbol = nameIn(text?.trim() ?? "");
      if (symbol === undefined) this.upright(text);
      else this.push("name", symbol);
    } else if (UPRIGHT.test(name)) {
      this.upright(cursor.argument());
    } else if (TEXT.test(name)) {
      const text = cursor.argument();
      if (name === "textbf" && text?.length === 1) this.push("accent", "mathbf");
      this.text(text);
    } else {
      const mark = MARKS.get("\\" + name) ?? "\\" + name;
      if (mark[0] === "\\") this.known(mark.slice(1));
      else this.push("mark", mark);
    }
  }

  /** A command that is one token. */
  private known(command: string): void {
    const name = usualName(command);
    if (LETTERS.has(name)) this.push("letter", name);
    else if (name === "infty") this.push("letter", "infinity");
    else if (ACCENTS.has(name)) this.push("accent", ACCENTS.get(name)!);
    else if (FUNCTIONS.has(name) || (name !== "sqrt" && LATEX_NAMES.isFunction(name))) this.push("function", name);
    else this.push("mark", "\\" + name);
  }

  /** Reads `text` next, as if it stood here. */
  private insert(text: string | undefined, reason: string): void {
    this.room -= 1 + (text?.length ?? 0);
    if (text !== undefined && this.room >= 0) return void this.expansions.push(new Cursor(text, 0));
    this.expansions.length = 0;
    this.bad(reason);
  }

  private skipArgument(): void {
    this.cursor.take(/\*/y);
    if (this.cursor.argument() === undefined) this.bad("This command's argument is missing, or never closed.");
  }

  /** A bracket's size is layout, but `\left` and `\right` also tell which end a bar is. */
  private delimiter(size: string): void {
    const { cursor } = this;
    const { offset } = cursor;
    if (cursor.text[offset] === "(" || cursor.text[offset] === ")") return;
    const typed = cursor.take(DELIMITER)?.[1] ?? "";
    const delimiter = MARKS.get(typed) ?? typed;
    const side = size === "left" ? "l" : size === "right" ? "r" : size === "middle" ? "m" : size.at(-1)!;
    if (side === "m" && delimiter === "|") this.push("mark", "\\mid");
    else if ((side === "l" || side === "r") && delimiter in SIDES) this.push("mark", `\\${side}${SIDES[delimiter]}`);
    else cursor.offset = offset;
  }

  private environment(end: string): void {
    const { cursor } = this;
    let name = cursor.argument()?.replace(/\*$/, "");
    if (name === undefined) return this.bad("This environment has no name.");
    if (end === "begin" && /^(?:array|align(?:ed)?at)$/.test(name)) {
      cursor.option();
      // These columns put a relation between its two sides.
      if (/^rc?ll?$/.test(cursor.argument()?.replace(/\s/g, "") ?? "")) name = "aligned";
    } else if (end === "begin" && /ed$/.test(name)) {
      cursor.take(/\[[tbc]\]/y);
    }
    this.push(end === "begin" ? "begin" : "finish", name);
  }

  /**
   * Reads the argument of `\mathrm` and its like. Several letters are a word; anything else is mathematics in another
   * font.
   */
  private upright(raw: string | undefined): void {
    const plain = raw && withSpaces(raw);
    const unit = this.tokens.at(-1)?.kind === "word" && /^[A-Za-z]$/.test(plain ?? "") && plain !== "d";
    if (unit) return void this.push("word", plain!);
    const wordy = plain === undefined || (!plain.includes("\\") && /[A-Za-z]{2}|^\s+[A-Za-z]/.test(plain));
    if (wordy && !/^\s*d\s*[xyzt]?\s*$/.test(plain ?? "")) return this.text(raw);
    const grouped = /[-+]/.test(raw!) || (raw!.trim().length > 1 && this.awaitsArgument());
    this.insert(grouped ? `{${raw}}` : raw, "Fonts are nested too deeply here.");
  }

  /** Whether what comes next is a script or a command's argument, which must hold together when its font is left out. */
  private awaitsArgument(): boolean {
    const last = this.tokens.at(-1);
    if (last?.kind !== "mark") return last?.kind === "accent";
    if (last.text === "}") return /^\\(?:frac|binom)$/.test(this.tokens[this.closed - 1]?.text ?? "");
    return TAKES_ARGUMENT.test(last.text);
  }

  private text(raw: string | undefined): void {
    if (raw === undefined) return this.bad("This command's argument is missing, or never closed.");
    for (const [kind, text, startsWithSpace = false] of piecesOf(raw, this.tokens.at(-1)?.kind === "number")) {
      this.push(kind, text).startsWithSpace = startsWithSpace;
    }
  }
}
