import { Observable, type Subscriber, type Subscription } from "rxjs";
import type { ReadonlyStore } from "../store/readonly-store";

/** All who follow single roots of one store. They share one subscription, so a commit reaches only those of its keys. */
interface Followers {
  readonly byKey: Map<string, Set<Subscriber<void>>>;
  subscription?: Subscription;
}

const byStore = new WeakMap<ReadonlyStore, Followers>();

/** Emits at once, and then whenever the root under `key` changes. It fails if the store does. */
export function rootChanges(store: ReadonlyStore, key: string): Observable<void> {
  return new Observable((subscriber) => {
    const followers: Followers = byStore.get(store) ?? { byKey: new Map() };
    const { byKey } = followers;
    byStore.set(store, followers);
    byKey.set(key, (byKey.get(key) ?? new Set<Subscriber<void>>()).add(subscriber));
    subscriber.next();
    if (followers.subscription?.closed !== false) followers.subscription = follow(store, followers);
    return () => {
      const ofKey = byKey.get(key)!;
      if (ofKey.delete(subscriber) && ofKey.size === 0) byKey.delete(key);
      if (byKey.size === 0) followers.subscription!.unsubscribe();
    };
  });
}

function follow(store: ReadonlyStore, { byKey }: Followers): Subscription {
  return store.changes$.subscribe({
    next({ changes }) {
      for (const { key } of changes) for (const subscriber of byKey.get(key) ?? []) subscriber.next();
    },
    error(error: unknown) {
      for (const subscribers of byKey.values()) for (const subscriber of subscribers) subscriber.error(error);
    },
  });
}
