import type { Observable } from "rxjs";
import { revisionOf } from "../store/twin";
import { asOnServer } from "./hydration";
import type { Request } from "./request";

/** How one kind of answer, rows or a count, is had from a store. */
export interface Answers<T> {
  now(request: Pick<Request, "store" | "query" | "params">): T;
  live(request: Request): Observable<T>;
  /**
   * Makes a function for one `now` or one subscription. It takes each answer in turn and gives an equal one, which
   * keeps the identity of whatever has not changed since `shown`.
   */
  keeper(shown: T | undefined): (answer: T) => T;
}

/**
 * One query's answer, as an external store for React. Reading never subscribes, so neither a server nor a render that
 * is thrown away leaves a watcher behind.
 */
export class LiveAnswer<T> {
  /** The answer that the server's page shows, if the component has been hydrated with it. */
  hydratedWith: T | undefined;
  private subscribed = false;
  /** The store's revision when `value` was computed by `read`. Undefined once a subscription has set `value`. */
  private revision: number | undefined;
  private failure: { readonly error: unknown } | undefined;

  constructor(
    private readonly answers: Answers<T>,
    readonly request: Request,
    /** The latest answer. At first it is the answer to the component's previous request, if there was one. */
    public value: T | undefined,
  ) {}

  readonly read = (): T => {
    if (this.failure) throw this.failure.error;
    // React reads again before it commits a concurrent render, and so learns of a commit that came in between.
    const revision = revisionOf(this.request.store);
    if (!this.subscribed && this.revision !== revision) {
      this.value = this.answers.keeper(this.value)(this.answers.now(this.request));
      this.revision = revision;
    }
    return this.value!;
  };

  /** Once the component is hydrated, React calls `read`, and renders again if that gives another answer. */
  readonly readAsOnServer = (): T => {
    if (this.hydratedWith !== undefined) return this.hydratedWith;
    const { store, query, params } = this.request;
    const then = asOnServer(store);
    this.value = then === store ? this.read() : this.answers.now({ store: then, query, params });
    return (this.hydratedWith = this.value);
  };

  readonly subscribe = (changed: () => void): (() => void) => {
    const keep = this.answers.keeper(this.value);
    this.subscribed = true;
    this.revision = undefined;
    const subscription = this.answers.live(this.request).subscribe({
      next: (answer) => {
        this.value = keep(answer);
        changed();
      },
      error: (error: unknown) => {
        this.failure = { error };
        changed();
      },
    });
    return () => {
      this.subscribed = false;
      subscription.unsubscribe();
    };
  };
}
