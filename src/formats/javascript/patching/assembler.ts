// Writes pieces out as text. It indents, keeps tokens apart, and finds a place for each comment that would be lost.
import { eachNode, type Range } from "../parsers/tree";
import { GOES_ON, type Original } from "./original";
import { eachMark, type Mark, type Piece, type Shelter } from "./pieces";
import type { Style } from "./style";

/** The end of one token and the start of the next, if without a space between them they would be read otherwise. */
const RUN_TOGETHER = /^(?:[\p{ID_Continue}$][\p{ID_Continue}$\\]|\+\+|--|\/[/*]|<[!<]|[!>]=)$/u;

export function assemble(piece: Piece, style: Style, original?: Original): string {
  return new Assembler(style, original, original ? sheltered(piece, original) : new Map()).run(piece);
}

/** For each shelter or anchor, the comments that it takes: those that are in no stretch of the original that is kept. */
function sheltered(piece: Piece, original: Original): Map<Mark, Range[]> {
  const [kept, shelters] = [new Set<Range>(), [] as Shelter[]];
  const guests = new Map<Mark, Range[]>();
  if (original.comments.length === 0) return guests;
  eachMark(piece, (mark) => {
    if (mark.kind === "original") for (const comment of original.commentsIn(mark.start, mark.end)) kept.add(comment);
    else if (mark.kind === "shelter") shelters.push(mark);
  });
  // The smallest shelter that covers a comment takes it.
  for (const shelter of shelters.sort((a, b) => a.end - a.start - (b.end - b.start))) {
    if (kept.size === original.comments.length) break;
    for (const comment of original.commentsIn(shelter.start, shelter.end)) {
      if (kept.has(comment)) continue;
      kept.add(comment);
      const breaksLine = isLineComment(original, comment) || original.breaksIn(comment.start, comment.end) > 0;
      const host = ((breaksLine || shelter.all) && shelter.anchor) || shelter;
      guests.set(host, [...(guests.get(host) ?? []), comment]);
    }
  }
  for (const comments of guests.values()) comments.sort((a, b) => a.start - b.start);
  return guests;
}

const isLineComment = ({ text }: Original, { start }: Range): boolean => !text.startsWith("/*", start);

class Assembler {
  private readonly chunks: string[] = [];
  private readonly lineBreak: string;
  /** The last character that was written, or "" after a line break or a `text` mark. */
  private last = "";
  /** Where the last chunk ends in the original, or -1 if it did not come from there. */
  private lastEnd = -1;
  /** The indentation of the current line, and whether it has nothing else so far. */
  private lineIndent = "";
  private lineIsBlank = true;
  private lines = 0;
  /** Whether the line ends in a `//` comment, so that no more can stand on it. */
  private lineIsClosed = false;
  /** What the marks around the current piece have set. */
  private nodeIndent = "";
  private indent = "";
  private shift = { from: "", to: "" };
  private inText = false;
  /** For each statement without a semicolon, the empty chunk that can take one, and its line. */
  private readonly ends = new Map<Mark, { chunk: number; line: number }>();
  /** The end of such a statement, while the first token of the next one is still to come. */
  private guarded: { chunk: number; line: number } | undefined;
  private frozen: Range[] | undefined;

  constructor(
    private readonly style: Style,
    private readonly original: Original | undefined,
    private readonly guests: ReadonlyMap<Mark, Range[]>,
  ) {
    this.lineBreak = original?.lines.usualBreak ?? "\n";
  }

  run(piece: Piece): string {
    this.write(piece);
    return this.chunks.join("");
  }

  private write(piece: Piece): void {
    if (typeof piece === "string") return this.words(piece);
    if (!("kind" in piece)) return piece.forEach((part) => this.write(part));
    switch (piece.kind) {
      case "original":
        return this.copy(piece);
      case "line":
        return this.newLine(this.indent);
      case "end":
        // A statement that was written part by part may have got its semicolon.
        if (this.last === ";" || this.last === ",") return;
        return void this.ends.set(piece, { chunk: this.chunks.push("") - 1, line: this.lines });
      case "guard":
        return void (this.guarded = this.ends.get(piece.end));
      case "anchor":
      case "shelter":
        return this.guests
          .get(piece)
          ?.forEach((comment) => this.comment(comment, "side" in piece ? piece : { side: "lines" }));
      default:
        return this.within(piece);
    }
  }

  private within(mark: Extract<Mark, { body: Piece }>): void {
    const { nodeIndent, indent, shift, inText } = this;
    if (mark.kind === "text") this.inText = true;
    else if (mark.kind === "node") this.nodeIndent = this.lineIndent;
    else if (mark.kind === "moved") {
      this.shift = { from: mark.from, to: mark.to === "line" ? this.lineIndent : nodeIndent };
    } else if (typeof mark.as === "object") this.indent = this.shifted(mark.as.original);
    else this.indent = mark.as === "node" ? nodeIndent : nodeIndent + this.style.indent;
    this.write(mark.body);
    if (mark.kind === "text") this.last = "";
    [this.nodeIndent, this.indent, this.shift, this.inText] = [nodeIndent, indent, shift, inText];
  }

  private shifted(indent: string): string {
    const { from, to } = this.shift;
    if (indent.startsWith(from)) return to + indent.slice(from.length);
    return to.slice(0, Math.max(0, to.length - from.length + indent.length));
  }

  private newLine(indent: string): void {
    while (/^[ \t]+$/.test(this.chunks.at(-1) ?? "")) this.chunks.pop();
    this.chunks.push(this.lineBreak, indent);
    [this.lineIndent, this.lineIsBlank, this.lineIsClosed, this.last, this.lastEnd] = [indent, true, false, "", -1];
    this.lines++;
  }

  private words(text: string): void {
    if (text === "" || (text === " " && (this.lineIsBlank || this.last === " ") && !this.inText)) return;
    if (this.lineIsClosed) {
      if (text.trim() === "") return;
      this.newLine(this.lineIndent);
      text = text.trimStart();
    }
    if (text.trim() !== "") this.guard(text);
    this.push(text, this.inText ? text.replaceAll("\n", this.lineBreak) : text, false);
    this.lastEnd = -1;
  }

  /** Puts in a semicolon if `token`, which is about to be written, would be read as more of the statement before it. */
  private guard(token: string): void {
    const { guarded } = this;
    this.guarded = undefined;
    if (guarded?.line === this.lines || (guarded && GOES_ON.test(token) && this.style.semicolons))
      this.chunks[guarded.chunk] = ";";
    else if (guarded && GOES_ON.test(token)) this.push(";", ";", true);
  }

  /**
   * `text` has LF for its line breaks, and `spelled` has the file's own. With `adjoins`, the text followed the last
   * chunk in the original too, so no space is needed between them.
   */
  private push(text: string, spelled: string, adjoins: boolean): void {
    if (!adjoins && !this.inText && RUN_TOGETHER.test(this.last + text[0])) this.chunks.push(" ");
    this.chunks.push(spelled);
    const lineStart = text.lastIndexOf("\n") + 1;
    if (lineStart > 0)
      [this.lineIndent, this.lineIsBlank, this.lineIsClosed, this.lines] = ["", true, false, this.lines + 1];
    if (this.lineIsBlank) {
      const [space] = /^[ \t]*/.exec(text.slice(lineStart))!;
      this.lineIndent += space;
      this.lineIsBlank = lineStart + space.length === text.length;
    }
    this.last = text.at(-1)!;
  }

  private copy({ start, end }: Range): void {
    const original = this.original!;
    if (this.lineIsClosed && start < end && !/^[ \t]*\n/.test(original.text.slice(start, end))) {
      while (start < end && /[ \t]/.test(original.text[start])) start++;
      if (start < end) this.newLine(this.lineIndent);
    }
    if (start >= end) return;
    const token = this.guarded && original.nextToken(start);
    if (token !== undefined && token < end) {
      if (token > start)
        return [
          { start, end: token },
          { start: token, end },
        ].forEach((part) => this.copy(part));
      // A semicolon that guards the line is there already.
      if (original.text[start] === ";") this.guarded = undefined;
      else this.guard(original.text[start]);
    }
    const text = original.text.slice(start, end);
    if (this.shift.from === this.shift.to || !text.includes("\n"))
      this.push(text, this.spelled(start, end), start === this.lastEnd);
    else this.copyShifted(text, start);
    this.lastEnd = end;
    const comment = original.comments[original.commentAfter(end - 1)];
    if (comment?.end === end && isLineComment(original, comment)) this.lineIsClosed = true;
  }

  private spelled(start: number, end: number): string {
    const { given, lines } = this.original!;
    return given.slice(lines.place(start).offset, lines.place(end).offset);
  }

  private copyShifted(text: string, start: number): void {
    const whole = this.original!.text;
    text.split(/(?<=\n)/).forEach((line, i) => {
      const [indent] = i > 0 && !this.isFrozen(start) ? /^[ \t]*/.exec(line)! : [undefined];
      if (indent !== undefined && whole[start + indent.length] !== "\n") this.indentBy(this.shifted(indent));
      const from = start + (indent?.length ?? 0);
      start += line.length;
      if (from < start) this.push(whole.slice(from, start), this.spelled(from, start), i > 0 || from === this.lastEnd);
    });
    if (text.endsWith("\n") && !this.isFrozen(start)) this.indentBy(this.shifted(""));
  }

  private indentBy(indent: string): void {
    if (indent !== "") this.push(indent, indent, true);
  }

  /** Whether a line starts within a string, a template or a comment, whose text must stay. A comment of starred lines may move. */
  private isFrozen(lineStart: number): boolean {
    const original = this.original!;
    if (!this.frozen) {
      const frozen: Range[] = (this.frozen = []);
      const note = ({ start, end }: Range): unknown => original.breaksIn(start, end) > 0 && frozen.push({ start, end });
      for (const comment of original.comments)
        if (/\n(?![ \t]*\*)/.test(original.text.slice(comment.start, comment.end))) note(comment);
      eachNode(original.tree.root, (node) => {
        if (node.type === "Literal" || node.type === "TemplateElement") note(node as unknown as Range);
      });
    }
    return this.frozen.some(({ start, end }) => start < lineStart && lineStart <= end);
  }

  private comment(comment: Range, { side, inJsx }: Pick<Shelter, "side" | "inJsx">): void {
    const { shift, guarded } = this;
    if (side === "below" && this.chunks.some(Boolean)) this.newLine(this.indent);
    else if (side === "after" && !inJsx) this.words(" ");
    const { lineIndent } = this;
    this.guarded = undefined;
    if (inJsx) this.words("{");
    this.shift = { from: this.original!.indentAt(comment.start), to: lineIndent };
    this.copy(comment);
    [this.shift, this.guarded] = [shift, guarded];
    if (inJsx) this.words("}");
    if (side === "lines") this.newLine(lineIndent);
    else if (side === "before" && !inJsx) this.words(" ");
  }
}
