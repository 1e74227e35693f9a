import { LivedagError, type Spot } from "../dag/error";

/**
 * For each function and aggregate that is not in every store, the feature that brings it. A store without the feature
 * names it in its error. `compile` lets the call pass, since the store that runs the query may have the feature.
 */
export const FEATURE_OF_FUNCTION: ReadonlyMap<string, string> = new Map([
  ...["normal", "steps", "simplest"].map((name) => [name, "rewriting"] as const),
  ...["shape", "generalize", "distance", "diff", "eval"].map((name) => [name, "formulas"] as const),
  ["search", "search"],
]);

/** The error for `what`, a method or a piece of syntax that needs a feature which is missing. */
export function leftOut(what: string, feature: string, at?: Spot): LivedagError {
  return new LivedagError("left-out", `The feature ${feature} is left out, and ${what} needs it.`, {
    at,
    hint: `import { ${feature} } from "livedag/features", and give the store the option { features: [${feature}] }`,
  });
}
