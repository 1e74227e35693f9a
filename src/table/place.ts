import { hashText, mix } from "../dag/hash";
import type { Label } from "../dag/label";
import type { Path, Step } from "../dag/path";

let serials = 0;
/** For records with many fields in an order of their own: each child's written position, by its index. */
const writtenPositions = new WeakMap<Label, number[]>();

function positionOf(label: Label, field: string): number {
  const index = label.indexOf(field);
  const { order } = label;
  if (index < 0 || !order) return index;
  if (order.length < 16) return order.indexOf(index);
  if (!writtenPositions.has(label)) {
    const positions: number[] = [];
    order.forEach((each, position) => (positions[each] = position));
    writtenPositions.set(label, positions);
  }
  return writtenPositions.get(label)![index];
}

/**
 * A path from the top of a root, as a list that shares its start with others. It holds no term, so a live query can keep
 * it for as long as its node stays. Paths are compared in time that grows with the logarithm of their length.
 */
export class PathNode {
  static readonly TOP = new PathNode(undefined, "", undefined);

  readonly depth: number;
  readonly hash: number;
  private readonly serial = serials++;
  /** The same for paths that have been found to be equal, which need not be walked again then. */
  private equivalence = this.serial;
  /** An ancestor, spaced so that any other can be reached in a logarithmic number of hops. */
  private readonly jump: PathNode;
  private frozen: Path | undefined = undefined;

  /** `record` is the label of the parent, if that is a record. */
  constructor(
    readonly parent: PathNode | undefined,
    readonly step: Step,
    private readonly record: Label | undefined,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.hash = !parent ? 0 : typeof step === "string" ? hashText(parent.hash, step) : mix(parent.hash + 1, step);
    const far = parent?.jump;
    this.jump = !far ? this : parent.depth - far.depth === far.depth - far.jump.depth ? far.jump : parent;
  }

  /** As a frozen array. */
  steps(): Path {
    if (this.frozen) return this.frozen;
    const steps = new Array<Step>(this.depth);
    for (let node = this as PathNode; node.parent; node = node.parent) steps[node.depth - 1] = node.step;
    return (this.frozen = Object.freeze(steps));
  }

  static same(a: PathNode, b: PathNode): boolean {
    if (a.hash !== b.hash || a.depth !== b.depth) return false;
    let x = a;
    let y = b;
    for (; x.equivalence !== y.equivalence; x = x.parent!, y = y.parent!) if (x.step !== y.step) return false;
    for (; a !== x; a = a.parent!, b = b.parent!)
      a.equivalence = b.equivalence = Math.min(a.equivalence, b.equivalence);
    return true;
  }

  /** Pre-order, for two paths whose nodes are in one root at the same time. */
  static compare(a: PathNode, b: PathNode): number {
    const deeper = a.depth - b.depth;
    while (a.depth > b.depth) a = a.jump.depth >= b.depth ? a.jump : a.parent!;
    while (b.depth > a.depth) b = b.jump.depth >= a.depth ? b.jump : b.parent!;
    if (PathNode.same(a, b)) return deeper;
    while (!PathNode.same(a.parent!, b.parent!)) {
      const far = !PathNode.same(a.jump, b.jump);
      a = far ? a.jump : a.parent!;
      b = far ? b.jump : b.parent!;
    }
    if (!a.record || !b.record) return a.record ? 1 : b.record ? -1 : (a.step as number) - (b.step as number);
    // Other fields may have come and gone since the older path was made. The newer one's label has both.
    for (const label of a.serial > b.serial ? [a.record, b.record] : [b.record, a.record]) {
      const first = positionOf(label, a.step as string);
      const second = positionOf(label, b.step as string);
      if (first >= 0 && second >= 0) return first - second;
    }
    return a.step < b.step ? -1 : 1;
  }
}

/** Where a match is: its root, the path to its node, and its number among the matches there. This is the order of rows. */
export class Place {
  /** A value that is no node of the store has parts too. Their places have no `key`. */
  constructor(
    readonly key: string | undefined,
    readonly rank: number,
    readonly path: PathNode,
    readonly ordinal: number,
  ) {}

  get hash(): number {
    return mix(mix(this.path.hash, this.rank), this.ordinal);
  }

  isSame(other: Place): boolean {
    return this.rank === other.rank && this.ordinal === other.ordinal && this.isAt(other);
  }

  /** Whether the two have the same key and path. */
  isAt(other: Place): boolean {
    return this.key === other.key && (this.path === other.path || PathNode.same(this.path, other.path));
  }

  compare(other: Place): number {
    return this.rank - other.rank || PathNode.compare(this.path, other.path) || this.ordinal - other.ordinal;
  }
}
