import { type Grammar, makeRecipe, type Node, type Semantics } from "ohm-js";
import type { JavaScriptParser } from "../../dag/estree/parser";
import { checkNesting } from "./nesting";
import { queryError, viewError } from "./query-error";
import { RECIPE } from "./recipe.generated";
import { StatementReader } from "./statement-reader";
import type { Statement, ViewSyntax } from "./syntax";

/** @internal */
declare module "ohm-js" {
  /** Ohm exports this, but its types leave it out. */
  export function makeRecipe(recipe: unknown): Grammar;
}

let ohm: { grammar: Grammar; semantics: Semantics } | undefined;

/** Reads a query or a rule. `parseJavaScript` stands in for acorn, to read the patterns that are written as code. */
export function parseStatement(text: string, parseJavaScript?: JavaScriptParser): Statement {
  return new StatementReader(text, parseJavaScript).statement(treeOf(text, "Statement"));
}

/** Reads the definition of a view: `name(value, …)`, and perhaps a colon and a query. */
export function parseView(text: string, parseJavaScript?: JavaScriptParser): ViewSyntax {
  return new StatementReader(text, parseJavaScript).view(treeOf(text, "View"));
}

/** Ohm's tree for `text`. */
function treeOf(text: string, rule: "Statement" | "View"): Node {
  checkNesting(text);
  if (!ohm) {
    const grammar = makeRecipe(JSON.parse(RECIPE));
    const actions = {
      _nonterminal(this: Node): Node {
        return this;
      },
    };
    ohm = { grammar, semantics: grammar.createSemantics().addOperation("node", actions) };
  }
  const match = ohm.grammar.match(text, rule);
  const errorAt = rule === "View" ? viewError : queryError;
  if (match.failed()) throw errorAt({ file: "<query>", text, offset: match.getInterval().startIdx });
  return ohm.semantics(match).node() as Node;
}
