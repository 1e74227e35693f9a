import { parse } from "acorn";
import { compile, LivedagError, outline, type Path, type Row, Store, TermNode } from "livedag";
import { brief } from "../brief";
import type { Collection } from "../collection/collection";
import { interrupt } from "../interruption";
import { idsOf } from "../rows/answer";
import { type Questions, questionsAbout } from "../rows/questions";
import { readBox } from "../shell/box";
import { derivationOf, nodesUsed, slotsNaming, summaryOf } from "./derivation";
import { excerpt } from "./excerpt";
import { nearestMiss } from "./near-miss";
import { type Network, networkAround } from "./network";
import { nodesAlong } from "./nodes";
import { draw, type Paint, paints, type Tree } from "./tree";

/** What the user has chosen to see. With nothing chosen, it is the first match. */
export interface Choice {
  readonly key?: string;
  readonly match?: string;
  /** The root to show if nothing is chosen and nothing matches. */
  readonly otherwise?: string;
  /** The node to draw from, and how many of its children to skip. */
  readonly zoom?: { readonly path: Path; readonly skip: number };
}

export interface Picture extends Tree {
  readonly key: string;
  readonly version: number;
  readonly match?: string;
  /** The path to the first node. */
  readonly top: Path;
  readonly text: string;
  /** Why the query does not match this root, or why the chosen fact holds. */
  readonly why?: string;
  /** If the root is an edge, the graph that it is part of. */
  readonly network?: Network;
  readonly questions?: Questions;
}

const LEVELS_ABOVE_MATCH = 6;

/** The drawing of the chosen root, with a match of the box's query if there is one. An empty store has none. */
export function picture(collection: Collection, text: string, limit: number, choice: Choice): Picture | undefined {
  const { store, parameters } = collection;
  const { query } = readBox(text);
  const rows = query ? collection.rows(query, limit) : [];
  if (query && outline(query, collection.views).sites === 0) return placeless(collection, query, rows, choice);
  const key = firstStored(collection, [choice.key, rows[0]?.key, choice.otherwise]);
  if (key === undefined) return undefined;

  const ids = idsOf(rows, true);
  const chosen = ids.indexOf(choice.match ?? "");
  const index = chosen >= 0 ? chosen : rows.findIndex((row) => row.key === key);
  const row = rows[index] ?? (query && rows.length === limit ? unlisted(collection, query, key) : undefined);

  const root = TermNode.from(store.get(key)!);
  const patterns = query ? patternsOf(query) : [];
  const tried = !row && patterns[0] && !/\bat\s+root\b/.test(query) ? nearestMiss(patterns[0], root) : [];
  const diagnosis = query && !row ? store.why(query, key, tried, parameters) : undefined;
  const path = choice.zoom?.path ?? row?.path ?? diagnosis?.path ?? [];
  const along = nodesAlong(root, path);
  const trail = along.slice(choice.zoom ? -1 : -1 - LEVELS_ABOVE_MATCH);
  const shown = excerpt(trail, choice.zoom?.skip ?? 0);
  const painted = row ? paints(shown, root, patterns, row) : new Map<TermNode, Paint>();
  if (diagnosis && !diagnosis.matches) painted.set(nodesAlong(root, diagnosis.path).at(-1)!, { missed: true });
  return {
    ...about(collection, key, path),
    match: ids[index],
    top: path.slice(0, along.length - trail.length),
    why: diagnosis && diagnosis.reason + (diagnosis.hint ? ` Hint: ${diagnosis.hint}.` : ""),
    network: networkAround(store, key, row),
    ...draw(shown, painted),
  };
}

function about(collection: Collection, key: string, path: Path) {
  const { store } = collection;
  const questions = questionsAbout(collection, key, path);
  return { key, version: store.version, text: brief(store.get(key)!, 300), questions };
}

/** `compile` knows no store, and so has no parser for a pattern that is written as code. Its slots stay unmarked. */
function patternsOf(query: string): readonly TermNode[] {
  try {
    return compile(query).patterns;
  } catch (error) {
    if (error instanceof LivedagError) return [];
    throw error;
  }
}

function firstStored({ store }: Collection, keys: readonly (string | undefined)[]): string | undefined {
  return keys.find((key) => key !== undefined && store.has(key)) ?? store.keys().next().value;
}

/** The drawing for rows that are no stored nodes. A fact shows its derivation, and a column `?key` leads to its root. */
function placeless(collection: Collection, query: string, rows: readonly Row[], choice: Choice): Picture | undefined {
  const { store } = collection;
  const ids = idsOf(rows, false);
  const index = Math.max(0, ids.indexOf(choice.match ?? ""));
  const row = rows.at(index);
  const why = row && derivationOf(collection, query, row);
  const first = why?.derivation.flatMap(({ sites }) => sites)[0];
  const key = firstStored(collection, [choice.key, first?.key, row?.bindings.key?.value, choice.otherwise]);
  if (key === undefined) return undefined;

  const root = TermNode.from(store.get(key)!);
  const along = nodesAlong(root, choice.zoom?.path ?? []);
  const painted = new Map<TermNode, Paint>();
  for (const node of why ? nodesUsed(why, key, root) : []) {
    const tags = slotsNaming(node, row!);
    painted.set(node, { inMatch: true, ...(tags.length > 0 && { tags, slot: tags[0] }) });
  }
  return {
    ...about(collection, key, []),
    match: ids[index],
    top: choice.zoom?.path.slice(0, along.length - 1) ?? [],
    why: why && summaryOf(why),
    network: networkAround(store, key, row, why),
    ...draw(excerpt(along.slice(-1), choice.zoom?.skip ?? 0), painted),
  };
}

/** A row in a root that the listed rows do not reach. It is found in that root alone, and `why` confirms it. */
function unlisted({ store, parameters }: Collection, query: string, key: string): Row | undefined {
  const alone = new Store({ interrupt, parseJavaScript: parse });
  alone.setDefinitions(store.definitions());
  alone.put(key, store.get(key)!);
  return alone.find(query, parameters, { limit: 1 }).find((row) => store.why(query, key, row.path, parameters).matches);
}
