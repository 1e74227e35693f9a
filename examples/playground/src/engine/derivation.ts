// A fact of a view is no stored node. What the drawing shows of it are the nodes that it is derived from.
import type { Row, Store, TermNode } from "livedag";
import { brief } from "./brief";
import { edgesOf, nodesAlong } from "./nodes";

type Derivation = ReturnType<Store["whyFact"]>;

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
  const given = derivation.filter(({ premises }) => premises.length === 0).map(({ fact }) => String(fact));
  return brief(`${derivation.at(-1)!.fact} follows from ${given.join(", ")}.`, 300);
}

/** The slots of a row whose value is the name of `node`. */
export function slotsNaming(node: TermNode, { bindings }: Row): string[] {
  return Object.keys(bindings).filter((slot) => bindings[slot].name === node.label);
}
