// What the prompt's editor is told of statements: where one ends, what completes it, and its colours.
import { COMMANDS } from "../commands/table";
import type { Span } from "../display/table";
import { whatComes } from "../script/continuation";
import { Splitter } from "../script/splitter";
import type { Session } from "../session";
import { Completer } from "./completion";
import type { Keyboard } from "./editor/keyboard";
import type { Syntax } from "./editor/prompt";
import { highlight } from "./highlight";

/** A terminal hands over a long paste in pieces. This is long for the gap between two, and short for a person. */
const PASTE_GAP_MS = 20;

/** Whoever types help or quit at a prompt should get it, and not a lesson on dots. */
export function dotted(text: string): string {
  return text.replace(/^\s*(?:help|\?)(?=\s|$)/, ".help").replace(/^\s*\.?(?:exit|quit)\s*$/, ".exit");
}

export class StatementSyntax implements Syntax {
  private readonly completer: Completer;
  private readonly commands = [...COMMANDS.keys(), "help", "exit", "quit", ".quit"];
  /** The lines that `splitter` has had, so that each line of a long paste is split only once. */
  private split = "";
  private splitter = new Splitter("");

  constructor(
    session: Session,
    private readonly keyboard: Keyboard,
  ) {
    this.completer = new Completer(session);
  }

  async isWhole(text: string): Promise<boolean> {
    const lines = `${dotted(text)}\n`;
    if (!lines.startsWith(this.split)) [this.split, this.splitter] = ["", new Splitter("")];
    for (const line of lines.slice(this.split.length).split("\n").slice(0, -1)) this.splitter.push(line);
    this.split = lines;
    return !this.splitter.begun || (!this.splitter.unfinished && !(await this.clauseFollows()));
  }

  complete(text: string): [string[], string] {
    return this.completer.complete(text);
  }

  highlight(text: string): Span[] {
    return highlight(text, this.commands);
  }

  /** Whether a clause for the line that was just entered has been pasted behind it. */
  private async clauseFollows(): Promise<boolean> {
    for (;;) {
      const next = whatComes(this.keyboard.typed);
      if (next === "clause" || next === "statement") return next === "clause";
      if (!(await this.keyboard.hasMore(PASTE_GAP_MS))) return false;
    }
  }
}
