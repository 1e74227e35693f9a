// Finds for each node of the new tree the old text that it comes from. Terms have no identity, so this is inferred:
// a node is a copy of an equal old node nearby, else a revision of a similar one, else new.
import { partAt } from "../../../dag/path";
import type { Term } from "../../../dag/term";
import { type Children, isList, isToken, layoutOf, type Part } from "../grammar/layout";
import { elementsOf, has, isShorthand } from "../grammar/nodes";
import { align } from "./alignment";
import { isLoopHead, Span, SpanList } from "./original";
import { similarity, treeSize } from "./similarity";
import type { Style } from "./style";

/** A node of the new tree, with its seat and its origin in the old one. */
export interface Draft {
  readonly term: Term;
  /** The old node whose place it takes. */
  seat: Span | undefined;
  /** The old node whose text it has. Without `parts` it is a copy of that. */
  readonly origin: Span | undefined;
  /** Whether the origin has left its own place to come here, and brings along the comments beside it. */
  readonly moved: boolean;
  /** Its layout, unless it is a copy. */
  readonly parts: readonly Part[] | undefined;
  readonly children: ReadonlyMap<string, Draft | Draft[]> | undefined;
}

/** Where a new node stands. `near` is the old node from which to look for its text. */
interface Position {
  readonly parent: Term | undefined;
  readonly key: string;
  readonly seat: Span | undefined;
  readonly near: Span | undefined;
  /**
   * The old node that it most likely is: its seat, or, where several elements have moved together, the one after its
   * neighbour's origin.
   */
  readonly likely?: Span | undefined;
}

/** How many old nodes are looked at for one new node, and how many neighbours on each side in a list. */
const [REACH, NEIGHBOURS] = [300, 16];
/** A node of at least this size is sought in other statements too. A smaller one would often be equal by chance. */
const DISTINCTIVE = 12;
/** Below this size, a search for a node's origin is not worth cutting short. */
const LARGE = 30;
/** The least similarity at which an old node other than the seat can be the origin. */
const SIMILAR = 0.5;
/** A node that is this similar to its seat has its origin there, or just below. */
const PLAINLY_SIMILAR = 0.6;
/** The least similarity for an origin outside the text that is being replaced. */
const NEARLY_EQUAL = 0.85;
/** To be chosen over the seat, another old node must need less than this part of the change that the seat needs. */
const MARGIN = 0.6;

export class Origins {
  /** The old nodes whose text is used. */
  readonly used = new Set<Span>();
  /** The old nodes whose place is taken. */
  readonly seats = new Set<Span>();
  /** For an old node, the new one that stands in its place or is made of it. */
  private readonly successors = new Map<Span, Term>();
  /** The old lists whose elements have been paired with those of a new list. */
  private readonly aligned = new Set<SpanList | undefined>();
  private readonly copied = new Set<Span>();
  /** The new lists that have an old one. Their seats are settled last, when it is known what has moved. */
  private readonly lists: Draft[][] = [];
  private readonly movedOut = new Set<Span>();
  /** The hashes of the old nodes whose size is at least `LARGE`. */
  private readonly largeOlds = new Set<number>();

  constructor(private readonly style: Style) {}

  draft(term: Term, old: Span | undefined): Draft {
    for (let large, pending = old ? [old.term] : []; (large = pending.pop());) {
      this.largeOlds.add(large.hash);
      for (let i = 0; i < large.arity; i++) if (treeSize(large.child(i)) >= LARGE) pending.push(large.child(i));
    }
    const root = this.node(term, { parent: undefined, key: "", seat: old, near: old });
    for (const drafts of this.lists) drafts.forEach((draft) => this.settleSeat(draft));
    return root;
  }

  private node(term: Term, position: Position): Draft {
    const { seat, near } = position;
    if (seat?.term.equals(term) && this.fits(seat, position)) return this.copy(term, seat, seat, false);
    if (!near) return this.composed(term, position, undefined);
    const nearby = this.nearby(term, position);
    const equals = nearby.filter((old) => old.term.equals(term) && this.fits(old, position));
    const free = equals.filter((old) => !this.staysInPlace(old));
    const unused = free.find((old) => !this.used.has(old));
    if (free.length > 0) return this.copy(term, seat, unused ?? free[0], unused !== undefined);
    const origin = isToken(term) ? undefined : this.mostSimilar(term, position, nearby);
    if (origin || equals.length === 0) return this.composed(term, position, origin);
    return this.copy(term, seat, equals[0], false);
  }

  private copy(term: Term, seat: Span | undefined, origin: Span, moved: boolean): Draft {
    this.used.add(origin);
    this.copied.add(origin);
    if (moved) this.movedOut.add(origin);
    return { term, seat, origin, moved, parts: undefined, children: undefined };
  }

  /** A node that is written part by part: as a revision of `origin`, or without one anew. */
  private composed(term: Term, { parent, key, seat, near, likely = seat }: Position, origin: Span | undefined): Draft {
    const moved = origin !== undefined && origin !== seat;
    if (origin) {
      this.used.add(origin);
      this.successors.set(origin, term);
      if (moved) this.movedOut.add(origin);
    }
    if (isToken(term)) return { term, seat, origin, moved, parts: [], children: undefined };
    const short = origin?.short ?? (term.head !== "ArrowFunctionExpression" || this.style.bareParameters);
    const parts = layoutOf(term, { inLoopHead: isLoopHead(parent, key), short });
    const children = new Map<string, Draft | Draft[]>();
    const below = parts.filter((part) => typeof part !== "string");
    for (const part of below) {
      const old = origin?.children.get(part.key);
      if (isList(part)) {
        children.set(part.key, this.list(term, part, old instanceof SpanList ? old : undefined, origin ?? near));
      } else {
        const own = old instanceof Span ? old : undefined;
        // The node that ends an optional chain has no text, so it does not come between its child and the old node.
        const hint = !origin && term.head === "ChainExpression" ? likely : own;
        const position = { parent: term, key: part.key, seat: own, near: own ?? origin ?? near, likely: hint };
        children.set(part.key, this.node(part.term, position));
      }
    }
    return { term, seat, origin, moved, parts, children };
  }

  private list(parent: Term, { key, terms }: Children, old: SpanList | undefined, around: Span | undefined): Draft[] {
    const olds = old?.elements ?? [];
    if (old) this.aligned.add(old);
    const seats = align(
      olds.map(({ term }) => term),
      terms,
    ).map((index): Span | undefined => olds[index]);
    seats.forEach((seat, i) => seat && this.successors.set(seat, terms[i]));
    const moves = movesIn(olds, seats, terms, old?.style.terminated === true);
    const drafts: Draft[] = [];
    let near = olds[0] ?? around;
    terms.forEach((term, i) => {
      const [seat, move, last] = [seats[i], moves.get(i), drafts.at(-1)];
      const next = last?.moved ? last.origin!.list?.elements[last.origin!.index + 1] : undefined;
      const position = { parent, key, seat, near: (near = seat ?? near), likely: seat ?? next };
      const follows = next && next.list !== old && !this.used.has(next) && !seat?.term.equals(term);
      const copied = move ?? (follows && next.term.equals(term) && this.fits(next, position) ? next : undefined);
      drafts.push(copied ? this.copy(term, seat, copied, true) : this.node(term, position));
      if (!seat && drafts[i].moved) near = drafts[i].origin!;
    });
    if (old) this.lists.push(drafts);
    return drafts;
  }

  /**
   * An element gets the comments beside its seat. It gives the seat up if those belong to an element that has moved.
   */
  private settleSeat(draft: Draft): void {
    const { seat, origin } = draft;
    if (!seat) return;
    const { list, index } = seat;
    const hasMoved = (old: Span | undefined): boolean => old !== undefined && this.movedOut.has(old);
    const isOneOfARun = hasMoved(list!.elements[index - 1]) || hasMoved(list!.elements[index + 1]);
    const isReordered = draft.moved && origin!.list === list;
    if (origin !== seat && (isReordered || (hasMoved(seat) && isOneOfARun))) draft.seat = undefined;
    else this.seats.add(seat);
  }

  /** Whether the text of an old node means the same in a new position. */
  private fits(old: Span, { parent, key, seat }: Position): boolean {
    const { head } = old.term;
    const oldParent = old.parent?.term;
    if (head === "VariableDeclaration") return isLoopHead(oldParent, old.key) === isLoopHead(parent, key);
    if (head === "TSTypeParameterDeclaration" && old !== seat) return !this.style.needsComma(old.term, parent);
    const crossesJsx = head === "Literal" && (oldParent?.head === "JSXAttribute") !== (parent?.head === "JSXAttribute");
    return !crossesJsx || !/[&\\\n]/.test(old.text);
  }

  /** Whether the new tree has an old node where the old tree had it. */
  private staysInPlace(old: Span): boolean {
    const way: Span[] = [];
    let top: Span | undefined = old;
    for (; top && !this.successors.has(top); top = top.parent) way.push(top);
    // An element of an aligned list that has no successor has left.
    if (!top || this.aligned.has(way.at(-1)?.list)) return false;
    let term = this.successors.get(top);
    for (const span of way.reverse())
      term = term && term.head === span.parent!.term.head ? partAt(term, span.steps) : undefined;
    return term?.hash === old.term.hash;
  }

  /**
   * Whether an old node gets into the new text as a part of a copy: of one that is made already, or of one within
   * `term`.
   */
  private isCopied(old: Span, term: Term): boolean {
    const large = new Set([term]);
    for (const part of large)
      for (const child of part.childArray()) if (treeSize(child) >= treeSize(old.term)) large.add(child);
    const hashes = new Set(Array.from(large, ({ hash }) => hash));
    for (let above: Span | undefined = old; above; above = above.parent) {
      if (this.copied.has(above) || hashes.has(above.term.hash)) return true;
    }
    return false;
  }

  /**
   * Whether the origin of a node can only be its seat or lie within that. So it is for most nodes on the way down to a
   * change: no old node equals them, and they are plainly like their seats.
   */
  private isFromSeat(term: Term, { seat, likely = seat }: Position): boolean {
    if (!seat || likely !== seat || seat.term.head !== term.head || treeSize(term) < LARGE) return false;
    return !this.largeOlds.has(term.hash) && similarity(seat.term, term) >= PLAINLY_SIMILAR;
  }

  /** The old nodes with the head of `term` that are large enough to be its origin, the nearest first. */
  private nearby(term: Term, position: Position): Span[] {
    const { seat, near, likely = seat } = position;
    const goesDownOnly = this.isFromSeat(term, position);
    const least = treeSize(term) / 3;
    const crosses = treeSize(term) >= DISTINCTIVE && seat?.term.head !== term.head;
    const seen = new Set<Span>([likely ?? near!, near!]);
    const add = (old: Span): void => {
      const isOtherStatement = old.list?.style.terminated && this.successors.has(old);
      if (treeSize(old.term) >= least && (crosses || !isOtherStatement)) seen.add(old);
    };
    for (const old of seen) {
      if (seen.size > REACH) break;
      for (const child of old.children.values()) {
        if (child instanceof Span) add(child);
        else child.elements.slice(0, 2 * NEIGHBOURS).forEach(add);
      }
      if (goesDownOnly) continue;
      for (let step = 1; old.list && step <= NEIGHBOURS && step < old.list.elements.length; step++) {
        for (const index of [old.index - step, old.index + step])
          if (old.list.elements[index]) add(old.list.elements[index]);
      }
      if (old.parent) seen.add(old.parent);
    }
    return [...seen].filter((old) => old.term.head === term.head);
  }

  /** The old node that `term` is a revision of, if any. */
  private mostSimilar(term: Term, { seat, near, likely = seat }: Position, nearby: readonly Span[]): Span | undefined {
    const own =
      likely && likely.term.head === term.head && (likely === seat || !this.used.has(likely)) ? likely : undefined;
    const size = treeSize(term);
    let rivals = nearby.filter((old) => old !== own && !this.used.has(old) && treeSize(old.term) <= 3 * size);
    const inner = likesWithin(term);
    if (own && rivals.length + inner.length === 0) return isRevisable(own, term) ? own : undefined;
    let [origin, change] = own ? [own, MARGIN * (1 - similarity(own.term, term))] : [undefined, 1 - SIMILAR];
    if (own && change <= MARGIN * (1 - PLAINLY_SIMILAR)) rivals = rivals.filter((old) => isBelow(old, own, WRAPPING));
    for (const rival of rivals) {
      if (this.staysInPlace(rival) || this.isCopied(rival, term)) continue;
      const needed = 1 - similarity(rival.term, term);
      // Outside the text that is being replaced, two small nodes are often alike by chance.
      if (needed < change && (needed < 1 - NEARLY_EQUAL || isBelow(rival, near!, Infinity)))
        [origin, change] = [rival, needed];
    }
    // In `g(f(x))` for `f(x)`, it is the inner call that was there before.
    const wraps = origin && inner.some((part) => 1 - similarity(origin.term, part) < change);
    return origin && !wraps && isRevisable(origin, term) ? origin : undefined;
  }
}

/** A rule may wrap a node, as `f(x)` in `g(f(x))`, or unwrap one. This is how many levels such a wrapper may have. */
const WRAPPING = 4;

function isBelow(old: Span, top: Span, most: number): boolean {
  for (let [above, depth] = [old.parent, 0]; above && depth < most; [above, depth] = [above.parent, depth + 1]) {
    if (above === top) return true;
  }
  return false;
}

/** The large nodes just below `term` that have its head. */
function likesWithin(term: Term): Term[] {
  const found: Term[] = [];
  const visit = (node: Term, depth: number): void => {
    for (const child of node.childArray()) {
      if (3 * treeSize(child) < treeSize(term)) continue;
      if (child.head === term.head) found.push(child);
      if (depth < WRAPPING) visit(child, child.kind === "list" ? depth : depth + 1);
    }
  };
  visit(term, 1);
  return found;
}

/**
 * Whether the text of `old` can be edited into that of `term`. The parts of a template literal are paired by their
 * indexes, so their number must be the same. `{ a: b }` cannot be edited into `{ a }`, where one name is key and value.
 */
function isRevisable(old: Span, term: Term): boolean {
  if (has(term, "quasis")) return elementsOf(term, "quasis").length === elementsOf(old.term, "quasis").length;
  return term.head !== "Property" || !isShorthand(term) || isShorthand(old.term);
}

/**
 * The elements that have moved within a list, by their new indexes. A statement that has a seat is taken to have changed
 * there, unless the seat's own statement has moved too: `a(); b();` may become `b(); c();` by two changes.
 */
function movesIn(
  olds: readonly Span[],
  seats: readonly (Span | undefined)[],
  terms: readonly Term[],
  areStatements: boolean,
): Map<number, Span> {
  const changed = [...terms.keys()].filter((i) => seats[i]?.term.hash !== terms[i].hash);
  const moves = new Map<number, Span>();
  if (changed.length === 0) return moves;
  const kept = new Set(seats.filter((seat, i) => seat?.term.hash === terms[i].hash));
  const free = new Map<number, Span[]>();
  for (const old of olds.toReversed()) {
    if (!kept.has(old)) (free.get(old.term.hash) ?? free.set(old.term.hash, []).get(old.term.hash)!).push(old);
  }
  const wanted = new Set(changed.map((i) => terms[i].hash));
  for (const i of changed) {
    if (areStatements && seats[i] && !wanted.has(seats[i].term.hash)) continue;
    const old = free.get(terms[i].hash)?.pop();
    if (old?.term.equals(terms[i])) moves.set(i, old);
  }
  return moves;
}
