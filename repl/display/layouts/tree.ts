import { LivedagError, type Path, type Term, TermNode } from "../../../src/index";
import { throwIfInterrupted, type Interrupt } from "../../interruption";
import { showKey, showPath } from "../../script/spelling";
import { DIM, slotStyle } from "../colour";
import type { Layout } from "../layout";
import type { Listing } from "../results";
import { preview } from "../cells/term-cell";
import { escaped } from "../text";

type Step = Path[number];

/** A line of the drawing. */
interface Line {
  readonly term: Term;
  /** Only nodes have an identity that tells sharing. They cost memory, so a root without sharing goes without. */
  readonly node: TermNode | undefined;
  readonly step?: Step;
  readonly parent?: Line;
  readonly level: number;
  /** Whether it is its parent's last child. */
  readonly last: boolean;
  /** Whether its node has been drawn already. */
  again: boolean;
}

/** Below this level, branches and paths show only their ends, so that the drawing stays linear in the root's size. */
const LEVELS = 24;

/** The node at `path` and all below it. A shared node is opened once, and has a number at each of its places. */
export function treeOf(key: string, root: Term, path: Path, interrupt: Interrupt): Listing<Line> {
  const node = preview(root).startsWith("let ") ? TermNode.from(root) : undefined;
  let top: Line = { term: root, node, level: 0, last: true, again: false };
  for (const step of path) {
    const child = childrenOf(top).find((child) => child.step === step);
    if (!child) throw new LivedagError("bad-path", `There is no node at ${showPath(path)} in ${showKey(key)}.`);
    top = child;
  }
  const places = (): Generator<Line> => placesBelow(top, interrupt);
  const total = (): number => {
    let count = 0;
    for (const walk = places(); !walk.next().done;) count++;
    return count;
  };
  return { items: places(), layout: treeLayout(top, numbered(node ? places() : [])), total };
}

/** In pre-order. */
function* placesBelow(top: Line, interrupt: Interrupt): Generator<Line> {
  const opened = new Set<TermNode>();
  for (let place, pending = [top]; (place = pending.pop());) {
    throwIfInterrupted(interrupt);
    if (place.node) place.again = opened.size === opened.add(place.node).size;
    yield place;
    if (!place.again) for (const child of childrenOf(place).reverse()) pending.push(child);
  }
}

/** Numbers the nodes that have several places, in the order of their first. */
function numbered(places: Iterable<Line>): Map<TermNode | undefined, number> {
  const repeated = new Map<TermNode | undefined, boolean>();
  for (const { node, again } of places) repeated.set(node, again);
  const numbers = new Map<TermNode | undefined, number>();
  for (const [node, again] of repeated) if (again) numbers.set(node, numbers.size + 1);
  return numbers;
}

function childrenOf(parent: Line): Line[] {
  const { term, node, level } = parent;
  const { children, fields } = term;
  const names = fields && [...fields.keys()];
  return children.map((term, i) => {
    const child = node?.getReference(names ? node.indexOf(names[i]) : i) ?? undefined;
    const last = i === children.length - 1;
    return { term, node: child, step: names?.[i] ?? i, parent, level: level + 1, last, again: false };
  });
}

function treeLayout(top: Line, numbers: Map<TermNode | undefined, number>): Layout<Line> {
  return {
    noun: "line",
    names: ["path", "kind", "label", "shared"],
    json(place) {
      const { term, node, level, step } = place;
      const path = level > LEVELS ? undefined : lastSteps(place);
      return { level, step, path, kind: term.kind, label: labelOf(term), shared: numbers.get(node) };
    },
    csv: (place) => [pathText(place), place.term.kind, labelOf(place.term), String(numbers.get(place.node) ?? "")],
    cells(place) {
      const branch = branchTo(place, top);
      const number = numbers.get(place.node);
      const mark = number === undefined ? "" : ` (shared #${number}${place.again ? ", above" : ""})`;
      const text = branch + escaped(captionOf(place)) + mark;
      const spans = [{ start: 0, end: branch.length, style: DIM }];
      if (number) spans.push({ start: text.length - mark.length, end: text.length, style: slotStyle(number - 1) });
      return [
        { text, spans },
        { text: escaped(pathText(place)), style: DIM },
      ];
    },
  };
}

function lastSteps(place: Line): Step[] {
  const steps: Step[] = [];
  for (let at = place; at.parent && steps.length < LEVELS; at = at.parent) steps.push(at.step!);
  return steps.reverse();
}

function pathText(place: Line): string {
  if (place.level <= LEVELS) return showPath(lastSteps(place));
  return `[…, ${showPath([place.step!]).slice(1)} at level ${place.level}`;
}

function branchTo(place: Line, top: Line): string {
  if (place === top) return "";
  let branch = place.last ? "└─ " : "├─ ";
  if (place.level - top.level > LEVELS) return `… ${branch}`;
  for (let at = place.parent!; at !== top; at = at.parent!) branch = (at.last ? "   " : "│  ") + branch;
  return branch;
}

/** A node's name, value or head: what `TermNode` calls its label. */
function labelOf(term: Term): string {
  return term.name ?? term.value ?? term.head ?? (term.kind === "list" ? "" : String(term));
}

function captionOf({ term, step }: Line): string {
  const field = typeof step === "string" ? `${showKey(step)}: ` : "";
  if (term.children.length === 0) return field + String(term);
  const head = term.head?.replaceAll("\n", "\\n");
  return field + (term.kind === "list" ? "[…]" : term.kind === "record" ? `${head}{…}` : head);
}
