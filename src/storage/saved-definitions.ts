import type { Store } from "../preset/store";
import { type Definition, DEFINITION_KINDS, idOf } from "../store/definitions/definition";
import { decodeDefinitions, encodeDefinitions } from "./codec/definitions";

/** Gives the block to store, for the one that the database has. A back end reads and writes it under the write lock. */
export type Revision = (stored: Uint8Array | undefined) => Uint8Array;

/** What a store has loaded or saved of its definitions, and so what its next save must write. */
export class SavedDefinitions {
  /**
   * The store's definitions as of its opening or its last save. Each `define` makes a new object, so a changed one is
   * not in here.
   */
  private baseline: readonly Definition[] = [];

  constructor(private readonly store: Store) {}

  /** Gives a store that is being opened the definitions of its database. */
  load(block: Uint8Array | undefined): void {
    const known = decodeDefinitions(block).filter(({ kind }) => DEFINITION_KINDS.includes(kind));
    this.store.definitionSet().become(new Map(known.map((definition) => [idOf(definition), definition])));
    this.baseline = this.present();
  }

  /** What a save that is called now should keep. */
  present(): readonly Definition[] {
    return this.store.definitionSet().list();
  }

  /** How to save `present`, or undefined if it is saved. The names that have not changed here stay as others left them. */
  revisionFor(present: readonly Definition[]): Revision | undefined {
    const { baseline } = this;
    const ids = new Set(present.map(idOf));
    const dropped = baseline.filter((definition) => !ids.has(idOf(definition)));
    const inPlace = present.slice(0, countInPlace(present, baseline));
    const unchanged = new Set(baseline);
    const redefined = inPlace.filter((definition) => !unchanged.has(definition));
    const added = present.slice(inPlace.length);
    if (dropped.length + redefined.length + added.length === 0) return undefined;
    return (stored) => {
      const all = new Map(decodeDefinitions(stored).map((definition) => [idOf(definition), definition]));
      for (const definition of [...dropped, ...added]) all.delete(idOf(definition));
      for (const definition of [...redefined, ...added]) all.set(idOf(definition), definition);
      return encodeDefinitions(all.values());
    };
  }

  /** Notes that the database has taken the revision for `present`. */
  noteSaved(present: readonly Definition[]): void {
    this.baseline = present;
  }
}

/** How many of `present` are still in their old order. The rest are new, or were dropped and defined again, and go last. */
function countInPlace(present: readonly Definition[], baseline: readonly Definition[]): number {
  const places = new Map(baseline.map((definition, place) => [idOf(definition), place]));
  const order = present.map((definition) => places.get(idOf(definition)) ?? -1);
  const first = order.findIndex((place, i) => place <= (order[i - 1] ?? -1));
  return first < 0 ? present.length : first;
}
