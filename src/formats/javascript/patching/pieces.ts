// The new text before it is written out: words, stretches of the original, and marks for what depends on the whole.
import type { Range } from "../parsers/tree";

export type Piece = string | readonly Piece[] | Mark;

export type Mark =
  /** A stretch of the original. */
  | ({ readonly kind: "original" } & Range)
  /** Text in a template or in JSX, which is never parted from its neighbours by a space. */
  | { readonly kind: "text"; readonly body: Piece }
  /** A new line, at the indentation of the innermost `indented`. */
  | { readonly kind: "line" }
  /** A node, whose blocks are indented from the line on which it starts. */
  | { readonly kind: "node"; readonly body: Piece }
  /** Gives the indentation of new lines: that of the node or one level more, or that of a line of the original. */
  | { readonly kind: "indented"; readonly as: "node" | "deeper" | { readonly original: string }; readonly body: Piece }
  /** Original text that stood at the indentation `from`. Its lines shift to that of this line, of the node, or of new lines. */
  | { readonly kind: "moved"; readonly from: string; readonly to: "line" | "node" | "indented"; readonly body: Piece }
  /**
   * Stands before each statement but the first, if something near it has changed. The one before lacks its semicolon, and
   * is given one if the two would else be read as one. `end` is the mark that stands at the end of that statement.
   */
  | { readonly kind: "guard"; readonly end: Mark & { kind: "end" } }
  | { readonly kind: "end" }
  | Shelter
  | Anchor;

/** Where the comments of a stretch of the original go, if they are nowhere else in the new text. */
export interface Shelter extends Range {
  readonly kind: "shelter";
  /** They stand before what follows, after what precedes, or on lines of their own above or below. */
  readonly side: "before" | "after" | "lines" | "below";
  /** Whether it is among the children of JSX, where a comment needs braces. */
  readonly inJsx?: boolean;
  /** Takes the comments that cannot stand here: those with a line break, or with `all` every one. */
  readonly anchor?: Anchor | undefined;
  readonly all?: boolean;
}

/** The start of a statement or of a line, before which a comment with a line break is safe. */
export interface Anchor {
  readonly kind: "anchor";
}

export const LINE: Mark = { kind: "line" };

export const original = (start: number, end: number): Mark => ({ kind: "original", start, end });

/** Calls `visit` with each mark, in order. */
export function eachMark(piece: Piece, visit: (mark: Mark) => void): void {
  if (typeof piece === "string") return;
  if (!("kind" in piece)) return piece.forEach((part) => eachMark(part, visit));
  visit(piece);
  if ("body" in piece) eachMark(piece.body, visit);
}
