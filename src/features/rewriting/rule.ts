import { LivedagError } from "../../dag/error";
import type { Source } from "../../query/match/source";
import type { Environment } from "../../query/plan/compiler";
import { type Plan, planOf } from "../../query/plan/plan";
import { type CodeRule, faultAt, type Statement, type Syntax, usesIn } from "../../query/syntax/syntax";
import type { Template } from "../../query/values/template";

/** A compiled rule: all that rewriting needs to know of a plan. */
export interface Rewrite {
  /** The left side, with the guard. */
  readonly source: Source;
  readonly template: Template;
  /** If either side is written as code. */
  readonly code: CodeRule | undefined;
  /** Its parts as they were written, and the whole text. */
  readonly syntax: {
    readonly pattern: Syntax;
    readonly guard: Syntax | undefined;
    readonly template: Syntax;
    readonly text: string;
  };
  /** The numbers of the slots, by name. */
  readonly slots: ReadonlyMap<string, number>;
  readonly slotCount: number;
  readonly callsUserFunction: boolean;
}

/** A rule for `normalize`, with the name that errors call it by. */
export interface Rule extends Rewrite {
  readonly name: string;
  /** Whether it is written with `<=>`, so that only `simplest` uses it. */
  readonly isTwoWay: boolean;
  /** The offset of its first inner query, if it has one. */
  readonly innerQueryAt: number | undefined;
}

/** The rewrite that the plan of a rule stands for. */
export function rewriteOf({ sites, template, statement, slots, layout, needs }: Plan): Rewrite {
  const { sources, guard, text } = statement;
  const syntax = { pattern: sources[0].pattern!, guard, template: statement.template!, text };
  return {
    source: sites[0].source,
    template: template!,
    code: statement.codeRule,
    syntax,
    slots,
    slotCount: layout.names.length,
    callsUserFunction: needs.has("user"),
  };
}

/** Makes a rule for `normalize` of the plan that `compile` gives. An error has the rule's name for a file name. */
export function ruleOf(name: string, compile: () => Plan): Rule {
  return inRule(name, () => {
    const plan = compile();
    const { statement, needs } = plan;
    checkPlaceless(plan);
    if (needs.has("rules")) {
      const reason = "A rule for normalize cannot call steps or simplest, which go by such rules themselves.";
      throw faultAt(statement.text, needs.get("rules")!, "bad-rule", reason, "rewrite takes such rules");
    }
    return { ...rewriteOf(plan), name, isTwoWay: statement.twoWayAt !== undefined, innerQueryAt: needs.get("query") };
  });
}

/** The plan of a rule for `normalize` or `simplest`. */
export function planRule(statement: Statement, environment: Environment): Plan {
  if (statement.twoWayAt !== undefined) checkReversible(statement);
  return planOf(statement, environment, true);
}

/** The error for a rule that some function cannot go by. */
export function ruleFault(
  { name, syntax: { text } }: Rule,
  offset: number,
  reason: string,
  hint: string,
): LivedagError {
  return new LivedagError("bad-rule", reason, { at: { file: `<rule ${name}>`, text, offset }, hint });
}

/** Runs `work` on a rule's text. An error there gets the rule's name for a file name. */
export function inRule<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof LivedagError) || !error.at) throw error;
    throw new LivedagError(error.code, error.reason, { at: { ...error.at, file: `<rule ${name}>` }, hint: error.hint });
  }
}

const IRREVERSIBLE: Partial<Record<Syntax["type"], string>> = { computed: "a $(…)", field: "a slot's field", any: "_" };

/** Refuses a rule with `<=>` unless each side can be built from a match of the other. */
function checkReversible({ sources: [{ pattern }], template, text }: Statement): void {
  const sides = [pattern, template].map((side) => (side ? [...usesIn(side).keys()] : []));
  const slots = sides.map((parts) => new Set(parts.map(slotNamedBy)));
  for (const part of sides.flat()) {
    const name = slotNamedBy(part);
    let what = IRREVERSIBLE[part.type];
    if (name !== undefined && !slots.every((side) => side.has(name))) what = `?${name} on one side only`;
    if (what === undefined) continue;
    const reason = `A rule with <=> holds in both directions, so it cannot have ${what}.`;
    throw faultAt(text, part.at, "bad-rule", reason, "write =>, which holds from left to right");
  }
}

/** The slot that a node names itself. One may also stand before `@`, after `...`, or for a head. */
export function slotNamedBy(syntax: Syntax): string | undefined {
  if (syntax.type === "branch") return syntax.headIsSlot ? syntax.head : undefined;
  return syntax.type !== "parameter" && "name" in syntax ? syntax.name : undefined;
}

/** Refuses a rule that depends on a node's place, since a normal form is remembered for all the places of a term. */
function checkPlaceless({ statement, needs }: Plan): void {
  const { sources, order, limit, text } = statement;
  const uses: [what: string, at: number | undefined][] = [
    ["a join", sources[1]?.at],
    ["order by", order[0]?.value.at],
    ["limit", limit?.at],
    ["offset", statement.offset?.at],
    ["a query as its source", sources[0].query && sources[0].at],
    ...(["inside", "key", "shared", "same", "position"] as const).map((need): [string, number | undefined] => [
      need === "position" ? "line, column or source" : need,
      needs.get(need),
    ]),
  ];
  const [what, at] = uses.find(([, at]) => at !== undefined) ?? [];
  if (at === undefined) return;
  const reason = `A rule for normalize cannot use ${what}, which depends on a node's place.`;
  throw faultAt(text, at, "bad-rule", reason, "rewrite takes such rules");
}
