import { parse, readRoots, type Row, type Store, type Term, writeRoots } from "livedag";
import { type Database, listedOf, Session, titleOf } from "../../../../../repl/portable";
import { BehaviorSubject, Subject } from "rxjs";
import { type Contents, LINK, SAMPLES } from "../../samples";
import { faultOf } from "../fault";
import { interrupt, stoppable } from "../interruption";
import type { Fault } from "../protocol";
import { execute } from "../shell/commands";
import { PageOutput } from "../shell/output";
import { BrowserDatabase, openDatabase } from "./database";
import { type Entry, entryOf } from "./feed";
import { MOST_TEXT, unpack } from "./link";
import { savedParameters, saveParameters } from "./parameters";

const FEED_LENGTH = 50;

/** A store with the shell's session on it, and its feed of commits. */
export class Collection {
  readonly output = new PageOutput();
  readonly session: Session;
  /** The newest first. */
  readonly feed$ = new BehaviorSubject<readonly Entry[]>([]);
  /** Goes up with each commit, and whenever the definitions or the parameters change. */
  readonly revision$ = new BehaviorSubject(0);
  /** Why work on this collection is not being kept, if it is not. */
  readonly unsaved$ = new BehaviorSubject<Fault | undefined>(undefined);
  /** The files that statements write. */
  readonly downloads$ = new Subject<File>();
  private queue: Promise<unknown> = Promise.resolve();
  private action: string | undefined;
  private last: { asked: string; rows: readonly Row[] } | undefined;

  private constructor(readonly name: string) {
    this.session = new Session(execute, {
      outputFor: () => this.output,
      openDatabase: (name, settings) => openDatabase(name, settings, (error) => this.unsaved$.next(faultOf(error))),
      writeFile: (_, file, lines) => {
        if (file === "-") for (const line of lines) this.output.text(line);
        else this.downloads$.next(new File(Array.from(lines, withLineBreak), file.replace(/\.gz$/i, "")));
      },
    });
    this.session.keyboard = { interrupted: interrupt };
    this.session.results.interactive = true;
  }

  /** Opens a sample, the user's own collection, or that of a link. The first time, it gets its contents. */
  static async open(name: string): Promise<Collection> {
    const contents = name.startsWith(LINK) ? await unpack(name.slice(LINK.length)) : SAMPLES[name].contents;
    const collection = new Collection(name);
    const { session, feed$, unsaved$ } = collection;
    await session.open(name);
    if (!unsaved$.value) session.parameters = await savedParameters(name);
    if (contents && collection.store.version === 0 && collection.store.definitions().length === 0) {
      await collection.fill("load", contents);
      // One Undo too many must not empty a sample.
      if (session.database instanceof BrowserDatabase) session.database.forgetCommits();
    }
    session.database.committed.changes$.subscribe({
      next(commit) {
        const entry = entryOf(commit, collection.action ?? "another tab");
        feed$.next([entry, ...feed$.value].slice(0, FEED_LENGTH));
        collection.revise();
      },
      error: (error) => unsaved$.next(faultOf(error)),
    });
    return collection;
  }

  /** The store, for reading. */
  get store(): Database["reader"] & Database["committed"] {
    return this.session.database.committed as Database["reader"] & Database["committed"];
  }

  /** The names of its views. */
  get views(): string[] {
    return this.session.definitions.names("view");
  }

  get parameters(): Readonly<Record<string, Term>> {
    return this.session.parameters;
  }

  /** Runs `work` after all that was asked for before it, and saves what it defines. The feed calls its commits `action`. */
  change<T>(action: string, work: () => T | Promise<T>): Promise<T> {
    const done = this.queue.then(async () => {
      const { parameters } = this;
      this.action = action;
      try {
        return await stoppable(work);
      } finally {
        this.action = undefined;
        await this.save(parameters);
      }
    });
    this.queue = done.catch(() => {});
    return done;
  }

  /** Runs `work` as one commit. */
  write<T>(action: string, work: (store: Store) => T): Promise<T> {
    return this.change(action, () => this.session.database.write(work));
  }

  /** Makes the collection hold these contents. The definitions that it has already stay as they are. */
  fill(action: string, { roots, definitions = [], parameters = {} }: Contents): Promise<void> {
    return this.change(action, async () => {
      const { session } = this;
      const values = Object.entries(parameters).map(([name, text]) => [name, parse(text)]);
      await session.database.write((store) => store.replace("*", readRoots(roots, { format: "lines" })));
      session.parameters = { ...session.parameters, ...Object.fromEntries(values) };
      const present = new Set(this.store.definitions().map((text) => titleOf(listedOf(text))));
      const missing = definitions.filter((text) => !present.has(titleOf(listedOf(text))));
      if (missing.length === 0) return;
      session.database.redefine((store) => store.define(...missing));
      if (!this.unsaved$.value) await session.database.save();
      session.definitions.moveTo(session.database);
      this.revise();
    });
  }

  /** All that it holds, unless that is far too much for a link. */
  contents(): Contents | undefined {
    const { store } = this;
    if (store.stats().distinct > MOST_TEXT / 10 || store.size > MOST_TEXT / 10) return undefined;
    const entries = Array.from(store.keys(), (key) => [key, store.get(key)!] as const);
    const parameters = Object.entries(this.parameters).map(([name, value]) => [name, String(value)]);
    return {
      roots: writeRoots(entries, "lines"),
      definitions: store.definitions(),
      parameters: Object.fromEntries(parameters),
    };
  }

  /** The first rows of a query. The table and the drawing both need them, so the last answer is kept. */
  rows(query: string, limit: number): readonly Row[] {
    const asked = `${this.revision$.value} ${limit} ${query}`;
    if (this.last?.asked !== asked) this.last = { asked, rows: this.store.find(query, this.parameters, { limit }) };
    return this.last.rows;
  }

  private revise(): void {
    this.revision$.next(this.revision$.value + 1);
  }

  private async save(parametersBefore: Collection["parameters"]): Promise<void> {
    const { definitions, parameters } = this.session;
    const [defined, set] = [definitions.unsaved().length > 0, parameters !== parametersBefore];
    try {
      if (defined && !this.unsaved$.value) await definitions.save();
      if (set && !this.unsaved$.value) await saveParameters(this.name, parametersBefore, parameters);
    } finally {
      if (defined || set) this.revise();
    }
  }
}

const withLineBreak = (line: string): string => `${line}\n`;
