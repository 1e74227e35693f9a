// A browser may freeze a tab in the background, and then runs none of its callbacks. A transaction that waits for one
// would keep the database locked for all other tabs. The page is told just before, by the event `freeze`.

/** The page, if this is no worker. A worker is frozen with its page, and is not told. */
const page = (): EventTarget | undefined => (globalThis as { document?: EventTarget }).document;

/** Follows whether the page is frozen. */
export class Freezing {
  /** How many times the page has been frozen. */
  count = 0;
  /** While the page is frozen, a promise for the end of that. */
  over: Promise<void> | undefined;
  private wake: (() => void) | undefined;

  /** `letGo` is the last chance to end what other tabs would wait for. */
  constructor(private readonly letGo: () => void) {}

  start(): void {
    page()?.addEventListener("freeze", this.freeze);
    page()?.addEventListener("resume", this.resume);
  }

  stop(): void {
    page()?.removeEventListener("freeze", this.freeze);
    page()?.removeEventListener("resume", this.resume);
    this.resume();
  }

  private readonly freeze = (): void => {
    this.count++;
    this.over ??= new Promise((resolve) => (this.wake = resolve));
    this.letGo();
  };

  private readonly resume = (): void => {
    this.over = undefined;
    this.wake?.();
  };
}
