// Ohm would add 24 KB gzipped to an app's bundle, mostly for reading grammars and for semantic actions.
// So in a browser the same recipe is run by a small parser, which a test holds to Ohm's trees and error offsets.
import { RECIPE } from "../recipe.generated";
import { packratParser } from "./packrat";
import type { Parse } from "./parse-tree";

let parse: Parse | undefined;

export const parseByGrammar: Parse = (text, rule) => (parse ??= packratParser(RECIPE))(text, rule);
