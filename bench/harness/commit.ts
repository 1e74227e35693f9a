// Measuring against another commit of livedag.
import { execFileSync, execSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { temporaryFolder } from "./folder";
import { median } from "./measure";
import type { Row } from "./rows";

const BENCH = path.dirname(__dirname);
const ROOT = path.dirname(BENCH);
const BUILDS = path.join(process.env.XDG_CACHE_HOME || path.join(os.homedir(), ".cache"), "livedag-bench");

/** The short hash of a commit, given by its hash, a tag or a branch. */
export function commitNamed(name: string): string {
  const args = ["rev-parse", "--verify", "--quiet", "--short", "--end-of-options", `${name}^{commit}`];
  const { status, stdout } = spawnSync("git", args, { cwd: ROOT, encoding: "utf8" });
  if (status !== 0) throw new Error(`Git finds no commit called ${name}.`);
  return stdout.trim();
}

/** A built commit, with a copy of this benchmark in it. */
export interface Commit {
  readonly hash: string;
  /** The folder of the benchmark that runs a part there. */
  benchFor(part: string): string;
}

/** The folder of a commit's build, which is made once for each version of Node, since it holds native modules. */
function checkoutOf(hash: string): string {
  const checkout = path.join(BUILDS, `${hash}-node${process.versions.node}`);
  if (fs.existsSync(checkout)) return checkout;
  console.error(`Building ${hash}. It is kept in ${checkout}.`);
  fs.mkdirSync(BUILDS, { recursive: true });
  // It gets its name last, so that a build that was cut short is never taken for a whole one.
  const stage = temporaryFolder(BUILDS);
  const archive = path.join(temporaryFolder(), "commit.tar");
  execFileSync("git", ["archive", "--output", archive, hash], { cwd: ROOT });
  execFileSync("tar", ["-xf", archive, "-C", stage]);
  // Installing runs the script `prepare`, which builds.
  execSync("npm ci --include=dev --no-audit --no-fund", { cwd: stage, stdio: ["ignore", 2, 2] });
  if (!fs.existsSync(checkout)) fs.renameSync(stage, checkout);
  return checkout;
}

/** Builds a commit unless that has been done, and copies this benchmark into it for the time of this run. */
export function withBenchmark(hash: string): Commit {
  const checkout = checkoutOf(hash);
  const bench = temporaryFolder(checkout);
  const peers = path.join(BENCH, "node_modules");
  fs.cpSync(BENCH, bench, { recursive: true, filter: (source) => source !== peers });
  fs.symlinkSync(peers, path.join(bench, "node_modules"), "junction");
  // `tracker` drives the commit's own example app, whose functions only the commit's own benchmark knows.
  return { hash, benchFor: (part) => (part === "tracker" ? path.join(checkout, "bench") : bench) };
}

const titleOf = ({ detail, work }: Row): string => (detail ? `${detail}: ${work}` : work);

/** The median figure of the work with this title. A size or a count in a title may differ from one build to another. */
function figureOf(title: string, rows: readonly Row[]): number | undefined {
  const withoutNumbers = (text: string): string => text.replace(/\d[\d,.]*/g, "");
  const same = rows.filter((row) => titleOf(row) === title);
  const alike = rows.filter((row) => withoutNumbers(titleOf(row)) === withoutNumbers(title));
  const found = new Set(alike.map(titleOf)).size === 1 ? alike : same;
  return median(found.flatMap(({ ours }) => ours ?? []));
}

/**
 * A row for each kind of work in a part, with livedag's median figure now and at a commit, from the rows of all runs.
 * A summary is left out for its details, since it may stand for one query now and for another then. `absent` says why
 * the commit has no rows, if so.
 */
export function againstCommit(hash: string, now: readonly Row[], then: readonly Row[], absent: string): Row[] {
  const detail = `Against livedag at ${hash}`;
  if (then.length === 0) return [{ detail, work: "The whole part", absent }];
  const measured = now.filter((row) => !row.summary && row.ours !== undefined);
  return Array.from(new Map(measured.map((row) => [titleOf(row), row.unit])), ([work, unit]) => {
    const [ours, theirs] = [figureOf(work, now), figureOf(work, then)];
    return { detail, work, ours, theirs, unit, absent: theirs === undefined ? "not measured there" : undefined };
  });
}
