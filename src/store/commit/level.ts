import type { Path } from "../../dag/path";
import type { Root } from "../../table/root";

/** What one level of a transaction has done to a key. */
export interface Touch {
  /** Its term stays held, for a rollback and for the watchers' comparison. */
  readonly before: Root | undefined;
  /** The deepest path that covers the edits, or undefined once the root has been put or deleted. */
  path: Path | undefined;
}

/** The touch of a key that had no root and was put. Its `path` stays undefined, so all such keys share it. */
export const NEW_KEY: Touch = { before: undefined, path: undefined };

/** One level of a transaction. */
export class Level {
  /** As long as it has only put new keys, as a load does: their roots. That spares a load a `Map` of them all. */
  added: Root[] | undefined = [];
  private map: Map<string, Touch> | undefined;

  /** By key. Asking for them ends `added`. */
  get touches(): Map<string, Touch> {
    this.map ??= new Map();
    for (const { key } of this.added ?? []) this.map.set(key, NEW_KEY);
    this.added = undefined;
    return this.map;
  }
}
