// What the page and the worker say to each other. The page subscribes to a service, and gets its notifications.
import type { ObservableNotification } from "rxjs";

export type Request =
  | { readonly type: "start"; readonly signals: Int32Array }
  | { readonly type: "subscribe"; readonly id: number; readonly service: string; readonly args: readonly unknown[] }
  | { readonly type: "unsubscribe"; readonly id: number };

export interface Reply {
  readonly id: number;
  readonly notification: ObservableNotification<unknown>;
}

// A busy worker reads no messages. So the page also writes to these cells of `signals`, which both can see.
/** How many requests the page has sent. */
export const SENT = 0;
/** How often the page has asked that a write stop. */
export const STOPS = 1;

/** An error or a warning, as it crosses to the page. */
export interface Fault {
  readonly code: string;
  readonly reason: string;
  readonly hint?: string;
  /** The reason with its place and a caret. */
  readonly message: string;
  /** Where it is in the text that the page has sent. */
  readonly offset?: number;
}

/** What a service that follows the store has to show. A fault does not end it, since the next commit may mend that. */
export interface Outcome<T> {
  readonly value?: T;
  readonly fault?: Fault;
}
