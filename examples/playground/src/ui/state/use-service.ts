import { useMemo, useState } from "react";
import { catchError, NEVER, type Observable, of } from "rxjs";
import type { Fault, Outcome } from "../../engine/protocol";
import { useObservable } from "./use-observable";

/**
 * Follows a service of the worker, and asks anew when `inputs` change. The last value stays until there is a new one,
 * also beside a fault, so that the page does not flicker as one types.
 */
export function useService<T>(make: () => Observable<Outcome<T>> | undefined, inputs: readonly unknown[]) {
  const outcomes$ = useMemo(() => (make() ?? NEVER).pipe(catchError((fault: Fault) => of({ fault }))), inputs);
  const outcome = useObservable<Outcome<T> | undefined>(outcomes$, undefined);
  const [held, setHeld] = useState<Outcome<T>>();
  if (outcome && !outcome.fault && outcome !== held) setHeld(outcome);
  return { value: held?.value, fault: outcome?.fault, pending: !outcome };
}
