const { fork } = require("node:child_process");
const { once } = require("node:events");
const path = require("node:path");
require("./typescript.cjs");

/**
 * Calls a function that `file` exports, in a new process: one with no other work's heap, caches or compiled code.
 * Node's own flags are passed on, so `node --cpu-prof bench/run.cjs find` leaves a profile of each process.
 */
async function isolated(file, name, argument) {
  const child = fork(__filename, [file, name], {
    execArgv: [...new Set([...process.execArgv, "--expose-gc"])],
    env: { ...process.env, NODE_ENV: "production" },
    serialization: "advanced",
    // Standard output is for the report alone.
    stdio: ["ignore", 2, 2, "ipc"],
  });
  let answer;
  child.once("message", (message) => (answer = message));
  child.send({ argument });
  const [status, signal] = await once(child, "close");
  if (!answer) throw new Error(`${name} in ${path.basename(file)} ended with ${signal ?? `status ${status}`}.`);
  if ("failure" in answer) throw new Error(answer.failure);
  return answer.value;
}

async function serve(file, name) {
  const [{ argument }] = await once(process, "message");
  let answer;
  try {
    answer = { value: await require(file)[name](argument) };
  } catch (error) {
    answer = { failure: error.stack };
  }
  // A peer's timers would keep the process alive.
  process.send(answer, () => process.exit());
}

module.exports = { isolated };

if (require.main === module) serve(...process.argv.slice(2));
