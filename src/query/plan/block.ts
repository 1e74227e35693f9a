import type { Term } from "../../dag/term";
import type { TermNode } from "../../dag/term-node";
import { Rational } from "../../dag/value/rational";
import type { Statement, Syntax } from "../syntax/syntax";
import { From, lawsWithin } from "./clauses/from";
import { countIn, isLimited, limited, topOf } from "./clauses/limit";
import { Select } from "./clauses/select";
import type { Block, Compiler, Names, SubqueryCompiler } from "./compiler";
import type { Amount, MatchNode, ParametersNode, PlanNode, Subquery, Window } from "./logical";

/** How a query is compiled, beyond what its text says. */
export interface BlockOptions {
  /** A pattern built by hand, in place of the statement's sources. */
  readonly byHand?: TermNode;
  /** Set for the outermost block of an inner query, which is joined with its outer values even if it reads none. */
  readonly keyed?: boolean;
  /** Whether its one source decides the whole guard, as in a rule for `normalize`. */
  readonly inline?: boolean;
  /** Compiles more that reads its slots, such as a template, before the plan is put together. */
  readonly also?: (from: From, names: Names) => void;
}

/** A block, with what a caller needs to count its rows or to take fewer. */
export interface WholeBlock extends Block {
  /** The plan without the limit and offset, and perhaps without columns that do not change the number of rows. */
  readonly unlimited: PlanNode;
  /** How many keys of `order` come from `order by`. The others break ties. */
  readonly written: number;
  readonly window: Window;
  /** Its only source, if the query's rows are exactly that source's matches, in the same order. */
  readonly onlySource: MatchNode | undefined;
}

/** Compiles one query, from its sources to its limit. */
export function compileBlock(
  compiler: Compiler,
  statement: Statement,
  outer: Names,
  options: BlockOptions = {},
): WholeBlock {
  compiler.statements.push(statement);
  try {
    return blockOf(compiler, statement, outer, options);
  } finally {
    compiler.statements.pop();
  }
}

function blockOf(compiler: Compiler, statement: Statement, outer: Names, options: BlockOptions): WholeBlock {
  const first = compiler.names.length;
  const since = compiler.reads.length;
  const frame = compiler.frames.at(-1);
  const uses = frame?.uses;
  const laws = lawsWithin(statement, outer.laws);
  const from = new From(compiler, outer, (inner, names) => compileBlock(compiler, inner, names));
  const rows = options.byHand ? from.pattern(options.byHand, undefined, laws) : from.add(statement, laws);
  const names = { slots: from.slots, constants: outer.constants, laws };
  options.also?.(from, names);
  const select = new Select(compiler, statement, names, first, from.tree);
  const offset = statement.offset ? compileAmount(compiler, "offset", statement.offset) : 0;
  const window = { offset, limits: statement.limit ? [compileAmount(compiler, "limit", statement.limit)] : [] };

  from.link();
  from.tree.distribute(!frame, options.inline ?? false);
  const keyed = frame && (options.keyed || frame.uses !== uses);
  const onlySource = !keyed && from.tree.isOneMatch && select.keepsRows ? rows.sites[0] : undefined;
  const joined = from.tree.build(keyed ? frame.parameters : undefined);
  const { node, order } = select.build(joined, rows.order);

  for (const { within } of compiler.reads.slice(since)) within.push(statement);
  if (select.hasAggregates) compiler.markBarrier(since, "an aggregate");
  if (statement.limit || statement.offset) compiler.markBarrier(since, statement.limit ? "limit" : "offset");
  const written = select.keys.length;
  const { slots, sites, term } = statement.select ? { slots: select.columns, sites: [], term: undefined } : rows;
  if (onlySource === joined && window.limits.length > 0) onlySource.window = window;
  return {
    slots,
    sites,
    term,
    order,
    written,
    window,
    onlySource: onlySource === joined ? onlySource : undefined,
    node: isLimited(window) ? topOf(node, { order, written, window }) : node,
    unlimited: withoutProjections(node),
  };
}

function withoutProjections(node: PlanNode): PlanNode {
  return node.op === "project" ? withoutProjections(node.input) : node;
}

/** Compiles what follows `limit` or `offset`. */
function compileAmount(compiler: Compiler, clause: string, syntax: Syntax): Amount {
  const argument = compiler.argument(syntax, isCount);
  if (argument === false)
    throw compiler.fault(syntax.at, "syntax", `${clause} takes a whole number.`, `it counts rows, as in ${clause} 10`);
  return typeof argument === "string" ? argument : countIn(argument);
}

export function isCount(term: Term): boolean {
  const number = Rational.of(term);
  return number !== undefined && number.isInteger && number.numerator >= 0n;
}

/** Compiles an inner query that reads slots from around it. */
export const compileSubquery: SubqueryCompiler = (compiler, kind, statement, names) => {
  const first = compiler.names.length;
  const parameters: ParametersNode = { op: "parameters", key: compiler.column(), columns: new Set(), placed: false };
  compiler.frames.push({ first, parameters, uses: 0 });
  const { parameterUses } = compiler;
  try {
    const block = compileBlock(compiler, statement, names, { keyed: true });
    const { slots, order, term, window } = block;
    const keepsFirst = window.offset === 0 && window.limits.every((limit) => typeof limit === "number" && limit > 0);
    const result: Subquery["result"] = term ?? (slots.size === 1 ? [...slots.values()][0] : slots);
    if (term !== undefined && (kind === "first" || kind === "all")) compiler.use(term);
    const plan = kind === "first" ? limited(block, 1) : kind === "exists" && keepsFirst ? block.unlimited : block.node;
    const parameterized = compiler.parameterUses > parameterUses;
    return { subquery: { kind, layout: compiler, parameters, parameterized, plan, order, result }, block };
  } finally {
    compiler.frames.pop();
  }
};
