// Puts the views among a store's definitions into its catalog.
import { LivedagError } from "../../dag/error";
import type { Catalog } from "../../query/plan/views/catalog";
import { parseView } from "../../query/syntax/parser";
import type { Definition } from "./definition";

/** The catalog with these views. If one is refused, it throws. */
export function withViews(catalog: Catalog, views: readonly Definition[]): Catalog {
  if (views.length === 0) return catalog;
  return catalog.with(views.flatMap(({ bodies }) => bodies.map((body) => parseView(body, catalog.language.syntax))));
}

/** The catalog with these views. One that is refused keeps its error, for the queries that read it. */
export function withViewsOrFaults(catalog: Catalog, views: readonly Definition[]): Catalog {
  try {
    return withViews(catalog, views);
  } catch (error) {
    if (!(error instanceof LivedagError)) throw error;
    // Each try builds a whole catalog, so the few that are at fault are found by halving.
    const half = views.length >> 1;
    if (half > 0) return withViewsOrFaults(withViewsOrFaults(catalog, views.slice(0, half)), views.slice(half));
    const [{ name, bodies }] = views;
    const { code, reason, at, hint } = error;
    const named = at && bodies.includes(at.text) ? { ...at, file: `<view ${name}>` } : at;
    return catalog.withFault(name, new LivedagError(code, reason, { at: named, hint }));
  }
}
