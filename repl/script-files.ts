// Scripts that come from a file or from standard input.
import { realpathSync, statSync } from "node:fs";
import { formatOf, LivedagError } from "../src/index";
import { readBytes, reading } from "./disk/paths";
import { runScript } from "./runner";
import { statementsOf } from "./script/reader";
import { statementsFrom } from "./script/stream";
import type { Session } from "./session";

export async function runFile(session: Session, file: string): Promise<void> {
  if (reading(file, (path) => statSync(path)).isDirectory()) {
    throw new LivedagError("not-a-script", `${file} is a folder, not a script.`, { hint: `write --load ${file}` });
  }
  const bytes = readBytes(file);
  if (bytes.toString("latin1", 0, 16) === "SQLite format 3\0") {
    throw new LivedagError("not-a-script", `${file} is a database, not a script.`, { hint: `write --db ${file}` });
  }
  // A pipe has no real path, and cannot be read twice either.
  const id = file.startsWith("/dev/") ? file : reading(file, (path) => realpathSync(path));
  if (session.scripts.has(id)) throw new LivedagError("script-cycle", `The script ${file} reads itself.`);
  session.scripts.add(id);
  try {
    await runScript(session, statementsOf(file, bytes));
  } catch (error) {
    if (!(error instanceof LivedagError) || !looksLikeData(file, error)) throw error;
    const hint = `this file is run as a script; to load it as data, write --load ${file}`;
    throw new LivedagError(error.code, error.reason, { at: error.at, hint });
  } finally {
    session.scripts.delete(id);
  }
}

function looksLikeData(file: string, { code, at, hint }: LivedagError): boolean {
  if (code !== "unknown-command" || at?.file !== file) return false;
  return (formatOf(file) ?? "dag") !== "dag" && !hint?.startsWith("did you mean");
}

/** Runs the statements on standard input as they arrive. */
export async function runStandardInput(session: Session): Promise<void> {
  if (session.inputTaken) return;
  session.inputTaken = true;
  for await (const statements of statementsFrom("<stdin>", process.stdin)) {
    await runScript(session, statements);
    if (session.ended) return;
  }
}
