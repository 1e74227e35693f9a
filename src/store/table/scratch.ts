/**
 * Lends zeroed arrays with an element for each id of a table. A new one would cost a small search more than all else:
 * each page that it touches is a fault, and its size hastens the next garbage collection.
 */
export class Scratch<T extends Uint8Array | Int32Array> {
  private spares: T[] = [];

  constructor(private readonly Type: new (length: number) => T) {}

  /** `work` may borrow more; a guard can start a search of its own. */
  lend<R>(length: number, work: (array: T) => R): R {
    let array = this.spares.pop();
    if (!array || array.length < length) array = new this.Type(length + (length >> 3));
    try {
      return work(array);
    } finally {
      array.fill(0, 0, length);
      this.spares.push(array);
    }
  }

  drop(): void {
    this.spares = [];
  }
}
