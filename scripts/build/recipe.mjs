import { readFileSync } from "node:fs";
import { grammar } from "ohm-js";

/** Ohm takes longer to read a grammar than the shell takes to start, so the grammar ships as a recipe. */
export function recipeModule() {
  const whole = grammar(readFileSync("src/query/syntax/grammar.ohm", "utf8")).toRecipe();
  // The grammar's text, and each expression's place in it, serve only messages that livedag does not show.
  const made = JSON.stringify(JSON.parse(whole), (key, value) => (/^source(Interval)?$/.test(key) ? undefined : value));
  return `// Made from grammar.ohm by scripts/build.mjs.\nexport const RECIPE: string = ${JSON.stringify(made)};\n`;
}
