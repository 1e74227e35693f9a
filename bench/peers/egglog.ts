// egglog, the e-graph engine in Rust, through its Python package: `micromamba install -c conda-forge egglog`.
import { spawnSync } from "node:child_process";
import { median } from "../harness/measure";

function python(script: string, ...args: string[]): string | undefined {
  const { status, stdout } = spawnSync("python3", ["-c", script, ...args], { encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

/** Undefined where the `python3` on the path has no egglog. */
export function egglogVersion(): string | undefined {
  return python("from importlib.metadata import version; print(version('egglog'))");
}

/** Only the engine's own run is on the clock: not Python's start, nor reading the program. */
const RUN = `
import sys, time
from egglog.bindings import EGraph
for _ in range(int(sys.argv[2])):
    graph = EGraph()
    program = graph.parse_program(sys.argv[1])
    start = time.perf_counter()
    outputs = graph.run_program(*program)
    print(1000 * (time.perf_counter() - start), outputs[1].size)
`;

/** The median time to saturate a sum under commutativity and associativity and to extract it, and the e-graph's sums. */
export function saturate(terms: string[], runs: number): { ms: number; sums: number } {
  const sum = terms.map((name) => `(Symbol "${name}")`).reduce((left, right) => `(Add ${left} ${right})`);
  const program = `
    (datatype Term (Symbol String) (Add Term Term))
    (rewrite (Add a b) (Add b a))
    (birewrite (Add (Add a b) c) (Add a (Add b c)))
    (let $sum ${sum})
    (run 100)
    (print-size Add)
    (extract $sum)`;
  const output = python(RUN, program, String(runs));
  if (output === undefined) throw new Error("egglog failed.");
  const lines = output.split("\n").map((line) => line.split(" ").map(Number));
  return { ms: median(lines.map(([ms]) => ms)), sums: lines[0][1] };
}
