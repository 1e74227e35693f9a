// The peers are installed only when the benchmark runs. So their types cannot be imported, and each user of a peer
// declares the part of its interface that it needs.
import { execSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const BENCH = path.dirname(__dirname);

const manifestIn = (folder: string): { version: string; dependencies: Record<string, string> } | undefined => {
  const file = path.join(folder, "package.json");
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, "utf8")) : undefined;
};

/** Each peer's package, and the version that it is pinned to. */
export const PEERS = Object.entries(manifestIn(BENCH)!.dependencies);

/** Installs the peers under bench, unless they are there at their pinned versions. */
export function installPeers(): void {
  if (PEERS.every(([name, version]) => manifestIn(path.join(BENCH, "node_modules", name))?.version === version)) return;
  console.error("Installing the peers under bench.");
  execSync("npm ci --prefix . --no-audit --no-fund", { cwd: BENCH, stdio: ["ignore", 2, 2] });
}

/** A peer's module. */
export const peer = <T>(name: string): T => createRequire(__filename)(name);

/** A peer's module, or nothing if it is not installed, or has no binary for this platform. */
export function optionalPeer<T>(name: string): T | undefined {
  try {
    return peer<T>(name);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "MODULE_NOT_FOUND") return undefined;
    throw error;
  }
}
