// What the option `locate` is given, and gives.
import type { Path } from "../dag/path";
import type { Term } from "../dag/term";

/** What is known of where a node stands in its source. */
export interface Position {
  readonly line?: number;
  readonly column?: number;
  readonly text?: string;
}

/**
 * Finds a node in its source. `term` is the node at `path` in `root`; or for a run of elements, their list, with the path
 * of the list that they are in.
 *
 * @example
 * const store = new Store({ locate: ({ key, path }) => locate(sources.get(key), path, { name: key }) });
 * store.find('?n @ js"f($_)" select line(?n) as ?line');
 */
export type Locate = (node: { key: string; root: Term; path: Path; term: Term }) => Position | undefined;
