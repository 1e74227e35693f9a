import { counted } from "../../display/text";
import { takeDefinition } from "../../script/definition";
import { showKey } from "../../script/spelling";
import type { ParameterValues } from "../../values";
import { showWarnings, slipsInTemplate, warnOfQuery, warnOfText } from "../../warnings";
import type { Command } from "../command";
import { warningOfMatches } from "./left-alone";
import { dropping, hasRules, listing } from "../defining/definitions";

/** The statements that define and apply rules. */
export const REWRITING: Command[] = [
  {
    name: "rewrite",
    takes: "RULE",
    summary: "apply a rule once, at all outermost matches",
    details:
      "A rule is PATTERN => TEMPLATE, then any clauses of a query. undo takes the rewrite back. To change the fields of records, see .help modify.",
    examples: ["put a: x * 1 + y * 1", "rewrite ?u * 1 => ?u", "get a"],
    knownAs: ["replace", "substitute"],
    completes: "query",
    writes: true,
    async run(session, statement) {
      const rule = statement.rest("a rule");
      const { database, parameters } = session;
      // Slips are looked for first: afterwards the store holds what the rule has built.
      const slips = slipsInTemplate(database.diagnosed, rule, parameters);
      const { roots, rewrites } = await warningOfMatches(session, (store, onWarning) =>
        rule.read((text) => store.rewrite(text, parameters, { onWarning })),
      );
      session.confirm(`${counted(rewrites, "rewrite")} in ${counted(roots, "root")}.`);
      warnOfQuery(session, database.diagnosed, rule, rewrites === 0);
      if (rewrites > 0) showWarnings(session, rule, slips);
    },
  },
  {
    name: "rule",
    takes: "NAME: RULE",
    summary: "define a rule for normalize and simplest",
    details:
      "Rules are tried in the order defined, and one that is defined again keeps its place. " +
      "In a template, ...?xs splices, $(?n + 1) computes, and ?f(…) calls a bound head. " +
      "A rule with <=> in place of => holds in both directions, and only simplest(…) uses it.",
    examples: ["rule power: d(x^?n) => ?n * x^$(?n - 1) where number(?n)", "put a: d(x^5)", "normalize", "get a"],
    completes: "rule",
    run(session, statement) {
      const written = takeDefinition(statement, "rule");
      const rule = statement.rest("a rule");
      session.definitions.define(written);
      const earlier = session.prompted ? undefined : session.definitions.ruleOrder.overtaken(written.name);
      if (earlier !== undefined) {
        const reason = `This rule keeps its place among the saved ones, so it is tried before ${showKey(earlier)}.`;
        session.output.warning(statement.error("rule-order", reason, "unrule it first, and it goes last", 0));
      }
      warnOfText(session, rule);
      // A script may define thousands of rules about formulas, and only those that build records are worth a diagnosis.
      const slips = rule.text.includes("{")
        ? slipsInTemplate(session.database.diagnosed, rule, session.parameters)
        : [];
      const calls = slips.filter(({ code }) => code === "call-in-template");
      showWarnings(session, rule, calls);
    },
  },
  {
    name: "unrule",
    takes: "NAME",
    summary: "drop a rule",
    examples: ["rule swap: ?a + ?b => ?b + ?a", "unrule swap"],
    completes: "rule",
    run: dropping("rule"),
  },
  {
    name: "normalize",
    takes: '[from "GLOB"] [limit N]',
    summary: "apply the rules until none applies",
    details: "Past N steps on one root (1,000,000 by default) it fails, names the busiest rules, and changes nothing.",
    examples: ["rule zero: ?x + 0 => ?x", "put a: (x + 0) + 0", 'normalize from "a" limit 100', "get a"],
    knownAs: ["simplify", "reduce"],
    completes: ["from", "limit"],
    writes: true,
    async run(session, statement) {
      const options: { from?: string; limit?: number; params: ParameterValues } = { params: session.parameters };
      const { mark } = statement;
      while (!statement.atEnd()) {
        if (options.limit === undefined && statement.take(/limit\b/y)) {
          options.limit = statement.integer("a number of steps");
        } else if (options.from === undefined && statement.take(/from\b/y)) {
          options.from = statement.string();
          if (options.from === undefined) throw statement.expected("a glob in double quotes");
        } else {
          statement.end();
        }
      }
      statement.mark = mark;
      if (!hasRules(session)) return;
      const { roots, steps } = await warningOfMatches(session, (store, onWarning) =>
        store.normalize(undefined, { ...options, onWarning }),
      );
      session.confirm(`${counted(steps, "step")} changed ${counted(roots, "root")}.`);
    },
  },
  {
    name: ".rules",
    summary: "list the rules, in order",
    examples: ["rule zero: ?x + 0 => ?x", ".rules"],
    run: listing("rule", "rule"),
  },
];
