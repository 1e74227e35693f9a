import { showName } from "../../../dag/text/printer";
import { Rational } from "../../../dag/value/rational";
import { asCall, faultAt, partsOf, partsOfStatement, type Statement, type Syntax } from "../../syntax/syntax";
import type { Definition } from "./definition";
import { slotName } from "./synthesis";

// In a cycle with min or max, a better value must never lead to a worse result, or the answer would depend on which
// facts were found first. This checks that a definition uses the cycle's values only in ways that keep their order.

/** The functions that are monotonic, each with the number of its leading arguments in which it is. */
const KEEPS_ORDER = new Map([
  ["+", 2],
  ["min", Infinity],
  ["max", Infinity],
  ["floor", 1],
  ["ceil", 1],
  ["round", 1],
]);

/** Whether two values are written alike. */
function alike(a: Syntax, b: Syntax): boolean {
  if (a.type === "slot") return a.name === slotName(b);
  if (a.type === "leaf") return b.type === "leaf" && a.term.equals(b.term);
  const x = asCall(a);
  const y = asCall(b);
  if (!x || x.query || x.head !== y?.head || x.children.length !== y.children.length) return false;
  return x.children.every((child, i) => alike(child, y.children[i]));
}

/**
 * Refuses a definition that is not monotonic in the values of its cycle's `min` or `max`. `values` are the patterns
 * that read those values. The result has whatever such a value is multiplied or divided by, as `?k` in `?n * ?k`. Those
 * factors are checked when the view runs, since a negative one would reverse the order.
 */
export function checkMonotonic(
  { name, args, aggregates, statement }: Definition,
  best: "min" | "max",
  values: readonly Syntax[],
  isUserFunction: (head: string) => boolean,
): Syntax[] {
  const refuse = ({ at }: Syntax, what: string): never => {
    const reason = `In its cycle, ${showName(name)} ${what}, so its answer could depend on the order of work.`;
    const test = best === "min" ? "?n < 9" : "?n > 9";
    const hint = `it may only go into ${best}(…) by +, -, *, min or max, or into a test that a better value passes too, as in ${test}`;
    throw faultAt(statement.text, at, "bad-view", reason, hint);
  };
  const names = new Set<string>();
  for (const value of values) {
    if (value.type === "any") continue;
    if (value.type !== "slot" || names.has(value.name)) refuse(value, `asks for one particular value of ${best}`);
    names.add(slotName(value)!);
  }
  const factors: Syntax[] = [];
  /** The first use of one of the cycle's values in `syntax`, not counting the patterns that bind them. */
  const useIn = (syntax: Syntax): Syntax | undefined => {
    if (values.includes(syntax)) return undefined;
    const named = "name" in syntax ? syntax.name : syntax.type === "branch" && syntax.headIsSlot ? syntax.head : "";
    return names.has(named ?? "") ? syntax : partsOf(syntax).map(useIn).find(Boolean);
  };
  const checkUnused = (syntax: Syntax | undefined): void => {
    const use = syntax && useIn(syntax);
    if (use) refuse(use, `uses the value of ${best} in a way that may not keep its order`);
  };

  function checkRising(syntax: Syntax, mayScale: boolean): void {
    const call = asCall(syntax);
    if (syntax.type === "slot" || !useIn(syntax)) return;
    if (!call || isUserFunction(call.head)) return checkUnused(syntax);
    const { head, children } = call;
    let rising = children.slice(0, head === "-" ? children.length - 1 : (KEEPS_ORDER.get(head) ?? 0));
    if (head === "if" && children.length === 3) {
      const [test, ...branches] = children;
      const sides = /^[<>]=?$/.test(asCall(test)?.head ?? "") ? partsOf(test) : [];
      // This is min or max, spelled out.
      const picks =
        sides.length === 2 &&
        [sides, sides.toReversed()].some((two) => two.every((side, i) => alike(side, branches[i])));
      if (!picks) checkUnused(test);
      return branches.forEach((branch) => checkRising(branch, mayScale));
    }
    if ((head === "*" || head === "/") && children.length === 2) {
      rising = children.filter((child, i) => useIn(child) && (i === 0 || head === "*"));
      for (const factor of rising.map((child) => children[child === children[0] ? 1 : 0])) {
        const constant = factor.type === "leaf" ? Rational.of(factor.term) : undefined;
        if (constant ? constant.numerator < 0n : !mayScale) checkUnused(syntax);
        if (!constant) factors.push(factor);
      }
    }
    for (const child of children) {
      if (rising.includes(child)) checkRising(child, mayScale);
      else checkUnused(child);
    }
  }

  function checkTest(syntax: Syntax, holds: boolean): void {
    const call = asCall(syntax);
    if (!call || !useIn(syntax)) return checkUnused(syntax);
    const { head, children, query } = call;
    if (head === "and" || head === "or" || head === "not") {
      return children.forEach((child) => checkTest(child, head === "not" ? !holds : holds));
    }
    if (head === "exists" && query && !isUserFunction(head)) return checkStatement(query, holds);
    if (!/^[<>]=?$/.test(head) || children.length !== 2) return checkUnused(syntax);
    const [better, other] = ((head[0] === "<") === (best === "min")) === holds ? children : children.toReversed();
    checkRising(better, false);
    checkUnused(other);
  }

  function checkStatement(inner: Statement, holds: boolean): void {
    const { sources, guard, limit, offset, select } = inner;
    const joined = sources.filter(({ query, optional }) => query && !optional);
    if (select || limit || offset) return partsOfStatement(inner).forEach(checkUnused);
    partsOfStatement({
      ...inner,
      sources: sources.filter((source) => !joined.includes(source)),
      guard: undefined,
    }).forEach(checkUnused);
    for (const { query } of joined) checkStatement(query!, holds);
    if (guard) checkTest(guard, holds);
  }

  args.forEach((arg, i) => (aggregates[i] ? checkRising(arg, true) : checkUnused(arg)));
  checkStatement(statement, true);
  return factors;
}
