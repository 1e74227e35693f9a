import { type PathLabel, precedes } from "./label";

/** A binary heap of labels. Each knows its position, so that it can be taken out of the middle. */
export class LabelQueue {
  private readonly heap: PathLabel[] = [];

  get top(): PathLabel | undefined {
    return this.heap.length > 0 ? this.heap[0] : undefined;
  }

  add(label: PathLabel): void {
    this.rise(label, this.heap.push(label) - 1);
  }

  /** Takes a label out. The caller must then set its `position` to one of the states. */
  delete(label: PathLabel): void {
    const { heap } = this;
    const last = heap.pop()!;
    if (last === label) return;
    // The gap sinks to the bottom, which takes half the comparisons that sinking the last label would.
    let at = label.position;
    for (let child = 2 * at + 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      (heap[at] = heap[child]).position = at;
      at = child;
    }
    this.rise(last, at);
  }

  private rise(label: PathLabel, at: number): void {
    const { heap } = this;
    for (let parent = (at - 1) >> 1; at > 0 && precedes(label, heap[parent]); parent = (at - 1) >> 1) {
      (heap[at] = heap[parent]).position = at;
      at = parent;
    }
    (heap[at] = label).position = at;
  }
}
