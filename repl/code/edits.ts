import { LivedagError, patchSource, type ReadonlyStore, type Term } from "../../src/index";
import { type Interrupt, throwIfInterrupted } from "../interruption";
import { encodeLike } from "./encoding";
import type { SourceFile, Sources } from "./sources";

/** A file whose root has been edited in the store. */
export interface Edit {
  readonly key: string;
  readonly file: SourceFile;
  /** The edited root, and the file's new bytes. */
  readonly term: Term;
  readonly bytes: Buffer;
}

/** How many of the roots that have no text an error lists. */
const LISTED = 5;

/** The edits of all the files that were loaded, and the keys whose roots are gone. If one has no text, it throws. */
export function editsIn(
  store: ReadonlyStore,
  sources: Sources,
  interrupt: Interrupt,
): { edits: Edit[]; deleted: string[] } {
  const [edits, deleted, faults] = [new Map<string, Edit>(), [] as string[], [] as LivedagError[]];
  for (const [key, file] of sources.entries()) {
    throwIfInterrupted(interrupt);
    const term = store.get(key);
    if (!term) deleted.push(key);
    if (!term || term.equals(file.term)) continue;
    try {
      const text = sources.textOf(key, file);
      const bytes = encodeLike(file.bytes, text, patchSource(text, term, { name: key }), key);
      const twin = edits.get(file.realPath);
      if (twin && !twin.bytes.equals(bytes)) {
        throw new LivedagError(
          "conflict",
          `${twin.key} and ${key} are one file, and their roots have been edited differently.`,
        );
      }
      if (!twin && !bytes.equals(file.bytes)) edits.set(file.realPath, { key, file, term, bytes });
    } catch (error) {
      if (!(error instanceof LivedagError)) throw error;
      faults.push(error);
    }
  }
  if (faults.length > 0) throw summary(faults);
  return { edits: [...edits.values()], deleted };
}

function summary(faults: readonly LivedagError[]): LivedagError {
  const messages = faults.slice(0, LISTED).map(({ message }) => message);
  if (faults.length > LISTED) messages.push(`… and ${faults.length - LISTED} more`);
  return new LivedagError(faults[0].code, [...messages, "No file is changed."].join("\n"));
}
