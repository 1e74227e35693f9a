// The command as a process of its own. Where that makes no difference, in-process.ts is much quicker.
import { spawnSync } from "node:child_process";
import { closeSync, cpSync, existsSync, openSync, rmSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { printed } from "./call";
import { read, scratch } from "./scratch";

export const ROOT = join(__dirname, "..", "..");

/** The command, bundled afresh from the source. It lies below node_modules so that it finds the database drivers. */
export const COMMAND = join(ROOT, "node_modules", ".cache", "livedag", `shell-${process.pid}.js`);

const REPLAYER = COMMAND.replace(/\.js$/, "-replayer.js");

function bundle(entry: string, outfile: string) {
  const external = ["acorn", "astring", "chokidar", "ignore", "oxc-parser", "papaparse", "better-sqlite3", "pg"];
  const alias = { rxjs: join(ROOT, "node_modules", "rxjs", "dist", "esm", "index.js") };
  buildSync({ entryPoints: [join(ROOT, entry)], outfile, bundle: true, platform: "node", external, alias });
}

beforeAll(() => bundle("repl/main.ts", COMMAND));
afterAll(() => [COMMAND, REPLAYER].forEach((file) => rmSync(file, { force: true })));

/** Node would read these certificates at each start, which takes as long as most tests do. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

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
  for (const name of ["formulas.txt", "integrals.csv", "shop"]) {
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
