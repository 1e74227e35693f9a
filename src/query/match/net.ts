import { globPieces } from "../../dag/glob";
import { hashText } from "../../dag/hash";
import { LIST } from "../../dag/label";
import { indexOfStep, type Step } from "../../dag/path";
import type { Term } from "../../dag/term";
import { hashValue, isAtomic } from "../values/value";
import { alternativesOf, type Indexing, type IndexKey, partAt, type Position, positionOf } from "./index-key";
import { type Interval, Intervals } from "./intervals";
import type { Source } from "./source";

/** Reads one thing off a node in a root: a number, several for "any child", or undefined if it is not there. */
type Reading = (term: Term, key: string, isRoot: boolean) => number | Set<number> | undefined;

/** A source needs the reading called `name` to give `value`. */
export interface Demand {
  readonly name: string;
  readonly read: Reading;
  readonly value: number;
}

/** What a guard says of a slot: its value stands in this relation to a constant. For `in`, that is a list. */
export interface SlotBound {
  readonly column: number;
  readonly operator: string;
  readonly value: Term;
}

/** A source needs the part at `position` to lie in an interval. */
interface Range extends Interval {
  readonly position: Position;
}

interface Fork<T> {
  readonly name: string;
  readonly read: Reading;
  readonly ways: Map<number, Junction<T>>;
}

class Junction<T> {
  readonly items = new Set<T>();
  readonly forks: Fork<T>[] = [];
  /** The items that also want a range, by the name of its position. */
  ranged: Map<string, { readonly position: Position; readonly intervals: Intervals<T> }> | undefined = undefined;

  get isEmpty(): boolean {
    return this.items.size === 0 && this.forks.length === 0 && !this.ranged;
  }

  /** Adds an item, and gives the function that takes it out again. */
  add(item: T, range: Range | undefined): () => void {
    if (!range) return (this.items.add(item), () => void this.items.delete(item));
    const [ranged, name] = [(this.ranged ??= new Map()), JSON.stringify(range.position)];
    if (!ranged.has(name)) ranged.set(name, { position: range.position, intervals: new Intervals() });
    const { intervals } = ranged.get(name)!;
    const remove = intervals.add(range, item);
    return () => {
      remove();
      if (intervals.isEmpty && ranged.delete(name) && ranged.size === 0) this.ranged = undefined;
    };
  }
}

/** More demands than this hardly ever tell two sources apart. */
const MAX_DEMANDS = 32;

/**
 * A discrimination net: finds the few sources that could match at a node, in time that does not grow with the number
 * of those that cannot. It goes by hashes, so what it finds must still be matched.
 */
export class Net<T extends { readonly source: Source }> {
  private readonly start = new Junction<T>();
  /** How many items can be reached in several ways, one for each alternative of their pattern. */
  private spread = 0;

  get isEmpty(): boolean {
    return this.start.isEmpty;
  }

  /**
   * Adds an item, and gives the function that takes it out again. `more` may make further demands of index keys, and
   * `bounds` are what the item's guard requires.
   */
  add(
    item: T,
    more: (keys: readonly IndexKey[]) => Demand[] = () => [],
    bounds: readonly SlotBound[] = [],
  ): () => void {
    const alternatives = alternativesOf(item.source);
    const removals = alternatives.flatMap((indexing) => {
      const demands = [
        ...demandsOf(item.source, indexing.keys),
        ...more(indexing.keys),
        ...equations(item.source, indexing, bounds),
      ];
      const options = optionsOf(item.source, indexing, bounds);
      if (options) return options.map((option) => this.place(item, [...demands, option], undefined));
      return this.place(item, demands, rangeOf(indexing, bounds));
    });
    const spread = alternatives.length > 1 ? 1 : 0;
    this.spread += spread;
    let removed = false;
    return () => {
      if (removed) return;
      removed = true;
      this.spread -= spread;
      for (const remove of removals) remove();
    };
  }

  /** Puts into `found` each item that could match at `term`, once. */
  collect(term: Term, key: string, isRoot: boolean, found: T[]): T[] {
    const before = found.length;
    this.follow(term, key, isRoot, found, this.start);
    if (this.spread > 0 && found.length > before + 1)
      for (const item of new Set(found.splice(before))) found.push(item);
    return found;
  }

  private place(item: T, demands: readonly Demand[], range: Range | undefined): () => void {
    const trail: [from: Junction<T>, fork: Fork<T>, value: number][] = [];
    let junction = this.start;
    for (const { name, read, value } of demands) {
      let fork = junction.forks.find((each) => each.name === name);
      if (!fork) junction.forks.push((fork = { name, read, ways: new Map() }));
      if (!fork.ways.has(value)) fork.ways.set(value, new Junction());
      trail.push([junction, fork, value]);
      junction = fork.ways.get(value)!;
    }
    const remove = junction.add(item, range);
    return () => {
      remove();
      for (const [from, fork, value] of trail.reverse()) {
        // Two alternatives may have led to one junction, and then the other has cleared the way already.
        if (!fork.ways.get(value)?.isEmpty) return;
        fork.ways.delete(value);
        if (fork.ways.size === 0) from.forks.splice(from.forks.indexOf(fork), 1);
      }
    };
  }

  private follow(term: Term, key: string, isRoot: boolean, found: T[], { items, forks, ranged }: Junction<T>): void {
    if (items.size > 0) for (const item of items) found.push(item);
    if (ranged) {
      for (const { position, intervals } of ranged.values()) {
        const part = partAt(term, position);
        if (part) intervals.collect(part, found);
      }
    }
    for (let i = 0; i < forks.length; i++) {
      const { read, ways } = forks[i];
      const reading = read(term, key, isRoot);
      if (typeof reading === "number") {
        const next = ways.get(reading);
        if (next) this.follow(term, key, isRoot, found, next);
      } else if (reading) {
        for (const value of reading) if (ways.has(value)) this.follow(term, key, isRoot, found, ways.get(value)!);
      }
    }
  }
}

/** What can be read off a node. */
const READ = {
  head: (term: Term): number => term.label.headHash,
  whole: (term: Term): number => term.hash,
  value: hashValue,
};

function demand(steps: readonly (Step | undefined)[], what: keyof typeof READ, value: number): Demand {
  return { name: JSON.stringify([what, ...steps]), read: readingAt(steps, READ[what]), value };
}

function demandsOf(source: Source, indexKeys: readonly IndexKey[]): Demand[] {
  const demands = indexKeys
    .filter(({ route }) => route.every(({ chain }) => !chain))
    .slice(0, MAX_DEMANDS)
    .map(({ route, label, term, spelledOut }): Demand => {
      const steps = route.map(({ step }) => step);
      const whole = term !== undefined && !spelledOut && term.first !== undefined;
      return whole ? demand(steps, "whole", term.hash) : demand(steps, "head", label.headHash);
    });
  if (source.atRoot) demands.unshift({ name: "root", read: (_, __, isRoot) => (isRoot ? 1 : undefined), value: 1 });
  const [prefix, ...rest] = globPieces(source.glob ?? "*");
  if (prefix === "") return demands;
  const length = rest.length === 0 ? Infinity : prefix.length;
  const read: Reading = (_, key) => hashText(0, key.slice(0, length));
  return [...demands, { name: `key ${length}`, read, value: hashText(0, prefix) }];
}

/** Under laws, a repeated slot may have its value from another part, which is only the same as the one that is read. */
const isSure = ({ laws }: Source, value: Term): boolean => !laws.any || value.first === undefined;

function equations(source: Source, { routes }: Indexing, bounds: readonly SlotBound[]): Demand[] {
  return bounds.flatMap(({ column, operator, value }) => {
    const route = operator === "==" && isSure(source, value) ? routes.get(column) : undefined;
    return route?.every(({ chain }) => !chain)
      ? demand(
          route.map(({ step }) => step),
          "value",
          hashValue(value),
        )
      : [];
  });
}

/** For a slot that must be `in` a list, demands of which one must be met. */
function optionsOf(source: Source, { routes }: Indexing, bounds: readonly SlotBound[]): Demand[] | undefined {
  for (const { column, operator, value } of bounds) {
    const position = operator === "in" && value.label.kind === LIST ? positionOf(routes.get(column)) : undefined;
    if (!position || !value.childArray().every((option) => isSure(source, option))) continue;
    const any = demand(position, "value", 0);
    return Array.from(new Set(value.childArray().map(hashValue)), (hash) => ({ ...any, value: hash }));
  }
  return undefined;
}

/** The range of one slot, and if there is a choice, of one that has both ends. */
function rangeOf({ routes }: Indexing, bounds: readonly SlotBound[]): Range | undefined {
  const ends = bounds.filter(({ operator, value }) => /^[<>]/.test(operator) && isAtomic(value));
  const ranges = ends.flatMap(({ column }): Range[] => {
    const position = positionOf(routes.get(column));
    const [low, high] = [">", "<"].map(
      (side) => ends.find((end) => end.column === column && end.operator[0] === side)?.value,
    );
    return position ? [{ position, low, high }] : [];
  });
  return ranges.find(({ low, high }) => low && high) ?? ranges[0];
}

/** Reads a hash off the nodes that `steps` lead to. */
function readingAt(steps: readonly (Step | undefined)[], hashOf: (term: Term) => number): Reading {
  if (steps.every((step) => step !== undefined)) {
    return (term) => {
      const part = partAt(term, steps);
      return part && hashOf(part);
    };
  }
  const below = (term: Term, step: Step | undefined): Term[] => {
    if (step === undefined) return term.childArray();
    const index = indexOfStep(term, step);
    return index < 0 ? [] : [term.child(index)];
  };
  return (top) => {
    let terms = [top];
    for (const step of steps) terms = [...new Set(terms.flatMap((term) => below(term, step)))];
    return new Set(terms.map(hashOf));
  };
}
