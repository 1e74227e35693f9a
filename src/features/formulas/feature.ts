import type { Feature } from "../../store/feature";
import { DIFF } from "./diff";
import { DISTANCE } from "./distance/function";
import { EVAL } from "./eval/function";
import { GENERALIZE } from "./generalize";
import { SHAPE } from "./shape/function";

/**
 * The functions `shape`, `distance`, `diff` and `eval`, and the aggregate `generalize`.
 *
 * @example
 * new Store({ features: [formulas] }).find("?f at root select shape(?f) as ?shape, count() as ?n");
 */
export const formulas: Feature = {
  name: "formulas",
  functions: [SHAPE, DISTANCE, DIFF, EVAL],
  aggregates: [GENERALIZE],
};
