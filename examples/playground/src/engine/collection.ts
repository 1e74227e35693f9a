import { type Change, type Path, readRoots, type Row, Store, type Term } from "livedag";
import { BehaviorSubject, type Observable, startWith } from "rxjs";
import { SAMPLES } from "../samples";
import { brief } from "./brief";
import { interrupt, stoppable } from "./interruption";

/** A commit, as the feed shows it. */
interface Entry {
  readonly version: number;
  readonly action: string;
  /** The key of the one root that changed, or how many did. */
  readonly subject: string;
  readonly before?: string;
  readonly after?: string;
}

const FEED_LENGTH = 50;

/** A store, with its feed of commits. */
export class Collection {
  readonly store = new Store({ interrupt });
  /** The newest first. */
  readonly feed$ = new BehaviorSubject<readonly Entry[]>([]);
  /** Emits at once, and after each commit. */
  readonly versions$: Observable<unknown> = this.store.changes$.pipe(startWith(undefined));
  /** The names of its views. */
  readonly views: readonly string[];
  private action = "";
  private last: { asked: string; rows: readonly Row[] } | undefined;

  constructor(name: string) {
    this.store.changes$.subscribe(({ version, changes }) => {
      const entry = { version, action: this.action, ...summary(changes) };
      this.feed$.next([entry, ...this.feed$.value].slice(0, FEED_LENGTH));
    });
    const { file, views = [] } = SAMPLES[name];
    this.store.define(...views);
    this.views = views.map((definition) => definition.split("(")[0]);
    if (file) this.write("load", (store) => store.putAll(readRoots(file.text, { name: file.name })));
  }

  /** Runs `work`, whose commit the feed will call `action`. */
  write<T>(action: string, work: (store: Store) => T): T {
    this.action = action;
    return stoppable(() => work(this.store));
  }

  /** The first rows of a query. The table and the drawing both need them, so the last answer is kept. */
  rows(query: string, limit: number): readonly Row[] {
    const asked = `${this.store.version} ${limit} ${query}`;
    if (this.last?.asked !== asked) this.last = { asked, rows: this.store.find(query, {}, { limit }) };
    return this.last.rows;
  }
}

function summary(changes: readonly Change[]): Pick<Entry, "subject" | "before" | "after"> {
  if (changes.length !== 1) return { subject: `${changes.length.toLocaleString("en")} roots` };
  const [{ key, path, before, after }] = changes;
  return { subject: brief(key), before: textAt(before, path), after: textAt(after, path) };
}

function textAt(root: Term | undefined, path: Path): string | undefined {
  let term = root;
  for (const step of path) term = typeof step === "string" ? term?.fields?.get(step) : term?.children[step];
  return term && brief(term, 60);
}
