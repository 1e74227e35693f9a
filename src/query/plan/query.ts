import { LivedagError } from "../../dag/error";
import { Term } from "../../dag/term";
import { TermNode } from "../../dag/term-node";
import type { Language } from "../language";
import { nodesOf } from "../syntax/marks";
import { parseStatement } from "../syntax/parser";
import { faultAt, type Statement } from "../syntax/syntax";
import type { AbsentNames, SlotNames } from "../typing/slot-names";
import { planOf } from "./plan";
import { checkDefinition } from "./views/definition";

/**
 * A compiled query. It belongs to no store, and holds no parameters. `Text` lets a store with a schema type the rows.
 * No member mentions `Text`, so that one variable can hold the queries of several texts.
 */
export interface Query<
  Slot extends string = string,
  Types = unknown,
  Absent extends string = string,
  Text extends string = string,
> {
  readonly text: string;
  /** The names that its rows bind, without `?`. */
  readonly slots: readonly Slot[];
  /** Fresh copies of its sources' patterns, as slot-bearing DAGs. */
  readonly patterns: TermNode[];
  /** Never set. It only carries what `as` has stated. */
  readonly types?: Types;
  /** Never set. It only carries the names that may have no value; `string` says nothing about them. */
  readonly absent?: Absent;
  /**
   * The same query, with types for the names in its rows' `values`. Nothing checks them against the data.
   *
   * @example
   * const todos = compile("{text: ?text}").as<{ text: string }>();
   */
  as<Stated extends object>(): Query<Slot, Stated, Absent, Text>;
}

/** What the store takes as a query: text, a compiled query, or a pattern built by hand. */
export type QueryLike = string | Query | TermNode;

/** The names that the rows of a query bind. */
export type SlotsOf<Q> = Q extends string ? SlotNames<Q> : Q extends Query<infer Slot> ? Slot : string;

/** The names that may have no value in a row of a query. */
export type AbsentOf<Q> = Q extends string
  ? AbsentNames<Q>
  : Q extends { readonly absent?: infer Absent }
    ? string extends Absent
      ? never
      : Absent
    : never;

/** What `compile` gives for a text. */
export type QueryOf<Text extends string> = Query<SlotNames<Text>, unknown, OrUnknown<AbsentNames<Text>>, Text>;
type OrUnknown<Absent> = [Absent] extends [never] ? string : Absent & string;

function patternsOf({ sources, text }: Statement): TermNode[] {
  return sources.flatMap(({ pattern, query }) => (query ? patternsOf(query) : [nodesOf(pattern!, text)]));
}

/** The types that were stated for a query's names. */
export type TypesOf<Q> = Q extends Query<string, infer Types> ? Types : unknown;

/** A component may call `compile` at each render, so a statement is checked only once. */
const checkedSlots = new WeakMap<Statement, readonly string[]>();

function slotsOf(statement: Statement, language: Language): readonly string[] {
  for (const view of statement.views ?? []) checkDefinition(view, language);
  return Object.freeze([...planOf(statement, language).slots.keys()]);
}

class CompiledQuery implements Query {
  readonly text: string;
  readonly slots: readonly string[];

  constructor(
    readonly statement: Statement,
    language: Language,
  ) {
    this.text = statement.text;
    this.slots = checkedSlots.get(statement) ?? slotsOf(statement, language);
    checkedSlots.set(statement, this.slots);
  }

  get patterns(): TermNode[] {
    return patternsOf(this.statement);
  }

  as<Stated extends object>(): Query<string, Stated> {
    return this;
  }

  toString(): string {
    return this.text;
  }
}

/** Whether `error` says that a text has code which only a store may be able to read, with its parser or its features. */
export function isUnreadCode(error: unknown): error is LivedagError {
  return error instanceof LivedagError && (error.code === "no-parser" || error.code === "left-out");
}

/**
 * A query with `js"…"` in it, where `compile` has no parser for code, as in a browser. The store that runs it reads it.
 */
class UnreadQuery implements Query {
  constructor(
    readonly text: string,
    private readonly refusal: LivedagError,
  ) {}

  get slots(): never {
    throw this.refusal;
  }

  get patterns(): never {
    throw this.refusal;
  }

  as<Stated extends object>(): Query<string, Stated> {
    return this;
  }

  toString(): string {
    return this.text;
  }
}

/** Reads and checks a query, as far as that can be done without a store. */
export function compileQuery(text: string, language: Language): Query {
  try {
    return new CompiledQuery(readQuery(text, language) as Statement, language);
  } catch (error) {
    if (isUnreadCode(error)) return new UnreadQuery(text, error);
    throw error;
  }
}

// Programs tend to run a few short texts many times, with other parameters.
const CACHE_SIZE = 1024;
const CACHED_LENGTH = 1000;
const statements = new Map<string, Statement>();

/** Whether reading the statement's text in `language` is sure to give the same. */
function isValidIn({ options }: Statement, language: Language): boolean {
  return options === undefined || options === language.syntax;
}

function read(text: string, language: Language): Statement {
  const known = statements.get(text);
  if (known && isValidIn(known, language)) return known;
  const statement = parseStatement(text, language.syntax);
  if (statements.size >= CACHE_SIZE) statements.delete(statements.keys().next().value!);
  if (text.length <= CACHED_LENGTH) statements.set(text, statement);
  return statement;
}

/** What a plan is made from, for anything that a user passes as a query. */
export function readQuery(query: QueryLike, language: Language): Statement | TermNode {
  if (query instanceof CompiledQuery && isValidIn(query.statement, language)) return query.statement;
  if (query instanceof CompiledQuery || query instanceof UnreadQuery) return read(query.text, language);
  if (query instanceof TermNode) return query;
  if (typeof query !== "string") {
    const hint =
      (query as unknown) instanceof Term ? 'to look for a term, pass it as a value: find("$t", { t })' : undefined;
    throw new LivedagError("bad-argument", "A query is text, the result of compile, or a TermNode.", { hint });
  }
  const statement = withoutActions(read(query, language), "a query");
  if (!statement.template) return statement;
  const arrow = statement.twoWayAt ?? query.lastIndexOf("=>", statement.template.at);
  throw faultAt(query, arrow, "syntax", "This is a rule, and a query is due.", "rewrite and normalize take rules");
}

/** Like `readQuery`, but it takes the text of a rule or of a `modify` too. */
export function readQueryOrRule(query: QueryLike, language: Language): Statement | TermNode {
  return typeof query === "string" ? read(query, language) : readQuery(query, language);
}

/** Reads the text of a rule. */
export function readRule(text: string, language: Language): Statement {
  if (typeof text !== "string") throw new LivedagError("bad-argument", 'A rule is text, as in "?x + 0 => ?x".');
  const statement = withoutActions(read(text, language), "a rule");
  if (statement.template) return statement;
  throw faultAt(text, text.trimEnd().length, "syntax", "This rule has no template.", "write pattern => template");
}

/** Reads the text of a `modify`. */
export function readModification(text: string, language: Language): Statement {
  const form = "write QUERY set ?c.field = value, QUERY delete, or QUERY put key: value";
  if (typeof text !== "string") throw new LivedagError("bad-argument", "modify takes a text.", { hint: form });
  const statement = read(text, language);
  if (statement.actions) return statement;
  const hint = statement.template ? `rewrite takes a rule; for modify, ${form}` : form;
  throw faultAt(text, text.trimEnd().length, "syntax", "This modify has no action.", hint);
}

function withoutActions(statement: Statement, due: string): Statement {
  if (!statement.actions) return statement;
  const reason = `This action would write, and ${due} is due.`;
  throw faultAt(statement.text, statement.actions[0].at, "syntax", reason, "modify takes a query with actions");
}

/** The text of a query, unless it is a pattern that was built by hand. */
export function textOf(query: QueryLike): string | undefined {
  return typeof query === "string"
    ? query
    : query instanceof CompiledQuery || query instanceof UnreadQuery
      ? query.text
      : undefined;
}
