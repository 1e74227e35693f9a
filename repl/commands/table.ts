import { closest } from "../../src/index";
import type { Statement } from "../script/statement";
import type { Session } from "../session";
import { didYouMean } from "../suggestion";
import { CHECKS } from "./checks";
import { type Command, usageOf } from "./command";
import { CONTENTS } from "./contents";
import { EXPORT } from "./export";
import { FILES } from "./files";
import { helpOn, type Sections } from "./help";
import { MODIFY } from "./modify";
import { PATCHES } from "./patches";
import { previewOf } from "./preview";
import { QUERIES } from "./queries";
import { REWRITING } from "./rewriting";
import { ROOTS } from "./roots";
import { SETTINGS } from "./settings";
import { TRANSACTIONS } from "./transactions";
import { VALUES } from "./values";
import { VIEWS } from "./views";

const WRITERS = [...ROOTS, MODIFY, ...REWRITING].filter(({ writes }) => writes);

const SECTIONS: Sections = [
  ["Roots", [...ROOTS, MODIFY, ...CONTENTS]],
  ["Queries", [...QUERIES, ...VALUES, EXPORT]],
  ["Views", VIEWS],
  ["Rewriting", REWRITING],
  ["Checks", CHECKS],
  ["Transactions", [previewOf(takeCommand, WRITERS), ...TRANSACTIONS]],
  ["Files and databases", [...FILES, ...PATCHES]],
  ["The shell", [helpOn(() => SECTIONS), ...SETTINGS]],
];

/** Every statement and dot-command, by name. */
export const COMMANDS: ReadonlyMap<string, Command> = new Map(
  SECTIONS.flatMap(([, commands]) => commands.map((command) => [command.name, command] as const)),
);

/** Carries out a statement by the command that its first word names. */
export function execute(session: Session, statement: Statement): void | Promise<void> {
  const command = takeCommand(statement);
  statement.usage = usageOf(command);
  if (!command.continues) session.results.more = undefined;
  return command.run(session, statement);
}

/** Takes the statement's first word, and gives its command. */
function takeCommand(statement: Statement): Command {
  const word = statement.take(/\.?[a-z]+(?![\w'])|\?$/iy) ?? "";
  const command = COMMANDS.get(word);
  if (command) return command;
  const bare = word.replace(".", "").toLowerCase();
  const rest = statement.text.slice(statement.offset);
  const synonym = [...COMMANDS.values()].find(({ name, knownAs }) =>
    [name.replace(".", ""), ...(knownAs ?? [])].includes(bare),
  );
  // A word before an operator or a bracket is more likely the start of a term.
  const alone = word !== "" && /^(?:$|;|\s+(?:[^\s+*/^=<>:]|\*\s+from\b))/i.test(rest);
  const otherwise = likelyIntent(statement.text.trim());
  if (!alone && word[0] !== ".")
    throw statement.error("unknown-command", "A statement starts with a command.", otherwise);
  const hint = didYouMean(synonym?.name ?? closest(word, COMMANDS.keys())) ?? otherwise;
  throw statement.error("unknown-command", `There is no command ${word}.`, hint);
}

/** People often type a term, a query or a rule on its own. */
function likelyIntent(text: string): string {
  const echo = (what: string): string => (text.length <= 40 && !text.includes("\n") ? text : what);
  if (text.startsWith(".") || /^[\w\s]*$/.test(text)) return ".help lists the commands";
  if (/^[\w']+\(.*\)\s*:/.test(text)) return `to define a view, write view ${echo("NAME(…): QUERY")}`;
  if (/\s(?:set\s*\?|delete$)/.test(text)) return `to change what matches, write modify ${echo("QUERY ACTION")}`;
  if (text.includes("=>")) return `to apply a rule, write rewrite ${echo("RULE")}`;
  if (/^[\w./-]+\s*:/.test(text))
    return `to store a root, write put ${echo("KEY: TERM")}; files of such lines go to .load`;
  return `to search, write find ${echo("QUERY")}; to store a term, write put KEY: TERM`;
}
