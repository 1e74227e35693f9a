import { resolve } from "node:path";
import { LivedagError, type ReadonlyStore, type Term } from "../../src/index";
import type { FileEvent } from "./folder-watch";
import { filesOf, type Ledger } from "./ledger";
import type { Contents, Loaded, Origin, OriginFile } from "./origin";

/** A file of a load, with the roots that it had when it was last good. */
export interface FollowedFile {
  readonly name: string;
  readonly load: FollowedLoad;
  roots: ReadonlyMap<string, Term>;
  /** Whether it is out of step only because another file has one of its keys, and may let go of it. */
  blocked: boolean;
}

/** A file's new contents; none if it is gone. */
export interface Revision {
  readonly file: FollowedFile;
  readonly contents: Contents | undefined;
}

/** The files of one load. It turns events into the files' new contents. */
export class FollowedLoad {
  /** By absolute path. */
  readonly files = new Map<string, FollowedFile>();
  private listed: Map<string, OriginFile> | undefined;
  private failedLooks = 0;

  /** Of two loads that give one key, that with the higher `rank` has it. */
  constructor(
    readonly origin: Origin,
    readonly rank: number,
    private readonly ledger: Ledger,
    loaded: Loaded,
    store: ReadonlyStore,
  ) {
    for (const [name, keys] of loaded) this.add(name).roots = new Map(keys.map((key) => [key, store.get(key)!]));
  }

  /** Reads the files that `events` name, and finds the new ones and those that are gone. A bad file goes to `onBad`. */
  revisions(events: readonly FileEvent[], onBad: (error: LivedagError, file?: FollowedFile) => void): Revision[] {
    const mine = events.filter(({ file }) => this.origin.paths.some((path) => file.startsWith(resolve(path))));
    const due = new Set(mine.map(({ file }) => file));
    for (const [path, { blocked }] of this.files) if (blocked) due.add(path);
    if (due.size === 0) return [];
    if (!this.listed || mine.some(({ file, inPlace }) => !inPlace || !this.files.has(file))) {
      if (!attempt(() => (this.listed = filesOf(this.origin)), onBad)) return [];
      this.ledger.keepOnly(this.listed!);
    }
    const revisions: Revision[] = [];
    for (const [path, file] of this.files) {
      if (!this.listed!.has(path)) revisions.push({ file, contents: undefined });
    }
    for (const [path, { name, read }] of this.listed!) {
      if (this.files.has(path) && !due.has(path)) continue;
      const file = this.files.get(path) ?? this.add(name);
      this.ledger.note(path, name);
      attempt(
        () => revisions.push({ file, contents: read() }),
        (error) => onBad(error, file),
      );
    }
    return revisions;
  }

  /** The files that are not as they were when they were read. If they cannot be listed, `onFault` hears of that once. */
  outOfStep(onFault: (error: unknown) => void): string[] {
    try {
      const files = this.ledger.changes();
      this.failedLooks = 0;
      return files;
    } catch (error) {
      // One failure may be that of a folder which vanished while it was being listed.
      if (++this.failedLooks === 2) onFault(error);
      return [];
    }
  }

  private add(name: string): FollowedFile {
    const file = { name, load: this, roots: new Map(), blocked: false };
    this.files.set(resolve(name), file);
    return file;
  }
}

/** Tells whether `work` went well. */
function attempt(work: () => unknown, onBad: (error: LivedagError) => void): boolean {
  try {
    work();
    return true;
  } catch (error) {
    if (!(error instanceof LivedagError)) throw error;
    onBad(error);
    return false;
  }
}
