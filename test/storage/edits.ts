import fc from "fast-check";
import { call, list, make, record } from "../../src/dag/build";
import { fold, mapPinned } from "../../src/dag/fold";
import { CALL, labelOf, LIST } from "../../src/dag/label";
import { follow, replaceAt } from "../../src/dag/path";
import { parse } from "../../src/dag/text/reader";
import { copy } from "../../src/dag/sharing";
import type { Term } from "../../src/dag/term";
import { pin, withChildren } from "../../src/dag/tree";
import { MIXED, pathIn, rolls, SMALL, terms } from "../arbitraries";

type Edit = (root: Term) => Term;

const anyTerm = fc.oneof(terms(MIXED, { size: 25 }), terms(SMALL, { size: 40 }), terms(MIXED, { sharing: false }));
const nodeAt = (root: Term, dice: number[]) => follow(root, pathIn(root, dice)).terms.at(-1)!;
const change = (root: Term, dice: number[], edit: Edit) =>
  replaceAt(root, pathIn(root, dice), copy(edit(nodeAt(root, dice))));

/** Turns an edge towards a pinned node that does not lie above it, which adds, moves or removes sharing. */
function redirect(root: Term, from: number, to: number): Term {
  const order: Term[] = [];
  mapPinned(root, (term) => order[order.push(term) - 1]);
  const at = from % Math.max(order.length, 1);
  const built = new Map<Term, Term>();
  return mapPinned(root, (term, children) => {
    if (term === order[at] && at > 0 && children.length > 0) {
      children[to % children.length] = built.get(order[to % at])!;
    }
    return built.set(term, withChildren(term, children)).get(term)!;
  });
}

/** Roots large enough to be patched: wide and narrow, with sharing and without. */
export const roots: fc.Arbitrary<Term> = fc.oneof(
  anyTerm,
  fc.array(anyTerm, { minLength: 2, maxLength: 24, size: "max" }).map((items) => list(items)),
  fc.array(anyTerm, { minLength: 1, maxLength: 4 }).map((items) => list([...items, ...items.map(copy)])),
);

/** The ways in which a root changes from one commit to the next. */
export const edits: fc.Arbitrary<Edit> = fc.oneof(
  fc.tuple(rolls, anyTerm).map(
    ([dice, value]): Edit =>
      (root) =>
        change(root, dice, () => value),
  ),
  fc.tuple(rolls, rolls).map(
    ([from, to]): Edit =>
      (root) =>
        change(root, to, () => nodeAt(root, from)),
  ),
  rolls.map(
    (dice): Edit =>
      (root) =>
        change(root, dice, (node) => call("wrap", [node])),
  ),
  rolls.map(
    (dice): Edit =>
      (root) =>
        change(root, dice, (node) => call("twice", Array(2).fill(pin(node)))),
  ),
  rolls.map(
    (dice): Edit =>
      (root) =>
        change(root, dice, (node) => make(labelOf(CALL, "h"), node.childArray())),
  ),
  rolls.map(
    (dice): Edit =>
      (root) =>
        change(root, dice, (node) => list(node.childArray().reverse())),
  ),
  rolls.map(
    (dice): Edit =>
      (root) =>
        change(root, dice, (node) => node.share()),
  ),
  rolls.map(
    (dice): Edit =>
      (root) =>
        nodeAt(root, dice.slice(0, 2)),
  ),
  fc.tuple(rolls, fc.nat(30), fc.nat(3), fc.array(anyTerm, { maxLength: 2 })).map(
    ([dice, start, count, items]): Edit =>
      (root) =>
        change(root, dice.slice(2), (node) =>
          make(labelOf(LIST, ""), node.childArray().toSpliced(start, count, ...items.map(copy))),
        ),
  ),
  fc.tuple(rolls, fc.shuffledSubarray([..."xyzuvw"])).map(
    ([dice, names]): Edit =>
      (root) =>
        change(root, dice, (node) => record("T", names.slice(0, node.arity), node.childArray().slice(0, names.length))),
  ),
  fc.tuple(fc.noBias(fc.nat(999)), fc.noBias(fc.nat(999))).map(
    ([from, to]): Edit =>
      (root) =>
        redirect(root, from, to),
  ),
  fc.constant<Edit>((root) => parse(String(root).replace(/\b1\b(?!\.)/, "1.00"))),
  fc.constant<Edit>((root) => fold<Term>(root, (term, children) => make(term.label, children))),
);
