import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { LivedagError } from "../../src/index";
import { stampOf } from "../disk/file-state";
import type { Origin, OriginFile } from "./origin";

/** The files that a load of `origin` would take now, by absolute path. */
export function filesOf(origin: Origin): Map<string, OriginFile> {
  const listed = new Map<string, OriginFile>();
  for (const file of origin.paths.flatMap((path) => (existsSync(path) ? origin.list(path) : []))) {
    const path = resolve(file.name);
    if (!listed.has(path)) listed.set(path, file);
  }
  return listed;
}

/** How each file of an origin stood on the disk when it was last read. Files go by their absolute paths. */
export class Ledger {
  private readonly stamps = new Map<string, string | undefined>();

  /** Takes all the files as they are now, which must be before they are loaded. */
  constructor(private readonly origin: Origin) {
    try {
      for (const [path, { name }] of filesOf(origin)) this.note(path, name);
    } catch (error) {
      // The load will meet the same fault, and report it.
      if (!(error instanceof LivedagError)) throw error;
    }
  }

  /** Call this before the file is read, so that a save during the read counts as a change. */
  note(path: string, name: string): void {
    this.stamps.set(path, stampOf(name));
  }

  /** Forgets the files that are no longer `listed`. */
  keepOnly(listed: ReadonlyMap<string, unknown>): void {
    for (const path of this.stamps.keys()) if (!listed.has(path)) this.stamps.delete(path);
  }

  /** The files that have come, gone or changed since. It looks at every file. */
  changes(): string[] {
    const listed = filesOf(this.origin);
    const changed = [...this.stamps.keys()].filter((path) => !listed.has(path));
    for (const [path, { name }] of listed) if (stampOf(name) !== this.stamps.get(path)) changed.push(path);
    return changed;
  }
}
