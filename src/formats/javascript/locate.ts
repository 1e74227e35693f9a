// Terms hold no positions, which is why equal code is equal wherever it stands. To find one, the source is parsed again.
import { LivedagError } from "../../dag/error";
import { type Path, showPath } from "../../dag/path";
import { decode, withLineFeeds } from "../decoding";
import { Source } from "../source";
import { LineStarts } from "./line-starts";
import { parseCode } from "./parsers/parser";
import { isParenthesized, type Node, type Range, type Tree } from "./parsers/tree";
import { treeOf } from "./reader";
import { codeOptionsOf, type SourceOptions, UNNAMED } from "./source-options";

/** Where a node stands in its source, in UTF-16 units. */
interface Location {
  /** From 1. */
  readonly line: number;
  /** From 1. */
  readonly column: number;
  readonly start: number;
  readonly end: number;
  /** The source from `start` up to `end`. It is not enumerable. For the path `[]`, it is the whole text. */
  readonly text: string;
  /** The comments in that text. It is not enumerable. */
  readonly comments: readonly Location[];
}

/** A source that has been parsed. */
interface Parsed extends SourceOptions {
  /** As given, or as decoded. */
  readonly text: string;
  readonly tree: Tree;
  readonly lines: LineStarts;
}

/** The length of all the sources whose trees are kept for the next call. The last one is kept in any case. */
const KEPT_LENGTH = 2_000_000;
/**
 * The sources that were parsed last, the most recent first. They are held weakly, so they may go once the current task
 * ends.
 */
let kept: WeakRef<Parsed[]> | undefined;

/**
 * Finds the node at `path` in the source that its root was read from. A list runs from its first element to its last,
 * and what has no text of its own, such as an operator or an absent part, is placed at the node that it belongs to.
 *
 * @example
 * const source = "let n: number;\nconsole.log(n);";
 * store.putAll(readRoots(source, { name: "a.ts" }));
 * const [row] = store.find('js"console.log($_)"');
 * locate(source, row.path, { name: "a.ts" }); // { line: 2, column: 1, start: 15, end: 29 }
 */
export function locate(source: string | Uint8Array | ArrayBuffer, path: Path, options: SourceOptions = {}): Location {
  if (!Array.isArray(path)) throw new LivedagError("bad-path", "A path is an array of indexes and field names.");
  if (typeof source !== "string" && typeof source?.byteLength !== "number") {
    throw new LivedagError("bad-argument", "locate takes a file's text or its bytes.");
  }
  const file = parsed(typeof source === "string" ? source : decode(source, options.name ?? UNNAMED).text, options);
  return locationOf(file, ...spanAt(file.tree, path));
}

function locationOf(file: Parsed, from: number, to: number): Location {
  const { text, tree, lines } = file;
  const [{ line, column, offset: start }, { offset: end }] = [lines.place(from), lines.place(to)];
  const comments = (): Location[] =>
    tree
      .comments!.filter((comment) => from <= comment.start && comment.end <= to)
      .map((comment) => locationOf(file, comment.start, comment.end));
  const hidden = { text: { value: text.slice(start, end) }, comments: { get: comments } };
  return Object.defineProperties({ line, column, start, end }, hidden) as Location;
}

function parsed(text: string, options: SourceOptions): Parsed {
  const { name = UNNAMED, format, parseJavaScript } = options;
  const recent = kept?.deref() ?? [];
  const isSame = (other: Parsed): boolean =>
    other.name === name && other.format === format && other.parseJavaScript === parseJavaScript && other.text === text;
  const index = recent.findIndex(isSame);
  if (index >= 0) {
    recent.unshift(...recent.splice(index, 1));
    return recent[0];
  }
  const source = new Source(name, withLineFeeds(decode(text, name).text));
  const tree = treeOf(parseCode(source.text, { ...codeOptionsOf(options), concrete: true }), source);
  const made = { name, format, parseJavaScript, text, tree, lines: new LineStarts(text) };
  let room = KEPT_LENGTH - text.length;
  kept = new WeakRef([made, ...recent.filter((other) => (room -= other.text.length) >= 0)]);
  return made;
}

const hasSpan = (value: unknown): value is Node & Range =>
  typeof (value as Node | null)?.start === "number" && typeof (value as Node).end === "number";

/** The offsets at which the node at `path` starts and ends in the text that was parsed. */
function spanAt({ root, dialect }: Tree, path: Path): [start: number, end: number] {
  if (!hasSpan(root)) throw new LivedagError("bad-argument", "locate needs a parser whose nodes have start and end.");
  let [value, owner]: [unknown, Node & Range] = [root, root];
  for (const step of path) {
    const fits = typeof value === "object" && value !== null && Array.isArray(value) === (typeof step === "number");
    if (!fits || !Object.hasOwn(value as object, step)) {
      const hint = "a path holds for the text that its root was read from, until that root is edited";
      throw new LivedagError("bad-path", `This source has no node at ${showPath(path)}.`, { hint });
    }
    value = (value as Node)[step];
    if (hasSpan(value)) value = owner = dialect.amend(value) as typeof owner;
  }
  const elements = Array.isArray(value)
    ? value.filter(hasSpan).map((node) => (isParenthesized(node) ? (dialect.amend(node) as typeof node) : node))
    : [];
  return [(elements[0] ?? owner).start, (elements.at(-1) ?? owner).end];
}
