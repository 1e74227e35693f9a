import { DAG } from "./dag";
import { LivedagError } from "./error";
import { TermVertex } from "./graph/term-vertex";
import { termOf, textOf } from "./graph/to-term";
import type { Vertex } from "./graph/vertex";
import { type Kind, KINDS, type Label, normalName } from "./label";
import { parse } from "./text/reader";
import { Term } from "./term";

/**
 * The `DAG` whose nodes are those of a term. It unfolds as it is walked, so a large term costs only what is visited.
 *
 * @example
 * const sum = TermNode.from("a + b");
 * sum.embed(TermNode.from("2 * c"), 1);
 * String(sum.toTerm()); // "a + 2 * c"
 */
export class TermNode extends DAG {
  /** @internal The very object that it was made with, also in a copy. */
  readonly tag: Label;

  private constructor(tag: Label, arity: number) {
    super(arity);
    if (tag?.hash === undefined) throw new LivedagError("bad-argument", "A TermNode is made by TermNode.from.");
    this.tag = tag;
  }

  /** A DAG of its own, for a term or its text. */
  static from(source: string | Term): TermNode {
    const term = typeof source === "string" ? parse(source) : source;
    if (term instanceof Term) {
      const node = new TermNode(term.label, term.arity);
      node.vertex.open(term);
      return node;
    }
    const hint = (source as unknown) instanceof DAG ? "clone() copies a DAG" : "Term.fromJS makes a term of a value";
    throw new LivedagError("bad-argument", "TermNode.from takes a term or its text.", { hint });
  }

  /** @internal A node whose children are all null. */
  static of(label: Label, arity: number): TermNode {
    return new TermNode(label, arity);
  }

  /** @internal */
  protected static override newVertex(node: DAG, arity: number): Vertex {
    return new TermVertex(node, arity);
  }

  /** @internal */
  get vertex(): TermVertex {
    return DAG.vertexIn(this) as TermVertex;
  }

  /** @internal */
  blank(label: Label, arity: number): TermNode {
    return new TermNode(label, arity);
  }

  /** Which of the six kinds of term this node is. */
  get kind(): Kind {
    return KINDS[this.tag.kind];
  }

  /** A symbol's name, a number as written, a string's value, or a head. A list's is empty. */
  get label(): string {
    return this.tag.name;
  }

  /**
   * The index of a record's field, or -1. A record's children stand in the sorted order of its field names.
   *
   * @example
   * TermNode.from("{y: 1, x: 2}").indexOf("y"); // 1
   */
  indexOf(field: string): number {
    return typeof field === "string" ? this.tag.indexOf(normalName(field)) : -1;
  }

  /** Whether the two have the same kind and label, and as records the same fields. Numbers compare by value. */
  nodeEqual(other: DAG): boolean {
    return other instanceof TermNode && this.tag.equals(other.tag);
  }

  /** A node with the same kind, label and arity, whose children are all null. */
  nodeCopy(): TermNode {
    return new TermNode(this.tag, this.vertex.children.length);
  }

  /**
   * This sub-DAG as a term, with its sharing. A node whose children are all null is `f()`, `[]` or `{}`.
   * Any other null child is refused, and so is a slot.
   */
  toTerm(): Term {
    return termOf(this.vertex);
  }

  /** The text of `toTerm()`. Where that would be refused, a slot shows as `?x` and a hole as `<null>`. */
  override toString(): string {
    return textOf(this.vertex);
  }

  /** The text of `toTerm()`. */
  toJSON(): string {
    return this.toTerm().toJSON();
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `TermNode(${textOf(this.vertex, 200)})`;
  }

  // These only narrow the types.
  declare getReference: (index: number) => TermNode | null;
  declare getRoot: () => TermNode;
  declare getSlotValue: () => TermNode | null;
  declare instantiate: () => TermNode;
  declare iterator: () => IterableIterator<TermNode>;
  declare [Symbol.iterator]: () => IterableIterator<TermNode>;
}
