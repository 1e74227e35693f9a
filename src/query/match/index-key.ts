import { make } from "../../dag/build";
import { type Label, labelOf, LIST, RECORD, recordLabel } from "../../dag/label";
import type { Step } from "../../dag/path";
import type { Term } from "../../dag/term";
import { variantsOf } from "./alternatives";
import type { Laws } from "./laws";
import { operandsOf } from "./matcher";
import { callPattern, hasHead, NONE, type Pattern, type Shape, withoutBinders } from "./pattern";

/** One step of a route, which leads from the top of a pattern down to one of its parts. */
export interface RouteStep {
  readonly shape: Shape;
  /** Undefined where the part may be any child. */
  readonly step: Step | undefined;
  /** Whether the part may be any operand of a chain, however deep. */
  readonly chain: boolean;
  /**
   * Under `algebra`, and for `?a?`: the heads of the calls between the part and the node that `shape` matches. There may
   * be any number of them, or none, as when `?a? + x` matches `x`. The label of `shape` then says nothing.
   */
  readonly through?: readonly Label[];
}

/**
 * A node that every match of a pattern must have, such as the `0` in `f(?x, 0)`. The store looks these up to find
 * candidates, and watchers are filed by them.
 */
export interface IndexKey {
  readonly route: readonly RouteStep[];
  readonly label: Label;
  /** The node as a term, if the pattern has no slot or wildcard in it. */
  term: Term | undefined;
  /** Whether its children are index keys too. They are not if the node is the value of a `$name`. */
  readonly spelledOut: boolean;
  /** Whether its first two children must be equal, as in `?x - ?x`. */
  twins?: boolean;
}

/** What the indexes can go by for a pattern. */
export interface Indexing {
  /** The index keys that every match has, in pre-order. */
  readonly keys: readonly IndexKey[];
  /**
   * The route to each slot, `$name` or field of a slot whose value is sure to be a stored node, by column. Once such a
   * value is known, as in a join, it can be looked up like an index key.
   */
  readonly routes: ReadonlyMap<number, readonly RouteStep[]>;
}

/** The steps from a node down to one of its parts. */
export type Position = readonly Step[];

/** A field below a slot, as in `?c.by.name`, with a column of its own. A match need not have the field. */
export interface SlotField {
  readonly column: number;
  readonly slot: number;
  readonly path: readonly string[];
}

/**
 * A pattern with a cache, `derived`, for the results of `indexingOf` and `alternativesOf`. `Source` implements this.
 */
export interface Indexed {
  readonly pattern: Pattern;
  readonly laws: Laws;
  readonly fields: readonly SlotField[];
  readonly derived: { indexing: Indexing | undefined; alternatives: readonly Indexing[] | undefined };
}

const MAX_VARIANTS = 256;
/** What all the matches of a source have in common. Alternatives and optional fields contribute nothing. */
export function indexingOf(source: Indexed): Indexing {
  return (source.derived.indexing ??= read(source.pattern, source));
}

/** One `Indexing` for each alternative of a source; every match fits at least one. `f(a | b)` has two. */
export function alternativesOf(source: Indexed): readonly Indexing[] {
  const { pattern, laws } = source;
  return (source.derived.alternatives ??= ([] as Indexing[]).concat(
    ...variantsOf(pattern, MAX_VARIANTS).map((variant) => {
      const indexing = variant === pattern ? indexingOf(source) : read(variant, source);
      const withHead = (label: Label): Indexing => ({
        ...indexing,
        keys: [{ route: [], label, term: undefined, spelledOut: true }, ...indexing.keys],
      });
      return laws.theory?.topHeadsOf(variant)?.map(withHead) ?? indexing;
    }),
  ));
}

/** The steps of a route, if it leads to just one part. */
export function positionOf(route: readonly RouteStep[] | undefined): Position | undefined {
  const steps = route?.map(({ step, chain }) => (chain ? undefined : step));
  return steps?.every((step) => step !== undefined) ? steps : undefined;
}

const ANY_ELEMENT: RouteStep = {
  shape: callPattern(labelOf(LIST, ""), [{ type: "sequence", slot: NONE }]),
  step: undefined,
  chain: false,
};
const elementRoutes = new WeakMap<readonly RouteStep[], readonly RouteStep[]>();

/** The route to any element of the list that `route` leads to. It is the same object each time. */
export function toElements(route: readonly RouteStep[]): readonly RouteStep[] {
  if (!elementRoutes.has(route)) elementRoutes.set(route, [...route, ANY_ELEMENT]);
  return elementRoutes.get(route)!;
}

/** The route from a list to its element at `index`. */
export function toElement(index: number): readonly RouteStep[] {
  return [{ ...ANY_ELEMENT, step: index }];
}

const ANY_RECORD = callPattern(recordLabel("", []), []);

/** The steps down to a field of what `part` matches. */
function toField(part: Pattern, path: readonly string[]): RouteStep[] {
  const top = withoutBinders(part);
  const shape = top.type === "shape" && top.label.kind === RECORD ? top : ANY_RECORD;
  return path.map((step, i) => ({ shape: i === 0 ? shape : ANY_RECORD, step, chain: false }));
}

function read(pattern: Pattern, { laws, fields: slotFields }: Indexed): Indexing {
  const indexKeys: IndexKey[] = [];
  const routes = new Map<number, readonly RouteStep[]>();

  function value(term: Term, route: readonly RouteStep[]): Term | undefined {
    if (laws.theory?.hasOtherSpellings(term)) return undefined;
    const whole = laws.any && term.first !== undefined ? undefined : term;
    indexKeys.push({ route, label: term.label, term: whole, spelledOut: false });
    return whole;
  }

  function visit(part: Pattern, route: readonly RouteStep[]): Term | undefined {
    if (part.type === "value") return value(part.term, route);
    // Under algebra, a slot's value need not be a stored node; and under `assoc`, `@` may name part of a chain.
    const isNode =
      part.type === "slot" || part.type === "parameter" ? !laws.algebra : part.type === "bind" && !laws.any;
    const slot = part.type === "parameter" ? part.column : "slot" in part ? part.slot : NONE;
    if (isNode && !routes.has(slot) && route.every(({ through }) => !through)) {
      routes.set(slot, route);
      for (const field of slotFields)
        if (field.slot === slot) routes.set(field.column, [...route, ...toField(part, field.path)]);
    }
    if (part.type === "bind") return visit(part.pattern, route);
    if (part.type !== "shape") return undefined;
    const loose = laws.theory?.looseStepOf(part, route.at(-1)?.through !== undefined);
    if (loose) {
      const { parts, through } = loose;
      for (const below of parts) visit(below, [...route, { shape: part, step: undefined, chain: true, through }]);
      return undefined;
    }
    const { label, fields } = part;
    const indexKey: IndexKey = { route, label, term: undefined, spelledOut: true };
    if (hasHead(part)) indexKeys.push(indexKey);
    const anyHead = part.headSlot !== NONE;
    const chain = label.kind !== RECORD && (anyHead ? laws.assoc.size > 0 : laws.associates(label));
    const operands = operandsOf(part, laws);
    const firstSequence = operands.findIndex(({ type }) => type === "sequence");
    const lawful = chain || (label.kind !== RECORD && (anyHead ? laws.any : laws.commutes(label)));
    const [a, b] = operands;
    indexKey.twins =
      !laws.any && label.kind !== RECORD && a?.type === "slot" && b?.type === "slot" && a.slot === b.slot;
    const terms = operands.map((operand, i) => {
      const step =
        label.kind === RECORD ? fields[i] : lawful || (firstSequence >= 0 && i > firstSequence) ? undefined : i;
      return visit(operand, [...route, { shape: part, step, chain }]);
    });
    for (const field of part.allFields ?? []) {
      if (field.name === undefined) visit(field.pattern, [...route, { shape: part, step: undefined, chain: false }]);
    }
    if (lawful || anyHead || label.kind === RECORD || !terms.every((term) => term !== undefined)) return undefined;
    return (indexKey.term = make(label, terms));
  }

  visit(pattern, []);
  return { keys: indexKeys, routes };
}
