// Canonical labelling: an order for a form's variables that does not depend on their names, nor on the order of operands.
//
// This is as hard as graph isomorphism, since `a*b + b*c + c*a` is a triangle, and the method is that of McKay's nauty.
// Refinement tells most variables apart. Where a cell is left, each of its variables is put first in turn, and refinement
// goes on from there. Of all the orders at the leaves of that search, the least wins. Symmetries that are found on the way
// spare the branches that would only repeat others.
import { equal } from "../../../dag/equality";
import type { Term } from "../../../dag/term";
import { type Colours, compareArranged, type FormGraph, type Partition } from "./form-graph";

/** A renaming that leaves the form as it is: each variable that it moves, with its image. */
type Symmetry = readonly (readonly [from: number, to: number])[];

/** The form, arranged in its canonical order. */
export function canonicalArrangement(graph: FormGraph): Term {
  const start = graph.refined(
    graph.variables.map(() => 0),
    1,
  );
  return start.cells >= graph.variables.length ? graph.arranged(start.colours) : new Search(graph).from(start);
}

/** A node of the search: a partition, and the cell whose variables are put first in turn. */
class Choice {
  /** The variable in hand. */
  chosen = -1;
  /** The branch that was entered last. If the next one is symmetric to it, the next one is skipped. */
  entered: Partition | undefined;
  private readonly untried: number[];
  private readonly tried: number[] = [];
  /**
   * A union-find of the variables that known symmetries exchange. `heard` counts the symmetries that have been merged
   * in.
   */
  private readonly orbits = new Map<number, number>();
  private heard = 0;

  constructor(readonly partition: Partition) {
    const { colours } = partition;
    const sizes = colours.map(() => 0);
    for (const colour of colours) sizes[colour]++;
    const smallest = sizes.indexOf(sizes.reduce((least, size) => (size > 1 && size < least ? size : least), Infinity));
    this.untried = [...colours.keys()].filter((variable) => colours[variable] === smallest);
  }

  /**
   * The colours with the next untried variable put first. It skips each variable that a symmetry maps to one that was
   * tried, and gives undefined when none is left.
   */
  next(symmetries: readonly Symmetry[]): Colours | undefined {
    const { colours } = this.partition;
    for (; this.tried.length > 0 && this.heard < symmetries.length; this.heard++) {
      const symmetry = symmetries[this.heard];
      if (symmetry.some(([from, to]) => colours[from] !== colours[to])) continue;
      for (const [from, to] of symmetry) this.orbits.set(this.orbitOf(from), this.orbitOf(to));
    }
    const covered = new Set(this.tried.map((variable) => this.orbitOf(variable)));
    for (let chosen; (chosen = this.untried.pop()) !== undefined;) {
      if (covered.has(this.orbitOf(chosen))) continue;
      const first = (this.chosen = chosen);
      this.tried.push(first);
      return colours.map((colour, variable) => (colour === colours[first] && variable !== first ? colour + 1 : colour));
    }
    return undefined;
  }

  private orbitOf(variable: number): number {
    const { orbits } = this;
    for (let parent; (parent = orbits.get(variable) ?? variable) !== variable;)
      orbits.set(variable, (variable = orbits.get(parent) ?? parent));
    return variable;
  }
}

class Search {
  private readonly choices: Choice[] = [];
  private readonly symmetries: Symmetry[] = [];
  /** Leaves are ordered first by the invariants on the way to them, so a branch with a greater one can be left at once. */
  private readonly invariants: number[] = [];
  private best: { readonly term: Term; readonly colours: Colours; readonly path: readonly number[] } | undefined;
  /** The form with each variable named by its index. */
  private original: Term | undefined;

  constructor(private readonly graph: FormGraph) {}

  from(start: Partition): Term {
    const { choices, graph } = this;
    choices.push(new Choice(start));
    for (let choice; (choice = choices.at(-1));) {
      const colours = choice.next(this.symmetries);
      if (colours) this.enter(choice, graph.refined(colours, choice.partition.cells + 1));
      else choices.pop();
    }
    return this.best!.term;
  }

  private enter(choice: Choice, branch: Partition): void {
    const { choices, invariants } = this;
    const depth = choices.length - 1;
    const least = invariants[depth] ?? Infinity;
    if (branch.invariant > least) return;
    if (branch.invariant < least) {
      invariants.splice(depth, Infinity, branch.invariant);
      this.best = undefined;
    } else if (choice.entered && this.mirrors(branch, choice.entered)) {
      return;
    }
    choice.entered = branch;
    if (branch.cells < branch.colours.length) choices.push(new Choice(branch));
    else this.reach(branch.colours);
  }

  private reach(colours: Colours): void {
    const { best, choices } = this;
    const term = this.graph.arranged(colours);
    const order = best ? compareArranged(term, best.term) : -1;
    if (order < 0) this.best = { term, colours, path: choices.map(({ chosen }) => chosen) };
    if (order !== 0) return;
    this.symmetries.push(renamingOf(colours, best!.colours));
    // This leaf equals the best one. So below the choice at which their paths part, all is symmetric to what has been
    // searched.
    choices.length = 1 + choices.findIndex(({ chosen }, depth) => chosen !== best!.path[depth]);
  }

  /**
   * Whether the renaming that moves the fewest variables from one partition to the other is a symmetry. It usually is, as
   * where two summands change places, and that spares the way down to a leaf.
   */
  private mirrors({ colours }: Partition, { colours: others }: Partition): boolean {
    const renaming = renamingOf(colours, others);
    if (renaming.some(([from, to]) => colours[from] !== others[to])) return false;
    const names = [...colours.keys()];
    this.original ??= this.graph.arranged(names);
    for (const [from, to] of renaming) names[from] = to;
    if (!equal(this.graph.arranged(names), this.original)) return false;
    this.symmetries.push(renaming);
    return true;
  }
}

/** Pairs the variables whose colours differ, each with one that has its colour on the other side. */
function renamingOf(here: Colours, there: Colours): Symmetry {
  const moved = [...here.keys()].filter((variable) => here[variable] !== there[variable]);
  const images = moved.toSorted((a, b) => there[a] - there[b]);
  return moved.sort((a, b) => here[a] - here[b]).map((variable, i) => [variable, images[i]]);
}
