import type { Observable, Subscription } from "rxjs";
import { type Delta, LivedagError, outline, type ReadonlyStore } from "../src/index";
import { withPositions } from "./display/layouts/code-layout";
import type { Sources } from "./code/sources";
import type { Definitions } from "./definitions/definitions";
import type { Problems } from "./checks/problems";
import { findingLayout } from "./checks/layout";
import { eventLayout, type Layout, type Outline, rowLayout, type WatchEvent } from "./display/layout";
import type { Output } from "./display/output";
import type { Results } from "./display/results";
import { isInterruption } from "./interruption";
import { showKey } from "./script/spelling";
import type { Fragment } from "./script/statement";
import type { ParameterValues } from "./values";

/** The shell's live queries, by number. */
export class Watchers {
  private readonly running = new Map<number, { query: string; subscription: Subscription }>();
  private started = 0;
  /** Whether one has ended with an error, so that the output lacks events. */
  failed = false;

  constructor(
    private readonly output: Output,
    private readonly results: Results,
    private readonly sources: Sources,
    private readonly definitions: Definitions,
  ) {}

  list(): { watch: number; query: string }[] {
    return Array.from(this.running, ([watch, { query }]) => ({ watch, query }));
  }

  /** Prints the rows of `query`, now and as they change. Gives the watcher's number. */
  watchRows(store: ReadonlyStore, query: Fragment, parameters: ParameterValues): number {
    const [deltas, shape] = [store.watch(query.text, parameters), outline(query.text, this.definitions.names("view"))];
    return this.start(query.text, query, deltas, (watch, delta) => this.printDelta(watch, delta, shape, store));
  }

  /** Prints the number of rows, now and as it changes. */
  watchCount(store: ReadonlyStore, query: Fragment, parameters: ParameterValues): number {
    return this.start(`count ${query.text}`, query, store.watchCount(query.text, parameters), (watch, count) => {
      if (this.results.mode === "csv") this.results.csv([String(watch), "count", String(count)]);
      else this.results.value({ watch, count }, `#${watch} count ${count}`);
    });
  }

  /** Prints the findings of one check or of all, now and as they change. It calls `onError` if one is an error. */
  watchFindings(problems: ReturnType<Problems["live"]>, name: string | undefined, onError: () => void): number {
    const title = name === undefined ? "check" : `check ${showKey(name)}`;
    return this.start(title, undefined, problems, (watch, delta) => {
      if (delta.added.some(({ level }) => level === "error")) onError();
      const layout = findingLayout(!this.sources.isEmpty);
      this.printEvents(watch, delta, layout, layout);
    });
  }

  /** Gives false if there is no such watcher. */
  stop(watch: number): boolean {
    this.running.get(watch)?.subscription.unsubscribe();
    return this.running.delete(watch);
  }

  stopAll(): void {
    for (const watch of this.running.keys()) this.stop(watch);
  }

  private printDelta(watch: number, delta: Delta, shape: Outline, store: ReadonlyStore): void {
    const plain = rowLayout(shape, !this.sources.isEmpty);
    const [lost, gained] = shape.sites > 0 ? [delta.removed[0], delta.added[0]] : [];
    this.printEvents(
      watch,
      delta,
      withPositions(plain, lost, this.sources.locatorBefore(store)),
      withPositions(plain, gained, this.sources.locator(store)),
    );
  }

  private printEvents<T>(
    watch: number,
    { added, removed }: Record<"added" | "removed", readonly T[]>,
    lost: Layout<T>,
    gained: Layout<T>,
  ): void {
    const events = [
      ...removed.map((item): WatchEvent<T> => ({ op: "-", item })),
      ...added.map((item): WatchEvent<T> => ({ op: "+", item })),
    ];
    if (events.length > 0) this.results.list(events, eventLayout(watch, { "-": lost, "+": gained }));
  }

  /** Nothing is thrown at rxjs, which would throw it again on a timer and end the process. */
  private start<T>(
    title: string,
    query: Fragment | undefined,
    source: Observable<T>,
    print: (watch: number, value: T) => void,
  ): number {
    const watch = this.started + 1;
    const atStart: unknown[] = [];
    const fail = (error: unknown): void => {
      if (this.running.has(watch)) this.end(watch, this.definitions.place(query ? query.place(error) : error));
      else atStart.push(error);
    };
    const next = (value: T): void => {
      try {
        print(watch, value);
        this.output.flush();
      } catch (error) {
        if (!this.running.has(watch) || !isInterruption(error)) fail(error);
        else this.output.warn(`Watch ${watch} printed only a part of this commit, which stands.`);
      }
    };
    const subscription = source.subscribe({ next, error: fail });
    if (atStart.length > 0) {
      subscription.unsubscribe();
      throw atStart[0];
    }
    this.running.set(watch, { query: title, subscription });
    return ++this.started;
  }

  private end(watch: number, error: unknown): void {
    this.stop(watch);
    this.failed = true;
    this.output.error(new LivedagError("watch-ended", `Watch ${watch} has ended with an error.`));
    this.output.error(error);
  }
}
