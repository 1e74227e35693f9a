import { make } from "../../dag/build";
import { type Label, RECORD } from "../../dag/label";
import type { Step } from "../../dag/path";
import type { Term } from "../../dag/term";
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

/** The index keys of a source, in pre-order. */
export function indexKeysOf({ pattern, laws, required }: Source): IndexKey[] {
  const indexKeys: IndexKey[] = [];

  function value(term: Term | undefined, route: readonly Rung[]): Term | undefined {
    if (!term) return undefined;
    const whole = laws.any && term.first !== undefined ? undefined : term;
    indexKeys.push({ route, label: term.label, term: whole, spelledOut: false });
    return whole;
  }

  function visit(part: Pattern, route: readonly Rung[]): Term | undefined {
    if (part.type === "value") return value(part.term, route);
    if (part.type === "slot") return value(required.get(part.slot), route);
    if (part.type === "bind") return visit(part.pattern, route);
    if (part.type !== "shape") return undefined;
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
    if (lawful || anyHead || label.kind === RECORD || !terms.every((term) => term !== undefined)) return undefined;
    return (indexKey.term = make(label, terms));
  }

  visit(pattern, []);
  return indexKeys;
}
