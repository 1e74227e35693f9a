import { closest } from "../../../dag/suggestion";
import { TAKES_QUERY } from "../../syntax/syntax";
import type { Builtin, Scope } from "../scope";
import { CHOICE_FUNCTIONS } from "./choices";
import { IMPORT_FUNCTIONS } from "./imports";
import { NUMBER_FUNCTIONS } from "./numbers";
import { PLACE_FUNCTIONS } from "./places";
import { TERM_FUNCTIONS } from "./terms";
import { TEXT_FUNCTIONS } from "./text";

/** The functions that every store has. */
export const BUILTINS: readonly Builtin[] = [
  TERM_FUNCTIONS,
  PLACE_FUNCTIONS,
  CHOICE_FUNCTIONS,
  TEXT_FUNCTIONS,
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
 * `compile` knows no store, so it cannot tell whether a user's function hides a built-in one. It checks these calls as
 * built-in all the same. Others, such as `upper(?x)` or `inside(?n, 1, 9)`, are likely names for a user's function,
 * and are checked only when the query runs.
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
