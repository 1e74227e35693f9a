// The stores live here, so that no load and no query can hold up the page.
import { catchError, defer, materialize, type Observable, type Subscription, throwError } from "rxjs";
import { faultOf } from "./fault";
import { received } from "./interruption";
import type { Reply, Request } from "./protocol";
import { services } from "./services";

const subscriptions = new Map<number, Subscription>();

addEventListener("message", ({ data: request }: MessageEvent<Request>) => {
  received(request);
  if (request.type === "subscribe") {
    const { id, service, args } = request;
    const serve = services[service as keyof typeof services] as (...args: unknown[]) => Observable<unknown>;
    const notifications$ = defer(() => serve(...args)).pipe(
      catchError((error) => throwError(() => faultOf(error))),
      materialize(),
    );
    subscriptions.set(
      id,
      notifications$.subscribe((notification) => postMessage({ id, notification } satisfies Reply)),
    );
  } else if (request.type === "unsubscribe") {
    subscriptions.get(request.id)?.unsubscribe();
    subscriptions.delete(request.id);
  }
});
