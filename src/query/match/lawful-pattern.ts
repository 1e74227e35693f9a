import { faultAt, type Statement } from "../syntax/syntax";
import { Laws, type TheoryMaker } from "./laws";
import { type Pattern, walk } from "./pattern";

// What the laws of a query mean for its patterns, before anything is matched.

/** The laws that a statement's `strict` and `modulo` give. */
export function lawsOf(
  { strict, comm, assoc, algebra }: Pick<Laws, "comm" | "assoc"> & Pick<Statement, "strict" | "algebra">,
  makeTheory: TheoryMaker | undefined,
): Laws {
  return new Laws(makeTheory, strict ?? false, comm, assoc, algebra);
}

/** Refuses a pattern that has no meaning under `laws`. It stands at the offset `at` of the query's `text`. */
export function checkUnderLaws(pattern: Pattern, laws: Laws, text: string, at: number): void {
  const hasAc = ["+", "*"].some((head) => laws.comm.has(head) && laws.assoc.has(head));
  if (!hasAc && walk(pattern).some(({ type }) => type === "optional")) {
    const reason = "A slot like ?a? has a meaning only under modulo algebra, ac(+) or ac(*).";
    throw faultAt(text, at, "bad-pattern", reason, "add modulo algebra, or write ?a for one operand");
  }
  const fault = laws.theory?.faultIn(pattern);
  if (fault) throw faultAt(text, at, "bad-pattern", ...fault);
}
