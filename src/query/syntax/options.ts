import type { JavaScriptParser } from "../../dag/javascript-parser";
import type { CodeRule, Syntax } from "./syntax";

/** The grammar is the same for all stores. This is what may differ in how they read a text. */
export interface SyntaxOptions {
  /** Whether a call of this name may have `distinct` before its argument. */
  takesDistinct(name: string): boolean;
  /** Undefined if the feature `code` is left out. */
  readonly codeReader: CodeReaderMaker | undefined;
  /** Stands in for acorn, to read the patterns that are written as code. */
  readonly parseJavaScript?: JavaScriptParser;
}

/** Makes the reader for the code in the text of one query. */
export type CodeReaderMaker = (text: string, parseJavaScript: JavaScriptParser | undefined) => CodeReader;

export interface CodeReader {
  /**
   * Reads the code whose tag, such as `js`, is at the offset `at`. The result is a pattern or a template of records.
   */
  read(at: number, role: CodeRole): Syntax;
  /** What a rule with these two sides does, if this reader has read code in either. */
  rule?(pattern: Syntax, template: Syntax): CodeRule | undefined;
}

/** What a piece of code is in its query. A value, in an action of `modify`, is built as a template is. */
export type CodeRole = "pattern" | "template" | "value";
