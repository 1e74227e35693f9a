// Ohm is loaded when the first query is parsed, so that a program that only reads and writes terms does not wait for it.
// The build for browsers puts libraries.browser.ts in this file's place.
/* eslint-disable @typescript-eslint/no-require-imports */
import type { Grammar } from "ohm-js";
import type { Node, TreeParser } from "./parse-tree";

export function parserOf(recipe: string): TreeParser {
  // Ohm exports `makeRecipe`, but its types leave it out.
  const grammar: Grammar = require("ohm-js").makeRecipe(recipe);
  // The semantics has no operations. It only gives the parse tree, which the readers walk from the top down.
  const semantics = grammar.createSemantics();
  return (text, rule) => {
    const match = grammar.match(text, rule);
    return match.failed() ? match.getRightmostFailurePosition() : (semantics(match) as unknown as Node);
  };
}
