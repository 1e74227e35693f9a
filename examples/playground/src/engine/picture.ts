import { compile, outline, type Path, type Row, Store, TermNode } from "livedag";
import { idsOf } from "./answer";
import { brief } from "./brief";
import type { Collection } from "./collection";
import { nodesUsed, slotsNaming, summaryOf } from "./derivation";
import { excerpt, type Shown } from "./excerpt";
import { interrupt } from "./interruption";
import { arrange, type Box, type Link } from "./layout";
import { nodesAlong } from "./nodes";
import { queryOf } from "./rule";
import { slotPlaces } from "./slot-places";

/** What the user has chosen to see. With nothing chosen, it is the first match. */
export interface Choice {
  readonly key?: string;
  readonly match?: string;
  /** The root to show if nothing is chosen and nothing matches. */
  readonly otherwise?: string;
  /** The node to draw from, and how many of its children to skip. */
  readonly zoom?: { readonly path: Path; readonly skip: number };
}

interface Paint {
  inMatch?: boolean;
  /** The slot whose value this node is part of. */
  slot?: string;
  /** The slots that stand at this very node. */
  tags?: string[];
}

export interface DrawnNode extends Box, Paint {
  readonly label: string;
  /** From the picture's top. */
  readonly path: Path;
  readonly children: readonly number[];
  readonly shared: boolean;
  /** If some children are not drawn: how many to skip to see the next ones. */
  readonly more?: { readonly skip: number };
}

export interface DrawnEdge extends Link, Paint {
  readonly d: string;
  /** Where the label stands. */
  readonly x?: number;
  readonly y?: number;
}

export interface Picture {
  readonly key: string;
  readonly version: number;
  readonly match?: string;
  /** The path to the first node. */
  readonly top: Path;
  readonly text: string;
  readonly nodes: readonly DrawnNode[];
  readonly edges: readonly DrawnEdge[];
  readonly width: number;
  readonly height: number;
  /** Why the query does not match this root, or why the chosen fact of a view holds. */
  readonly why?: string;
}

const LEVELS_ABOVE_MATCH = 6;

/** The drawing of the chosen root, with a match of the query `text` if there is one. An empty store has none. */
export function picture(collection: Collection, text: string, limit: number, choice: Choice): Picture | undefined {
  const { store } = collection;
  const query = queryOf(text);
  const rows = query ? collection.rows(query, limit) : [];
  if (query && outline(query, collection.views).sites === 0) return placeless(collection, rows, choice);
  const key = firstStored(store, [choice.key, rows[0]?.key, choice.otherwise]);
  if (key === undefined) return undefined;

  const ids = idsOf(rows, true);
  const chosen = ids.indexOf(choice.match ?? "");
  const index = chosen >= 0 ? chosen : rows.findIndex((row) => row.key === key);
  const row = rows[index] ?? (rows.length === limit ? unlisted(store, query, key) : undefined);

  const root = TermNode.from(store.get(key)!);
  const path = choice.zoom?.path ?? row?.path ?? [];
  const along = nodesAlong(root, path);
  const trail = along.slice(choice.zoom ? -1 : -1 - LEVELS_ABOVE_MATCH);
  const shown = excerpt(trail, choice.zoom?.skip ?? 0);
  const diagnosis = query && !row ? store.why(query, key) : undefined;
  return {
    key,
    version: store.version,
    match: ids[index],
    top: path.slice(0, along.length - trail.length),
    text: brief(store.get(key)!, 300),
    why: diagnosis && diagnosis.reason + (diagnosis.hint ? ` Hint: ${diagnosis.hint}.` : ""),
    ...draw(shown, row ? paints(shown, root, query, row) : new Map()),
  };
}

function firstStored(store: Store, keys: readonly (string | undefined)[]): string | undefined {
  return keys.find((key) => key !== undefined && store.has(key)) ?? store.keys().next().value;
}

/** The drawing for rows that are no stored nodes. If the chosen one is a view's fact, it shows the derivation. */
function placeless({ store, views }: Collection, rows: readonly Row[], choice: Choice): Picture | undefined {
  const ids = idsOf(rows, false);
  const index = Math.max(0, ids.indexOf(choice.match ?? ""));
  const row = rows.at(index);
  const why = row?.term.kind === "call" && views.includes(row.term.head!) ? store.whyFact(String(row.term)) : undefined;
  const first = why?.derivation.flatMap(({ sites }) => sites)[0];
  const key = firstStored(store, [choice.key, first?.key, choice.otherwise]);
  if (key === undefined) return undefined;

  const root = TermNode.from(store.get(key)!);
  const along = nodesAlong(root, choice.zoom?.path ?? []);
  const painted = new Map<TermNode, Paint>();
  for (const node of why ? nodesUsed(why, key, root) : []) {
    const tags = slotsNaming(node, row!);
    painted.set(node, { inMatch: true, ...(tags.length > 0 && { tags, slot: tags[0] }) });
  }
  return {
    key,
    version: store.version,
    match: ids[index],
    top: choice.zoom?.path.slice(0, along.length - 1) ?? [],
    text: brief(store.get(key)!, 300),
    why: why && summaryOf(why),
    ...draw(excerpt(along.slice(-1), choice.zoom?.skip ?? 0), painted),
  };
}

/** A row in a root that the listed rows do not reach. It is found in that root alone, and `why` confirms it. */
function unlisted(store: Store, query: string, key: string): Row | undefined {
  const alone = new Store({ interrupt });
  alone.put(key, store.get(key)!);
  return alone.find(query, {}, { limit: 1 }).find((row) => store.why(query, key, row.path).matches);
}

function paints(shown: Map<TermNode, Shown>, root: TermNode, query: string, row: Row): Map<TermNode, Paint> {
  const painted = new Map([...shown.keys()].map((node): [TermNode, Paint] => [node, {}]));
  const { patterns } = compile(query);
  const matches = (row.sites ?? [row]).flatMap(({ key, path }, source) =>
    key === row.key ? { node: nodesAlong(root, path).at(-1)!, pattern: patterns[source] } : [],
  );
  const places = matches.flatMap(({ pattern, node }) => slotPlaces(pattern, node, row.bindings));
  const values = new Set(places.filter(({ headOnly }) => !headOnly).map(({ node }) => node));
  const flood = (from: TermNode, paint: Paint, stops?: Set<TermNode>): void => {
    const reached = new Set(shown.has(from) ? [from] : []);
    for (const node of reached) {
      Object.assign(painted.get(node)!, paint);
      for (const edge of shown.get(node)!.edges) if (!stops?.has(edge.node)) reached.add(edge.node);
    }
  };
  for (const { node } of matches) flood(node, { inMatch: true });
  for (const { slot, node, headOnly } of places) {
    const paint = painted.get(node);
    if (!paint || paint.tags?.includes(slot)) continue;
    paint.tags = [...(paint.tags ?? []), slot];
    if (headOnly) paint.slot = slot;
    // One slot's value may lie inside another's, and keeps its own colour there.
    else flood(node, { slot }, values);
  }
  return painted;
}

function labelOf(node: TermNode): string {
  if (node.kind === "list") return "[ ]";
  if (node.kind === "record") return brief(node.label, 26) || "{ }";
  return brief(node.isLeaf() ? node.toTerm() : node.label, 20);
}

function draw(shown: Map<TermNode, Shown>, painted: Map<TermNode, Paint>) {
  const order = [...shown.keys()];
  const entries = [...shown.values()];
  const folded = (id: number): boolean => entries[id].edges.length <= order[id].maxIndex();
  const labels = order.map((node, id) => labelOf(node) + (folded(id) ? " …" : ""));
  const links = entries.flatMap(({ edges }, from) =>
    edges.map(({ step, node }) => {
      return { from, to: order.indexOf(node), label: typeof step === "string" ? brief(step, 16) : undefined };
    }),
  );
  const tagged = labels.map((label, id) => [...(painted.get(order[id])?.tags ?? []), label].join(" ?"));
  const { boxes, curves, width, height } = arrange(
    tagged.map(({ length }) => length),
    links,
  );
  const nodes = entries.map(({ path, edges, skipped }, id): DrawnNode => {
    const next = edges.length + skipped;
    return {
      ...boxes[id],
      ...painted.get(order[id]),
      label: labels[id],
      path,
      children: links.filter(({ from }) => from === id).map(({ to }) => to),
      shared: links.filter(({ to }) => to === id).length > 1,
      more: folded(id) ? { skip: id === 0 && next <= order[id].maxIndex() ? next : 0 } : undefined,
    };
  });
  const edges = links.map((link, id): DrawnEdge => {
    const [{ inMatch, slot }, to] = [nodes[link.from], nodes[link.to]];
    return { ...link, ...curves[id], inMatch: inMatch && to.inMatch, slot: slot === to.slot ? slot : undefined };
  });
  return { nodes, edges, width, height };
}
