// Runs a grammar that Ohm has compiled to a recipe. Ohm's own runtime would add 24 KB gzipped to an app's bundle and 20 ms to
// each start, so this packrat parser stands in for it, and a test holds it to Ohm's trees and error offsets.
// It has what grammar.ohm uses: no left recursion, no rule descriptions, no `#`,
// and of the built-in rules only `any` and `end`.
import type { Node, Parse } from "./parse-tree";

/** A parsing expression, as a recipe has it. The second element is metadata. */
type Expression =
  | ["terminal", unknown, text: string]
  | ["range", unknown, from: string, to: string]
  | ["param", unknown, index: number]
  | ["app", unknown, rule: string, args: Expression[]]
  | ["alt" | "seq", unknown, ...Expression[]]
  | ["star" | "plus" | "opt" | "not" | "lookahead", unknown, Expression];

type Rules = Record<string, [how: string, metadata: unknown, description: unknown, formals: unknown, body: Expression]>;

/** The rule that is being applied. One whose name has a capital skips the spaces before each of its parts. */
interface Application {
  readonly skipsSpaces: boolean;
  readonly args: readonly Expression[];
}

const apply = (rule: string): Expression => ["app", undefined, rule, []];
const SPACES = apply("spaces");

class TreeNode implements Node {
  readonly source: { readonly startIdx: number };

  constructor(
    readonly ctorName: string,
    readonly children: TreeNode[],
    private readonly text: string,
    start: number,
    readonly end: number,
  ) {
    this.source = { startIdx: start };
  }

  get sourceString(): string {
    return this.text.slice(this.source.startIdx, this.end);
  }

  get numChildren(): number {
    return this.children.length;
  }

  isIteration(): boolean {
    return this.ctorName === "_iter";
  }

  child(index: number): Node {
    return this.children[index];
  }
}

/** How many children an expression adds to its rule's node. A repetition adds a column for each. */
function arityOf(expression: Expression): number {
  const kind = expression[0];
  if (kind === "not") return 0;
  if (kind === "terminal" || kind === "range" || kind === "param" || kind === "app") return 1;
  let sum = 0;
  for (let i = 2; i < (kind === "seq" ? expression.length : 3); i++) sum += arityOf(expression[i] as Expression);
  return sum;
}

/** The parsing of one text. */
class Packrat {
  readonly nodes: TreeNode[] = [];
  /** The furthest offset at which something has failed to match, outside of a `~`. */
  furthest = -1;
  private offset = 0;
  /** By offset: where the spaces that start there end. */
  private readonly afterSpaces: number[] = [];
  /** By offset and rule. */
  private readonly memo: Map<string, { node: TreeNode | undefined; furthest: number }>[] = [];

  constructor(
    private readonly rules: Rules,
    private readonly text: string,
  ) {}

  /** Adds the expression's nodes and moves on, or else changes nothing but `furthest`. */
  match(expression: Expression, within: Application): boolean {
    const { offset, nodes } = this;
    const { length } = nodes;
    const kind = expression[0];
    if (within.skipsSpaces && (kind === "app" || kind === "terminal" || kind === "range")) this.skipSpaces(within);
    if (this.attempt(expression, within)) return true;
    this.offset = offset;
    if (nodes.length > length) nodes.length = length;
    return false;
  }

  private attempt(expression: Expression, within: Application): boolean {
    const { text, offset } = this;
    switch (expression[0]) {
      case "terminal":
        return text.startsWith(expression[2], offset) ? this.take(expression[2].length) : this.fail(offset);
      case "range":
        return this.range(expression[2], expression[3]);
      case "param":
        return this.match(within.args[expression[2]], within);
      case "app":
        return this.application(expression[2], expression[3]);
      case "alt":
        for (let i = 2; i < expression.length; i++) if (this.match(expression[i] as Expression, within)) return true;
        return false;
      case "seq":
        for (let i = 2; i < expression.length; i++) if (!this.match(expression[i] as Expression, within)) return false;
        return true;
      case "not":
        return !this.quietly(expression[2], within, within.skipsSpaces) || this.fail(offset);
      case "lookahead":
        return this.match(expression[2], within) && ((this.offset = offset), true);
      default:
        return this.repetition(expression[0], expression[2], within);
    }
  }

  private skipSpaces(within: Application): void {
    const { offset, afterSpaces } = this;
    if (afterSpaces[offset] === undefined) this.quietly(SPACES, within);
    this.offset = afterSpaces[offset] ??= this.offset;
  }

  /** Matches without adding nodes, and without noting where it failed. */
  private quietly(expression: Expression, { args }: Application, skipsSpaces = false): boolean {
    const { furthest } = this;
    const { length } = this.nodes;
    const matched = this.match(expression, { args, skipsSpaces });
    this.furthest = furthest;
    this.nodes.length = length;
    return matched;
  }

  private take(length: number): true {
    this.nodes.push(new TreeNode("_terminal", [], this.text, this.offset, (this.offset += length)));
    return true;
  }

  private fail(offset: number): false {
    this.furthest = Math.max(this.furthest, offset);
    return false;
  }

  /** As in Ohm, a range goes by code points only if one of its ends needs two UTF-16 units. */
  private range(from: string, to: string): boolean {
    const { text, offset } = this;
    const code = from.length + to.length > 2 ? (text.codePointAt(offset) ?? NaN) : text.charCodeAt(offset);
    const fits = from.codePointAt(0)! <= code && code <= to.codePointAt(0)!;
    return fits ? this.take(code > 0xffff ? 2 : 1) : this.fail(offset);
  }

  private repetition(kind: string, body: Expression, within: Application): boolean {
    const { nodes, offset } = this;
    const { length } = nodes;
    let times = 0;
    while ((kind !== "opt" || times === 0) && this.match(body, within)) times++;
    const found = nodes.splice(length);
    const start = found[0]?.source.startIdx ?? offset;
    const end = found.at(-1)?.end ?? offset;
    for (let column = 0, arity = arityOf(body); column < arity; column++) {
      const children = arity === 1 ? found : found.filter((_, index) => index % arity === column);
      nodes.push(new TreeNode("_iter", children, this.text, start, end));
    }
    return kind !== "plus" || times > 0;
  }

  private application(rule: string, args: Expression[]): boolean {
    const { nodes, offset } = this;
    const memo = (this.memo[offset] ??= new Map());
    let result = memo.get(rule);
    if (!result) {
      const { length } = nodes;
      const matched = this.body(rule, args);
      const node = matched ? new TreeNode(rule, nodes.splice(length), this.text, offset, this.offset) : undefined;
      result = { node, furthest: this.furthest };
      if (args.length === 0) memo.set(rule, result);
    }
    this.furthest = Math.max(this.furthest, result.furthest);
    if (!result.node) return false;
    nodes.push(result.node);
    this.offset = result.node.end;
    return true;
  }

  private body(rule: string, args: Expression[]): boolean {
    if (rule === "any") return this.range("\0", "\u{10FFFF}");
    if (rule === "end") return this.offset === this.text.length ? this.take(0) : this.fail(this.offset);
    return this.match(this.rules[rule][4], { args, skipsSpaces: rule[0] < "a" });
  }
}

export function packratParser(recipe: string): Parse {
  let rules: Rules | undefined;
  return (text, rule) => {
    rules ??= (JSON.parse(recipe) as [string, unknown, string, unknown, string, Rules])[5];
    const parser = new Packrat(rules, text);
    const whole = parser.match(["seq", undefined, apply(rule), apply("end")], { args: [], skipsSpaces: true });
    if (!whole) return parser.furthest;
    // As in Ohm, the top node takes in the spaces at the end.
    const [{ children, source }] = parser.nodes;
    return new TreeNode(rule, children, text, source.startIdx, text.length);
  };
}
