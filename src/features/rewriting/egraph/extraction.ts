import { make, placeholder } from "../../../dag/build";
import type { Term } from "../../../dag/term";
import { print } from "../../../dag/text/printer";
import { Rational } from "../../../dag/value/rational";
import { compareText, startOfText } from "../../../dag/value/value";
import type { StepBudget } from "../../../query/values/step-budget";
import type { Operator } from "./alphabet";
import { CHILDREN, CLASS, type EGraph, NODES_A_STEP } from "./egraph";

/** Sharing can make a tree so large that a double no longer counts its nodes one by one. */
const MAX_SIZE = 2 ** 52;
/** Texts are printed only as far as it takes to tell them apart. Two that agree for longer than this count as the same. */
const WIDTHS = [48, 1024, 65_536];
const CHARACTERS_A_STEP = 4;

/** A term that a class may take, with the length of its text. */
interface Candidate {
  readonly operator: Operator;
  readonly term: Term;
  readonly length: number;
}

const BLANK = placeholder("");

/** The lengths of texts, from those of their parts. The printer is asked once for each operator, and each pair of them. */
export class TextLengths {
  private readonly known = new Map<number, number>();

  /** What a node adds to the text, if its children have none. */
  own(operator: Operator): number {
    return this.lengthOf(-1 - operator.id, () => blank(operator));
  }

  /** What the parentheses around a child add, if it needs any. Only the one or two operands of an operator can. */
  around(parent: Operator, index: number, child: Operator): number {
    if (parent.arity > 2) return 0;
    const both = this.lengthOf((parent.id * 2 + index) * 2 ** 26 + child.id, () =>
      make(parent.label, blank(parent).childArray().with(index, blank(child))),
    );
    return both - this.own(parent) - this.own(child);
  }

  private lengthOf(key: number, term: () => Term): number {
    let length = this.known.get(key);
    if (length === undefined) this.known.set(key, (length = [...print(term())].length));
    return length;
  }
}

function blank({ label, arity }: Operator): Term {
  return make(label, new Array<Term>(arity).fill(BLANK));
}

/**
 * The smallest term of each class, in an e-graph that has been rebuilt and gets no new nodes meanwhile. Of several, a
 * class takes the one with the shortest text, and then the first by code point.
 */
export class Extraction {
  /**
   * By class: the size of its smallest term, and the first node that was found to give that size. Following these nodes
   * never leads in a circle.
   */
  private readonly sizes: Float64Array;
  private readonly firstBest: Int32Array;
  private readonly chosen: (Candidate | undefined)[];
  /** 1 for a class whose term is a number, -1 for another, and 0 until that is asked. */
  private readonly numbers: Int8Array;

  constructor(
    private readonly graph: EGraph,
    private readonly lengths: TextLengths,
    private readonly budget: StepBudget,
  ) {
    const { cells, size, span } = graph;
    const sizes = (this.sizes = new Float64Array(span).fill(Infinity));
    [this.firstBest, this.numbers] = [new Int32Array(span), new Int8Array(span)];
    this.chosen = new Array<Candidate | undefined>(span).fill(undefined);
    for (let improved = true; improved;) {
      improved = false;
      budget.spend(Math.ceil(size / NODES_A_STEP));
      for (let i = 0, node = 0; i < size; i++, node += CHILDREN + this.operatorOf(node).arity) {
        const nodes = this.sizeOf(node);
        if (nodes >= sizes[cells[node + CLASS]]) continue;
        sizes[cells[node + CLASS]] = nodes;
        this.firstBest[cells[node + CLASS]] = node;
        improved = true;
      }
    }
  }

  /** Whether a class's term is a number, or a quotient of two. It builds no larger term to tell. */
  isNumber(id: number): boolean {
    return (this.numbers[id] ||= this.sizes[id] <= 3 && Rational.of(this.termOf(id)) ? 1 : -1) > 0;
  }

  termOf(root: number): Term {
    return (this.chosen[root] ?? this.choose(root)).term;
  }

  private choose(root: number): Candidate {
    const { chosen } = this;
    const { cells } = this.graph;
    for (const pending = [root]; !chosen[root];) {
      const id = pending[pending.length - 1];
      const nodes = chosen[id] ? [] : this.smallestNodes(id);
      const waiting = pending.length;
      for (const node of nodes) {
        for (let i = 0, { arity } = this.operatorOf(node); i < arity; i++)
          if (!chosen[cells[node + CHILDREN + i]]) pending.push(cells[node + CHILDREN + i]);
      }
      if (pending.length > waiting) continue;
      pending.pop();
      if (nodes.length > 0) chosen[id] = this.bestOf(nodes);
    }
    return chosen[root];
  }

  private operatorOf(node: number): Operator {
    return this.graph.alphabet.operators[this.graph.cells[node]];
  }

  private sizeOf(node: number): number {
    const { cells } = this.graph;
    let size = 1;
    for (let i = 0, { arity } = this.operatorOf(node); i < arity; i++) size += this.sizes[cells[node + CHILDREN + i]];
    return size === Infinity ? size : Math.min(size, MAX_SIZE);
  }

  private smallestNodes(id: number): number[] {
    const { nodes, starts } = this.graph.byClass;
    if (this.sizes[id] === MAX_SIZE) return [this.firstBest[id]];
    const smallest: number[] = [];
    for (let i = starts[id]; i < starts[id + 1]; i++)
      if (this.sizeOf(nodes[i]) === this.sizes[id]) smallest.push(nodes[i]);
    return smallest;
  }

  /** The best of a class's smallest nodes. The classes of their children must have their terms in `chosen`. */
  private bestOf(nodes: readonly number[]): Candidate {
    const { lengths } = this;
    let best: Candidate | undefined;
    this.budget.spend(nodes.length);
    for (const node of nodes) {
      const operator = this.operatorOf(node);
      const children: Term[] = [];
      let length = lengths.own(operator);
      for (let i = 0; i < operator.arity; i++) {
        const child = this.chosen[this.graph.cells[node + CHILDREN + i]]!;
        length += child.length + lengths.around(operator, i, child.operator);
        children.push(child.term);
      }
      if (best && length > best.length) continue;
      const term = make(operator.label, children);
      if (!best || length < best.length || this.precedes(term, best.term)) best = { operator, term, length };
    }
    return best!;
  }

  private precedes(a: Term, b: Term): boolean {
    for (const width of WIDTHS) {
      const [x, y] = [startOfText(a, width), startOfText(b, width)];
      this.budget.spend(Math.ceil(x.length / CHARACTERS_A_STEP));
      if (x !== y) return compareText(x, y) < 0;
    }
    return false;
  }
}
