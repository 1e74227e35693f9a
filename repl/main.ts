import { nodeSession } from "./node-session";
import { runShell } from "./shell";

const session = nodeSession();

// What a timer or a driver throws reaches no statement. It spoils a script, but must not cost a person their store.
process.on("uncaughtException", (error: NodeJS.ErrnoException) => {
  const terminalGone = error.code === "EIO" || error.code === "EPIPE";
  if (!terminalGone) session.output.error(error);
  if (terminalGone || !session.keyboard) process.exit(1);
});

void runShell(session, process.argv.slice(2)).then((status) => process.exit(status));
