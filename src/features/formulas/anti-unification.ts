// The most specific pattern that matches two terms, or two such patterns (Plotkin's least general generalization).
// `f(1, 1, a)` and `f(2, 2, b)` give `f(?a, ?a, ?b)`.
//
// A pattern is a term with placeholders for its slots. The invariant: two parts of a pattern are equal only if the
// subterms at those two places are equal in every term that the pattern stands for. The invariant decides whether a
// slot repeats. It also makes the operation associative, so that the patterns of two halves of a group give the pattern
// of the whole.
import { Buckets } from "../../dag/buckets";
import { make, placeholder, record } from "../../dag/build";
import { equal } from "../../dag/equality";
import { mix } from "../../dag/hash";
import { Label, PLACEHOLDER } from "../../dag/label";
import { fieldOf } from "../../dag/path";
import type { Term } from "../../dag/term";
import { print } from "../../dag/text/printer";
import type { StepBudget } from "../../query/values/step-budget";
import { areAlike, areLikeRecords, foldTree, plainNode } from "./trees";

/**
 * Marks a record from which fields were left out, since not all terms have them. Its children are the record, and a
 * hidden slot for the fields that were left out. Without that slot, two records that differ only in such a field would
 * look equal, and a later step might give both the same slot.
 */
const PARTIAL = new Label(PLACEHOLDER, "partial record");

const withoutMark = (term: Term): Term => (term.label === PARTIAL ? term.first! : term);

/** A pair of subterms, and their generalization once it is known. */
interface Pair {
  readonly a: Term;
  readonly b: Term;
  result: Term | undefined;
}

/** A pair that waits for the pairs of its children. */
interface Frame {
  readonly pair: Pair;
  /** The fields that both have, if they are records. */
  readonly fields: readonly string[] | undefined;
  readonly children: Term[];
}

/** The generalization of two terms or patterns. Its slots are numbered from 0, whatever numbers the inputs use. */
export function antiUnify(left: Term, right: Term, budget: StepBudget): Term {
  const pairs = new Buckets<Pair>();
  const frames: Frame[] = [];
  let slots = 0;
  const newSlot = (): Term => placeholder(String(slots++));

  /** The generalization of two subterms, or undefined if a frame has been opened for it. */
  function enter(a: Term, b: Term): Term | undefined {
    budget.spend(1);
    // Slot 0 of one pattern has nothing to do with slot 0 of the other, so equal subtrees may still differ in meaning.
    // Only an equal constant is kept without looking further.
    if (a.first === undefined && a.label.kind !== PLACEHOLDER && equal(a, b)) return a;
    const hash = mix(a.hash, b.hash);
    const known = pairs.find(hash, (pair) => equal(pair.a, a) && equal(pair.b, b));
    if (known) return known.result;
    const pair = pairs.add(hash, { a, b, result: undefined });
    const [x, y] = [withoutMark(a), withoutMark(b)];
    const fields = areLikeRecords(x, y) ? x.label.fields.filter((name) => y.label.indexOf(name) >= 0) : undefined;
    if (!fields && (x.label.kind === PLACEHOLDER || !areAlike(x, y))) return (pair.result = newSlot());
    frames.push({ pair, fields, children: [] });
    return undefined;
  }

  function leave({ pair, fields, children }: Frame): Term {
    const { a, b } = pair;
    if (a.label !== PARTIAL && areAlike(a, b)) return (pair.result = make(a.label, children));
    return (pair.result = make(PARTIAL, [record(withoutMark(a).label.name, fields!, children), newSlot()]));
  }

  let result = enter(left, right);
  for (let frame; (frame = frames.at(-1));) {
    const { pair, fields, children } = frame;
    const [a, b] = [withoutMark(pair.a), withoutMark(pair.b)];
    if (result) children.push(result);
    const next = children.length;
    if (next === (fields?.length ?? a.arity)) result = leave(frames.pop()!);
    else if (fields) result = enter(fieldOf(a, fields[next])!, fieldOf(b, fields[next])!);
    else result = enter(a.child(next), b.child(next));
  }
  return result!;
}

/** `a` … `z`, `aa`, `ab` and so on. */
function slotName(index: number): string {
  return (index < 26 ? "" : slotName(Math.floor(index / 26) - 1)) + String.fromCharCode(97 + (index % 26));
}

/** A pattern as the text of a query. */
export function patternText(pattern: Term, budget: StepBudget): string {
  const visible = foldTree<Term>(pattern, (term, children) =>
    term.label === PARTIAL ? children[0] : plainNode(term, children),
  );
  budget.spend(visible.weight);
  const slots = new Map<string, Term>();
  const named = foldTree<Term>(visible, (term, children) => {
    const { kind, name } = term.label;
    if (kind !== PLACEHOLDER) return plainNode(term, children);
    if (!slots.has(name)) slots.set(name, placeholder(`?${slotName(slots.size)}`));
    return slots.get(name)!;
  });
  return print(named);
}
