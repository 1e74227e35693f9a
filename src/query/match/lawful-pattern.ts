import { faultAt, type Statement } from "../syntax/syntax";
import { Laws, type TheoryMaker } from "./laws";
import { hasHead, NONE, type Pattern, type Shape, walk, withoutBinders } from "./pattern";

// What the laws of a query mean for its patterns, before anything is matched.

/** The laws that a statement's `strict` and `modulo` give. */
export function lawsOf(
  { strict, comm, assoc, algebra }: Pick<Laws, "comm" | "assoc"> & Pick<Statement, "strict" | "algebra">,
  makeTheory: TheoryMaker | undefined,
): Laws {
  return new Laws(makeTheory, strict ?? false, comm, assoc, algebra);
}

/** The calls with a written head among the parts of a pattern. */
function callsIn(pattern: Pattern): Shape[] {
  return walk(pattern).filter((part): part is Shape => part.type === "shape" && part.headSlot === NONE);
}

/** Whether `child` is an inner link of `chain` with a name, as `?n @ (a + b)` is in a sum. */
function namesLink(child: Pattern, chain: Shape): boolean {
  const named = withoutBinders(child);
  return named !== child && named.type === "shape" && hasHead(named) && named.label.equals(chain.label);
}

/** Refuses a pattern that has no meaning under `laws`. It stands at the offset `at` of the query's `text`. */
export function checkUnderLaws(pattern: Pattern, laws: Laws, text: string, at: number): void {
  for (const call of laws.any ? callsIn(pattern) : []) {
    if (!laws.associates(call.label) || !call.children.some((child) => namesLink(child, call))) continue;
    const reason = `Under assoc, part of a chain of ${call.label.name} is no node, so @ and let cannot name it.`;
    throw faultAt(text, at, "bad-pattern", reason, "a sequence slot, as in ...?xs, binds several operands");
  }
  const hasAc = ["+", "*"].some((head) => laws.comm.has(head) && laws.assoc.has(head));
  if (!hasAc && walk(pattern).some(({ type }) => type === "optional")) {
    const reason = "A slot like ?a? has a meaning only under modulo algebra, ac(+) or ac(*).";
    throw faultAt(text, at, "bad-pattern", reason, "add modulo algebra, or write ?a for one operand");
  }
  const fault = laws.theory?.faultIn(pattern);
  if (fault) throw faultAt(text, at, "bad-pattern", ...fault);
}

/** The sequence slots of a pattern that stand under `comm`. Their values are compared in any order. */
export function bagSlots(pattern: Pattern, laws: Laws): number[] {
  return (laws.any ? callsIn(pattern) : [])
    .filter(({ label }) => laws.commutes(label))
    .flatMap(({ children }) => children.flatMap((child) => (child.type === "sequence" ? [child.slot] : [])))
    .filter((slot) => slot !== NONE);
}
