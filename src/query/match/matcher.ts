import { symbol } from "../../dag/build";
import { CALL, type Label, RECORD } from "../../dag/label";
import type { Term } from "../../dag/term";
import { anyOf, separateChains } from "./alternatives";
import { flexibleRecord, otherFields } from "./fields";
import { flatten, type Laws } from "./laws";
import { inOrder } from "./operands/sequence";
import {
  BEFORE_SEQUENCES,
  type Next,
  type Operands,
  type Part,
  type Search,
  searchBy,
  type SequencePart,
  type Test,
} from "./part";
import {
  callPattern,
  checkRoomFor,
  hasHead,
  NONE,
  type Pattern,
  type Shape,
  valueOfParameter,
  valuePattern,
} from "./pattern";
import { NO_STEP, Site } from "./site";
import type { MatchState } from "./state";
import type { PartCompiler } from "./theory";

/** What a matcher needs to know of the query around its pattern. */
export interface Setting {
  readonly laws: Laws;
  /** The sequence slots among the operands of a commutative call. Their lists are compared in any order. */
  readonly bags: ReadonlySet<number>;
  /** By slot, the conditions to try as soon as it is bound. See `earlyGuards`. */
  readonly filters?: ReadonlyMap<number, (state: MatchState) => boolean>;
}

const always = (): boolean => true;
const ANY: Pattern = { type: "any" };
const UNNAMED_SEQUENCE: SequencePart = { slot: NONE, accept: always };

function deterministic(test: Test, fits: Part["fits"], bindsNothing: boolean, plainSlot?: number): Part {
  return { search: searchBy(test), test, fits, bindsNothing, plainSlot };
}

/** The children of a call, with the chain flattened if its head is associative. */
export function operandsOf(shape: Shape, laws: Laws): Pattern[] {
  if (shape.headSlot !== NONE || !laws.associates(shape.label)) return [...shape.children];
  return shape.children.flatMap((child): Pattern[] => {
    if (child.type === "shape" && hasHead(child) && child.label.equals(shape.label)) return operandsOf(child, laws);
    if (child.type !== "value" || !child.term.label.equals(shape.label)) return [child];
    const operands = flatten(child.term);
    checkRoomFor(operands.length);
    return operands.map(valuePattern);
  });
}

/** Compiles a pattern into closures. Only at its top may a chain match part of a longer one. */
export function matcherOf(pattern: Pattern, setting: Setting, top = true): Part {
  const { laws } = setting;
  const algebraic = laws.theory?.matcherOf(pattern, top, partCompiler(setting));
  if (algebraic) return firstWayOnly(algebraic);
  switch (pattern.type) {
    case "any":
      return deterministic(always, always, true, NONE);
    case "slot":
    case "optional":
    case "sequence":
      return deterministic(binder(pattern.slot, setting), always, false, pattern.slot);
    case "again": {
      const test: Test = (term, { values }) => {
        const first = values[pattern.slot];
        return !first || (laws.strict ? first === term && term.pinned : laws.same(first, term));
      };
      return deterministic(test, always, false);
    }
    case "value": {
      const { label } = pattern.term;
      // A value such as `a + b` must match part of `a + b + c`, as a written sum does. Wrapped in a call of its own
      // head, it is flattened by `operandsOf`.
      if (top && laws.associates(label)) return shapeMatcher(callPattern(label, [pattern]), setting, top);
      const fits = (term: Term): boolean => laws.same(pattern.term, term);
      return deterministic(fits, fits, true);
    }
    case "parameter":
      return deterministic(
        (term, { parameters }) => laws.same(valueOfParameter(pattern, parameters), term),
        always,
        true,
      );
    case "bind": {
      const first = after(binder(pattern.slot, setting), matcherOf(pattern.pattern, setting, top));
      if (!pattern.again) return first;
      const later = matcherOf({ type: "again", slot: pattern.slot }, setting);
      const search: Search = (term, state, site, next) =>
        (state.values[pattern.slot] ? later : first).search(term, state, site, next);
      return { ...first, search, test: undefined };
    }
    case "either":
      return anyOf(
        pattern.options.map((option) => matcherOf(option, setting, top)),
        top,
      );
    case "shape": {
      const chains = laws.any ? separateChains(pattern, operandsOf(pattern, laws), laws) : undefined;
      return chains
        ? matcherOf({ type: "either", options: chains }, setting, top)
        : shapeMatcher(pattern, setting, top);
    }
  }
}

function partCompiler(setting: Setting): PartCompiler {
  return {
    part: (pattern, top = false) => matcherOf(pattern, setting, top),
    sequence: (slot) => sequenceOf(slot, setting),
    binder: (slot) => binder(slot, setting),
  };
}

/** Stops a part that binds nothing at its first match, since further ones would only repeat it. */
function firstWayOnly(part: Part): Part {
  if (!part.bindsNothing || part.test) return part;
  const { search, fits } = part;
  return deterministic((term, state, site) => search(term, state, site, always), fits, true);
}

/** Binds a slot and tries its early guard. If the slot is bound already, it compares the two values. */
function binder(slot: number, { laws, bags, filters }: Setting): Test {
  const filter = filters?.get(slot);
  const isBag = bags.has(slot);
  return (term, state, site) => {
    const bound = state.values[slot];
    if (bound !== undefined) return isBag ? laws.sameBag(bound, term) : laws.same(bound, term);
    state.bind(slot, term, site);
    return filter === undefined || state.earlyGuards === "none" || filter(state);
  };
}

/** A part that runs the test `first`, and then matches `part` at the same term. */
function after(first: Test, part: Part, bindsNothing = false): Part {
  const { test, search, fits } = part;
  if (test)
    return deterministic(
      (term, state, site) => first(term, state, site) && test(term, state, site),
      fits,
      bindsNothing,
    );
  const enter = searchBy(first);
  const both: Search = (term, state, site, next) =>
    fits(term) && enter(term, state, site, () => search(term, state, site, next));
  return { search: both, test: undefined, fits, bindsNothing, plainSlot: undefined };
}

/** Binds a slot to a value that is derived from the node at `site` but is no node itself, such as its head. */
function derived(slot: number, setting: Setting, derive: (term: Term) => Term): Test {
  const bind = binder(slot, setting);
  return (term, state, site) => {
    const value = derive(term);
    return bind(value, state, site && new Site(value, site, NO_STEP));
  };
}

function shapeMatcher(shape: Shape, setting: Setting, top: boolean): Part {
  const { laws } = setting;
  const { label, headSlot, restSlot, fields } = shape;
  let part = label.kind === RECORD ? recordMatcher(shape, setting) : callMatcher(shape, setting, top);
  const { fits } = part;
  const checked =
    (test: Test): Test =>
    (term, state, site) =>
      fits(term) && test(term, state, site);
  if (restSlot !== NONE && !shape.allFields)
    part = after(checked(derived(restSlot, setting, (term) => otherFields(term, fields))), part);
  if (headSlot !== NONE) part = after(checked(derived(headSlot, setting, (term) => symbol(term.label.name))), part);
  return laws.strict ? after((term, state) => state.take(term), part) : firstWayOnly(part);
}

/**
 * Matches each part against one child. `indexes` tells which children, or is undefined if the label or arity is wrong.
 */
function fixed(parts: readonly Part[], indexes: (term: Term) => readonly number[] | undefined): Part {
  const bindsNothing = parts.every((part) => part.bindsNothing);
  const fits = (term: Term): boolean => {
    const at = indexes(term);
    if (at === undefined) return false;
    for (let i = 0; i < parts.length; i++) if (!parts[i].fits(term.child(at[i]))) return false;
    return true;
  };
  const tests = parts.map((part) => part.test);
  if (tests.every((test) => test !== undefined)) {
    const test: Test = (term, state, site) => {
      const at = indexes(term);
      if (at === undefined) return false;
      for (let i = 0; i < tests.length; i++) if (!tests[i](term.child(at[i]), state, site?.child(at[i]))) return false;
      return true;
    };
    return deterministic(test, fits, bindsNothing);
  }
  const ordered = inOrder(parts);
  const search: Search = (term, state, site, next) => {
    const at = indexes(term);
    if (at === undefined) return false;
    return ordered(
      { terms: at.map((i) => term.child(i)), sites: site && at.map((i) => site.child(i)), site },
      state,
      next,
    );
  };
  return { search, test: undefined, fits, bindsNothing, plainSlot: undefined };
}

function recordMatcher(shape: Shape, setting: Setting): Part {
  const head = hasHead(shape) ? shape.label.name : undefined;
  if (shape.allFields) {
    const bind = (slot: number): Test | undefined =>
      slot === NONE ? undefined : derived(slot, setting, (value) => value);
    const fields = shape.allFields.map(({ pattern, ...field }) => ({
      ...field,
      part: matcherOf(pattern, setting, false),
      bindName: bind(field.slot),
    }));
    return flexibleRecord(head, fields, bind(shape.restSlot));
  }
  // Records mostly come in runs with one label, so the indexes of the fields are kept for the last label.
  let seen: Label | undefined;
  let found: number[] | undefined;
  const parts = shape.children.map((child) => matcherOf(child, setting, false));
  return fixed(parts, ({ label }) => {
    if (label === seen) return found;
    if (label.kind !== RECORD || (head !== undefined && label.name !== head)) return undefined;
    const indexes = shape.fields.map((field) => label.indexOf(field));
    seen = label;
    return (found = indexes.includes(-1) ? undefined : indexes);
  });
}

function sequenceOf(slot: number, setting: Setting): SequencePart {
  if (slot === NONE) return UNNAMED_SEQUENCE;
  const bind = derived(slot, setting, (list) => list);
  return {
    slot,
    admits: setting.filters?.get(BEFORE_SEQUENCES),
    accept: (list, state, site, unordered) => {
      const bound = state.values[slot];
      return bound && unordered ? setting.laws.sameBag(bound, list) : bind(list, state, site);
    },
  };
}

/** A call, a list or a leaf. */
function callMatcher(shape: Shape, setting: Setting, top: boolean): Part {
  const { laws } = setting;
  const { label } = shape;
  const anyHead = shape.headSlot !== NONE;
  const children = operandsOf(shape, laws);
  const hasSequence = children.some((child) => child.type === "sequence");
  if (!hasSequence && !(anyHead ? laws.any : laws.commutes(label) || laws.associates(label))) {
    const indexes = children.map((_, i) => i);
    return fixed(
      children.map((child) => matcherOf(child, setting, false)),
      anyHead
        ? (term) => (term.label.kind === CALL && term.arity === indexes.length ? indexes : undefined)
        : (term) => (label.equals(term.label) && term.arity === indexes.length ? indexes : undefined),
    );
  }

  const own = children.map((child) =>
    child.type === "sequence" ? sequenceOf(child.slot, setting) : matcherOf(child, setting, false),
  );
  const partial = top && !hasSequence && !anyHead && own.length > 0 && laws.associates(label);
  const items = partial ? [UNNAMED_SEQUENCE, ...own, UNNAMED_SEQUENCE] : own;
  const patterns = partial ? [ANY, ...children, ANY] : children;
  const ordered = inOrder(items, { patterns, laws });
  const unordered =
    laws.theory && (anyHead || laws.commutes(label)) ? laws.theory.inAnyOrder(items, patterns) : ordered;
  const fits = (term: Term): boolean => (anyHead ? term.label.kind === CALL : label.equals(term.label));
  const search: Search = (term, state, site, next) => {
    if (!fits(term)) return false;
    const operands = operandsAt(term, site, laws, state);
    const commutes = laws.commutes(term.label);
    if (!partial) return (commutes ? unordered : ordered)(operands, state, next);
    const note = (taken: readonly number[]): ReturnType<Next> => {
      state.chain = { operands: operands.terms, taken: commutes ? taken.slice() : taken.slice(1, -2) };
      return next();
    };
    return (commutes ? unordered : ordered)(operands, state, note);
  };
  const bindsNothing = own.every((item) => ("bindsNothing" in item ? item.bindsNothing : item.slot === NONE));
  return { search, test: undefined, fits, bindsNothing, plainSlot: undefined };
}

function operandsAt(term: Term, site: Site | undefined, laws: Laws, state: MatchState): Operands {
  const sites: Site[] | undefined = site && [];
  const chain = laws.associates(term.label);
  const terms = chain ? flatten(term, site, sites) : (term.all ?? term.childArray());
  if (site && !chain) terms.forEach((_, i) => sites!.push(site.child(i)));
  state.step(1 + (terms.length >> 3));
  return { terms, sites, site };
}
