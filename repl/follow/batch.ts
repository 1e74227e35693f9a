import { statsOf } from "../disk/file-state";
import type { FileEvent } from "./folder-watch";

/** The pause after which one save is taken to be over. Each further file adds as much, since a checkout may falter. */
const PAUSE_MS = 10;
const LONGEST_PAUSE_MS = 300;
/** A file that is empty, gone or growing is most often in the middle of a save. */
const SAVING_MS = 150;
/** Files that never come to rest are read this often. */
const LONGEST_WAIT_MS = 3000;

/** Gathers file events until they pause, so that a save is one commit, and a checkout is one or a few. */
export class Batch {
  private events = new Map<string, FileEvent>();
  private timer: NodeJS.Timeout | undefined;
  private started = 0;
  private saving = false;

  constructor(private readonly onPause: (events: FileEvent[]) => void) {}

  add(event: FileEvent): void {
    if (this.events.size === 0) this.started = Date.now();
    const inPlace = event.inPlace && this.events.get(event.file)?.inPlace !== false;
    this.events.set(event.file, { ...event, inPlace });
    this.saving = !event.stats?.size || (this.saving && this.events.size > 1);
    this.wait();
  }

  has(file: string): boolean {
    return this.events.has(file);
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.events.clear();
  }

  private wait(): void {
    const pause = Math.max(Math.min(PAUSE_MS * this.events.size, LONGEST_PAUSE_MS), this.saving ? SAVING_MS : 0);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.end(), Math.min(pause, this.timeLeft()));
  }

  private timeLeft(): number {
    return Math.max(0, this.started + LONGEST_WAIT_MS - Date.now());
  }

  private end(): void {
    // The watcher holds back an event that follows another closely, so a pause alone does not show that a file is whole.
    this.saving = false;
    for (const event of this.events.values()) {
      const stats = statsOf(event.file);
      if (stats?.isDirectory() || (stats?.size === event.stats?.size && stats?.mtimeMs === event.stats?.mtimeMs))
        continue;
      this.events.set(event.file, { ...event, stats });
      this.saving = true;
    }
    if (this.saving && this.timeLeft() > 0) return this.wait();
    const events = [...this.events.values()];
    this.events = new Map();
    this.saving = false;
    this.onPause(events);
  }
}
