import { Buckets } from "../dag/buckets";
import { identical } from "../dag/equality";
import { hashText, mix } from "../dag/hash";
import type { Row } from "../engine/rows/row";

type Rows = readonly Row[];

/**
 * A live query keeps the identity of its own rows, but `find` and each new subscription make theirs anew, which would
 * render every row again. This makes a function to pass a query's answers through. It pairs the rows of the first
 * answer with equal rows of `shown`, and gives the old objects in their place, in that answer and in all later ones.
 */
export function rowKeeper(shown: Rows = []): (rows: Rows) => Rows {
  let twins: WeakMap<Row, Row> | undefined;
  return (rows) => {
    const known = (twins ??= twinsIn(shown, rows));
    const kept = rows.map((row) => known.get(row) ?? row);
    if (kept.length !== shown.length || kept.some((row, i) => row !== shown[i])) shown = kept;
    return Object.freeze(shown);
  };
}

/** Pairs rows with equal ones of `shown`, each of which serves once. */
function twinsIn(shown: Rows, rows: Rows): WeakMap<Row, Row> {
  const twins = new WeakMap<Row, Row>();
  const spare = new Buckets<Row>();
  shown.forEach((old, i) => {
    if (i < rows.length && equalRows(old, rows[i])) twins.set(rows[i], old);
    else spare.add(hashOf(old), old);
  });
  for (const row of rows) {
    const twin = twins.has(row) ? undefined : spare.find(hashOf(row), (old) => equalRows(old, row));
    if (!twin) continue;
    spare.delete(hashOf(twin), twin);
    twins.set(row, twin);
  }
  return twins;
}

function hashOf({ key, path, term, bindings }: Row): number {
  const place = hashText(hashText(term.hash, key), path.join());
  return Object.values(bindings).reduce((hash, value) => mix(hash, value.hash), place);
}

function equalRows(a: Row, b: Row): boolean {
  const [names, sites, others] = [Object.keys(a.bindings), a.sites ?? [], b.sites ?? []];
  return (
    equalSites(a, b) &&
    names.length === Object.keys(b.bindings).length &&
    names.every((name) => Object.hasOwn(b.bindings, name) && identical(a.bindings[name], b.bindings[name])) &&
    sites.length === others.length &&
    sites.every((site, i) => equalSites(site, others[i]))
  );
}

type Site = Pick<Row, "key" | "path" | "term">;

function equalSites(a: Site, b: Site): boolean {
  return (
    a.key === b.key &&
    identical(a.term, b.term) &&
    a.path.length === b.path.length &&
    a.path.every((step, i) => step === b.path[i])
  );
}
