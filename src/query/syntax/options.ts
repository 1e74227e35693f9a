import type { JavaScriptParser } from "../../dag/estree/parser";

/** The grammar is the same for all stores. This is what may differ in how they read a text. */
export interface SyntaxOptions {
  /** Whether a call of this name may have `distinct` before its argument. */
  takesDistinct(name: string): boolean;
  /** Stands in for acorn, to read the patterns that are written as code. */
  readonly parseJavaScript?: JavaScriptParser;
}
