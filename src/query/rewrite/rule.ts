import { LivedagError } from "../../dag/error";
import type { Term } from "../../dag/term";
import type { MatchState, PartOfChain } from "../match/state";
import { flatten } from "../match/laws";
import { NONE } from "../match/pattern";
import { type Environment, type Plan, planOf } from "../plan/plan";
import { readRule } from "../plan/query";
import { faultAt } from "../syntax/syntax";
import { chainOf, type Take } from "../values/template";
import { withKeptFields } from "./record-rule";

/** A rule for `normalize`, with the name that errors call it by. */
export interface Rule {
  readonly name: string;
  readonly plan: Plan;
}

/** Compiles a rule for `normalize`. An error in its text has the rule's name for a file name. */
export function ruleOf(name: string, text: string, environment: Environment): Rule {
  try {
    const plan = planOf(readRule(text), environment);
    checkPlaceless(plan);
    return { name, plan };
  } catch (error) {
    if (!(error instanceof LivedagError) || !error.at) throw error;
    throw new LivedagError(error.code, error.reason, { at: { ...error.at, file: `<rule ${name}>` }, hint: error.hint });
  }
}

const asItIs: Take = (value) => value;

/**
 * What takes the place of `subject`, where the rule has matched with the bindings in `state`.
 * `take` gives what to insert for a part of the subject; for a part that no slot binds, its `slot` is NONE.
 */
export function replacement(
  plan: Plan,
  subject: Term,
  chain: PartOfChain | undefined,
  state: MatchState,
  take = asItIs,
): Term {
  const built = plan.template!.build(state, take)!;
  if (chain && chain.taken.length < chain.operands.length) {
    const first = Math.min(...chain.taken);
    const [start, kept] = untouchedStart(subject, chain.operands.length, first);
    const operands = chain.operands.flatMap((operand, i) => {
      if (i < kept) return i === 0 ? [take(start!, NONE)] : [];
      return i === first ? [built] : chain.taken.includes(i) ? [] : [take(operand, NONE)];
    });
    return chainOf(subject.label, operands)!;
  }
  return withKeptFields(plan.sources[0], plan.statement, subject, built, state, take);
}

/** The longest link at the left end of a chain that may be shared, and has at most `most` operands; and their number. */
function untouchedStart(top: Term, operands: number, most: number): [link: Term | undefined, operands: number] {
  const isLink = (term: Term | undefined): term is Term => term !== undefined && term.label.equals(top.label);
  for (let link: Term | undefined = top; isLink(link) && link.pinned; link = link.first) {
    if (operands <= most) return [link, operands];
    for (const later of link.childArray().slice(1)) operands -= isLink(later) ? flatten(later).length : 1;
  }
  return [undefined, 0];
}

/** Refuses a rule that depends on a node's place, since a normal form is remembered for all the places of a term. */
function checkPlaceless({ statement, needs }: Plan): void {
  const { sources, order, limit, text } = statement;
  const uses: [what: string, at: number | undefined][] = [
    ["a join", sources[1]?.at],
    ["order by", order[0]?.value.at],
    ["limit", limit?.at],
    ...(["inside", "key", "shared", "same"] as const).map((need): [string, number | undefined] => [
      need,
      needs.get(need),
    ]),
  ];
  const [what, at] = uses.find(([, at]) => at !== undefined) ?? [];
  if (at === undefined) return;
  const reason = `A rule for normalize cannot use ${what}, which depends on a node's place.`;
  throw faultAt(text, at, "bad-rule", reason, "rewrite takes such rules");
}
