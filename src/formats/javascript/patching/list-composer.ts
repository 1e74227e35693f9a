// Writes a list. Between two elements that were neighbours, the old text stays. Elsewhere the separator and the space
// are written anew, in the manner of the old list, and each element keeps the comments that stood beside it.
import { type ListStyle, takesSemicolon } from "../grammar/layout";
import { type Trivia, triviaOf } from "./list-trivia";
import type { Original, Span, SpanList } from "./original";
import type { Draft, Origins } from "./origins";
import { type Anchor, LINE, type Mark, type Piece, stretch } from "./pieces";
import { treeSize } from "./similarity";
import type { Style } from "./style";

/** What the lists of one text have in common. */
export interface ListContext {
  readonly original: Original | undefined;
  readonly origins: Origins;
  readonly style: Style;
}

/** The text of an element. `anchor` is new if the element is a statement or starts a line. */
type ElementWriter = (draft: Draft, anchor: Anchor | undefined) => Piece;

/** A new object with more nodes than this has a line for each property. */
const ONE_LINE = 60;

/** An element. It gets the comments beside its `seat`, and beside its `source`, the old element that has moved here. */
interface Item {
  readonly draft: Draft;
  readonly seat: Span | undefined;
  readonly source: Span | undefined;
}

export function composeList(
  context: ListContext,
  style: ListStyle,
  drafts: readonly Draft[],
  old: SpanList | undefined,
  write: ElementWriter,
): Piece {
  const items = drafts.map((draft): Item => {
    const { seat, origin, moved } = draft;
    const bringsTrivia = moved && origin!.list && origin!.list.style.spacing !== "text" && style.spacing !== "text";
    return { draft, seat, source: bringsTrivia && !context.origins.seats.has(origin!) ? origin : undefined };
  });
  const whole = old ? undefined : wholeListIn(drafts, style, context.origins);
  if (!whole) return new ListComposer(context, style, items, old).pieces(write);
  const seated = drafts.map((draft): Item => ({ draft, seat: draft.origin, source: undefined }));
  const body = new ListComposer(context, style, seated, whole).pieces(write);
  return { kind: "moved", from: context.original!.indentAt(whole.owner.start), to: "node", body };
}

/** The old list that has moved here as a whole, if these are just its elements, in order. */
function wholeListIn(drafts: readonly Draft[], style: ListStyle, { used }: Origins): SpanList | undefined {
  const list = drafts[0]?.origin?.list;
  const isWhole =
    list?.elements.length === drafts.length &&
    drafts.every(({ origin, moved }, i) => moved && origin === list.elements[i]);
  return isWhole && list.style === style && !used.has(list.owner) ? list : undefined;
}

class ListComposer {
  private readonly original: Original;
  /** Whether each element stands on a line of its own. */
  private readonly onLines: boolean;
  /** The old elements that have no successor in their place, in order. Their comments stay where they stood. */
  private readonly vacated: Span[];

  constructor(
    private readonly context: ListContext,
    private readonly style: ListStyle,
    private readonly items: readonly Item[],
    private readonly old: SpanList | undefined,
  ) {
    const original = (this.original = context.original!);
    const seats = new Set(items.map(({ seat }) => seat));
    this.vacated = old?.elements.filter((element) => !seats.has(element)).reverse() ?? [];
    const startsLine = ({ outer: { start } }: Span): boolean => original.breaksIn(original.lastToken(start), start) > 0;
    if (old) {
      const [first, second] = old.elements;
      this.onLines =
        style.spacing === "lines" ||
        (second && !style.terminated
          ? original.breaksIn(first.outer.end, second.outer.start) > 0
          : startsLine(second ?? first));
    } else {
      const isLarge =
        style.spacing === "padded" && items.reduce((sum, { draft }) => sum + treeSize(draft.term), 0) > ONE_LINE;
      const wasOnLines =
        style.spacing === "padded" &&
        items.length > 1 &&
        items.every(({ draft }) => firstOrigin(draft) && startsLine(firstOrigin(draft)!));
      this.onLines = isLarge || wasOnLines || /lines|block|case/.test(style.spacing);
    }
  }

  pieces(write: ElementWriter): Piece {
    const { items, style, old, original } = this;
    if (items.length === 0) return old ? this.emptied(old) : "";
    const body: Piece[] = [this.opening(items[0])];
    let end: (Mark & { kind: "end" }) | undefined;
    items.forEach((item, i) => {
      const before = items[i - 1];
      const isAsItWas = i > 0 && isUntouched(before) && isUntouched(item) && follows(before.seat, item.seat);
      if (i > 0 && !isAsItWas && style.terminated && this.lacksSemicolon(before.draft)) {
        body.push((end = { kind: "end" }), { kind: "guard", end });
      }
      if (i > 0) body.push(this.between(before, item));
      if (isUntouched(item)) return void body.push(stretch(item.seat!.outer.start, item.seat!.outer.end));
      const anchor: Anchor | undefined =
        style.terminated || (this.onLines && style.separator === ",") ? { kind: "anchor" } : undefined;
      body.push(anchor ?? "", write(item.draft, anchor));
    });
    body.push(this.closing(items.at(-1)!));
    if (!old) {
      const closes = this.onLines && style.enclosed && style.spacing !== "lines";
      const inner: Piece = { kind: "indented", as: style.spacing === "lines" ? "node" : "deeper", body };
      return [inner, closes ? { kind: "indented", as: "node", body: LINE } : ""];
    }
    const model = old.elements.find(({ outer }) => original.breaksIn(old.start, outer.start) > 0);
    return {
      kind: "indented",
      as:
        model || style.spacing === "lines"
          ? { original: original.indentAt((model ?? old.elements[0]).outer.start) }
          : "deeper",
      body,
    };
  }

  private lacksSemicolon({ term, origin, parts }: Draft): boolean {
    // Whether a statement that is written part by part gets a semicolon is known only to the assembler, which checks
    // it.
    return takesSemicolon(term) && (parts !== undefined || !/[;,]$/.test(origin!.text));
  }

  private trivia(element: Span): Trivia {
    return triviaOf(this.original, element);
  }

  private opening(first: Item): Piece {
    const { old, style } = this;
    if (!old) {
      const isPadded = style.spacing === "padded" && this.context.style.paddedBraces;
      return [this.onLines && style.spacing !== "lines" ? LINE : isPadded ? " " : "", this.leading(first)];
    }
    if (first.seat?.index === 0)
      return [stretch(old.start, first.seat.outer.start), this.leading({ ...first, seat: undefined })];
    return [
      stretch(old.start, this.trivia(old.elements[0]).leading.start),
      this.vacatedBefore(first),
      this.leading(first),
    ];
  }

  private between(before: Item, item: Item): Piece {
    const { style, onLines, original } = this;
    if (follows(before.seat, item.seat) && !this.spaceWouldCount(before, item) && !this.guardIsStale(before, item)) {
      const gap = stretch(before.seat!.outer.end, item.seat!.outer.start);
      const isKept = !before.source || this.trivia(before.source).trailing.length === 0 || style.separator !== "";
      return [
        isKept ? "" : this.trailing({ ...before, seat: undefined }),
        gap,
        this.leading({ ...item, seat: undefined }),
      ];
    }
    const [left, right] = [before.source ?? before.seat, item.source ?? item.seat];
    if (
      !onLines &&
      follows(left, right) &&
      left!.list!.style.separator === style.separator &&
      !left!.list!.style.terminated &&
      !style.terminated &&
      style.spacing !== "text"
    ) {
      const body = stretch(left!.outer.end, right!.outer.start);
      return { kind: "moved", from: original.indentAt(left!.list!.start), to: "node", body };
    }
    const rest = [this.vacatedBefore(item), this.leading(item)];
    if (style.spacing === "text") return [onLines && !this.spaceWouldCount(before, item) ? LINE : "", rest];
    const space = onLines ? (this.blankLineBetween(before, item) ? [LINE, LINE] : LINE) : " ";
    const isInfix = style.separator === "|" || style.separator === "&";
    return [
      isInfix ? "" : style.separator,
      this.trailing(before),
      space,
      rest[0],
      isInfix ? `${style.separator} ` : "",
      rest[1],
    ];
  }

  /** Whether the gap between two statements has the semicolon of `;[a].b()`, which after a change may not be needed. */
  private guardIsStale(before: Item, item: Item): boolean {
    const { start } = item.seat!.outer;
    return (
      start > before.seat!.outer.end &&
      this.original.text[start - 1] === ";" &&
      !(isUntouched(before) && isUntouched(item))
    );
  }

  /** Whether a line break between two children in JSX would swallow a space at the edge of a text. */
  private spaceWouldCount(before: Item, item: Item): boolean {
    const hasEdge = textOf(before).endsWith(" ") || textOf(item).startsWith(" ");
    return (
      this.style.spacing === "text" &&
      hasEdge &&
      !(isUntouched(before) && isUntouched(item) && follows(before.seat, item.seat))
    );
  }

  /** A blank line stays, also if the element that it stood before has gone. */
  private blankLineBetween(before: Item, item: Item): boolean {
    const next = item.seat ?? (item.source?.index ? item.source : undefined);
    const isNewNeighbour = !item.seat && !follows(before.source ?? before.draft.origin, next);
    if (!next?.index || isNewNeighbour) return this.isSpacedOut();
    const passed = before.seat && item.seat ? next.list!.elements.slice(before.seat.index + 1, next.index) : [];
    return [next, ...passed.slice(0, 1)].some((element) => this.trivia(element).breaks > 1);
  }

  /** Whether the old list has blank lines between its elements throughout, as a class has between its methods. */
  private isSpacedOut(): boolean {
    const sample = this.old?.elements.slice(1, 9) ?? [];
    return sample.length > 0 && sample.every((element) => this.trivia(element).breaks > 1);
  }

  private closing(last: Item): Piece {
    const { old, style, original } = this;
    const { head, name } = last.draft.term;
    if (!old) {
      const comma = name === "null" || (this.onLines && style.separator === "," && head !== "RestElement") ? "," : "";
      const isPadded = !this.onLines && style.spacing === "padded" && this.context.style.paddedBraces;
      return [comma, this.trailing(last), isPadded ? " " : ""];
    }
    const oldLast = old.elements.at(-1)!;
    const token = original.nextToken(oldLast.outer.end);
    const hadComma = token < old.end && original.text[token] === ",";
    const hasComma = name === "null" || (hadComma && head !== "RestElement" && oldLast.term.name !== "null");
    if (last.seat === oldLast && hadComma === hasComma) {
      return [style.separator ? "" : this.trailing({ ...last, seat: undefined }), stretch(oldLast.outer.end, old.end)];
    }
    return [hasComma ? "," : "", this.trailing(last), this.vacatedAtEnd(), stretch(this.trivia(oldLast).end, old.end)];
  }

  /** A list that has lost all its elements keeps its comments. Without any, nothing is left between its brackets. */
  private emptied(old: SpanList): Piece {
    const { original } = this;
    if (original.commentsIn(old.start, old.end).length === 0) return "";
    const [first, last] = [this.trivia(old.elements[0]), this.trivia(old.elements.at(-1)!)];
    const opening = original.commentsIn(old.start, first.leading.start).at(-1)?.end ?? old.start;
    const body = [stretch(old.start, opening), this.vacatedAtEnd(), stretch(last.end, old.end)];
    return { kind: "indented", as: { original: original.indentAt(old.elements[0].start) }, body };
  }

  private leading({ seat, source }: Item): Piece {
    if (this.style.spacing === "text") return seat ? this.commentsInJsx(seat) : "";
    return [seat, source].map((element): Piece => {
      const range = element && this.trivia(element).leading;
      if (!range || range.start === range.end) return "";
      return {
        kind: "moved",
        from: this.original.indentAt(range.start),
        to: "line",
        body: stretch(range.start, range.end),
      };
    });
  }

  private trailing({ seat, source }: Item): Piece {
    if (this.style.spacing === "text") return "";
    const comments = [source, seat].flatMap((element) => (element ? this.trivia(element).trailing : []));
    return comments.map(({ start, end }) => [" ", stretch(start, end)]);
  }

  /** In JSX a comment stands in braces, which the tree leaves out. These are those before an old element. */
  private commentsInJsx({ list, index, outer }: Span): Piece {
    const start = list!.elements[index - 1]?.outer.end ?? list!.start;
    const gap = this.original.text.slice(start, outer.start);
    return index > 0 && gap.trim() !== "" ? stretch(start + gap.search(/\S/), outer.start) : "";
  }

  /** The places for the comments of the old elements that stood before this item, and have gone. */
  private vacatedBefore({ seat }: Item): Piece {
    const gone: Span[] = [];
    while (seat && this.vacated.length > 0 && this.vacated.at(-1)!.index < seat.index) gone.push(this.vacated.pop()!);
    return gone.map((element) => this.shelter(element, this.onLines ? "lines" : "before"));
  }

  private vacatedAtEnd(): Piece {
    return this.vacated
      .splice(0)
      .reverse()
      .map((element) => this.shelter(element, this.onLines ? "below" : "after"));
  }

  private shelter(element: Span, side: "before" | "after" | "lines" | "below"): Piece {
    const { leading, end } = this.trivia(element);
    const inJsx = this.style.spacing === "text";
    const mayBreak = !inJsx || this.items.every((item) => !/^ | $/.test(textOf(item)));
    return { kind: "shelter", start: leading.start, end, side: mayBreak ? side : "before", inJsx };
  }
}

/** The old node that an element starts with, if it is moved here. */
function firstOrigin({ origin, moved, children }: Draft): Span | undefined {
  const [first] = [...(children?.values() ?? [])].flat();
  return moved ? origin : first && firstOrigin(first);
}

const textOf = ({ draft: { term } }: Item): string => (term.head === "JSXText" ? (term.child(0).value ?? "") : "");

const isUntouched = ({ draft, seat }: Item): boolean => seat !== undefined && draft.origin === seat && !draft.parts;

const follows = (a: Span | undefined, b: Span | undefined): boolean =>
  a !== undefined && b !== undefined && a.list === b.list && a.index + 1 === b.index;
