import { number } from "../../dag/build";
import type { Term } from "../../dag/term";
import type { Laws } from "../../query/match/laws";
import { ELEMENTS_A_STEP, type Next, type Part, type Search, searchBy } from "../../query/match/part";
import { NONE, type Pattern } from "../../query/match/pattern";
import { NO_STEP, Site } from "../../query/match/site";
import type { MatchState } from "../../query/match/state";
import type { PartCompiler } from "../../query/match/theory";
import {
  type ChainPattern,
  chainPatternOf,
  isPower,
  matchesOneOperand,
  negatedWhole,
  optionalPower,
  PATTERNS,
} from "./chain-pattern";
import { inAnyOrder } from "./commutative";
import { type Nodes, sitesIn, TERMS } from "./nodes";
import { factorsOf, isNegative, numberNode, productOf, withoutMinus } from "./products";
import { withTemplate } from "./rebuilding";
import { type Summands, summandsOf, sumOf } from "./sums";
import { chainHeadOf, isReciprocal, numberIn, PLUS, readChain, TIMES } from "./written";

interface Compiler extends PartCompiler {
  readonly laws: Laws;
}

const NOTHING_SUBTRACTED: readonly undefined[] = [];

/** Compiles a pattern that `algebra` or a `?a?` gives a meaning of its own. Undefined for any other. */
export function algebraMatcher(pattern: Pattern, top: boolean, compiler: Compiler): Part | undefined {
  const { laws } = compiler;
  const power = optionalPower(pattern);
  if (power) return powerMatcher(compiler.part(power.base), power.slot, compiler);
  if (laws.algebra && pattern.type === "shape" && numberIn(pattern, PATTERNS) !== undefined) {
    // `-(2)` is the number -2.
    return compiler.part({ type: "value", term: number(pattern.label.name) });
  }
  if (!top && pattern.type === "value") return undefined;
  if (!top && laws.algebra && isReciprocal(pattern, PATTERNS)) {
    return reciprocalMatcher(compiler.part(PATTERNS.child(pattern, 1)));
  }
  const chain = chainPatternOf(pattern, laws);
  if (!chain) return undefined;
  const whole = negatedWhole(chain);
  const part = whole ? negationMatcher(compiler.part(whole)) : chainMatcher(chain, top, compiler);
  if (!top || !matchesOneOperand(chain)) return part;
  // In `(?a? + x) | f(_)`, the source must visit the operands of sums for the sake of `f(_)`. It then passes a site, by
  // which this alternative can skip them.
  const places = laws.withWholeChains(chain.head);
  const search: Search = (term, state, site, next) =>
    !(site && places.isLink(site)) && part.search(term, state, site, next);
  return { ...part, search };
}

function searching(search: Search, fits: Part["fits"], bindsNothing: boolean): Part {
  return { search, test: undefined, fits, bindsNothing, plainSlot: undefined };
}

/** Binds the slot of a `?a?`, which may have no name. */
function binderOf(slot: number, compiler: Compiler): Search {
  return slot === NONE ? (_, __, ___, next) => next() : searchBy(compiler.binder(slot));
}

/** `P ^ ?n?`. */
function powerMatcher(base: Part, slot: number, compiler: Compiler): Part {
  const bind = binderOf(slot, compiler);
  const one = number("1");
  const search: Search = (term, state, site, next) =>
    isPower(term)
      ? base.search(term.first!, state, site?.child(0), () => bind(term.second!, state, site?.child(1), next))
      : base.search(term, state, site, () => bind(one, state, site && new Site(one, site, NO_STEP), next));
  return searching(search, (term) => base.fits(isPower(term) ? term.first! : term), base.bindsNothing && slot === NONE);
}

/** The operand `1 / P`. */
function reciprocalMatcher(divisor: Part): Part {
  const asReciprocal = <N>(node: N, nodes: Nodes<N>): N | undefined => {
    if (isReciprocal(node, nodes)) return node;
    // A product of one operand, as `*`(1 / b), is that operand.
    const [only, another] = nodes.label(node)!.name === "*" && nodes.arity(node) === 1 ? factorsOf(node, nodes) : [];
    return only !== undefined && another === undefined && isReciprocal(only, nodes) ? only : undefined;
  };
  const search: Search = (term, state, site, next) => {
    const found = asReciprocal(term, TERMS);
    const below = site && found && asReciprocal(site, sitesIn(site))!.child(1);
    return found !== undefined && divisor.search(found.second!, state, below, next);
  };
  const fits = (term: Term): boolean => {
    const found = asReciprocal(term, TERMS);
    return found !== undefined && divisor.fits(found.second!);
  };
  return searching(search, fits, divisor.bindsNothing);
}

/** A part whose search is written once, for sites where the match has them, and else for bare terms. */
function searchingNodes(
  searchIn: <N>(node: N, nodes: Nodes<N>, state: MatchState, next: Next) => boolean,
  fits: (term: Term) => boolean,
  bindsNothing: boolean,
): Part {
  const search: Search = (term, state, site, next) =>
    fits(term) && (site ? searchIn(site, sitesIn(site), state, next) : searchIn(term, TERMS, state, next));
  return searching(search, fits, bindsNothing);
}

/** `-P`, where `P` takes the whole term without its minus. */
function negationMatcher(part: Part): Part {
  const fits = (term: Term): boolean => isNegative(term, TERMS) || chainHeadOf(term.label, term.arity) === "*";
  function searchIn<N>(node: N, nodes: Nodes<N>, state: MatchState, next: Next): boolean {
    const factors = factorsOf(node, nodes);
    state.step(1 + Math.floor(factors.length / ELEMENTS_A_STEP));
    const positive = withoutMinus(factors, nodes);
    if (!positive) return false;
    const product = productOf(positive, nodes);
    return part.search(nodes.term(product), state, nodes.site(product), next);
  }
  return searchingNodes(searchIn, fits, part.bindsNothing);
}

/** A sum or a product. Its parts take operands in any order, as under `ac`. */
function chainMatcher(chain: ChainPattern, top: boolean, compiler: Compiler): Part {
  const { laws } = compiler;
  const { head, items, negated } = chain;
  const optional: Pattern & { slot: number } = chain.optional[0];
  const own = items.map((item) => (item.type === "sequence" ? compiler.sequence(item.slot) : compiler.part(item)));
  const partial = top && !optional && items.length > 0 && items.every(({ type }) => type !== "sequence");
  const bindsRest = optional !== undefined && optional.slot !== NONE;
  const assign = inAnyOrder(partial || optional ? [...own, compiler.sequence(NONE)] : own, items, laws, bindsRest);
  const bindRest = binderOf(optional?.slot ?? NONE, compiler);
  const bindsNothing =
    !bindsRest && own.every((item) => ("bindsNothing" in item ? item.bindsNothing : item.slot === NONE));

  const lone = matchesOneOperand(chain) && own.length === 1 && !negated ? (own[0] as Part) : undefined;
  const fits = (term: Term): boolean =>
    laws.chainHeadOf(term) === head || (negated ? isNegative(term, TERMS) : (lone?.fits(term) ?? false));

  function read<N>(node: N, nodes: Nodes<N>): Summands<N> | undefined {
    if (laws.algebra && head === "+") return summandsOf(node, nodes);
    const all = laws.algebra ? factorsOf(node, nodes) : readChain(node, head, false, nodes).nodes;
    const operands = negated ? withoutMinus(all, nodes) : all;
    return operands && { operands, subtracted: NOTHING_SUBTRACTED };
  }

  function rest<N>({ operands, subtracted }: Summands<N>, taken: readonly number[], nodes: Nodes<N>): N {
    const gone = operands.map(() => false);
    for (const i of taken) gone[i] = true;
    const left = operands.filter((_, i) => !gone[i]);
    if (left.length <= 1) return left[0] ?? numberNode(head === "+" ? "0" : "1", nodes);
    if (!laws.algebra) return left.reduce((a, b) => nodes.make(head === "+" ? PLUS : TIMES, [a, b]));
    if (head === "*") return productOf(left, nodes);
    return sumOf({ operands: left, subtracted: subtracted.filter((_, i) => !gone[i]) }, nodes);
  }

  function searchIn<N>(node: N, nodes: Nodes<N>, state: MatchState, next: Next): boolean {
    const chain = read(node, nodes);
    const cost = 1 + Math.floor((chain?.operands.length ?? 0) / ELEMENTS_A_STEP);
    state.step(cost);
    if (!chain) return false;
    const site = nodes.site(node);
    const terms = chain.operands.map(nodes.term);
    const sites = site && chain.operands.map((operand) => nodes.site(operand)!);
    return assign({ terms, sites, site }, state, (taken) => {
      if (partial) {
        const kept = taken.slice();
        const rebuild = (built: Term, keep: (operand: Term) => Term): Term => {
          const subtracted = chain.subtracted.map((written) => written && nodes.term(written));
          return withTemplate(head, { operands: terms, subtracted }, kept, built, keep);
        };
        state.chain = { operands: terms, taken: kept, rebuild };
      }
      if (!bindsRest) return next();
      state.step(cost);
      const value = rest(chain, taken, nodes);
      return bindRest(nodes.term(value), state, nodes.site(value), next);
    });
  }

  return searchingNodes(searchIn, fits, bindsNothing);
}
