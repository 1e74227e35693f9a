// Turns the text of an old node into that of a new node of the same kind. The children that both have stay in their
// places. Between two of them, only the tokens that differ are replaced.
import { type Child, type Children, isList, type Part } from "../grammar/layout";
import { END } from "../grammar/productions";
import type { Range } from "../parsers/tree";
import { type Original, type Span, SpanList } from "./original";
import { type Anchor, type Piece, stretch } from "./pieces";

const TOKEN = /[\p{ID_Continue}$\\]+|[()[\]{},;]|[^\s\p{ID_Continue}$\\()[\]{},;]+/gu;

/** A token of the original. A child that the new node lacks is one token, without a text. */
interface OldToken extends Range {
  readonly text: string | undefined;
}

/** A token or a child of the new node, and the space that its layout has before it. */
interface NewToken {
  readonly space: string;
  readonly part: Part;
}

/** What a revision needs of the node's writer. */
interface Reviser {
  readonly original: Original;
  /** What `END` is in this node. */
  readonly semicolon: string;
  readonly anchor: Anchor | undefined;
  /** The text of a child, in the place of `old` if the old node had it too. */
  child(part: Child | Children, old: Span | SpanList | undefined): Piece;
}

export function revise(old: Span, parts: readonly Part[], reviser: Reviser): Piece {
  const pieces: Piece[] = [];
  let [start, oldIndex, newIndex] = [old.start, 0, 0];
  const between = (end: number, oldEnd: number, newEnd: number): void => {
    const [before, after] = [old.parts.slice(oldIndex, oldEnd), parts.slice(newIndex, newEnd)];
    pieces.push(isSame(before, after) ? stretch(start, end) : changed(old, { start, end }, before, after, reviser));
    [oldIndex, newIndex] = [oldEnd + 1, newEnd + 1];
  };
  parts.forEach((part, index) => {
    if (typeof part === "string") return;
    const child = old.children.get(part.key);
    const at = old.parts.findIndex((other, i) => i >= oldIndex && typeof other !== "string" && other.key === part.key);
    if (!child || at < 0 || isList(part) !== child instanceof SpanList) return;
    between(child.outer.start, at, index);
    pieces.push(reviser.child(part, child));
    start = child.outer.end;
  });
  between(old.end, old.parts.length, parts.length);
  return pieces;
}

/** Whether two rows of parts are the same words, and have no children. */
function isSame(before: readonly Part[], after: readonly Part[]): boolean {
  const wordsOf = (part: Part): string | undefined =>
    typeof part === "string" ? part : isEmptyList(part) ? "" : undefined;
  return (
    before.length === after.length &&
    before.every((part, i) => wordsOf(part) !== undefined && wordsOf(part) === wordsOf(after[i]))
  );
}

const isEmptyList = (part: Child | Children): boolean => isList(part) && part.terms.length === 0;

function changed(old: Span, range: Range, before: readonly Part[], after: readonly Part[], reviser: Reviser): Piece {
  const gone = before.flatMap((part) => (typeof part === "string" ? [] : (old.children.get(part.key)?.outer ?? [])));
  const olds = oldTokens(reviser.original, range, gone);
  const news = newTokens(after, reviser.semicolon);
  // The last of `news` only holds the space at the end.
  const count = news.length - 1;
  let [head, tail] = [0, 0];
  const most = Math.min(olds.length, count);
  while (head < most && olds[head].text === news[head].part) head++;
  while (head + tail < most && olds.at(-1 - tail)!.text === news[count - 1 - tail].part) tail++;
  const [dropped, added] = [olds.slice(head, olds.length - tail), news.slice(head, count - tail)];
  if (dropped.length + added.length === 0) return stretch(range.start, range.end);
  if (
    dropped.length === 1 &&
    added.length === 1 &&
    dropped[0].text !== undefined &&
    typeof added[0].part === "string"
  ) {
    return [stretch(range.start, dropped[0].start), added[0].part, stretch(dropped[0].end, range.end)];
  }
  const [from, end] = [olds[head - 1]?.end ?? range.start, olds[olds.length - tail]?.start ?? range.end];
  // A line may break after an opening bracket, so the comments of an empty block stay in it.
  const isInBrackets = dropped.length === 0 && /[{[(]/.test(olds[head - 1]?.text ?? "");
  const start = (isInBrackets && reviser.original.commentsIn(from, end).at(-1)?.end) || from;
  const { anchor } = reviser;
  const isAtStart = start === old.start;
  const middle = added.map(({ space, part }) => [
    space,
    typeof part === "string" ? part : reviser.child(part, undefined),
  ]);
  const shelter: Piece = {
    kind: "shelter",
    start,
    end,
    side: isAtStart ? "before" : "after",
    anchor,
    all: old.term.head === "JSXElement",
  };
  return [stretch(range.start, start), shelter, middle, news[count - tail].space, stretch(end, range.end)];
}

function oldTokens(original: Original, { start, end }: Range, children: readonly Range[]): OldToken[] {
  const tokens: OldToken[] = [];
  for (let at = original.nextToken(start); at < end; at = original.nextToken(tokens.at(-1)!.end)) {
    const child = children.find((range) => range.start <= at && at < range.end);
    const limit = Math.min(
      end,
      original.comments[original.commentAfter(at)]?.start ?? end,
      ...children.map((range) => (range.start > at ? range.start : end)),
    );
    const text = child ? undefined : original.text.slice(at, limit).match(TOKEN)![0];
    tokens.push({ start: at, end: child?.end ?? at + text!.length, text });
  }
  return tokens;
}

function newTokens(parts: readonly Part[], semicolon: string): NewToken[] {
  const tokens: NewToken[] = [];
  let space = "";
  const add = (part: Part): void => {
    tokens.push({ space, part });
    space = "";
  };
  for (const part of parts) {
    if (typeof part !== "string") {
      if (!isEmptyList(part)) add(part);
      continue;
    }
    for (const word of (part === END ? semicolon : part).split(/( )/)) {
      if (word === " ") space = word;
      else word.match(TOKEN)?.forEach(add);
    }
  }
  add("");
  return tokens;
}
