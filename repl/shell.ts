import { closeSync, openSync } from "node:fs";
import { version } from "../package.json";
import { loadCode } from "./code/load-code";
import { type Call, readCall, usage } from "./command-line";
import { MEMORY } from "./database/open";
import { isTerminal } from "./display/output";
import { load } from "./files/load";
import { Follower } from "./follow/follower";
import { runFile, runScript, runStandardInput } from "./runner";
import { statementsOf } from "./script/reader";
import type { Session } from "./session";

const [SUCCESS, FAILURE, WRONG_CALL] = [0, 1, 2];

/** Does all that the command line asks for, short of reading statements from standard input. */
async function prepare(session: Session, call: Call): Promise<void> {
  if (call.json) session.results.mode = "json";
  session.budget = call.budget;
  await session.open(call.database ?? MEMORY);
  if (call.follows) session.follower = new Follower(session);
  if (call.loads.length > 0) await load(session, call.loads, call.loadOptions);
  else session.loadDefaults = call.loadOptions;
  if (call.projects.length > 0) await loadCode(session, call.projects);
  for (const script of call.scripts) {
    if (!session.ended) await (script === "-" ? runStandardInput(session) : runFile(session, script));
  }
  for (const [i, text] of call.statements.entries()) {
    await runScript(session, statementsOf(call.statements.length > 1 ? `<-e ${i + 1}>` : "<-e>", text));
  }
}

/** Whether a person can type: on standard input, or at the terminal itself while a pipe brings the data. */
function hasKeyboard({ loads }: Call): boolean {
  if (isTerminal(0)) return true;
  if (!loads.includes("-") || !isTerminal(1)) return false;
  try {
    closeSync(openSync("/dev/tty", "r"));
    return true;
  } catch {
    return false;
  }
}

/** Gives the exit status. */
async function serve(session: Session, call: Call): Promise<number> {
  if (call.goesOn && hasKeyboard(call)) {
    const { converse } = await import("./terminal/conversation.js");
    await converse(session, version, !isTerminal(0), () => prepare(session, call));
    return SUCCESS;
  }
  await prepare(session, call);
  if (call.goesOn && !session.ended) await runStandardInput(session);
  return session.watchers.failed ? FAILURE : SUCCESS;
}

/** Carries out one call of the command, closes the session, and gives the exit status. */
export async function runShell(session: Session, args: readonly string[]): Promise<number> {
  const { output } = session;
  let call: Call | undefined;
  try {
    call = readCall(args);
    if (!call.show) return await serve(session, call);
    output.line(call.show === "help" ? usage() : version);
    output.flush();
    return SUCCESS;
  } catch (error) {
    output.error(error);
    if (call) return FAILURE;
    output.note("livedag --help lists the options.");
    return WRONG_CALL;
  } finally {
    await session.close().catch((error: unknown) => output.error(error));
  }
}
