import { call, list, make } from "../../../src/dag/build";
import type { Term } from "../../../src/index";
import { parseStatement } from "../../language";
import type { Branch, Statement, Syntax } from "../../../src/query/syntax/syntax";
import { TESTS } from "../../oracle/functions";
import { Matcher } from "../../oracle/matcher";
import { type Bound, isCall, made, type Node, TooLarge } from "../../oracle/nodes";
import { compute } from "../../oracle/numbers";

// What rules do to a tree, straight from the manual: with the brute-force matcher, and with nothing remembered.
// Below its top, a pattern here must match in one way only. A guard is one test, such as `?a > ?b`.

const operandsOf = (term: Term, head: string): Term[] =>
  isCall(term, head) ? term.children.flatMap((child) => operandsOf(child, head)) : [term];
const chainOf = (head: string, operands: Term[]) =>
  operands.flatMap((operand) => operandsOf(operand, head)).reduce((left, right) => call(head, [left, right]));
const nodesIn = (node: Node, head: string): Node[] =>
  isCall(node.term, head) ? node.children.flatMap((child) => nodesIn(child, head)) : [node];
const written = (syntax: Syntax, head: string): Syntax[] =>
  syntax.type === "branch" && syntax.head === head ? syntax.children.flatMap((part) => written(part, head)) : [syntax];

function computed(syntax: Syntax, bound: Bound): Term | undefined {
  if (syntax.type === "leaf") return syntax.term;
  if (syntax.type === "slot") return bound.get(syntax.name).term;
  const { head, children } = syntax as Branch;
  return compute(head, ...children.map((child) => computed(child, bound)));
}

function filled(syntax: Syntax, bound: Bound, rule: Statement): Term | undefined {
  if (syntax.type !== "branch") return computed(syntax.type === "computed" ? syntax.value : syntax, bound);
  const isChain = rule.assoc.has(syntax.head);
  const children = (isChain ? written(syntax, syntax.head) : syntax.children).flatMap((child) =>
    child.type === "sequence" ? bound.get(child.name).term.children : [filled(child, bound, rule)],
  );
  if (children.includes(undefined)) return undefined;
  return isChain ? chainOf(syntax.head, children) : syntax.head === "" ? list(children) : call(syntax.head, children);
}

/** What the first match of a rule makes of `term`, if it has one. */
function applied(rule: Statement, term: Term): Term | undefined {
  const node = made(term);
  let { pattern } = rule.sources[0];
  const whole = pattern.type === "bind" ? pattern.name : undefined;
  if (pattern.type === "bind") pattern = pattern.pattern;
  const isChain = pattern.type === "branch" && rule.assoc.has(pattern.head);
  const parts = pattern.type !== "branch" ? [] : isChain ? written(pattern, pattern.head) : pattern.children;
  // Naming each part shows which operand it has taken.
  const children = parts.map((part, i): Syntax =>
    part.type === "sequence" ? part : { type: "bind", name: `#${i}`, pattern: part, at: 0 },
  );
  if (pattern.type === "branch") pattern = { ...pattern, children };
  const operands = isChain ? nodesIn(node, term.head) : node.children;
  const ways = new Matcher(rule, {}).match(pattern, node, new Map(whole ? [[whole, node]] : []), true).map((bound) => ({
    bound,
    taken: children.flatMap((part) => (part.type === "bind" ? [operands.indexOf(bound.get(part.name))] : [])),
  }));
  ways.sort((a, b) => a.taken.reduce((sign, position, i) => sign || position - b.taken[i], 0));
  const guard = rule.guard as Branch;
  for (const { bound, taken } of ways) {
    if (guard && !TESTS[guard.head](...guard.children.map((child) => computed(child, bound)))) continue;
    const built = filled(rule.template, bound, rule);
    if (!built) continue;
    const insertsWhole = whole && rule.text.split("=>")[1].includes(`?${whole}`);
    if (!isChain || insertsWhole || taken.length < parts.length || taken.length === operands.length) return built;
    const first = Math.min(...taken);
    return chainOf(
      term.head,
      operands.flatMap((operand, i) => (i === first ? [built] : taken.includes(i) ? [] : [operand.term])),
    );
  }
  return undefined;
}

function appliedBelow(parent: Term | undefined, rule: Statement, term: Term): Term | undefined {
  const isLink = term.kind === "call" && rule.assoc.has(term.head) && parent && isCall(parent, term.head);
  return isLink ? undefined : applied(rule, term);
}

/** One pass of `rewrite`. */
export function rewritten(text: string, root: Term): Term {
  const rule = parseStatement(text);
  const visit = (term: Term, parent?: Term): Term =>
    appliedBelow(parent, rule, term) ??
    make(
      term.label,
      term.children.map((child) => visit(child, term)),
    );
  return visit(root);
}

/** The result of `normalize` for one root. */
export function normalized(texts: string[], root: Term): Term {
  const rules = texts.map((text) => parseStatement(text));
  let steps = 0;
  const visit = (before: Term, parent?: Term): Term => {
    const term = make(
      before.label,
      before.children.map((child) => visit(child, before)),
    );
    for (const rule of rules) {
      const next = appliedBelow(parent, rule, term);
      if (next && ++steps > 200) throw new TooLarge();
      if (next) return visit(next, parent);
    }
    return term;
  };
  return visit(root);
}
