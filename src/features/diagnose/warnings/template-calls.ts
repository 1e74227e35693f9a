// A template builds a term, and computes only in `$(…)`. So `{title: upper(?t)}` stores a call of upper, and no string.
import { CALL, LIST, RECORD, STRING, SYMBOL } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import type { Misreading } from "../../../dag/text/misreading";
import { showName } from "../../../dag/text/printer";
import { type Branch, type Statement, type Syntax, usesIn } from "../../../query/syntax/syntax";
import { DATE_FUNCTIONS } from "../../../query/values/functions/dates";
import { REGEX_FUNCTIONS } from "../../../query/values/functions/regexes";
import { nameOf } from "../../../query/values/functions/table";
import { TEXT_FUNCTIONS } from "../../../query/values/functions/text";
import { occurrencesIn, type Setting, valuesAt } from "./slot-values";

const TEXT_FUNCTION_NAMES = new Set([...TEXT_FUNCTIONS, ...REGEX_FUNCTIONS, ...DATE_FUNCTIONS].map(nameOf));

const isCall = (syntax: Syntax): syntax is Branch =>
  syntax.type === "branch" && syntax.kind === CALL && !syntax.headIsSlot;

/** The calls in a rule's template that look as if they were meant to compute. */
export function* templateCalls(rule: Statement, setting: Setting): Generator<Misreading> {
  if (!rule.template) return;
  const matched = rule.sources.flatMap(({ pattern }) => (pattern ? [...usesIn(pattern).keys()] : []));
  const occurrences = rule.sources.flatMap((source) => occurrencesIn(source, rule, setting));

  /** Rules about lists or formulas have their own `length` and `concat`, which they also match, or find in the store. */
  const isFunction = (head: string): boolean =>
    (TEXT_FUNCTION_NAMES.has(head) || setting.isUserFunction(head)) &&
    !matched.some((part) => isCall(part) && part.head === head) &&
    !setting.vocabulary.hasHead(CALL, head);

  function valuesOf(syntax: Syntax): Term[] {
    if (syntax.type !== "slot") return [setting.constant(syntax) ?? []].flat();
    const first = occurrences.find((each) => each.syntax.type === "slot" && each.syntax.name === syntax.name);
    return first ? [...valuesAt(first, setting, "sample")] : [];
  }

  /** A call that is given text, or that fills a field of a record from plain data. */
  function looksComputed(call: Branch, isField: boolean): boolean {
    const kinds = [...usesIn(call).keys()].flatMap(valuesOf).map(({ label }) => label.kind);
    if (kinds.includes(CALL)) return false;
    return kinds.includes(STRING) || (isField && (kinds.includes(LIST) || kinds.every((kind) => kind !== SYMBOL)));
  }

  const parts = new Map([[rule.template, false]]);
  for (const [part, isField] of parts) {
    if (isCall(part) && isFunction(part.head) && looksComputed(part, isField)) yield slipAt(part);
    else if (part.type === "branch") for (const child of part.children) parts.set(child, part.kind === RECORD);
  }
}

function slipAt({ at, head }: Branch): Misreading {
  const call = `${showName(head)}(…)`;
  return {
    offset: at,
    code: "call-in-template",
    reason: `A template does not compute ${call}: it stores the call as it is written.`,
    hint:
      head === "length"
        ? `to compute a number, write $(${call})`
        : `modify computes its values, as in modify ?r @ PATTERN set ?r.field = ${call}`,
  };
}
