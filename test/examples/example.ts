import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const repository = join(__dirname, "../..");

// An example runs as its README says: through ts-node, on the built package.
const command = (file, args) => [require.resolve("ts-node/dist/bin.js"), join("examples", file), ...args];

export function runExample(file, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, command(file, args), {
    cwd: repository,
    encoding: "utf8",
  });
  return { status, lines: stdout.split("\n").slice(0, -1), stderr };
}

/** A folder that lasts as long as the calling test file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "livedag-example-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}
