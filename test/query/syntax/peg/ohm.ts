// The grammar as Ohm itself runs it.
import { type Grammar, makeRecipe, type Semantics } from "ohm-js";
import { RECIPE } from "../../../../src/query/syntax/recipe.generated";
import type { Node, Parse } from "../../../../src/query/syntax/peg/parse-tree";

declare module "ohm-js" {
  /** Ohm exports this, but its types leave it out. */
  export function makeRecipe(recipe: unknown): Grammar;
}

let ohm: { grammar: Grammar; semantics: Semantics } | undefined;

export const byOhm: Parse = (text, rule) => {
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
  return match.failed() ? match.getInterval().startIdx : (ohm.semantics(match).node() as Node);
};
