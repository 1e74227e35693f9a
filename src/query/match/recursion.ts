import { LivedagError } from "../../dag/error";
import { isStackOverflow, USE_A_PARAMETER } from "../syntax/nesting";
import type { Part } from "./part";
import { type Pattern, walk } from "./pattern";

/** A pattern with no more parts than this fits into any stack. */
const SAFE_PARTS = 200;

/**
 * Gives `part` with a `nesting-limit` error in place of a stack overflow. The search recurses for each part that can
 * match in several ways, and a wide pattern may have thousands. No fixed limit would do, since the room on the stack
 * depends on the JavaScript engine and on the caller.
 */
export function withinStack(part: Part, pattern: Pattern): Part {
  if (walk(pattern).length <= SAFE_PARTS) return part;
  const guarded =
    <Arguments extends unknown[]>(match: (...args: Arguments) => boolean) =>
    (...args: Arguments): boolean => {
      try {
        return match(...args);
      } catch (error) {
        if (!isStackOverflow(error)) throw error;
        const reason = "This pattern has too many parts that can match in several ways.";
        throw new LivedagError("nesting-limit", reason, { hint: USE_A_PARAMETER });
      }
    };
  return { ...part, search: guarded(part.search), test: part.test && guarded(part.test) };
}
