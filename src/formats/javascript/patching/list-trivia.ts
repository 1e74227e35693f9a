// The comments and the white space between the elements of an old list, divided among those elements.
import type { Range } from "../parsers/tree";
import type { Original, Span } from "./original";

/** What stands around one element. */
export interface Trivia {
  /** From the first of the comments that lead it up to the element itself. */
  readonly leading: Range;
  /** The line breaks before that. */
  readonly breaks: number;
  /** The comments that follow it on its line. */
  readonly trailing: readonly Range[];
  /** The end of all that is its own, with the separator. */
  readonly end: number;
}

export function triviaOf(original: Original, element: Span): Trivia {
  const { elements } = element.list!;
  const from = element.index === 0 ? endOfOpening(original, element) : endOf(original, elements[element.index - 1]);
  const start = original.commentsIn(from, element.outer.start)[0]?.start ?? element.outer.start;
  const end = endOf(original, element);
  return {
    // A separator that starts a line, as in a union, is written anew, and must not come along.
    leading: {
      start,
      end:
        start < element.outer.start && original.nextToken(start) < element.outer.start
          ? original.nextToken(start)
          : element.outer.start,
    },
    breaks: original.breaksIn(from, start),
    trailing: original.commentsIn(element.outer.end, end),
    end,
  };
}

/** A comment after the comma is the element's only if the line ends there. In `a, /* b *\/ c` it is the next one's. */
function endOf(original: Original, { list, index, outer }: Span): number {
  const limit = list!.elements[index + 1]?.outer.start ?? list!.end;
  const token = original.nextToken(outer.end);
  const end = token < limit && original.text[token] === "," ? token + 1 : outer.end;
  const last = endOfLine(original, end, limit);
  return limit === list!.end || original.breaksIn(last, limit) > 0 ? last : end;
}

/** The end of the comments that follow `offset` on its line. */
function endOfLine(original: Original, offset: number, limit: number): number {
  for (const comment of original.commentsIn(offset, limit)) {
    if (original.breaksIn(offset, comment.start) > 0) break;
    offset = comment.end;
  }
  return offset;
}

/**
 * Some comments before the first element are the list's: those beside the opening bracket, and those that a blank line
 * sets apart. At the top of a file, where licences and pragmas stand, so is every comment but a doc comment. This gives
 * the end of the list's own comments.
 */
function endOfOpening(original: Original, { list, outer, parent }: Span): number {
  const isTop = parent!.term.head === "Program";
  const beside = isTop ? list!.start : endOfLine(original, list!.start, outer.start);
  let end = original.breaksIn(beside, outer.start) > 0 ? beside : list!.start;
  original.commentsIn(end, outer.start).forEach((comment, i, all) => {
    const breaks = original.breaksIn(comment.end, all[i + 1]?.start ?? outer.start);
    if (breaks > 1 || (isTop && breaks > 0 && !original.text.startsWith("/**", comment.start))) end = comment.end;
  });
  return end;
}
