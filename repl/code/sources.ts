import { locate, type Path, type ReadonlyStore, type Term } from "../../src/index";

/** A file as `--code` read it. */
export interface SourceFile {
  readonly bytes: Uint8Array;
  readonly term: Term;
}

/** A node of a root. */
export interface Site {
  readonly key: string;
  readonly path: Path;
  readonly term: Term;
}

/** Finds a node in its file, if its root is still the one that was read from there. */
export type Locator = (site: Site) => ReturnType<typeof locate> | undefined;

/** The text of the files that were loaded as code. Terms hold no positions, so rows get theirs from here. */
export class Sources {
  private readonly files = new Map<string, SourceFile>();
  /** While new texts are being committed: those that they replace, where the roots were still theirs. */
  private readonly replaced = new Map<string, SourceFile | undefined>();
  /** Each file is decoded once, when a row first needs it. */
  private readonly texts = new WeakMap<SourceFile, string>();

  /** For the rows that `store` has now. There is none if no code has been loaded. */
  locator(store: ReadonlyStore): Locator | undefined {
    if (this.files.size + this.replaced.size === 0) return undefined;
    return (site) => this.locate(this.unedited(store, site.key), site);
  }

  /** For the rows that the present commit takes away. */
  locatorBefore(store: ReadonlyStore): Locator | undefined {
    if (this.files.size + this.replaced.size === 0) return undefined;
    return (site) => {
      const file = this.replaced.has(site.key) ? this.replaced.get(site.key) : this.unedited(store, site.key);
      // After an undo, the root is the file's again, but the row that goes is of the edit.
      return file && nodeAt(file.term, site.path)?.equals(site.term) ? this.locate(file, site) : undefined;
    };
  }

  /** Runs `commit`, which calls `note` with each file that it puts into `store`, or deletes. If it fails, the old texts stay. */
  async replacing(
    store: ReadonlyStore,
    commit: (note: (key: string, file: SourceFile | undefined) => void) => unknown,
  ): Promise<void> {
    const before = new Map<string, SourceFile | undefined>();
    try {
      await commit((key, file) => {
        if (!before.has(key)) {
          before.set(key, this.files.get(key));
          this.replaced.set(key, this.unedited(store, key));
        }
        this.set(key, file);
      });
    } catch (error) {
      for (const [key, file] of before) this.set(key, file);
      throw error;
    } finally {
      for (const key of before.keys()) this.replaced.delete(key);
    }
  }

  clear(): void {
    this.files.clear();
  }

  private set(key: string, file: SourceFile | undefined): void {
    if (file) this.files.set(key, file);
    else this.files.delete(key);
  }

  private unedited(store: ReadonlyStore, key: string): SourceFile | undefined {
    const file = this.files.get(key);
    return file && store.get(key)?.equals(file.term) ? file : undefined;
  }

  private locate(file: SourceFile | undefined, { key: name, path }: Site): ReturnType<Locator> {
    if (!file) return undefined;
    if (!this.texts.has(file)) this.texts.set(file, locate(file.bytes, [], { name }).text);
    return locate(this.texts.get(file)!, path, { name });
  }
}

export function nodeAt(root: Term, path: Path): Term | undefined {
  return path.reduce<Term | undefined>(
    (term, step) => (typeof step === "string" ? term?.fields?.get(step) : term?.children[step]),
    root,
  );
}
