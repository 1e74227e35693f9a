import { closeSync, openSync } from "node:fs";
import { version } from "../package.json";
import { loadCode } from "./files/load-code";
import { Report } from "./checks/report";
import { reportProblems } from "./commands/defining/checks";
import { applyEdits } from "./commands/patches";
import { type CommandLine, readCommandLine, usage } from "./command-line";
import { MEMORY } from "./database/database";
import { isTerminal } from "./display/standard-output";
import { loadFunctions } from "./files/functions";
import { load } from "./files/load";
import { Follower } from "./follow/follower";
import { runScript } from "./runner";
import { runFile, runStandardInput } from "./script-files";
import { statementsOfOptions } from "./script/reader";
import type { Session } from "./session";

const [SUCCESS, FAILURE, WRONG_CALL] = [0, 1, 2];

/** Does all that the command line asks for, short of reading statements from standard input. */
async function prepare(session: Session, commandLine: CommandLine): Promise<void> {
  if (commandLine.json) session.results.mode = "json";
  if (commandLine.report) session.report = new Report(commandLine.report, (line) => session.output.text(line));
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
    // A person has seen each error, and has gone on.
    session.foundError = session.watchers.failed = false;
  } else {
    await prepare(session, commandLine);
    if (commandLine.readsInput && !session.ended) await runStandardInput(session);
  }
  return finish(session, commandLine);
}

/** Does what the command line asks for at the end, and gives the exit status. */
async function finish(session: Session, { diff, write }: CommandLine): Promise<number> {
  session.prompted = false;
  if (diff || write || session.report) await session.rollBack();
  // A report without findings must not mean that nothing was checked.
  if (session.report?.hasRun === false) reportProblems(session, undefined);
  if (session.watchers.failed || session.foundError) {
    if (diff || write) session.output.warn(`After an error, nothing is ${write ? "written" : "printed as a patch"}.`);
    return FAILURE;
  }
  if (diff || write) await applyEdits(session, { diff, write });
  return SUCCESS;
}

/** Carries out one call of the command, closes the session, and gives the exit status. */
export async function runShell(session: Session, args: readonly string[]): Promise<number> {
  const { output } = session;
  let commandLine: CommandLine | undefined;
  try {
    commandLine = readCommandLine(args);
    if (!commandLine.show) {
      const status = await serve(session, commandLine);
      session.report?.finish(true);
      output.flush();
      return status;
    }
    output.line(commandLine.show === "help" ? usage() : version);
    output.flush();
    return SUCCESS;
  } catch (error) {
    session.report?.finish(false);
    output.error(error);
    if (commandLine) return FAILURE;
    output.note("livedag --help lists the options.");
    return WRONG_CALL;
  } finally {
    await session.close().catch((error: unknown) => output.error(error));
  }
}
