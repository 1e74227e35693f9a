import { make } from "../../dag/build";
import { fold, Memo } from "../../dag/fold";
import type { Term } from "../../dag/term";
import { MatchState, type Values, type MatchContext } from "../match/state";
import type { Meter } from "../meter";
import { Net } from "../match/net";
import { replacement, type Rule } from "./rule";
import type { Source } from "../match/source";
import type { Steps } from "./steps";

/** Rules can tell these apart: a root, an inner link of a chain, and any other node. */
const PLAIN = 0;
const TOP = 1;
const LINK = 2;

/** A distinct tree, with its normal form in each of the three positions. */
interface Entry {
  readonly term: Term;
  readonly children: readonly Entry[];
  /** The next with the same hash. */
  readonly next: Entry | undefined;
  readonly normal: (Entry | typeof BUSY | undefined)[];
}

const BUSY = Symbol("busy");

/** A term on its way to its normal form. */
interface Frame {
  entry: Entry;
  readonly parent: Term | undefined;
  readonly top: boolean;
  /** The normal forms of its children so far. */
  done: Entry[];
  /** What it has been, and in which position. These all get its normal form. */
  readonly former: [Entry, number][];
  /** The rules that have applied, or whose conditions are being worked on. */
  readonly rules: number[];
  /** Whether it is the argument of a `normal`, and no child. */
  readonly asked: boolean;
}

/** Thrown through a guard that needs a normal form which is not known yet. The rule is tried again once it is. */
class Wanted {
  constructor(readonly entry: Entry) {}
}

// A step that builds more than any before it, and than the root has, is a sign of growth. These are the children that
// one such step, and all of them together, may build for each step that is allowed.
const GROWTH_AT_ONCE = 1;
const GROWTH_IN_ALL = 16;
/** Down to this depth a new term is taken in by recursion, which is quicker for the few nodes of a template. */
const SHALLOW = 12;

/** Normalizes by any rules, with the one matcher. It sees terms as trees, and keeps one object for each. */
export class Reducer implements MatchContext {
  private readonly net = new Net<{ source: Source; index: number }>();
  private readonly attempts: MatchState[];
  private readonly chains: ReadonlySet<string>;
  private readonly hasTop: boolean;
  private readonly entries = new Memo<Term, Entry>();
  private readonly byHash = new Memo<number, Entry>();
  /** The children built since the last step, the most that any step on this root has built, and the sum of such records. */
  private built = 0;
  private record = 0;
  private growth = 0;

  constructor(
    private readonly rules: readonly Rule[],
    private readonly context: MatchContext,
    private readonly meter: Meter,
    budget: number,
  ) {
    rules.forEach(({ plan }, index) => this.net.add({ source: plan.sources[0], index }));
    this.attempts = rules.map(({ plan }) => new MatchState(plan.slotCount, this, meter, budget));
    this.chains = new Set(rules.flatMap(({ plan }) => [...plan.laws.assoc]));
    this.hasTop = rules.some(({ plan }) => plan.sources[0].atRoot);
  }

  exists(source: Source, values: Values): boolean {
    return this.context.exists(source, values);
  }

  normal(term: Term): Term {
    const entry = this.entryOf(term);
    const normal = entry.normal[PLAIN];
    if (normal === undefined || normal === BUSY) throw new Wanted(entry);
    return normal.term;
  }

  /** The normal form of `root`, or undefined if no rule touches it. */
  run(root: Term, steps: Steps): Term | undefined {
    this.built = this.growth = 0;
    const start = this.entryOf(root);
    this.record = this.built;
    const frames = [frameOf(start, undefined, steps.key !== undefined && this.hasTop, false)];
    let conditions = 0;
    for (;;) {
      const frame = frames[frames.length - 1];
      const { entry, done, former } = frame;
      const position = this.positionOf(frame);
      const isNew = former.at(-1)?.[0] !== entry;
      let normal = isNew ? entry.normal[position] : undefined;
      if (normal === BUSY || conditions > steps.allowance) throw steps.looping(rulesSince(entry, frames));
      this.meter.tick(1);
      if (normal === undefined) {
        if (isNew) former.push([entry, position]);
        entry.normal[position] = BUSY;
        if (done.length < entry.children.length) {
          const child = entry.children[done.length];
          const known = this.isLink(child.term, entry.term) ? undefined : child.normal[PLAIN];
          if (known && known !== BUSY) done.push(known);
          else frames.push(frameOf(child, entry.term, false, false));
          continue;
        }
        const next = done.some((child, i) => child !== entry.children[i])
          ? this.node(entry.term, done)
          : this.step(frame, steps);
        if (next instanceof Wanted) {
          conditions++;
          frames.push(frameOf(next.entry, undefined, false, true));
          continue;
        }
        if (next === entry) throw steps.looping(frame.rules);
        if (next) {
          [frame.entry, frame.done] = [next, []];
          continue;
        }
        normal = entry;
      }
      for (const [was, at] of former) was.normal[at] = normal;
      frames.pop();
      if (frames.length === 0) return normal === start ? undefined : normal.term;
      if (frame.asked) conditions--;
      else frames[frames.length - 1].done.push(normal);
    }
  }

  private isLink({ label, kind }: Term, parent: Term | undefined): boolean {
    return this.chains.has(label.name) && kind === "call" && parent !== undefined && parent.label.equals(label);
  }

  private positionOf({ entry, parent, top }: Frame): number {
    return top ? TOP : this.isLink(entry.term, parent) ? LINK : PLAIN;
  }

  /** Applies the first rule that matches, if any does. */
  private step(frame: Frame, steps: Steps): Entry | Wanted | undefined {
    const { term } = frame.entry;
    const isLink = this.positionOf(frame) === LINK;
    for (const { source, index } of this.net
      .collect(term, steps.key ?? "", frame.top, [])
      .sort((a, b) => a.index - b.index)) {
      if (isLink && source.laws.associates(term.label)) continue;
      const state = this.attempts[index];
      try {
        // The search stops at its first match, and leaves that one's bindings in the state.
        const [match] = source.matchesAt(term, undefined, state, 1);
        if (!match) continue;
        const result = replacement(this.rules[index].plan, term, match.chain, state);
        if (!frame.rules.includes(index)) frame.rules.push(index);
        steps.take(index);
        return this.grown(result, steps);
      } catch (error) {
        if (!(error instanceof Wanted)) throw error;
        if (!frame.rules.includes(index)) frame.rules.push(index);
        return error;
      }
    }
    return undefined;
  }

  /** Takes in the result of a step. */
  private grown(result: Term, steps: Steps): Entry {
    this.built = 0;
    const entry = this.entryOf(result);
    const { built, record } = this;
    if (built <= record) return entry;
    this.record = built;
    this.growth += built;
    if (built - record > GROWTH_AT_ONCE * steps.allowance || this.growth > GROWTH_IN_ALL * steps.allowance)
      throw steps.overgrown();
    return entry;
  }

  private entryOf(root: Term, level = 0): Entry {
    const known = this.entries.get(root);
    if (known) return known;
    if (level === SHALLOW || root.pinned) return fold<Entry>(root, this.add, (term) => this.entries.get(term));
    return this.add(
      root,
      root.childArray().map((child) => this.entryOf(child, level + 1)),
    );
  }

  private readonly add = (term: Term, children: Entry[]): Entry => {
    const entry = this.node(term, children);
    // The store's own terms come again in other roots. What a template has built does not.
    if (term.id >= 0 && entry.term !== term) this.entries.set(term, entry);
    return entry;
  };

  /** The entry with the label of `like`, over these children. */
  private node(like: Term, children: readonly Entry[]): Entry {
    const usable = !like.pinned && children.every((child, i) => child.term === like.child(i));
    const term = usable
      ? like
      : make(
          like.label,
          children.map((child) => child.term),
        );
    this.built += children.length;
    this.meter.tick(1 + children.length);
    const next = this.byHash.get(term.hash);
    for (let entry = next; entry; entry = entry.next) {
      const alike = entry.term.label.spelledAs(term.label) && entry.children.length === children.length;
      if (alike && entry.children.every((child, i) => child === children[i])) return entry;
    }
    const entry: Entry = { term, children, next, normal: [undefined, undefined, undefined] };
    this.byHash.set(term.hash, entry);
    this.entries.set(term, entry);
    return entry;
  }
}

function frameOf(entry: Entry, parent: Term | undefined, top: boolean, asked: boolean): Frame {
  return { entry, parent, top, done: [], former: [], rules: [], asked };
}

/** The rules at work since `entry` was first taken up. */
function rulesSince(entry: Entry, frames: readonly Frame[]): number[] {
  const first = frames.findIndex(({ former }) => former.some(([was]) => was === entry));
  return frames.slice(Math.max(0, first)).flatMap(({ rules }) => rules);
}
