import { closest } from "../../../dag/suggestion";
import { TAKES_QUERY } from "../../syntax/syntax";
import type { Builtin, Scope } from "../scope";
import { CHOICE_FUNCTIONS } from "./choices";
import { DATE_FUNCTIONS } from "./dates";
import { IMPORT_FUNCTIONS } from "./imports";
import { LIST_FUNCTIONS } from "./lists";
import { NUMBER_FUNCTIONS } from "./numbers";
import { PLACE_FUNCTIONS } from "./places";
import { REGEX_FUNCTIONS } from "./regexes";
import { TERM_FUNCTIONS } from "./terms";
import { TEXT_FUNCTIONS } from "./text";

/** The functions that every store has. */
export const BUILTINS: readonly Builtin[] = [
  TERM_FUNCTIONS,
  PLACE_FUNCTIONS,
  CHOICE_FUNCTIONS,
  TEXT_FUNCTIONS,
  REGEX_FUNCTIONS,
  DATE_FUNCTIONS,
  LIST_FUNCTIONS,
  NUMBER_FUNCTIONS,
  IMPORT_FUNCTIONS,
].flat();

export function nameOf({ usage }: Builtin): string {
  return usage.split("(")[0];
}

export function takes({ usage, arity }: Builtin, count: number): boolean {
  return arity ? arity[0] <= count && count <= arity[1] : count === usage.split(",").length;
}

/**
 * The built-in functions whose calls `compile` checks, by the number of arguments. `compile` knows no store, so it
 * cannot tell whether a user's function hides a built-in one. Other calls, such as `upper(?x)` or `inside(?n, 1, 9)`,
 * may well be of a user's function, and are checked only when the query runs.
 */
const CHECKED_BY_COMPILE = [
  "",
  "number integer symbol string size depth arity head key shared normal",
  "matches contains inside same congruent",
].map((names) => names.split(" "));

export function isCheckedByCompile(name: string, count: number): boolean {
  return CHECKED_BY_COMPILE[count]?.includes(name) ?? false;
}

/** What to write for the functions that people know from SQL and JavaScript. */
const ELSEWHERE: readonly [names: RegExp, instead: string][] = [
  [/^(len|strlen|char_length)$/, "length(?s)"],
  [/^(substr|substring|left|right)$/, "slice(?s, from, to)"],
  [/^(to_?)?lower_?(case)?$/, "lower(?s)"],
  [/^(to_?)?upper_?(case)?$/, "upper(?s)"],
  [/^(like|starts_?with|ends_?with)$/, '?s glob "a*"'],
  [/^(instr|index_?of|has)$/, "includes(?s, part)"],
  [/^(str|to_?string)$/, "concat(?x)"],
  [/^(ifnull|nvl|default)$/, "coalesce(?x, fallback)"],
  [/^(is_?null|missing|defined)$/, "bound(?x), which tells whether ?x has a value"],
  [/^least$/, "min(a, b)"],
  [/^greatest$/, "max(a, b)"],
  [/^ceiling$/, "ceil(?n)"],
  [/^(strip|btrim)$/, "trim(?s)"],
  [/^(replace_?all|str_replace)$/, "replace(?s, old, new)"],
  [/^(regexp?_?(like|match(es)?|test)|regexp|rlike|match|test)$/, "regex(?s, expression)"],
  [/^regexp?_?(extract|substr)$/, "extract(?s, expression)"],
  [/^(unaccent|casefold|deburr)$/, "fold(?s)"],
  [
    /^(date|datetime|timestamp|to_?date|parse_?date)$/,
    "epoch(?s), which gives milliseconds; iso(?n) gives the string again",
  ],
  [/^(now|today|current_date)$/, "$now, and pass the time as a parameter"],
  [/^(generate_series|sequence)$/, "?i in range(from, to)"],
  [/^(nth|at|element_at)$/, "get(?l, index)"],
  [/^(std|stdev|stddev_samp)$/, "stddev(?n)"],
  [/^(var|var_samp)$/, "variance(?n)"],
  [/^(min_?by|arg_min)$/, "argmin(?x, by)"],
  [/^(max_?by|arg_max)$/, "argmax(?x, by)"],
  [/^simplif(y|ied)$/, "simplest(?f)"],
  [/^evaluate$/, "eval(?f)"],
  [/^(mean|average)$/, "avg(?n)"],
  [/^(array_agg|group_concat|collect)$/, "list(?x)"],
];

/** A hint for a call of `name`, which is neither built in nor among the user's functions. */
export function suggestFunction(name: string, { functions, builtins, aggregates }: Scope): string | undefined {
  const instead = ELSEWHERE.find(([names]) => names.test(name.toLowerCase()))?.[1];
  if (instead) return `write ${instead}`;
  // A single letter, as in f(?x), is hardly a slip for if.
  if (name.length === 1) return undefined;
  const near = closest(name, [...(functions?.keys() ?? []), ...builtins.keys(), ...TAKES_QUERY, ...aggregates.keys()]);
  return near && `did you mean ${near}?`;
}
