import { record } from "../../dag/build";
import { RECORD } from "../../dag/label";
import type { Term } from "../../dag/term";
import { matcherOf } from "../../query/match/matcher";
import type { Part } from "../../query/match/part";
import { hasHead, NONE, type Pattern, type Shape, slotsIn, withoutBinders } from "../../query/match/pattern";
import type { Source } from "../../query/match/source";
import type { MatchState } from "../../query/match/state";
import type { Take } from "../../query/values/template";
import type { Rewrite } from "./rule";

/**
 * With a record at the top of both sides, a rule keeps the fields that its pattern does not name, and the head if
 * neither side names one. This adds them to `built`, the filled template. For other rules it gives `built`.
 */
export function withKeptFields(
  { source, syntax: { template } }: Rewrite,
  subject: Term,
  built: Term,
  state: MatchState,
  take: Take,
): Term {
  if (template.type !== "branch" || template.kind !== RECORD || subject.label.kind !== RECORD) return built;
  const pattern = matchedTop(source.pattern, source, subject, state);
  if (pattern?.type !== "shape") return built;
  const named = namedFields(pattern, state);
  // The subject's fields stay in their order, and new ones follow.
  const fields = new Map<string, Term>();
  const given = built.fields!;
  for (const [name, child] of subject.fields!) {
    if (given.has(name) || !named.includes(name)) fields.set(name, given.get(name) ?? take(child, NONE));
  }
  for (const [name, child] of given) fields.set(name, child);
  const headless = !template.headIsSlot && template.head === "" && !hasHead(pattern);
  return record(headless ? subject.label.name : built.label.name, [...fields.keys()], [...fields.values()]);
}

function namedFields({ fields, allFields }: Shape, { values }: MatchState): readonly (string | undefined)[] {
  return (
    allFields
      ?.filter(({ spread }) => !spread)
      .map(({ name, slot }) => name ?? (slot === NONE ? undefined : values[slot]?.value)) ?? fields
  );
}

const matchers = new WeakMap<Pattern, Part>();

/** The top of `pattern`. Of alternatives, it is that of the first one that gives the bindings in `state`. */
function matchedTop(pattern: Pattern, source: Source, subject: Term, state: MatchState): Pattern | undefined {
  const top = withoutBinders(pattern);
  if (top.type !== "either") return top;
  const slots = slotsIn(top).filter((slot) => source.slots.includes(slot));
  const unset = slots.filter((slot) => state.values[slot] === undefined);
  const matching = top.options.filter((option) => {
    // Under strict, the match in hand has already claimed the nodes.
    if (!matchers.has(option))
      matchers.set(option, matcherOf(option, { laws: source.laws.lenient(), bags: source.bags }));
    const mark = state.mark();
    const bindsNoMore = (): boolean => unset.every((slot) => state.values[slot] === undefined);
    const found = matchers.get(option)!.search(subject, state, undefined, bindsNoMore);
    state.undo(mark);
    return found;
  });
  const bindsAll = (option: Pattern): boolean =>
    slots.every((slot) => unset.includes(slot) || slotsIn(option).includes(slot));
  const option = matching.find(bindsAll) ?? matching[0];
  return option && matchedTop(option, source, subject, state);
}
