import { closeSync, openSync } from "node:fs";
import { version } from "../package.json";
import { loadCode } from "./files/load-code";
import { type CommandLine, readCommandLine, usage } from "./command-line";
import { MEMORY } from "./database/open";
import { isTerminal } from "./display/output";
import { loadFunctions } from "./files/functions";
import { load } from "./files/load";
import { Follower } from "./follow/follower";
import { runFile, runScript, runStandardInput } from "./runner";
import { statementsOfOptions } from "./script/reader";
import type { Session } from "./session";

const [SUCCESS, FAILURE, WRONG_CALL] = [0, 1, 2];

/** Does all that the command line asks for, short of reading statements from standard input. */
async function prepare(session: Session, commandLine: CommandLine): Promise<void> {
  if (commandLine.json) session.results.mode = "json";
  session.budget = commandLine.budget;
  session.parameters = commandLine.parameters;
  session.functions = await loadFunctions(commandLine.functions);
  await session.open(commandLine.database ?? MEMORY, commandLine.searchPath);
  if (commandLine.follows) session.follower = new Follower(session);
  if (commandLine.loads.length > 0) await load(session, commandLine.loads, commandLine.loadOptions);
  else session.loadDefaults = commandLine.loadOptions;
  if (commandLine.projects.length > 0) await loadCode(session, commandLine.projects);
  for (const script of commandLine.scripts) {
    if (!session.ended) await (script === "-" ? runStandardInput(session) : runFile(session, script));
  }
  await runScript(session, statementsOfOptions(commandLine.statements));
}

/** Whether a person can type: on standard input, or at the terminal itself while a pipe brings the data. */
function hasKeyboard({ loads }: CommandLine): boolean {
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
async function serve(session: Session, commandLine: CommandLine): Promise<number> {
  if (commandLine.readsInput && hasKeyboard(commandLine)) {
    const { converse } = await import("./terminal/conversation.js");
    await converse(session, version, !isTerminal(0), () => prepare(session, commandLine));
    return SUCCESS;
  }
  await prepare(session, commandLine);
  if (commandLine.readsInput && !session.ended) await runStandardInput(session);
  return session.watchers.failed || session.foundError ? FAILURE : SUCCESS;
}

/** Carries out one call of the command, closes the session, and gives the exit status. */
export async function runShell(session: Session, args: readonly string[]): Promise<number> {
  const { output } = session;
  let commandLine: CommandLine | undefined;
  try {
    commandLine = readCommandLine(args);
    if (!commandLine.show) return await serve(session, commandLine);
    output.line(commandLine.show === "help" ? usage() : version);
    output.flush();
    return SUCCESS;
  } catch (error) {
    output.error(error);
    if (commandLine) return FAILURE;
    output.note("livedag --help lists the options.");
    return WRONG_CALL;
  } finally {
    await session.close().catch((error: unknown) => output.error(error));
  }
}
