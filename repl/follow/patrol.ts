const SHORTEST_REST_MS = 500;
/** A look is followed by a rest this many times as long as its processor time, so that a large folder stays cheap. */
const REST_PER_WORK = 50;
/** On a network drive, a look mostly waits. */
const REST_PER_WAIT = 10;
/** The time in which a watcher that is working reports a change. */
const NOTICE_MS = 100;

/**
 * Finds the changes that no watcher has reported. A watcher holds on to the folders that a path meant when it started,
 * under the ignore rules of that time. It hears nothing when a folder is swapped, a link is pointed elsewhere, a rule above
 * it changes, or the system drops events. So the disk is compared with what was read, again and again.
 */
export class Patrol {
  private timer: NodeJS.Timeout | undefined;
  private suspects = new Set<string>();
  private stopped = false;

  /** `look` gives the files that are out of step and have no event on its way. `onMissed` must not fail. */
  constructor(
    private readonly look: () => string[],
    private readonly onMissed: (files: string[]) => Promise<void>,
  ) {
    this.rest(SHORTEST_REST_MS);
  }

  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
  }

  private rest(ms: number): void {
    if (!this.stopped) this.timer = setTimeout(() => void this.round(), ms).unref();
  }

  private async round(): Promise<void> {
    const [started, usage] = [performance.now(), process.cpuUsage()];
    const files = this.look();
    const { user, system } = process.cpuUsage(usage);
    const rest = Math.max((REST_PER_WORK * (user + system)) / 1000, REST_PER_WAIT * (performance.now() - started));
    // A file may have been saved just now. It has been missed only if it is still out of step at a second look.
    const isMissed = files.some((file) => this.suspects.has(file));
    const looksAgain = files.length > 0 && this.suspects.size === 0;
    this.suspects = new Set(looksAgain ? files : []);
    if (isMissed) await this.onMissed(files);
    this.rest(looksAgain ? NOTICE_MS : Math.max(SHORTEST_REST_MS, rest));
  }
}
