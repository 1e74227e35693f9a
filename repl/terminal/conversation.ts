import { openSync } from "node:fs";
import { ReadStream } from "node:tty";
import { MEMORY } from "../database/open";
import { BOLD, paintFor } from "../display/colour";
import { isTerminal } from "../display/output";
import { listed } from "../display/text";
import { isInterruption } from "../interruption";
import { runStatement } from "../runner";
import { whatComes } from "../script/continuation";
import { Splitter } from "../script/splitter";
import type { Session } from "../session";
import { banner } from "./banner";
import { Completer } from "./completion";
import { History } from "./history";
import { Keyboard } from "./keyboard";
import { DROPPED, ENDED, Prompt } from "./prompt";

/** A terminal hands over a long paste in pieces. This is long for the gap between two, and short for a person. */
const PASTE_GAP_MS = 20;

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

/** Whoever types help or quit at a prompt should get it, and not a lesson on dots. */
function dotted(line: string): string {
  return line.replace(/^\s*(?:help|\?)(?=\s|$)/, ".help").replace(/^\s*\.?(?:exit|quit)\s*$/, ".exit");
}

/** Whether a clause for the line that was just entered has been pasted behind it. */
async function clauseFollows(keyboard: Keyboard): Promise<boolean> {
  for (;;) {
    const next = whatComes(keyboard.typed);
    if (next === "clause" || next === "statement") return next === "clause";
    if (!(await keyboard.hasMore(PASTE_GAP_MS))) return false;
  }
}

async function takeStatements(session: Session, keyboard: Keyboard): Promise<void> {
  const { output } = session;
  const screen = isTerminal(2) || !isTerminal(1) ? process.stderr : process.stdout;
  const paint = paintFor(screen.isTTY);
  const completer = new Completer(session);
  let splitter = new Splitter("<prompt>");
  const prompt = new Prompt(keyboard, screen, new History(), (line) => completer.complete(line, splitter.begun));
  while (!session.ended) {
    const label = session.database.depth > 0 ? "livedag*> " : "livedag> ";
    output.overlay = prompt;
    const line = await prompt.ask(paint(BOLD, splitter.begun ? "… ".padStart(label.length) : label));
    if (line === ENDED) break;
    if (line === DROPPED && prompt.droppedNothing && !splitter.begun) output.note("Ctrl-D or .exit leaves.");
    if (line === DROPPED) {
      splitter = new Splitter("<prompt>");
      continue;
    }
    const statements = splitter.push(splitter.unfinished ? line : dotted(line));
    if (splitter.begun && !splitter.unfinished && !(await clauseFollows(keyboard))) statements.push(...splitter.end());
    // Each statement counts its lines from 1.
    if (!splitter.begun) splitter = new Splitter("<prompt>");
    for (const statement of statements) {
      await keyboard
        .during(() => runStatement(session, statement, true))
        .catch((error: unknown) => output.error(error));
    }
  }
  if (splitter.begun) output.warn("The unfinished statement is dropped.");
  prompt.close();
}
