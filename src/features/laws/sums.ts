import type { Nodes } from "./nodes";
import { factorsOf, hasLeadingMinus, isNegative, negated, numberNode, productOf, withoutMinus } from "./products";
import { chainHeadOf, MINUS, PLUS, readChain } from "./written";

// A sum under `algebra`: from a node to its operands, and back. `a - 2 * b` has the operands `a` and `-2 * b`.

/** Operands of a sum. */
export interface Summands<N> {
  readonly operands: readonly N[];
  /** For an operand that was written after a minus, what was written there. It is put back just as it was. */
  readonly subtracted: readonly (N | undefined)[];
}

export function summandsOf<N>(root: N, nodes: Nodes<N>): Summands<N> {
  const { nodes: operands, inverse } = readChain(root, "+", true, nodes);
  const subtracted = operands.map((node, i) => (inverse[i] ? node : undefined));
  for (let i = 0; i < operands.length; i++) if (inverse[i]) operands[i] = negated(operands[i], nodes);
  return { operands, subtracted };
}

/** `sum + operand`, or `sum - b` for the operand `-b`. */
export function plus<N>(sum: N, operand: N, nodes: Nodes<N>): N {
  const mayHaveMinus = isNegative(operand, nodes) || chainHeadOf(nodes.label(operand), nodes.arity(operand)) === "*";
  const factors = mayHaveMinus ? factorsOf(operand, nodes) : [];
  if (!hasLeadingMinus(factors, nodes)) return nodes.make(PLUS, [sum, operand]);
  return nodes.make(MINUS, [sum, productOf(withoutMinus(factors, nodes)!, nodes)]);
}

/** The sum of some operands, as people write it: `-a + b - c`. */
export function sumOf<N>({ operands, subtracted }: Summands<N>, nodes: Nodes<N>): N {
  let sum = operands[0] ?? numberNode("0", nodes);
  for (let i = 1; i < operands.length; i++) {
    const written = subtracted[i];
    sum = written === undefined ? plus(sum, operands[i], nodes) : nodes.make(MINUS, [sum, written]);
  }
  return sum;
}
