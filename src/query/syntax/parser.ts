import { parserOf } from "./libraries";
import { checkNesting, isStackOverflow, USE_A_PARAMETER } from "./nesting";
import type { SyntaxOptions } from "./options";
import type { Node, TreeParser } from "./parse-tree";
import { countError, queryError, viewError } from "./query-error";
import { RECIPE } from "./recipe.generated";
import { StatementReader } from "./statement-reader";
import { faultAt, type Grouping, querySpot, type Statement, type ViewSyntax } from "./syntax";

/** Reads a query or a rule. */
export function parseStatement(text: string, options: SyntaxOptions): Statement {
  return new StatementReader(text, options).outermost(treeOf(text, "Whole"));
}

/** Reads the definition of a view: `name(value, …)`, and perhaps a colon and a query. */
export function parseView(text: string, options: SyntaxOptions): ViewSyntax {
  return new StatementReader(text, options).view(treeOf(text, "View"));
}

/** Reads the `by ?x, … limit N` that may follow a query in the shell's `count`. */
export function parseGrouping(text: string, options: SyntaxOptions): Grouping | undefined {
  return new StatementReader(text, options).grouping(treeOf(text, "Count"));
}

const ERRORS = { Whole: queryError, View: viewError, Count: countError };

let parser: TreeParser | undefined;

/** The grammar's tree for `text`. */
function treeOf(text: string, rule: keyof typeof ERRORS): Node {
  checkNesting(text);
  parser ??= parserOf(RECIPE);
  try {
    const tree = parser(text, rule);
    if (typeof tree === "number") throw ERRORS[rule](querySpot(text, tree));
    return tree;
  } catch (error) {
    // What `checkNesting` allows fits in Node's stack. A browser's worker, or a caller that is deep itself, has less.
    if (!isStackOverflow(error)) throw error;
    throw faultAt(text, 0, "nesting-limit", "This query nests too deeply for the call stack.", USE_A_PARAMETER);
  }
}
