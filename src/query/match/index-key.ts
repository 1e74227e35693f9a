import { make } from "../../dag/build";
import { type Label, RECORD } from "../../dag/label";
import type { Step } from "../../dag/path";
import type { Term } from "../../dag/term";
import { hasOtherSpellings, looseRungOf, topHeadsOf } from "./algebra/indexing";
import { variantsOf } from "./alternatives";
import { operandsOf } from "./matcher";
import { hasHead, NONE, type Pattern, type Shape } from "./pattern";
import type { Source } from "./source";

/** One level of the way from a pattern's top down to one of its parts. */
export interface Rung {
  readonly shape: Shape;
  /** Undefined where the part may be any child. */
  readonly step: Step | undefined;
  /** Whether the part may be any operand of a chain, however deep. */
  readonly chain: boolean;
  /**
   * Under `algebra`, and for `?a?`: the heads of the calls between the part and the node that `shape` matches. There may
   * be any number of them, or none, as when `?a? + x` matches `x`. The label of `shape` then says nothing.
   */
  readonly through?: readonly Label[];
}

/** A node that every match of a pattern must have. The indexes of the store and of its watchers go by these. */
export interface IndexKey {
  readonly route: readonly Rung[];
  readonly label: Label;
  /** The whole node, if the pattern leaves nothing open in it. */
  term: Term | undefined;
  /** Whether its parts are index keys too. */
  readonly spelledOut: boolean;
  /** Whether its first two children must be equal. */
  twins?: boolean;
}

/** What index keys are read from. */
type Indexed = Pick<Source, "pattern" | "laws" | "required">;

const MAX_VARIANTS = 256;

/**
 * A list of index keys for each of a source's alternatives: every match has all the keys of at least one list.
 * Without `|` there is one list, that of `indexKeysOf`.
 */
export function indexKeysByAlternative({ pattern, laws, required }: Indexed): IndexKey[][] {
  return variantsOf(pattern, MAX_VARIANTS).flatMap((variant) => {
    const indexKeys = indexKeysOf({ pattern: variant, laws, required });
    const heads = topHeadsOf(variant, laws);
    return (
      heads?.map((label) => [{ route: [], label, term: undefined, spelledOut: true }, ...indexKeys]) ?? [indexKeys]
    );
  });
}

/** The index keys that every match of a source has, in pre-order. Alternatives and optional fields give none. */
export function indexKeysOf({ pattern, laws, required }: Indexed): IndexKey[] {
  const indexKeys: IndexKey[] = [];

  function value(term: Term | undefined, route: readonly Rung[]): Term | undefined {
    if (!term || (laws.algebra && hasOtherSpellings(term))) return undefined;
    const whole = laws.any && term.first !== undefined ? undefined : term;
    indexKeys.push({ route, label: term.label, term: whole, spelledOut: false });
    return whole;
  }

  function visit(part: Pattern, route: readonly Rung[]): Term | undefined {
    if (part.type === "value") return value(part.term, route);
    // Under algebra, a slot's value need not be a stored node, nor have the head of the one that it matches.
    if (part.type === "slot")
      return laws.algebra || route.some(({ through }) => through) ? undefined : value(required.get(part.slot), route);
    if (part.type === "bind") return visit(part.pattern, route);
    if (part.type !== "shape") return undefined;
    const loose = looseRungOf(part, laws, route.at(-1)?.through !== undefined);
    if (loose) {
      const { parts, through } = loose;
      for (const below of parts) visit(below, [...route, { shape: part, step: undefined, chain: true, through }]);
      return undefined;
    }
    const { label, fields } = part;
    const indexKey: IndexKey = { route, label, term: undefined, spelledOut: true };
    if (hasHead(part)) indexKeys.push(indexKey);
    const anyHead = part.headSlot !== NONE;
    const chain = label.kind !== RECORD && (anyHead ? laws.assoc.size > 0 : laws.associates(label));
    const operands = operandsOf(part, laws);
    const firstRun = operands.findIndex(({ type }) => type === "sequence");
    const lawful = chain || (label.kind !== RECORD && (anyHead ? laws.any : laws.commutes(label)));
    const [a, b] = operands;
    indexKey.twins =
      !laws.any && label.kind !== RECORD && a?.type === "slot" && b?.type === "slot" && a.slot === b.slot;
    const terms = operands.map((operand, i) => {
      const step = label.kind === RECORD ? fields[i] : lawful || (firstRun >= 0 && i > firstRun) ? undefined : i;
      return visit(operand, [...route, { shape: part, step, chain }]);
    });
    for (const field of part.allFields ?? []) {
      if (field.name === undefined) visit(field.pattern, [...route, { shape: part, step: undefined, chain: false }]);
    }
    if (lawful || anyHead || label.kind === RECORD || !terms.every((term) => term !== undefined)) return undefined;
    return (indexKey.term = make(label, terms));
  }

  visit(pattern, []);
  return indexKeys;
}
