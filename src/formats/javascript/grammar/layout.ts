// A node's layout: the words and the children that it is written as, in order. That of `if (a) b();` is
// `if (`, the child `test`, `) `, and the child `consequent`. Printing follows a layout, and patching compares two.
import { RECORD } from "../../../dag/label";
import { partAt, type Path } from "../../../dag/path";
import type { Term } from "../../../dag/term";
import { cannotHold } from "../../output";
import { isEmpty } from "./nodes";
import { END, PRODUCTIONS, type Setting } from "./productions";

/** A node's child. Its `key` is its steps as one text, such as `value.body`. */
export interface Child {
  readonly key: string;
  readonly steps: Path;
  readonly term: Term;
}

/** A node's children in a list, which are the list's elements from `offset` on. */
export interface Children {
  readonly key: string;
  readonly steps: Path;
  readonly offset: number;
  readonly terms: readonly Term[];
  readonly style: ListStyle;
}

/** A string is literal text, or `END` for a semicolon that may be left out. */
export type Part = string | Child | Children;

export const isList = (part: Child | Children): part is Children => "terms" in part;

/** How the elements of a list are separated and spaced. */
export interface ListStyle {
  /** The token between two elements, if there is one. */
  readonly separator: "" | "," | "|" | "&";
  /** Whether brackets enclose the list, so that the white space and comments at its ends are its own. */
  readonly enclosed: boolean;
  /**
   * How a new list is spaced: `[a, b]` is tight, and `{ a, b }` padded. Statements stand on lines, which are indented
   * in a block and under a case. In the text of JSX every space counts.
   */
  readonly spacing: "tight" | "padded" | "lines" | "block" | "case" | "text";
  /** Whether the elements are statements or members, each of which may end in a semicolon. */
  readonly terminated?: true;
}

const BRACKETS: ListStyle = { separator: ",", enclosed: true, spacing: "tight" };
const BRACES: ListStyle = { separator: ",", enclosed: true, spacing: "padded" };
const COMMAS: ListStyle = { separator: ",", enclosed: false, spacing: "tight" };
const WORDS: ListStyle = { separator: "", enclosed: false, spacing: "tight" };
const BLOCK: ListStyle = { separator: "", enclosed: true, spacing: "block", terminated: true };

/** By head and field, or by field alone. All other lists are in brackets. */
const LIST_STYLES: Readonly<Record<string, ListStyle | undefined>> = {
  "JSXOpeningElement.attributes": WORDS,
  "Program.body": { ...BLOCK, spacing: "lines" },
  "TSEnumBody.members": { ...BRACES, spacing: "block" },
  "TSIntersectionType.types": { ...COMMAS, separator: "&" },
  "TSTypeLiteral.members": { ...BLOCK, spacing: "padded" },
  "TSUnionType.types": { ...COMMAS, separator: "|" },
  attributes: BRACES,
  body: BLOCK,
  cases: BLOCK,
  children: { separator: "", enclosed: true, spacing: "text" },
  consequent: { ...BLOCK, enclosed: false, spacing: "case" },
  declarations: COMMAS,
  decorators: WORDS,
  expressions: COMMAS,
  extends: COMMAS,
  implements: COMMAS,
  properties: BRACES,
  specifiers: BRACES,
};

/** One phrase of a production, parsed. productions.ts describes the notation. */
interface Phrase {
  readonly condition: Path | undefined;
  readonly negated: boolean;
  readonly items: readonly (string | { readonly key: string; readonly steps: Path; readonly many: boolean })[];
}

const PATH = String.raw`[a-z]\w*(?:\.\w+)*`;
const CONDITION = new RegExp(`^(!?)(${PATH})\\?`);
const REFERENCE = new RegExp(String.raw`((?:\$|\.\.\.)${PATH})`);
const phrases = new Map<string, Phrase>();

const stepsOf = (path: string): Path => path.split(".").map((step) => (/^\d/.test(step) ? Number(step) : step));

function phraseOf(text: string): Phrase {
  let phrase = phrases.get(text);
  if (phrase) return phrase;
  const [start = "", negation, path] = CONDITION.exec(text) ?? [];
  const items = text
    .slice(start.length)
    .split(REFERENCE)
    .map((item, i) => {
      const key = item.replace(/^\$|^\.\.\./, "");
      return i % 2 === 0 ? item : { key, steps: stepsOf(key), many: item[0] === "." };
    });
  phrase = { condition: path ? stepsOf(path) : undefined, negated: negation === "!", items };
  phrases.set(text, phrase);
  return phrase;
}

/** Whether a node is spelled as one token, and has no layout. */
export function isToken({ head, name }: Term): boolean {
  return head === "Literal" || head === "TemplateElement" || head === "JSXText" || name === "null";
}

/** The parts that `node` is written as. Words that follow each other are one text, but `END` stands alone. */
export function layoutOf(node: Term, setting: Setting): Part[] {
  const production = node.label.kind === RECORD ? PRODUCTIONS.get(node.head!) : undefined;
  if (!production) throw cannotHold("something that is no node of a syntax tree", node);
  const parts: Part[] = [];
  const addWords = (words: string): void => {
    if (typeof parts.at(-1) === "string" && words !== END) parts[parts.length - 1] += words;
    else if (words !== "") parts.push(words);
  };
  for (const text of typeof production === "function" ? production(node, setting) : production) {
    const { condition, negated, items } = phraseOf(text);
    if (condition && isEmpty(partAt(node, condition)) !== negated) continue;
    for (const item of items) {
      if (typeof item === "string") addWords(item);
      else if (item.many) parts.push(listAt(node, item.steps));
      else {
        const term = partAt(node, item.steps);
        if (term?.value !== undefined) addWords(term.value);
        else if (!isEmpty(term)) parts.push({ key: item.key, steps: item.steps, term: term! });
      }
    }
  }
  return parts;
}

function listAt(node: Term, path: Path): Children {
  const last = path.at(-1)!;
  const [steps, offset] = typeof last === "number" ? [path.slice(0, -1), last] : [path, 0];
  const key = steps.join(".");
  const list = partAt(node, steps);
  if (list?.kind !== "list" && !isEmpty(list)) throw cannotHold(`a node whose ${key} is no list`, node);
  const style = LIST_STYLES[`${node.head}.${key}`] ?? LIST_STYLES[key] ?? BRACKETS;
  return { key, steps, offset, terms: list?.childArray().slice(offset) ?? [], style };
}

/** Whether a statement or a member ends where a semicolon may stand. */
export function takesSemicolon(node: Term): boolean {
  if (isToken(node)) return false;
  const last = layoutOf(node, { inLoopHead: false, short: false }).at(-1);
  if (typeof last !== "object") return last === END;
  const inner = isList(last) ? last.terms.at(-1) : last.term;
  return inner !== undefined && takesSemicolon(inner);
}
