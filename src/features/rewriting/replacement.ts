import type { Term } from "../../dag/term";
import { flatten } from "../../query/match/laws";
import { NONE, walk } from "../../query/match/pattern";
import type { MatchState, PartOfChain } from "../../query/match/state";
import { partsOf } from "../../query/syntax/syntax";
import { chainOf, type Take } from "../../query/values/template";
import { withKeptFields } from "./record-rule";
import type { Rewrite } from "./rule";

const asItIs: Take = (value) => value;

/**
 * What takes the place of `subject`, where the rule has matched with the bindings in `state`.
 * A rule about code may give a reason to leave the match alone instead.
 * `take` gives what to insert for a part of the subject; for a part that no slot binds, its `slot` is NONE.
 */
export function replacement(
  rule: Rewrite,
  subject: Term,
  chain: PartOfChain | undefined,
  state: MatchState,
  take = asItIs,
): Term | string {
  const built = rule.template.build(state, take)!;
  if (rule.code && !chain) {
    const code = rule.code.replace(subject, built, (name) => state.values[rule.slots.get(name)!]);
    if (typeof code === "string" || rule.code.refit) return code;
  }
  if (!chain || chain.taken.length === chain.operands.length) return withKeptFields(rule, subject, built, state, take);
  // `?n @` names the whole chain. A template that inserts it has put the other operands back itself.
  if (insertedNames(rule).some((slot) => state.values[slot] === subject)) return built;
  return chain.rebuild?.(built, (operand) => take(operand, NONE)) ?? withOtherOperands(subject, chain, built, take);
}

const inserted = new WeakMap<Rewrite, number[]>();

/**
 * The slots that name a part of the pattern, as `?n` does in `?n @ (?a + 0)`, and whose values the template inserts.
 */
function insertedNames(rule: Rewrite): readonly number[] {
  if (!inserted.has(rule)) {
    const parts = new Set([rule.syntax.template]);
    for (const part of parts)
      if (part.type !== "computed" && part.type !== "field") for (const below of partsOf(part)) parts.add(below);
    const used = new Set([...parts].map((part) => (part.type === "slot" ? rule.slots.get(part.name) : undefined)));
    const names = walk(rule.source.pattern).flatMap((part) => (part.type === "bind" ? [part.slot] : []));
    inserted.set(
      rule,
      names.filter((slot) => used.has(slot)),
    );
  }
  return inserted.get(rule)!;
}

/** `built` stands where the first operand that was taken stood. */
function withOtherOperands(subject: Term, { operands, taken }: PartOfChain, built: Term, take: Take): Term {
  const first = taken.reduce((a, b) => Math.min(a, b));
  const gone = new Set(taken);
  const [start, inStart] = untouchedStart(subject, operands.length, first);
  const kept = start ? [take(start, NONE)] : [];
  for (let i = inStart; i < operands.length; i++) {
    if (i === first) kept.push(built);
    else if (!gone.has(i)) kept.push(take(operands[i], NONE));
  }
  return chainOf(subject.label, kept)!;
}

/** The longest link at the left end of a chain that may be shared, and has at most `most` operands; and their number. */
function untouchedStart(top: Term, operands: number, most: number): [link: Term | undefined, operands: number] {
  const isLink = (term: Term | undefined): term is Term => term !== undefined && term.label.equals(top.label);
  for (let link: Term | undefined = top; isLink(link) && link.pinned && operands > 0; link = link.first) {
    if (operands <= most) return [link, operands];
    for (const later of link.childArray().slice(1)) operands -= isLink(later) ? flatten(later).length : 1;
  }
  return [undefined, 0];
}
