import type { Term } from "../../dag/term";
import { ComponentSolver } from "./components/component-solver";
import { StrongComponents } from "./components/strong";
import { WeakComponents } from "./components/weak";
import type { Explorer } from "./graph/explorer";
import { BOTH_DIRECTIONS, FORWARD } from "./graph/graph";
import { type RouteQuery, RouteSolver } from "./routes/route-solver";
import type { Solver, Workspace } from "./solver";
import { anyEdgeOf, type Edge, edgesBetween, edgesOfList } from "./witness";

/** What the pattern of a source lets its solver leave out. */
export type Shortcuts = Omit<RouteQuery, "wanted">;

/** One of the five path sources. */
export interface PathKind {
  /** Its name and its arguments, as a hint shows them. */
  readonly usage: string;
  readonly arity: number;
  /** Whether its first two arguments are the ends of paths, which `within` can limit. */
  readonly hasEnds: boolean;
  readonly meaning: string;
  /** The hint of the error for passing the budget: how to ask for less. */
  readonly advice: string;
  solver(workspace: Workspace, shortcuts: Shortcuts): Solver;
  /** The algorithm in words, for a number of bound arguments. */
  method(bound: number): string;
  /** The edges that a fact with these arguments follows from. */
  witness(args: readonly Term[], explorer: Explorer): Edge[];
}

const FROM = ["from every node", "from one end", "from both ends"];
const BIND_AN_END = "give one of its ends a value, limit its edges with within";

export const PATH_KINDS: ReadonlyMap<string, PathKind> = new Map<string, PathKind>([
  [
    "reach",
    {
      usage: "reach(?from, ?to)",
      arity: 2,
      hasEnds: true,
      meaning: "It has each pair that one or more edges join.",
      advice: BIND_AN_END,
      solver: (workspace, shortcuts) =>
        shortcuts.closed && workspace.bound.length === 0 && workspace.within === Infinity
          ? nodesOnCycles(workspace)
          : new RouteSolver(workspace, { ...shortcuts, wanted: "any" }),
      method: (bound) => `breadth-first search ${FROM[bound]}`,
      witness: ([from, to], explorer) => edgesBetween(from, to, [FORWARD], explorer),
    },
  ],
  [
    "shortest",
    {
      usage: "shortest(?from, ?to, ?cost, ?nodes)",
      arity: 4,
      hasEnds: true,
      meaning: "It has one path for each pair that edges join, the cheapest.",
      advice: BIND_AN_END,
      solver: (workspace, shortcuts) => new RouteSolver(workspace, { ...shortcuts, wanted: "cheapest" }),
      method: (bound) => `Dijkstra's algorithm ${FROM[bound]}`,
      witness: (args) => edgesOfList(args[3]),
    },
  ],
  [
    "paths",
    {
      usage: "paths(?from, ?to, ?cost, ?nodes)",
      arity: 4,
      hasEnds: true,
      meaning: "It has each path that visits no node twice, though it may end where it began.",
      advice: "a graph can have very many paths, so limit their edges with within, ask shortest for the best one",
      solver: (workspace, shortcuts) => new RouteSolver(workspace, { ...shortcuts, wanted: "all" }),
      method: (bound) =>
        `depth-first search ${bound < 2 ? FROM[bound] : "from one end, among the nodes that lead to the other"}`,
      witness: (args) => edgesOfList(args[3]),
    },
  ],
  [
    "component",
    {
      usage: "component(?node, ?first)",
      arity: 2,
      hasEnds: false,
      meaning: "It has each node that has an edge, with the node that sorts first in its component.",
      advice: "give it fewer edges",
      solver: (workspace) => new ComponentSolver(workspace, new WeakComponents(workspace.explorer)),
      method: (bound) => `a flood in both directions ${bound > 0 ? "from the given node" : "through every component"}`,
      witness: ([node, first], explorer) =>
        node.equals(first) ? anyEdgeOf(node, explorer) : edgesBetween(node, first, BOTH_DIRECTIONS, explorer),
    },
  ],
  [
    "strong_component",
    {
      usage: "strong_component(?node, ?first)",
      arity: 2,
      hasEnds: false,
      meaning: "It has each node that has an edge, with the first of the nodes that it reaches and that reach it.",
      advice: "give it fewer edges",
      solver: (workspace) => new ComponentSolver(workspace, new StrongComponents(workspace.explorer)),
      method: (bound) => `Tarjan's algorithm ${bound > 0 ? "from the given node" : "on the whole graph"}`,
      witness: ([node, first], explorer) =>
        node.equals(first)
          ? anyEdgeOf(node, explorer)
          : [...edgesBetween(node, first, [FORWARD], explorer), ...edgesBetween(first, node, [FORWARD], explorer)],
    },
  ],
]);

/** `reach(?a, ?a)` for all nodes, in linear time. A node lies on a cycle if it has a loop, or company in its strong component. */
function nodesOnCycles(workspace: Workspace): Solver {
  const { explorer } = workspace;
  return new ComponentSolver(workspace, new StrongComponents(explorer), (node, { members }) =>
    members.size > 1 || explorer.graph.between(FORWARD, node, node) !== 0 ? node : 0,
  );
}
