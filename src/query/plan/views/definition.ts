import { CALL } from "../../../dag/label";
import type { Language } from "../../language";
import { type Branch, faultAt, type Statement, statementOf, type Syntax, type ViewSyntax } from "../../syntax/syntax";
import type { Aggregate } from "../../values/aggregate";
import { compileBlock, compileSubquery } from "../block";
import { argumentOf } from "../clauses/select";
import { Compiler, type Read } from "../compiler";
import { compileValue, isAggregate } from "../expression";
import { type Computed, isPlaced, type MatchNode, type PlanNode } from "../logical";
import { noNames } from "../plan";
import { leafAt, querySource } from "./synthesis";

/** `head(args): statement`. For an aggregate such as `min(?n)`, `args` has its argument, `?n`. */
export interface Clause {
  readonly args: readonly Syntax[];
  readonly statement: Statement;
}

interface HeadAggregate extends Aggregate {
  readonly distinct: boolean;
}

/** One definition of a view, checked as far as it can be by itself. */
export interface Definition extends Clause {
  readonly name: string;
  readonly at: number;
  readonly written: ViewSyntax;
  /** For each argument, its aggregate. */
  readonly aggregates: readonly (HeadAggregate | undefined)[];
  readonly reads: readonly Read[];
  /** Whether it asks where a node is. */
  readonly placed: boolean;
}

/** Compiles a clause's query, and the values of its arguments. */
export function compileClause(
  compiler: Compiler,
  { args, statement }: Clause,
): { rows: PlanNode; values: Computed[]; sites: readonly MatchNode[] } {
  compiler.text = statement.text;
  const names = noNames(statement, compiler.language);
  const { node, slots, sites } = compileBlock(compiler, statement, names);
  const values = args.map((arg) => compiler.useInputsOf(compileValue(compiler, arg, { ...names, slots })));
  compiler.finish();
  return { rows: node, values, sites };
}

/** Checks a definition as far as that can be done without a store, whose functions may hide any aggregate. */
export function checkDefinition({ args, statement }: ViewSyntax, language: Language): void {
  const values = args.flatMap((arg) =>
    arg.type === "branch" && arg.kind === CALL && isAggregate(arg, language) ? arg.children : arg,
  );
  compileClause(new Compiler(statement.text, false, language, compileSubquery), { args: values, statement });
}

export function definitionOf(view: ViewSyntax, language: Language): Definition {
  const { text } = view.statement;
  const compiler = new Compiler(text, false, { parameters: undefined, language }, compileSubquery);
  const aggregateAt = (arg: Syntax): Branch | undefined =>
    arg.type === "branch" && arg.kind === CALL && !language.functions.has(arg.head) && isAggregate(arg, language)
      ? arg
      : undefined;
  const calls = view.args.map(aggregateAt);
  const list = calls.find((call) => call?.head === "list");
  if (list) {
    const hint = "keep one fact for each element, and take list(…) in the query that reads the view";
    throw faultAt(text, list.at, "bad-view", "A view's argument cannot be the aggregate list.", hint);
  }
  const args = view.args.map((arg, i) => (calls[i] ? (argumentOf(compiler, calls[i]) ?? leafAt(arg.at, "1")) : arg));
  const clause = { args, statement: withPlainTop(view.statement) };
  compileClause(compiler, clause);
  const aggregates = calls.map(
    (call) => call && { ...language.aggregates.get(call.head)!, distinct: call.distinct ?? false },
  );
  return {
    ...clause,
    name: view.name,
    at: view.at,
    written: view,
    aggregates,
    reads: compiler.reads,
    placed: isPlaced(compiler),
  };
}

/**
 * A statement with the same rows, to which more sources can be joined: one with `select` or a limit is put in
 * parentheses.
 */
function withPlainTop(statement: Statement): Statement {
  const { text, select, limit, offset } = statement;
  if (!select && !limit && !offset) return { ...statement, order: [] };
  const plain = { guard: undefined, select: undefined, limit: undefined, offset: undefined };
  return { ...statement, ...plain, order: [], sources: statementOf(text, [querySource(statement)]).sources };
}
