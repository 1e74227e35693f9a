import { fold } from "../../dag/fold";
import type { Term } from "../../dag/term";

/** Gives names that are `stem` and a number, and that stand nowhere in `root`. */
export function freshNames(root: Term): (stem: string) => string {
  const taken = new Set<string>();
  const counts = new Map<string, number>();
  fold(root, ({ label }) => {
    if (/\D\d+$/.test(label.name.slice(-20))) taken.add(label.name);
    return null;
  });
  return (stem) => {
    let count = counts.get(stem) ?? 0;
    while (taken.has(stem + ++count));
    counts.set(stem, count);
    return stem + count;
  };
}
