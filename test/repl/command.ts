// The command as a process of its own. Where that makes no difference, in-process.ts is much quicker.
import { spawnSync } from "node:child_process";
import { closeSync, cpSync, existsSync, openSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import { dependencies, optionalDependencies } from "../../package.json";
import { printed } from "./call";
import { read, scratch } from "./scratch";

export const ROOT = join(__dirname, "..", "..");

/** It lies below node_modules so that the command finds the database drivers. */
const FOLDER = join(ROOT, "node_modules", ".cache", "livedag", `shell-${process.pid}`);

/** The command, bundled afresh from the source. */
export const COMMAND = join(FOLDER, "command", "main.js");

const REPLAYER = join(FOLDER, "replayer", "main.js");

/** As in the build, the program lies beside the launcher, whose cache makes all runs but the first quick. */
function bundle(entry: string, launcher: string) {
  const external = Object.keys({ ...dependencies, ...optionalDependencies }).filter((name) => name !== "ohm-js");
  buildSync({ entryPoints: [join(ROOT, "repl/launcher.ts")], outfile: launcher, format: "cjs" });
  buildSync({
    entryPoints: { shell: join(ROOT, entry) },
    outdir: dirname(launcher),
    bundle: true,
    platform: "node",
    external,
    alias: { rxjs: join(ROOT, "node_modules", "rxjs", "dist", "esm", "index.js") },
    supported: { "dynamic-import": false },
  });
}

beforeAll(() => bundle("repl/main.ts", COMMAND));
afterAll(() => rmSync(FOLDER, { recursive: true, force: true, maxRetries: 3 }));

/** Node would read these certificates at each start, which takes as long as most tests do. */
export const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** Runs a program in the test's folder, and waits for its end. */
export function spawned(program: string, args: string[], input: string | Uint8Array = "") {
  const options = { input, env, cwd: scratch(), encoding: "utf8", maxBuffer: 1 << 28, timeout: 50_000 } as const;
  const { status, stdout, stderr } = spawnSync(program, args, options);
  return { status, stdout, stderr };
}

export const livedag = (args: string[], input?: string | Uint8Array) =>
  spawned(process.execPath, [COMMAND, ...args], input);

export const linesOf = (args: string[], input?: string | Uint8Array) => printed(livedag(args, input));

/**
 * Runs the lines of a transcript that start with "> " or "… " as a piped script that goes on after an error, and gives
 * the transcript as it came out. The folder that it runs in has the data files of `examples`.
 *
 * @example
 * expect(replay(transcript)).toBe(transcript.trimEnd());
 */
export function replay(transcript: string) {
  if (!existsSync(REPLAYER)) bundle("test/repl/replayer.ts", REPLAYER);
  for (const name of ["algebra.dag", "formulas.txt", "integrals.csv", "integrals-revised.csv", "trains.csv", "shop"]) {
    cpSync(join(ROOT, "examples", name), scratch(`examples/${name}`), { recursive: true });
  }
  const file = openSync(scratch(".transcript"), "w");
  const options = { input: transcript, env, cwd: scratch(), timeout: 50_000 };
  spawnSync(process.execPath, [REPLAYER], { ...options, stdio: ["pipe", file, file] });
  closeSync(file);
  return read(".transcript").trimEnd();
}

/** Waits until `check` stops throwing. */
export async function eventually<T>(check: () => T): Promise<T> {
  for (const deadline = Date.now() + 20_000; ; await new Promise((resolve) => setTimeout(resolve, 50))) {
    try {
      return check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
