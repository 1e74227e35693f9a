import { existsSync } from "node:fs";
import { loadCode } from "../files/load-code";
import { MEMORY } from "../database/database";
import { isPostgresUrl, SEARCH_PATH } from "../database/open";
import { andSaved, counted, listed } from "../display/text";
import { EXPORT_OPTIONS, exportRoots } from "../files/export";
import { load } from "../files/load";
import { LOAD_OPTIONS, loadOptions } from "../load-options";
import { expandHome } from "../disk/paths";
import { type Option, single, sortWords } from "../options";
import { runFile } from "../script-files";
import type { Statement } from "../script/statement";
import type { Command } from "./command";

const QUOTE_IT = "put a name that has spaces in quotes";

const optionLine = ({ name, value = "", summary }: Option): string => `  ${`${name} ${value}`.padEnd(16)}${summary}`;

/** The one name among `words`. */
function theName(statement: Statement, words: readonly string[], what: string): string {
  if (words.length > 1) throw statement.error("syntax", `Expected just ${what}.`, QUOTE_IT);
  if (!words[0]) throw statement.expected(what);
  return expandHome(words[0]);
}

/** The commands that read and write files and databases. */
export const FILES: Command[] = [
  {
    name: ".load",
    takes: "FILE… [OPTIONS]",
    summary: "load files or folders, as one commit",
    details: [
      "A bad file loads nothing. A folder loads all its known files. See .help formats.",
      "",
      ...LOAD_OPTIONS.map(optionLine),
    ].join("\n"),
    examples: ["put area: pi * r^2", ".export saved.txt", "delete area", ".load saved.txt --skip-bad"],
    knownAs: ["import"],
    completes: "file",
    async run(session, statement) {
      const words = sortWords(statement.words(), LOAD_OPTIONS);
      const paths = words.plain.map(expandHome);
      if (paths.length === 0) throw statement.expected("a file");
      if (!existsSync(paths[0]) && existsSync(paths.join(" "))) theName(statement, paths, "one word for each file");
      await load(session, paths, loadOptions(words, session.loadDefaults));
    },
  },
  {
    name: ".code",
    takes: "PATH…",
    summary: "load a project's JavaScript and TypeScript",
    details:
      "Each file is a root, keyed by its path, and its rows show file:line:column. It leaves out node_modules, " +
      "hidden files and what git ignores. A file that cannot be parsed is reported and left out. See .help code.",
    examples: [
      "put a.js: Program{body: [DebuggerStatement{}]}",
      ".export a.js",
      ".code a.js",
      "find DebuggerStatement{}",
    ],
    knownAs: ["project"],
    completes: "file",
    async run(session, statement) {
      const paths = sortWords(statement.words(), []).plain.map(expandHome);
      if (paths.length === 0) throw statement.expected("a folder or a file");
      if (!existsSync(paths[0]) && existsSync(paths.join(" "))) theName(statement, paths, "one word for each path");
      await loadCode(session, paths);
    },
  },
  {
    name: ".export",
    takes: "FILE [OPTIONS]",
    summary: "write every root to a file",
    details: [
      "The extension picks the format, and .dag gives a script. - is standard output. " +
        "An old file is replaced only once the new one is whole. See .help formats.",
      "",
      ...EXPORT_OPTIONS.map(optionLine),
    ].join("\n"),
    examples: ["put area: pi * r^2", ".export saved.dag", ".export - --format csv"],
    completes: "file",
    run(session, statement) {
      const words = sortWords(statement.words(), EXPORT_OPTIONS);
      const file = theName(statement, words.plain, "a file");
      const count = exportRoots(session, file, words);
      if (file !== "-") session.confirm(`Wrote ${counted(count, "root")} to ${file}.`);
    },
  },
  {
    name: ".read",
    takes: "FILE",
    summary: "run a script, up to its first error",
    examples: ["put area: pi * r^2", ".export saved.dag", "delete area", ".read saved.dag"],
    knownAs: ["run", "source", "include"],
    completes: "file",
    run: (session, statement) => runFile(session, theName(statement, statement.words(), "a file")),
  },
  {
    name: ".open",
    takes: "PATH|URL",
    summary: "go over to an SQLite file, or to PostgreSQL",
    details:
      `A file is made if it is missing. A URL reads postgres://user@host/database, and ${MEMORY} is an empty ` +
      "store in memory. Watchers end. The old database's definitions go, and unsaved ones stay. " +
      "A password is kept out of the history. " +
      "After a URL, --search-path NAME names the schema that holds the store.",
    examples: [`.open ${MEMORY}`],
    knownAs: ["connect", "use", "db"],
    completes: "file",
    async run(session, statement) {
      const given = statement.words();
      // Only a URL takes an option, so a file's name may start with a dash.
      const words = given.some(isPostgresUrl) ? sortWords(given, [SEARCH_PATH]) : undefined;
      const place = theName(statement, words?.plain ?? given, "a path or a URL");
      const { database, watchers } = session;
      session.expectNoTransaction(statement);
      const dropped = database.name === MEMORY ? database.reader.size : 0;
      const ended = watchers.list().length;
      await session.open(place, words && single(words, SEARCH_PATH.name));
      const { name, reader } = session.database;
      session.confirm(
        `Opened ${name}, which has ${counted(reader.size, "root")}${andSaved(session.definitions.savedCount)}.`,
      );
      if (dropped > 0) session.confirm(`The store in memory, with ${counted(dropped, "root")}, is gone.`);
      if (session.follower) session.confirm("The files that were loaded are no longer followed.");
      if (ended > 0) session.confirm(`That ended ${counted(ended, "watcher")}.`);
    },
  },
  {
    name: ".save",
    summary: "keep the definitions in the database",
    details:
      "Whoever opens it later starts with these views, rules and checks. Only the names that have been defined or " +
      "dropped since the last .save are written. Roots need no saving: each commit is stored at once.",
    knownAs: ["persist"],
    async run(session, statement) {
      if (!statement.atEnd())
        throw statement.expected("the end of the statement", ".export FILE writes the roots to a file");
      const { database, definitions } = session;
      statement.mark = statement.text.indexOf(".");
      session.expectNoTransaction(statement);
      if (database.name === MEMORY) {
        const hint =
          ".open PATH goes over to a database and takes the definitions along; .export FILE writes the roots";
        throw statement.error("no-database", "The store is in memory, so there is no database to save in.", hint);
      }
      const unsaved = definitions.unsaved();
      await definitions.save();
      session.confirm(unsaved.length > 0 ? `Saved ${listed(unsaved)}.` : "The definitions were saved already.");
    },
  },
];
