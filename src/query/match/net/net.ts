import { partAt } from "../../../dag/path";
import type { Term } from "../../../dag/term";
import type { Position } from "../index-key";
import { Intervals } from "./intervals";
import type { NodeProperty, Placement, Range } from "./node-tests";

/** One property that is tested at a node of the net, and the node that each of its values leads to. */
interface Branch<T> {
  readonly name: string;
  readonly read: NodeProperty;
  readonly children: Map<number, NetNode<T>>;
}

/** The items that want the part at one position to lie in a range. */
interface Ranged<T> {
  readonly position: Position;
  readonly intervals: Intervals<T>;
}

/** A net may have a node for each of many thousand watchers, so a node makes only the collections that it needs. */
class NetNode<T> {
  /** Most nodes have at most one item. */
  item: T | undefined = undefined;
  others: Set<T> | undefined = undefined;
  branches: Branch<T>[] | undefined = undefined;
  /** By the name of the position. */
  ranged: Map<string, Ranged<T>> | undefined = undefined;

  get isEmpty(): boolean {
    return !this.item && !this.others && !this.branches && !this.ranged;
  }

  add(item: T, range: Range | undefined): void {
    if (range) {
      const name = JSON.stringify(range.position);
      const ranged = (this.ranged ??= new Map());
      if (!ranged.has(name)) ranged.set(name, { position: range.position, intervals: new Intervals() });
      ranged.get(name)!.intervals.add(range, item);
    } else if (!this.item && !this.others) this.item = item;
    else if (this.item !== item) (this.others ??= new Set()).add(item);
  }

  delete(item: T, range: Range | undefined): void {
    if (range) {
      const name = JSON.stringify(range.position);
      const intervals = this.ranged?.get(name)?.intervals;
      intervals?.delete(item);
      if (intervals?.isEmpty && this.ranged!.delete(name) && this.ranged!.size === 0) this.ranged = undefined;
    } else if (this.item === item) this.item = undefined;
    else if (this.others?.delete(item) && this.others.size === 0) this.others = undefined;
  }
}

/**
 * A discrimination net: finds the few items that could match at a node, in time that does not grow with the number
 * of those that cannot. It goes by hashes, so what it finds must still be matched.
 */
export class Net<T extends object> {
  private readonly start = new NetNode<T>();
  /** How many items can be reached in several ways, as by the alternatives of a pattern. */
  private withAlternatives = 0;

  get isEmpty(): boolean {
    return this.start.isEmpty;
  }

  add(item: T, placements: readonly Placement[]): void {
    if (placements.length > 1) this.withAlternatives++;
    for (const { tests, range } of placements) {
      let node = this.start;
      for (const { name, read, value } of tests) {
        let branch = node.branches?.find((each) => each.name === name);
        if (!branch) node.branches = [...(node.branches ?? []), (branch = { name, read, children: new Map() })];
        if (!branch.children.has(value)) branch.children.set(value, new NetNode());
        node = branch.children.get(value)!;
      }
      node.add(item, range);
    }
  }

  /** Takes out an item that was added with these placements. */
  delete(item: T, placements: readonly Placement[]): void {
    if (placements.length > 1) this.withAlternatives--;
    for (const placement of placements) this.remove(item, placement, this.start, 0);
  }

  /** Puts into `found` each item that could match at `term`, once. */
  collect(term: Term, key: string, isRoot: boolean, found: T[]): T[] {
    const before = found.length;
    this.follow(term, key, isRoot, found, this.start);
    if (this.withAlternatives > 0 && found.length > before + 1)
      for (const item of new Set(found.splice(before))) found.push(item);
    return found;
  }

  private remove(item: T, placement: Placement, node: NetNode<T>, depth: number): void {
    if (depth === placement.tests.length) return node.delete(item, placement.range);
    const { name, value } = placement.tests[depth];
    const branch = node.branches?.find((each) => each.name === name);
    // If two alternatives of the item share a path, removing the first has deleted that path already.
    const next = branch?.children.get(value);
    if (!branch || !next) return;
    this.remove(item, placement, next, depth + 1);
    if (next.isEmpty) branch.children.delete(value);
    if (branch.children.size > 0) return;
    node.branches = node.branches!.length > 1 ? node.branches!.filter((each) => each !== branch) : undefined;
  }

  private follow(term: Term, key: string, isRoot: boolean, found: T[], node: NetNode<T>): void {
    const { item, others, branches, ranged } = node;
    if (item) found.push(item);
    if (others) for (const other of others) found.push(other);
    if (ranged) {
      for (const { position, intervals } of ranged.values()) {
        const part = partAt(term, position);
        if (part) intervals.collect(part, found);
      }
    }
    for (let i = 0; branches && i < branches.length; i++) {
      const { read, children } = branches[i];
      const value = read(term, key, isRoot);
      if (typeof value === "number") {
        const next = children.get(value);
        if (next) this.follow(term, key, isRoot, found, next);
      } else if (value) {
        for (const each of value.size < children.size ? value : children.keys())
          if (value.has(each) && children.has(each)) this.follow(term, key, isRoot, found, children.get(each)!);
      }
    }
  }
}
