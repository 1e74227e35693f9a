// What modulo algebra costs: patterns with ?a?, against the same patterns with plain slots under ac(+, *).
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { readRoots, Store } from "../../dist/index.js";
import type { Inputs } from "../harness/inputs";
import { median, timed } from "../harness/measure";
import { atMost, featured, type Row, worstRow } from "../harness/rows";

const PATTERNS = ["sqrt(?a? + ?b? * x)", "log(?a? + ?b? * x)", "(?a? + ?b? * x^2)^?p", "sin(?a? + ?b? * x^?n?)"];
const RUNS = 5;

export function run({ corpusFile }: Inputs): Row[] {
  const store = new Store();
  store.putAll(readRoots(readFileSync(corpusFile)));
  const rows = PATTERNS.map((pattern) => {
    const guard = Array.from(pattern.matchAll(/\?\w/g), ([slot]) => `not contains(${slot}, x)`).join(" and ");
    const queries = [`${pattern} modulo algebra`, `${pattern.replace(/(?<=\w)\?/g, "")} modulo ac(+, *)`];
    // The two take turns, so that a busy machine slows both alike.
    const runs = Array.from({ length: RUNS }, () =>
      queries.map((query) => timed(() => store.find(`${query} where ${guard}`).length)),
    );
    const [found, plainlyFound] = runs[0].map(({ value }) => value);
    assert.ok(found >= plainlyFound, `${pattern} finds fewer rows than its plain form`);
    const [ours, theirs] = queries.map((_, i) => median(runs.map((pair) => pair[i].ms)));
    const work = `\`${pattern}\`, ${found.toLocaleString("en-US")} rows against ${plainlyFound.toLocaleString("en-US")}`;
    return atMost(5, { detail: "Finding modulo algebra", work, peer: "ac(+, *)", ours, theirs, unit: "ms" });
  });
  return [featured("Find modulo algebra, the worst of 4 patterns", worstRow(rows)), ...rows];
}
