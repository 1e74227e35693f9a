// The new text before it is written out: words, stretches of the original, and marks for what depends on the whole.
import type { Range } from "../parsers/tree";

export type Piece = string | readonly Piece[] | Mark;

export type Mark =
  /** A stretch of the original. */
  | ({ readonly kind: "original" } & Range)
  /** Text in a template or in JSX. A space would change it, so none is put before or after it. */
  | { readonly kind: "text"; readonly body: Piece }
  /** A new line, at the indentation of the innermost `indented`. */
  | { readonly kind: "line" }
  /** A node, whose blocks are indented from the line on which it starts. */
  | { readonly kind: "node"; readonly body: Piece }
  /** Gives the indentation of new lines: that of the node or one level more, or that of a line of the original. */
  | { readonly kind: "indented"; readonly as: "node" | "deeper" | { readonly original: string }; readonly body: Piece }
  /**
   * Original text that stood at the indentation `from`. Its lines shift to that of the current line, or of the node.
   */
  | { readonly kind: "moved"; readonly from: string; readonly to: "line" | "node"; readonly body: Piece }
  /**
   * Stands between two statements, if the first has no semicolon and either has changed. If they would be read as one,
   * as `a` and `(b)` would, a semicolon is put in. `end` is the mark at the end of the first statement.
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

/** The text of the original from `start` up to `end`. */
export const stretch = (start: number, end: number): Mark => ({ kind: "original", start, end });

/** Calls `visit` with each mark, in order. */
export function eachMark(piece: Piece, visit: (mark: Mark) => void): void {
  if (typeof piece === "string") return;
  if (!("kind" in piece)) return piece.forEach((part) => eachMark(part, visit));
  visit(piece);
  if ("body" in piece) eachMark(piece.body, visit);
}
