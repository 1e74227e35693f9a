// `compile` and `outline` know no store. They check a text against the build's features, and let pass what a feature
// that the store adds may allow.
import { LivedagError } from "../dag/error";
import { type Outline, outlineOf } from "../query/plan/outline";
import { compileQuery, isUnreadCode, type QueryOf } from "../query/plan/query";
import { sketchCode } from "../query/syntax/code/sketch";
import { languageOf } from "../store/installation";
import { DEFAULT_FEATURES } from "./default-features";

/**
 * Reads and checks a query once, for use in any store. Functions and parameters are checked when it runs.
 *
 * @example
 * const squares = compile("?base ^ 2");
 * store.find(squares)[0].bindings.base;
 */
export function compile<Text extends string>(text: Text): QueryOf<Text> {
  if (typeof text !== "string") throw new LivedagError("bad-argument", "compile takes the text of a query.");
  return compileQuery(text, languageOf(DEFAULT_FEATURES)) as QueryOf<Text>;
}

/**
 * What a tool needs to lay out a query's rows as a table, which the rows do not tell: the first may lack a slot, and
 * the key of a row without a place is `""`, which a root may have too. `views` are the names of the store's views.
 *
 * @example
 * outline("pay(?who, ?n) select ?who, sum(?n) as ?total"); // { slots: ["who", "total"], sites: 0, warnings: [] }
 */
export function outline(text: string, views: Iterable<string> = []): Outline {
  if (typeof text !== "string") throw new LivedagError("bad-argument", "outline takes the text of a query.");
  const language = languageOf(DEFAULT_FEATURES);
  try {
    return outlineOf(text, views, language);
  } catch (error) {
    if (!isUnreadCode(error)) throw error;
    return outlineOf(text, views, { ...language, syntax: { ...language.syntax, codeReader: sketchCode } });
  }
}
