// When the worker's stores stop what they are doing: a query gives way to any request, a write only to Stop.
import { LivedagError } from "livedag";
import { map, type Observable, retry, throwError, timer } from "rxjs";
import { type Request, SENT, STOPS } from "./protocol";

const QUERY_SECONDS = 20;
/** How long a query that gave way stays away, so that quick work goes first. */
const PAUSE_MS = 40;

let signals: Int32Array = new Int32Array(2);
let requests = 0;
/** When the read that is running must stop. */
let readMustStop: (() => boolean) | undefined;
/** For each write that is under way, how many stops there had been before it. */
const writes = new Set<{ stops: number }>();

export function received(request: Request): void {
  requests++;
  if (request.type === "start") signals = request.signals;
}

/** The `interrupt` option of every store. */
export function interrupt(): boolean {
  if (readMustStop) return readMustStop();
  for (const { stops } of writes) if (Atomics.load(signals, STOPS) !== stops) return true;
  return false;
}

function until<T>(condition: () => boolean, read: () => T): T {
  readMustStop = condition;
  try {
    return read();
  } finally {
    readMustStop = undefined;
  }
}

/** Runs a write, which the page may stop. */
export async function stoppable<T>(write: () => T | Promise<T>): Promise<T> {
  const entry = { stops: Atomics.load(signals, STOPS) };
  writes.add(entry);
  try {
    return await write();
  } finally {
    writes.delete(entry);
  }
}

/** Runs a read. If a request comes in, it starts again afterwards, unless that request has unsubscribed from it. */
export function yielding<T>(read: () => T, delayMs = 0): Observable<T> {
  let deadline: number;
  const late = (): boolean => performance.now() > deadline;
  const tooSlow = (): LivedagError =>
    new LivedagError("too-slow", `This query was stopped after ${QUERY_SECONDS} seconds.`, {
      hint: "name a head or a symbol in each pattern, and give joined patterns a common slot",
    });
  return timer(delayMs).pipe(
    map(() => {
      deadline = performance.now() + QUERY_SECONDS * 1000;
      return until(() => Atomics.load(signals, SENT) > requests || late(), read);
    }),
    retry({
      delay: (error) => {
        if (!(error instanceof LivedagError && error.code === "interrupted")) return throwError(() => error);
        return late() ? throwError(tooSlow) : timer(PAUSE_MS);
      },
    }),
  );
}
