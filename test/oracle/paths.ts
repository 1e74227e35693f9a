import { call, list } from "../../src/dag/build";
import { mix } from "../../src/dag/hash";
import type { Term } from "../../src/index";
import { TooLarge, uniqueBy } from "./nodes";
import { compute, integer } from "./numbers";
import { byColumns, identityOf, inOrder, plain, type Value } from "./order";

type Edge = [from: Term, to: Term, cost?: Term];
type Path = { nodes: Term[]; cost: Term };

const MOST_PATHS = 2000;

const endsOf = ({ nodes }: Path) => [nodes[0], nodes.at(-1)];
const hashOf = ({ nodes }: Path) => nodes.slice(1).reduce((sum, to, i) => sum + mix(nodes[i].hash, to.hash), 0);
const byMerit = (a: Path, b: Path) =>
  inOrder(a.cost, b.cost) || a.nodes.length - b.nodes.length || hashOf(a) - hashOf(b) || byColumns(a.nodes, b.nodes);

/** Every path that visits no node twice, though it may end where it began. */
function allPaths(edges: Edge[], within: number): Path[] {
  const cheapestFirst = edges.toSorted((a, b) => inOrder(a[2], b[2]));
  const steps = uniqueBy(cheapestFirst, ([from, to]) => identityOf([from, to]));
  const paths =
    within > 0 ? steps.map(([from, to, cost]) => ({ nodes: [from, to], cost: compute("+", cost, integer(0)) })) : [];
  for (const { nodes, cost } of paths) {
    if (paths.length > MOST_PATHS) throw new TooLarge();
    if (nodes.length > within || nodes[0].equals(nodes.at(-1))) continue;
    for (const [from, to, more] of steps) {
      if (from.equals(nodes.at(-1)) && !nodes.slice(1).some((node) => node.equals(to)))
        paths.push({ nodes: [...nodes, to], cost: compute("+", cost, more) });
    }
  }
  return paths;
}

/** Each node, with the first of those that it reaches and that reach it. */
function components(edges: Edge[]): Term[][] {
  const nodes = uniqueBy(
    edges.flatMap(([from, to]) => [from, to]),
    (node) => identityOf([node]),
  ).sort((a, b) => byColumns([a], [b]));
  const reaches = (start: Term, end: Term) => {
    const seen = [start];
    for (const node of seen)
      for (const [from, to] of edges) if (from.equals(node) && !seen.some((each) => each.equals(to))) seen.push(to);
    return seen.some((node) => node.equals(end));
  };
  return nodes.map((node) => [node, nodes.find((other) => reaches(node, other) && reaches(other, node))]);
}

const withCost = (path: Path) => [...endsOf(path), path.cost, list(path.nodes)];
const onePerPair = (paths: Path[]) => uniqueBy(paths, (path) => identityOf(endsOf(path)));

const SOURCES: Record<string, (edges: Edge[], within: number) => Term[][]> = {
  reach: (edges, within) => onePerPair(allPaths(edges, within)).map(endsOf),
  shortest: (edges, within) => onePerPair(allPaths(edges, within).sort(byMerit)).map(withCost),
  paths: (edges, within) => allPaths(edges, within).map(withCost),
  component: (edges) => components([...edges, ...edges.map(([from, to]): Edge => [to, from])]),
  strong_component: components,
};

/** The facts of a path source, in order. `rows` are those of the view or the query after `along`. */
export function factsAlong(name: string, rows: readonly (readonly Value[])[], within = Infinity): Term[] {
  const edges = rows
    .filter((row) => !row.includes(undefined))
    .map(([from, to, cost = integer(1)]): Edge => [plain(from), plain(to), cost]);
  return SOURCES[name](edges, within)
    .sort(byColumns)
    .map((args) => call(name, args));
}
