import { globPieces } from "../../../dag/glob";
import { hashText } from "../../../dag/hash";
import { LIST } from "../../../dag/label";
import { partAt } from "../../../dag/path";
import type { Term } from "../../../dag/term";
import { hashValue, isAtomic } from "../../../dag/value/value";
import { alternativesOf, type Indexing, type IndexKey, type Position, positionOf, toElements } from "../index-key";
import { type Lookup, partsAlong, type Trail, trailsTo } from "../lookup";
import type { Source } from "../source";
import type { Interval } from "./intervals";

// What a discrimination net can test at a node before a pattern is tried there, such as the head of its first child.

/**
 * Reads one property of a node in the root `key`, as a hash. If the way to it has a step to any child, it gives a set
 * of hashes. Undefined if the node has no such part.
 */
export type NodeProperty = (term: Term, key: string, isRoot: boolean) => number | Set<number> | undefined;

/** A node passes if `read` gives `value`, or a set with it. Tests with one `name` read the same property. */
export interface NodeTest {
  readonly name: string;
  readonly read: NodeProperty;
  readonly value: number;
}

/** What a guard says of a slot: its value stands in this relation to a constant. For `in`, that is a list. */
export interface SlotBound {
  readonly column: number;
  readonly operator: string;
  readonly value: Term;
  readonly lookup?: Lookup;
}

/** A source needs the part at `position` to lie in an interval. */
export interface Range extends Interval {
  readonly position: Position;
}

/** One way by which a net leads to an item: a node must pass all the tests, and lie in the range. */
export interface Placement {
  readonly tests: readonly NodeTest[];
  readonly range: Range | undefined;
}

/** More tests than this hardly ever tell two sources apart. */
const MAX_TESTS = 32;

/** The hashes of a node that can be tested: of its head, of the whole term, and of its value under a guard's `==`. */
const READ = {
  head: (term: Term): number => term.label.headHash,
  whole: (term: Term): number => term.hash,
  value: hashValue,
};

function nodeTest(steps: Trail, what: keyof typeof READ, value: number): NodeTest {
  return { name: JSON.stringify([what, ...steps]), read: propertyAt(steps, READ[what]), value };
}

/** The tests that a pattern, `at root` and `from` give. */
function structuralTests(source: Source, indexKeys: readonly IndexKey[]): NodeTest[] {
  const tests = indexKeys
    .filter(({ route }) => route.every(({ chain }) => !chain))
    .slice(0, MAX_TESTS)
    .map(({ route, label, term, spelledOut }): NodeTest => {
      const steps = route.map(({ step }) => step);
      const whole = term !== undefined && !spelledOut && term.first !== undefined;
      return whole ? nodeTest(steps, "whole", term.hash) : nodeTest(steps, "head", label.headHash);
    });
  if (source.atRoot) tests.unshift({ name: "root", read: (_, __, isRoot) => (isRoot ? 1 : undefined), value: 1 });
  return [...tests, ...keyTests(source.glob)];
}

/** The test that the glob after `from` gives, if it starts with some text. */
export function keyTests(glob: string | undefined): NodeTest[] {
  const [prefix, ...rest] = globPieces(glob ?? "*");
  if (prefix === "") return [];
  const length = rest.length === 0 ? Infinity : prefix.length;
  const read: NodeProperty = (_, key) => hashText(0, key.slice(0, length));
  return [{ name: `key ${length}`, read, value: hashText(0, prefix) }];
}

/** Where a source belongs in a net. `more` may derive further tests from the index keys. */
export function placementsOf(
  source: Source,
  bounds: readonly SlotBound[] = [],
  more: (keys: readonly IndexKey[]) => NodeTest[] = () => [],
): Placement[] {
  const lookups = lookupTests(bounds, (columns) => trailsTo(columns, source));
  return alternativesOf(source).flatMap(({ keys, routes }) =>
    placementsBy(routes, source.laws.any, bounds, [...structuralTests(source, keys), ...more(keys), ...lookups]),
  );
}

/** The placements that have the `first` tests, and then the tests for what `bounds` say of the slots along `routes`. */
export function placementsBy(
  routes: Indexing["routes"],
  underLaws: boolean,
  bounds: readonly SlotBound[],
  first: readonly NodeTest[],
): Placement[] {
  // Under laws, a repeated slot may be bound to `a + b` while the part that is tested is `b + a`, with another hash. So
  // there only leaves are tested.
  const isSure = (value: Term): boolean => !underLaws || value.first === undefined;
  const tests = [...first];
  for (const { column, operator, value } of bounds) {
    const route = (operator === "==" || operator === "has") && isSure(value) ? routes.get(column) : undefined;
    if (!route || route.some(({ chain }) => chain)) continue;
    const steps = (operator === "has" ? toElements(route) : route).map(({ step }) => step);
    tests.push(nodeTest(steps, "value", hashValue(value)));
  }
  for (const { column, operator, value } of bounds) {
    const position = operator === "in" && value.label.kind === LIST ? positionOf(routes.get(column)) : undefined;
    if (!position || !value.childArray().every(isSure)) continue;
    const any = nodeTest(position, "value", 0);
    const hashes = new Set(value.childArray().map(hashValue));
    return Array.from(hashes, (hash) => ({ tests: [...tests, { ...any, value: hash }], range: undefined }));
  }
  return [{ tests, range: rangeOf(routes, bounds) }];
}

/** The tests that the functions with indexes of their own give. `trailsFor` tells where their subjects lie in a node. */
export function lookupTests(
  bounds: readonly SlotBound[],
  trailsFor: (columns: readonly number[]) => readonly Trail[] | undefined,
): NodeTest[] {
  return bounds.flatMap(({ lookup, value: operand }) => {
    const trails = lookup && trailsFor(lookup.columns);
    if (!trails) return [];
    const { method } = lookup;
    const name = JSON.stringify([method.name, trails]);
    const read: NodeProperty = (term) => method.hashesOf(partsAlong(term, trails));
    return method.hashesFor(operand).map((value) => ({ name, read, value }));
  });
}

/** The range that `bounds` give one slot. A net takes only one, so a range with both ends is preferred. */
function rangeOf(routes: Indexing["routes"], bounds: readonly SlotBound[]): Range | undefined {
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
function propertyAt(steps: Trail, hashOf: (term: Term) => number): NodeProperty {
  if (steps.every((step) => step !== undefined)) {
    return (term) => {
      const part = partAt(term, steps);
      return part && hashOf(part);
    };
  }
  return (top) => new Set(partsAlong(top, [steps]).map(hashOf));
}
