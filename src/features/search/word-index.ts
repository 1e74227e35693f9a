import type { Term } from "../../dag/term";
import { partsAlong, type Trail } from "../../query/match/lookup";
import type { Source } from "../../query/match/source";
import type { Meter } from "../../query/meter";
import type { Cursor } from "../../table/cursor";
import { IndexEntry, type LookupIndex, NodeIndex, type Selection } from "../../table/node-index";
import { SortedList } from "../../table/sorted-list";
import { Postings } from "./postings";
import { searchedInAll, textOf } from "./texts";
import { typedWords } from "./typed-words";

class WordEntry extends IndexEntry {
  /** Its number in the postings. */
  id = -1;
}

/** Some nodes of a store, by the words in some of their parts. It keeps no text: a node's term has that. */
export class WordIndex extends NodeIndex<WordEntry> implements LookupIndex {
  private readonly postings = new Postings<WordEntry>();
  private readonly byPlace = new SortedList<WordEntry>((a, b) => a.compare(b));

  constructor(
    nodes: Source,
    private readonly trails: readonly Trail[],
  ) {
    super(nodes);
  }

  get size(): number {
    return this.byPlace.size;
  }

  describe(): string {
    const parts = this.trails.map((trail) => trail.map((step) => step ?? "*").join(".") || "each node");
    return `an index of the words in ${parts.join(", ")}`;
  }

  entryFor(cursor: Cursor): WordEntry | undefined {
    return this.textIn(cursor) === "" ? undefined : new WordEntry(cursor.place(0), cursor.term);
  }

  load(entries: WordEntry[], meter: Meter): void {
    for (const entry of entries) this.byPlace.append(entry);
    this.postings.load(entries, (entry) => this.textIn(entry), meter);
  }

  /** Most edits leave the text as it was, or only move it. Its words then stay in the postings. */
  update(gone: readonly WordEntry[], come: readonly WordEntry[], meter: Meter): void {
    const { postings, byPlace } = this;
    const leaving = new Map<string, WordEntry[]>();
    for (const entry of gone) {
      const text = this.textIn(entry);
      const kept = this.take(entry);
      if (!leaving.get(text)?.push(kept)) leaving.set(text, [kept]);
    }
    for (const entry of come) {
      const text = this.textIn(entry);
      const twin = leaving.get(text)?.pop();
      if (twin) postings.replace(twin, entry);
      else postings.add(entry, text, meter);
      byPlace.add(entry);
    }
    for (const [text, entries] of leaving) for (const entry of entries) postings.delete(entry, text, meter);
  }

  select(operand: Term, meter: Meter): Selection {
    return this.postings.find(typedWords(textOf(operand)!).prefixes, meter);
  }

  private textIn({ term }: { readonly term: Term }): string {
    return searchedInAll(partsAlong(term, this.trails));
  }

  /** Takes the entry at the place of this one out of `byPlace`. */
  private take(entry: WordEntry): WordEntry {
    let kept = entry;
    this.byPlace.delete(entry, false, (other) => (kept = other).isAt(entry));
    return kept;
  }
}
