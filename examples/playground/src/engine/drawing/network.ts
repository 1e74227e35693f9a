// The graph that stored edges make, with a row's path or derivation marked in it.
import type { Path, ReadonlyStore, Row, Term } from "livedag";
import { brief } from "../brief";
import type { Derivation } from "./derivation";
import { type EdgeShape, edgeShapeOf } from "./edge-shape";
import { arrangeFreely, type Box } from "./layout";

interface NetworkNode extends Box {
  readonly label: string;
  /** Whether it is an end of a marked edge. */
  readonly inMatch: boolean;
  /** The slots that have it as their value. */
  readonly tags: readonly string[];
}

interface NetworkEdge {
  /** The root that holds it. */
  readonly key: string;
  readonly name: string;
  readonly inMatch: boolean;
  readonly d: string;
  readonly label?: string;
  readonly x?: number;
  readonly y?: number;
}

export interface Network {
  readonly nodes: readonly NetworkNode[];
  readonly edges: readonly NetworkEdge[];
  readonly width: number;
  readonly height: number;
  /** How many edges the whole graph has. */
  readonly total: number;
  /** The query for the shortest paths from the start of the chosen edge. */
  readonly paths?: string;
}

interface Site {
  readonly key: string;
  readonly path: Path;
  readonly term: Term;
}

/** A graph with up to this many edges is drawn whole. */
const WHOLE = 40;
/** Of a larger one, this many marked edges are drawn, and this many others around them. */
const [MOST_MARKED, MOST_AROUND] = [80, 8];
/** How many of a node's edges are tried for one that leads to a new node. */
const TRIED_AT_NODE = 20;

const idOf = ({ key, path }: Site): string => JSON.stringify([key, path]);
const labelOf = (term: Term): string => brief(term.kind === "string" ? term.value! : term, 20);

/** The graph that the root `key` is an edge of, or else the row's nodes in that root are. */
export function networkAround(store: ReadonlyStore, key: string, row?: Row, why?: Derivation): Network | undefined {
  const root: Site = { key, path: [], term: store.get(key)! };
  const used: (Site & { fact?: Term })[] = why
    ? why.derivation.flatMap(({ fact, sites }) => sites.map((site) => ({ ...site, fact })))
    : [...(row?.sites ?? (row?.key ? [row] : []))];
  const first = used.find((site) => site.key === key);
  const fact = used.find(({ term }) => term.head === root.term.head)?.fact;
  const shape = (first && edgeShapeOf(store, first.term, first.fact)) ?? edgeShapeOf(store, root.term, fact);
  if (!shape) return undefined;

  const isEdge = ({ term }: Site): boolean => shape.partsOf(term) !== undefined;
  const values = Object.entries(row?.bindings ?? {});
  const marked = (used.length > 0 ? used.filter(isEdge) : alongLists(store, shape, values)).slice(0, MOST_MARKED);
  const total = store.count(shape.pattern("_", "_"));
  const sites =
    total <= WHOLE ? store.find(shape.pattern("_", "_")) : around(store, shape, [...marked, ...[root].filter(isEdge)]);
  const start = shape.partsOf((isEdge(root) ? root : (first ?? root)).term)?.from;
  const paths = start && `shortest(${start}, ?to, ?steps, ?path) along (${shape.pattern("?a", "?b")} select ?a, ?b)`;
  return { ...drawn(sites, shape, new Set(marked.map(idOf)), values), total, paths };
}

/** A row of `select` has no derivation, but a column may list the nodes of a path. */
function alongLists(store: ReadonlyStore, shape: EdgeShape, values: readonly [string, Term][]): Site[] {
  const lists = values.filter(([, { kind }]) => kind === "list").map(([, list]) => list.children.slice(0, MOST_MARKED));
  return lists.flatMap((nodes) =>
    nodes.slice(1).flatMap((to, i) => store.find(shape.pattern("$from", "$to"), { from: nodes[i], to }, { limit: 1 })),
  );
}

/** These edges, and a few that branch off them. None closes a cycle, which would tangle the marked path. */
function around(store: ReadonlyStore, shape: EdgeShape, seeds: readonly Site[]): Site[] {
  const sites = new Map(seeds.map((site) => [idOf(site), site]));
  const most = sites.size + MOST_AROUND;
  const endsOf = ({ term }: Site): Term[] => [shape.partsOf(term)!.from, shape.partsOf(term)!.to];
  // A Map's iterator also visits what is added on the way, which makes this breadth first.
  const nodes = new Map(seeds.flatMap(endsOf).map((node) => [String(node), node]));
  for (const node of nodes.values()) {
    for (const pattern of [shape.pattern("$node", "_"), shape.pattern("_", "$node")]) {
      if (sites.size >= most) break;
      const isNew = (end: Term): boolean => !nodes.has(String(end));
      const site = store.find(pattern, { node }, { limit: TRIED_AT_NODE }).find((site) => endsOf(site).some(isNew));
      if (!site) continue;
      sites.set(idOf(site), site);
      for (const end of endsOf(site)) nodes.set(String(end), end);
    }
  }
  return [...sites.values()];
}

function drawn(sites: readonly Site[], shape: EdgeShape, marked: Set<string>, values: readonly [string, Term][]) {
  const nodes = new Map<string, { id: number; label: string; inMatch: boolean; tags: string[] }>();
  function nodeFor(term: Term, inMatch: boolean) {
    const tags = values.filter(([, value]) => value.equals(term)).map(([slot]) => slot);
    const node = nodes.get(String(term)) ?? { id: nodes.size, label: labelOf(term), inMatch, tags };
    nodes.set(String(term), node);
    node.inMatch ||= inMatch;
    return node;
  }
  const links = sites.map((site) => {
    const { from, to, cost } = shape.partsOf(site.term)!;
    const inMatch = marked.has(idOf(site));
    const [start, end] = [nodeFor(from, inMatch), nodeFor(to, inMatch)];
    const name = `${start.label} to ${end.label}`;
    return { key: site.key, name, inMatch, from: start.id, to: end.id, label: cost && labelOf(cost) };
  });
  // A cost or a count may equal a node's number by chance, so where a path is marked only its nodes get slots.
  for (const node of nodes.values()) if (marked.size > 0 && !node.inMatch && /^\d+$/.test(node.label)) node.tags = [];
  // Slots stand above their nodes and take no room, so the layout stays the same from row to row.
  const { boxes, curves, width, height } = arrangeFreely(
    Array.from(nodes.values(), ({ label }) => label.length),
    links,
  );
  return {
    nodes: Array.from(nodes.values(), (node) => ({ ...node, ...boxes[node.id] })),
    edges: links.map((link, id) => ({ ...link, ...curves[id] })),
    width,
    height,
  };
}
