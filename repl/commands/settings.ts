import { NOTATIONS } from "../display/notation";
import { MODES } from "../display/results";
import { grouped } from "../display/text";
import type { Statement } from "../script/statement";
import type { Command } from "./command";

/** Takes the statement's last word, which must be one of `choices`, if it has one. */
function choice<T extends string>(statement: Statement, choices: readonly T[]): T | undefined {
  const word = statement.take(/\S+/y);
  const chosen = choices.find((choice) => choice === word?.toLowerCase());
  if (word !== undefined && !chosen) throw statement.error("syntax", `Expected one of ${choices.join(", ")}.`);
  statement.end();
  return chosen;
}

/** The commands about the shell itself. */
export const SETTINGS: Command[] = [
  {
    name: ".mode",
    takes: "[MODE]",
    summary: "choose how results are printed",
    details:
      "MODE is table, json, csv, markdown, or line, which gives each column a line. A table on a terminal is cut to fit, and " +
      "nothing else is. All of them print terms as they are typed; export writes plain values.",
    examples: ["put e: m * c^2", ".mode json", "find ?base ^ 2"],
    completes: MODES,
    run({ results }, statement) {
      const mode = choice(statement, MODES);
      if (mode) results.mode = mode;
      else results.value({ mode: results.mode }, results.mode);
    },
  },
  {
    name: ".notation",
    takes: "[NAME]",
    summary: "print terms in another notation",
    details:
      "NAME is latex, python, mathematica or livedag. " +
      "Statements are still typed in livedag's own notation, and files take --notation. " +
      "What a notation cannot spell, such as a record, is printed as before. See .help notations.",
    examples: ["put r: (-b + sqrt(d)) / 2", ".notation latex", "get r"],
    completes: NOTATIONS,
    run({ results }, statement) {
      const notation = choice(statement, NOTATIONS);
      if (notation) results.notation = notation;
      else results.value({ notation: results.notation }, results.notation);
    },
  },
  {
    name: ".timer",
    takes: "[on|off]",
    summary: "report how long each statement takes",
    examples: [".timer on", "count _"],
    knownAs: ["timing"],
    completes: ["on", "off"],
    run(session, statement) {
      session.timer = (choice(statement, ["on", "off"]) ?? (session.timer ? "off" : "on")) === "on";
      session.confirm(`The timer is ${session.timer ? "on" : "off"}.`);
    },
  },
  {
    name: ".stats",
    summary: "count the roots, nodes and watchers",
    details: "distinct counts equal subterms once; it is what takes memory.",
    examples: ["put a: sin(x) + sin(x)", ".stats"],
    knownAs: ["status", "info"],
    run({ database, results }, statement) {
      statement.end();
      const { roots, nodes, distinct } = database.reader.stats();
      const { watchers } = database.committed.stats();
      const stats = { roots, nodes, distinct, watchers, version: database.committed.version };
      if (results.mode === "csv")
        return [Object.keys(stats), Object.values(stats).map(String)].forEach((cells) => results.csv(cells));
      const show = results.screen ? grouped : String;
      results.value(
        stats,
        Object.entries(stats)
          .map(([name, count]) => name.padEnd(10) + show(count))
          .join("\n"),
      );
    },
  },
  {
    name: ".edit",
    summary: "open the last statement in $EDITOR",
    details:
      "What you save is run, and may be several statements. If you change nothing, it is left at the prompt. " +
      "Up recalls a whole statement too, Alt-Enter gives it another line, and Ctrl-R searches the history.",
    knownAs: ["e", "editor", "history"],
    run({ editLast, prompted }, statement) {
      statement.end();
      if (!editLast || !prompted) throw statement.error("no-prompt", ".edit works only at the prompt.", undefined, 0);
      editLast();
    },
  },
  {
    name: ".exit",
    summary: "leave the shell, as Ctrl-D does",
    knownAs: ["quit", "q", "bye"],
    run(session, statement) {
      statement.end();
      session.ended = true;
    },
  },
];
