import { NEVER, type Observable } from "rxjs";
import type { Change, LivedagError, Store } from "../../src/index";
import type { Database, Definer, Entries } from "./database";

/** A store that this process writes directly: in memory, or in an SQLite file. */
export class LocalDatabase implements Database {
  private readonly transactions: ReturnType<Store["begin"]>[] = [];

  constructor(
    readonly name: string,
    readonly reader: Store,
    readonly behind$: Observable<LivedagError | undefined> = NEVER,
  ) {}

  get diagnosed(): Store {
    return this.reader;
  }

  get committed(): Store {
    return this.reader;
  }

  get depth(): number {
    return this.transactions.length;
  }

  write<T>(work: (store: Store) => T): T {
    return work(this.reader);
  }

  putAll(entries: Entries): void {
    this.reader.putAll(entries);
  }

  redefine<T>(change: (store: Definer) => T): T {
    return change(this.reader);
  }

  save(): void {
    this.reader.save();
  }

  begin(): void {
    this.transactions.push(this.reader.begin());
  }

  end(how: "commit" | "rollback"): void {
    this.transactions.pop()![how]();
  }

  undoOrRedo(way: "undo" | "redo"): readonly Change[] | undefined {
    let changes: readonly Change[] = [];
    const subscription = this.reader.changes$.subscribe({ next: (commit) => (changes = commit.changes), error() {} });
    try {
      return this.reader[way]() ? changes : undefined;
    } finally {
      subscription.unsubscribe();
    }
  }

  close(): void {
    while (this.depth > 0) this.end("rollback");
    this.reader.close();
  }
}
