import { Subject } from "rxjs";
import {
  type LivedagError,
  locate,
  type Path,
  printSource,
  type ReadonlyStore,
  type StoreOptions,
  type Term,
} from "../../src/index";

/** A file as `--code` read it. */
export interface SourceFile {
  readonly bytes: Buffer;
  readonly term: Term;
  /** Where it was, with all links followed. */
  readonly realPath: string;
}

/** A node of a root. */
export interface Site {
  readonly key: string;
  readonly path: Path;
  readonly term: Term;
}

type Location = ReturnType<typeof locate>;

/** Finds a node in its file, if its root is still the one that was read from there. */
export type Locator = (site: Site) => Location | undefined;

/** The text of the files that were loaded as code. Terms hold no positions, so rows get theirs from here. */
export class Sources {
  /** The files that could not be read or parsed when that was last tried. */
  readonly faults = new Map<string, LivedagError>();
  /** Gives the keys whose texts or faults have changed. A text may change without a commit. */
  readonly changed$ = new Subject<readonly string[]>();
  private readonly files = new Map<string, SourceFile>();
  /** While new texts are being committed: the old file of each key, or undefined if its root had been edited. */
  private readonly replaced = new Map<string, SourceFile | undefined>();
  /** Each file is decoded once, when it is first needed. */
  private readonly texts = new WeakMap<SourceFile, string>();

  get isEmpty(): boolean {
    return this.files.size + this.replaced.size === 0;
  }

  get(key: string): SourceFile | undefined {
    return this.files.get(key);
  }

  entries(): Iterable<[key: string, file: SourceFile]> {
    return this.files;
  }

  textOf(name: string, file: SourceFile): string {
    if (!this.texts.has(file)) this.texts.set(file, plainText(file.bytes) ?? locate(file.bytes, [], { name }).text);
    return this.texts.get(file)!;
  }

  /** For the rows that `store` has now. There is none if no code has been loaded. */
  locator(store: ReadonlyStore): Locator | undefined {
    return this.isEmpty ? undefined : (site) => this.locate(this.unedited(store.get(site.key), site.key), site);
  }

  /** For the rows that the present commit takes away. */
  locatorBefore(store: ReadonlyStore): Locator | undefined {
    if (this.isEmpty) return undefined;
    return (site) => {
      const file = this.replaced.has(site.key)
        ? this.replaced.get(site.key)
        : this.unedited(store.get(site.key), site.key);
      // After an undo, the root is the file's again, but the row that goes is of the edit.
      return file && nodeAt(file.term, site.path)?.equals(site.term) ? this.locate(file, site) : undefined;
    };
  }

  /** For the functions `line`, `column` and `source`. Code that is in no file as it stands has a text, but no position. */
  readonly position: StoreOptions["locate"] = (site) => {
    const file = this.unedited(site.root, site.key);
    const held = file && nodeAt(file.term, site.path);
    if (!file || !held) return { text: asCode(site.term) };
    if (held.kind !== "list" || site.term.kind !== "list")
      return held.equals(site.term) ? this.locate(file, site) : undefined;
    const run = site.term.children;
    const from = held.children.findIndex((_, at) => run.every((element, i) => held.children[at + i]?.equals(element)));
    if (run.length === 0 || from < 0) return { text: run.length === 0 ? "" : undefined };
    const [first, last] = [from, from + run.length - 1].map((index) =>
      this.locate(file, { ...site, path: [...site.path, index] })!,
    );
    return { line: first.line, column: first.column, text: this.textOf(site.key, file).slice(first.start, last.end) };
  };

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
          this.replaced.set(key, this.unedited(store.get(key), key));
        }
        this.set(key, file);
      });
    } catch (error) {
      for (const [key, file] of before) this.set(key, file);
      throw error;
    } finally {
      for (const key of before.keys()) this.replaced.delete(key);
    }
    for (const key of before.keys()) this.faults.delete(key);
    this.changed$.next([...before.keys()]);
  }

  noteFault(key: string, error: LivedagError): void {
    this.faults.set(key, error);
    this.changed$.next([key]);
  }

  clear(): void {
    this.files.clear();
    this.faults.clear();
  }

  set(key: string, file: SourceFile | undefined): void {
    if (file) this.files.set(key, file);
    else this.files.delete(key);
  }

  private unedited(root: Term | undefined, key: string): SourceFile | undefined {
    const file = this.files.get(key);
    return file && root?.equals(file.term) ? file : undefined;
  }

  private locate(file: SourceFile | undefined, { key: name, path }: Site): Location | undefined {
    return file && locate(this.textOf(name, file), path, { name });
  }
}

/** The text of bytes that are plainly UTF-8. `locate` decodes any, but parses them too. */
function plainText(bytes: Buffer): string | undefined {
  const text = bytes.toString();
  return /^\ufeff|[\0\ufffd]/.test(text) || text.endsWith("\x1a") ? undefined : text;
}

/** A syntax tree as code. Any other term has none. */
export function asCode(term: Term): string | undefined {
  try {
    return term.kind === "record" && term.head !== "" ? printSource(term) : undefined;
  } catch (error) {
    if ((error as LivedagError).name === "LivedagError") return undefined;
    throw error;
  }
}

export function nodeAt(root: Term, path: Path): Term | undefined {
  return path.reduce<Term | undefined>(
    (term, step) => (typeof step === "string" ? term?.fields?.get(step) : term?.children[step]),
    root,
  );
}
