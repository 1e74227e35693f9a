import { labelOf, NUMBER } from "../../dag/label";
import type { Nodes } from "./nodes";
import { chainHeadOf, isReciprocal, MINUS, numberIn, OVER, readChain, TIMES } from "./written";

// A product under `algebra`: from a node to its operands, and back. `-a * 2 / b` has the operands `a`, `-2` and `1 / b`.

export function numberNode<N>(text: string, nodes: Nodes<N>): N {
  return nodes.make(labelOf(NUMBER, text), []);
}

function opposite<N>(number: N, nodes: Nodes<N>): N {
  const { name } = nodes.label(number)!;
  return numberNode(name.startsWith("-") ? name.slice(1) : `-${name}`, nodes);
}

/** Whether a node is a number that can take a minus. Zero would lose it, and `?a - ?b` would not match `a - 0`. */
function takesMinus<N>(node: N, nodes: Nodes<N>): boolean {
  return (numberIn(node, nodes) ?? "0") !== "0";
}

export function isNegative<N>(node: N, nodes: Nodes<N>): boolean {
  return numberIn(node, nodes)?.startsWith("-") ?? false;
}

/**
 * The operands of the product at `root`, negated `more` times. Minuses go into the first number, or else into a new -1
 * or 1.
 */
export function factorsOf<N>(root: N, nodes: Nodes<N>, more = 0): N[] {
  const { nodes: factors, inverse, minuses } = readChain(root, "*", true, nodes);
  for (let i = 0; i < factors.length; i++) {
    if (inverse[i]) factors[i] = nodes.make(OVER, [numberNode("1", nodes), factors[i]]);
  }
  if (minuses + more === 0) return factors;
  const isOdd = (minuses + more) % 2 === 1;
  const first = factors.findIndex((factor) => takesMinus(factor, nodes));
  if (first < 0) factors.unshift(numberNode(isOdd ? "-1" : "1", nodes));
  else if (isOdd) factors[first] = opposite(factors[first], nodes);
  return factors;
}

/** The operands with the minus taken off the first negative number, or undefined if there is none. */
export function withoutMinus<N>(factors: readonly N[], nodes: Nodes<N>): N[] | undefined {
  const at = factors.findIndex((factor) => isNegative(factor, nodes));
  if (at < 0) return undefined;
  const isSign = factors.length > 1 && numberIn(factors[at], nodes) === "-1";
  return isSign ? factors.toSpliced(at, 1) : factors.with(at, opposite(factors[at], nodes));
}

/** Whether a minus in front of `withoutMinus` would give these same operands again. */
export function hasLeadingMinus<N>(factors: readonly N[], nodes: Nodes<N>): boolean {
  const [first, another] = factors.filter((factor) => takesMinus(factor, nodes));
  if (first === undefined || !isNegative(first, nodes)) return false;
  return another === undefined || numberIn(first, nodes) !== "-1";
}

/** `product * factor`, or `product / b` for the factor `1 / b`. */
export function times<N>(product: N, factor: N, nodes: Nodes<N>): N {
  if (isReciprocal(factor, nodes)) return nodes.make(OVER, [product, nodes.child(factor, 1)]);
  return nodes.make(TIMES, [product, factor]);
}

/** The product of some operands, as people write it: `-a * b / c`. */
export function productOf<N>(factors: readonly N[], nodes: Nodes<N>): N {
  if (factors.length <= 1) return factors[0] ?? numberNode("1", nodes);
  const isSign =
    numberIn(factors[0], nodes) === "-1" && !isReciprocal(factors[1], nodes) && hasLeadingMinus(factors, nodes);
  let product = isSign ? nodes.make(MINUS, [factors[1]]) : factors[0];
  for (let i = isSign ? 2 : 1; i < factors.length; i++) product = times(product, factors[i], nodes);
  return product;
}

/** The operand that `node` gives a sum when it is subtracted. */
export function negated<N>(node: N, nodes: Nodes<N>): N {
  if (takesMinus(node, nodes)) return opposite(node, nodes);
  if (chainHeadOf(nodes.label(node), nodes.arity(node)) !== "*") return nodes.make(MINUS, [node]);
  return productOf(factorsOf(node, nodes, 1), nodes);
}
