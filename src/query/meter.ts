import { LivedagError } from "../dag/error";
import { checkHeap } from "../dag/heap";

const POLL_EVERY = 4096;
const HEAP_EVERY = 4 * POLL_EVERY;

/** Counts work, and now and then asks whether to stop. */
export class Meter {
  work = 0;
  /** Turns `interrupt` off, for work that must not stop halfway, such as telling watchers of a commit. */
  muted = false;
  private nextPoll = POLL_EVERY;
  private nextHeapCheck = HEAP_EVERY;

  constructor(private readonly interrupt?: () => boolean) {}

  tick(work: number): void {
    if ((this.work += work) >= this.nextPoll) this.poll();
  }

  private poll(): void {
    this.nextPoll = this.work + POLL_EVERY;
    if (!this.muted && this.interrupt?.()) throw new LivedagError("interrupted", "Interrupted; nothing was changed.");
    if (this.work < this.nextHeapCheck) return;
    this.nextHeapCheck = this.work + HEAP_EVERY;
    checkHeap();
  }
}
