// What a `modify` does with the rows of its query. The feature `modify` compiles that.
import type { Source } from "../../match/source";
import type { Action } from "../../syntax/syntax";
import type { MatchNode, PlanNode } from "../logical";

export interface Modification {
  /** The query's rows in order, with the values of the actions as further columns. */
  readonly node: PlanNode;
  readonly actions: readonly PlannedAction[];
}

/** `key` and `value` are columns. */
export type PlannedAction = { readonly syntax: Action } & (
  | { readonly verb: "set"; readonly target: Target; readonly value: number }
  | { readonly verb: "delete"; readonly target: Target }
  | { readonly verb: "put"; readonly key: number; readonly value: number }
);

/** A node that a row leads to, and the names of the fields below it, if any. */
export interface Target {
  readonly node: Locator;
  readonly fields: readonly string[];
}

/** How a row leads to a stored node. */
export type Locator =
  /** The node of a slot of a source in the store; without a slot, the node that the source has matched. */
  | { readonly match: MatchNode; readonly slot: number | undefined }
  /** The node of a slot of `P in V`. `source` is `P`, and the column `place` tells which element it has matched. */
  | { readonly list: Target; readonly source: Source; readonly place: number; readonly slot: number };
