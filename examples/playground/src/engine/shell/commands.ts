// The statements that the box takes: the shell's own, but for those that need its files or its terminal.
import { LivedagError } from "livedag";
import {
  type Command,
  commandTable,
  runScript,
  type Session,
  type Statement,
  statementsOf,
} from "../../../../../repl/portable";
import algebra from "../../../../algebra.dag?raw";
import { ALGEBRA } from "../../samples";
import { queryOfRule } from "./query-part";

const IN_THE_PAGE: Command[] = [
  {
    name: ".read",
    takes: ALGEBRA,
    summary: "define the rules of ordinary algebra",
    async run(session, statement) {
      if (statement.words().join(" ") !== ALGEBRA) {
        const hint = "to run a script of your own, drop it on the page";
        throw statement.error("missing-file", `The only script here is ${ALGEBRA}.`, hint);
      }
      await runScript(session, statementsOf(ALGEBRA, algebra));
      session.output.note("The rules of ordinary algebra are defined.");
    },
  },
  {
    name: ".load",
    summary: "in this page, drop a file or press Open",
    run() {
      throw new LivedagError("missing-file", "A page cannot open a file by its name.", {
        hint: "drop the file on the page, or press Open",
      });
    },
  },
  {
    name: ".save",
    summary: "in this page, everything is saved as you go",
    run: ({ output }) => output.note("Everything is saved as you go."),
  },
];

const table = commandTable({ files: IN_THE_PAGE, settings: [] });

export const COMMANDS = table.commands;

/** The words that may stand before another word in a query, or follow its first. */
const STARTS_QUERY = /^(?:with|let|not|optional)$/;
const GOES_ON_QUERY = /^\s+(?:where|and|or|select|order|limit|offset|modulo|strict|from|at|under|in|glob)\b/;

/** The word that a statement starts with, if it is meant as a command. The box also takes a bare query or rule. */
export function commandIn(text: string): string | undefined {
  const [, word, rest] = /^\s*(\.?[a-z]+(?![\w'])|)([^]*)/i.exec(text)!;
  if (word.startsWith(".")) return word;
  if (COMMANDS.has(word)) return /^(?:$|"|\s+(?![\s+*/^=<>,|]))/.test(rest) ? word : undefined;
  // Two words in a row are no term, so the shell may as well say which command it suggests.
  return word && /^\s+[\p{L}?]/u.test(rest) && !STARTS_QUERY.test(word) && !GOES_ON_QUERY.test(rest) ? word : undefined;
}

/** The command for a statement: its own, or the one that a bare query or rule implies. */
export function commandFor(text: string): string {
  return commandIn(text) ?? (queryOfRule(text) === text ? "find" : "rewrite");
}

export function execute(session: Session, statement: Statement): void | Promise<void> {
  const { text } = statement;
  return commandIn(text) ? table.execute(session, statement) : COMMANDS.get(commandFor(text))!.run(session, statement);
}
