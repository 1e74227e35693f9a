import { closest } from "../../src/index";
import type { Statement } from "../script/statement";
import type { Session } from "../session";
import { didYouMean } from "../suggestion";
import { CHECKS } from "./defining/checks";
import { type Command, usageOf } from "./command";
import { CONTENTS } from "./reading/contents";
import { EXPORT } from "./reading/export";
import { helpOn, type Sections } from "./help";
import { MODIFY } from "./writing/modify";
import { previewOf } from "./writing/preview";
import { QUERIES } from "./reading/queries";
import { REWRITING } from "./writing/rewriting";
import { ROOTS } from "./writing/roots";
import { TRANSACTIONS } from "./writing/transactions";
import { VALUES } from "./reading/values";
import { VIEWS } from "./defining/views";

const WRITERS = [...ROOTS, MODIFY, ...REWRITING].filter(({ writes }) => writes);
const WITH_HINT = "with starts a query, so write find with …; view defines a view that stays";

/** The commands that differ with the place where the shell runs, by their sections of `.help`. */
interface HostCommands {
  readonly files: readonly Command[];
  readonly settings: readonly Command[];
}

interface CommandTable {
  /** Every statement and dot-command, by name. */
  readonly commands: ReadonlyMap<string, Command>;
  /** Carries out a statement by the command that its first word names. */
  readonly execute: Session["execute"];
}

/** The commands that need nothing but a store, together with a host's own. */
export function commandTable({ files, settings }: HostCommands): CommandTable {
  const take = (statement: Statement): Command => takeCommand(commands, statement);
  const sections: Sections = [
    ["Roots", [...ROOTS, MODIFY, ...CONTENTS]],
    ["Queries", [...QUERIES, ...VALUES, EXPORT]],
    ["Views", VIEWS],
    ["Rewriting", REWRITING],
    ["Checks", CHECKS],
    ["Transactions", [previewOf(take, WRITERS), ...TRANSACTIONS]],
    ["Files and databases", files],
    ["The shell", [helpOn(() => sections), ...settings]],
  ];
  const commands = new Map(sections.flatMap(([, each]) => each.map((command) => [command.name, command] as const)));
  return {
    commands,
    execute(session, statement) {
      const command = take(statement);
      statement.usage = usageOf(command);
      if (!command.continues) session.results.more = undefined;
      return command.run(session, statement);
    },
  };
}

/** Takes the statement's first word, and gives its command. */
function takeCommand(commands: CommandTable["commands"], statement: Statement): Command {
  const word = statement.take(/\.?[a-z]+(?![\w'])|\?$/iy) ?? "";
  const command = commands.get(word);
  if (command) return command;
  const bare = word.replace(".", "").toLowerCase();
  const rest = statement.text.slice(statement.offset);
  const synonym = [...commands.values()].find(({ name, knownAs }) =>
    [name.replace(".", ""), ...(knownAs ?? [])].includes(bare),
  );
  // A word before an operator or a bracket is more likely the start of a term.
  const alone = word !== "" && /^(?:$|;|\s+(?:[^\s+*/^=<>:]|\*\s+from\b))/i.test(rest);
  const otherwise = likelyIntent(statement.text.trim());
  if (!alone && word[0] !== ".")
    throw statement.error("unknown-command", "A statement starts with a command.", otherwise);
  const hint = bare === "with" ? WITH_HINT : (didYouMean(synonym?.name ?? closest(word, commands.keys())) ?? otherwise);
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
