import { mix } from "../../dag/hash";
import { hashOf } from "../../dag/scalar";
import type { Term } from "../../dag/term";
import { HUGE } from "../../dag/tree";

/** `length` children in a row, from `from` in the old node, that correspond to those from `to` in the new one. */
export interface Run {
  readonly from: number;
  readonly to: number;
  readonly length: number;
}

/** After a difference, this many children in a row must agree: fewer would agree by chance in a list of bits. */
const ANCHOR = 8;

/** Pairs the children of two nodes, in order and in linear time. Children in no run were removed or inserted. */
export function align(before: Term, after: Term): Run[] {
  const alike = (from: number, to: number): boolean => {
    const old = before.stored(from);
    const fresh = after.stored(to);
    return old === fresh || hashOf(old) === hashOf(fresh);
  };
  const runs: Run[] = [];
  const add = (from: number, to: number, length: number): void => {
    if (length > 0) runs.push({ from, to, length });
  };
  let [from, to, fromEnd, toEnd] = [0, 0, before.arity, after.arity];
  const agree = (): void => {
    let length = 0;
    while (from + length < fromEnd && to + length < toEnd && alike(from + length, to + length)) length++;
    add(from, to, length);
    from += length;
    to += length;
  };
  agree();
  for (; from < fromEnd && to < toEnd && alike(fromEnd - 1, toEnd - 1); toEnd--) fromEnd--;
  while (from < fromEnd && to < toEnd) {
    const [fromNext, toNext] = nextAnchor(before, from, fromEnd, after, to, toEnd);
    if (fromNext - from !== toNext - to && from < fromNext && to < toNext) {
      // Of two stretches of unlike length, the largest members are likeliest to be the same node, and matter most.
      const shift = largest(before, from, fromNext) - from - (largest(after, to, toNext) - to);
      if (shift > 0) from += shift;
      else to -= shift;
    }
    add(from, to, Math.min(fromNext - from, toNext - to));
    [from, to] = [fromNext, toNext];
    agree();
  }
  add(fromEnd, toEnd, before.arity - fromEnd);
  return runs;
}

/** The nearest indexes at which the two nodes agree again, or else the ends. It costs the distance to them. */
function nextAnchor(before: Term, from: number, fromEnd: number, after: Term, to: number, toEnd: number): number[] {
  if (fromEnd - from < ANCHOR || toEnd - to < ANCHOR) return [fromEnd, toEnd];
  const [old, fresh] = [new Map<number, number>(), new Map<number, number>()];
  // Hashes may collide, and the caller relies on an anchor to move it on.
  const sure = (i: number | undefined, j: number | undefined): boolean =>
    i !== undefined && j !== undefined && before.child(i).hash === after.child(j).hash;
  // A Map holds no more than 2^24 entries.
  const reach = Math.min(Math.max(fromEnd - from, toEnd - to), 1 << 23);
  for (let distance = 0; distance < reach; distance++) {
    const oldHash = note(old, before, from + distance, fromEnd);
    const freshHash = note(fresh, after, to + distance, toEnd);
    if (sure(from + distance, fresh.get(oldHash))) return [from + distance, fresh.get(oldHash)!];
    if (sure(old.get(freshHash), to + distance)) return [old.get(freshHash)!, to + distance];
  }
  return [fromEnd, toEnd];
}

/** Hashes the children from `start`, and notes where that hash first occurs. Gives -1 too near the end. */
function note(starts: Map<number, number>, term: Term, start: number, end: number): number {
  if (start + ANCHOR > end) return -1;
  let hash = 0;
  for (let i = start; i < start + ANCHOR; i++) hash = mix(hash, term.child(i).hash);
  if (!starts.has(hash)) starts.set(hash, start);
  return hash;
}

function largest(term: Term, start: number, end: number): number {
  const size = (index: number): number => (term.child(index).pinned ? HUGE : term.child(index).weight);
  let best = start;
  for (let i = start + 1; i < end; i++) if (size(i) > size(best)) best = i;
  return best;
}
