// The queries that the page's buttons write into the box: like this one, simplest, and the common pattern.
import { outline, type Path, type Row, type Term } from "livedag";
import { ALGEBRA } from "../../samples";
import type { Collection } from "../collection/collection";
import { readBox } from "../shell/box";
import { idsOf } from "./answer";
import { latexOf } from "./latex";

export interface Questions {
  readonly like: string;
  readonly simplest: string;
}

/** A formula with a longer text would fill the box. */
const LONGEST = 2000;
const IS_NAME = /^[A-Z]\w*$/;

export const spelledHead = (head: string): string =>
  head === "" || IS_NAME.test(head) ? head : `\`${head.replace(/[`\\]/g, "\\$&")}\``;
export const spelledField = (name: string): string => (/^[a-z]\w*$/i.test(name) ? name : JSON.stringify(name));

/** The root's formula, and the pattern that finds its like in other roots. A record's is that of the field on `path`. */
function formulaIn(root: Term, path: Path): { formula: Term; pattern: string } | undefined {
  if (!root.fields) return root.kind === "call" ? { formula: root, pattern: "?f" } : undefined;
  const fields = [...root.fields].filter(([, value]) => value.kind === "call");
  const field = fields.find(([name]) => name === path[0]) ?? fields.find(([, value]) => latexOf(value));
  return field && { formula: field[1], pattern: `${spelledHead(root.head!)}{${spelledField(field[0])}: ?f}` };
}

/** What can be asked of the formula in a root, if it has one. */
export function questionsAbout({ store, session }: Collection, key: string, path: Path): Questions | undefined {
  const found = formulaIn(store.get(key)!, path);
  if (!found || String(found.formula).length > LONGEST) return undefined;
  const { formula, pattern } = found;
  const rules = session.definitions.names("rule").length > 0 ? "" : `.read ${ALGEBRA}\n`;
  const glob = JSON.stringify(key.replaceAll("*", "\\*"));
  return {
    like: `${pattern} at root select key(?f), ?f, distance(?f, term(${formula})) order by ?distance limit 10`,
    simplest: `${rules}find ${pattern} at root from ${glob} select key(?f), ?f, simplest(?f)`,
  };
}

/** A row of `select` is a record of its columns, of which the first formula or record is the one to compare. */
function subjectOf({ key, term, bindings }: Row): Term {
  return key === "" && term.kind === "record" ? (Object.values(bindings).find(({ arity }) => arity > 0) ?? term) : term;
}

/** The most specific pattern that matches all the chosen rows, if any of them is still there. */
export function commonPattern(collection: Collection, text: string, limit: number, chosen: readonly string[]) {
  const { query } = readBox(text);
  const rows = collection.rows(query, limit);
  const ids = idsOf(rows, outline(query, collection.views).sites > 0);
  const terms = rows.filter((_, i) => chosen.includes(ids[i])).map(subjectOf);
  const [{ bindings }] = collection.store.find("?t in $terms select generalize(?t) as ?pattern", { terms });
  return (bindings.pattern as Term | undefined)?.value;
}
