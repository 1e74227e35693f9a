// Node runs some code that the standard forbids. This teaches acorn that code, by way of its plugin mechanism.
import type * as Acorn from "acorn";
import type { JavaScriptParser } from "../../../dag/javascript-parser";

/** The parts of acorn's parser that are used or replaced here. acorn does not declare them. */
declare class Internals {
  static parse(text: string, options: object): object;
  /** The next token's kind and value. */
  type: Acorn.TokenType;
  value: unknown;
  isContextual(word: string): boolean;
  canInsertSemicolon(): boolean;
  raise(offset: number, message: string): never;
  parseWithClause(): Acorn.Node[];
  toAssignable(node: Acorn.Node | null, isBinding: boolean, errors: unknown): Acorn.Node | null;
  checkLValSimple(node: Acorn.Node, binding: number | undefined, clashes: unknown): void;
  checkLValInnerPattern(node: Acorn.Node, binding: number | undefined, clashes: unknown): void;
  parseExprOp(left: Acorn.Node, start: number, location: unknown, precedence: number, inFor: unknown): Acorn.Node;
  buildBinary(
    start: number,
    location: unknown,
    left: unknown,
    right: unknown,
    operator: string,
    logical: boolean,
  ): Acorn.Node;
}

const LOGICAL_ASSIGNMENTS: readonly unknown[] = ["&&=", "||=", "??="];

/** acorn's `parse`, for JavaScript as Node takes it. */
export function parserForNode({ Parser, tokTypes }: typeof Acorn): JavaScriptParser {
  class NodeParser extends (Parser as unknown as typeof Internals) {
    /** The operation that was just built, and that acorn is about to pass to `parseExprOp` as a left operand. */
    private operation: Acorn.Node | undefined = undefined;
    private chainGoesOn = false;

    /** `assert { type: "json" }` is the older spelling of `with { … }`. On a new line, `assert` starts a statement. */
    override parseWithClause(): Acorn.Node[] {
      if (this.isContextual("assert") && !this.canInsertSemicolon()) this.type = tokTypes._with;
      return super.parseWithClause();
    }

    /** `f() = 1` and `f()++` fail only when they run. `[f()] = a` and `f() ||= 1` are syntax errors. */
    override toAssignable(node: Acorn.Node | null, isBinding: boolean, errors: unknown): Acorn.Node | null {
      return node?.type === "CallExpression" && !isBinding ? node : super.toAssignable(node, isBinding, errors);
    }

    override checkLValSimple(node: Acorn.Node, binding: number | undefined, clashes: unknown): void {
      const isAllowedCall = node.type === "CallExpression" && !binding && !LOGICAL_ASSIGNMENTS.includes(this.value);
      if (!isAllowedCall) super.checkLValSimple(node, binding, clashes);
    }

    override checkLValInnerPattern(node: Acorn.Node, binding: number | undefined, clashes: unknown): void {
      if (node.type === "CallExpression") this.raise(node.start, "Assigning to rvalue");
      super.checkLValInnerPattern(node, binding, clashes);
    }

    /** acorn calls itself for each operand of `a + b + …`, and generated code has thousands. This loops instead. */
    override parseExprOp(
      left: Acorn.Node,
      start: number,
      location: unknown,
      precedence: number,
      inFor: unknown,
    ): Acorn.Node {
      if (left === this.operation) {
        this.operation = undefined;
        this.chainGoesOn = true;
        return left;
      }
      for (;;) {
        left = super.parseExprOp(left, start, location, precedence, inFor);
        if (!this.chainGoesOn) return left;
        this.chainGoesOn = false;
      }
    }

    override buildBinary(...parts: Parameters<Internals["buildBinary"]>): Acorn.Node {
      const node = super.buildBinary(...parts);
      // A power is built elsewhere, and comes to parseExprOp as a first operand.
      if (parts[4] !== "**") this.operation = node;
      return node;
    }
  }

  // Node runs a script as the body of a function, where `new.target` and `using` may stand.
  return (text, options) =>
    NodeParser.parse(text, options.sourceType === "script" ? { ...options, sourceType: "commonjs" } : options);
}
