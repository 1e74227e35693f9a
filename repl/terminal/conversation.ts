import { openSync } from "node:fs";
import { ReadStream } from "node:tty";
import { MEMORY } from "../database/database";
import { isTerminal } from "../display/standard-output";
import { listed } from "../display/text";
import { isInterruption } from "../interruption";
import { runScript } from "../runner";
import { statementsOf } from "../script/reader";
import type { Session } from "../session";
import { banner } from "./banner";
import { History } from "./editor/history";
import { Keyboard } from "./editor/keyboard";
import { Prompt } from "./editor/prompt";
import { editOutside } from "./external-editor";
import { dotted, StatementSyntax } from "./syntax";

/**
 * Runs `prepare`, and then statements from the prompt until the user leaves. Ctrl-C stops `prepare` too, and the
 * prompt follows. With `piped`, standard input holds data, and the keys come from the terminal itself.
 */
export async function converse(
  session: Session,
  version: string,
  piped: boolean,
  prepare: () => Promise<void>,
): Promise<void> {
  session.results.interactive = true;
  // Whatever feeds the pipe may need the terminal until it ends, to ask for a password or to be stopped.
  if (piped) await prepare();
  session.inputTaken = true;
  const keyboard = new Keyboard(piped ? new ReadStream(openSync("/dev/tty", "r")) : process.stdin);
  session.keyboard = keyboard;
  try {
    await keyboard
      .during(async () => (piped ? undefined : prepare()))
      .catch((error: unknown) => {
        if (!isInterruption(error)) throw error;
        session.output.error(error);
      });
    if (session.ended) return;
    session.output.note(banner(version, session.database, session.definitions.savedCount), 0);
    await takeStatements(session, keyboard);
    warnOfUnsaved(session);
  } finally {
    keyboard.close();
  }
}

function warnOfUnsaved({ database, definitions, output }: Session): void {
  const unsaved = database.name === MEMORY ? [] : definitions.unsaved();
  if (unsaved.length > 0)
    output.warn(`Unsaved changes to ${listed(unsaved)} are lost. Next time, .save keeps them in the database.`);
}

async function takeStatements(session: Session, keyboard: Keyboard): Promise<void> {
  const { output } = session;
  const screen = isTerminal(2) || !isTerminal(1) ? process.stderr : process.stdout;
  const history = new History();
  const prompt = new Prompt(keyboard, screen, history, new StatementSyntax(session, keyboard));
  /** What the next prompt starts with. */
  let preset = "";
  session.editLast = () => void (preset = editLast(session, keyboard, history));
  while (!session.ended) {
    output.overlay = prompt;
    const { text, how } = await prompt.ask(session.database.depth > 0 ? "livedag*> " : "livedag> ", preset);
    preset = "";
    // Several lines are too much work to lose to one key.
    if (how === "entered" ? text.trim() !== ".edit" : text.includes("\n")) history.add(text);
    if (how === "entered") await run(session, keyboard, text);
    else if (how === "dropped" && text === "") output.note("Ctrl-D or .exit leaves.");
    else if (how === "ended") {
      if (text !== "") output.warn("The unfinished statement is dropped.");
      break;
    }
  }
  prompt.close();
}

/** Text from an editor may hold several statements. They run up to the first error, as a script's do. */
async function run(session: Session, keyboard: Keyboard, text: string): Promise<void> {
  await keyboard
    .during(() => runScript(session, statementsOf("<prompt>", dotted(text)), true))
    .catch((error: unknown) => session.output.error(error));
}

/** Gives the last statement, dot-commands aside, as it comes back from the user's editor. If it has changed, it is entered. */
function editLast({ output }: Session, keyboard: Keyboard, history: History): string {
  const last = history.entries.findLast((entry) => !dotted(entry).startsWith(".")) ?? "";
  keyboard.setRaw(false);
  try {
    const text = editOutside(last);
    if (text !== last && text !== "") keyboard.typed = `\r${keyboard.typed}`;
    else output.note(`The statement is ${text === "" ? "empty" : "unchanged"}, so nothing is run.`);
    return text;
  } finally {
    keyboard.setRaw(true);
  }
}
