import { LivedagError } from "../../dag/error";
import { isStackOverflow } from "../syntax/nesting";

/** Up to this many columns, and this many views one above the other, a plan fits into any stack. */
const SAFE_COLUMNS = 500;
const SAFE_LEVELS = 30;

/**
 * Turns a stack overflow into a `nesting-limit` error, and leaves any other error as it is. Planning and running
 * recurse for each source and for each view that another reads. No fixed limit would do, since the room on the stack
 * depends on the JavaScript engine and on the caller.
 */
export function withinDepth(error: unknown): unknown {
  if (!isStackOverflow(error)) return error;
  return new LivedagError("nesting-limit", "This query has too many sources, or too many views that read each other.", {
    hint: "a recursive view can take the place of a long chain",
  });
}

/**
 * Whether running a plan could overflow the stack. If not, an overflow comes from a user's function, and is passed on.
 */
export function isDeep(columns: number, level: number): boolean {
  return columns > SAFE_COLUMNS || level > SAFE_LEVELS;
}
