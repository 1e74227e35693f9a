import type { JavaScriptParser } from "../../dag/estree/parser";
import { type Environment, planOf } from "../plan/plan";
import { readRule } from "../plan/query";
import { type Rule, ruleOf } from "./rule";
import { partsOfStatement, type Statement, usesIn } from "../syntax/syntax";

// Programs call `normalize` again and again with the same rules, and compiling thousands of them takes seconds. So the
// work is kept for as long as the object that holds the rules lives. A store also keeps that of its last call, for
// programs that make the object anew. The object may have changed since, so rules are recognized by their text.

/** What is kept of one rule. */
interface Compiled {
  readonly statement: Statement;
  /** A rule holds the values of its `$names`, so one that has any is planned anew for each call. */
  readonly hasParameters: boolean;
  readonly rule: Rule;
}

/** What is kept of one call. */
interface Compilation {
  readonly functions: Environment["functions"];
  readonly byText: ReadonlyMap<string, Compiled>;
  readonly rules: readonly Rule[];
}

/** By the object that holds the rules, and by a store's table of functions, which lives as long as the store. */
const compilations = new WeakMap<object, Compilation>();

function hasParameters(statement: Statement): boolean {
  if (!statement.text.includes("$")) return false;
  return partsOfStatement(statement).some((root) => [...usesIn(root).keys()].some(({ type }) => type === "parameter"));
}

/** Compiles the rules that `holder` has as `entries`. It gives the same array as before if nothing has changed. */
export function compileRules(
  holder: object,
  entries: readonly [name: string, text: string][],
  environment: Environment,
  parser?: JavaScriptParser,
): readonly Rule[] {
  const { functions } = environment;
  const earlier = compilations.get(holder) ?? compilations.get(functions);
  const sameFunctions = earlier?.functions === functions || (earlier?.functions.size === 0 && functions.size === 0);
  const byText = new Map<string, Compiled>();
  const compile = (name: string, text: string): Compiled => {
    const known = earlier?.byText.get(text);
    if (known && sameFunctions && !known.hasParameters) {
      return known.rule.name === name ? known : { ...known, rule: { ...known.rule, name } };
    }
    let statement = known?.statement;
    const rule = ruleOf(name, () => planOf((statement ??= readRule(text, parser)), environment));
    return { statement: statement!, hasParameters: known?.hasParameters ?? hasParameters(statement!), rule };
  };
  const fresh = entries.map(([name, text]) => byText.set(text, compile(name, text)).get(text)!.rule);
  const unchanged = earlier?.rules.length === fresh.length && fresh.every((rule, i) => rule === earlier.rules[i]);
  const compilation = unchanged ? earlier : { functions, byText, rules: fresh };
  compilations.set(holder, compilation).set(functions, compilation);
  return compilation.rules;
}
