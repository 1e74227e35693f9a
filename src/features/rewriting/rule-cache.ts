import type { Environment } from "../../query/plan/compiler";
import { readRule } from "../../query/plan/query";
import type { Statement } from "../../query/syntax/syntax";
import { planRule, type Rule, ruleOf } from "./rule";

/** A rule as `define` has compiled it to find its faults: without parameters, views or other rules. */
export interface Validated {
  readonly statement: Statement;
  readonly rule: Rule;
}

/** Whether a rule has nothing that could refer to a parameter, to another rule, or to a view of its own. */
const standsAlone = ({ statement, rule }: Validated): boolean =>
  !/\$(?!\()/.test(statement.text) && !statement.views && rule.innerQueryAt === undefined;

/** What is kept of one rule. */
interface Compiled {
  readonly statement: Statement;
  /** A rule holds the values of its `$names`, so one that has any is planned anew for each call. */
  readonly hasParameters: boolean;
  /** If the rule has an inner query: the store's rules when it was compiled. A view that it reads may call `normal`. */
  readonly definedRules: object | undefined;
  readonly rule: Rule;
}

/** What is kept of one call. */
interface Compilation {
  readonly byText: ReadonlyMap<string, Compiled>;
  readonly rules: readonly Rule[];
}

/** By what the rules' names refer to, and then by the object that holds the rules. */
const COMPILATIONS = new WeakMap<object, WeakMap<object, Compilation>>();

/**
 * Programs call `normalize` again and again with the same rules, and compiling thousands of them takes seconds. So the
 * work is kept for as long as the object that holds the rules lives, and that of the last call is kept too, for programs
 * that make the object anew. The object may have changed since, so rules are recognized by their text.
 */
export class RuleCache {
  private readonly byHolder: WeakMap<object, Compilation>;
  private last: Compilation | undefined;

  /**
   * `definitions` stands for all that a rule's names can refer to: a store's views or, if it has none, its language.
   * Caches for the same one share their work, so a new store need not compile the rules again.
   */
  constructor(
    definitions: object,
    private readonly hasViews = false,
  ) {
    if (!COMPILATIONS.has(definitions)) COMPILATIONS.set(definitions, new WeakMap());
    this.byHolder = COMPILATIONS.get(definitions)!;
  }

  /**
   * Compiles the rules that `holder` has as `entries`, and gives those with a direction. It gives the same array as before
   * if nothing has changed. `validated` may have some of them, by name.
   */
  compile(
    holder: object,
    entries: readonly [name: string, text: string][],
    environment: Environment,
    validated?: ReadonlyMap<string, Validated>,
  ): readonly Rule[] {
    const earlier = this.byHolder.get(holder) ?? this.last;
    const byText = new Map<string, Compiled>();
    const { rules: defined } = environment.language;
    const compile = (name: string, text: string): Compiled => {
      const known = earlier?.byText.get(text);
      if (known && !known.hasParameters && (known.definedRules ?? defined) === defined) {
        return known.rule.name === name ? known : { ...known, rule: { ...known.rule, name } };
      }
      const fresh = validated?.get(name)?.statement.text === text ? validated.get(name) : undefined;
      if (fresh && !this.hasViews && standsAlone(fresh))
        return { ...fresh, hasParameters: false, definedRules: undefined };
      let statement = (known ?? fresh)?.statement;
      const { reads } = environment.parameters!;
      let definedRules: object | undefined;
      const rule = ruleOf(name, () => {
        statement ??= readRule(text, environment.language);
        // A rule with <=> is only checked here, so its `$names` need no values.
        const isUsed = statement.twoWayAt === undefined;
        const plan = planRule(statement, isUsed ? environment : { ...environment, parameters: undefined });
        if (plan.needs.has("query")) definedRules = defined;
        return plan;
      });
      return { statement: statement!, hasParameters: environment.parameters!.reads > reads, definedRules, rule };
    };
    const rules = entries
      .map(([name, text]) => byText.set(text, compile(name, text)).get(text)!.rule)
      .filter(({ isTwoWay }) => !isTwoWay);
    const unchanged = earlier?.rules.length === rules.length && rules.every((rule, i) => rule === earlier.rules[i]);
    this.byHolder.set(holder, (this.last = unchanged ? earlier : { byText, rules }));
    return this.last.rules;
  }
}
