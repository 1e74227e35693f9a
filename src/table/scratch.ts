type Numbers = Uint8Array | Int32Array | Float64Array;

/**
 * Lends zeroed arrays with an element for each id of a table. A new one would cost a small search more than all else:
 * each page that it touches is a fault, and its size hastens the next garbage collection. For the same reason a borrower
 * says which elements it has written, and only those are cleared.
 */
export class Scratch<T extends Numbers> {
  private spares: T[] = [];

  constructor(
    private readonly Type: new (length: number) => T,
    private readonly table: { readonly span: number },
  ) {}

  /** Several may be out at once: a join starts one search inside another. */
  borrow(): T {
    const { span } = this.table;
    const array = this.spares.pop();
    return array && array.length >= span ? array : new this.Type(span + (span >> 3));
  }

  /** Takes an array back. Without `written`, all of it is cleared. */
  giveBack(array: T, written?: ArrayLike<number>, count = written?.length ?? 0): void {
    if (!written || count > array.length >> 4) array.fill(0);
    else for (let i = 0; i < count; i++) array[written[i]] = 0;
    this.spares.push(array);
  }

  drop(): void {
    this.spares = [];
  }
}
