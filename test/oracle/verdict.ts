import type { Row, Store, Term } from "../../src/index";
import { Oracle } from "./oracle";
import { plain } from "./order";
import type { Row as OracleRow } from "./select";

/** A term as a tree, with its numbers and its fields as they are written. */
function spelled(term: Term): string {
  if (term.fields) return `${term.head}{${[...term.fields].map(([name, child]) => `${name}: ${spelled(child)}`)}}`;
  if (term.kind === "list") return `[${term.children.map(spelled)}]`;
  return term.kind === "call" ? `${term.head}(${term.children.map(spelled)})` : String(term);
}

function show(sites: readonly Pick<Row, "key" | "path">[], term: Term, bindings: [string, Term][]): string {
  const values = bindings.map(([name, value]) => `${name}=${spelled(value)}`).sort();
  return `${sites.map(({ key, path }) => key + JSON.stringify(path)).join(" ")} ${plain(term)} | ${values.join(", ")}`;
}

/** The rows that the oracle finds in this store, as text. */
export function expectedIn(store: Store, oracle: Oracle): string[] {
  return oracle
    .answer([...store.keys()].map((key) => [key, store.get(key)]))
    .map(({ sites, term, bound }: OracleRow) => {
      const bindings = [...bound].filter(([, node]) => node).map(([name, node]): [string, Term] => [name, node.term]);
      return show(sites, term, bindings);
    });
}

/** One of the product's rows, as `expectedIn` shows it. */
export const found = (row: Row): string =>
  show(row.sites ?? (row.key === "" ? [] : [row]), row.term, Object.entries(row.bindings));

/** The rows that a query should have, and those that it does have. */
export function verdictOn(store: Store, query: string): { expected: string[]; found: string[] } {
  return { expected: expectedIn(store, new Oracle({ query })), found: store.find(query).map(found) };
}
