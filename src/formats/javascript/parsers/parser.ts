import type { JavaScriptParser } from "../../../dag/javascript-parser";
import { acorn, oxc, oxcForPlainJavaScript } from "./libraries";
import {
  depthRefusal,
  type Language,
  type Node,
  PLAIN,
  type Range,
  type Refusal,
  type SourceType,
  syntaxRefusal,
  type Tree,
  withParentheses,
} from "./tree";

/** What is known of a text before it is parsed. */
export interface CodeOptions {
  readonly language: Language;
  /** What it may be, the likelier first. */
  readonly types: readonly SourceType[];
  /** Stands in for acorn, and in a browser for oxc too. */
  readonly parse?: JavaScriptParser;
  /** Further options for acorn. */
  readonly leniencies?: object;
  /** The messages of the faults that oxc is to pass over. */
  readonly harmless?: RegExp;
  /** Whether the tree is to have the comments, and nodes for the parentheses. */
  readonly concrete?: boolean;
}

const PLAIN_WITH_PARENTHESES = /* @__PURE__ */ withParentheses(PLAIN);

const NO_PARSER: Refusal = {
  code: "no-parser",
  reason: "In a browser, reading JavaScript needs a parser.",
  offset: 0,
  hint: 'pass { parseJavaScript: (await import("acorn")).parse }',
};

/** Parses source. acorn reads JavaScript, and oxc reads TypeScript, JSX and decorators, and JavaScript in bulk. */
export function parseCode(text: string, options: CodeOptions): Tree | Refusal {
  const { language, types, harmless, concrete } = options;
  if (oxc && language !== "js") return oxc(text, language, types, { harmless, concrete });
  const isUsual = !options.parse && !options.leniencies;
  const plain = (isUsual && oxcForPlainJavaScript?.(text, types, concrete)) || parseWithAcorn(text, options);
  if ("root" in plain || plain.code !== "syntax" || !isBeyondAcorn(text, plain.offset)) return plain;
  if (!oxc) return { ...plain, hint: "in a browser, TypeScript and JSX need a parseJavaScript that reads them" };
  if (text[plain.offset] === ":") return { ...plain, hint: "types are read only in TypeScript, as in a .ts file" };
  const extended = oxc(text, "jsx", types, { concrete });
  if ("root" in extended || extended.code === "depth-limit" || extended.offset > plain.offset) return extended;
  return extended.code === "no-parser" ? { ...plain, hint: "JSX and decorators need the package oxc-parser" } : plain;
}

/** Whether acorn has stopped at JSX, a decorator, a type, or an import with a phase, such as `import source a`. */
function isBeyondAcorn(text: string, offset: number): boolean {
  const [before, after] = [text.slice(Math.max(0, offset - 40), offset), text.slice(offset, offset + 6)];
  if (/^[<@:]/.test(after) || /\bimport\s+(?:source|defer)\s+$/.test(before)) return true;
  return before.endsWith("import.") && /^(?:source|defer)/.test(after);
}

/** The tree under the first of `types` that fits. If none does, the refusal is of the one that got furthest. */
export function parseWithAcorn(text: string, options: CodeOptions): Tree | Refusal {
  const { types, parse = acorn(), leniencies, concrete } = options;
  if (!parse) return NO_PARSER;
  let [message, offset] = ["", -1];
  for (const sourceType of types) {
    try {
      const allowReturnOutsideFunction = sourceType === "script";
      const comments: Range[] = [];
      const further = { ...leniencies, ...(concrete && { preserveParens: true, onComment: comments }) };
      const root = parse(text, { ecmaVersion: "latest", sourceType, allowReturnOutsideFunction, ...further }) as Node;
      return concrete ? { root, dialect: PLAIN_WITH_PARENTHESES, comments } : { root, dialect: PLAIN };
    } catch (error) {
      const { pos, message: said } = error as { pos?: unknown; message: string };
      if (typeof pos !== "number") throw error;
      if (pos > offset) [message, offset] = [said.replace(/ \(\d+:\d+\)$/, ""), pos];
    }
  }
  return message.includes("stack space") ? depthRefusal(offset) : syntaxRefusal(message, offset);
}
