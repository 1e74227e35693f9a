import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";

// A temporary folder for one test file, and other processes that work in it.

const ROOT = join(__dirname, "../..");
const folder = mkdtempSync(join(tmpdir(), "livedag-"));
chmodSync(folder, 0o755);
afterAll(() => rmSync(folder, { recursive: true, force: true }));

/** The path of a file that is not there yet, alone in its folder. */
export const newPath = () => join(mkdtempSync(join(folder, "case-")), "store.db");

const env = { ...process.env, NODE_PATH: join(ROOT, "node_modules") };

/** A program that runs `script` with `openStore`, `connect` and `say`. */
function programOf(script: string): string {
  const outfile = join(folder, "livedag.cjs");
  if (!existsSync(outfile)) {
    const stdin = { contents: 'export * from "./src/sqlite"; export * from "./src/postgres";', resolveDir: ROOT };
    buildSync({ stdin, outfile, bundle: true, platform: "node", external: ["better-sqlite3", "pg"] });
  }
  return `const { openStore, connect } = require(${JSON.stringify(outfile)});
    const say = (value) => require("node:fs").writeSync(1, JSON.stringify(value) + "\\n");
    (async () => { ${script} })();`;
}

/** Starts a process that runs `script`. `limit` is a ulimit, such as "-f 100". */
export function start(script: string, limit?: string) {
  const node = [process.execPath, "-e", programOf(script)];
  const [command, ...args] = limit ? ["sh", "-c", `ulimit ${limit} && exec "$@"`, "sh", ...node] : node;
  const child = spawn(command, args, { env, cwd: folder, stdio: ["ignore", "pipe", "inherit"] });
  let output = "";
  child.stdout.on("data", (chunk) => (output += chunk));
  const ended = once(child, "close").then(([status]) => ({
    status,
    said: output
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line)),
  }));
  return { spoke: Promise.race([once(child.stdout, "data"), ended]), ended, kill: () => child.kill("SIGKILL") };
}

/** Runs `script` in another process, which must succeed, and gives what it said. */
export async function run(script: string, limit?: string) {
  const { status, said } = await start(script, limit).ended;
  expect(status).toBe(0);
  return said;
}

/** Runs `script` in another process, while no timer of this one fires. */
export function runBlocking(script: string): void {
  expect(spawnSync(process.execPath, ["-e", programOf(script)], { env, encoding: "utf8" }).stderr).toBe("");
}
