import { Net } from "../../query/match/net/net";
import { placementsOf, type SlotBound } from "../../query/match/net/node-tests";
import type { Source } from "../../query/match/source";
import type { Cursor } from "../../table/cursor";
import { compareRoots, type DiffVisitor } from "../../table/difference";
import type { Write } from "../../table/root";
import type { Bound } from "../operator";

/** Wants to hear of the nodes where a source could match. */
export interface Listener {
  readonly source: Source;
  /** A node has come (1) or gone (-1). `other` is what stood at its path before, or stands there now. */
  hear(cursor: Cursor, sign: 1 | -1, other: Cursor | undefined): void;
}

type SharingListener = NonNullable<DiffVisitor["shares"]>;

/** The sources of all live queries. A commit reaches only those whose constants and ranges its changes could meet. */
export class Listeners implements DiffVisitor {
  private readonly net = new Net<Listener>();
  private readonly ofSharing = new Set<SharingListener>();

  /** `tick` is called for each node that a commit has changed. */
  constructor(private readonly tick: () => void) {}

  /** Adds a listener for the matches that meet `bounds`, and gives the function that takes it out again. */
  add(listener: Listener, bounds: readonly Bound[] = []): () => void {
    const placements = placementsOf(listener.source, bounds as readonly SlotBound[]);
    this.net.add(listener, placements);
    return () => this.net.delete(listener, placements);
  }

  /** The same, for one that hears of every changed root with sharing. */
  addForSharing(listener: SharingListener): () => void {
    this.ofSharing.add(listener);
    return () => void this.ofSharing.delete(listener);
  }

  /** Tells the listeners of a commit. Its old terms must still be in the table. */
  announce(writes: readonly Write[]): void {
    if (!this.net.isEmpty) for (const { before, after } of writes) compareRoots(before, after, this);
  }

  differs(old: Cursor | undefined, now: Cursor | undefined, sameTerm: boolean): void {
    this.tick();
    if (old) this.tell(old, -1, now, sameTerm);
    if (now) this.tell(now, 1, old, sameTerm);
  }

  shares(old: Cursor | undefined, now: Cursor | undefined, reshaped: boolean): void {
    for (const listener of this.ofSharing) listener(old, now, reshaped);
  }

  private tell(cursor: Cursor, sign: 1 | -1, other: Cursor | undefined, sameTerm: boolean): void {
    const { key, depth } = cursor;
    for (const listener of this.net.collect(cursor.term, key, depth === 0, [])) {
      // The net goes by hashes, so the scope is still to be asked.
      const { laws, atRoot, takesKey } = listener.source;
      if ((sameTerm && !laws.hasChains) || (atRoot && depth > 0) || takesKey?.(key) === false) continue;
      listener.hear(cursor, sign, other);
    }
  }
}
