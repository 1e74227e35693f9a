import { identical } from "../../dag/equality";
import type { Term } from "../../dag/term";
import type { Token } from "../tuple";
import type { Site } from "../../query/match/site";
import { Cursor } from "../../table/cursor";
import type { Place } from "../../table/place";

/**
 * The node that a source stands `under`. Mostly this is just its place, so that an edit below it leaves the row above
 * alone, and changes only the rows for the nodes that were edited. But where nodes are shared, or a guard looks around
 * them, the rows below do not follow from paths alone. Then it has the `cursor`, and any edit below changes it.
 */
export class Ancestor implements Token {
  constructor(
    readonly place: Place,
    readonly cursor: Cursor | undefined,
  ) {}

  static byPlace(cursor: Cursor): Ancestor {
    return new Ancestor(cursor.place(0), undefined);
  }

  /** For a slot's value and its site. A list that a sequence slot has made is no node, and has no place. */
  static of(value: Term, site: Site | undefined, contextual: boolean): Ancestor {
    const cursor = site instanceof Cursor ? site : Cursor.atTop({ key: undefined, term: value, rank: 0 });
    const byPlace = cursor.top.root!.key !== undefined && !contextual && !cursor.top.term.pinned;
    return new Ancestor(cursor.place(0), byPlace ? undefined : cursor);
  }

  get hash(): number {
    return this.place.hash ^ (this.cursor?.term.hash ?? 0);
  }

  isSame({ place, cursor }: Ancestor): boolean {
    return (
      this.place.isSame(place) &&
      (this.cursor && cursor ? identical(this.cursor.term, cursor.term) : this.cursor === cursor)
    );
  }
}
