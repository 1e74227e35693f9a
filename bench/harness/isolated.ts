import { fork } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import path from "node:path";

/** The flag with which a new process can load TypeScript. */
export const LOADER = `--require=${require.resolve("../run.cjs")}`;

/** The variable that tells a process by when its own calls must end, in milliseconds since 1970. */
const DEADLINE = "LIVEDAG_BENCH_DEADLINE";
/** A process must stop those that it has started before it is stopped itself, so their deadline is this much earlier. */
const GRACE_MS = 2000;

/** A call was stopped at its deadline. A commit's copy of the benchmark has a class of its own, so the name tells. */
export class Overdue extends Error {
  override name = "Overdue";
}

type Answer = { value: unknown } | { failure: string; isOverdue: boolean };

/** The functions of a module, as they are called in another process. */
type Isolated<Module> = {
  readonly [Name in keyof Module]: Module[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/**
 * The functions that `file` exports. Each call runs in a new process: one with no other work's heap, caches or compiled
 * code. Node's own flags are passed on, so `node --cpu-prof bench/run.cjs find` leaves a profile of each process.
 * A call that is still running at the `deadline` is stopped, with the calls that it has made.
 *
 * @example
 * const mathjs = isolated<typeof import("../peers/mathjs")>(require.resolve("../peers/mathjs"));
 * const { ms } = await mathjs.load(corpusFile);
 */
export function isolated<Module>(file: string, deadline = Number(process.env[DEADLINE] ?? Infinity)): Isolated<Module> {
  const get =
    (_: object, name: string) =>
    (...args: unknown[]) =>
      call(file, name, args, deadline);
  return new Proxy({}, { get }) as Isolated<Module>;
}

async function call(file: string, name: string, args: unknown[], deadline: number): Promise<unknown> {
  const child = fork(__filename, [file, name], {
    execArgv: [...new Set([...process.execArgv, LOADER, "--expose-gc"])],
    env: { ...process.env, NODE_ENV: "production", [DEADLINE]: String(deadline - GRACE_MS) },
    timeout: deadline === Infinity ? undefined : Math.max(1, Math.ceil(deadline - Date.now())),
    killSignal: "SIGKILL",
    serialization: "advanced",
    // Standard output is for the report alone.
    stdio: ["ignore", 2, 2, "ipc"],
  });
  let answer: Answer | undefined;
  child.once("message", (message: Answer) => (answer = message));
  child.send(args);
  const [status, signal] = await once(child, "close");
  const called = `${name} in ${path.basename(file)}`;
  if (!answer && child.killed) throw new Overdue(`${called} was stopped at its deadline.`);
  if (!answer) throw new Error(`${called} ended with ${signal ?? `status ${status}`}.`);
  if ("failure" in answer) throw new (answer.isOverdue ? Overdue : Error)(answer.failure);
  return answer.value;
}

async function serve(file: string, name: string): Promise<void> {
  const [args] = await once(process, "message");
  let answer: Answer;
  try {
    answer = { value: await createRequire(__filename)(file)[name](...args) };
  } catch (error) {
    answer = { failure: String((error as Error).stack), isOverdue: (error as Error).name === "Overdue" };
  }
  // A peer's timers would keep the process alive.
  process.send!(answer, () => process.exit());
}

if (require.main === module) serve(process.argv[2], process.argv[3]);
