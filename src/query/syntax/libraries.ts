// Ohm is loaded when the first query is parsed, so that a program that only reads and writes terms does not wait for it.
// The build for browsers puts libraries.browser.ts in this file's place.
/* eslint-disable @typescript-eslint/no-require-imports */
import type { Grammar } from "ohm-js";

/** Ohm exports `makeRecipe`, but its types leave it out. */
interface Ohm {
  makeRecipe(recipe: string): Grammar;
}

export const ohm = (): Ohm => require("ohm-js");
