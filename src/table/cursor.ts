import type { Label } from "../dag/label";
import { indexOfStep, type Step, stepTo } from "../dag/path";
import type { Term } from "../dag/term";
import { Site } from "../query/match/site";
import { PathNode, Place } from "./place";

/** What a walk must know of the root that it is in. A value that is no node of the store has no key. */
interface Origin {
  readonly key: string | undefined;
  readonly term: Term;
  readonly rank: number;
}

/** A site on a walk down from a root, which can tell its place. */
export class Cursor extends Site {
  declare readonly parent: Cursor | undefined;
  declare readonly top: Cursor;
  /** Set at the top. */
  root: Origin | undefined = undefined;
  private readonly record: Label | undefined;
  private node: PathNode | undefined;
  /** The cursors that `reusedChild` has made, by position. */
  private below: (Cursor | undefined)[] | undefined = undefined;

  private constructor(term: Term, parent: Cursor | undefined, step: Step) {
    super(term, parent, step);
    this.record = typeof step === "string" ? parent?.term.label : undefined;
    this.node = parent ? undefined : PathNode.TOP;
  }

  static atTop(root: Origin): Cursor {
    return new Cursor(root.term, undefined, root.key ?? "").moveTo(root);
  }

  /** The key of the root that it stands in now, also after `moveTo`. */
  override get key(): string {
    return this.top.root!.key ?? "";
  }

  /** `term` is the child, for a caller that has it from `peek`. */
  override child(index: number, term = this.term.child(index)): Cursor {
    return new Cursor(term, this, stepTo(this.term, index));
  }

  /** The cursor that some steps lead to from here, if there is a node. */
  follow(steps: readonly Step[]): Cursor | undefined {
    let cursor = this as Cursor;
    for (const step of steps) {
      const index = indexOfStep(cursor.term, step);
      if (index < 0) return undefined;
      cursor = cursor.child(index);
    }
    return cursor;
  }

  /**
   * Makes this top cursor stand for another root. Roots tend to have paths in common, so a scan that keeps no cursors
   * can go through all of them with one set, and their rows then share one array for each path.
   */
  moveTo(root: Origin): this {
    this.root = root;
    this.term = root.term;
    return this;
  }

  /** Like `child`, but the cursor is good only until the next call with this position. */
  reusedChild(position: number, index: number): Cursor {
    const { term } = this;
    const known = (this.below ??= [])[position];
    const fits = known !== undefined && (known.record ? known.record === term.label : stepTo(term, index) === position);
    if (!fits) return (this.below[position] = this.child(index));
    known.term = term.child(index);
    return known;
  }

  pathNode(): PathNode {
    if (this.node) return this.node;
    if (this.parent!.node) return (this.node = new PathNode(this.parent!.node, this.step, this.record));
    const pending: Cursor[] = [];
    for (let cursor = this as Cursor; !cursor.node; cursor = cursor.parent!) pending.push(cursor);
    for (const cursor of pending.reverse()) cursor.node = new PathNode(cursor.parent!.node, cursor.step, cursor.record);
    return this.node!;
  }

  place(ordinal: number): Place {
    const { key, rank } = this.top.root!;
    return new Place(key, rank, this.pathNode(), ordinal);
  }
}
