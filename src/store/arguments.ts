import { DAG } from "../dag/dag";
import { LivedagError, quote } from "../dag/error";
import { fromData } from "../dag/js/from-js";
import { typeOf } from "../dag/js/instances";
import { normalName } from "../dag/label";
import { MAX_NODES, tooManyNodes } from "../dag/limits";
import { copy, sizeOf } from "../dag/sharing";
import { closest } from "../dag/suggestion";
import { Term } from "../dag/term";
import { TermNode } from "../dag/term-node";
import { parse } from "../dag/text/reader";
import type { Params } from "../query/plan/specialization";

// The store is called from plain JavaScript too, so it checks what it is given.

/** What the store takes as a term. A string here is source text, and inside an object or an array it is a string. */
export type TermLike = string | Term | TermNode | object | number | bigint | boolean | null;

const DATA_TYPES = new Set(["Object", "Array", "Date", "Number", "BigInt", "Boolean", "Null"]);

export function badArgument(reason: string, hint?: string): LivedagError {
  return new LivedagError("bad-argument", reason, { hint });
}

export function checkKey(key: string): string {
  if (typeof key === "string") return key;
  throw badArgument(
    `A key is a string, and this is ${key === null || key === undefined ? key : `of the type ${typeof key}`}.`,
    typeof key === "number" ? "String(id) makes a key of a number" : undefined,
  );
}

/** What `putAll` and `replace` take. */
export type Entries = Iterable<readonly [key: string, value: TermLike]>;

/** Gives the entries one by one, and checks each as it is read, so that they need not all be in memory. */
export function checkEntries(method: string, entries: Entries): Entries {
  const refusal = (): Error =>
    badArgument(`${method} takes [key, value] pairs.`, "Object.entries makes them of an object");
  if (typeof entries?.[Symbol.iterator] !== "function") throw refusal();
  return (function* () {
    for (const entry of entries) {
      if (!Array.isArray(entry)) throw refusal();
      checkKey(entry[0]);
      yield entry;
    }
  })();
}

/**
 * The origin in the options of `transact`. A number is let pass, since `works.map(db.transact)` passes an index
 * there.
 */
export function originOf(options: { readonly origin?: unknown } | undefined): unknown {
  return typeof options === "number" ? undefined : checkOptions(options, "options of transact").origin;
}

export function missingKey(key: string): LivedagError {
  return new LivedagError("missing-key", `There is no root under the key ${quote(key)}.`);
}

/** A term that shares no node with any other. */
export function ownTerm(value: TermLike): Term {
  const term = typeof value === "string" ? parse(value) : value instanceof TermNode ? value.toTerm() : value;
  if (term instanceof Term) return copy(term);
  const type = typeOf(value);
  if (DATA_TYPES.has(type) && !(value instanceof DAG)) return fromData(Term, value);
  const hint =
    value instanceof DAG
      ? "of the subclasses of DAG, only TermNode is stored"
      : `this is ${value === undefined ? "undefined" : `a ${type}`}`;
  throw badArgument("A value is given as text, a Term, a TermNode or plain data.", hint);
}

/** Like `ownTerm`, for the value of a field or a child. Text that does not parse there is often meant as a string. */
export function ownValue(value: TermLike): Term {
  try {
    return ownTerm(value);
  } catch (error) {
    if (typeof value !== "string" || !(error instanceof LivedagError) || error.code !== "syntax") throw error;
    const asString = "a string here is source text; to store it as a string, pass Term.fromJS(text)";
    const hint = error.hint ? `${error.hint}; also, ${asString}` : asString;
    throw new LivedagError(error.code, error.reason, { at: error.at, hint });
  }
}

/**
 * Checks the function that `update` is given. `name` is its first argument, for the hint: `key` on a store, `id` on a
 * collection.
 */
export function checkEdit(edit: unknown, name: "key" | "id"): void {
  if (typeof edit === "function") return;
  const hint = `write update(${name}, (draft) => { draft.done = true; })`;
  throw badArgument("update takes a function, which edits a draft of the root.", hint);
}

export function checkSize(key: string, root: Term): Term {
  if (sizeOf(root) > MAX_NODES) throw tooManyNodes(`The root ${quote(key)}`);
  return root;
}

export function checkOptions<T extends object>(options: T | undefined, what = "options"): Partial<T> {
  if (options === undefined || (typeof options === "object" && options !== null)) return options ?? {};
  throw badArgument(`The ${what} are given as an object.`);
}

export function checkParams(params: Params | undefined): Params | undefined {
  if (typeof params !== "function") return params;
  throw badArgument(
    "The params are given as an object.",
    "a listener goes to subscribe, as in live(query).subscribe(…)",
  );
}

/** An option that counts something. */
export function checkCount(name: string, value: number | undefined, fallback: number): number {
  if (value === undefined) return fallback;
  if ((Number.isInteger(value) && value >= 0) || value === Infinity) return value;
  throw badArgument(`The option ${name} is a whole number, or Infinity.`);
}

/** The entries of an object or a `Map`, whose values must be of one type. */
export function entriesOf<T>(
  what: string,
  given: Readonly<Record<string, T>> | ReadonlyMap<string, T>,
  type: string,
): [string, T][] {
  if (typeof given !== "object" || given === null) throw badArgument(`The ${what}s are given as an object, by name.`);
  const entries: [string, T][] = given instanceof Map ? [...given] : Object.entries(given);
  if (entries.some(([name]) => typeof name !== "string")) throw badArgument(`A ${what}'s name is a string.`);
  const bad = entries.find(([, value]) => typeof value !== type);
  if (bad) throw badArgument(`The ${what} ${quote(bad[0])} is not a ${type}.`);
  return entries;
}

/** The numbers of the slots with these names, which may start with `?`. */
export function slotsNamed(names: readonly string[], slots: ReadonlyMap<string, number>): [string, number][] {
  if (!Array.isArray(names) || names.some((name) => typeof name !== "string"))
    throw badArgument("The slots to group by are given as an array of names.", 'write ["x"] for ?x');
  return names.map((given) => {
    const name = normalName(given.replace(/^\?/, ""));
    if (slots.has(name)) return [name, slots.get(name)!];
    const near = closest(name, slots.keys());
    throw new LivedagError("unbound-slot", `Nothing binds ?${name}.`, {
      hint: near ? `did you mean ?${near}?` : "the groups are slots of the query, or columns of its select",
    });
  });
}
