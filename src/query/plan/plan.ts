import { TermNode } from "../../dag/term-node";
import type { Language } from "../language";
import { leftOut } from "../left-out";
import { lawsOf } from "../match/lawful-pattern";
import type { Laws } from "../match/laws";
import { querySpot, type Statement, statementOf } from "../syntax/syntax";
import { templateOf } from "../values/guard";
import type { Need } from "../values/scope";
import type { Template } from "../values/template";
import { type BlockOptions, compileBlock, compileSubquery, type WholeBlock } from "./block";
import type { Modification } from "./clauses/modification";
import { Compiler, type Environment, type Names } from "./compiler";
import { isDeep, withinDepth } from "./depth";
import { compileExpression } from "./expression";
import type { CompiledExpression, Layout } from "./logical";
import type { Signature } from "./specialization";

/** A query or rule, compiled for a store's functions and views, and for one shape of its parameters. It never changes. */
export interface Plan extends WholeBlock {
  readonly statement: Statement;
  readonly laws: Laws;
  readonly signature: Signature;
  /** Maps an error that was thrown while the plan ran to the error for the user. See `withinDepth`. */
  readonly explainError: (error: unknown) => unknown;
  readonly layout: Layout;
  /** What it uses beyond plain values, such as `inside` or an inner query, each with its first offset in the text. */
  readonly needs: ReadonlyMap<Need, number>;
  /** A rule's template, and what the template reads. */
  readonly template: (Template & CompiledExpression) | undefined;
  /** What a `modify` does with the rows. */
  readonly modification: Modification | undefined;
}

/** Compiles the actions of a `modify`. `check` is called once the whole statement is compiled. */
export interface ActionsCompiler {
  compile(compiler: Compiler, statement: Statement, block: WholeBlock, names: Names): Modification;
  check(compiler: Compiler, modification: Modification): void;
}

/** The scope of an outermost query, which has no outer slots. */
export function noNames(statement: Statement, language: Language): Names {
  return { slots: new Map(), constants: new Map(), laws: lawsOf(statement, language.theory) };
}

/**
 * Compiles a statement, or a pattern built by hand. Every fault that can be known beforehand is thrown here.
 * Given a language in place of an environment, it only checks the statement.
 * With `inline` the one source of a rule decides its whole guard, so that it can be tried at terms outside the store.
 */
export function planOf(query: Statement | TermNode, environment: Environment | Language, inline = false): Plan {
  try {
    return compilePlan(query, environment, inline);
  } catch (error) {
    throw withinDepth(error);
  }
}

function compilePlan(query: Statement | TermNode, environment: Environment | Language, inline: boolean): Plan {
  const byHand = query instanceof TermNode ? query : undefined;
  const statement = query instanceof TermNode ? statementOf("", []) : query;
  if (statement.views && "language" in environment)
    environment = { ...environment, views: environment.views?.within(statement.views) };
  const compiler = new Compiler(statement.text, statement.template !== undefined, environment, compileSubquery);
  let template: Plan["template"];
  const also: BlockOptions["also"] = ({ tree }, names) => {
    const syntax = statement.template;
    if (!syntax) return;
    const [compiled, expression] = compileExpression(compiler, undefined, names, (scope) => templateOf(syntax, scope));
    template = { ...compiled, ...compiler.useInputsOf(expression) };
    if (compiled.computable) tree.where({ ...expression, holds: compiled.computable });
  };
  const names = noNames(statement, compiler.language);
  const block = compileBlock(compiler, statement, names, { byHand, inline, also });
  const actions = compiler.language.actions as ActionsCompiler | undefined;
  if (statement.actions && !actions && compiler.environment)
    throw leftOut("an action", "modify", querySpot(statement.text, statement.actions[0].at));
  const modification =
    statement.actions && actions?.compile(compiler, statement, block, { ...names, slots: block.slots });
  compiler.finish();
  if (modification) actions!.check(compiler, modification);
  if (template && block.sites.length === 0) {
    const { select, sources } = statement;
    const reason = select
      ? "A rule cannot have a select."
      : "A rule replaces what its first source matches, and this has no place.";
    const hint = select
      ? "its template says what it gives; an inner query may have a select"
      : 'begin with a pattern in the store; from "*" reads stored calls, and not a view';
    throw compiler.fault((select ?? sources[0]).at, "bad-rule", reason, hint);
  }
  const { names: columns, used, insides, needs } = compiler;
  return Object.assign(block, {
    statement,
    laws: names.laws,
    explainError: isDeep(columns.length, compiler.level) ? withinDepth : (error: unknown) => error,
    signature: compiler.environment?.parameters?.signature ?? { names: [], assumptions: [] },
    layout: { names: columns, used, insides },
    needs,
    template,
    modification,
  });
}
