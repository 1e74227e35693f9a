// What assoc and comm mean for the calls in a pattern.
import type { Laws } from "../../query/match/laws";
import { hasHead, NONE, type Pattern, type Shape, walk, withoutBinders } from "../../query/match/pattern";

/** The calls with a written head among the parts of a pattern. */
function callsIn(pattern: Pattern): Shape[] {
  return walk(pattern).filter((part): part is Shape => part.type === "shape" && part.headSlot === NONE);
}

/** Whether `child` is an inner link of `chain` with a name, as `?n @ (a + b)` is in a sum. */
function namesLink(child: Pattern, chain: Shape): boolean {
  const named = withoutBinders(child);
  return named !== child && named.type === "shape" && hasHead(named) && named.label.equals(chain.label);
}

/** The reason and the hint, if the pattern names a part of a chain. */
export function chainFault(pattern: Pattern, laws: Laws): [string, string] | undefined {
  const chain = callsIn(pattern).find(
    (call) => laws.associates(call.label) && call.children.some((child) => namesLink(child, call)),
  );
  if (!chain) return undefined;
  const reason = `Under assoc, part of a chain of ${chain.label.name} is no node, so @ and let cannot name it.`;
  return [reason, "a sequence slot, as in ...?xs, binds several operands"];
}

export function bagSlots(pattern: Pattern, laws: Laws): number[] {
  return callsIn(pattern)
    .filter(({ label }) => laws.commutes(label))
    .flatMap(({ children }) => children.flatMap((child) => (child.type === "sequence" ? [child.slot] : [])))
    .filter((slot) => slot !== NONE);
}
