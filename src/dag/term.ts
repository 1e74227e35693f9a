import { congruent, equal } from "./equality";
import { LivedagError } from "./error";
import { mix } from "./hash";
import { checkHeap } from "./heap";
import { fromJS, recordFromData } from "./js/from-js";
import { toJS } from "./js/to-js";
import { CALL, type Kind, KINDS, type Label, RECORD, STRING, SYMBOL } from "./label";
import { PackedRecord } from "./packed-record";
import { isPackable, labelOfScalar, type Scalar } from "./scalar";
import { share } from "./sharing";
import { print } from "./text/printer";
import { HUGE } from "./tree";

/** Counts terms, so that whatever builds many of them stops before the heap is full. */
let made = 0;

function countTerm(): void {
  if ((made = (made + 1) & 0xffff) === 0) checkHeap();
}

/**
 * An immutable value: a symbol, number, string, call, list or record. `===` between terms means nothing.
 *
 * @example
 * const sum = parse("a + 2");
 * sum.head; // "+"
 * sum.children.map(String); // ["a", "2"]
 */
export class Term {
  // A Term object is one of two things, whether it was made here, by `Leaf` below or by `PackedRecord`.
  //  - A *tree* has no identity: every edge to it is a copy, so equal trees may be one object.
  //  - A *pinned* node is one node however many edges lead to it. Shared nodes are pinned, and so is all that lies
  //    above them: a thin skeleton over trees. A pinned node need not be shared, as in a subterm taken out of a DAG.

  /** @internal */ readonly label: Label;
  /** @internal The first two children stand inline, which spares most nodes an array. */ first: Term | undefined;
  /** @internal */ second: Term | undefined;
  /** @internal All the children, if there are more than two. */ all: Term[] | undefined;
  /** @internal The same for equal terms. */ readonly hash: number;
  /** @internal Levels; a leaf has 1. */ readonly depth: number;
  /** @internal A tree's nodes, up to HUGE. Negative for a pinned node: -1, or -1 less its nodes once counted. */
  weight: number;
  /** @internal Its number in the table of the store that holds it, or -1. */ id: number;

  /** @internal In a packed record of a table, a bit for each child that has no entry there. Else 0. */
  declare inline: number;

  /** @internal Use the functions of build.ts. */
  constructor(label: Label, first: Term | undefined, second: Term | undefined, all: Term[] | undefined, pin: boolean) {
    countTerm();
    if (label?.hash === undefined)
      throw new LivedagError("bad-argument", "A term is made by parse, term or Term.fromJS.");
    let hash = label.hash;
    let depth = 0;
    let weight = 1;
    const arity = all !== undefined ? all.length : second !== undefined ? 2 : first !== undefined ? 1 : 0;
    for (let i = 0; i < arity; i++) {
      const child = i === 0 ? first! : i === 1 ? second! : all![i];
      hash = mix(hash, child.hash);
      if (child.depth > depth) depth = child.depth;
      if (child.weight < 0) pin = true;
      else weight = weight > HUGE - child.weight ? HUGE : weight + child.weight;
    }
    this.label = label;
    this.first = first;
    this.second = second;
    this.all = all;
    // The depth keeps the hashes along a chain from falling into a cycle.
    this.hash = mix(hash, depth);
    this.depth = depth + 1;
    this.weight = pin ? -1 : weight;
    this.id = -1;
  }

  /**
   * Makes a term of a JavaScript value. Objects become records, arrays lists, and `true`, `false` and `null` symbols.
   * An object reached twice becomes a shared node; a cycle is refused.
   *
   * @example
   * String(Term.fromJS({ name: "Ada", tags: [1, true] })); // '{name: "Ada", tags: [1, true]}'
   */
  static fromJS(value: unknown): Term;
  /**
   * Makes a record with a head. The object is read as `Store.put` reads plain data: it is copied as a tree, and fields
   * that are `undefined` are left out.
   *
   * @example
   * String(Term.fromJS({ id: 1 }, { head: "User" })); // "User{id: 1}"
   */
  static fromJS(value: unknown, options: { readonly head?: string } | undefined): Term;
  static fromJS(value: unknown, options?: { readonly head?: string }): Term {
    if (typeof options === "string") {
      throw new LivedagError("bad-argument", "The options are given as an object.", { hint: 'write { head: "Name" }' });
    }
    // In `values.map(Term.fromJS)`, `options` is an index.
    return options?.head === undefined ? fromJS(Term, value) : recordFromData(Term, options.head, value);
  }

  /** @internal A node with these children, by index. It keeps the array. With `pin` it can be shared. */
  static make(this: void, label: Label, children: Term[], pin = false): Term {
    const arity = children.length;
    if (arity === 0 && !pin) return new Leaf(label);
    const first = arity > 0 ? children[0] : undefined;
    return new Term(label, first, arity > 1 ? children[1] : undefined, arity > 2 ? children : undefined, pin);
  }

  /** @internal Like `make`, but it takes scalars too. A record whose label `isPackable` is packed, unless it must be pinned. */
  static pack(this: void, label: Label, values: (Term | Scalar)[], pin = false): Term {
    let packs = !pin && isPackable(label);
    for (let i = 0; packs && i < values.length; i++)
      packs = typeof values[i] !== "object" || !(values[i] as Term).pinned;
    if (!packs) return Term.make(label, asTerms(values), pin);
    countTerm();
    return new PackedRecord(label, values) as unknown as Term;
  }

  /** @internal A node without children. */
  static leaf(this: void, label: Label): Term {
    return (label.leaf ??= new Leaf(label)) as Term;
  }

  /** @internal */
  static isTerm(value: unknown): value is Term {
    return value instanceof Term;
  }

  /** @internal A node with this one's label, over other children. Only a packed record takes scalars. */
  over(children: (Term | Scalar)[], pin: boolean): Term {
    return this.packed ? Term.pack(this.label, children, pin) : Term.make(this.label, children as Term[], pin);
  }

  /** @internal */
  get pinned(): boolean {
    return this.weight < 0;
  }

  /** @internal */
  get arity(): number {
    return this.all !== undefined ? this.all.length : this.second !== undefined ? 2 : this.first !== undefined ? 1 : 0;
  }

  /** @internal */
  get packed(): boolean {
    return false;
  }

  /** @internal The child at an index below `arity`. A record's children stand in the sorted order of its fields. */
  child(index: number): Term {
    return index === 0 ? this.first! : index === 1 ? this.second! : this.all![index];
  }

  /** @internal A child as it is kept: in a packed record, it may be a scalar. */
  stored(index: number): Term | Scalar {
    return this.child(index);
  }

  /** @internal A new array of all that it has `stored`, for `over`. */
  storedArray(): (Term | Scalar)[] {
    return this.childArray();
  }

  /** @internal Like `child`, for a walk that passes once: a packed record does not keep the leaf that it makes. */
  peek(index: number, isCached = false): Term {
    const value = this.stored(index);
    return typeof value === "object" ? value : Term.leaf(labelOfScalar(value, isCached));
  }

  /** @internal Whether the child at `index` is one that has no entry in this record's table. */
  isInline(index: number): boolean {
    return ((this.inline >> index) & 1) !== 0;
  }

  /** @internal Puts the hashes of its children into an array, and gives its own. */
  hashes(children: Int32Array): number {
    for (let i = 0; i < this.arity; i++) children[i] = this.child(i).hash;
    return this.hash;
  }

  /** @internal Swaps a child for one that prints alike. Only a table does that. */
  swap(index: number, child: Term | Scalar): void {
    if (index === 0) this.first = child as Term;
    else if (index === 1) this.second = child as Term;
    if (this.all !== undefined) this.all[index] = child as Term;
  }

  /** @internal A new array of the children, by index. */
  childArray(): Term[] {
    if (this.all !== undefined) return this.all.slice();
    return this.second !== undefined ? [this.first!, this.second] : this.first !== undefined ? [this.first] : [];
  }

  /** Which of the six kinds this is. */
  get kind(): Kind {
    return KINDS[this.label.kind];
  }

  /** A symbol's name. */
  get name(): string | undefined {
    return this.label.kind === SYMBOL ? this.label.name : undefined;
  }

  /** A string's value. A number's is `toJS()`, or, exactly, `toString()`. */
  get value(): string | undefined {
    return this.label.kind === STRING ? this.label.name : undefined;
  }

  /** The head of a call or a record. A record's may be empty. */
  get head(): string | undefined {
    return this.label.kind === CALL || this.label.kind === RECORD ? this.label.name : undefined;
  }

  /** The children of a call or a list, or a record's values in written order. Other kinds have none. */
  get children(): readonly Term[] {
    return view(childViews, this, () =>
      Object.freeze(Array.from({ length: this.arity }, (_, position) => this.child(this.label.indexAt(position)))),
    );
  }

  /** A record's fields, in written order. */
  get fields(): ReadonlyMap<string, Term> | undefined {
    const { label } = this;
    if (label.kind !== RECORD) return undefined;
    return view(fieldViews, this, () => {
      const fields = new Map(this.children.map((child, position) => [label.fields[label.indexAt(position)], child]));
      return Object.defineProperties(fields, { set: REFUSED, delete: REFUSED, clear: REFUSED });
    });
  }

  /** Whether the two are equal as trees. Sharing, the spelling of numbers and the order of fields do not count. */
  equals(other: Term): boolean {
    return equal(this, expectTerm(other));
  }

  /** Whether the two are equal, and share the same nodes. */
  congruent(other: Term): boolean {
    return congruent(this, expectTerm(other));
  }

  /**
   * This term with its equal subterms merged, leaves aside.
   *
   * @example
   * String(parse("(a + b) * (a + b)").share()); // "let s1 = a + b in s1 * s1"
   */
  share(): Term {
    return share<Term>(this);
  }

  /**
   * The inverse of `fromJS`. An integer too large for a `number` is a `bigint`, and a record's head is left out.
   * A call, or a symbol other than `true`, `false` and `null`, stays a `Term`.
   */
  toJS(): unknown {
    return toJS(this);
  }

  /** One line that parses back to a congruent term. */
  toString(): string {
    return print(this);
  }

  /** The same text as `toString`. */
  toJSON(): string {
    return print(this);
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Term(${print(this, 200)})`;
  }
}

/**
 * Makes a tree without children, of which a store has one for each distinct string and number. It is a `Term` with only
 * the fields that differ between leaves, at about half the size, and inherits the others. It cannot be a subclass, whose
 * objects would have all the fields and another prototype.
 */
const Leaf = function (this: { label: Label; hash: number; id: number }, label: Label): void {
  countTerm();
  this.label = label;
  this.hash = mix(label.hash, 0);
  this.id = -1;
} as unknown as { new (label: Label): Term; prototype: Term };
Leaf.prototype = Term.prototype;
for (const [field, value] of Object.entries({
  first: undefined,
  second: undefined,
  all: undefined,
  depth: 1,
  weight: 1,
  inline: 0,
})) {
  Object.defineProperty(Term.prototype, field, { value, writable: true });
}

Object.setPrototypeOf(PackedRecord.prototype, Term.prototype);
PackedRecord.prototype.constructor = Term;

/** @internal The term for what a node has `stored`. */
export function termOf(value: Term | Scalar): Term {
  return typeof value === "object" ? value : Term.leaf(labelOfScalar(value));
}

/**
 * @internal Turns the scalars in an array into leaves. Once it is optimized, `map` gives another kind of array than
 * before, and V8 would then throw away the compiled code of all that reads a node's children.
 */
export function asTerms(values: (Term | Scalar)[]): Term[] {
  for (let i = 0; i < values.length; i++) values[i] = termOf(values[i]);
  return values as Term[];
}

const childViews = new WeakMap<Term, readonly Term[]>();
const fieldViews = new WeakMap<Term, ReadonlyMap<string, Term>>();

/** Wide nodes remember their views, so that `term.children[i]` in a loop stays linear. */
function view<T>(views: WeakMap<Term, T>, term: Term, make: () => T): T {
  if (term.arity <= 8) return make();
  if (!views.has(term)) views.set(term, make());
  return views.get(term)!;
}

const REFUSED: PropertyDescriptor = {
  value(): never {
    throw new LivedagError("read-only", "A term's fields cannot be changed.");
  },
};

function expectTerm(value: Term): Term {
  if (value instanceof Term) return value;
  throw new LivedagError("bad-argument", "A term can be compared only with a term.", { hint: "parse(text) makes one" });
}
