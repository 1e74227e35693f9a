import { Vertex } from "../../src/dag/graph/vertex";
import { TermNode } from "../../src/dag/term-node";
import { chainText, doublingText } from "../arbitraries";
import { refusal } from "../refusal";
import { CLASSES, Gate } from "./gate";

// `import *` would give a copy, and a spy must be put on the module itself.
const floods = jest.requireActual("../../src/dag/graph/flood");

/** The edges that searches cross, and the vertices that change their component, during `work`. */
function stepsOf(work: () => void): number {
  let steps = 0;
  const { flood } = floods;
  const spy = jest.spyOn(floods, "flood").mockImplementation(function* (...args) {
    const search = flood(...args);
    for (let step; ; steps++) {
      if ((step = search.next()).done) return step.value;
      yield;
    }
  });
  Vertex.prototype.mingle = () => steps++;
  try {
    work();
  } finally {
    spy.mockRestore();
    delete Vertex.prototype.mingle;
  }
  return steps;
}

/** Adds `count` gates, each below the last. `also` may give each a second child. */
function downwards(top: Gate, count: number, also?: (gate: Gate, parent: Gate) => void): Gate {
  for (let i = 0; i < count; i++) {
    const next = new Gate("g", 2);
    top.embed(next, 0);
    also?.(next, top);
    top = next;
  }
  return top;
}

function upwards(bottom: Gate, count: number, also?: (gate: Gate, child: Gate) => void): Gate {
  for (let i = 0; i < count; i++) {
    const next = new Gate("g", 2);
    next.embed(bottom, 0);
    also?.(next, bottom);
    bottom = next;
  }
  return bottom;
}

const gate = () => new Gate("g", 2);

test.each<[string, (count: number) => unknown]>([
  ["a chain from the top", (count) => downwards(gate(), count)],
  ["a chain from the bottom", (count) => upwards(gate(), count)],
  ["doublings from the top", (count) => downwards(gate(), count, (next, parent) => parent.embed(next, 1))],
  ["doublings from the bottom", (count) => upwards(gate(), count, (next, child) => next.embed(child, 1))],
  [
    "a chain from the top whose links all share one long chain",
    (count) => {
      const shared = upwards(gate(), count);
      downwards(gate(), count, (next) => next.embed(shared, 1));
    },
  ],
  [
    "a chain from the top whose links share each link of another in turn",
    (count) => {
      const others: Gate[] = [];
      const top = gate();
      top.embed(
        upwards(gate(), count, (next) => others.push(next)),
        1,
      );
      downwards(top, count, (next) => next.embed(others.pop()!, 1));
    },
  ],
  [
    "a chain from the top whose links share each link of another, the lowest first",
    (count) => {
      const others: Gate[] = [];
      const top = gate();
      top.embed(
        upwards(gate(), count, (next) => others.push(next)),
        1,
      );
      others.reverse();
      downwards(top, count, (next) => next.embed(others.pop()!, 1));
    },
  ],
  [
    "inserting above one node, again and again",
    (count) => {
      const bottom = downwards(gate(), 1);
      for (let i = 0; i < count; i++) bottom.insertNodeCopy(bottom, 0);
    },
  ],
  [
    "peeling a chain from the top",
    (count) => {
      for (let top = upwards(gate(), count), next; (next = top.getReference(0)); top = next) top.cutoff();
    },
  ],
])("%s takes near-linear work", (_, build) => {
  const count = 4000;
  expect(stepsOf(() => build(count))).toBeLessThan(30 * count);
});

test("depth 1,000,000 is built, searched and cut", () => {
  const top = gate();
  const bottom = downwards(top, 1_000_000);
  expect([bottom.getRoot() === top, refusal(() => bottom.embed(top, 0)).code]).toEqual([true, "cycle"]);
  top.cutoff();
  expect(bottom.aliasOf(top)).toBe(false);
});

test("no walk takes the stack", () => {
  const depth = 100_000;
  const [top, other] = [TermNode.from(chainText(depth)), TermNode.from(chainText(depth, "y"))];
  const [below, bottom] = [top.getReference(0)!, [...top].at(-1)!];
  expect([below.coupled(), below.contains(bottom), top.clone().congruent(top)]).toEqual([true, true, true]);
  bottom.slot(TermNode.from("x"));
  expect([top.weakMatch(other), String(top) === chainText(depth, "?x")]).toEqual([true, true]);
  expect(top.instantiate().toTerm().congruent(other.toTerm())).toBe(true);
  top.clean();
  expect(bottom.getSlotValue()).toBe(null);
});

test.each(CLASSES)("200 doublings in %s", (_, build) => {
  const [top, other] = [build(doublingText(200)), build(doublingText(200, "y"))];
  const nodes = [...top];
  expect([nodes.length, nodes[1].coupled(), nodes[1].contains(nodes[200])]).toEqual([201, true, true]);
  expect([top.congruent(top.clone()), top.similar(top.clone()), top.similar(other)]).toEqual([true, true, false]);
  expect(refusal(() => nodes[199].embed(nodes[1], 0)).code).toBe("cycle");
  nodes[200].slot(build("x"));
  expect([top.match(other), top.weakMatch(other), top.instantiate().congruent(other)]).toEqual([true, true, true]);
  top.clean();
  nodes[200].substitute(build("y"));
  expect(top.congruent(other)).toBe(true);
  top.cutoff();
  expect(nodes[199].getRoot() === nodes[1]).toBe(true);
});
