// The rows of an alignment. Each starts a formula, or goes on with the one above; `&` only lines them up.
import { ALIGNMENTS } from "../commands";
import { INFIXES, isRelation } from "../marks";
import type { LatexToken } from "./token";

/** Between two rows of the outermost alignment, where the second starts with a relation: `a &= b \\ &= c`. */
export const CHAIN_BREAK = "\\\\=";

const isMark = (token: LatexToken | undefined, marks: string): boolean =>
  token?.kind === "mark" && token.text.length === 1 && marks.includes(token.text);
const isInfix = (token: LatexToken | undefined): boolean =>
  token?.kind === "mark" && (INFIXES.has(token.text) || token.text === "\\not");

/** One alignment, while its tokens go by. */
class Alignment {
  /** Open brackets and other environments, within which a relation or a break is not the row's own. */
  depth = 0;
  private first: LatexToken | undefined;
  private ampersands = 0;
  private indented = false;
  private hasRelation = false;
  /** The `\\` before the current row, and what is known of the row above it. */
  private above: { token: LatexToken; last: LatexToken; hasRelation: boolean; indented: boolean } | undefined;
  private last: LatexToken | undefined;
  private newColumn = false;

  constructor(
    private readonly name: string,
    private readonly dropped: Set<LatexToken>,
    private readonly breaksChains: boolean,
  ) {}

  /** Takes note of a token at the alignment's own level. */
  add(token: LatexToken): void {
    if (token.kind === "mark" && token.text === "\\\\") return this.endRow(token);
    if (isMark(token, "&")) {
      this.dropped.add(token);
      if (!this.first) this.indented = true;
      this.newColumn = ++this.ampersands % 2 === 0 && this.first !== undefined;
      return;
    }
    // A second pair of columns holds another formula, even if that starts with a sign.
    if (this.newColumn && !isRelation(token.text)) token.wide = true;
    if (!this.first) token.wide = false;
    this.first ??= token;
    this.newColumn = false;
    this.hasRelation ||= token.kind === "mark" && isRelation(token.text);
    this.last = token;
  }

  /**
   * Decides whether the row that has just ended continues the one above. `token` is the `\\` after it, if there is one.
   */
  endRow(token?: LatexToken): void {
    const { first, above, dropped } = this;
    this.ampersands = 0;
    if (!first) {
      if (token) dropped.add(token);
      else if (above) dropped.add(above.token);
      return;
    }
    let { hasRelation } = this;
    if (above && this.goesOn(first, above)) {
      hasRelation ||= above.hasRelation;
      if (isMark(above.last, ",.")) dropped.add(above.last);
      const chains = this.breaksChains && above.hasRelation && isRelation(first.text) && !isInfix(above.last);
      if (chains) above.token.text = CHAIN_BREAK;
      else dropped.add(above.token);
      // Some repeat a times or a plus on both sides of the break.
      if (above.last.text === first.text && /^(?:\\times|\\cdot|=|\+)$/.test(first.text)) dropped.add(above.last);
    } else if (above?.hasRelation && !hasRelation && first.kind !== "bad") {
      Object.assign(above.token, { kind: "bad", text: "It is not clear whether the next row goes on with this one." });
    }
    this.above = token && { token, last: this.last!, hasRelation, indented: this.indented };
    this.first = undefined;
    this.hasRelation = this.indented = false;
  }

  private goesOn(first: LatexToken, above: NonNullable<Alignment["above"]>): boolean {
    if (this.name === "multline" || isInfix(above.last)) return true;
    if (!isInfix(first)) return false;
    const signed = first.text === "-" || first.text === "\\pm";
    return !signed || !this.hasRelation || !above.hasRelation || (this.indented && !above.indented);
  }
}

/**
 * Leaves in each alignment only the breaks that part two formulas. If `outermost` names an environment, the tokens are
 * its body, and each break before a relation is kept as `CHAIN_BREAK`.
 */
export function joinRows(tokens: LatexToken[], outermost?: string): LatexToken[] {
  if (outermost === undefined && !tokens.some(({ kind }) => kind === "begin")) return tokens;
  const dropped = new Set<LatexToken>();
  const open = outermost === undefined ? [] : [new Alignment(outermost, dropped, outermost !== "multline")];
  for (const token of tokens) {
    const inner = open.at(-1);
    if (token.kind === "end") break;
    if (token.kind === "finish" && inner?.depth === 0 && open.length > (outermost === undefined ? 0 : 1)) {
      open.pop()!.endRow();
      continue;
    }
    if (inner?.depth === 0) inner.add(token);
    if (token.kind === "begin" && ALIGNMENTS.has(token.text)) open.push(new Alignment(token.text, dropped, false));
    else if (inner && (token.kind === "begin" || isMark(token, "{"))) inner.depth++;
    else if (inner && inner.depth > 0 && (token.kind === "finish" || isMark(token, "}"))) inner.depth--;
  }
  for (const alignment of open) alignment.endRow();
  return tokens.filter((token) => !dropped.has(token));
}
