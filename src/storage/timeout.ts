import { LivedagError } from "../dag/error";

/** Timers and PostgreSQL count milliseconds in 31 bits. This leaves room to add to it, and is still 12 days. */
const LONGEST = 2 ** 30;

/** The option `timeout`, in whole milliseconds. */
export function timeoutOf({ timeout = 30_000 }: { readonly timeout?: number }): number {
  if (typeof timeout === "number" && timeout > 0) return Math.min(Math.ceil(timeout), LONGEST);
  throw new LivedagError("bad-argument", "The option timeout is a number of milliseconds above 0.");
}
