import { closest, Store } from "../../src/index";
import { recordLayout } from "../display/layout";
import { counted } from "../display/text";
import { showKey } from "../script/spelling";
import type { Session } from "../session";
import { didYouMean } from "../suggestion";
import { showWarnings, slipsInTemplate, warnOfQuery, warnOfText } from "../warnings";
import type { Command } from "./command";

/** Normalizing nothing checks the rules, and does no more. */
let empty: Store | undefined;

/** Runs a write that uses the rules defined so far. An error about one of them points at its definition. */
async function withRules<T>(session: Session, work: (store: Store, rules: Map<string, string>) => T): Promise<T> {
  const rules = new Map(Array.from(session.rules, ([name, { text }]) => [name, text]));
  try {
    return await session.database.write((store) => work(store, rules));
  } catch (error) {
    throw [...session.rules.values()].reduce((error, rule) => rule.place(error), error);
  }
}

/** The statements that define and apply rules. */
export const REWRITING: Command[] = [
  {
    name: "rewrite",
    takes: "RULE",
    summary: "apply a rule once, at all outermost matches",
    details: "A rule is PATTERN => TEMPLATE, then any clauses of a query. undo takes the rewrite back.",
    examples: ["put a: x * 1 + y * 1", "rewrite ?u * 1 => ?u", "get a"],
    knownAs: ["replace", "substitute"],
    completes: "query",
    async run(session, statement) {
      const rule = statement.rest("a rule");
      const { database } = session;
      // These are looked for first: afterwards the store holds what the rule has built.
      const slips = slipsInTemplate(database.diagnosed, rule);
      const { roots, rewrites } = await withRules(session, (store, rules) =>
        rule.read((text) => store.rewrite(text, undefined, { rules })),
      );
      session.confirm(`${counted(rewrites, "rewrite")} in ${counted(roots, "root")}.`);
      warnOfQuery(session, database.diagnosed, rule, rewrites === 0);
      if (rewrites > 0) showWarnings(session, rule, slips);
    },
  },
  {
    name: "rule",
    takes: "NAME: RULE",
    summary: "define a rule for normalize",
    details:
      "Rules are tried in the order defined, and one that is defined again keeps its place. " +
      "In a template, ...?xs splices, $(?n + 1) computes, and ?f(…) calls a bound head.",
    examples: ["rule power: d(x^?n) => ?n * x^$(?n - 1) where number(?n)", "put a: d(x^5)", "normalize", "get a"],
    completes: "rule",
    run(session, statement) {
      const name = statement.key("the rule's name");
      statement.colon();
      const rule = statement.rest("a rule");
      rule.read((text) => (empty ??= new Store()).normalize(new Map([[name, text]])));
      session.rules.set(name, rule);
      warnOfText(session, rule);
      // A script may define thousands of rules about formulas, and only those that build records are worth a diagnosis.
      const slips = rule.text.includes("{") ? slipsInTemplate(session.database.diagnosed, rule) : [];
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
    run({ rules }, statement) {
      const name = statement.key("the rule's name");
      statement.end();
      if (rules.delete(name)) return;
      throw statement.error(
        "missing-rule",
        `There is no rule ${showKey(name)}.`,
        didYouMean(closest(name, rules.keys())),
      );
    },
  },
  {
    name: "normalize",
    takes: '[from "GLOB"] [limit N]',
    summary: "apply the rules until none applies",
    details: "Past N steps on one root (1,000,000 by default) it fails, names the busiest rules, and changes nothing.",
    examples: ["rule zero: ?x + 0 => ?x", "put a: (x + 0) + 0", 'normalize from "a" limit 100', "get a"],
    knownAs: ["simplify", "reduce"],
    completes: ["from", "limit"],
    async run(session, statement) {
      const options: { from?: string; limit?: number } = {};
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
      if (session.rules.size === 0) return session.output.warn("There are no rules yet; rule NAME: RULE defines one.");
      const { roots, steps } = await withRules(session, (store, rules) => store.normalize(rules, options));
      session.confirm(`${counted(steps, "step")} changed ${counted(roots, "root")}.`);
    },
  },
  {
    name: ".rules",
    summary: "list the rules, in order",
    examples: ["rule zero: ?x + 0 => ?x", ".rules"],
    run({ rules, results }, statement) {
      statement.end();
      const list = Array.from(rules, ([name, { text }]) => ({ name, rule: text }));
      results.list(list, recordLayout("rule", ["name", "rule"]));
    },
  },
];
