// Ten copies of the corpus against one. Each copy has symbols of its own, or the store would hold them all as one.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { linesOf } from "../data/corpus";
import { temporaryFolder } from "../harness/folder";
import type { Inputs } from "../harness/inputs";
import { isolated } from "../harness/isolated";
import { atMost, numeral, type Row } from "../harness/rows";

const livedag = isolated<typeof import("../peers/livedag/store")>(require.resolve("../peers/livedag/store"));

const COPIES = 10;
/** A name that is no head, and no exponent of a number. */
const SYMBOL = /(?<![\w.])[A-Za-z_]\w*(?![\w(])/g;

function writeCopies(corpusFile: string, folder: string): string[] {
  const text = linesOf(corpusFile).join("\n");
  return Array.from({ length: COPIES }, (_, copy) => {
    const file = path.join(folder, `copy${copy}.txt`);
    fs.writeFileSync(file, text.replace(SYMBOL, `$&${copy}`));
    return file;
  });
}

export async function run({ corpusFile }: Inputs): Promise<Row[]> {
  const folder = temporaryFolder();
  const files = writeCopies(corpusFile, folder);
  const [one, all] = [await livedag.load(files.slice(0, 1)), await livedag.load(files)];
  assert.deepEqual([all.roots, all.nodes], [COPIES * one.roots, COPIES * one.nodes]);
  assert.ok(all.distinct > 0.9 * COPIES * one.distinct, "The copies have too many subterms in common.");
  const [nodes, distinct] = [all.nodes, all.distinct].map(numeral);
  const row = (work: string, field: "ms" | "megabytes", unit: "ms" | "MB"): Row =>
    atMost(COPIES, { work, peer: "a tenth of it", ours: all[field], theirs: one[field], unit });
  return [
    row(`Load ten times the corpus: ${nodes} nodes, ${distinct} distinct`, "ms", "ms"),
    row("Memory that ten times the corpus holds", "megabytes", "MB"),
  ];
}
