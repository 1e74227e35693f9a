import { placeholder } from "../../../dag/build";
import { mix } from "../../../dag/hash";
import { NUMBER, PLACEHOLDER, SYMBOL } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import { compareTerms } from "../../../dag/value/value";
import type { Theory } from "../../../query/match/theory";
import type { StepBudget } from "../../../query/values/step-budget";
import { foldTree, plainNode } from "../trees";
import { ANY_NUMBER } from "./coarsening";
import { ANONYMOUS, isVariable, keyOf } from "./renaming";

/**
 * A colour for each variable. Variables of one colour form a cell: nothing has told them apart so far. A cell's colour
 * is the number of variables in the cells before it, as in `[0, 0, 2]`, so splitting one cell changes no other's
 * colour.
 */
export type Colours = readonly number[];

/** Colours that the term's structure cannot refine any further. */
export interface Partition {
  readonly colours: Colours;
  readonly cells: number;
  /** The same for two partitions if a renaming of the variables turns one into the other. */
  readonly invariant: number;
}

interface Node {
  readonly term: Term;
  readonly children: readonly Node[];
  readonly isUnordered: boolean;
  /** Its index among the variables that repeat, or -1. */
  variable: number;
  /** How many times it stands in the tree: 1, or 2 for any number above that. */
  places: number;
  /**
   * `below` hashes the subterm, and `above` sums hashes of its places in the whole. Both take a variable for its
   * colour.
   */
  below: number;
  above: number;
  /** What `arranged` has made of it. */
  built: Term;
}

/** Hashing this many nodes counts as one step of the budget. */
const NODES_A_STEP = 2;

/** Stand-ins for the first few variables, by colour. */
const NUMBERED: Term[] = [];
const numbered = (colour: number): Term =>
  colour < 64 ? (NUMBERED[colour] ??= placeholder(`#${colour}`)) : placeholder(`#${colour}`);

/** A total order in which only equal terms tie. People put numbers first, then variables, and short before long. */
export function compareArranged(a: Term, b: Term): number {
  const [x, y] = [precedenceOf(a), precedenceOf(b)];
  return x - y || (x > 0 && a.hash - b.hash) || compareTerms(a, b);
}

function precedenceOf({ label, weight }: Term): number {
  const isNumber = label.kind === NUMBER || (label.kind === SYMBOL && label.name === ANY_NUMBER);
  return isNumber ? 0 : label.kind === PLACEHOLDER ? 1 : 1 + weight;
}

/**
 * A term's form under laws, with flat chains, as a graph in which each variable is one node.
 *
 * A variable that occurs once is anonymous: where it stands says all there is to say about it. So a sum of many distinct
 * symbols, or a dot product, leaves nothing to search.
 */
export class FormGraph {
  /** The variables that occur more than once. */
  readonly variables: Node[] = [];
  /** Children come before their parents, and the root is the last. */
  private readonly nodes: Node[] = [];
  /** The variables' indexes, which each refinement sorts. They are nearly in order from the last one. */
  private readonly order: number[] = [];
  private readonly standIns: Term[] = [];

  constructor(
    form: Term,
    keep: ReadonlySet<string>,
    theory: Theory,
    private readonly budget: StepBudget,
  ) {
    const { nodes } = this;
    const byName = new Map<string | object, Node>();
    const add = (term: Term, children: Node[]): Node => {
      const isUnordered = children.length > 1 && theory.isUnordered(term.label);
      const node = { term, children, isUnordered, variable: -1, places: 0, below: 0, above: 0, built: term };
      nodes.push(node);
      return node;
    };
    foldTree<Node>(form, (term, children) => {
      budget.spend(1);
      if (!isVariable(term, keep)) return add(term, children);
      let node = byName.get(keyOf(term));
      if (!node) byName.set(keyOf(term), (node = add(ANONYMOUS, children)));
      return node;
    }).places = 1;
    for (let i = nodes.length - 1; i >= 0; i--)
      for (const child of nodes[i].children) child.places = Math.min(2, child.places + nodes[i].places);
    for (const node of byName.values())
      if (node.places > 1) this.order.push((node.variable = this.variables.push(node) - 1));
  }

  /** Splits the cells by where their variables stand, and by what stands around them, until none splits any more. */
  refined(start: Colours, startCells: number): Partition {
    const { variables, order } = this;
    let [colours, cells, hash] = [start, startCells, 0];
    for (let before = 0; before < cells && cells < variables.length;) {
      const old = colours;
      const compare = (a: number, b: number): number => old[a] - old[b] || variables[a].above - variables[b].above;
      hash = this.hashWith(old);
      order.sort(compare);
      const split = old.slice();
      [before, cells] = [cells, 0];
      for (let i = 0, first = 0; i < order.length; i++) {
        if (i === 0 || compare(order[i - 1], order[i]) !== 0) [first, cells] = [i, cells + 1];
        split[order[i]] = first;
      }
      colours = split;
    }
    return { colours, cells, invariant: cells * 2 ** 30 + hash };
  }

  /**
   * The form with each variable named by its colour, and with sorted operands. If no two variables have one colour, two
   * colourings give the same term just if they differ by a symmetry of the form.
   */
  arranged(colours: Colours): Term {
    const { nodes, standIns } = this;
    this.budget.spend(nodes.length);
    for (const node of nodes) {
      const { term, children, variable } = node;
      const operands = children.map((child) => child.built);
      if (variable >= 0) node.built = standIns[colours[variable]] ??= numbered(colours[variable]);
      else node.built = plainNode(term, node.isUnordered ? operands.sort(compareArranged) : operands);
    }
    return nodes[nodes.length - 1].built;
  }

  /** Sets `below` and `above` in each node, and gives a hash of the whole. */
  private hashWith(colours: Colours): number {
    const { nodes } = this;
    this.budget.spend(Math.ceil(nodes.length / NODES_A_STEP));
    for (const node of nodes) {
      const { children, variable } = node;
      let hash = 0;
      for (const { below } of children) hash = node.isUnordered ? (hash + below) | 0 : mix(hash, below);
      node.below = mix(mix(node.term.label.hash, variable < 0 ? hash : colours[variable] + 1), children.length);
      node.above = 0;
    }
    const root = nodes[nodes.length - 1];
    root.above = 1;
    // Each path from the root adds a product. So it makes no difference which equal subterms happen to be one node.
    for (let i = nodes.length - 1; i >= 0; i--) {
      const { children, isUnordered, below, above } = nodes[i];
      for (let k = 0; k < children.length; k++) {
        const share = Math.imul(above, mix(below, isUnordered ? 0 : k + 1) | 1);
        children[k].above = (children[k].above + share) & 0x3fffffff;
      }
    }
    return root.below;
  }
}
