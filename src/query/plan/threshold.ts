import { partsOf, type Syntax } from "../syntax/syntax";
import type { Expression } from "../values/scope";
import type { CompiledExpression, Threshold } from "./logical";

/** The threshold that a comparison amounts to, if one of its `sides` depends on nothing but one inner query's answer. */
export function thresholdOf(
  comparison: Syntax,
  sides: readonly [Expression, Expression],
  { subqueries: [subquery, another], needs }: CompiledExpression,
): Threshold | undefined {
  if (!subquery || another || needs.size > 1 || comparison.type !== "branch") return undefined;
  const index = comparison.children.findIndex((side) => hasQuery(side) && !readsRow(side));
  if (index < 0) return undefined;
  const isEquation = !/^[<>]/.test(comparison.head);
  return { subquery, isEquation, subject: sides[1 - index].value, limit: sides[index].value };
}

/** Whether this is a call of `exists`, `first` or `all`. */
const isQuery = (syntax: Syntax): boolean => syntax.type === "branch" && syntax.query !== undefined;

function hasQuery(syntax: Syntax): boolean {
  return isQuery(syntax) || partsOf(syntax).some(hasQuery);
}

/** Whether a value reads a slot or a `$name` outside its inner queries. */
function readsRow(syntax: Syntax): boolean {
  if (isQuery(syntax) || syntax.type === "leaf") return false;
  return (syntax.type !== "branch" && syntax.type !== "computed") || partsOf(syntax).some(readsRow);
}
