import { make } from "../../dag/build";
import type { Term } from "../../dag/term";

/** An expression within a construct. It sees the construct's variables from the index `from` up to `to`. */
interface Subexpression {
  readonly term: Term;
  readonly from: number;
  readonly to: number;
  /**
   * Limits how sharing is written here. With "unnamed", a `let` name cannot replace this expression. With "literal",
   * the expression is written as it is, with no `let` or `let` name anywhere in it.
   */
  readonly rule?: "unnamed" | "literal";
}

/** A `Traversal` calls this for each variable and each part of a form, and puts the result in its place. */
export interface Visitor {
  /** How many variables it has been given. */
  readonly count: number;
  variable(name: string): string;
  part(term: Term, from?: number, to?: number, rule?: Subexpression["rule"]): Term;
}

/**
 * Describes one kind of construct: it shows `visitor` the variables and parts among `items`, and gives the new items.
 */
export type Traversal = (items: Term[], visitor: Visitor) => Term[];

/** What a walk is told as the variables of a construct come and go. The last to come is the first to go. */
export interface Scope {
  enter(construct: Construct, variable: number): void;
  leave(): void;
}

/**
 * A form whose items are not simply expressions, such as `(forall ((x Int)) body)`. It has variables, and parts, which
 * are its expressions. Anything else in it, such as a sort, is left alone.
 */
export class Construct {
  /** The names of the variables. A walk may change them before it rebuilds the form. */
  readonly variables: string[];
  readonly parts: readonly Subexpression[];
  /** The indexes of the parts that are still to be walked, the next last. */
  private readonly waiting: number[];
  /** The variables that are in scope now: the indexes from `from` up to `to`. */
  private from = 0;
  private to = 0;

  constructor(
    private readonly form: Term,
    private readonly traversal: Traversal,
  ) {
    const [variables, parts]: [string[], Subexpression[]] = [[], []];
    const visitor = {
      count: 0,
      variable: (name: string): string => (variables[visitor.count++] = name),
      part: (term: Term, from = 0, to = 0, rule?: Subexpression["rule"]): Term => (
        parts.push({ term, from, to, rule }),
        term
      ),
    };
    traversal(form.childArray(), visitor);
    // A copy has no spare room, which counts when a million constructs are open.
    this.variables = variables.slice();
    this.parts = parts.slice();
    this.waiting = parts
      .map((_, i) => i)
      .sort((a, b) => parts[b].from - parts[a].from || parts[b].to - parts[a].to || b - a);
  }

  /** The index of the next part, with just its variables in `scope`, or -1 after the last. No variable enters twice. */
  next(scope: Scope): number {
    const index = this.waiting.pop() ?? -1;
    const part = index < 0 ? undefined : this.parts[index];
    if (part?.from !== this.from) {
      for (; this.to > this.from; this.to--) scope.leave();
      this.from = this.to = part?.from ?? 0;
    }
    while (part && this.to < part.to) scope.enter(this, this.to++);
    return index;
  }

  /** The form with other terms for its parts. */
  rebuild(terms: readonly Term[]): Term {
    let part = 0;
    const visitor = {
      count: 0,
      variable: (): string => this.variables[visitor.count++],
      part: (): Term => terms[part++],
    };
    return make(this.form.label, this.traversal(this.form.childArray(), visitor));
  }
}
