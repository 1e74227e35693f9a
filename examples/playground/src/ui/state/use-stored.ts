import { useState } from "react";

/** What localStorage has under a name. A browser may refuse to store anything, and the page then starts afresh. */
export function stored<T>(name: string): T | undefined {
  try {
    return JSON.parse(localStorage.getItem(`playground/${name}`) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

/** Gives false if the browser refuses. */
export function store(name: string, value: unknown): boolean {
  try {
    localStorage.setItem(`playground/${name}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** State that outlasts a reload. `name` must stay the same for as long as the component lives. */
export function useStored<T>(name: string, initial: T): [T, (value: T) => void] {
  const [value, setValue] = useState<T>(() => stored<T>(name) ?? initial);
  return [
    value,
    (value) => {
      setValue(value);
      store(name, value);
    },
  ];
}
