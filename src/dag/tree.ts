import type { Label } from "./label";
import type { Scalar } from "./scalar";

/** Where the size of a tree stops being counted. */
export const HUGE = 0x3fffffff;

/**
 * The structure of a term: all that the walks behind `Term`'s own methods need to know of one. They are written
 * against this, so that `Term` depends on them and they do not depend on it. term.ts describes each member.
 */
export interface Tree {
  readonly label: Label;
  readonly first: this | undefined;
  readonly second: this | undefined;
  readonly hash: number;
  readonly depth: number;
  weight: number;
  readonly pinned: boolean;
  readonly arity: number;
  child(index: number): this;
  stored(index: number): this | Scalar;
  peek(index: number): this;
  childArray(): this[];
  storedArray(): (this | Scalar)[];
  over(children: (this | Scalar)[], pin: boolean): this;
}

/** The static methods of `Term` that build terms, for the code that `Term` itself imports. */
export interface Maker<T extends Tree> {
  make(label: Label, children: T[], pin?: boolean): T;
  pack(label: Label, values: (T | Scalar)[]): T;
  leaf(label: Label): T;
  isTerm(value: unknown): value is T;
}

/** `term` with an identity: use the result in several places, and they share one node. */
export function pin<T extends Tree>(term: T): T {
  return term.pinned ? term : term.over(term.childArray(), true);
}

/** `term` with other children, or `term` itself if they are the same ones. */
export function withChildren<T extends Tree>(term: T, children: T[]): T {
  const same = children.length === term.arity && children.every((child, i) => child === term.child(i));
  return same ? term : term.over(children, term.pinned);
}
