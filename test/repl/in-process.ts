// The command inside the test's own process, with pipes for its standard streams. It can open no database.
// Import this before anything of the shell, which must see the stand-in for node:fs.
import { Readable } from "node:stream";
import { nodeSession } from "../../repl/node-session";
import { runShell } from "../../repl/shell";
import { type Outcome, printed } from "./call";
import { scratch } from "./scratch";

let mockStreams: string[];

jest.mock("node:fs", () => ({
  ...jest.requireActual("node:fs"),
  fstatSync: () => ({ isCharacterDevice: () => false }),
  writeSync(fd: number, bytes: Buffer) {
    mockStreams[fd] += bytes;
    return bytes.length;
  },
}));

export async function livedag(args: string[], input = ""): Promise<Outcome> {
  const before = process.cwd();
  mockStreams = ["", "", ""];
  Object.defineProperty(process, "stdin", { value: Readable.from([Buffer.from(input)]), configurable: true });
  process.chdir(scratch());
  try {
    const status = await runShell(nodeSession(), args);
    return { status, stdout: mockStreams[1], stderr: mockStreams[2] };
  } finally {
    process.chdir(before);
  }
}

export const linesOf = async (args: string[], input?: string) => printed(await livedag(args, input));
