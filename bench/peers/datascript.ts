// A node is an entity. Its "shape" is a number that equal subterms share, so a repeated slot is a plain join.
import { parse, type Term } from "../../dist/index.js";
import { timed } from "../harness/measure";
import { peer } from "../harness/peers";
import type { Answer } from "../harness/queries";

export interface DataScript {
  empty_db(): unknown;
  init_db(datoms: unknown[][], schema: object): unknown;
  datoms(db: unknown, ...components: string[]): unknown[];
  q<T>(query: string, ...inputs: unknown[]): T[];
}

interface Schema {
  /** The attribute that leads to a child. */
  edge(label: string, index: number): string;
  /** Whether that attribute implies the parent's label. */
  readonly labelsEdges: boolean;
}

interface Clause {
  readonly text: string;
  /** The number of datoms that it reads. */
  readonly reads: number;
  /** The entities that it names. */
  readonly names: number[];
}

const datascript = peer<DataScript>("datascript");

/** What a node is apart from its children. `2.` and `2` have one label. */
const labelOf = (term: Term): string =>
  `${term.kind} ${term.kind === "number" ? term.toJS() : (term.head ?? term.name ?? term.value)} ${term.children.length}`;

/** Two ways to store a tree. */
const SCHEMAS = {
  plain: { edge: (label, index) => `child${index}`, labelsEdges: false },
  /** DataScript scans a whole attribute for each clause that has no constant, so many small attributes suit it. */
  split: { edge: (label, index) => `${label} ${index}`, labelsEdges: true },
} satisfies Record<string, Schema>;

function database(lines: string[], { edge }: Schema): { db: unknown; lineOf(entity: number): number } {
  const schema: Record<string, object> = { label: { ":db/index": true } };
  const nodes = lines.map((text, line) => ({ term: parse(text), line, firstChild: 0, shape: 0 }));
  const datoms: unknown[][] = [];
  const shapes = new Map<string, number>();
  for (const node of nodes) {
    node.firstChild = nodes.length;
    for (const term of node.term.children) nodes.push({ term, line: node.line, firstChild: 0, shape: 0 });
  }
  // Children stand after their parents, so they have their shapes first.
  for (let at = nodes.length - 1; at >= 0; at--) {
    const { term, firstChild } = nodes[at];
    const label = labelOf(term);
    const below = term.children.map((_, index) => {
      schema[edge(label, index)] = { ":db/valueType": ":db.type/ref" };
      datoms.push([at + 1, edge(label, index), firstChild + index + 1]);
      return nodes[firstChild + index].shape;
    });
    const shape = `${below} ${label}`;
    if (!shapes.has(shape)) shapes.set(shape, shapes.size);
    nodes[at].shape = shapes.get(shape)!;
    datoms.push([at + 1, "label", label], [at + 1, "shape", nodes[at].shape]);
  }
  return { db: datascript.init_db(datoms, schema), lineOf: (entity) => nodes[entity - 1].line };
}

/** The clauses for a pattern. */
function clausesOf(query: string, db: unknown, { edge, labelsEdges }: Schema): Clause[] {
  const slots: string[] = query.match(/\?\w+/g) ?? [];
  const size = (...components: string[]): number => datascript.datoms(db, ...components).length;
  const clauses: Clause[] = [];
  const terms = [parse(query.replace(/\?\w+/g, "`$&`"))];
  for (const [at, term] of terms.entries()) {
    const add = (attribute: string, value: string, reads: number, ...others: number[]) =>
      clauses.push({ text: `[?e${at} ${JSON.stringify(attribute)} ${value}]`, reads, names: [at, ...others] });
    const { name = "" } = term;
    if (slots.includes(name)) {
      const repeated = slots.indexOf(name) !== slots.lastIndexOf(name);
      if (repeated) add("shape", `?slot-${name.slice(1)}`, Infinity);
      continue;
    }
    const label = labelOf(term);
    if (!labelsEdges || term.children.length === 0) add("label", JSON.stringify(label), size(":avet", "label", label));
    term.children.forEach((child, index) => {
      const [attribute, entity] = [edge(label, index), terms.push(child) - 1];
      add(attribute, `?e${entity}`, size(":aevt", attribute), entity);
    });
  }
  return clauses;
}

/** DataScript joins in the order written. So: the most selective clause first, then always one that is connected. */
function datalog(query: string, db: unknown, schema: Schema): string {
  const waiting = clausesOf(query, db, schema).sort((a, b) => a.reads - b.reads || 0);
  const ordered = waiting.splice(0, 1);
  while (waiting.length > 0) {
    const named = ordered.flatMap(({ names }) => names);
    const next = waiting.findIndex(({ names }) => names.some((name) => named.includes(name)));
    ordered.push(...waiting.splice(next, 1));
  }
  return `[:find [?e0 ...] :where ${ordered.map(({ text }) => text).join(" ")}]`;
}

export function find(lines: string[], queries: string[], schema: keyof typeof SCHEMAS): Answer[] {
  datascript.q('[:find ?e :where [?e "nothing"]]', datascript.empty_db());
  const { db, lineOf } = database(lines, SCHEMAS[schema]);
  const texts = queries.map((query) => datalog(query, db, SCHEMAS[schema]));
  return texts.map((text) => {
    const { ms, value } = timed(() => datascript.q<number>(text, db));
    return { ms, found: value.map(lineOf).sort((a, b) => a - b) };
  });
}
