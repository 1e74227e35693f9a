import type { JavaScriptParser } from "../../dag/estree/parser";
import { checkNesting } from "./nesting";
import { packratParser } from "./peg/packrat";
import { RECIPE } from "./recipe.generated";
import type { Node } from "./peg/parse-tree";
import { countError, queryError, viewError } from "./query-error";
import { StatementReader } from "./statement-reader";
import type { Statement, ViewSyntax } from "./syntax";

const parseByGrammar = /* @__PURE__ */ packratParser(RECIPE);

/** Reads a query or a rule. `parseJavaScript` stands in for acorn, to read the patterns that are written as code. */
export function parseStatement(text: string, parseJavaScript?: JavaScriptParser): Statement {
  return new StatementReader(text, parseJavaScript).statement(treeOf(text, "Statement"));
}

/** Reads the definition of a view: `name(value, …)`, and perhaps a colon and a query. */
export function parseView(text: string, parseJavaScript?: JavaScriptParser): ViewSyntax {
  return new StatementReader(text, parseJavaScript).view(treeOf(text, "View"));
}

/** Reads the `by ?x, …` that may follow a query in the shell's `count`: its offset, and the names of its slots. */
export function parseGrouping(text: string): { at: number; slots: string[] } | undefined {
  return new StatementReader(text).grouping(treeOf(text, "Count"));
}

const ERRORS = { Statement: queryError, View: viewError, Count: countError };

/** The grammar's tree for `text`. */
function treeOf(text: string, rule: keyof typeof ERRORS): Node {
  checkNesting(text);
  const tree = parseByGrammar(text, rule);
  if (typeof tree !== "number") return tree;
  throw ERRORS[rule]({ file: "<query>", text, offset: tree });
}
