import { checkHeap } from "../../dag/heap";
import { CALL, type Label, labelOf, NUMBER } from "../../dag/label";
import { MAX_NODES, tooManyNodes } from "../../dag/limits";

// How sums and products are written. Terms, their sites and patterns are all read by the one walk here.

/** The kind of a chain: a sum or a product. */
export type ChainHead = "+" | "*";

export const [PLUS, MINUS, TIMES, OVER] = ["+", "-", "*", "/"].map((head) => labelOf(CALL, head));

/** A way to look at the nodes of some tree. A node without a label is opaque. */
export interface Tree<N> {
  label(node: N): Label | undefined;
  arity(node: N): number;
  child(node: N, index: number): N;
}

/** The kind of chain that a node is under `algebra`, if any. A negation is a product with a minus. */
export function chainHeadOf(label: Label | undefined, arity: number): ChainHead | undefined {
  if (label?.kind !== CALL) return undefined;
  const { name } = label;
  if (name === "+" || name === "*") return name;
  if (name === "-") return arity === 2 ? "+" : arity === 1 ? "*" : undefined;
  return name === "/" && arity === 2 ? "*" : undefined;
}

/** The heads that a chain of this kind can be written with. */
export function headsOf(head: ChainHead): readonly Label[] {
  return head === "+" ? [PLUS, MINUS] : [TIMES, OVER, MINUS];
}

/** Whether the child at `index` of a chain's node stays whole: it is subtracted, or a divisor. */
export function staysWhole({ name }: Label, index: number): boolean {
  return index === 1 && (name === "-" || name === "/");
}

/** A number's value as text, the same for all its spellings. */
export function numberIn<N>(node: N, tree: Tree<N>): string | undefined {
  const label = tree.label(node);
  return label?.kind === NUMBER ? label.canonical : undefined;
}

/** Whether a node is `1 / b`, which is one operand of a product. */
export function isReciprocal<N>(node: N, tree: Tree<N>): boolean {
  const label = tree.label(node);
  if (label?.kind !== CALL || label.name !== "/" || tree.arity(node) !== 2) return false;
  return numberIn(tree.child(node, 0), tree) === "1";
}

/** A chain as it is written, from left to right. */
interface Written<N> {
  readonly nodes: N[];
  /** Whether each is subtracted, or divided by. */
  readonly inverse: boolean[];
  /** The negations in a product. */
  minuses: number;
}

/** A few shared nodes can unfold to a chain that fills the heap. So from this length on, limits are checked. */
const LONG_CHAIN = 4096;
const BYTES_A_NODE = 96;

/** Reads `root` as a chain of one kind; any other node is its only operand. Without `algebra`, only `head` links. */
export function readChain<N>(root: N, head: ChainHead, algebra: boolean, tree: Tree<N>): Written<N> {
  const written: Written<N> = { nodes: [], inverse: [], minuses: 0 };
  const pending = [root];
  const whole = [false];
  for (let visited = 0, reserved = LONG_CHAIN; pending.length > 0; visited++) {
    if (visited === reserved) checkHeap((reserved *= 2) * BYTES_A_NODE);
    if (visited > MAX_NODES) throw tooManyNodes(`This chain of ${head}, unfolded,`, "match it without laws");
    const node = pending.pop()!;
    const inverse = whole.pop()!;
    const label = tree.label(node);
    const arity = tree.arity(node);
    if (inverse || chainHeadOf(label, arity) !== head || (algebra ? isReciprocal(node, tree) : label!.name !== head)) {
      written.nodes.push(node);
      written.inverse.push(inverse);
      continue;
    }
    if (arity === 1 && label!.name === "-") written.minuses++;
    for (let i = arity - 1; i >= 0; i--) {
      pending.push(tree.child(node, i));
      whole.push(staysWhole(label!, i));
    }
  }
  return written;
}
