import { LivedagError } from "../../dag/error";
import type { Source } from "../../query/match/source";
import type { Plan } from "../../query/plan/plan";
import { faultAt, type Syntax } from "../../query/syntax/syntax";
import type { Template } from "../../query/values/template";

/** A compiled rule: all that rewriting needs to know of a plan. */
export interface Rewrite {
  /** The left side, with the guard. */
  readonly source: Source;
  readonly template: Template;
  /** The guard and the template as they were written. */
  readonly syntax: { readonly guard: Syntax | undefined; readonly template: Syntax };
  /** The numbers of the slots, by name. */
  readonly slots: ReadonlyMap<string, number>;
  readonly slotCount: number;
  readonly callsUserFunction: boolean;
}

/** A rule for `normalize`, with the name that errors call it by. */
export interface Rule extends Rewrite {
  readonly name: string;
}

/** The rewrite that the plan of a rule stands for. */
export function rewriteOf({ sites, template, statement, slots, layout, needs }: Plan): Rewrite {
  const syntax = { guard: statement.guard, template: statement.template! };
  return {
    source: sites[0].source,
    template: template!,
    syntax,
    slots,
    slotCount: layout.names.length,
    callsUserFunction: needs.has("user"),
  };
}

/** Makes a rule for `normalize` of the plan that `compile` gives. An error has the rule's name for a file name. */
export function ruleOf(name: string, compile: () => Plan): Rule {
  try {
    const plan = compile();
    checkPlaceless(plan);
    return { ...rewriteOf(plan), name };
  } catch (error) {
    if (!(error instanceof LivedagError) || !error.at) throw error;
    throw new LivedagError(error.code, error.reason, { at: { ...error.at, file: `<rule ${name}>` }, hint: error.hint });
  }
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
    ...(["inside", "key", "shared", "same"] as const).map((need): [string, number | undefined] => [
      need,
      needs.get(need),
    ]),
  ];
  const [what, at] = uses.find(([, at]) => at !== undefined) ?? [];
  if (at === undefined) return;
  const reason = `A rule for normalize cannot use ${what}, which depends on a node's place.`;
  throw faultAt(text, at, "bad-rule", reason, "rewrite takes such rules");
}
