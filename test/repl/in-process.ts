// The command inside the test's own process, with pipes for its standard streams. It can open no database.
// Import this before anything of the shell, which must see the stand-in for node:fs.
import { written } from "./standard-streams";
import { Readable } from "node:stream";
import { nodeSession } from "../../repl/node-session";
import { runShell } from "../../repl/shell";
import { type Outcome, printed } from "./call";
import { scratch } from "./scratch";

export async function livedag(args: string[], input = ""): Promise<Outcome> {
  const before = process.cwd();
  written.fill("");
  Object.defineProperty(process, "stdin", { value: Readable.from([Buffer.from(input)]), configurable: true });
  process.chdir(scratch());
  try {
    const status = await runShell(nodeSession(), args);
    return { status, stdout: written[1], stderr: written[2] };
  } finally {
    process.chdir(before);
  }
}

export const linesOf = async (args: string[], input?: string) => printed(await livedag(args, input));
