import { foldText } from "../../query/values/folding";

const APOSTROPHE = /['’ʼ]/;
const LETTER = /[\p{L}\p{N}\p{M}]/u;
/** These scripts put no spaces between their words, so a word may start at any of their characters. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;

// The kinds of character. A word goes on from one that is JOINING to another, and starts anew everywhere else.
const JOINING = 1;
const SPACE = 2;
const OTHER = 3;

/** The most UTF-16 units in a key. Words that differ only after that are told apart by `search` itself. */
const KEY_LENGTH = 32;

/** By code point, for those of one unit. 0 is not known yet. */
const kinds = new Uint8Array(0x10000);

function kindOf(code: number): number {
  if (code <= 0xffff && kinds[code] !== 0) return kinds[code];
  const character = String.fromCodePoint(code);
  const kind = LETTER.test(character) && !UNSPACED.test(character) ? JOINING : /\s/.test(character) ? SPACE : OTHER;
  if (code <= 0xffff) kinds[code] = kind;
  return kind;
}

/** A text as `search` sees it: folded, without its apostrophes, and with the points at which words start. */
export class FoldedText {
  readonly text: string;
  /** The offsets at which an apostrophe stood. */
  private readonly apostrophes: Set<number> | undefined;

  /** A typed apostrophe need not be in the text that is found, so there no word starts after one. */
  constructor(original: string, startsAfterApostrophe = true) {
    this.text = foldText(original);
    if (!APOSTROPHE.test(this.text)) return;
    const parts = this.text.split(APOSTROPHE);
    let offset = 0;
    if (startsAfterApostrophe) this.apostrophes = new Set(parts.map(({ length }) => (offset += length)));
    this.text = parts.join("");
  }

  /** Whether a piece, which has been folded in the same way, stands at the start of a word. */
  has(piece: string): boolean {
    const { text } = this;
    for (let at = text.indexOf(piece); at >= 0; at = text.indexOf(piece, at + 1))
      if (this.startsWord(at) && !this.splitsCharacter(at + piece.length)) return true;
    return false;
  }

  /**
   * Visits the key of each word, with the offset of its end. That is the word itself. A character that is a word by
   * itself, such as `+` or `崩`, would tell little, and takes the next one along.
   *
   * So if a piece stands at the start of a word, each of its keys is the start of a key of the text.
   */
  eachKey(visit: (key: string, end: number) => void): void {
    const { text } = this;
    for (let at = 0; at < text.length; at = this.after(at)) {
      const kind = this.kindAt(at);
      if (kind === SPACE || !this.startsWord(at)) continue;
      const limit = Math.min(text.length, at + KEY_LENGTH);
      let end = this.after(at);
      if (kind === JOINING) while (end < limit && this.kindAt(end) === JOINING) end = this.after(end);
      else if (end < limit && this.kindAt(end) !== SPACE) end = this.after(end);
      visit(text.slice(at, end), end);
    }
  }

  private startsWord(at: number): boolean {
    if (at === 0) return true;
    if (this.splitsCharacter(at)) return false;
    const before = this.splitsCharacter(at - 1) ? at - 2 : at - 1;
    return this.kindAt(before) !== JOINING || this.kindAt(at) !== JOINING || this.apostrophes?.has(at) === true;
  }

  private splitsCharacter(at: number): boolean {
    return at > 0 && this.text.codePointAt(at - 1)! > 0xffff;
  }

  private kindAt(at: number): number {
    return kindOf(this.text.codePointAt(at)!);
  }

  /** The offset of the next character. */
  private after(at: number): number {
    return this.text.codePointAt(at)! > 0xffff ? at + 2 : at + 1;
  }
}
