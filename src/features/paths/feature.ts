import type { Feature } from "../../store/feature";
import { viewOf } from "./compiler";
import { PATH_KINDS } from "./kinds";

/**
 * The sources that are written with `along`: `reach`, `shortest`, `paths`, `component` and `strong_component`.
 *
 * @example
 * const store = new Store({ features: [paths] });
 * store.live("shortest(a, ?to, ?km, ?stops) along (road(?x, ?y, ?km) select ?x, ?y, ?km)");
 */
export const paths: Feature = { name: "paths", along: { names: [...PATH_KINDS.keys()], viewOf } };
