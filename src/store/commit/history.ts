import type { Write } from "../../table/root";

/** What it takes to undo a write. For a key that had no root, as in a load, that is the key alone. */
type Undo = string | Omit<Write, "after">;

const undoOf = ({ op, key, path, before }: Write): Undo => (before ? { op, key, path, before } : key);

/** The commits that can be undone, and those that can be redone. Their terms are plain values, in no table. */
export class History {
  /** It starts with a gap for each commit that is too old, since taking those out one by one would move all the others. */
  private done: (readonly Undo[] | undefined)[] = [];
  private undone: (readonly Undo[])[] = [];

  constructor(private readonly length: number) {}

  /** Notes a commit that is neither an undo nor a redo. */
  record(writes: readonly Write[]): void {
    if (this.undone.length > 0) this.undone = [];
    const excess = this.done.push(writes.map(undoOf)) - this.length;
    if (excess > this.length) this.done.splice(0, excess);
    else if (excess > 0) this.done[excess - 1] = undefined;
  }

  /** The commit that an undo or a redo would take back. A redo takes back an undo. */
  last(way: "undo" | "redo"): readonly Undo[] | undefined {
    return (way === "undo" ? this.done : this.undone).at(-1);
  }

  /** Notes that `writes` have taken back the last commit of `way`. */
  recordUndoOrRedo(way: "undo" | "redo", writes: readonly Write[]): void {
    const [from, to] = way === "undo" ? [this.done, this.undone] : [this.undone, this.done];
    from.pop();
    to.push(writes.map(undoOf));
  }

  clear(): void {
    this.done = [];
    this.undone = [];
  }
}
