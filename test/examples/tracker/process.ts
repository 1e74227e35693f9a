import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { repository } from "../example";

/** Runs what `npm run tracker -- ARGS` does. `kill` gives it no chance to tidy up. */
export async function startTracker(args = [], port = "0") {
  const child = spawn(process.execPath, ["examples/tracker/start.mjs", "--port", port, ...args], {
    cwd: repository,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = once(child, "exit");
  const failed = ended.then(() => Promise.reject(new Error("The tracker has not started.")));
  const [line] = await Promise.race([once(createInterface(child.stdout), "line"), failed]);
  const url = /http\S+/.exec(line)[0];
  return { url, port: new URL(url).port, kill: () => (child.kill("SIGKILL"), ended) };
}
