// The functions for collections of formulas: distance, shape, eval and simplest.
import assert from "node:assert/strict";
import { assertAgree } from "../harness/agreement";
import type { Inputs } from "../harness/inputs";
import { isolated } from "../harness/isolated";
import { inTurns } from "../harness/measure";
import { atMost, faster, featured, middleRow, numeral, type Row } from "../harness/rows";
import * as egglog from "../peers/egglog";
import type { Evaluation, Point } from "../peers/livedag/formulas";

const livedag = isolated<typeof import("../peers/livedag/formulas")>(require.resolve("../peers/livedag/formulas"));
const mathjs = isolated<typeof import("../peers/mathjs")>(require.resolve("../peers/mathjs"));

const ROUNDS = 3;
const QUERIES = 5;
const POINTS = 100_000;
const FORMULA = "x^2 * sin(x) / sqrt(1 + x^2) + exp(-x / 2)";
const SATURATIONS = 9;

async function nearest(formulas: string[]): Promise<Row[]> {
  const rows = (await livedag.nearest(formulas, QUERIES)).map(([ours, theirs], i) => {
    assertAgree("the ten nearest", ours.keys, theirs.keys);
    const [detail, peer] = ["The ten nearest by `distance`", "computing every distance"];
    return faster(20, { detail, work: `query ${i + 1}`, peer, ours: ours.ms, theirs: theirs.ms, unit: "ms" });
  });
  return [featured(`The ten nearest by \`distance\`: the median of ${QUERIES} queries`, middleRow(rows)), ...rows];
}

async function grouping(formulas: string[], laws: string, { releasePath, alone }: Inputs): Promise<Row> {
  const totals = new Set<number>();
  const by = async (name: string, release?: string): Promise<number> => {
    const { ms, rows } = await livedag.group(formulas, name, laws, release);
    totals.add(rows);
    return ms;
  };
  // Each takes seconds, so one round is enough.
  const [ours, theirs] = [await by("shape"), alone ? undefined : await by("canonical", releasePath)];
  assert.equal(totals.size, 1, "The groups do not add up to the same number of formulas.");
  const peer = `\`canonical\` in ${releasePath ? "the release" : "this build"}`;
  return faster(1, { work: `Group by \`shape\` ${laws}`.trim(), peer, ours, theirs, unit: "ms" });
}

/** The two take turns. Their values may differ by rounding, which a few formulas magnify. */
async function evaluation(work: string, alone: boolean, ...sides: (() => Promise<Evaluation>)[]): Promise<Row> {
  const answers: number[][] = [];
  const measures = sides.map((side, i) => async () => {
    const { ms, values } = await side();
    answers[i] = values;
    return ms;
  });
  const [ours, theirs] = await inTurns(ROUNDS, alone ? measures.slice(0, 1) : measures);
  if (alone) return { work, ours, unit: "ms" };
  const agreeing = answers[0].map((value, i) =>
    Math.abs(value - answers[1][i]) <= 1e-6 * Math.max(1, Math.abs(value)) ? answers[1][i] : value,
  );
  assertAgree(work, agreeing, answers[1]);
  return faster(1, { work, peer: "mathjs, compiled", ours, theirs, unit: "ms" });
}

/** mathjs throws at an unknown function, and goes on in complex numbers. Both are slow, so neither is asked of it. */
async function evaluateAll(all: string[], alone: boolean): Promise<Row> {
  const points = [0.2, 0.3].map((least): Point =>
    Object.fromEntries(Array.from("abcdefghijklmnpqrstuvwxyzABCDFG", (name, i) => [name, least + ((i * 7) % 31) / 53])),
  );
  const formulas = await livedag.evaluable(all, points);
  return evaluation(
    `\`eval\` the ${numeral(formulas.length)} formulas that have a real value`,
    alone,
    () => livedag.evaluateAll(formulas, points),
    () => mathjs.evaluateAll(formulas, points),
  );
}

async function evaluateAt(alone: boolean): Promise<Row[]> {
  const xs = Array.from({ length: POINTS }, (_, i) => (i + 1) / 10_000);
  const row = await evaluation(
    `\`eval\` one formula at ${numeral(POINTS)} points`,
    alone,
    () => livedag.evaluateAt(FORMULA, xs),
    () => mathjs.evaluateAt(FORMULA, xs),
  );
  const [ours] = await inTurns(ROUNDS, [() => livedag.listAt(xs)]);
  const { peer, theirs, unit } = row;
  return [row, { work: "As many rows, with nothing computed", peer, ours, theirs, unit }];
}

async function saturation(alone: boolean): Promise<Row[]> {
  const [work, version] = ["`simplest`: saturate a sum of seven terms", alone ? undefined : egglog.egglogVersion()];
  const terms = [..."gdafcbe"];
  const ours = await livedag.saturate(terms, SATURATIONS);
  const theirs = version ? egglog.saturate(terms, SATURATIONS) : undefined;
  assertAgree(work, [ours.result], [terms.toSorted().join(" + ")]);
  // A sum for each ordered pair of disjoint subsets that are not empty.
  assertAgree(work, [3 ** 7 - 2 ** 8 + 1], theirs && [theirs.sums]);
  const absent = theirs || alone ? undefined : "`python3` has no egglog";
  const against = { peer: "egglog", theirs: theirs?.ms, unit: "ms", absent } as const;
  return [
    atMost(3, { work, ours: ours.ms, ...against }),
    { work: "`simplest`: the first such run in a process", ours: ours.first, ...against },
  ];
}

export async function run(inputs: Inputs): Promise<Row[]> {
  const { corpusFile, alone } = inputs;
  const formulas = await livedag.formulasOf(corpusFile);
  return [
    ...(await nearest(formulas)),
    await grouping(formulas, "", inputs),
    await grouping(formulas, "modulo algebra", inputs),
    await evaluateAll(formulas, alone),
    ...(await evaluateAt(alone)),
    ...(await saturation(alone)),
  ];
}
