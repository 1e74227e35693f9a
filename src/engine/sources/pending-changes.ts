import { identical } from "../../dag/equality";
import { type Match, NO_MATCHES, type Source } from "../../query/match/source";
import type { MatchState } from "../../query/match/state";
import type { MatchNode } from "../../query/plan/logical";
import type { Cursor } from "../../table/cursor";
import { Constraints } from "../constraints";
import type { Flow } from "../flow";
import type { Bound } from "../operator";
import { type SetIndex, setIndexOf } from "../set-index";
import type { Listener, Listeners } from "./listeners";

/** One path of a root, before and after a commit. */
type Pair = readonly [old: Cursor | undefined, now: Cursor | undefined];

/** The nodes at which a source must be matched, as they were before a commit or as they are after it. */
export interface Side {
  readonly nodes: Cursor[];
  /** Nodes with all that lies below them. */
  readonly subtrees: Cursor[];
}

type Sides = Readonly<Record<"gone" | "come", Side>>;

/**
 * The nodes at which one source must be matched again, collected during a commit. Mostly these are the changed nodes.
 * But a guard such as `inside` can change its answer at a node that has stayed. Then a whole subtree is invalidated,
 * and all its rows go and come anew.
 */
export class PendingChanges implements Listener {
  readonly source: Source;
  private sides: Sides | undefined;
  /** The nodes at which a pattern of `inside` may have started or stopped matching. */
  private rechecks: Map<Cursor, [Pair, Set<Source>]> | undefined;
  private stale: Set<Cursor> | undefined;
  /** For the patterns of `inside` that have `$names`. */
  private readonly setIndexes = new Map<Source, SetIndex>();

  constructor(
    node: MatchNode,
    bounds: readonly Bound[],
    listeners: Listeners,
    private readonly flow: Flow,
    private readonly setIndex: SetIndex | undefined,
  ) {
    const { source, contextual, ancestor } = node;
    this.source = source;
    flow.onDispose(listeners.add(this, bounds));
    if (!contextual && ancestor === undefined) return;
    const ofSharing = (old: Cursor | undefined, now: Cursor | undefined, reshaped: boolean): void => {
      if (!old || !now || source.takesKey?.(now.key) === false) return;
      // The sites that rows carry name shared nodes by their objects, which any edit may replace.
      if (contextual ? reshaped || source.keepsWays : old.term.pinned !== now.term.pinned) this.invalidate([old, now]);
    };
    flow.onDispose(listeners.addForSharing(ofSharing));
    for (const pattern of contextual ? flow.layout.insides : []) {
      const hear: Listener["hear"] = (cursor, sign, other) =>
        other && this.recheck(sign > 0 ? [other, cursor] : [cursor, other], pattern);
      flow.onDispose(listeners.add({ source: pattern, hear }));
      if (pattern.parameters.length === 0) continue;
      const constraints = new Constraints([], pattern.parameters, flow);
      this.setIndexes.set(pattern, setIndexOf(pattern, constraints, flow.sets!));
    }
  }

  hear(cursor: Cursor, sign: 1 | -1): void {
    if (this.setIndex?.concerned(cursor.term, cursor.key).length === 0) return;
    (sign > 0 ? this.open().come : this.open().gone).nodes.push(cursor);
  }

  /** What it has heard since the last call. No node is there twice, also not by way of a subtree. */
  take(state: MatchState): Sides | undefined {
    this.rechecks?.forEach(([[old, now], patterns]) => {
      if (![...patterns].some((pattern) => this.differs(pattern, old!, now!, state))) return;
      // A shared node below may have its rows anywhere in the root.
      this.invalidate(old!.term.pinned || now!.term.pinned ? [old!.top, now!.top] : [old, now]);
    });
    const { sides, stale } = this;
    this.sides = this.rechecks = this.stale = undefined;
    if (!sides || !stale) return sides;
    const known = new Map<Cursor, boolean>();
    const isCovered = (start: Cursor | undefined): boolean => {
      const climbed: Cursor[] = [];
      let cursor = start;
      for (; cursor && !stale.has(cursor) && !known.has(cursor); cursor = cursor.parent) climbed.push(cursor);
      const covered = cursor !== undefined && (stale.has(cursor) || known.get(cursor)!);
      for (const each of climbed) known.set(each, covered);
      return covered;
    };
    const once = ({ nodes, subtrees }: Side): Side => ({
      nodes: nodes.filter((cursor) => !isCovered(cursor)),
      subtrees: subtrees.filter((cursor) => !isCovered(cursor.parent)),
    });
    return { gone: once(sides.gone), come: once(sides.come) };
  }

  /** Whether the pattern of an `inside` matches otherwise at a node than it did, for some set of parameters. */
  private differs(pattern: Source, old: Cursor, now: Cursor, state: MatchState): boolean {
    const index = this.setIndexes.get(pattern);
    if (!index) return differs(pattern, old, now, state);
    return [...index.concerned(old.term), ...index.concerned(now.term)].some(({ values }) => {
      state.parameters = values;
      return differs(pattern, old, now, state);
    });
  }

  private open(): Sides {
    if (!this.sides) this.flow.wake();
    return (this.sides ??= { gone: { nodes: [], subtrees: [] }, come: { nodes: [], subtrees: [] } });
  }

  private recheck(pair: Pair, pattern: Source): void {
    const now = pair[1]!;
    if (this.source.takesKey?.(now.key) === false) return;
    this.open();
    this.rechecks ??= new Map();
    if (!this.rechecks.get(now)?.[1].add(pattern)) this.rechecks.set(now, [pair, new Set([pattern])]);
  }

  private invalidate([old, now]: Pair): void {
    const stale = (this.stale ??= new Set());
    if (old && stale.size < stale.add(old).size) this.open().gone.subtrees.push(old);
    if (now && stale.size < stale.add(now).size) this.open().come.subtrees.push(now);
  }
}

function differs(pattern: Source, old: Cursor, now: Cursor, state: MatchState): boolean {
  const [before, after] = [old, now].map((cursor) =>
    pattern.laws.isLink(cursor) ? NO_MATCHES : pattern.matchesAt(cursor.term, cursor, state),
  );
  const alike = ({ values }: Match, i: number): boolean =>
    pattern.outer.every((slot) => {
      const a = values[slot];
      const b = after[i].values[slot];
      return a && b ? identical(a, b) : a === b;
    });
  return before.length !== after.length || !before.every(alike);
}
