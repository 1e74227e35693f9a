import { LivedagError } from "../dag/error";
import { FORMAT } from "./codec/block";

// `place` names a database as the subject of a sentence: `The file "a.db"`.

export function notAStore(place: string, why: string): LivedagError {
  return new LivedagError("not-a-store", `${place} is not a livedag store: ${why}.`);
}

export function damaged(place: string, why: string): LivedagError {
  return new LivedagError("damaged", `${place} is damaged: ${why}.`, { hint: "restore it from a backup" });
}

/** Refuses every version of the stored format but ours. */
export function expectFormat(place: string, format: number): void {
  if (format === FORMAT) return;
  if (!(format > FORMAT)) throw damaged(place, "it has no format version");
  const reason = `${place} has format version ${format}, and this release of livedag reads up to ${FORMAT}.`;
  throw new LivedagError("newer-format", reason, { hint: "upgrade livedag" });
}

export function replaced(place: string, how: string): LivedagError {
  return new LivedagError("store-replaced", `${place} ${how} since it was opened.`, { hint: "open it again" });
}

export function storeClosed(): LivedagError {
  return new LivedagError("closed", "This store is closed.");
}

export function stillLocked(place: string, timeout: number): LivedagError {
  return new LivedagError("busy", `${place} is still locked by another writer after ${timeout} ms.`, {
    hint: "end the transaction that is open there, or raise the option timeout",
  });
}

/** The error for a save whose answer was lost. */
export function saveUnknown(place: string, cause: unknown): LivedagError {
  return new LivedagError("commit-unknown", `${place} has not confirmed the save, which may have happened.`, {
    hint: "it is safe to save again",
    cause,
  });
}

const FAILURES = { opened: "cannot-open", read: "read-failed", written: "write-failed" };

/** What a back end was doing with its database when that failed. */
export type Operation = keyof typeof FAILURES;

export function failed(place: string, operation: Operation, why: string, cause: unknown, hint?: string): LivedagError {
  return new LivedagError(FAILURES[operation], `${place} cannot be ${operation}: ${why}.`, { cause, hint });
}

const LASTING = new Set(["not-a-store", "damaged", "newer-format", "store-replaced", "root-limit"]);

/** Whether `error` says that the database can no longer be followed or written, so that trying again is useless. */
export function isLasting(error: unknown): error is LivedagError {
  return error instanceof LivedagError && LASTING.has(error.code);
}
