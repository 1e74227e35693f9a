// `order by $column` reads as if the parameter named a field, and in SQL `order by 1` names a column. Here both are values.
import { SYMBOL } from "../../../dag/label";
import type { Misreading } from "../../../dag/text/misreading";
import { asCall, type Syntax, TAKES_QUERY, usesIn } from "../syntax";
import type { QueryParts } from "./query-parts";

/** The sort keys that are the same for every row. A symbol among them is left to `bareNames`. */
export function* constantOrders({ sortKeys, callees }: QueryParts): Generator<Misreading> {
  for (const key of sortKeys) {
    const parts = [...usesIn(key).keys()];
    if (!parts.every((part) => isFixed(part, callees))) continue;
    const name = parts.flatMap((part) => (part.type === "parameter" ? part.name : []))[0];
    yield {
      offset: key.at,
      code: "constant-order",
      reason: `${key.type === "parameter" ? `$${name}` : "This sort key"} is the same for every row, so it sorts nothing.`,
      hint: name
        ? `to sort by the field that it names, match {?field: ?value} where ?field == $${name} order by ?value`
        : "sort by a slot, as in {due: ?due} order by ?due",
    };
  }
}

/** Whether a part of a value is the same for every row, given that the parts below it are. */
function isFixed(syntax: Syntax, { aggregates }: QueryParts["callees"]): boolean {
  if (syntax.type === "leaf") return syntax.term.label.kind !== SYMBOL;
  const call = asCall(syntax);
  if (call) return !aggregates.has(call.head) && !TAKES_QUERY.has(call.head);
  return syntax.type === "parameter" || syntax.type === "field";
}
