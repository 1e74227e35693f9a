import type { Meter } from "../../query/meter";
import { SortedList } from "../../table/sorted-list";
import { FoldedText } from "./folded-text";

/** Reading this many ids is one unit of work. */
const IDS_A_STEP = 16;
/** Testing a text costs about as much as reading this many ids. A prefix with more for each candidate is not read. */
const IDS_A_TEST = 32;
/** The keys that are looked at to estimate a prefix. The others are taken to have as many texts, on average. */
const SAMPLED_KEYS = 512;
/** Fewer deleted texts than this are not worth cleaning up after. */
const FEW_DELETED = 8;

/** The texts that have one key. */
interface Posting {
  readonly key: string;
  /** Ascending. Some may have been deleted since. */
  ids: number[];
  /** How many have not. */
  count: number;
}

/** The keys that start with one prefix, and about how many ids they have. */
interface KeyRange {
  readonly from: number;
  readonly to: number;
  readonly ids: number;
}

/** The items whose texts may have some prefixes. */
interface Matches<Item> {
  /** About how many there are. */
  readonly rows: number;
  some(visit: (item: Item) => boolean): boolean;
}

/**
 * An inverted index: for each key, the items whose texts have it. A new item gets the highest id, so adding one only
 * appends. A deleted id stays in a list until half of that list is deleted, so a common word makes no write slow.
 */
export class Postings<Item extends { id: number }> {
  /** By id. */
  private items: (Item | undefined)[] = [];
  private size = 0;
  private readonly byKey = new Map<string, Posting>();
  private readonly sorted = new SortedList<Posting>(compareKeys);
  /** By id, how many prefixes of a search an item has met. Between searches all are 0. */
  private met = new Uint8Array(0);

  /** Fills an empty index. */
  load(items: readonly Item[], textOf: (item: Item) => string, meter: Meter): void {
    for (const item of items) meter.tick(this.append(item, textOf(item), () => {}));
    for (const posting of [...this.byKey.values()].sort(compareKeys)) {
      // An array that has grown has room to spare, and its copy has none.
      if (posting.count > 1) posting.ids = posting.ids.slice();
      this.sorted.append(posting);
    }
  }

  add(item: Item, text: string, meter: Meter): void {
    meter.tick(this.append(item, text, (posting) => this.sorted.add(posting)));
  }

  /** Puts an item in the place of one that has the same text. */
  replace({ id }: Item, item: Item): void {
    this.items[(item.id = id)] = item;
  }

  /** `text` is the one that the item was added with. */
  delete({ id }: Item, text: string, meter: Meter): void {
    const { items, byKey } = this;
    const postings = new Set<Posting>();
    new FoldedText(text).eachKey((key) => postings.add(byKey.get(key)!));
    items[id] = undefined;
    this.size--;
    for (const posting of postings) {
      if (--posting.count === 0) {
        byKey.delete(posting.key);
        this.sorted.delete(posting);
      } else if (posting.ids.length > 2 * posting.count + FEW_DELETED) {
        meter.tick(Math.floor(posting.ids.length / IDS_A_STEP));
        posting.ids = posting.ids.filter((each) => items[each]);
      }
    }
    meter.tick(postings.size);
    if (items.length > 2 * this.size + FEW_DELETED) this.renumber(meter);
  }

  /** The items that have a key for each of the prefixes, and perhaps others. There must be a prefix. */
  find(prefixes: readonly string[], meter: Meter): Matches<Item> {
    const { size } = this;
    const ranges = prefixes.map((prefix) => this.rangeOf(prefix)).sort((a, b) => a.ids - b.ids);
    const fewest = Math.min(size, ranges[0].ids);
    const read = ranges.filter(({ ids }, i) => i === 0 || ids <= IDS_A_TEST * fewest);
    // The prefixes are taken to be independent. That may be far off, and so it does not count for all.
    const rows = read.slice(1).reduce((left, { ids }) => left * Math.min(1, ids / size), fewest) || 0;
    return {
      rows: Math.ceil(Math.max(rows, fewest / IDS_A_STEP)),
      some: (visit) => {
        const ids = this.intersection(read, meter);
        for (let i = 0; i < ids.length; i++) {
          const item = this.items[ids[i]];
          if (item && visit(item)) return true;
        }
        return false;
      },
    };
  }

  /** Gives an item the next id, and tells how many keys its text has. */
  private append(item: Item, text: string, onNewKey: (posting: Posting) => void): number {
    const id = (item.id = this.items.push(item) - 1);
    let keys = 0;
    this.size++;
    new FoldedText(text).eachKey((key) => {
      const known = this.byKey.get(key);
      if (known && known.ids[known.ids.length - 1] === id) return;
      keys++;
      if (known) {
        known.ids.push(id);
        known.count++;
        return;
      }
      // A slice would keep the whole folded text in memory.
      const posting = { key: ` ${key}`.slice(1), ids: [id], count: 1 };
      this.byKey.set(posting.key, posting);
      onNewKey(posting);
    });
    return keys;
  }

  /** Closes the gaps that deleted items have left among the ids. */
  private renumber(meter: Meter): void {
    const { items } = this;
    this.items = items.filter((item) => item !== undefined);
    this.items.forEach((item, id) => (item!.id = id));
    this.met = new Uint8Array(0);
    let read = 0;
    for (const posting of this.byKey.values()) {
      read += posting.ids.length;
      posting.ids = posting.ids.filter((id) => items[id]).map((id) => items[id]!.id);
    }
    meter.tick(Math.ceil(read / IDS_A_STEP));
  }

  private rangeOf(prefix: string): KeyRange {
    const { sorted } = this;
    const from = sorted.indexWhere(({ key }) => key >= prefix);
    const to = sorted.indexWhere(({ key }) => key > prefix && !key.startsWith(prefix));
    const sampled = Math.min(to - from, SAMPLED_KEYS);
    let ids = 0;
    sorted.some(({ count }) => ((ids += count), false), from, from + sampled);
    return { from, to, ids: sampled && (ids * (to - from)) / sampled };
  }

  /** The ids that are in each of the ranges, ascending. */
  private intersection(ranges: readonly KeyRange[], meter: Meter): ArrayLike<number> {
    const { sorted, items } = this;
    const [first] = ranges;
    if (ranges.length === 1 && first.to - first.from === 1) return sorted.at(first.from)!.ids;
    if (this.met.length < items.length) this.met = new Uint8Array(2 * items.length);
    const { met } = this;
    const candidates: number[] = [];
    let read = 0;
    ranges.forEach(({ from, to }, round) => {
      const mark = ({ ids }: Posting): boolean => {
        read += ids.length;
        for (let i = 0; i < ids.length; i++) {
          if (met[ids[i]] !== round) continue;
          met[ids[i]]++;
          if (round === 0) candidates.push(ids[i]);
        }
        return false;
      };
      sorted.some(mark, from, to);
    });
    const found = candidates.filter((id) => met[id] === ranges.length);
    for (let i = 0; i < candidates.length; i++) met[candidates[i]] = 0;
    meter.tick(Math.ceil(read / IDS_A_STEP));
    return first.to - first.from > 1 ? new Int32Array(found).sort() : found;
  }
}

function compareKeys(a: Posting, b: Posting): number {
  return a.key < b.key ? -1 : a.key > b.key ? 1 : 0;
}
