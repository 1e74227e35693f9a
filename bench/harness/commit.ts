// Measuring against another commit of livedag.
import { execFileSync, execSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { temporaryFolder } from "./folder";
import type { Row } from "./rows";

const BENCH = path.dirname(__dirname);
const ROOT = path.dirname(BENCH);

/** The short hash of a commit, given by its hash, a tag or a branch. */
export function commitNamed(name: string): string {
  const args = ["rev-parse", "--verify", "--quiet", "--short", "--end-of-options", `${name}^{commit}`];
  const { status, stdout } = spawnSync("git", args, { cwd: ROOT, encoding: "utf8" });
  if (status !== 0) throw new Error(`Git finds no commit called ${name}.`);
  return stdout.trim();
}

/** Builds a commit in a temporary folder. It gets this benchmark in place of its own, and that folder is returned. */
export function benchmarkAt(commit: string): string {
  console.error(`Building ${commit}.`);
  const checkout = temporaryFolder();
  const archive = path.join(temporaryFolder(), "commit.tar");
  execFileSync("git", ["archive", "--output", archive, commit], { cwd: ROOT });
  execFileSync("tar", ["-xf", archive, "-C", checkout]);
  // Installing runs the script `prepare`, which builds.
  execSync("npm ci --include=dev --no-audit --no-fund", { cwd: checkout, stdio: ["ignore", 2, 2] });
  const bench = path.join(checkout, "bench");
  const peers = path.join(BENCH, "node_modules");
  fs.rmSync(bench, { recursive: true, force: true });
  fs.cpSync(BENCH, bench, { recursive: true, filter: (source) => source !== peers });
  fs.symlinkSync(peers, path.join(bench, "node_modules"), "junction");
  return bench;
}

/** A row for each of a part's main rows, with livedag's figure at `commit` in place of the peer's. */
export function againstCommit(commit: string, now: readonly Row[], then: readonly Row[]): Row[] {
  const [ours, theirs] = [now, then].map((rows) => rows.filter((row) => !row.detail && row.ours !== undefined));
  return ours.map(({ work, ours: figure, unit }, i) => {
    // A title may name a figure or the worst case, and so differ. Then the row is known by its place.
    const twin = theirs.length === ours.length ? theirs[i] : theirs.find((row) => row.work === work);
    const absent = twin ? undefined : "not measured there";
    return { detail: `Against livedag at ${commit}`, work, ours: figure, theirs: twin?.ours, unit, absent };
  });
}
