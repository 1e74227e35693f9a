import { outline } from "../../../src/index";
import { groupLayout, recordLayout } from "../../display/layout";
import { rowsOf } from "../../display/layouts/rows";
import { wrapped } from "../../display/text";
import { Fragment, type Statement } from "../../script/statement";
import type { Session } from "../../session";
import { evaluate } from "../../values";
import { isEmptyAnswer, showWarnings, slipsIn, warnOfQuery, warnOfQueryText } from "../../warnings";
import { watchChecks } from "../defining/checks";
import type { Command } from "../command";
import { showSteps, takesNormal } from "./steps";
import { startsWithFact } from "../defining/views";

function whyFact(session: Session, statement: Statement): void {
  const { reader } = session.database;
  const fact = statement.rest("a fact");
  const { holds, derivation, text } = fact.read((text) => reader.whyFact(text, session.parameters));
  session.results.value({ holds, derivation }, text);
  warnOfQuery(session, reader, fact, !holds);
}

/** The value of the `limit` after `by`, which is written from `start` on. */
function mostGroups({ database, parameters }: Session, statement: Statement, start: number): number {
  const value = new Fragment(statement, start).read((text) => evaluate(database.reader, text, parameters))?.toJS();
  if (typeof value === "bigint" ? value > 0 : Number.isInteger(value) && Number(value) >= 0) return Number(value);
  throw statement.error("bad-argument", "The limit is a whole number of groups.", undefined, start);
}

/** The statements that ask. */
export const QUERIES: Command[] = [
  {
    name: "find",
    takes: "QUERY",
    summary: "list the nodes that match",
    details:
      "Each row has a key, a path, the node's term and the slots' values. With select it has just its columns. See .help patterns, queries and select.",
    examples: ["put a: sin(t)^2 + cos(t)^2", "find ?base ^ 2", "find ?f(t) limit 1"],
    knownAs: ["select", "search", "query", "match", "grep"],
    completes: "query",
    run(session, statement) {
      const { database, results, sources, definitions } = session;
      const { reader } = database;
      const query = statement.rest("a query");
      const rows = query.read((text) =>
        rowsOf(
          reader,
          text,
          session.parameters,
          definitions.names("view"),
          results.screen?.rows,
          sources.locator(reader),
        ),
      );
      query.read(() => results.stream(rows));
      warnOfQuery(session, reader, query, isEmptyAnswer(rows.first));
    },
  },
  {
    name: ".more",
    takes: "[all]",
    summary: "go on with a result that filled the screen",
    details: "It shows the next screenful of the statement before it, or all that is left.",
    knownAs: ["next", "less"],
    completes: ["all"],
    continues: true,
    run({ results }, statement) {
      const all = statement.take(/all\b/y) !== undefined;
      statement.end();
      const { more } = results;
      if (!more) throw statement.error("nothing-more", "The last statement has no more to show.", undefined, 0);
      results.more = undefined;
      more(all);
    },
  },
  {
    name: "count",
    takes: "QUERY [by ?x, … [limit N]]",
    summary: "count the rows, in all or in groups",
    details: "The largest group comes first, and a limit after by keeps that many groups.",
    examples: ["put a: [x^3, y^2, z^2]", "count _ ^ _", "count _ ^ ?n by ?n limit 1"],
    completes: "query",
    run(session, statement) {
      const { database, results, output, parameters } = session;
      const { reader } = database;
      const whole = statement.rest("a query");
      const { by, warnings = [] } = whole.text.includes("by") ? whole.read(outline) : {};
      if (by === undefined) {
        const count = whole.read((text) => reader.count(text, parameters));
        output.line(String(count));
        return warnOfQuery(session, reader, whole, count === 0);
      }
      const { slots, at, limit } = by;
      const query = new Fragment(statement, statement.mark, statement.mark + at);
      const most = limit && mostGroups(session, statement, statement.mark + limit.at);
      // An error about the slots has no place of its own, and points at the first.
      statement.mark += whole.text.indexOf("?", at);
      const groups = query.read((text) => reader.countBy(text, slots, parameters));
      results.list(groups.slice(0, most), groupLayout(slots, !session.sources.isEmpty));
      warnOfQuery(session, reader, query, groups.length === 0);
      const cuts = warnings.filter(({ code }) => code === "limit-before-by");
      showWarnings(session, whole, cuts);
    },
  },
  {
    name: "watch",
    takes: "[count] QUERY",
    summary: "print the rows now, and as they change",
    details:
      "Each event has the watcher's number, and + for a row gained or - for a row lost. watch check [NAME] does so for the findings of checks.",
    examples: ["watch ?base ^ 2", "watch count _ ^ 2", "put e: m * c^2", "delete e"],
    knownAs: ["subscribe", "live"],
    completes: "query",
    run(session, statement) {
      const { watchers, database, parameters } = session;
      const confirm = (watch: number): void => session.confirm(`Watching as #${watch}; unwatch ${watch} ends it.`);
      const ofChecks = watchChecks(session, statement);
      if (ofChecks !== undefined) return confirm(ofChecks);
      const counting = statement.take(/count(?=\s)/y) !== undefined;
      const query = statement.rest("a query");
      confirm(query.read(() => watchers[counting ? "watchCount" : "watchRows"](database.committed, query, parameters)));
      const slips = slipsIn(database.committed, query, parameters);
      if (slips.length === 0) return;
      const empty = isEmptyAnswer(query.read((text) => database.committed.find(text, parameters, { limit: 2 })));
      if (empty) showWarnings(session, query, slips);
      else warnOfQueryText(session, query);
    },
  },
  {
    name: "unwatch",
    takes: "N",
    summary: "end a watcher",
    examples: ["watch sin(_)", "unwatch 1"],
    knownAs: ["unsubscribe"],
    run({ watchers }, statement) {
      const watch = statement.integer("a watcher's number");
      statement.end();
      if (watchers.stop(watch)) return;
      throw statement.error("missing-watch", `There is no watch ${watch}.`, ".watches lists those that run");
    },
  },
  {
    name: ".watches",
    summary: "list the watchers",
    examples: ["watch sin(_)", ".watches"],
    knownAs: ["watchers"],
    run({ watchers, results }, statement) {
      statement.end();
      results.list(watchers.list(), recordLayout("watcher", ["watch", "query"]));
    },
  },
  {
    name: "why",
    takes: "KEY [PATH]: QUERY",
    summary: "explain a mismatch, a FACT or a normal form",
    details:
      "why FACT, with a fact of a view or of a path source, shows a shortest derivation of it, down to the stored nodes. " +
      "why normal(TERM) lists the steps by which the rules lead to its normal form, and why KEY does so for a root.",
    examples: [
      "put a: 2 * x + 1",
      "why a: 1 + ?rest",
      "why a [0]: ?n * x",
      "view factor(?n): ?n * _",
      "why factor(2)",
      "rule swap: 2 * ?x => ?x + ?x",
      "why a",
    ],
    completes: "key",
    run(session, statement) {
      if (takesNormal(session, statement)) return showSteps(session, session.takeTerm(statement));
      if (startsWithFact(statement, session.definitions.names("view"))) return whyFact(session, statement);
      const [key, root] = session.takeRoot(statement);
      if (statement.atEnd() && session.definitions.list("rule").length > 0) return showSteps(session, root);
      const start = statement.path();
      const { mark } = statement;
      statement.colon();
      const query = statement.rest("a query");
      if (start) statement.mark = mark;
      const { matches, path, reason, hint } = query.read((text) =>
        session.database.reader.why(text, key, start, session.parameters),
      );
      const text = wrapped(hint ? `${reason}\nhint: ${hint}` : reason, session.results.screen?.columns);
      session.results.value({ key, matches, path, reason, hint }, text);
    },
  },
  {
    name: "explain",
    takes: "QUERY",
    summary: "say how a query will run",
    details: "It also names what looks like a slip, such as a misspelled head or field, and takes a rule too.",
    examples: ["put a: log(x) / x + 1 / x", "explain log(?u) / ?u"],
    completes: "query",
    run({ database, results, parameters }, statement) {
      const plan = statement.rest("a query").read((text) => database.reader.explain(text, parameters));
      results.value(plan, plan.text);
    },
  },
];
