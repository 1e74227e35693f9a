import { Observable, type Subscriber } from "rxjs";
import type { Path } from "../../dag/path";
import type { Term } from "../../dag/term";
import type { ReportKind } from "../../engine/live/reports";
import type { Watchers } from "../../engine/live/watchers";
import type { Call } from "../../engine/once/plan-cache";
import type { Write } from "../../table/root";
import type { LayerStep } from "./layer";
import { Outbox, type Recipient } from "./outbox";

/** The net change that a commit has made to one key. */
export interface Change {
  readonly op: "put" | "set" | "delete";
  readonly key: string;
  /** For a `set`, the deepest path that covers the edits; otherwise `[]`. */
  readonly path: Path;
  /** The whole root, or undefined if there was none. */
  readonly before: Term | undefined;
  readonly after: Term | undefined;
}

/**
 * One commit, as `changes$` emits it.
 *
 * @example
 * store.changes$.subscribe(({ version, changes }) => console.log(version, changes.map(({ key }) => key)));
 */
export interface Commit {
  readonly version: number;
  /** What has changed for readers. With optimistic writes, that may be nothing. */
  readonly changes: readonly Change[];
  /** What has changed in the stored data. A store always gives it. Without optimistic writes it is `changes`. */
  readonly committed?: readonly Change[];
  /** Set if only the optimistic writes have changed, which makes no new version. */
  readonly pending?: true;
  /** What was given to `transact` as `origin`. A commit of another process has none. */
  readonly origin?: unknown;
}

/** A commit as a store gives it. One that a program builds itself need not have `committed`. */
export type StoreCommit = Commit & Required<Pick<Commit, "committed">>;

export function changesOf(writes: readonly Write[]): readonly Change[] {
  const changes = writes.map(({ op, key, path, before, after }) =>
    Object.freeze({ op, key, path: Object.freeze(path), before: before?.term, after: after?.term }),
  );
  return Object.freeze(changes);
}

/** Where `committed` only repeats `changes`, it is not enumerable, so that a commit that is logged or sent has no copy. */
const SAME_AS_CHANGES: PropertyDescriptor = {
  get(this: Commit) {
    return this.changes;
  },
};

function commitOf(version: number, writes: readonly Write[], step: LayerStep | undefined): StoreCommit {
  if (!step)
    return Object.defineProperty({ version, changes: changesOf(writes) }, "committed", SAME_AS_CHANGES) as StoreCommit;
  const commit = { version, changes: changesOf(step.changes), committed: changesOf(step.committed) };
  return step.committed.length > 0 ? commit : { ...commit, pending: true };
}

/** The observables of a store. What a commit means to each is worked out at once, and delivered in its turn. */
export class Feeds {
  readonly changes$: Observable<StoreCommit>;
  /** Counts the calls of `announce`. Unlike the version, it also grows when only the optimistic writes change. */
  revision = 0;
  private readonly outbox = new Outbox();
  private readonly followers = new Set<Recipient<StoreCommit>>();
  /** Set once the store is closed, or has failed. */
  private ending: { readonly error?: unknown } | undefined;

  constructor(readonly watchers: Watchers) {
    this.changes$ = new Observable((subscriber) => {
      const recipient = this.outbox.enrol(subscriber);
      this.followers.add(recipient);
      this.dismiss(recipient);
      return () => this.followers.delete(recipient);
    });
  }

  /** Each subscriber gets a watcher of its own. `started` is shown each one's first value, before the subscriber is. */
  observe<T>({ variant, parameters }: Call, kind: ReportKind<T>, started?: (first: T) => void): Observable<T> {
    return new Observable((subscriber) => {
      const { outbox } = this;
      const recipient = outbox.enrol(subscriber);
      const { first, watcher } = this.watchers.subscribe(variant.plan, parameters, kind, recipient);
      subscriber.add(watcher);
      if (subscriber.closed) return;
      const { ending } = this;
      outbox.deliverAtOnce(() => {
        started?.(first);
        subscriber.next(first);
      });
      if (ending) this.dismiss(recipient);
    });
  }

  /**
   * Makes one observable of several, with at most one value for each commit. `start` subscribes to them, and gives the
   * function that is asked for that value once they have all had their turn. It must give one when it is first asked.
   */
  combine<T>(start: (subscriber: Subscriber<T>) => (version: number) => T | undefined): Observable<T> {
    return new Observable((subscriber) => {
      const take = start(subscriber);
      if (subscriber.closed) return;
      const emit = ({ version }: Pick<Commit, "version">): void => {
        const value = take(version);
        if (value !== undefined) subscriber.next(value);
      };
      const { ending } = this;
      const [error, complete] = [subscriber.error.bind(subscriber), subscriber.complete.bind(subscriber)];
      const follow = (): void => subscriber.add(this.changes$.subscribe({ next: emit, error, complete }));
      // Subscribers run in the order in which they have subscribed, so this one comes after the others.
      if (!ending) follow();
      this.outbox.deliverAtOnce(() => emit({ version: this.watchers.version }));
      if (ending) follow();
    });
  }

  /** Queues a commit's notifications. Its old terms must still be in the table. */
  announce(version: number, writes: readonly Write[], step: LayerStep | undefined, origin: unknown): void {
    this.revision++;
    if (this.followers.size > 0) {
      const commit = commitOf(version, writes, step);
      Object.freeze(origin === undefined ? commit : Object.assign(commit, { origin }));
      for (const recipient of this.followers) recipient.next(commit);
    }
    this.watchers.follow(writes);
    this.outbox.seal();
  }

  deliver(): void {
    this.outbox.deliver();
    this.watchers.indexes.catchUp();
  }

  /** Completes every observable, or ends it with an error. */
  end(ending: { readonly error?: unknown }): void {
    this.ending ??= ending;
    this.outbox.postToAll((recipient) => this.dismiss(recipient));
    this.outbox.deliver();
  }

  private dismiss({ subscriber }: Recipient): void {
    if (this.ending && "error" in this.ending) subscriber.error(this.ending.error);
    else if (this.ending) subscriber.complete();
  }
}
