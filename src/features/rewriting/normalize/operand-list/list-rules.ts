import { CALL, type Label } from "../../../../dag/label";
import { operandsOf } from "../../../../query/match/matcher";
import { hasHead, NONE, type Pattern, walk, withoutBinders } from "../../../../query/match/pattern";
import type { Source } from "../../../../query/match/source";
import type { Rule } from "../../rule";
import { LocalRule, MAX_PARTS } from "./local-rule";

/** A shorter list is not worth opening. */
export const MIN_OPERANDS = 2 * MAX_PARTS;

/** A rule that could apply to a long list. */
export interface ListRule {
  readonly index: number;
  readonly atRoot: boolean;
  /** Undefined if the rule needs the whole list as a term. */
  readonly local: LocalRule | undefined;
  /** Whether it could apply at the inner links of a chain, which an `OperandList` does not have. */
  readonly seesLinks: boolean;
}

/** The rules that could apply to the long lists with one label. */
export class ListRules {
  /** Those that want no particular head among the operands. */
  readonly general: ListRule[] = [];
  /**
   * The other rules, each under the hash of one head that it needs: of its heads, the one that the fewest rules need.
   */
  readonly byHead = new Map<number, ListRule[]>();
  private readonly local = new Set<number>();

  constructor(
    rules: readonly Rule[],
    readonly label: Label,
    readonly isChain: boolean,
  ) {
    const wanted = rules.map(({ source }) => this.headsWanted(source));
    const demand = new Map<number, number>();
    for (const head of wanted.flatMap((heads) => heads ?? [])) demand.set(head, (demand.get(head) ?? 0) + 1);
    rules.forEach((rule, index) => {
      const heads = wanted[index];
      if (!heads) return;
      const { laws, atRoot } = rule.source;
      const seesLinks = isChain && !laws.associates(label);
      const listRule = { index, atRoot, seesLinks, local: seesLinks ? undefined : LocalRule.of(rule) };
      if (listRule.local) this.local.add(index);
      const [rarest] = heads.sort((a, b) => demand.get(a)! - demand.get(b)!);
      if (rarest === undefined) this.general.push(listRule);
      else if (!this.byHead.get(rarest)?.push(listRule)) this.byHead.set(rarest, [listRule]);
    });
  }

  isLocal(index: number): boolean {
    return this.local.has(index);
  }

  /** The heads that a list's operands must include for `source` to match. Undefined if it never does. */
  private headsWanted({ pattern, laws }: Source): number[] | undefined {
    const { label, isChain } = this;
    const top = withoutBinders(pattern);
    const mayMatch = laws.theory?.mayMatch(top, label);
    if (mayMatch !== undefined) return mayMatch ? [] : undefined;
    if (top.type === "value") return top.term.label.equals(label) ? [] : undefined;
    if (top.type !== "shape") return [];
    if (top.headSlot === NONE ? !top.label.equals(label) : top.label.kind !== CALL || label.kind !== CALL) {
      return undefined;
    }
    const operands = operandsOf(top, laws);
    if (operands.every(({ type }) => type !== "sequence")) {
      const atLinks = isChain && !laws.associates(label) && operands.length === 2;
      const inPart = laws.associates(label) && hasHead(top);
      if (!atLinks && !inPart && operands.length < MIN_OPERANDS) return undefined;
    }
    // Under algebra, an operand can match a part with another head.
    return laws.algebra || walk(top).some(({ type }) => type === "optional")
      ? []
      : operands.flatMap(headOf).filter((head) => !isChain || head !== label.headHash);
  }
}

function headOf(operand: Pattern): number[] {
  const part = withoutBinders(operand);
  if (part.type === "value") return [part.term.label.headHash];
  return part.type === "shape" && hasHead(part) ? [part.label.headHash] : [];
}
