import type { Term } from "../../../../dag/term";

/** One operand of an `OperandList`. */
export interface Cell {
  term: Term;
  /** Grows from left to right. A new cell gets a number between those of its neighbours. */
  readonly order: number;
  previous: Cell | undefined;
  next: Cell | undefined;
  removed: boolean;
}

const CHUNK = 128;

/** The index of the first item whose cell is not before `order`, among the first `length`. */
function seek(length: number, order: number, cellAt: (index: number) => Cell): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (cellAt(middle).order < order) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Some cells of a list, from left to right. A cell that has been removed from the list drops out when it is next met. */
export class CellSet {
  /** No chunk is empty. */
  private readonly chunks: Cell[][] = [];

  add(cell: Cell): void {
    const { chunks } = this;
    if (chunks.length === 0) return void chunks.push([cell]);
    const at = seek(chunks.length - 1, cell.order, (i) => chunks[i].at(-1)!);
    const chunk = chunks[at];
    const index = seek(chunk.length, cell.order, (i) => chunk[i]);
    // A cell with the same order is this one, or a removed one.
    if (chunk[index]?.order === cell.order) chunk[index] = cell;
    else chunk.splice(index, 0, cell);
    if (chunk.length > 2 * CHUNK) chunks.splice(at + 1, 0, chunk.splice(CHUNK));
  }

  /** Offers the cells in order, until `accept` gives true. */
  some(accept: (cell: Cell) => boolean): boolean {
    const { chunks } = this;
    for (let at = 0, index = 0; at < chunks.length;) {
      const cell: Cell | undefined = chunks[at][index];
      if (!cell) [at, index] = [at + 1, 0];
      else if (cell.removed) this.drop(at, index);
      else if (accept(cell)) return true;
      else index++;
    }
    return false;
  }

  first(): Cell | undefined {
    return this.some(() => true) ? this.chunks[0][0] : undefined;
  }

  /** Takes out the cell that `first` has given. */
  dropFirst(): void {
    this.drop(0, 0);
  }

  private drop(at: number, index: number): void {
    this.chunks[at].splice(index, 1);
    if (this.chunks[at].length === 0) this.chunks.splice(at, 1);
  }
}
