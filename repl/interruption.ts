import { LivedagError } from "../src/index";

/** Tells whether the user has asked to stop the statement that is running. Cheap enough to call for each row. */
export type Interrupt = () => boolean;

const POLL_MS = 50;

const interruption = (): LivedagError => new LivedagError("interrupted", "Interrupted.");

/** Ends the running statement, as the store would, if the user has asked for that. */
export function throwIfInterrupted(interrupt: Interrupt): void {
  if (interrupt()) throw interruption();
}

export function isInterruption(error: unknown): boolean {
  return error instanceof LivedagError && error.code === "interrupted";
}

/** Waits for `work`, unless the user asks to stop first. The work itself goes on, so the caller must disarm it. */
export function interruptible<T>(work: Promise<T>, interrupt: Interrupt): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setInterval(() => {
      if (!interrupt()) return;
      clearInterval(timer);
      reject(interruption());
    }, POLL_MS);
    void work.then(resolve, reject).finally(() => clearInterval(timer));
  });
}
