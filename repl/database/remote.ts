import { LivedagError, Store } from "../../src/index";
import type { Connection } from "../../src/postgres";
import { type Interrupt, interruptible, throwIfInterrupted } from "../interruption";
import type { Database, Definer, Entries, Settings } from "./database";
import { LocalDatabase } from "./local";

/** A statement's writes, and the definitions that it went by. */
interface DeferredWrite {
  readonly work: (store: Store) => unknown;
  readonly definitions: readonly string[];
}

/** An open transaction: a copy of the data at `version`, and for each level of nesting the writes made on it. */
interface OpenTransaction {
  readonly version: number;
  readonly copy: LocalDatabase;
  readonly levels: DeferredWrite[][];
  /** Whether a statement has read the copy, so that the later writes may rest on what it saw. */
  read: boolean;
}

/**
 * A store behind a connection. A person may sit in a transaction for minutes, and must not hold every other client's lock
 * meanwhile. So a transaction runs on a copy, and its commit repeats the writes, unless what it has read may be stale.
 * The `origin` of its commits is this object.
 */
export class RemoteDatabase implements Database {
  private open: OpenTransaction | undefined;
  /** How many transactions and saves the server has not answered. */
  private waiting = 0;
  /** The connection's definitions, if they have been listed since their last change. */
  private listed: readonly string[] | undefined;

  constructor(
    readonly name: string,
    readonly committed: Connection,
    private readonly settings: Settings,
  ) {}

  get reader(): Database["reader"] {
    if (!this.open) return this.committed;
    this.open.read = true;
    return this.open.copy.reader;
  }

  get diagnosed(): Database["diagnosed"] {
    return this.open?.copy.reader ?? this.committed;
  }

  get behind$(): Connection["behind$"] {
    return this.committed.behind$;
  }

  get depth(): number {
    return this.open?.levels.length ?? 0;
  }

  write<T>(work: (store: Store) => T): T | Promise<T> {
    if (!this.open) return this.transact(work);
    const result = this.open.copy.write(work);
    this.open.levels.at(-1)!.push({ work, definitions: this.definitions });
    return result;
  }

  async putAll(entries: Entries): Promise<void> {
    // Files are read before the lock is taken, and only once.
    const all = [...entries];
    await this.write((store) => store.putAll(all));
  }

  redefine<T>(change: (store: Definer) => T): T {
    const result = change(this.committed);
    this.open?.copy.redefine(change);
    this.listed = undefined;
    return result;
  }

  save(): Promise<void> {
    return this.waitFor(this.committed.save(), this.settings.interrupt);
  }

  begin(): void {
    if (!this.open) {
      const { committed } = this;
      const store = new Store({ ...this.settings, history: 0 });
      store.setDefinitions(this.definitions);
      store.putAll(Array.from(committed.keys(), (key) => [key, committed.get(key)!] as const));
      this.open = { version: committed.version, copy: new LocalDatabase(this.name, store), levels: [], read: false };
    }
    this.open.copy.begin();
    this.open.levels.push([]);
  }

  async end(how: "commit" | "rollback"): Promise<void> {
    const { version, copy, levels, read } = this.open!;
    const writes = levels.pop()!;
    if (levels.length > 0) {
      copy.end(how);
      if (how === "commit") for (const write of writes) levels.at(-1)!.push(write);
      return;
    }
    this.open = undefined;
    if (how === "rollback" || writes.length === 0) return;
    await this.transact((store) => {
      if (read && store.version !== version) {
        const reason = "Another client has committed since begin, so this transaction is rolled back.";
        throw new LivedagError("conflict", reason, { hint: "run it again" });
      }
      this.repeat(writes, store);
    });
  }

  undoOrRedo(way: "undo" | "redo"): ReturnType<Database["undoOrRedo"]> {
    const hint = "to try a change first, make it between begin and rollback";
    throw new LivedagError("unsupported", `There is no ${way} on PostgreSQL, where other clients share the data.`, {
      hint,
    });
  }

  async close(): Promise<void> {
    this.open = undefined;
    const closing = this.committed.close();
    // A transaction that is still waiting has been given up, and will write nothing.
    if (this.waiting > 0) closing.catch(() => {});
    else await closing;
  }

  private get definitions(): readonly string[] {
    return (this.listed ??= this.committed.definitions());
  }

  /** A write may go by a view or a rule that has been redefined since, so each gets the definitions of its time. */
  private repeat(steps: readonly DeferredWrite[], store: Store): void {
    const present = this.definitions;
    let inForce = present;
    try {
      for (const { work, definitions } of steps) {
        if (definitions !== inForce) store.setDefinitions((inForce = definitions));
        work(store);
      }
    } finally {
      if (inForce !== present) store.setDefinitions(present);
    }
  }

  /** The user may give up waiting for the server until `work` has begun. After that, only the server knows the outcome. */
  private transact<T>(work: (store: Store) => T): Promise<T> {
    let [begun, givenUp] = [false, false];
    const interrupt = (): boolean => !begun && (givenUp ||= this.settings.interrupt());
    const begin = (store: Store): T => {
      throwIfInterrupted(interrupt);
      begun = true;
      return work(store);
    };
    return this.waitFor(this.committed.transact(begin, { origin: this }), interrupt);
  }

  private waitFor<T>(request: Promise<T>, interrupt: Interrupt): Promise<T> {
    this.waiting++;
    return interruptible(
      request.finally(() => this.waiting--),
      interrupt,
    );
  }
}
