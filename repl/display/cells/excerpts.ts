// The source text of a row's parts, on one line each.
import type { Path, Term } from "../../../src/index";
import { escaped } from "../text";
import { asCode, type Locator, type Site } from "../../code/sources";

/** A node may be a whole file, so even a pipe gets only the start of its text. */
const LONGEST = 200;

/** `text` on one line, cut if it is long. */
export function excerpt(text: string): string {
  const start = text.slice(0, 20 * LONGEST);
  const line = start.replace(/\s*[\n\r\t]\s*/g, " ").trim();
  const isCut = line.length > LONGEST || start.length < text.length;
  return escaped(isCut ? `${line.slice(0, LONGEST).replace(/[\ud800-\udbff]$/, "")}…` : line);
}

/** A syntax tree, or a list of them, as code. Any other term has none. */
export function codeExcerpt(value: Term): string | undefined {
  const texts = (value.kind === "list" ? value.children.slice(0, LONGEST) : [value]).map(asCode);
  if (texts.length === 0 || texts.includes(undefined)) return undefined;
  return excerpt(value.kind === "list" ? `[${texts.join(", ")}]` : texts[0]!);
}

/** The source text of a slot's value, if that is a node, or a run of nodes, within one of the row's `sites`. */
export function excerptOf(value: Term, sites: readonly Site[], locate: Locator): string | undefined {
  const nodes = value.kind === "list" ? value.children : [value];
  if (nodes.length === 0 || !nodes.every((node) => node.kind === "record" && node.head)) return undefined;
  for (const site of sites) {
    if (!locate(site)) continue;
    const texts = nodes.slice(0, LONGEST).map((node) => {
      const path = pathTo(node, site);
      return path && locate({ key: site.key, path, term: node })?.text;
    });
    if (texts.includes(undefined)) continue;
    return excerpt(value.kind === "list" ? `[${texts.join(", ")}]` : texts[0]!);
  }
  return undefined;
}

/** The path of the highest node that equals `wanted`, at or below the site. */
function pathTo(wanted: Term, site: Site): Path | undefined {
  const open: { term: Term; step?: string | number; parent?: number }[] = [{ term: site.term }];
  for (const [index, { term }] of open.entries()) {
    if (term.equals(wanted)) {
      const steps: (string | number)[] = [];
      for (let at = open[index]; at.parent !== undefined; at = open[at.parent]) steps.push(at.step!);
      return [...site.path, ...steps.reverse()];
    }
    for (const [step, child] of term.fields ?? term.children.entries()) {
      if (child.kind === "record" || child.kind === "list") open.push({ term: child, step, parent: index });
    }
  }
  return undefined;
}
