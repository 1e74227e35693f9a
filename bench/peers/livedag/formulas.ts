// livedag's side of the part `formulas`, and the baselines that are livedag too.
import { createRequire } from "node:module";
import * as current from "../../../dist/index.js";
import { linesOf } from "../../data/corpus";
import { median, timed } from "../../harness/measure";

const { parse, Store } = current;

/** A corpus's formulas: each line's term, or the first element of a record such as `[integrand, x, steps, result]`. */
export function formulasOf(corpusFile: string): string[] {
  return linesOf(corpusFile).map((line) => {
    const term = parse(line);
    return String(term.kind === "list" ? term.children[0] : term);
  });
}

function storeOf(formulas: string[], build = current): current.Store {
  const store = new build.Store();
  store.putAll(formulas.map((text, i) => [`k${i}`, text]));
  globalThis.gc!();
  return store;
}

/** The ten nearest to each of some formulas of 10 to 20 nodes, with the lower bounds and without, in turns. */
export function nearest(formulas: string[], count: number): { ms: number; keys: string[] }[][] {
  const store = storeOf(formulas);
  const sized = store.find("?f at root where size(?f) >= 10 and size(?f) <= 20");
  const queries = Array.from({ length: count }, (_, i) => String(sized[Math.floor((i * sized.length) / count)].term));
  // A sum has no lower bounds. Each run reads the query anew, so it finds no distance remembered.
  return queries.map((text) =>
    ["distance(?f, $q)", "distance(?f, $q) + 0"].map((key) => {
      const { ms, value } = timed(() => store.find(`?f at root order by ${key} limit 10`, { q: parse(text) }));
      return { ms, keys: value.map((row) => row.key) };
    }),
  );
}

/** Groups the formulas by a function. `release` is the folder of another build of livedag. */
export function group(formulas: string[], by: string, laws: string, release?: string): { ms: number; rows: number } {
  const store = storeOf(formulas, release ? createRequire(__filename)(release) : current);
  const { ms, value } = timed(() => store.find(`?f at root ${laws} select ${by}(?f) as ?form, count() as ?n`));
  return { ms, rows: value.reduce((sum, row) => sum + Number(row.values.n), 0) };
}

/** Values for the symbols of a corpus. */
export type Point = Record<string, number>;

/** The formulas that have a real value at both points, in their text. */
export function evaluable(formulas: string[], points: Point[]): string[] {
  const query = "?f at root where bound(eval(?f, $a)) and bound(eval(?f, $b))";
  return storeOf(formulas)
    .find(query, { a: points[0], b: points[1] })
    .map(({ term }) => String(term));
}

export interface Evaluation {
  readonly ms: number;
  readonly values: number[];
}

/** Each formula at each point. The last point is timed. */
export function evaluateAll(formulas: string[], points: Point[]): Evaluation {
  const store = storeOf(formulas);
  const runs = points.map((at) => timed(() => store.find("?f at root select eval(?f, $at) as ?v", { at })));
  const { ms, value } = runs.pop()!;
  return { ms, values: value.map((row) => Number(row.bindings.v)) };
}

/** One formula for each of many values of `x`. The second run is timed. */
export function evaluateAt(formula: string, xs: number[]): Evaluation {
  const store = new Store();
  store.put("points", xs);
  globalThis.gc!();
  const query = "?xs at root, ?x in ?xs select eval($f, {x: ?x}) as ?v";
  const [, { ms, value }] = [1, 2].map(() => timed(() => store.find(query, { f: parse(formula) })));
  return { ms, values: value.map((row) => Number(row.bindings.v)) };
}

/** The time for as many rows as `evaluateAt` gives, with nothing computed. */
export function listAt(xs: number[]): number {
  const store = new Store();
  store.put("points", xs);
  globalThis.gc!();
  return [1, 2].map(() => timed(() => store.find("?xs at root, ?x in ?xs select ?x as ?v").length))[1].ms;
}

/** The median time to saturate a sum under commutativity and associativity, that of the first run, and the smallest form. */
export function saturate(terms: string[], runs: number): { ms: number; first: number; result: string } {
  const results = Array.from({ length: runs }, () => {
    const store = new Store();
    store.define("rule swap: ?a + ?b <=> ?b + ?a", "rule group: ?a + ?b + ?c <=> ?a + (?b + ?c)");
    store.put("sum", terms.join(" + "));
    return timed(() => store.find("?f at root select simplest(?f) as ?s")[0].bindings.s);
  });
  return { ms: median(results.map(({ ms }) => ms)), first: results[0].ms, result: String(results[0].value) };
}
