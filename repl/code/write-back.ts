import { lstatSync, readFileSync, type Stats } from "node:fs";
import { LivedagError } from "../../src/index";
import { FileDraft } from "../disk/file-draft";
import { fileError } from "../disk/file-error";
import { realPathOf } from "../disk/file-state";
import type { Edit } from "./edits";

/** How many drafts are open at a time. */
const BATCH = 64;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Replaces the files by their edits, and calls `onWritten` after each. All that can be foreseen to fail is done for all the
 * files before the first is replaced: they are compared with what was loaded, and their drafts are on the disk.
 */
export async function writeBack(edits: readonly Edit[], onWritten: (edit: Edit) => void): Promise<void> {
  const drafts: FileDraft[] = [];
  let written = 0;
  const discard = (): void => drafts.slice(written).forEach((draft) => draft.discard());
  // A signal is taken only while the drafts wait for the disk, and so never between two files.
  const signals = SIGNALS.filter((signal) => process.listenerCount(signal) === 0);
  const onSignal = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of signals) process.once(signal, onSignal);
  try {
    const stats = edits.map((edit) => attempt(edit, () => unchanged(edit)));
    for (let start = 0; start < edits.length; start += BATCH) {
      const batch = edits.slice(start, start + BATCH);
      batch.forEach((edit, i) =>
        drafts.push(attempt(edit, () => new FileDraft(edit.file.realPath, [edit.bytes], stats[start + i]))),
      );
      const outcomes = await Promise.allSettled(drafts.slice(start).map((draft) => draft.sync()));
      outcomes.forEach((outcome, i) => {
        if (outcome.status === "rejected") throw fileError("write", batch[i].key, outcome.reason);
      });
    }
    for (const edit of edits) attempt(edit, () => unchanged(edit));
    for (const edit of edits) {
      attempt(edit, () => drafts[written].commit());
      written++;
      onWritten(edit);
    }
  } catch (error) {
    discard();
    if (!(error instanceof LivedagError)) throw error;
    const state = written === 0 ? "No file is changed." : `Of ${edits.length} files, the first ${written} are written.`;
    throw new LivedagError(error.code, `${error.reason} ${state}`, { hint: error.hint });
  } finally {
    for (const signal of signals) process.off(signal, onSignal);
  }
}

function attempt<T>({ key }: Edit, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw fileError("write", key, error);
  }
}

/** How the file stands, if it is the one that was loaded, with the same bytes. Its time and its size do not tell. */
function unchanged({ key, file }: Edit): Stats {
  const stats = lstatSync(file.realPath, { throwIfNoEntry: false });
  if (stats?.isFile() && realPathOf(key) === file.realPath && readFileSync(file.realPath).equals(file.bytes))
    return stats;
  throw new LivedagError("file-changed", `${key} has ${stats ? "changed" : "gone"} since it was loaded.`, {
    hint: "load it again with .code, and repeat the edit",
  });
}
