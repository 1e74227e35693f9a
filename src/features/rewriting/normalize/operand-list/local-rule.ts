import { list, symbol } from "../../../../dag/build";
import { CALL, LIST } from "../../../../dag/label";
import type { Term } from "../../../../dag/term";
import { separateChains } from "../../../../query/match/alternatives";
import { flatten } from "../../../../query/match/laws";
import { matcherOf, operandsOf } from "../../../../query/match/matcher";
import type { Part } from "../../../../query/match/part";
import { NONE, type Pattern, type Shape, slotsIn } from "../../../../query/match/pattern";
import type { MatchState } from "../../../../query/match/state";
import { type Syntax, usesIn } from "../../../../query/syntax/syntax";
import { type Rewrite, slotNamedBy } from "../../rule";

/** The most operands that a local rule takes. */
export const MAX_PARTS = 8;

/** Stands for all the operands that a sequence slot carries over. It is known by identity. */
const CARRIED = list([symbol("...")]);
const CARRIED_SEQUENCE = list([CARRIED]);

/** The new operands of a list, by where they go. */
interface Insertions {
  readonly atStart: readonly Term[];
  /** Where the first operand that was taken stood. */
  readonly inPlace: readonly Term[];
  readonly atEnd: readonly Term[];
}

/**
 * A rule that takes a few operands of a list and leaves the others as they are, without looking at them:
 * `?x + 0 => ?x modulo ac(+)`, `0 + ...?r => 1 + ...?r modulo ac(+)`, or `[...?l, ?x, ?x, ...?r] => [...?l, ?x, ...?r]`.
 */
export class LocalRule {
  readonly parts: readonly Part[];
  /** The slots of each part. */
  readonly slots: readonly (readonly number[])[];
  readonly inAnyOrder: boolean;
  /** In order: whether its first part must take the list's first operand, and its last part the last. */
  readonly fromStart: boolean;
  readonly toEnd: boolean;
  private readonly sequences: readonly number[];

  /** Undefined for a rule of another kind. */
  static of(rule: Rewrite): LocalRule | undefined {
    const { pattern, laws } = rule.source;
    if (pattern.type !== "shape" || pattern.headSlot !== NONE) return undefined;
    // A sum or a product of `algebra` has a matcher of its own.
    if (laws.theory?.mayMatch(pattern, pattern.label) !== undefined) return undefined;
    if (pattern.label.kind !== CALL && pattern.label.kind !== LIST) return undefined;
    // A chain that `let` names in a template stays nested, which an `OperandList` cannot show.
    if ([...usesIn(rule.syntax.template).values()].some((uses) => uses > 1)) return undefined;
    const operands = operandsOf(pattern, laws);
    const parts = operands.filter(({ type }) => type !== "sequence").length;
    if (parts === 0 || parts > MAX_PARTS || separateChains(pattern, operands, laws)) return undefined;
    const isLocal =
      parts === operands.length ? laws.associates(pattern.label) : carriesSequences(rule, pattern, operands);
    return isLocal ? new LocalRule(rule, pattern, operands) : undefined;
  }

  private constructor(
    readonly rule: Rewrite,
    private readonly shape: Shape,
    operands: readonly Pattern[],
  ) {
    const { setting, laws } = rule.source;
    const patterns = operands.filter(({ type }) => type !== "sequence");
    this.parts = patterns.map((pattern) => matcherOf(pattern, setting, false));
    this.slots = patterns.map(slotsIn);
    this.sequences = operands.flatMap((operand) => (operand.type === "sequence" ? [operand.slot] : []));
    this.inAnyOrder = laws.commutes(shape.label);
    this.fromStart = this.sequences.length > 0 && operands[0].type !== "sequence";
    this.toEnd = this.sequences.length > 0 && operands.at(-1)!.type !== "sequence";
  }

  /** Whether the rule applies, now that its parts have matched. */
  accepts(state: MatchState): boolean {
    for (const slot of this.sequences) state.bind(slot, CARRIED_SEQUENCE, undefined);
    return this.rule.source.accepts(state);
  }

  /** Fills in the template, after `accepts`. */
  insertions(state: MatchState): Insertions {
    const { rule, sequences } = this;
    const { label } = this.shape;
    const built = rule.template.build(state)!;
    const isChain = rule.source.laws.associates(label);
    const terms = !isChain ? built.childArray() : built.label.equals(label) ? flatten(built) : [built];
    if (!this.inAnyOrder || sequences.length === 0) {
      return { atStart: [], inPlace: terms.filter((term) => term !== CARRIED), atEnd: [] };
    }
    const at = terms.indexOf(CARRIED);
    return { atStart: terms.slice(0, at), inPlace: [], atEnd: terms.slice(at + 1) };
  }
}

/** Whether the rule's only use of the sequence slots among `operands` is to put them back, in a list of the same kind. */
function carriesSequences({ source, syntax, slots }: Rewrite, { label }: Shape, operands: readonly Pattern[]): boolean {
  const isSameKind = (part: Syntax): boolean =>
    part.type === "branch" && part.kind === label.kind && part.head === label.name && !part.headIsSlot;
  const open = (parent: Syntax): Syntax[] =>
    (parent.type === "branch" ? parent.children : []).flatMap((child) =>
      source.laws.associates(label) && isSameKind(child) ? open(child) : [child],
    );
  const written = isSameKind(syntax.template) ? open(syntax.template) : [];
  const mentions = [syntax.template, syntax.guard].flatMap((root) => (root ? [...usesIn(root).keys()] : []));
  const slotOf = (part: Syntax): number | undefined => {
    const name = slotNamedBy(part);
    return name === undefined ? undefined : slots.get(name);
  };
  const sequences = operands.flatMap((operand, at) =>
    operand.type === "sequence" ? [{ slot: operand.slot, at }] : [],
  );
  const inAnyOrder = source.laws.commutes(label);
  if (inAnyOrder && sequences.length > 1) return false;
  return sequences.every(({ slot, at }) => {
    const [mention, another] = mentions.filter((part) => slotOf(part) === slot);
    if (another || mention?.type !== "sequence") return false;
    if (operands.some((operand, i) => i !== at && slotsIn(operand).includes(slot))) return false;
    if (inAnyOrder) return written.includes(mention);
    return at === 0 ? written[0] === mention : at === operands.length - 1 && written.at(-1) === mention;
  });
}
