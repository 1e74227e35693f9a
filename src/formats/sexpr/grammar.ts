// Which forms bind names, and which of their pieces are expressions. Reading and writing both go by this.
import { call, list, make, symbol } from "../../dag/build";
import { fold } from "../../dag/fold";
import { CALL, LIST, SYMBOL } from "../../dag/label";
import type { Term } from "../../dag/term";
import { Construct, type Traversal, type Visitor } from "./construct";
import { bindsHeads, type Dialect } from "./dialect";

const isKeyword = (term: Term | undefined): boolean => term?.name?.[0] === ":";

/** The children of a call or a list, each put through `map`. */
export function mapChildren(term: Term, map: (child: Term, index: number) => Term): Term {
  return make(term.label, term.childArray().map(map));
}

/** The grammar of one file. */
export class Grammar {
  /** In a case of `match`, these names are constructors and any other is a variable. z3 has `nil` built in. */
  private readonly constructors = new Set(["nil"]);

  constructor(readonly dialect: Dialect) {}

  /** Learns from a top-level form. */
  note(form: Term): void {
    if (!form.head?.startsWith("declare-datatype") || form.arity === 0) return;
    fold(form.child(form.arity - 1), (term) => {
      // A constant is declared as (red), or in the older way as a bare name among others.
      if (term.label.kind <= CALL && term.arity === 0) this.constructors.add(term.label.name);
      return null;
    });
  }

  constructOf(term: Term): Construct | undefined {
    const traversal = this.traversalOf(term);
    return traversal && new Construct(term, traversal);
  }

  /**
   * For a term that is no construct, whether a name or a `let` in its operand at `index` could make it look like one.
   * `(lambda 2 2)` is a plain call, but `(lambda s s)` binds `s`.
   */
  decidesShape(term: Term, index: number): boolean {
    if (term.label.kind !== CALL) return false;
    const { arity } = term;
    const isList = term.child(index).label.kind === LIST;
    switch (term.label.name.replace(/\*$/, "")) {
      case "forall":
      case "exists":
      case "lambda":
        return arity >= 2 && index === 0;
      case "while":
        return arity === 3 && index === 1 && isList;
      case "for":
      case "tensor":
        return arity <= 3 && index < arity - 1 && isList;
      case "match":
        return this.dialect === "smt2" && arity === 2 && index === 1 && isList;
      default:
        return false;
    }
  }

  private traversalOf(term: Term): Traversal | undefined {
    const { label, arity } = term;
    if (label.kind === LIST) return arity > 0 && this.mustStandFirst(term.first!) ? application : undefined;
    if (label.kind !== CALL || arity === 0) return undefined;
    const smt = this.dialect === "smt2";
    const listAt = (index: number, width: number): boolean =>
      term.child(index).label.kind === LIST &&
      term.child(index).children.every((item) => item.label.kind === CALL && item.arity === width);
    const sequential = label.name.endsWith("*");
    switch (sequential ? label.name.slice(0, -1) : label.name) {
      case "forall":
      case "exists":
      case "lambda":
        return arity >= 2 && declares(term.first!) ? quantifier : undefined;
      case "while":
        return arity === 3 && listAt(1, 2) ? whileLoop(sequential) : undefined;
      case "for":
      case "tensor":
        return listAt(0, 1) && (arity === 2 || (arity === 3 && listAt(1, 2))) ? indexLoop(sequential) : undefined;
      default:
    }
    if (label.name === "!" && isKeyword(term.first)) return properties;
    if (label.name === "!" && isKeyword(term.second)) return annotated;
    if (smt && label.name === "_") return (items) => items;
    if (smt && label.name === "as") return qualified;
    if (smt && label.name === "match" && arity === 2 && hasCases(term.second!)) return match(this.constructors);
    return undefined;
  }

  /** Whether a list that starts with `first` would mean something else with a name there. */
  private mustStandFirst(first: Term): boolean {
    if (first.label.kind === SYMBOL || !bindsHeads(this.dialect)) return true;
    return this.dialect === "smt2" && (first.head === "_" || first.head === "as");
  }
}

/** `((_ extract 3 0) x)` */
const application: Traversal = (items, visitor) =>
  items.map((item, i) => visitor.part(item, 0, 0, i ? undefined : "unnamed"));

/** `(as x Int)` */
const qualified: Traversal = ([name, ...sort], visitor) => [visitor.part(name, 0, 0, "literal"), ...sort];

const annotated: Traversal = (items, visitor) => attributes(items, visitor, 0);

/** FPCore's `(! :precision binary32 body)` */
const properties: Traversal = (items, visitor) => [...items.slice(0, -1), visitor.part(items.at(-1)!)];

/** SMT-LIB's `(! body :pattern ((f x)) :named n)`, where `seen` variables are in scope. */
function attributes(items: Term[], visitor: Visitor, seen: number): Term[] {
  return items.map((item, i) => {
    const keyword = items[i - 1]?.name;
    // A keyword says what the next item is, so a name cannot stand for it.
    if (i === 0 || keyword === ":no-pattern")
      return visitor.part(item, 0, seen, isKeyword(item) ? "literal" : undefined);
    if (keyword !== ":pattern") return item;
    if (item.label.kind !== LIST) return visitor.part(item, 0, seen, "literal");
    return mapChildren(item, (pattern, i) => visitor.part(pattern, 0, seen, i ? undefined : "unnamed"));
  });
}

/** Whether `term` is one of `x`, `(x y)` and `((x Int) (y Int))`. */
function declares(term: Term): boolean {
  const named = ({ label }: Term): boolean => label.kind === SYMBOL || label.kind === CALL;
  return (named(term) || term.label.kind === LIST) && term.children.every(named);
}

function declare(term: Term, visitor: Visitor): Term {
  const name = visitor.variable(term.label.name);
  return term.label.kind === SYMBOL ? symbol(name) : call(name, term.childArray());
}

/** `(forall ((x Int)) body)` */
const quantifier: Traversal = ([variables, ...bodies], visitor) => {
  const first = variables.label.kind === LIST ? variables : declare(variables, visitor);
  const declared = mapChildren(first, (item) => declare(item, visitor));
  const seen = visitor.count;
  const body = (term: Term): Term => {
    // z3 takes patterns and the like only directly below their quantifier, so no `let` may come between.
    const attached =
      term.head === "!" && term.children.some((item, i) => i && isKeyword(item) && item.name !== ":named");
    if (!attached || !isKeyword(term.second) || isKeyword(term.first)) return visitor.part(term, 0, seen);
    return make(term.label, attributes(term.childArray(), visitor, seen));
  };
  return [declared, ...bodies.map(body)];
};

/** `([x initial update] …)`, among `all` variables. In sequence, an initial value sees the variables before its own. */
function accumulators(bindings: Term, visitor: Visitor, all: number, sequential: boolean): Term {
  return mapChildren(bindings, (binding, i) =>
    call(visitor.variable(binding.label.name), [
      visitor.part(binding.first!, 0, sequential ? i : 0),
      visitor.part(binding.second!, 0, all),
    ]),
  );
}

/** `(while condition accumulators body)` */
function whileLoop(sequential: boolean): Traversal {
  return ([condition, bindings, body], visitor) => [
    visitor.part(condition, 0, bindings.arity),
    accumulators(bindings, visitor, bindings.arity, sequential),
    visitor.part(body, 0, bindings.arity),
  ];
}

/** `(for ([i size] …) accumulators body)`, and `tensor`, which may have no accumulators. */
function indexLoop(sequential: boolean): Traversal {
  return ([indexes, ...rest], visitor) => {
    const body = rest.pop()!;
    const all = indexes.arity + (rest[0]?.arity ?? 0);
    const middle = rest.map((bindings) => accumulators(bindings, visitor, all, sequential));
    const sized = mapChildren(indexes, (index) =>
      call(visitor.variable(index.label.name), [visitor.part(index.first!)]),
    );
    return [sized, ...middle, visitor.part(body, 0, all)];
  };
}

function hasCases(term: Term): boolean {
  const isCase = ({ label, arity, first }: Term): boolean =>
    label.kind === CALL
      ? arity === 1
      : label.kind === LIST && arity === 2 && first!.label.kind === CALL && declares(first!);
  return term.label.kind === LIST && term.children.every(isCase);
}

/** `(match subject (((cons head tail) body) (other body) …))` */
function match(constructors: ReadonlySet<string>): Traversal {
  return ([subject, cases], visitor) => [
    visitor.part(subject),
    mapChildren(cases, ({ label, first, second }) => {
      const from = visitor.count;
      if (second) {
        const pattern = mapChildren(first!, (item) => declare(item, visitor));
        return list([pattern, visitor.part(second, from, visitor.count)]);
      }
      const name = constructors.has(label.name) ? label.name : visitor.variable(label.name);
      return call(name, [visitor.part(first!, from, visitor.count)]);
    }),
  ];
}
