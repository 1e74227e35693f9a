// What `check` and `watchCheck` give.
import type { Term } from "../dag/term";
import type { RowOf } from "./row-types";

/**
 * A row of a check, which should have none.
 *
 * @example
 * store.define('check negative "{?id} has {?n}": Item{id: ?id, stock: ?n} where ?n < 0');
 * for (const { level, message, row } of store.check()) console.log(row.key, level, message);
 */
export interface Finding {
  /** The check's name. */
  readonly check: string;
  readonly level: "error" | "warning";
  /** The check's message, with the row's values in the place of each `{?slot}`. */
  readonly message: string;
  readonly row: RowOf;
  /** The message, with each value as `show` writes it, or as usual where that gives undefined. It is not enumerable. */
  messageWith(show: (value: Term) => string | undefined): string;
}
