import type { Change, Commit, Path, Term } from "livedag";
import { brief } from "../brief";

/** A commit, as the feed shows it. */
export interface Entry {
  readonly version: number;
  readonly action: string;
  /** The key of the one root that changed, or how many did. */
  readonly subject: string;
  readonly before?: string;
  readonly after?: string;
}

export function entryOf({ version, changes }: Commit, action: string): Entry {
  return { version, action, ...summary(changes) };
}

function summary(changes: readonly Change[]): Pick<Entry, "subject" | "before" | "after"> {
  if (changes.length !== 1) return { subject: `${changes.length.toLocaleString("en")} roots` };
  const [{ key, path, before, after }] = changes;
  const [old, now] = [before, after].map((root) => termAt(root, path));
  return { subject: brief(key), before: old && brief(old, 60), after: now && brief(now, 60) };
}

export function termAt(root: Term | undefined, path: Path): Term | undefined {
  let term = root;
  for (const step of path) term = typeof step === "string" ? term?.fields?.get(step) : term?.children[step];
  return term;
}
