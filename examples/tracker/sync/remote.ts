import { type OptimisticWrite, Store } from "livedag";
import { BehaviorSubject, distinctUntilChanged, firstValueFrom, Observable, retry, tap, timer } from "rxjs";
import { apply, Refusal } from "../data/edits";
import { newId, schema } from "../data/schema";
import { type Backend, features, showsAtOnce } from "./backend";
import type { Post, Push } from "./messages";

const RETRY_MS = 500;
const ANSWER_MS = 10_000;
const AWAY = "The server cannot be reached. Keep this tab open, and your edits are saved when it is back.";

/** An edit that no push has shown as applied yet. */
interface Waiting {
  readonly guess: OptimisticWrite<void> | undefined;
  saved(): void;
}

const pushes$ = new Observable<Push>((subscriber) => {
  const events = new EventSource("events");
  events.onmessage = ({ data }) => subscriber.next(JSON.parse(data));
  // An EventSource would reconnect by itself after some failures only.
  events.onerror = (event) => subscriber.error(event);
  return () => events.close();
});

/** Keeps a copy of the server's issues in memory. Only pushes write to it: this tab's own edits are optimistic writes. */
export async function openRemote(): Promise<Backend> {
  const db = new Store({ schema, features, history: 0 });
  const trouble = new BehaviorSubject<string | undefined>(undefined);
  const waiting = new Map<number, Waiting>();
  const sender = newId();
  let lastSerial = 0;
  let queue: Promise<unknown> = Promise.resolve();

  /** The guesses go in the commit that brings the real thing, so an edit never shows twice, nor is gone for a moment. */
  function take({ all, roots }: Push): void {
    const saved = db.transact((tx) => {
      if (all) tx.replace("*", roots as [string, string][]);
      else for (const [key, root] of roots) void (root === null ? tx.delete(key) : tx.put(key, root));
      const applied = tx.collection("Sender").get(sender)?.applied ?? 0;
      const saved = [...waiting].filter(([serial]) => serial <= applied);
      for (const [, { guess }] of saved) guess?.drop();
      return saved;
    });
    for (const [serial, edit] of saved) {
      waiting.delete(serial);
      edit.saved();
    }
    trouble.next(undefined);
  }

  /** Sends an edit until the server answers. A repeat does no harm, since the server knows which serials it has applied. */
  async function deliver(post: Post): Promise<void> {
    const request = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(post) };
    for (; ; await firstValueFrom(timer(RETRY_MS))) {
      const answer = await fetch("edits", { ...request, signal: AbortSignal.timeout(ANSWER_MS) })
        .then(async (response) => ({ status: response.status, text: await response.text() }))
        .catch(() => undefined);
      const isFinal = answer !== undefined && [204, 400, 409, 413].includes(answer.status);
      trouble.next(isFinal ? undefined : AWAY);
      if (answer?.status === 204) return;
      if (isFinal) throw new Refusal(answer.text);
    }
  }

  await new Promise<void>((loaded, failed) => {
    const reconnecting = pushes$.pipe(tap({ error: () => trouble.next(AWAY) }), retry({ delay: RETRY_MS }));
    reconnecting.pipe(tap(take)).subscribe({
      next: () => loaded(),
      error(error: Error) {
        failed(error);
        trouble.next(`The server has sent what this page cannot read, so reload it. ${error.message}`);
      },
    });
  });

  return {
    db,
    trouble$: trouble.pipe(distinctUntilChanged()),
    save: (edit) =>
      new Promise((saved, refused) => {
        const guess = showsAtOnce(edit) ? db.optimistic((tx) => apply(tx, edit)) : undefined;
        const serial = ++lastSerial;
        waiting.set(serial, { guess, saved });
        queue = queue
          .then(() => deliver({ sender, serial, edit }))
          .catch((refusal: unknown) => {
            waiting.delete(serial);
            guess?.drop();
            refused(refusal);
          });
      }),
  };
}
