import { fork } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import path from "node:path";

/** The flag with which a new process can load TypeScript. */
export const LOADER = `--require=${require.resolve("../run.cjs")}`;

type Answer = { value: unknown } | { failure: string };

/** The functions of a module, as they are called in another process. */
type Isolated<Module> = {
  readonly [Name in keyof Module]: Module[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/**
 * The functions that `file` exports. Each call runs in a new process: one with no other work's heap, caches or compiled
 * code. Node's own flags are passed on, so `node --cpu-prof bench/run.cjs find` leaves a profile of each process.
 *
 * @example
 * const mathjs = isolated<typeof import("../peers/mathjs")>(require.resolve("../peers/mathjs"));
 * const { ms } = await mathjs.load(corpusFile);
 */
export function isolated<Module>(file: string): Isolated<Module> {
  const get =
    (_: object, name: string) =>
    (...args: unknown[]) =>
      call(file, name, args);
  return new Proxy({}, { get }) as Isolated<Module>;
}

async function call(file: string, name: string, args: unknown[]): Promise<unknown> {
  const child = fork(__filename, [file, name], {
    execArgv: [...new Set([...process.execArgv, LOADER, "--expose-gc"])],
    env: { ...process.env, NODE_ENV: "production" },
    serialization: "advanced",
    // Standard output is for the report alone.
    stdio: ["ignore", 2, 2, "ipc"],
  });
  let answer: Answer | undefined;
  child.once("message", (message: Answer) => (answer = message));
  child.send(args);
  const [status, signal] = await once(child, "close");
  if (!answer) throw new Error(`${name} in ${path.basename(file)} ended with ${signal ?? `status ${status}`}.`);
  if ("failure" in answer) throw new Error(answer.failure);
  return answer.value;
}

async function serve(file: string, name: string): Promise<void> {
  const [args] = await once(process, "message");
  let answer: Answer;
  try {
    answer = { value: await createRequire(__filename)(file)[name](...args) };
  } catch (error) {
    answer = { failure: String((error as Error).stack) };
  }
  // A peer's timers would keep the process alive.
  process.send!(answer, () => process.exit());
}

if (require.main === module) serve(process.argv[2], process.argv[3]);
