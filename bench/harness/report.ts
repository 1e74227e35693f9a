import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { egglogVersion } from "../peers/egglog";
import { maudeVersion } from "../peers/maude";
import type { Inputs } from "./inputs";
import { PEERS } from "./peers";
import { numeral, type Row } from "./rows";

const TIMES = ["µs", "ms", "s"];

const figure = (value: number): string => value.toLocaleString("en-US", { maximumSignificantDigits: 3 });

function amount(value: number | undefined, unit = ""): string {
  if (value === undefined) return "";
  const larger = TIMES.includes(unit) && TIMES[TIMES.indexOf(unit) + 1];
  return larger && value >= 1000 ? amount(value / 1000, larger) : `${figure(value)} ${unit}`;
}

/** livedag's figure over the peer's, or where livedag takes less time, the peer's over livedag's. */
function ratio({ ours = NaN, theirs = NaN, unit = "ms" }: Row): string {
  if (!Number.isFinite(ours / theirs)) return "";
  if (!TIMES.includes(unit)) return `${figure(ours / theirs)}×`;
  return ours < theirs ? `${figure(theirs / ours)}× faster` : `${figure(ours / theirs)}× as long`;
}

const COLUMNS: Record<string, (row: Row) => string | undefined> = {
  work: (row) => row.work,
  rows: (row) => (row.rows === undefined ? "" : numeral(row.rows)),
  livedag: (row) => amount(row.ours, row.unit),
  against: (row) => (row.theirs === undefined && !row.absent ? "" : row.peer),
  "its figure": (row) => amount(row.theirs, row.unit),
  ratio: (row) => row.absent ?? ratio(row),
  target: (row) => row.target,
  met: (row) => (row.met === undefined ? "" : row.met ? "yes" : "**no**"),
};

/** Padded as Prettier would, with the columns that have something in them. */
function table(rows: readonly Row[], leftOut: string): string {
  const columns = Object.entries(COLUMNS)
    .filter(([title]) => title !== leftOut)
    .map(([title, cell]) => [title, ...rows.map((row) => (cell(row) ?? "").replaceAll("|", "\\|"))])
    .filter((cells) => cells.slice(1).some(Boolean))
    .map((cells) => {
      const width = Math.max(...cells.map((cell) => cell.length));
      return cells.toSpliced(1, 0, "-".repeat(width)).map((cell) => cell.padEnd(width));
    });
  return columns[0].map((_, line) => `| ${columns.map((cells) => cells[line]).join(" | ")} |`).join("\n");
}

/** What the results are measured on. */
export function conditions({ corpusFile, rulesPath }: Inputs, runs: number): string {
  const cpu = os.cpus()[0]?.model.trim() ?? os.arch();
  const peers = [...PEERS, ["Maude", maudeVersion()], ["egglog", egglogVersion()]].filter(([, version]) => version);
  return [
    `- Hardware: ${cpu}, ${os.availableParallelism()} cores, ${Math.round(os.totalmem() / 2 ** 30)} GiB; ` +
      `${os.type()}, Node ${process.versions.node}.`,
    `- Peers: ${peers.map((peer) => peer.join(" ")).join(", ")}.`,
    `- Data: the corpus \`${path.basename(corpusFile)}\` (${figure(fs.statSync(corpusFile).size / 1e6)} MB), ` +
      `and the rule sets in \`${path.basename(rulesPath)}\`.`,
    `- Each row is ${runs === 1 ? "from one run" : `the median of ${runs} runs`}.`,
  ].join("\n");
}

/** A part's results as Markdown: the main table, and a table for each kind of detail. */
export function report(part: string, rows: readonly Row[]): string {
  const under = (title: string | undefined): Row[] => rows.filter((row) => row.detail === title);
  const titles = [...new Set(rows.map((row) => row.detail))].filter(Boolean);
  return [
    `## ${part}`,
    table(under(undefined), "rows"),
    ...titles.flatMap((title) => [`### ${title}`, table(under(title), "against")]),
  ].join("\n\n");
}
