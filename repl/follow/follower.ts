import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Store } from "../../src/index";
import type { Sources } from "../code/sources";
import type { Database } from "../database/database";
import type { Output } from "../display/output";
import { showKey } from "../script/spelling";
import { Batch } from "./batch";
import { statsOf } from "../disk/file-state";
import { type FileEvent, FolderWatch } from "./folder-watch";
import { type FollowedFile, FollowedLoad, type Revision } from "./followed-load";
import { Ledger } from "./ledger";
import type { Loaded, Origin } from "./origin";
import { Patrol } from "./patrol";

/** What following needs of the session. */
interface Shell {
  readonly database: Database;
  readonly output: Output;
  readonly sources: Sources;
}

/** How often it looks whether the user's transaction has ended. */
const POLL_MS = 25;

/** Keeps the roots that were loaded from files in step with those files. */
export class Follower {
  private readonly loads = new Map<FollowedLoad, { watches: FolderWatch[]; patrol: Patrol }>();
  /** The file that each key has come from. */
  private readonly owners = new Map<string, FollowedFile>();
  private readonly batch = new Batch((events) => {
    this.waiting++;
    this.turn = this.turn.then(() => this.take(events));
  });
  /** Batches are taken one after the other. */
  private turn = Promise.resolve();
  /** How many batches are over, and have not been read yet. */
  private waiting = 0;
  private loading = 0;
  private ranks = 0;

  constructor(private readonly shell: Shell) {}

  /** Runs `load`, and follows its files from then on. They are watched first, so that no save falls between the two. */
  async follow(origin: Origin, load: () => Promise<Loaded>): Promise<void> {
    const onEvent = (event: FileEvent): void => this.batch.add(event);
    const watches = origin.paths.map(
      (path) => new FolderWatch(origin, path, onEvent, (e) => this.shell.output.error(e)),
    );
    this.loading++;
    try {
      await Promise.all(watches.map((watch) => watch.open()));
      const ledger = new Ledger(origin);
      const followed = new FollowedLoad(origin, this.ranks++, ledger, await load(), this.shell.database.reader);
      for (const file of followed.files.values()) for (const key of file.roots.keys()) this.owners.set(key, file);
      await this.stop((earlier) => earlier.origin.id === origin.id);
      this.loads.set(followed, { watches, patrol: this.patrol(followed, watches) });
    } catch (error) {
      await Promise.all(watches.map((watch) => watch.close()));
      throw error;
    } finally {
      this.loading--;
    }
  }

  /** Lets go of all files. Later loads are followed as before. */
  async stopAll(): Promise<void> {
    await this.stop(() => true);
    this.batch.cancel();
    await this.turn;
    this.owners.clear();
  }

  private async stop(test: (load: FollowedLoad) => boolean): Promise<void> {
    const ending = [...this.loads].filter(([load]) => test(load));
    for (const [load, { patrol }] of ending) {
      this.loads.delete(load);
      patrol.stop();
    }
    await Promise.all(ending.flatMap(([, { watches }]) => watches.map((watch) => watch.close())));
  }

  private patrol(load: FollowedLoad, watches: readonly FolderWatch[]): Patrol {
    const look = (): string[] => {
      if (this.waiting > 0) return [];
      const files = load.outOfStep((error) => {
        this.shell.output.error(error);
        this.shell.output.warn(`The store cannot keep in step with ${load.origin.paths.join(", ")} while this lasts.`);
      });
      return files.filter((file) => !this.batch.has(file));
    };
    return new Patrol(look, async (files) => {
      // Watchers that have missed one change would miss the next one too.
      await Promise.all(watches.map((watch) => watch.reopen()));
      for (const file of files) this.batch.add({ file, stats: statsOf(file), inPlace: false });
    });
  }

  private async take(events: readonly FileEvent[]): Promise<void> {
    const { output } = this.shell;
    // A save must not become part of the user's transaction, which may be rolled back.
    while (this.loading > 0 || (this.loads.size > 0 && this.shell.database.depth > 0)) await sleep(POLL_MS);
    this.waiting--;
    try {
      const revisions = [...this.loads.keys()].flatMap((load) =>
        load.revisions(events, (error, file) => {
          this.refuse(error.message, file);
          if (file?.load.origin.isCode) this.shell.sources.noteFault(file.name, error);
        }),
      );
      await this.commit(this.withoutClashes(revisions.map((revision) => this.unlessKnown(revision))));
      output.flush();
    } catch (error) {
      output.error(error);
      output.warn("The store is out of step with the files that were saved, until they are saved again.");
    }
  }

  /** A file that the shell has written itself is in the store already, and may have been edited there again since. */
  private unlessKnown(revision: Revision): Revision {
    const { file, contents } = revision;
    const known = this.shell.sources.get(file.name);
    if (!known || !contents?.source?.bytes.equals(known.bytes)) return revision;
    file.roots = new Map([[file.name, known.term]]);
    return { file, contents: { roots: file.roots, source: { ...contents.source, term: known.term } } };
  }

  private refuse(message: string, file: FollowedFile | undefined): void {
    const { output } = this.shell;
    output.warn(message);
    if (file && file.roots.size > 0) output.warn(`${file.name} keeps its last good roots.`);
    if (file) file.blocked = false;
  }

  /** As in a load, two files may not give one key. A key may move from one file to another. */
  private withoutClashes(revisions: Revision[]): Revision[] {
    const next = new Map(revisions.map(({ file, contents }) => [file, contents?.roots]));
    const given = new Map<string, FollowedFile>();
    const rivalFor = (key: string, file: FollowedFile): FollowedFile | undefined => {
      const owner = this.owners.get(key);
      const holder = owner && (!next.has(owner) || next.get(owner)?.has(key)) ? owner : given.get(key);
      return holder !== file && holder?.load === file.load ? holder : undefined;
    };
    for (const { file, contents } of revisions) {
      for (const key of contents?.roots.keys() ?? []) {
        const rival = rivalFor(key, file);
        given.set(key, file);
        if (!rival) continue;
        if (!file.blocked)
          this.refuse(`The key ${showKey(key)} is given twice, in ${rival.name} and in ${file.name}.`, file);
        file.blocked = true;
        // This file keeps its old keys, which may in turn stand in another's way.
        return this.withoutClashes(revisions.filter((revision) => revision.file !== file));
      }
    }
    return revisions;
  }

  private async commit(revisions: readonly Revision[]): Promise<void> {
    if (revisions.length === 0) return;
    const { database, sources } = this.shell;
    await sources.replacing(database.committed, (note) => {
      for (const { file, contents } of revisions) if (contents?.source) note(file.name, contents.source);
      for (const { file, contents } of revisions) if (!contents) note(file.name, undefined);
      return database.write((store) => store.transact(() => this.write(store, revisions)));
    });
    for (const { file, contents } of revisions) {
      for (const key of file.roots.keys()) if (this.owners.get(key) === file) this.owners.delete(key);
      if (!contents) file.load.files.delete(resolve(file.name));
    }
    for (const { file, contents } of revisions) {
      file.blocked = false;
      file.roots = contents?.roots ?? new Map();
      for (const key of file.roots.keys()) if (this.mayWrite(file, key)) this.owners.set(key, file);
    }
  }

  /** Touches only the roots that have changed in their files, so that the user's edits to the others stay. */
  private write(store: Store, revisions: readonly Revision[]): void {
    const written = new Set<string>();
    for (const { file, contents } of revisions) {
      for (const [key, term] of contents?.roots ?? []) {
        if (!this.mayWrite(file, key)) continue;
        written.add(key);
        // An equal root may be spelled otherwise. If it is not, the store sees that, and changes nothing.
        if (!file.roots.get(key)?.equals(term) || store.get(key)?.equals(term)) store.put(key, term);
      }
    }
    for (const { file } of revisions) {
      for (const key of file.roots.keys()) if (!written.has(key) && this.owners.get(key) === file) store.delete(key);
    }
  }

  /** A later load has replaced the roots of an earlier one, and goes on doing so. */
  private mayWrite(file: FollowedFile, key: string): boolean {
    return (this.owners.get(key)?.load.rank ?? 0) <= file.load.rank;
  }
}
