// How fast LaTeX, Python and Mathematica are read: the corpus's formulas, written in each, from text to terms.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { readRoots, type Term, writeRoots } from "../../dist/index.js";
import type { Inputs } from "../harness/inputs";
import { isolated } from "../harness/isolated";
import { timed } from "../harness/measure";
import { atMost, featured, type Row, worstRow } from "../harness/rows";

const NOTATIONS = { latex: "LaTeX", python: "Python", mathematica: "Mathematica" };
/** How much of the corpus is taken. */
const CHARACTERS = 3e6;

interface Read {
  readonly ms: number;
  readonly megabytes: number;
  readonly roots: number;
}

function firstRoots(corpusFile: string): [string, Term][] {
  const text = readFileSync(corpusFile, "utf8");
  const end = text.indexOf("\n", CHARACTERS);
  return [...readRoots(end < 0 ? text : text.slice(0, end))];
}

/** Runs in a process of its own, so that the reader starts cold, as it does for a user. */
export function read(corpusFile: string, notation: string): Read {
  const bytes = Buffer.from(writeRoots(firstRoots(corpusFile), "lines", { notation }));
  const onWarning = (): void => {};
  const { ms, value: roots } = timed(
    () => Array.from(readRoots(bytes, { notation, onWarning }), ([key]) => key).length,
  );
  return { ms, megabytes: bytes.length / 1e6, roots };
}

export async function run({ corpusFile }: Inputs): Promise<Row[]> {
  const cold = isolated<{ read: typeof read }>(__filename);
  const own = await cold.read(corpusFile, "livedag");
  const [speeds, ratios]: Row[][] = [[], []];
  for (const [notation, name] of Object.entries(NOTATIONS)) {
    const { ms, megabytes, roots } = await cold.read(corpusFile, notation);
    assert.equal(roots, own.roots);
    const work = `${name}, ${megabytes.toPrecision(2)} MB`;
    speeds.push(
      atMost(1, {
        detail: "Time to read a megabyte, against a second",
        work,
        peer: "a second",
        ours: ms / megabytes,
        theirs: 1000,
        unit: "ms",
      }),
    );
    ratios.push({
      detail: "Time to read the same formulas, against livedag's own notation",
      work,
      ours: ms,
      theirs: own.ms,
      unit: "ms",
    });
  }
  const slowest = worstRow(speeds);
  return [featured(`Read a megabyte, in the slowest notation (${slowest.work})`, slowest), ...speeds, ...ratios];
}
