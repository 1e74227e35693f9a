import { equal, identical } from "../../dag/equality";
import { Memo } from "../../dag/fold";
import { mix } from "../../dag/hash";
import type { Term } from "../../dag/term";
import { NO_STEP, parentsOf, type Site } from "../match/site";
import type { Source } from "../match/source";
import type { MatchState, Values } from "../match/state";

// The guards that look below and above a node. Both remember what they find, so that asking at every node of a
// root costs the root's size, not its square.

/** Trees smaller than this are searched again rather than remembered. */
const SMALL = 24;
/** How many sets of values for a pattern's outer slots are remembered at once. */
const MAX_MEMOS = 256;

/** The values of the query's slots and `$names` in the two patterns of a search. */
function outerValues(source: Source, stop: Source | undefined, state: MatchState): Values {
  const values = source.outer.map((slot) => state.values[slot]);
  for (const { name } of source.parameters) values.push(state.parameters.get(name));
  return stop ? [...values, ...outerValues(stop, undefined, state)] : values;
}

function sameValues(source: Source, a: Values, b: Values): boolean {
  const same = source.laws.strict ? identical : equal;
  return a.every((value, i) => (value && b[i] ? same(value, b[i]) : value === b[i]));
}

/**
 * `contains`: whether `source` matches at or below a term. The search does not go below a node that `stop` matches,
 * unless it starts there. Its memory outlasts edits, as terms never change.
 */
export function containsTest(source: Source, stop?: Source): (root: Term, state: MatchState) => boolean {
  const memos = new Map<number, { values: Values; below: WeakMap<Term, boolean> }>();
  function memoFor(state: MatchState): WeakMap<Term, boolean> {
    const values = outerValues(source, stop, state);
    const hash = values.reduce((hash, value) => mix(hash, value?.hash ?? 0), 0);
    let memo = memos.get(hash);
    if (!memo || !sameValues(source, memo.values, values)) {
      if (memos.size >= MAX_MEMOS) memos.clear();
      memos.set(hash, (memo = { values, below: new WeakMap() }));
    }
    return memo.below;
  }
  const large = (term: Term): boolean => term.pinned || term.weight >= SMALL;

  return (root, state) => {
    if (state.probe(source, root)) return true;
    const below = large(root) ? memoFor(state) : undefined;
    const known = below?.get(root);
    if (known !== undefined) return known;
    const { spent } = state;
    const open = [root];
    const done = [0];
    while (open.length > 0) {
      const parent = open[open.length - 1];
      if (done[open.length - 1] === parent.arity) {
        if (large(parent)) below!.set(parent, false);
        open.pop();
        done.pop();
        continue;
      }
      const index = done[open.length - 1]++;
      const term = parent.child(index);
      // The budget is for one match, not for a walk.
      state.spent = spent;
      const stops =
        stop !== undefined && term.first !== undefined && !stop.laws.links(parent, index) && state.probe(stop, term);
      const known = stops ? false : large(term) ? below!.get(term) : undefined;
      if (known || (!source.laws.links(parent, index) && state.probe(source, term))) {
        for (const above of open) if (large(above)) below!.set(above, true);
        return true;
      }
      if (known === undefined && term.first !== undefined) {
        open.push(term);
        done.push(0);
      }
    }
    return false;
  };
}

/**
 * For one root and one set of outer values: whether the pattern matches at or above a node. A pinned node is filed
 * under its term, and any other under its site.
 */
interface Above {
  readonly top: Site;
  readonly values: Values;
  readonly known: Memo<Site | Term, boolean>;
}

/** `inside`: whether `source` matches strictly above a site, by way of any parent, but not above a match of `stop`. */
export function insideTest(source: Source, stop?: Source): (start: Site, state: MatchState) => boolean {
  return (start, state) => isInside(source, stop, start, state);
}

function isInside(source: Source, stop: Source | undefined, start: Site, state: MatchState): boolean {
  const { top } = start;
  const values = outerValues(source, stop, state);
  let above = state.notes.get(source) as Above | undefined;
  if (above?.top !== top || !sameValues(source, above.values, values)) {
    state.notes.set(source, (above = { top, values, known: new Memo() }));
  }
  const { known } = above;
  const { spent } = state;
  const matches = (pattern: Source, term: Term): boolean => {
    state.spent = spent;
    return state.probe(pattern, term);
  };
  const throughPinned = (terms: readonly Term[]): boolean => {
    const open = [{ term: start.term, parents: terms, done: 0 }];
    for (let frame; (frame = open.at(-1));) {
      if (frame.done === frame.parents.length) {
        open.pop();
        if (open.length > 0) known.set(frame.term, false);
        continue;
      }
      const term = frame.parents[frame.done++];
      if (known.get(term) === false) continue;
      const stops = stop !== undefined && !stop.laws.alwaysLinks(term, top) && matches(stop, term);
      open.push({ term, parents: stops ? [] : parentsOf(term, top), done: 0 });
      if (known.get(term) || (!source.laws.alwaysLinks(term, top) && matches(source, term))) {
        for (let i = 1; i < open.length; i++) known.set(open[i].term, true);
        return true;
      }
    }
    return false;
  };

  if (start.term.pinned && start.step !== NO_STEP) return throughPinned(parentsOf(start.term, top));
  const climbed: Site[] = [];
  let found: boolean | undefined;
  for (let site = start.parent; site && found === undefined; site = site.parent) {
    found = site.term.pinned ? throughPinned([site.term]) : known.get(site);
    if (found !== undefined) break;
    climbed.push(site);
    if (!source.laws.isLink(site) && matches(source, site.term)) found = true;
    else if (stop && !stop.laws.isLink(site) && matches(stop, site.term)) found = false;
  }
  for (const site of climbed) known.set(site, found ?? false);
  return found ?? false;
}
