import { equal } from "../../dag/equality";
import type { Laws } from "../match/laws";
import { equalValues, hashValue } from "../../dag/value/value";
import type { Equality } from "./logical";

/** `Term.equals`. */
export const EQUALS: Equality = { kind: "equals", hash: ({ hash }) => hash, same: equal };

/** A guard's `==`, under which `3/2` is `1.5`. */
export const BY_VALUE: Equality = { kind: "value", hash: hashValue, same: equalValues };

const known = new WeakMap<Laws, readonly [plain: Equality, bags: Equality]>();

/** What a repeated slot means under `laws`. A `bag` is a sequence slot whose elements may come in any order. */
export function equalityUnder(laws: Laws, bag: boolean): Equality {
  if (!laws.any && !laws.strict) return EQUALS;
  if (!known.has(laws)) {
    known.set(laws, [
      { kind: laws.any ? "laws" : "equals", hash: (term) => laws.hash(term), same: (a, b) => laws.same(a, b) },
      { kind: "laws", hash: (term) => laws.bagHash(term), same: (a, b) => laws.sameBag(a, b) },
    ]);
  }
  return known.get(laws)![bag ? 1 : 0];
}
