/** One call of a recursive function, written as a generator: `yield` makes a nested call, and gives its result. */
export type Descent<T> = Generator<Descent<T>, T, T>;

/** Runs a recursive function with its frames on the heap, so that depth costs nothing but memory. */
export function descend<T>(first: Descent<T>): T {
  const callers: Descent<T>[] = [];
  let result!: T;
  for (let frame: Descent<T> | undefined = first; frame !== undefined;) {
    const step: IteratorResult<Descent<T>, T> = frame.next(result);
    if (step.done) {
      result = step.value;
      frame = callers.pop();
    } else {
      callers.push(frame);
      frame = step.value;
    }
  }
  return result;
}
