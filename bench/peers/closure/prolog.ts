import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Graph, Pair, Timings } from "../../data/graphs";
import { temporaryFolder } from "../../harness/folder";
import { timedProcess } from "../../harness/measure";

// Incremental tabling evaluates again each whole table that an edit touches. So every vertex has a table of its own,
// and an edit costs the vertices that reach it, where one table for the closure would be computed from nothing.
const PROGRAM = `
:- table (reach/2, reached/2) as incremental.
:- dynamic([edge/2], [incremental(true)]).
reach(A, B) :- edge(A, B).
reach(A, C) :- reach(A, B), edge(B, C).
reached(A, N) :- aggregate_all(count, reach(A, _), N).
size(Size) :- aggregate_all(sum(N), (origin(A), reached(A, N)), Size).
edit(A, B) :- retract(edge(A, B)), size(Without), assertz(edge(A, B)), size(With), format("~d ~d~n", [Without, With]).
main :- size(_), get_time(Start), forall(cut(A, B), edit(A, B)), get_time(End), Ms is 1000 * (End - Start), writeln(Ms).
`;

const factsOf = (name: string, rows: string[][]): string[] =>
  rows.map((row) => `${name}(${row.map((vertex) => `'${vertex.replace(/['\\]/g, "\\$&")}'`)}).`);

export function measure({ edges, cuts }: Graph): Timings {
  if (spawnSync("swipl", ["--version"]).status !== 0) return { absent: "not installed" };
  const origins = [...new Set(edges.map(([from]: Pair) => from))].map((from) => [from]);
  const facts = [factsOf("edge", edges), factsOf("origin", origins), factsOf("cut", cuts)].flat();
  const file = join(temporaryFolder(), "closure.pl");
  writeFileSync(file, [PROGRAM, ...facts, ""].join("\n"));
  const { output } = timedProcess("swipl", ["-O", "--table-space=4g", "-g", "main", "-t", "halt", file]);
  const lines = output.trim().split("\n");
  return { cuts: { ms: Number(lines.pop()) / cuts.length, answers: lines } };
}
