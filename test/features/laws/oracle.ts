import { call, list, number } from "../../../src/dag/build";
import type { Term } from "../../../src/index";
import { parseStatement } from "../../language";
import type { Branch, Syntax } from "../../../src/query/syntax/syntax";
import { type Node, nodesOf, TooLarge } from "../../oracle/nodes";

// What a pattern means `modulo algebra`, by brute force, from the rules in the manual. It shares only the parser with
// the product. A term that it makes up is a flat call, such as `*`(-1, a, b).

type Bound = ReadonlyMap<string, Term>;
type Written = { head?: string; children: readonly unknown[] };

const is = (node: Written, head: string, arity = node.children.length) =>
  node.head === head && node.children.length === arity;
const isSum = (node: Written) => is(node, "+") || is(node, "-", 2);
const isProduct = (node: Written) => is(node, "*") || is(node, "/", 2) || is(node, "-", 1);
const valueOf = (term: Term | undefined) => (term?.kind === "number" ? Number(String(term)) : undefined);
const isReciprocal = (term: Term) => is(term, "/", 2) && valueOf(term.children[0]) === 1;
const flat = (head: string, operands: Term[]) =>
  operands.length > 1 ? call(head, operands) : (operands[0] ?? number(head === "+" ? "0" : "1"));

/** A product's operands as they are written, with undefined for each minus. */
function marked(term: Term): (Term | undefined)[] {
  const [a, b] = term.children;
  if (!isProduct(term) || isReciprocal(term)) return [term];
  if (term.head === "*") return term.children.flatMap(marked);
  return term.head === "-" ? [undefined, ...marked(a)] : [...marked(a), call("/", [number("1"), b])];
}

function withMinus(operands: Term[]): Term[] {
  const at = operands.findIndex((operand) => valueOf(operand));
  return at < 0 ? [number("-1"), ...operands] : operands.with(at, number(String(-valueOf(operands[at]))));
}

function factors(term: Term): Term[] {
  const all = marked(term);
  return all.filter((operand) => !operand).reduce(withMinus, all.filter(Boolean));
}

function summands(term: Term): Term[] {
  if (!isSum(term)) return [term];
  if (term.head === "+") return term.children.flatMap(summands);
  return [...summands(term.children[0]), flat("*", factors(call("-", [term.children[1]])))];
}

function withoutMinus(operands: Term[]): Term[] | undefined {
  const at = operands.findIndex((operand) => valueOf(operand) < 0);
  if (at < 0) return undefined;
  if (valueOf(operands[at]) === -1 && operands.length > 1) return operands.toSpliced(at, 1);
  return operands.with(at, number(String(-valueOf(operands[at]))));
}

/** The same text for terms that are the same under the laws. With `loosely`, `1 * (1 / b)` is `1 / b` too. */
function formOf(term: Term, loosely = false): string {
  const forms = (terms: readonly Term[]) => terms.map((each) => formOf(each, loosely));
  if (term.kind === "list") return `[${forms(term.children).sort()}]`;
  if (isSum(term)) return `sum(${forms(summands(term)).sort()})`;
  if (!isProduct(term) || isReciprocal(term)) return term.head ? `${term.head}(${forms(term.children)})` : `${term}`;
  const all = factors(term);
  const kept = loosely && all.some(isReciprocal) ? all.filter((operand) => valueOf(operand) !== 1) : all;
  return kept.length === 1 ? forms(kept)[0] : `product(${forms(kept).sort()})`;
}

const branch = (head: string, ...children: Syntax[]): Branch =>
  ({ type: "branch", head, children, fields: [] }) as Partial<Branch> as Branch;
const literal = (value: number): Syntax => ({ type: "leaf", term: number(String(value)), at: 0 });
const literalIn = (pattern: Syntax) => (pattern.type === "leaf" ? valueOf(pattern.term) : undefined);
const isOptional = (pattern: Syntax) => pattern.type === "slot" && pattern.optional;
const isDivisor = (pattern: Syntax) =>
  pattern.type === "branch" && is(pattern, "/", 2) && literalIn(pattern.children[0]) === 1;

function sumParts(pattern: Syntax): Syntax[] {
  if (pattern.type !== "branch" || !isSum(pattern)) return [pattern];
  const [a, b] = pattern.children;
  return [...sumParts(a), ...(pattern.head === "+" ? sumParts(b) : [branch("-", b)])];
}

function productParts(pattern: Syntax): (Syntax | undefined)[] {
  if (pattern.type !== "branch" || !isProduct(pattern) || isDivisor(pattern)) return [pattern];
  const [a, b] = pattern.children;
  if (pattern.head === "-") return [undefined, ...productParts(a)];
  return [...productParts(a), ...(pattern.head === "*" ? productParts(b) : [branch("/", literal(1), b)])];
}

function bind(name: string | undefined, value: Term, bound: Bound): Bound[] {
  if (name === undefined) return [bound];
  if (!bound.has(name)) return [new Map(bound).set(name, value)];
  return formOf(bound.get(name)) === formOf(value) ? [bound] : [];
}

/** Every way to give each part an operand of its own, and a `?a?` or a sequence slot the others. */
function share(head: string, parts: Syntax[], operands: Term[], bound: Bound, top: boolean): Bound[] {
  if (operands.length > 7) throw new TooLarge();
  const at = parts.findIndex((part) => !isOptional(part) && part.type !== "sequence");
  if (at >= 0) {
    return operands.flatMap((operand, i) =>
      match(parts[at], operand, bound).flatMap((next) =>
        share(head, parts.toSpliced(at, 1), operands.toSpliced(i, 1), next, top),
      ),
    );
  }
  const [rest] = parts as (Syntax & { name?: string })[];
  if (!rest) return top || operands.length === 0 ? [bound] : [];
  return bind(rest.name, rest.type === "sequence" ? list(operands) : flat(head, operands), bound);
}

function matchProduct(pattern: Branch, term: Term, bound: Bound, top: boolean): Bound[] {
  const all = productParts(pattern);
  let parts = all.filter(Boolean);
  const minuses = all.length - parts.length;
  const first = parts.findIndex((part) => literalIn(part));
  const value = first < 0 ? undefined : literalIn(parts[first]);
  const folds = minuses % 2 === 1 && (value < 0 || value === 1);
  if (folds) parts = parts.with(first, literal(-value));
  if (minuses > 0 && minuses % 2 === 0 && first < 0) parts = [literal(1), ...parts];
  const negated = minuses % 2 === 1 && !folds;
  const operands = negated ? withoutMinus(factors(term)) : factors(term);
  if (!operands || !(isProduct(term) || negated || (first >= 0 && parts.length === 1) || parts.some(isOptional)))
    return [];
  if (negated && parts.length === 1 && !isDivisor(parts[0])) return match(parts[0], flat("*", operands), bound);
  return share("*", parts, operands, bound, top);
}

function match(pattern: Syntax, term: Term, bound: Bound, top = false): Bound[] {
  if (pattern.type === "any") return [bound];
  if (pattern.type === "leaf") return formOf(pattern.term) === formOf(term) ? [bound] : [];
  if (pattern.type === "slot") return bind(pattern.name, term, bound);
  const { head, children } = pattern as Branch;
  if (isDivisor(pattern) && !top) return isReciprocal(term) ? match(children[1], term.children[1], bound) : [];
  if (isProduct(pattern as Branch)) return matchProduct(pattern as Branch, term, bound, top);
  if (isSum(pattern as Branch)) {
    const parts = sumParts(pattern);
    return isSum(term) || parts.some(isOptional) ? share("+", parts, summands(term), bound, top) : [];
  }
  if (head === "^" && isOptional(children[1]) && !is(term, "^", 2)) term = call("^", [term, number("1")]);
  if (!is(term, head, children.length)) return [];
  return children.reduce((ways, child, i) => ways.flatMap((way) => match(child, term.children[i], way)), [bound]);
}

/** A node is no place if, under all of its parents, it is a link of a chain or an operand of the pattern's kind. */
function isPlace(pattern: Syntax, node: Node): boolean {
  const inChain = (parent: Node, index: number) =>
    [isSum, isProduct].some((isKind) => {
      const staysWhole = index === 1 && "-/".includes(parent.term.head);
      return (
        isKind(parent.term) && !staysWhole && (isKind(node.term) || (pattern.type === "branch" && isKind(pattern)))
      );
    });
  const hasPlace = (parent: Node) => parent.children.some((child, i) => child === node && !inChain(parent, i));
  return node.parents.length === 0 || node.parents.some(hasPlace);
}

/** A row as text that is blind to how its values are written. */
export function showLoosely(path: unknown, bindings: Iterable<[string, Term]>): string {
  return `${JSON.stringify(path)} ${Array.from(bindings, ([name, value]) => `${name}=${formOf(value, true)}`).sort()}`;
}

/** The rows of a pattern in one root. */
export function rowsOf(text: string, root: Term): Set<string> {
  const { pattern } = parseStatement(text).sources[0];
  const places = nodesOf("k", root).filter((node) => isPlace(pattern, node));
  return new Set(
    places.flatMap(({ term, path }) => match(pattern, term, new Map(), true).map((way) => showLoosely(path, way))),
  );
}
