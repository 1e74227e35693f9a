import { identical } from "../../dag/equality";
import { MAX_NODES } from "../../dag/limits";
import { share } from "../../dag/sharing";
import type { Term } from "../../dag/term";
import type { Language } from "../../query/language";
import type { MatchContext, ParameterValues } from "../../query/match/state";
import { readRule } from "../../query/plan/query";
import { Specialization } from "../../query/plan/specialization";
import { partsOfStatement, type Statement, usesIn } from "../../query/syntax/syntax";
import type { Limits } from "../../query/values/step-budget";
import { Equations } from "./egraph/equations";
import { Saturation } from "./egraph/saturation";
import { Normalizer } from "./normalize/normalizer";
import { inRule, planRule, type Rule, ruleFault, ruleOf } from "./rule";
import { RuleSet } from "./normalize/rule-set";
import { DEFAULT_LIMIT } from "./normalize/step-counter";
import { Trace } from "./normalize/trace";

/** `simplest` goes by all the rules. `normal` and `steps` go by those with `=>`, and need no `$name` of the others. */
export type Selection = "all" | "directed";

/**
 * A selection of a language's rules, as they have been read. Defining a rule makes a new language, so a reading never
 * goes out of date.
 */
interface Reading {
  readonly statements: ReadonlyMap<string, Statement>;
  /** The first use of each `$name`. */
  readonly uses: ReadonlyMap<string, { readonly rule: string; readonly text: string; readonly at: number }>;
  /** The rules, compiled for the values that their `$names` had last. */
  compiled: DefinedRules | undefined;
}

const readings = new WeakMap<Language, Record<Selection, Reading>>();

/** A normalizer keeps each term that it has met, so it is dropped after this much work. */
const NORMALIZER_WORK = 1 << 20;

/** A store's rules, as `normal`, `steps` and `simplest` go by them in a query. */
export class DefinedRules {
  /** Those that are written with `=>`. */
  private readonly directed: readonly Rule[];
  private compiledEquations: Equations | undefined;
  /**
   * The normalizer to use again, with the normal forms that it knows. It is taken out while it runs, since a guard's
   * function may ask for a normal form too. After an error it is not put back.
   */
  private idle: { readonly normalizer: Normalizer; readonly limits: Limits; work: number } | undefined;

  /** The rules for a plan. If they have `$names`, the plan then serves only the present values of those. */
  static for(language: Language, parameters: Specialization, selection: Selection): DefinedRules {
    if (!readings.has(language)) readings.set(language, read(language));
    const reading = readings.get(language)![selection];
    const values = new Map<string, Term>();
    for (const [name, { rule, text, at }] of reading.uses)
      values.set(
        name,
        inRule(rule, () => parameters.read(name, text, at)),
      );
    const areTheSame = (others: ParameterValues): boolean =>
      [...values].every(([name, value]) => identical(others.get(name)!, value));
    if (values.size > 0) parameters.assume(areTheSame);
    if (reading.compiled && areTheSame(reading.compiled.parameters)) return reading.compiled;
    // The rules are compiled in a language without rules. Otherwise a rule that calls `simplest` would compile the
    // rules again, without end, before it could be refused.
    const environment = {
      language: reading.statements.size > 0 ? { ...language, rules: new Map() } : language,
      parameters: new Specialization(Object.fromEntries(values), true),
    };
    const rules = Array.from(reading.statements, ([name, rule]) => ruleOf(name, () => planRule(rule, environment)));
    return (reading.compiled = new DefinedRules(rules, values));
  }

  private constructor(
    readonly rules: readonly Rule[],
    private readonly parameters: ParameterValues,
  ) {
    this.directed = rules.filter(({ isTwoWay }) => !isTwoWay);
  }

  /** The rules for an e-graph. It throws if one of them is of a kind that an e-graph cannot take. */
  equations(): Equations {
    return (this.compiledEquations ??= new Equations(this.rules, this.parameters));
  }

  normal(term: Term, { meter, budget }: Limits): Term {
    const { idle } = this;
    const limits = { meter, budget };
    const kept =
      idle?.limits.meter === meter && idle.limits.budget === budget
        ? idle
        : {
            normalizer: new Normalizer(this.directed, DEFAULT_LIMIT, this.context(limits), meter, budget),
            limits,
            work: 0,
          };
    const { work } = meter;
    this.idle = undefined;
    const normal = kept.normalizer.normalize(undefined, term) ?? term;
    if ((kept.work += meter.work - work) < NORMALIZER_WORK && this.directed.length > 0) this.idle = kept;
    return normal;
  }

  steps(term: Term, limits: Limits): Term {
    // The normalizer sees at once that rules loop, and names them. A trace would first fill its budget.
    this.normal(term, limits);
    return new Trace(RuleSet.of(this.directed).reaching(undefined), limits, this.context(limits)).from(term);
  }

  simplest(term: Term, nodes: number, limits: Limits): Term {
    const simplest = new Saturation(term, this.equations(), nodes, limits, this.context(limits)).run();
    return simplest.weight > MAX_NODES ? share(simplest) : simplest;
  }

  private context(limits: Limits): MatchContext {
    return { ask: () => undefined, normal: (term) => this.normal(term, limits) };
  }
}

function read(language: Language): Record<Selection, Reading> {
  const rules = Array.from(
    language.rules,
    ([name, text]) => [name, inRule(name, () => readRule(text, language))] as const,
  );
  const directed = rules.filter(([, { twoWayAt }]) => twoWayAt === undefined);
  const all = readingOf(new Map(rules));
  return { all, directed: directed.length === rules.length ? all : readingOf(new Map(directed)) };
}

function readingOf(statements: ReadonlyMap<string, Statement>): Reading {
  const uses = new Map<string, { rule: string; text: string; at: number }>();
  for (const [rule, statement] of statements) {
    const { text } = statement;
    for (const part of text.includes("$") ? partsOfStatement(statement) : []) {
      for (const use of usesIn(part).keys())
        if (use.type === "parameter" && !uses.has(use.name)) uses.set(use.name, { rule, text, at: use.at });
    }
  }
  return { statements, uses, compiled: undefined };
}

/**
 * Refuses a rule with an inner query. The inner query's answer may change, and a live query would not hear of the
 * change.
 */
export function checkSelfContained(rules: readonly Rule[], caller: string): void {
  const rule = rules.find(({ innerQueryAt }) => innerQueryAt !== undefined);
  if (!rule) return;
  const reason = `In a query, ${caller} cannot go by a rule that has an inner query, since the answer could not stay live.`;
  throw ruleFault(rule, rule.innerQueryAt!, reason, `normalize takes such rules; or drop the rule ${rule.name}`);
}
