import { globPieces } from "../../../dag/glob";
import { hashText } from "../../../dag/hash";
import { LIST } from "../../../dag/label";
import { indexOfStep, type Step } from "../../../dag/path";
import type { Term } from "../../../dag/term";
import { hashValue, isAtomic } from "../../values/value";
import { type Indexing, type IndexKey, partAt, type Position, positionOf } from "../index-key";
import type { Source } from "../source";
import type { Interval } from "./intervals";

// What a discrimination net can test at a node before a pattern is tried there, such as the head of its first child.

/** Reads one thing off a node in a root: a number, several for "any child", or undefined if it is not there. */
export type Feature = (term: Term, key: string, isRoot: boolean) => number | Set<number> | undefined;

/** A source needs the feature called `name` to give `value`. */
export interface FeatureTest {
  readonly name: string;
  readonly read: Feature;
  readonly value: number;
}

/** What a guard says of a slot: its value stands in this relation to a constant. For `in`, that is a list. */
export interface SlotBound {
  readonly column: number;
  readonly operator: string;
  readonly value: Term;
}

/** A source needs the part at `position` to lie in an interval. */
export interface Range extends Interval {
  readonly position: Position;
}

/** More tests than this hardly ever tell two sources apart. */
const MAX_TESTS = 32;

/** What can be read off a node. */
const READ = {
  head: (term: Term): number => term.label.headHash,
  whole: (term: Term): number => term.hash,
  value: hashValue,
};

function featureTest(steps: readonly (Step | undefined)[], what: keyof typeof READ, value: number): FeatureTest {
  return { name: JSON.stringify([what, ...steps]), read: featureAt(steps, READ[what]), value };
}

/** The tests that a pattern, `at root` and `from` give. */
export function structuralTests(source: Source, indexKeys: readonly IndexKey[]): FeatureTest[] {
  const tests = indexKeys
    .filter(({ route }) => route.every(({ chain }) => !chain))
    .slice(0, MAX_TESTS)
    .map(({ route, label, term, spelledOut }): FeatureTest => {
      const steps = route.map(({ step }) => step);
      const whole = term !== undefined && !spelledOut && term.first !== undefined;
      return whole ? featureTest(steps, "whole", term.hash) : featureTest(steps, "head", label.headHash);
    });
  if (source.atRoot) tests.unshift({ name: "root", read: (_, __, isRoot) => (isRoot ? 1 : undefined), value: 1 });
  const [prefix, ...rest] = globPieces(source.glob ?? "*");
  if (prefix === "") return tests;
  const length = rest.length === 0 ? Infinity : prefix.length;
  const read: Feature = (_, key) => hashText(0, key.slice(0, length));
  return [...tests, { name: `key ${length}`, read, value: hashText(0, prefix) }];
}

/** Under laws, a repeated slot may have its value from another part, which is only the same as the one that is read. */
const isSure = ({ laws }: Source, value: Term): boolean => !laws.any || value.first === undefined;

/** The tests that the `==` of a guard gives. */
export function equations(source: Source, { routes }: Indexing, bounds: readonly SlotBound[]): FeatureTest[] {
  return bounds.flatMap(({ column, operator, value }) => {
    const route = operator === "==" && isSure(source, value) ? routes.get(column) : undefined;
    return route?.every(({ chain }) => !chain)
      ? featureTest(
          route.map(({ step }) => step),
          "value",
          hashValue(value),
        )
      : [];
  });
}

/** For a slot that must be `in` a list, tests of which one must pass. */
export function optionsOf(
  source: Source,
  { routes }: Indexing,
  bounds: readonly SlotBound[],
): FeatureTest[] | undefined {
  for (const { column, operator, value } of bounds) {
    const position = operator === "in" && value.label.kind === LIST ? positionOf(routes.get(column)) : undefined;
    if (!position || !value.childArray().every((option) => isSure(source, option))) continue;
    const any = featureTest(position, "value", 0);
    return Array.from(new Set(value.childArray().map(hashValue)), (hash) => ({ ...any, value: hash }));
  }
  return undefined;
}

/** The range of one slot, and if there is a choice, of one that has both ends. */
export function rangeOf({ routes }: Indexing, bounds: readonly SlotBound[]): Range | undefined {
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
function featureAt(steps: readonly (Step | undefined)[], hashOf: (term: Term) => number): Feature {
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
