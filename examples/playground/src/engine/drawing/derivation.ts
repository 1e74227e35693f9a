// A fact of a view is no stored node. What the drawing shows of it are the nodes that it is derived from.
import { LivedagError, type Row, type Store, type TermNode } from "livedag";
import { brief } from "../brief";
import type { Collection } from "../collection/collection";
import { outerTokens } from "../shell/query-part";
import { edgesOf, nodesAlong } from "./nodes";

export type Derivation = ReturnType<Store["whyFact"]>;

/** The edges of the query's first path source: a view's name or a query in parentheses, and any `within`. */
function alongOf(query: string): string {
  const tokens = [...outerTokens(query)];
  const along = tokens.findIndex(({ token }) => token === "along");
  const last = tokens[along + (tokens[along + 2]?.token === "within" ? 3 : 1)];
  return along < 0 || !last ? "" : query.slice(tokens[along].index, last.index + last.token.length);
}

/** Why a row holds, if it is the fact of a view or of a path source. */
export function derivationOf({ store, parameters }: Collection, query: string, row: Row): Derivation | undefined {
  if (row.term.kind !== "call") return undefined;
  const semicolon = [...outerTokens(query)].findLast(({ token }) => token === ";");
  const start = semicolon ? semicolon.index + 1 : 0;
  const isPath = /^(?:reach|shortest|paths|component|strong_component)$/.test(row.term.head!);
  const fact = `${query.slice(0, start)} ${row.term} ${isPath ? alongOf(query.slice(start)) : ""}`;
  try {
    const why = store.whyFact(fact, parameters);
    return why.holds ? why : undefined;
  } catch (error) {
    // The row may be an element of a list, which is no fact.
    if (error instanceof LivedagError && error.code !== "interrupted") return undefined;
    throw error;
  }
}

/** The nodes of `root` that a derivation rests on, with those of their children that its facts name. */
export function nodesUsed({ derivation }: Derivation, key: string, root: TermNode): Set<TermNode> {
  const used = new Set<TermNode>();
  for (const { fact, sites } of derivation) {
    const names = fact.children.map(String);
    for (const { path } of sites.filter((site) => site.key === key)) {
      const site = nodesAlong(root, path).at(-1)!;
      used.add(site);
      for (const { node } of edgesOf(site)) if (names.includes(node.label)) used.add(node);
    }
  }
  return used;
}

/** One sentence, with the facts that come straight from stored nodes. */
export function summaryOf({ derivation }: Derivation): string {
  const first = derivation.filter(({ premises }) => premises.length === 0);
  const given = derivation.length > 1 ? first.map(({ fact }) => fact) : first[0].sites.map(({ term }) => term);
  return brief(`${derivation.at(-1)!.fact} follows from ${given.join(", ") || "its definition"}.`, 300);
}

/** The slots of a row whose value is the name of `node`. */
export function slotsNaming(node: TermNode, { bindings }: Row): string[] {
  return Object.keys(bindings).filter((slot) => bindings[slot].name === node.label);
}
