import { SortedList } from "./sorted-list";

/** An index is dropped once its upkeep since its last use has cost about what building it again would. */
const SPARE_UPDATES = 1000;

/** The keys of a store in the order of their code units, in which those with one prefix stand together. */
export class KeyIndex {
  private readonly keys = new SortedList<string>((a, b) => (a < b ? -1 : Number(a > b)));
  private updatesSinceUse = 0;

  constructor(keys: Iterable<string>) {
    for (const key of [...keys].sort()) this.keys.append(key);
  }

  /** Follows a key that comes or goes, and tells whether the index is still worth keeping. */
  update(key: string, isPresent: boolean): boolean {
    if (isPresent) this.keys.add(key);
    else this.keys.delete(key);
    return ++this.updatesSinceUse <= this.keys.size + SPARE_UPDATES;
  }

  startingWith(prefix: string): string[] {
    const found: string[] = [];
    const first = this.keys.indexWhere((key) => key >= prefix);
    this.keys.some((key) => !key.startsWith(prefix) || !found.push(key), first);
    this.updatesSinceUse = 0;
    return found;
  }
}
