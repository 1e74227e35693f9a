import type { Term } from "../../src/index";
import type { SourceFile } from "../code/sources";

/** What one `--load` or `--code` took, and how to read it again. */
export interface Origin {
  /** The same for a load that is repeated. */
  readonly id: string;
  /** Files and folders, as typed. */
  readonly paths: readonly string[];
  /** Whether it is a `--code`, whose bad files fail a check. */
  readonly isCode?: boolean;
  readonly followsLinks: boolean;
  /** Tells which files and folders in the folder `path` are worth watching, by their paths below it. */
  filter(path: string): (below: string, isFolder: boolean) => boolean;
  /** Whether a change to this file may change what `filter` says. */
  changesFilter?(below: string): boolean;
  /** The files that a load would take from `path` now. */
  list(path: string): OriginFile[];
}

export interface OriginFile {
  readonly name: string;
  /** Throws if the file is bad, and gives nothing if it has vanished. */
  read(): Contents | undefined;
}

/** A file's roots, and for code its text. */
export interface Contents {
  readonly roots: ReadonlyMap<string, Term>;
  readonly source?: SourceFile;
}

/** The files that a load took, each with the keys that it gave. */
export type Loaded = ReadonlyMap<string, readonly string[]>;
