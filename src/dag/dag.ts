import { LivedagError } from "./error";
import { clone, instantiate } from "./graph/cloning";
import { cutChildren, expectIndex, insertAbove, makeSlot, setChild, substitute } from "./graph/edits";
import { alike, match } from "./graph/matching";
import { clean, contains, coupled, preorder } from "./graph/traversal";
import { Vertex } from "./graph/vertex";
import { MAX_NODES } from "./limits";

/**
 * A mutable node of a rooted DAG, and the sub-DAG below it. A subclass writes `nodeEqual` and `nodeCopy`, and may
 * give its fields any names. An edit that throws changes nothing.
 *
 * @example
 * class Gate extends DAG {
 *   constructor(readonly name: string, arity = 0) { super(arity); }
 *   nodeEqual(other: DAG) { return other instanceof Gate && other.name === this.name; }
 *   nodeCopy() { return new Gate(this.name, this.maxIndex() + 1); }
 * }
 * const not = new Gate("not", 1);
 * not.embed(new Gate("a"), 0);
 */
export abstract class DAG {
  readonly #vertex: Vertex;

  /** A node with places for `arity` children, all null. */
  constructor(arity = 0) {
    if (!Number.isInteger(arity) || arity < 0 || arity > MAX_NODES) {
      throw new LivedagError("bad-argument", "A node's arity is a whole number from 0 to 50 million.");
    }
    this.#vertex = new.target.newVertex(this, arity);
  }

  /** @internal */
  protected static newVertex(node: DAG, arity: number): Vertex {
    return new DagVertex(node, arity);
  }

  /** @internal The vertex of `value`, if it is a DAG. */
  static vertexIn(value: unknown): Vertex | undefined {
    return typeof value === "object" && value !== null && #vertex in value ? value.#vertex : undefined;
  }

  /** Whether this node equals `other`, children aside. */
  protected abstract nodeEqual(other: DAG): boolean;

  /** A new node like this one, of the same arity, without children. */
  protected abstract nodeCopy(): DAG;

  /** The child at `index`, or null. An index out of bounds is refused. */
  getReference(index: number): DAG | null {
    const vertex = this.#vertex;
    if (index === 0 && vertex.held !== undefined) return nodeOrNull(vertex.held);
    expectIndex(index, vertex.children.length);
    return nodeOrNull(vertex.child(index));
  }

  /** The greatest index that a child can have: the arity less one. */
  maxIndex(): number {
    const { children, held } = this.#vertex;
    return Math.max(children.length, held ? 1 : 0) - 1;
  }

  /** The index of the first child that is not null, or -1. */
  firstIndex(): number {
    return this.nextIndex(-1);
  }

  /**
   * The index of the next child after `index` that is not null, or -1.
   *
   * @example
   * for (let i = node.firstIndex(); i >= 0; i = node.nextIndex(i)) visit(node.getReference(i));
   */
  nextIndex(index: number): number {
    const { children, held } = this.#vertex;
    if (!Number.isInteger(index)) expectIndex(index, children.length);
    if (held && index < 0) return 0;
    for (let next = Math.max(0, index + 1); next < children.length; next++) if (children[next] !== null) return next;
    return -1;
  }

  /** The index of the last child that is not null, or -1. */
  lastIndex(): number {
    const { children, held } = this.#vertex;
    return held ? 0 : children.findLastIndex((child) => child !== null);
  }

  /** Whether all the children are null. */
  isLeaf(): boolean {
    return this.firstIndex() < 0;
  }

  /** Whether this node has no parent. */
  isRoot(): boolean {
    return this.#vertex.incoming === 0;
  }

  /** The root of the DAG that this node is a part of. */
  getRoot(): DAG {
    return nodeOf(this.#vertex.component.root);
  }

  /** Whether the two have the same root. */
  aliasOf(other: DAG): boolean {
    return this.#vertex.component === argument(other, "aliasOf").component;
  }

  /** Whether that very node is this one, or lies below it. */
  contains(other: DAG): boolean {
    return contains(this.#vertex, argument(other, "contains"));
  }

  /** Whether no edge from outside this sub-DAG leads to a node strictly below it. */
  coupled(): boolean {
    return coupled(this.#vertex);
  }

  /** Each node of this sub-DAG, once, in pre-order by index. `for…of` does the same. */
  *iterator(): IterableIterator<DAG> {
    for (const vertex of preorder(this.#vertex)) yield nodeOf(vertex);
  }

  [Symbol.iterator](): IterableIterator<DAG> {
    return this.iterator();
  }

  /**
   * Makes `child` the child at `index`. It must be a root, which joins this DAG, or a node of this DAG, which
   * becomes shared. Refused if this is a slot, if `child` is a slot with a parent, or if it would close a cycle.
   *
   * @example
   * const f = TermNode.from("f(g(a), b)");
   * f.embed(f.getReference(0)!, 1); // let s1 = g(a) in f(s1, s1)
   */
  embed(child: DAG, index: number): void {
    setChild(this.#vertex, index, argument(child, "embed"), false);
  }

  /** Like `embed`, with a clone of `child`, which may be any node. */
  embedCopy(child: DAG, index: number): void {
    setChild(this.#vertex, index, argument(child, "embedCopy"), true);
  }

  /** An `embed` that also takes null. */
  setReference(index: number, child: DAG | null): void {
    setChild(this.#vertex, index, child === null ? null : argument(child, "setReference"), false);
  }

  /** Sets all the children to null. Each piece that is cut off becomes a DAG of its own. */
  cutoff(): void {
    cutChildren(this.#vertex);
  }

  /** Puts `other` in this node's place, for all of its parents. Refused on a root, and where `embed` would be. */
  substitute(other: DAG): void {
    substitute(this.#vertex, argument(other, "substitute"), false);
  }

  /** Like `substitute`, with a clone of `other`, which may be any node. */
  substituteCopy(other: DAG): void {
    substitute(this.#vertex, argument(other, "substituteCopy"), true);
  }

  /**
   * Puts a copy of the one node `model` between this node and all of its parents, or makes it the new root.
   * This node becomes the copy's child at `index`, and its other children are null.
   *
   * @example
   * const f = TermNode.from("f(a)");
   * f.getReference(0)!.insertNodeCopy(TermNode.from("-x"), 0); // f(-a)
   */
  insertNodeCopy(model: DAG, index: number): void {
    insertAbove(this.#vertex, argument(model, "insertNodeCopy"), index);
  }

  /** A copy of this sub-DAG, with its sharing, as a DAG of its own. Its slots keep their holders. */
  clone(): this {
    return clone(this.#vertex).node as this;
  }

  /** Whether the two are equal, and share the same nodes. Refused if either is a slot. */
  congruent(other: DAG): boolean {
    return alike(comparable(this, "congruent"), comparable(other, "congruent"), true);
  }

  /** Whether the two are equal as trees, whatever they share. Refused if either is a slot. */
  similar(other: DAG): boolean {
    return alike(comparable(this, "similar"), comparable(other, "similar"), false);
  }

  /**
   * Turns this leaf into a slot. `holder` is a node without a parent or a child, and will hold the slot's value as
   * its first child. Slots with the same `holder` are uses of one variable.
   *
   * @example
   * const pattern = TermNode.from("sin(u)");
   * pattern.getReference(0)!.slot(TermNode.from("x")); // sin(?x)
   */
  slot(holder: DAG): void {
    makeSlot(this.#vertex, argument(holder, "slot"));
  }

  /** Whether this node is a slot. */
  isSlot(): boolean {
    return this.#vertex.holder !== undefined;
  }

  /** @internal A slot's holder. */
  slotHolder(): DAG | undefined {
    return nodeOrNull(this.#vertex.holder) ?? undefined;
  }

  /** This slot's value, or null. */
  getSlotValue(): DAG | null {
    return nodeOrNull(holderOf(this.#vertex).held);
  }

  /** Gives this slot a value, which stays where it is in its own DAG. Null empties the slot. */
  setSlotValue(value: DAG | null): void {
    holderOf(this.#vertex).held = value === null ? null : argument(value, "setSlotValue");
  }

  /**
   * Whether this pattern matches `subject`, one to one on the nodes that are not slots. If so, each slot holds its
   * counterpart. The uses of one slot must match congruent nodes, and so must a slot that has a value already.
   */
  match(subject: DAG): boolean {
    return match(this.#vertex, argument(subject, "match"), true);
  }

  /** Like `match`, but sharing is ignored: the uses of one slot must match similar nodes. */
  weakMatch(subject: DAG): boolean {
    return match(this.#vertex, argument(subject, "weakMatch"), false);
  }

  /** Empties the slots of this pattern, so that it can match anew. */
  clean(): void {
    clean(this.#vertex);
  }

  /** A clone with each slot replaced by a copy of its value, which the slot's uses share. An empty slot is refused. */
  instantiate(): DAG {
    return nodeOf(instantiate(this.#vertex));
  }
}

/** @internal The vertex of a DAG. The algorithms in graph/ reach the subclass's two methods through it. */
export class DagVertex extends Vertex {
  constructor(
    readonly node: DAG,
    arity: number,
  ) {
    super(arity);
  }

  sameNode(other: Vertex): boolean {
    return this.node["nodeEqual"](nodeOf(other));
  }

  copyNode(): Vertex | undefined {
    return DAG.vertexIn(this.node["nodeCopy"]());
  }
}

function nodeOf(vertex: Vertex): DAG {
  return (vertex as DagVertex).node;
}

function nodeOrNull(vertex: Vertex | null | undefined): DAG | null {
  return vertex ? nodeOf(vertex) : null;
}

function argument(value: DAG, method: string): Vertex {
  const vertex = DAG.vertexIn(value);
  if (vertex) return vertex;
  const hint = value === null || value === undefined ? undefined : "TermNode.from makes one of text or a term";
  throw new LivedagError("bad-argument", `${method} takes a DAG.`, { hint });
}

function comparable(value: DAG, method: string): Vertex {
  const vertex = argument(value, method);
  if (!vertex.holder) return vertex;
  throw new LivedagError("slot", `${method} cannot compare a slot.`, { hint: "match and weakMatch take patterns" });
}

function holderOf({ holder }: Vertex): Vertex {
  if (holder) return holder;
  throw new LivedagError("not-a-slot", "This node is not a slot.", { hint: "slot(holder) makes it one" });
}
