import { LivedagError } from "../../dag/error";
import { isStackOverflow } from "../syntax/nesting";

/** Up to this many columns, and this many views one above the other, a plan fits into any stack. */
const SAFE_COLUMNS = 500;
const SAFE_LEVELS = 30;

/**
 * Planning and running recurse for each source and for each view that another reads. How many fit depends on the engine
 * and on the caller. This gives the proper error for when they do not, and any other error as it is.
 */
export function withinDepth(error: unknown): unknown {
  if (!isStackOverflow(error)) return error;
  return new LivedagError("nesting-limit", "This query has too many sources, or too many views that read each other.", {
    hint: "a recursive view can take the place of a long chain",
  });
}

/** Whether running a plan could fill the stack. If not, only a user's function can have done so, and its error stays its own. */
export function isDeep(columns: number, level: number): boolean {
  return columns > SAFE_COLUMNS || level > SAFE_LEVELS;
}
