// A browser cannot load a library on demand within a synchronous call, so Ohm is part of the bundle. Three quarters of
// Ohm is for reading, checking and extending grammars, which the build has done already, so this file imports only the
// modules of its matcher. They are not Ohm's public API: the build bundles them from the locked version, and a test
// compares the parse trees with those under Node.
import { MatchState } from "ohm-js/src/MatchState.js";
import "ohm-js/src/pexprs-allowsSkippingPrecedingSpace.js";
import "ohm-js/src/pexprs-eval.js";
import "ohm-js/src/pexprs-getArity.js";
import { Alt, any, Apply, end, Lex, Lookahead, Not, Opt, Param } from "ohm-js/src/pexprs-main.js";
import { Plus, Range, Seq, Star, Terminal } from "ohm-js/src/pexprs-main.js";
import "ohm-js/src/pexprs-substituteParams.js";
import "ohm-js/src/pexprs-toString.js";
import type * as libraries from "./libraries";
import type { Node } from "./parse-tree";

/** A parsing expression in a recipe. */
type Recipe = [kind: string, unused: unknown, ...operands: unknown[]];
type Rule = [operation: string, unused: unknown, description: string | null, formals: string[], body: Recipe];

const WITH_TEXTS = { terminal: Terminal, range: Range, param: Param };
const WITH_ONE = { star: Star, plus: Plus, opt: Opt, not: Not, lookahead: Lookahead, lex: Lex };
const WITH_MANY = { alt: Alt, seq: Seq };

function expressionOf([kind, , ...operands]: Recipe): unknown {
  if (kind in WITH_TEXTS) return new WITH_TEXTS[kind as keyof typeof WITH_TEXTS](...operands);
  if (kind === "app") return new Apply(operands[0], (operands[1] as Recipe[]).map(expressionOf));
  const parts = (operands as Recipe[]).map(expressionOf);
  if (kind in WITH_ONE) return new WITH_ONE[kind as keyof typeof WITH_ONE](parts[0]);
  return new WITH_MANY[kind as keyof typeof WITH_MANY](parts);
}

/** What Ohm's matcher builds. It has lengths and offsets, but no text. */
interface Matched {
  readonly ctorName: string;
  readonly matchLength: number;
  readonly children?: readonly Matched[];
  /** Where the children start, relative to this node; for an iteration, relative to the rule that it stands in. */
  readonly childOffsets: readonly number[];
  isIteration(): boolean;
}

function nodeOf(matched: Matched, text: string, start: number, ruleStart: number): Node {
  const base = matched.isIteration() ? ruleStart : start;
  const parts = matched.children ?? [];
  let children: Node[] | undefined;
  const node: Node = {
    ctorName: matched.ctorName,
    sourceString: text.slice(start, start + matched.matchLength),
    source: { startIdx: start },
    get children() {
      return (children ??= parts.map((part, i) => nodeOf(part, text, base + matched.childOffsets[i], base)));
    },
    numChildren: parts.length,
    child: (index) => node.children[index],
    isIteration: () => matched.isIteration(),
  };
  return node;
}

export const parserOf: typeof libraries.parserOf = (recipe) => {
  // These two are the only ones of Ohm's built-in rules that the grammar uses.
  const rules: Record<string, unknown> = {
    any: { body: any, description: "any character" },
    end: { body: end, description: "end of input" },
  };
  for (const [name, [, , description, , body]] of Object.entries<Rule>(JSON.parse(recipe).at(-1))) {
    rules[name] = { body: expressionOf(body), description };
  }
  return (text, rule) => {
    const start = new Seq([new Apply(rule), end]);
    const state = new MatchState({ grammar: { rules }, getInput: () => text, _memoTable: [] }, start);
    if (!state.eval(start)) return state.getRightmostFailurePosition();
    const [offset] = state._bindingOffsets;
    // In Ohm's trees, the top node's text goes on to the end, past spaces and comments.
    return Object.assign(nodeOf(state._bindings[0], text, offset, 0), { sourceString: text.slice(offset) });
  };
};
