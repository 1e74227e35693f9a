// The text that is being patched: its comments, its lines, and where each node of its tree stands.
import type { Path } from "../../../dag/path";
import type { Term } from "../../../dag/term";
import { type Children, isList, isToken, layoutOf, type ListStyle, type Part } from "../grammar/layout";
import { LineStarts } from "../line-starts";
import { isParenthesized, type Node, type Range, type Tree } from "../parsers/tree";

const WHITE = /\s/;
/** After a statement without a semicolon, a line that starts with one of these is read as more of that statement. */
export const GOES_ON = /^[([`+\-/*<]/;

/** A source with LF for every line break, and its tree, which has its parentheses and comments. */
export class Original {
  readonly comments: readonly Range[];
  readonly root: Span;
  readonly lines: LineStarts;
  /** Where the code starts, after a `#!` line. */
  readonly start: number;

  constructor(
    /** The text as it was given, with its own line breaks. `lines` leads from offsets in `text` to those in it. */
    readonly given: string,
    readonly text: string,
    readonly tree: Tree,
    term: Term,
  ) {
    this.lines = new LineStarts(given);
    this.start = /^(?:#!.*\n?)?/.exec(text)![0].length;
    this.comments = tree.comments!.filter(({ start }) => start >= this.start);
    this.root = new Span(this, { ...tree.root, start: 0, end: text.length }, term);
  }

  /** The index of the first comment that ends after `offset`. */
  commentAfter(offset: number): number {
    let [low, high] = [0, this.comments.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.comments[middle].end <= offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  commentsIn(start: number, end: number): Range[] {
    return this.comments.slice(this.commentAfter(start), this.commentAfter(end));
  }

  /** Where the next token starts, at or after `offset`. */
  nextToken(offset: number): number {
    for (let next = this.commentAfter(offset); ; offset = this.comments[next++].end) {
      while (WHITE.test(this.text.charAt(offset))) offset++;
      if (this.comments[next]?.start !== offset) return offset;
    }
  }

  /** Where the last token ends, at or before `offset`. */
  lastToken(offset: number): number {
    for (let last = this.commentAfter(offset) - 1; ; offset = this.comments[last--].start) {
      const floor = Math.max(this.comments[last]?.end ?? 0, this.start);
      while (offset > floor && WHITE.test(this.text[offset - 1])) offset--;
      if (this.comments[last]?.end !== offset) return offset;
    }
  }

  /** The line breaks between two offsets. */
  breaksIn(start: number, end: number): number {
    return this.text.slice(start, end).split("\n").length - 1;
  }

  /** The indentation of the line that holds `offset`. */
  indentAt(offset: number): string {
    const start = offset - this.lines.place(offset).column + 1;
    let end = start;
    while (this.text[end] === " " || this.text[end] === "\t") end++;
    return this.text.slice(start, end);
  }
}

/** A node of the original. Its children are made when they are first asked for, since most of a file stays as it is. */
export class Span implements Range {
  readonly start: number;
  readonly end: number;
  /** With the parentheses around it. */
  readonly outer: Range;
  private readonly node: Node;
  private known: { parts: Part[]; children: Map<string, Span | SpanList> } | undefined;

  constructor(
    private readonly original: Original,
    given: Node,
    readonly term: Term,
    readonly parent?: Span,
    /** Its key in its parent's layout, and the steps to it. */
    readonly key = "",
    readonly steps: Path = [],
    /** The list that it is an element of, and its index there. */
    readonly list?: SpanList,
    readonly index = 0,
  ) {
    const node = (this.node = original.tree.dialect.amend(given));
    // Decorators may stand before the node that they belong to, and even before its `export`.
    const [decorator] = (((node.declaration as Node | null) ?? node).decorators ?? []) as Range[];
    this.start = Math.min(node.start as number, decorator?.start ?? Infinity);
    this.end = endOf(original, node);
    this.outer = isParenthesized(given) ? (given as unknown as Range) : this;
  }

  get text(): string {
    return this.original.text.slice(this.start, this.end);
  }

  /** Whether it is written in its short form, as `a => b` and `import { a }` are. */
  get short(): boolean {
    const { type, params, local, imported = this.node.exported } = this.node as Record<string, Node>;
    if (String(type) !== "ArrowFunctionExpression") return local?.start === (imported as Node | undefined)?.start;
    const [first] = params as unknown as Range[];
    return first !== undefined && !this.original.text.slice(this.start, first.start).includes("(");
  }

  get parts(): readonly Part[] {
    return this.open().parts;
  }

  /** By key, in written order. A list without elements is not among them. */
  get children(): ReadonlyMap<string, Span | SpanList> {
    return this.open().children;
  }

  private open(): NonNullable<Span["known"]> {
    if (this.known) return this.known;
    const { original, term } = this;
    const parts = isToken(term)
      ? []
      : layoutOf(term, { inLoopHead: isLoopHead(this.parent?.term, this.key), short: this.short });
    const children = new Map<string, Span | SpanList>();
    for (const part of parts) {
      if (typeof part === "string" || (isList(part) && part.terms.length === 0)) continue;
      const { key, steps } = part;
      const raw = this.rawAt(steps);
      const child = isList(part)
        ? new SpanList(original, this, part, (raw as (Node | null)[]).slice(part.offset))
        : new Span(original, raw as Node, part.term, this, key, steps);
      children.set(key, child);
    }
    return (this.known = { parts, children });
  }

  private rawAt(steps: Path): unknown {
    return steps.reduce<unknown>((value, step) => (value as Node)[step], this.node);
  }

  /** For an element or a fragment of JSX, where its children stand. */
  get betweenTags(): Range {
    const { openingElement, closingElement, openingFragment, closingFragment } = this.node as Record<string, Range>;
    return { start: (openingElement ?? openingFragment).end, end: (closingElement ?? closingFragment).start };
  }
}

/** Whether a declaration in this place is the one in the head of a `for`. */
export function isLoopHead(parent: Term | undefined, key: string): boolean {
  return key !== "body" && parent?.head?.startsWith("For") === true;
}

/**
 * Where a node ends. In a file without semicolons, a line may start with one, as in `;[a, b].map(f)`. The parser counts
 * that to the statement before, but here it does not count.
 */
function endOf(original: Original, node: Node): number {
  const [start, end] = [node.start as number, node.end as number];
  if (original.text[end - 1] !== ";" || !GOES_ON.test(original.text.charAt(end)) || end === start + 1) return end;
  const last = original.lastToken(end - 1);
  return last > start && node.type !== "JSXText" && original.breaksIn(last, end) > 0 ? last : end;
}

/** A list of the original that has elements. If brackets enclose it, it reaches from the one to the other. */
export class SpanList implements Range {
  readonly elements: Span[] = [];
  readonly style: ListStyle;
  readonly start: number;
  readonly end: number;

  constructor(
    original: Original,
    readonly owner: Span,
    { key, steps, offset, terms, style }: Children,
    nodes: readonly (Node | null)[],
  ) {
    const { elements } = this;
    const afterComma = (offset: number): number => {
      const next = original.nextToken(offset);
      return original.text[next] === "," ? original.nextToken(next + 1) : next;
    };
    nodes.forEach((node, i) => {
      const hole = node ? 0 : i === 0 ? original.nextToken(owner.start + 1) : afterComma(elements[i - 1].outer.end);
      const given = node ?? { start: hole, end: hole };
      elements.push(new Span(original, given, terms[i], owner, key, [...steps, offset + i], this, i));
    });
    this.style = style;
    const [{ start }, { end }] = [elements[0].outer, elements.at(-1)!.outer];
    if (style.spacing === "text") {
      ({ start: this.start, end: this.end } = owner.betweenTags);
    } else if (style.enclosed) {
      this.start = original.lastToken(start);
      this.end = style.separator ? afterComma(end) : original.nextToken(end);
    } else {
      // The statements of a case start at its colon.
      [this.start, this.end] = [style.spacing === "case" ? original.lastToken(start) : start, end];
    }
  }

  get outer(): Range {
    return this;
  }
}
