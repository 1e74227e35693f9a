import { LivedagError } from "../../../dag/error";
import { Term } from "../../../dag/term";
import type { SourceOptions } from "../source-options";
import { patcher } from "./libraries";

/**
 * The text of a source file after an edit of its root. Only what has changed is touched: all else keeps its layout and
 * its spelling, and no comment is lost. The new text is parsed again, and refused unless it gives `term`.
 *
 * @example
 * const source = "f( 0xff, a && a.b ) // why\n";
 * store.putAll(readRoots(source, { name: "a.js" }));
 * store.rewrite('js"$A && $A.$B" => js"$A?.$B"');
 * patchSource(source, store.get("a.js"), { name: "a.js" }); // "f( 0xff, a?.b ) // why\n"
 */
export function patchSource(source: string, term: Term, options: SourceOptions = {}): string {
  if (typeof source !== "string" || !(term instanceof Term)) {
    throw new LivedagError("bad-argument", "patchSource takes a file's text and a term.");
  }
  return patcher().patchedText(source, term, options);
}

/**
 * A node of a syntax tree as code, in a plain style. It may be any node, of JavaScript, TypeScript or JSX.
 *
 * @example
 * printSource(store.find('js"$F($$$)"')[0].bindings.F); // "console.log"
 */
export function printSource(node: Term): string {
  if (!(node instanceof Term)) throw new LivedagError("bad-argument", "printSource takes a term.");
  return patcher().plainText(node);
}
