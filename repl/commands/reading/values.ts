import { recordLayout } from "../../display/layout";
import { inNotation } from "../../display/notation";
import { showKey } from "../../script/spelling";
import { PARAMETER_NAME } from "../../script/statement";
import { evaluate } from "../../values";
import { warnOfText } from "../../warnings";
import type { Command } from "../command";

/** The statements for single values. */
export const VALUES: Command[] = [
  {
    name: "show",
    takes: "VALUE",
    summary: "compute one value, and print it",
    details: "A value is written as after where or select. term(…) keeps a formula as it is. See .help guards.",
    examples: ["show 2^64 / 6", "put a: [n(1), n(2)]", "show all(n(?n) where ?n > 1 select ?n)", "show term(x + 1)"],
    knownAs: ["print", "echo", "eval", "calc"],
    completes: "query",
    run(session, statement) {
      const { database, output, parameters, results } = session;
      const written = statement.rest("a value");
      const value = written.read((text) => evaluate(database.reader, text, parameters));
      results.value({ value }, value ? inNotation(value, results.notation) : "");
      if (!value) session.confirm("That has no value.");
      warnOfText(session, written);
      if (value?.name === written.text && database.reader.has(value.name))
        output.note(`That is the symbol. To print the root, write get ${showKey(value.name)}.`);
    },
  },
  {
    name: "param",
    takes: "NAME: TERM",
    summary: "set $NAME for the statements that follow",
    details:
      "Queries, views, rules, checks and terms can all read it. A watcher keeps the values that it started with. " +
      "Text needs its quotes, also on the command line: --param 'who=\"Ada\"'.",
    examples: ["put a: [n(1), n(5)]", "param least: 2", "find n(?n) where ?n >= $least"],
    knownAs: ["let", "var", "parameter"],
    completes: "parameter",
    run(session, statement) {
      statement.take(/\$(?=\S)/y);
      const name = statement.take(PARAMETER_NAME)?.normalize();
      if (name === undefined) throw statement.expected("a parameter's name");
      statement.colon();
      session.parameters = { ...session.parameters, [name]: session.takeTerm(statement) };
    },
  },
  {
    name: ".params",
    summary: "list the parameters",
    examples: ["param least: 2", ".params"],
    knownAs: ["parameters", "variables"],
    run({ parameters, results }, statement) {
      statement.end();
      const items = Object.entries(parameters).map(([name, term]) => ({
        name,
        value: inNotation(term, results.notation),
      }));
      results.list(items, recordLayout("parameter", ["name", "value"]));
    },
  },
];
