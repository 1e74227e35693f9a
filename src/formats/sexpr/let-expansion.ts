import { call, list, make, symbol } from "../../dag/build";
import { CALL, SYMBOL } from "../../dag/label";
import { copy } from "../../dag/sharing";
import type { Term } from "../../dag/term";
import { pin } from "../../dag/tree";
import { descend, type Descent } from "../descent";
import type { Construct, Scope } from "./construct";
import { bindsHeads, LET, SEQUENTIAL_LET } from "./dialect";
import { depthOf, type FreeNames, only, union, without } from "./free-names";
import { freshNames } from "./fresh-names";
import type { Grammar } from "./grammar";

/**
 * The term of a form: each `let` becomes sharing. A variable that would capture a name is renamed, as the inner `x` is
 * in `(let ((a x)) (forall ((x Int)) (= a x)))`.
 */
export function expandLets(form: Term, grammar: Grammar, onRename: (name: string, fresh: string) => void): Term {
  // Most forms need only the first pass, which also lists the variables that are declared under a `let`. If there are
  // any, a second pass finds those that capture, and a third renames them.
  let pass = new Expansion(grammar);
  let term = descend(pass.expand(form));
  if (pass.underLet.size > 0) {
    pass = new Expansion(grammar, pass.underLet);
    term = descend(pass.expand(form));
  }
  if (pass.capturing.size > 0) {
    const fresh = freshNames(form);
    const ordinals = [...pass.capturing.keys()].sort((a, b) => a - b);
    // A name that SMT-LIB needs bars around loses them, and the colon that made it need them.
    const renamed = new Map(
      ordinals.map((ordinal) => [ordinal, fresh(pass.capturing.get(ordinal)!.replace(/^\|:?(.*)\|$/, "$1") + "_")]),
    );
    for (const [ordinal, name] of renamed) onRename(pass.capturing.get(ordinal)!, name);
    term = descend(new Expansion(grammar, undefined, renamed).expand(form));
  }
  return copy(term);
}

const isLet = ({ label }: Term): boolean => label === LET || label === SEQUENTIAL_LET;

/** What a name stands for: the value of a `let`, or a variable. */
interface Meaning {
  readonly term: Term;
  readonly free: FreeNames;
  /** The meaning that this one hides. */
  outer: Meaning | undefined;
}

/** A variable in scope. `ordinal` numbers it among all the form's variables, in the order of the walk. */
interface Variable {
  readonly name: string;
  readonly ordinal: number;
  readonly freeBefore: FreeNames;
}

class Expansion implements Scope {
  /** The names of the variables that are declared within a `let`, numbered. */
  readonly underLet = new Map<string, number>();
  /** The names of the variables that capture, by ordinal. */
  readonly capturing = new Map<number, string>();
  private readonly scope = new Map<string, Meaning>();
  /** The names in scope, innermost last. */
  private readonly bound: string[] = [];
  private readonly variables: Variable[] = [];
  private openLets = 0;
  private ordinals = 0;
  /** The watched names that have occurred free since the innermost variable or binding began. */
  private free: FreeNames;

  constructor(
    private readonly grammar: Grammar,
    private readonly watched?: ReadonlyMap<string, number>,
    private readonly renamed?: ReadonlyMap<number, string>,
  ) {}

  expand(form: Term): Descent<Term> {
    if (isLet(form)) return this.lets(form);
    const construct = this.grammar.constructOf(form);
    return construct ? this.construct(form, construct) : this.plain(form);
  }

  private *plain(form: Term): Descent<Term> {
    const { label } = form;
    if (label.kind < CALL) return this.atom(form);
    const children = form.childArray();
    for (let i = 0; i < children.length; i++) {
      children[i] = children[i].label.kind < CALL ? this.atom(children[i]) : yield this.expand(children[i]);
    }
    const head = label.kind === CALL && bindsHeads(this.grammar.dialect) ? this.lookUp(label.name) : undefined;
    if (head === undefined) return make(label, children);
    return head.label.kind === SYMBOL ? call(head.label.name, children) : list([head, ...children]);
  }

  private atom(form: Term): Term {
    return (form.label.kind === SYMBOL && this.lookUp(form.label.name)) || form;
  }

  private lookUp(name: string): Term | undefined {
    const meaning = this.scope.get(name);
    if (this.watched) this.free = union(this.free, meaning ? meaning.free : this.occurrence(name, 0));
    return meaning?.term;
  }

  private occurrence(name: string, depth: number): FreeNames {
    const number = this.watched?.get(name);
    return number === undefined ? undefined : only(number, depth);
  }

  private bind(name: string, meaning: Meaning): void {
    meaning.outer = this.scope.get(name);
    this.scope.set(name, meaning);
    this.bound.push(name);
  }

  private unbind(): void {
    const name = this.bound.pop()!;
    const { outer } = this.scope.get(name)!;
    if (outer) this.scope.set(name, outer);
    else this.scope.delete(name);
  }

  /** A `let`, and those that are directly its body: solvers nest thousands so. */
  private *lets(form: Term): Descent<Term> {
    const [free, before] = [this.free, this.bound.length];
    this.openLets++;
    for (; isLet(form); form = form.second!) {
      const bindings = form.first!;
      const meanings = new Array<Meaning>(bindings.arity);
      for (let i = 0; i < meanings.length; i++) {
        // The names in a value count only where the value is used.
        this.free = undefined;
        meanings[i] = { term: pin(yield this.expand(bindings.child(i).first!)), free: this.free, outer: undefined };
        if (form.label !== LET) this.bind(bindings.child(i).label.name, meanings[i]);
      }
      for (let i = 0; form.label === LET && i < meanings.length; i++)
        this.bind(bindings.child(i).label.name, meanings[i]);
    }
    this.free = free;
    const body = yield this.expand(form);
    while (this.bound.length > before) this.unbind();
    this.openLets--;
    return body;
  }

  private *construct(form: Term, construct: Construct): Descent<Term> {
    const parts = new Array<Term>(construct.parts.length);
    for (let i; (i = construct.next(this)) >= 0;) parts[i] = yield this.expand(construct.parts[i].term);
    // (as x Int) takes a name, and a value needs no such help.
    return form.head === "as" && parts[0].pinned ? parts[0] : construct.rebuild(parts);
  }

  enter({ variables }: Construct, index: number): void {
    const [name, ordinal] = [variables[index], this.ordinals++];
    const depth = this.variables.push({ name, ordinal, freeBefore: this.free });
    if (this.openLets > 0 && !this.underLet.has(name)) this.underLet.set(name, this.underLet.size);
    variables[index] = this.renamed?.get(ordinal) ?? name;
    this.bind(name, { term: symbol(variables[index]), free: this.occurrence(name, depth), outer: undefined });
    this.free = undefined;
  }

  leave(): void {
    const depth = this.variables.length;
    const { name, ordinal, freeBefore } = this.variables.pop()!;
    const number = this.watched?.get(name);
    this.unbind();
    if (number !== undefined) {
      if ((depthOf(this.free, number) ?? depth) < depth) this.capturing.set(ordinal, name);
      else this.free = without(this.free, number);
    }
    this.free = union(freeBefore, this.free);
  }
}
