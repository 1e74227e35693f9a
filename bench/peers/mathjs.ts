import { linesOf } from "../data/corpus";
import { megabytesHeld, timed } from "../harness/measure";
import { peer } from "../harness/peers";
import type { Answer } from "../harness/queries";
import type { Evaluation, Point } from "./livedag/formulas";

interface MathNode {
  readonly type: string;
  readonly op?: string;
  readonly fn?: unknown;
  readonly name?: string;
  readonly value?: unknown;
  readonly implicit?: boolean;
  readonly content?: MathNode;
  readonly args?: MathNode[];
  readonly items?: MathNode[];
  readonly isConstantNode?: true;
  readonly isOperatorNode?: true;
  readonly isParenthesisNode?: true;
  readonly isSymbolNode?: true;
  filter(test: (node: MathNode) => boolean): MathNode[];
  compile(): { evaluate(scope: Map<string, number>): number };
}

type Bindings = Map<string, MathNode>;

const { parse } = peer<{ parse(text: string): MathNode }>("mathjs");

const SLOT = "slot_";

/** A name in mathjs can hold `$`, but not `%` or `?`. */
const read = (text: string): MathNode => parse(text.replaceAll("%", "$").replaceAll("?", SLOT));

function bare(node: MathNode): MathNode {
  while (node.isParenthesisNode) node = node.content!;
  return node;
}

/** mathjs reads `D(1)(f)` as a product with no sign. */
const labelOf = (node: MathNode): unknown =>
  node.isOperatorNode ? (node.implicit ? "apply" : node.op) : (node.name ?? node.value);
const NONE: MathNode[] = [];
const childrenOf = (node: MathNode): MathNode[] => node.args ?? node.items ?? NONE;

/** Compares two nodes, leaving their children to `compare`. */
function alike<T>(
  a: MathNode,
  b: MathNode,
  compare: (a: MathNode, b: MathNode, bindings: T) => boolean,
  bindings: T,
): boolean {
  if (a.type !== b.type || labelOf(a) !== labelOf(b)) return false;
  const [left, right] = [childrenOf(a), childrenOf(b)];
  return left.length === right.length && left.every((child, i) => compare(bare(child), bare(right[i]), bindings));
}

const equal = (a: MathNode, b: MathNode): boolean => alike(a, b, equal, undefined);

function matches(pattern: MathNode, node: MathNode, bindings: Bindings): boolean {
  if (!pattern.isSymbolNode || !pattern.name?.startsWith(SLOT)) return alike(pattern, node, matches, bindings);
  if (bindings.has(pattern.name)) return equal(bindings.get(pattern.name)!, node);
  bindings.set(pattern.name, node);
  return true;
}

/** The test for `filter`. It turns most nodes away by their label, as one written by hand would. */
function predicate(query: string): (node: MathNode) => boolean {
  const pattern = bare(read(query));
  const { op, name } = pattern;
  if (op !== undefined) return (node) => node.op === op && matches(pattern, node, new Map());
  return (node) => node.type === pattern.type && node.name === name && matches(pattern, node, new Map());
}

/** The nodes as livedag counts them: parentheses are none, and a negative number is one. */
function countNodes(trees: MathNode[]): number {
  let count = 0;
  for (const stack = [...trees]; stack.length > 0; count++) {
    const node = bare(stack.pop()!);
    if (node.fn !== "unaryMinus" || !node.args![0].isConstantNode) stack.push(...childrenOf(node));
  }
  return count;
}

export function load(corpusFile: string): { ms: number; megabytes: number; roots: number; nodes: number } {
  // mathjs builds its parser when that is first used.
  read("nothing");
  const before = megabytesHeld();
  const { ms, value: trees } = timed(() => linesOf(corpusFile).map(read));
  return { ms, megabytes: megabytesHeld() - before, roots: trees.length, nodes: countNodes(trees) };
}

export function find(lines: string[], queries: string[]): Answer[] {
  const trees = lines.map(read);
  return queries.map((query) => {
    const { ms, value } = timed(() => {
      const test = predicate(query);
      return trees.map((tree) => tree.filter(test));
    });
    return { ms, found: value.flatMap((nodes, line) => nodes.map(() => line)) };
  });
}

/** Each formula at each point. They are compiled beforehand, and the last point is timed. A `Map` is the quickest scope. */
export function evaluateAll(formulas: string[], points: Point[]): Evaluation {
  const compiled = formulas.map((text) => read(text).compile());
  globalThis.gc!();
  const runs = points.map((point) => {
    const scope = new Map(Object.entries({ ...point, $pi: Math.PI, $e: Math.E }));
    return timed(() => compiled.map((formula) => formula.evaluate(scope)));
  });
  return { ms: runs.at(-1)!.ms, values: runs.at(-1)!.value };
}

/** One formula for each of many values of `x`. The second run is timed. */
export function evaluateAt(formula: string, xs: number[]): Evaluation {
  const [compiled, scope] = [read(formula).compile(), new Map<string, number>()];
  globalThis.gc!();
  const [, { ms, value }] = [1, 2].map(() => timed(() => xs.map((x) => compiled.evaluate(scope.set("x", x)))));
  return { ms, values: value };
}
