import { RECORD } from "../../../../dag/label";
import { NONE, type Pattern, walk } from "../../../../query/match/pattern";
import { type Branch, conjuncts, isCall, type Syntax, usesIn } from "../../../../query/syntax/syntax";
import type { Rewrite } from "../../rule";

/** One side of a condition: a template, and whether it stands in `normal`. */
export function sideOf(syntax: Syntax): [template: Syntax, normal: boolean] {
  return isCall(syntax, "normal", 1) ? [syntax.children[0], true] : [syntax, false];
}

function isPlainTemplate(root: Syntax): boolean {
  return [...usesIn(root)].every(([syntax, uses]) =>
    syntax.type === "branch"
      ? uses === 1 && syntax.kind !== RECORD && !syntax.headIsSlot
      : syntax.type === "leaf" || syntax.type === "slot",
  );
}

function isPlainCondition(syntax: Syntax): boolean {
  if (!["=", "==", "!="].some((head) => isCall(syntax, head, 2))) return false;
  const sides = (syntax as Branch).children.map(sideOf);
  return sides.every(([template, normal]) => isPlainTemplate(template) && (normal || template.type !== "branch"));
}

/** Whether a rule is of the classical kind: fixed heads and arities, and conditions that compare normal forms. */
export function isClassical({ source: { pattern, atRoot, laws }, callsUserFunction, syntax }: Rewrite): boolean {
  const isPlain = (part: Pattern): boolean =>
    part.type === "shape"
      ? part.label.kind !== RECORD && part.headSlot === NONE
      : part.type === "slot" || part.type === "any";
  if (atRoot || laws.any || callsUserFunction || pattern.type !== "shape" || !walk(pattern).every(isPlain))
    return false;
  return isPlainTemplate(syntax.template) && conjuncts(syntax.guard).every(isPlainCondition);
}
