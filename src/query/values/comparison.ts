import { list } from "../../dag/build";
import { globTest } from "../../dag/glob";
import { LIST } from "../../dag/label";
import type { Term } from "../../dag/term";
import { asNumber, asText, compareValues, equalValues, type Value } from "../../dag/value/value";
import type { MatchState } from "../match/state";
import { afterDots, type Branch, type Syntax } from "../syntax/syntax";
import { condition, type Expression, fault, NOUNS, type Scope, type Type } from "./scope";
import { hasElement } from "./value-set";

// The operators of a guard that test two values.

/** Compiles an operand. */
type Compile = (syntax: Syntax) => Expression;

export const COMPARISONS = new Map<string, (a: Value, b: Value) => boolean>([
  ["=", equalValues],
  ["==", equalValues],
  ["!=", (a, b) => !equalValues(a, b)],
  ["<", (a, b) => compareValues(a, b) < 0],
  ["<=", (a, b) => compareValues(a, b) <= 0],
  [">", (a, b) => compareValues(a, b) > 0],
  [">=", (a, b) => compareValues(a, b) >= 0],
]);

/**
 * Refuses a comparison that can never hold, as `head(?x) == "f"`: one side is computed, and the kinds are sure to
 * differ.
 */
function checkComparable(scope: Scope, [left, a]: [Syntax, Type], [right, b]: [Syntax, Type]): void {
  const kinds = [a, b].map((type) => (type === "boolean" ? "symbol" : type));
  if (kinds.includes("any") || kinds[0] === kinds[1] || (left.type !== "branch" && right.type !== "branch")) return;
  const uses = (name: string): boolean => [left, right].some((side) => side.type === "branch" && side.head === name);
  const hint = uses("head")
    ? "a head is a symbol, as in head(?x) == sin or head(?x) == `+`"
    : uses("key")
      ? 'a key is a string, as in key(?x) == "a"'
      : ["lower", "upper", "concat", "trim", "fold", "replace", "extract"].some(uses)
        ? 'text comes out as a string, as in lower(?x) == "a"'
        : undefined;
  throw fault(
    scope,
    right,
    "bad-guard",
    `This compares ${NOUNS[a]} with ${NOUNS[b]}, and those are never alike.`,
    hint,
  );
}

export function comparison({ head, children: [left, right] }: Branch, scope: Scope, compile: Compile): Expression {
  const compare = COMPARISONS.get(head)!;
  const [a, b] = [compile(left), compile(right)];
  checkComparable(scope, [left, a.type], [right, b.type]);
  const holds = (state: MatchState): boolean => compare(a.value(state), b.value(state));
  const [low, high] = head[0] === ">" ? [b, a] : [a, b];
  const exceeds = head === "!=" ? undefined : low.exceeds;
  if (!exceeds) return { ...condition(holds), sides: [a, b] };
  const isStrict = head === "<" || head === ">";
  const holdsWithinBounds = (state: MatchState): boolean => {
    const limit = asNumber(high.value(state));
    return !(limit && exceeds(state, limit, isStrict)) && holds(state);
  };
  return { ...condition(holdsWithinBounds), sides: [a, b] };
}

/** `v in list`. */
export function membership([left, right]: readonly Syntax[], scope: Scope, compile: Compile): Expression {
  const needle = compile(left);
  if (right.type === "branch" && right.kind === LIST) {
    const written: Term[] = [];
    const computed: Expression[] = [];
    const lists: Expression[] = [];
    for (const child of right.children) {
      const spread = afterDots(child);
      if (spread) {
        lists.push(compile(spread));
        continue;
      }
      const option = compile(child);
      checkComparable(scope, [left, needle.type], [child, option.type]);
      if (child.type === "leaf") written.push(child.term);
      else computed.push(option);
    }
    const constants = list(written);
    return condition((state) => {
      const value = needle.value(state);
      return (
        hasElement(constants, value) ||
        computed.some((option) => equalValues(value, option.value(state))) ||
        lists.some((options) => hasElement(options.value(state), value))
      );
    });
  }
  const options = compile(right);
  const isOther = right.type === "parameter" && scope.shapeOf(right.name, right.at, ({ label }) => label.kind !== LIST);
  if ((options.type !== "any" && options.type !== "compound") || isOther) {
    throw fault(scope, right, "bad-guard", "in takes a list.", "write ?x in [a, b]");
  }
  return condition((state) => hasElement(options.value(state), needle.value(state)));
}

/** `v glob "a*"`. */
export function globbing([left, right]: readonly Syntax[], scope: Scope, compile: Compile): Expression {
  const [subject, glob] = [compile(left), compile(right)];
  if ((glob.type !== "any" && glob.type !== "string") || subject.type === "number" || subject.type === "compound") {
    throw fault(scope, right, "bad-guard", "glob tests a string or a symbol against a string.", 'write ?x glob "a*"');
  }
  let last = { text: "", test: globTest("") };
  return condition((state) => {
    const [text, pattern] = [asText(subject.value(state)), asText(glob.value(state))];
    if (text === undefined || pattern === undefined) return false;
    if (pattern !== last.text) last = { text: pattern, test: globTest(pattern) };
    return last.test(text);
  });
}
