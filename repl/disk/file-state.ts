// Looks at files that may change or vanish at any moment. What cannot be looked at counts as missing.
import { realpathSync, type Stats, statSync } from "node:fs";

export function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function realPathOf(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}

/** A text that changes when the file is saved, or when the path comes to mean another file. A pipe or a folder has none. */
export function stampOf(path: string): string | undefined {
  const stats = statsOf(path);
  return stats?.isFile() ? `${stats.dev} ${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : undefined;
}
