// A quick test that a node has the constants of a pattern. For `[..., a, ..., b, ...]` it is far cheaper than a match.
import { equal } from "../../dag/equality";
import { indexOfStep } from "../../dag/path";
import type { Term } from "../../dag/term";
import type { IndexKey, RouteStep } from "../../query/match/index-key";

/** Whether an index key is a constant at a known depth, which it is not in a chain. */
export function isConstant({ term, route }: IndexKey): boolean {
  return term !== undefined && route.every(({ chain }) => !chain);
}

/** Whether an index key is a constant whose parts are not index keys too. */
export function isSmallestConstant(indexKey: IndexKey): boolean {
  return isConstant(indexKey) && (!indexKey.spelledOut || !indexKey.term!.first);
}

const isAmongRuns = ({ shape, step }: RouteStep): boolean =>
  step === undefined && shape.children.some(({ type }) => type === "sequence");

const known = new WeakMap<readonly IndexKey[], readonly IndexKey[]>();

/** The constants that are worth testing. A pattern whose constants all have fixed positions fails quickly by itself. */
export function requiredConstants(indexKeys: readonly IndexKey[]): readonly IndexKey[] {
  let parts = known.get(indexKeys);
  if (!parts && indexKeys.some(({ term, route }) => term && route.some(isAmongRuns)))
    known.set(indexKeys, (parts = indexKeys.filter(isSmallestConstant)));
  return parts ?? [];
}

/** Those of `parts` that leave `route` at the node which its first `depth` route steps lead to. */
export function partsBeside(
  parts: readonly IndexKey[],
  route: readonly RouteStep[],
  depth: number,
): readonly IndexKey[] {
  return parts.filter((part) => part.route[depth - 1] === route[depth - 1] && part.route[depth] !== route[depth]);
}

/** Whether `node`, which stands `depth` levels below the pattern's top, has all these parts. */
export function hasParts(node: Term, parts: readonly IndexKey[], depth: number): boolean {
  for (let i = 0; i < parts.length; i++) if (!hasPart(node, parts[i], depth)) return false;
  return true;
}

function hasPart(node: Term, part: IndexKey, depth: number): boolean {
  if (depth === part.route.length) return equal(node, part.term!);
  const { step } = part.route[depth];
  if (step !== undefined) {
    const index = indexOfStep(node, step);
    return index >= 0 && hasPart(node.child(index), part, depth + 1);
  }
  // Below this, shared nodes could be reached in countless ways. That is left to the matcher, which has a budget.
  if (depth + 1 < part.route.length) return true;
  for (let i = 0; i < node.arity; i++) if (equal(node.child(i), part.term!)) return true;
  return false;
}
