import { LivedagError, type Spot } from "../../dag/error";
import { CALL } from "../../dag/label";
import type { Term } from "../../dag/term";

/**
 * Query text as it was read: the same tree for patterns, guards and templates. `at` is an offset in the text.
 * The uses of a `let` name are one object.
 */
export type Syntax = { readonly at: number } & (
  | { readonly type: "leaf"; readonly term: Term }
  | { readonly type: "any" }
  | { readonly type: "slot" | "parameter"; readonly name: string; /** Set for `?a?`. */ readonly optional?: true }
  | { readonly type: "sequence"; readonly name: string | undefined }
  | { readonly type: "bind"; readonly name: string; readonly pattern: Syntax }
  | { readonly type: "computed"; readonly value: Syntax }
  | { readonly type: "test"; readonly operator: "in" | "glob"; readonly children: readonly Syntax[] }
  | { readonly type: "either"; readonly children: readonly Syntax[] }
  | {
      readonly type: "spread";
      /** A field or a `$name`. Before a slot, the dots make a `sequence`. */ readonly value: Syntax;
    }
  | FieldAccess
  | Branch
);

/** `?c.title` or `$p.a.b`. */
export interface FieldAccess {
  readonly type: "field";
  readonly at: number;
  readonly record: Syntax & { readonly type: "slot" | "parameter" };
  /** The names after the dots. There is at least one. */
  readonly path: readonly string[];
}

/** How a record's field is written: `name: P`, `name?: P` or `?name: P`. */
export type FieldForm = "plain" | "optional" | "slot";

/** A call, list or record. In a record, a child without a field name is a sequence slot or a spread. */
export interface Branch {
  readonly type: "branch";
  readonly at: number;
  readonly kind: number;
  /** The head, or the name of the slot that stands for it. */
  readonly head: string;
  readonly headIsSlot: boolean;
  readonly children: readonly Syntax[];
  /** Each child's field name, or the name of the slot that stands for it. */
  readonly fields: readonly (string | undefined)[];
  /** How each field is written. Absent if all are plain. */
  readonly forms?: readonly FieldForm[];
  /** Whether this is an aggregate whose one argument follows `distinct`. */
  readonly distinct?: boolean;
  /** The arguments of `exists`, `first` or `all`, read as a query. Use `innerQuery`. */
  readonly query?: Statement;
  /**
   * Present if `children` are not the arguments of an ordinary call, because of `distinct` or a query's clauses.
   * It holds those arguments, or null if the text cannot be read as such a call. Use `ordinaryCall`.
   */
  readonly ordinary?: readonly Syntax[] | null;
  /** For a template that is written as code: makes the tree from this record of its slots, or says why there is none. */
  readonly assemble?: (slots: Term) => Term | string;
}

/** One source of a query. Exactly one of `pattern` and `query` is set. */
export interface SourceSyntax {
  readonly at: number;
  readonly pattern: Syntax | undefined;
  readonly query: Statement | undefined;
  atRoot: boolean;
  from: Syntax | undefined;
  /** The slot after `under`. */
  under: Syntax | undefined;
  /** The value after `in`. */
  in: Syntax | undefined;
  optional: boolean;
  along?: Along;
}

/** `along edges within N`, by which a source reads a graph. */
export interface Along {
  /** The offset of `edges`. */
  readonly at: number;
  /** A view's name, or a query that sees no slot from outside. */
  readonly edges: string | Statement;
  readonly within: Syntax | undefined;
}

/** `value as ?name`, or a slot, a field or a call that names itself. */
export interface Column {
  readonly at: number;
  readonly name: string;
  readonly value: Syntax;
}

export interface Selection {
  readonly at: number;
  readonly distinct: boolean;
  readonly columns: readonly Column[];
  having?: Syntax;
}

/** One thing that a `modify` does for each row. `set a = 1, b = 2` is two. A target is a slot or a field. */
export type Action = { readonly at: number } & (
  | { readonly verb: "set"; readonly target: Syntax; readonly value: Syntax }
  | { readonly verb: "delete"; /** Without one, it is the node of the first source. */ readonly target?: Syntax }
  | { readonly verb: "put"; readonly key: Syntax; readonly value: Syntax }
);

/** A query; with `template` a rule; with `actions` the text of a `modify`. An inner query has the `text` of the outermost one. */
export interface Statement {
  readonly text: string;
  readonly sources: SourceSyntax[];
  readonly comm: Set<string>;
  readonly assoc: Set<string>;
  readonly order: { readonly value: Syntax; readonly descending: boolean }[];
  template?: Syntax;
  /** The offset of the arrow, if that is `<=>`. */
  twoWayAt?: number;
  /** For a rule with code in it. */
  codeRule?: CodeRule;
  strict?: boolean;
  /** Whether it says `modulo algebra`. If so, `comm` and `assoc` have `+` and `*`. */
  algebra?: boolean;
  guard?: Syntax;
  select?: Selection;
  limit?: Syntax;
  offset?: Syntax;
  /** The definitions after `with`. Only the outermost statement of a text has any. */
  views?: readonly ViewSyntax[];
  actions?: readonly Action[];
  /** The `SyntaxOptions` that it was read with, if other options might read its text in another way. */
  options?: object;
}

/**
 * How a rule with `js"…"` in it rewrites. The result must still be a syntax tree that can be printed as code, and must
 * keep the parts of a node that the pattern has not mentioned.
 */
export interface CodeRule {
  /** The template to fill in, in the place of the written one. */
  readonly template: Syntax;
  /** What takes the place of `subject`, given the filled template; or why the match is left alone. */
  replace(subject: Term, built: Term, valueOf: (slot: string) => Term | undefined): Term | string;
  /**
   * Mends a node whose children were rewritten: `before` is the old node, and `after` has the new children. A new child
   * that is not valid in its place is replaced by the old one. `onMisfit` is then called with the old child, and with a
   * reason if the user should be warned.
   */
  readonly refit: ((before: Term, after: Term, onMisfit: (old: Term, reason?: string) => void) => Term) | undefined;
  /** Mends a rewritten root, which has no parent for `refit` to be called on. */
  close(root: Term): Term;
}

/** One definition of a view. For a lone fact, `statement` has no sources. */
export interface ViewSyntax {
  readonly at: number;
  readonly name: string;
  /** The definition as it is written. After `with`, that is only a part of the `text` of its statement. */
  readonly text: string;
  readonly args: Syntax[];
  readonly statement: Statement;
}

/** The functions that take a query. */
export const TAKES_QUERY: ReadonlySet<string> = new Set(["exists", "first", "all"]);

/** The functions whose arguments after the first are patterns. */
export const TAKES_PATTERNS: ReadonlySet<string> = new Set(["matches", "contains", "inside"]);

/** `syntax`, if it is a call or an operator with a written head: `f(x)` or `a + b`, but not `?f(x)`. */
export function asCall(syntax: Syntax): Branch | undefined {
  return syntax.type === "branch" && syntax.kind === CALL && !syntax.headIsSlot ? syntax : undefined;
}

/** Whether `syntax` is a call of `head`, with `arity` arguments. */
export function isCall(syntax: Syntax, head: string, arity: number): syntax is Branch {
  const call = asCall(syntax);
  return call?.head === head && call.children.length === arity;
}

/** The conditions that `and` joins. */
export function conjuncts(guard: Syntax | undefined): Syntax[] {
  if (!guard) return [];
  return isCall(guard, "and", 2) ? [...new Set(guard.children.flatMap(conjuncts))] : [guard];
}

/** A pattern or a query as a source, with nothing after it. */
export function sourceSyntax(at: number, pattern: Syntax | undefined, query?: Statement): SourceSyntax {
  return { at, pattern, query, atRoot: false, from: undefined, under: undefined, in: undefined, optional: false };
}

/** A statement without clauses. */
export function statementOf(text: string, sources: SourceSyntax[]): Statement {
  return { text, sources, comm: new Set(), assoc: new Set(), order: [] };
}

/** An offset in the query `text`, for an error to point at. */
export function querySpot(text: string, offset: number): Spot {
  return { file: "<query>", text, offset };
}

/** An error about the query `text`, at `offset`. */
export function faultAt(text: string, offset: number, code: string, reason: string, hint?: string): LivedagError {
  return new LivedagError(code, reason, { at: querySpot(text, offset), hint });
}

/** The query in `exists(…)`, `first(…)` or `all(…)`, for a call that stands where a value is due. */
export function innerQuery(call: Branch, text: string): Statement {
  if (call.query) return call.query;
  throw faultAt(text, call.at, "bad-guard", `${call.head} takes a query.`, `write ${call.head}(pattern where guard)`);
}

/** A branch as it reads in a pattern or a template, or as the call of a user's function. */
export function ordinaryCall(call: Branch, text: string): Branch {
  const { ordinary } = call;
  if (ordinary === undefined) return call;
  if (ordinary) return { ...call, children: ordinary, distinct: false, ordinary: undefined };
  const what = call.distinct ? "distinct" : "a query's clauses";
  const reason = `Here ${call.head}(…) is an ordinary call, so it cannot take ${what}.`;
  const hint = `the built-in ${call.head} stands where a value is due, and a function of your own hides it`;
  throw faultAt(text, call.at, "syntax", reason, hint);
}

/** All the patterns and values of a statement, with those of the queries among its sources. */
export function partsOfStatement(statement: Statement): Syntax[] {
  const { sources, template, guard, select, order, limit, offset } = statement;
  return [
    ...sources.flatMap((source) =>
      source.query ? partsOfStatement(source.query) : [source.pattern, source.from, source.under, source.in],
    ),
    template,
    guard,
    ...(select?.columns ?? []).map(({ value }) => value),
    select?.having,
    ...order.map(({ value }) => value),
    limit,
    offset,
  ].filter((part) => part !== undefined);
}

/** The parts directly below `syntax`. */
export function partsOf(syntax: Syntax): readonly Syntax[] {
  if (syntax.type === "bind") return [syntax.pattern];
  if (syntax.type === "computed" || syntax.type === "spread") return [syntax.value];
  if (syntax.type === "field") return [syntax.record];
  if (syntax.type === "branch" && syntax.query && syntax.ordinary === null) return partsOfStatement(syntax.query);
  return "children" in syntax ? syntax.children : [];
}

/** How often each part of `root` is used, in pre-order. */
export function usesIn(root: Syntax): Map<Syntax, number> {
  const uses = new Map<Syntax, number>();
  const visit = (syntax: Syntax): void => {
    const before = uses.get(syntax) ?? 0;
    uses.set(syntax, before + 1);
    if (before === 0) partsOf(syntax).forEach(visit);
  };
  visit(root);
  return uses;
}

/** What follows the dots, if `syntax` is `...?l`, `...$l` or `...?c.tags`. */
export function afterDots(syntax: Syntax): Syntax | undefined {
  if (syntax.type === "spread") return syntax.value;
  return syntax.type === "sequence" && syntax.name !== undefined
    ? { type: "slot", at: syntax.at, name: syntax.name }
    : undefined;
}

/** The `by ?x, … limit N` of the shell's `count`. */
export interface Grouping {
  /** The offset of `by`. */
  readonly at: number;
  readonly slots: readonly string[];
  /** The offset of the number or the `$name` after `limit`, which ends the text. */
  readonly limit?: { readonly at: number };
}
