import type { Term } from "../../../dag/term";
import { alternativesOf, type IndexKey, partAt, type Position } from "../index-key";
import type { Source } from "../source";
import {
  equations,
  type Feature,
  type FeatureTest,
  optionsOf,
  type Range,
  rangeOf,
  type SlotBound,
  structuralTests,
} from "./features";
import { Intervals } from "./intervals";

/** The nodes of the net that follow, by the value of one feature. */
interface Branch<T> {
  readonly name: string;
  readonly read: Feature;
  readonly children: Map<number, NetNode<T>>;
}

class NetNode<T> {
  readonly items = new Set<T>();
  readonly branches: Branch<T>[] = [];
  /** The items that also want a range, by the name of its position. */
  ranged: Map<string, { readonly position: Position; readonly intervals: Intervals<T> }> | undefined = undefined;

  get isEmpty(): boolean {
    return this.items.size === 0 && this.branches.length === 0 && !this.ranged;
  }

  /** Adds an item, and gives the function that takes it out again. */
  add(item: T, range: Range | undefined): () => void {
    if (!range) return (this.items.add(item), () => void this.items.delete(item));
    const ranged = (this.ranged ??= new Map());
    const name = JSON.stringify(range.position);
    if (!ranged.has(name)) ranged.set(name, { position: range.position, intervals: new Intervals() });
    const { intervals } = ranged.get(name)!;
    const remove = intervals.add(range, item);
    return () => {
      remove();
      if (intervals.isEmpty && ranged.delete(name) && ranged.size === 0) this.ranged = undefined;
    };
  }
}

/**
 * A discrimination net: finds the few sources that could match at a node, in time that does not grow with the number
 * of those that cannot. It goes by hashes, so what it finds must still be matched.
 */
export class Net<T extends { readonly source: Source }> {
  private readonly start = new NetNode<T>();
  /** How many items can be reached in several ways, one for each alternative of their pattern. */
  private withAlternatives = 0;

  get isEmpty(): boolean {
    return this.start.isEmpty;
  }

  /**
   * Adds an item, and gives the function that takes it out again. `more` may derive further tests from the index keys, and
   * `bounds` are what the item's guard requires.
   */
  add(
    item: T,
    more: (keys: readonly IndexKey[]) => FeatureTest[] = () => [],
    bounds: readonly SlotBound[] = [],
  ): () => void {
    const alternatives = alternativesOf(item.source);
    const removals = alternatives.flatMap((indexing) => {
      const tests = [
        ...structuralTests(item.source, indexing.keys),
        ...more(indexing.keys),
        ...equations(item.source, indexing, bounds),
      ];
      const options = optionsOf(item.source, indexing, bounds);
      if (options) return options.map((option) => this.place(item, [...tests, option], undefined));
      return this.place(item, tests, rangeOf(indexing, bounds));
    });
    const withAlternatives = alternatives.length > 1 ? 1 : 0;
    this.withAlternatives += withAlternatives;
    let removed = false;
    return () => {
      if (removed) return;
      removed = true;
      this.withAlternatives -= withAlternatives;
      for (const remove of removals) remove();
    };
  }

  /** Puts into `found` each item that could match at `term`, once. */
  collect(term: Term, key: string, isRoot: boolean, found: T[]): T[] {
    const before = found.length;
    this.follow(term, key, isRoot, found, this.start);
    if (this.withAlternatives > 0 && found.length > before + 1)
      for (const item of new Set(found.splice(before))) found.push(item);
    return found;
  }

  private place(item: T, tests: readonly FeatureTest[], range: Range | undefined): () => void {
    const trail: [from: NetNode<T>, branch: Branch<T>, value: number][] = [];
    let node = this.start;
    for (const { name, read, value } of tests) {
      let branch = node.branches.find((each) => each.name === name);
      if (!branch) node.branches.push((branch = { name, read, children: new Map() }));
      if (!branch.children.has(value)) branch.children.set(value, new NetNode());
      trail.push([node, branch, value]);
      node = branch.children.get(value)!;
    }
    const remove = node.add(item, range);
    return () => {
      remove();
      for (const [from, branch, value] of trail.reverse()) {
        // Two alternatives may have led to one node of the net, and then the other has cleared the way already.
        if (!branch.children.get(value)?.isEmpty) return;
        branch.children.delete(value);
        if (branch.children.size === 0) from.branches.splice(from.branches.indexOf(branch), 1);
      }
    };
  }

  private follow(term: Term, key: string, isRoot: boolean, found: T[], { items, branches, ranged }: NetNode<T>): void {
    if (items.size > 0) for (const item of items) found.push(item);
    if (ranged) {
      for (const { position, intervals } of ranged.values()) {
        const part = partAt(term, position);
        if (part) intervals.collect(part, found);
      }
    }
    for (let i = 0; i < branches.length; i++) {
      const { read, children } = branches[i];
      const value = read(term, key, isRoot);
      if (typeof value === "number") {
        const next = children.get(value);
        if (next) this.follow(term, key, isRoot, found, next);
      } else if (value) {
        for (const each of value) if (children.has(each)) this.follow(term, key, isRoot, found, children.get(each)!);
      }
    }
  }
}
