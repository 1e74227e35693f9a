import { hashText } from "../../dag/hash";
import { indexOfStep, type Step } from "../../dag/path";
import type { Term } from "../../dag/term";
import { globPieces } from "../../dag/glob";
import { type IndexKey, indexKeysByAlternative } from "./index-key";
import type { Source } from "./source";

/** Reads one thing off a node in a root: a number, several for "any child", or undefined if it is not there. */
type Reading = (term: Term, key: string, isRoot: boolean) => number | Set<number> | undefined;

/** A source needs the reading called `name` to give `value`. */
export interface Demand {
  readonly name: string;
  readonly read: Reading;
  readonly value: number;
}

interface Fork<T> {
  readonly name: string;
  readonly read: Reading;
  readonly ways: Map<number, Junction<T>>;
}

interface Junction<T> {
  readonly items: Set<T>;
  readonly forks: Fork<T>[];
}

/** More demands than this hardly ever tell two sources apart. */
const MAX_DEMANDS = 32;

/**
 * A discrimination net: finds the few sources that could match at a node, in time that does not grow with the number
 * of those that cannot. It goes by hashes, so what it finds must still be matched.
 */
export class Net<T extends { readonly source: Source }> {
  private readonly start: Junction<T> = { items: new Set(), forks: [] };
  /** How many items stand at several junctions, one for each alternative of their pattern. */
  private spread = 0;

  get isEmpty(): boolean {
    return this.start.items.size === 0 && this.start.forks.length === 0;
  }

  /** Adds an item, and gives the function that takes it out again. `more` may make further demands of index keys. */
  add(item: T, more: (keys: readonly IndexKey[]) => Demand[] = () => []): () => void {
    const removals = indexKeysByAlternative(item.source).map((keys) =>
      this.place(item, [...demandsOf(item.source, keys), ...more(keys)]),
    );
    if (removals.length === 1) return removals[0];
    this.spread++;
    return () => {
      if (removals.length > 0) this.spread--;
      for (const remove of removals.splice(0)) remove();
    };
  }

  private place(item: T, demands: readonly Demand[]): () => void {
    const trail: [from: Junction<T>, fork: Fork<T>, value: number][] = [];
    let junction = this.start;
    for (const { name, read, value } of demands) {
      let fork = junction.forks.find((each) => each.name === name);
      if (!fork) junction.forks.push((fork = { name, read, ways: new Map() }));
      if (!fork.ways.has(value)) fork.ways.set(value, { items: new Set(), forks: [] });
      trail.push([junction, fork, value]);
      junction = fork.ways.get(value)!;
    }
    junction.items.add(item);
    return () => {
      if (!junction.items.delete(item)) return;
      for (const [from, fork, value] of trail.reverse()) {
        const { items, forks } = fork.ways.get(value)!;
        if (items.size === 0 && forks.length === 0) fork.ways.delete(value);
        if (fork.ways.size === 0) from.forks.splice(from.forks.indexOf(fork), 1);
      }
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

  private follow(term: Term, key: string, isRoot: boolean, found: T[], junction: Junction<T>): void {
    const { items, forks } = junction;
    if (items.size > 0) for (const item of items) found.push(item);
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

function demandsOf(source: Source, indexKeys: readonly IndexKey[]): Demand[] {
  const demands = indexKeys
    .filter(({ route }) => route.every(({ chain }) => !chain))
    .slice(0, MAX_DEMANDS)
    .map(({ route, label, term, spelledOut }): Demand => {
      const steps = route.map(({ step }) => step);
      const whole = term !== undefined && !spelledOut && term.first !== undefined;
      const name = JSON.stringify([whole, ...steps]);
      return { name, read: readingAt(steps, whole), value: whole ? term.hash : label.headHash };
    });
  if (source.atRoot) demands.unshift({ name: "root", read: (_, __, isRoot) => (isRoot ? 1 : undefined), value: 1 });
  const [prefix, ...rest] = globPieces(source.glob ?? "*");
  if (prefix === "") return demands;
  const length = rest.length === 0 ? Infinity : prefix.length;
  const read: Reading = (_, key) => hashText(0, key.slice(0, length));
  return [...demands, { name: `key ${length}`, read, value: hashText(0, prefix) }];
}

/** Reads the head, or with `whole` the hash, of the nodes that `steps` lead to. */
function readingAt(steps: readonly (Step | undefined)[], whole: boolean): Reading {
  const hashOf = (term: Term): number => (whole ? term.hash : term.label.headHash);
  if (steps.every((step) => step !== undefined)) {
    return (term) => {
      for (let i = 0; i < steps.length; i++) {
        const index = indexOfStep(term, steps[i]);
        if (index < 0) return undefined;
        term = term.child(index);
      }
      return hashOf(term);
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
