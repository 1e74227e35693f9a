// From a source with `along` to the view that it reads.
import { closest } from "../../dag/suggestion";
import type { Term } from "../../dag/term";
import { showName } from "../../dag/text/printer";
import { compileBlock, compileSubquery, isCount } from "../../query/plan/block";
import { topCall } from "../../query/plan/clauses/sources";
import { Compiler, type Environment } from "../../query/plan/compiler";
import type { DefinedView, EdgeSpec } from "../../query/plan/logical";
import { noNames } from "../../query/plan/plan";
import { Variants } from "../../query/plan/specialization";
import { Catalog } from "../../query/plan/views/catalog";
import { type Clause, compileClause } from "../../query/plan/views/definition";
import { joinedWith, querySource } from "../../query/plan/views/synthesis";
import { callSyntax } from "../../query/syntax/precedence";
import { type Along, type Branch, type Statement, statementOf, type Syntax } from "../../query/syntax/syntax";
import { Edges } from "./graph/edges";
import { PATH_KINDS } from "./kinds";
import { type PathSource, PathView } from "./path-view";

type CompiledEdges = Pick<PathSource, "edges" | "graph">;

/** How the error names a path source when a cycle of views passes through one, which is not allowed. */
const BARRIER = "along";
const COLUMNS = "from, to, and perhaps a cost";

/** All the sources along one view share its graph. */
const edgesOfViews = new WeakMap<DefinedView, CompiledEdges>();

/** Checks a path source, and gives its view. It gives undefined if the text is only being checked, and will not run. */
export function viewOf(compiler: Compiler, pattern: Syntax, along: Along): PathView | undefined {
  const { head: name } = checkedCall(compiler, pattern);
  const limit = limitOf(compiler, name, along.within);
  const { at, edges } = along;
  const compiled = typeof edges === "string" ? edgesOfView(compiler, edges, at) : edgesOfQuery(compiler, edges, at);
  return compiled && new PathView({ name, along, limit, ...compiled });
}

function checkedCall(compiler: Compiler, pattern: Syntax): Branch {
  const call = topCall(pattern);
  const kind = call && PATH_KINDS.get(call.head);
  if (!kind) {
    const near = call && closest(call.head, PATH_KINDS.keys());
    const hint = near ? `did you mean ${near}?` : `it follows one call of ${[...PATH_KINDS.keys()].join(", ")}`;
    throw compiler.fault(pattern.at, "bad-view", "This is no path source, so along cannot follow it.", hint);
  }
  const { arity, usage } = kind;
  const given = call.children.filter(({ type }) => type !== "sequence").length;
  if (given === arity || (given < arity && given < call.children.length)) return call;
  const reason = `The source ${call.head} has ${arity} arguments, and this gives it ${given}.`;
  throw compiler.fault(call.at, "bad-view", reason, `write ${usage}, with _ for an argument that does not matter`);
}

function limitOf(compiler: Compiler, name: string, within: Syntax | undefined): Term | string | undefined {
  if (!within) return undefined;
  if (!PATH_KINDS.get(name)!.hasEnds) {
    const hint = "for the nodes that lie a few edges away, use reach";
    throw compiler.fault(within.at, "syntax", `within limits a path, and ${name} has none.`, hint);
  }
  const limit = compiler.argument(within, isCount);
  if (limit !== false) return limit;
  throw compiler.fault(within.at, "syntax", "within takes a whole number.", "it counts edges, as in within 3");
}

function edgesOfView(compiler: Compiler, name: string, at: number): CompiledEdges | undefined {
  const { environment } = compiler;
  compiler.reads.push({ call: callSyntax(name, [], at), within: [], barrier: BARRIER });
  if (!environment?.parameters) return undefined;
  const view = compiler.view(name) as DefinedView | undefined;
  if (!view) {
    const { views } = environment;
    const catalogs = views instanceof Catalog ? [views, views.ownerOf(name)] : [];
    const near = closest(
      name,
      catalogs.flatMap(({ definitions }) => [...definitions.keys()]),
    );
    const query = `for stored edges, write a query, as in along (${showName(name)}(?a, ?b) select ?a, ?b)`;
    const hint = near === undefined ? query : `did you mean ${showName(near)}?`;
    throw compiler.fault(at, "bad-view", `There is no view named ${showName(name)}.`, hint);
  }
  const { arity, signature } = view;
  if (arity !== 2 && arity !== 3) {
    const reason = `The view ${showName(name)} has ${arity} argument${arity === 1 ? "" : "s"}, and an edge has two or three.`;
    throw compiler.fault(at, "bad-view", reason, `write a query in parentheses that selects ${COLUMNS}`);
  }
  if (!edgesOfViews.has(view)) {
    const args = slotsAt(at, ["from", "to", "cost"].slice(0, arity));
    const edges = { args, statement: joinedWith(statementOf(compiler.text, []), callSyntax(name, args, at)) };
    // Reading the definitions themselves spares the view its facts, which would be a second copy of the graph.
    const inputs = view.unfolded((clause, own) => edgeSpecOf(clause, own as Environment)) ?? [
      edgeSpecOf(edges, { ...environment, cycle: undefined }),
    ];
    edgesOfViews.set(view, { edges, graph: new Edges(inputs, signature) });
  }
  return edgesOfViews.get(view);
}

function edgesOfQuery(compiler: Compiler, query: Statement, at: number): CompiledEdges | undefined {
  const names = query.select?.columns.map(({ name }) => name) ?? [];
  if (names.length !== 2 && names.length !== 3) {
    const reason = `The query after along selects ${names.length || "no"} column${names.length === 1 ? "" : "s"}, and an edge has two or three.`;
    throw compiler.fault(query.select?.at ?? at, "bad-view", reason, `select ${COLUMNS}, as in select ?a, ?b, ?km`);
  }
  const clause: Clause = { args: slotsAt(at, names), statement: query };
  const { environment } = compiler;
  if (!environment?.parameters) {
    const own = new Compiler(query.text, false, environment ?? compiler.language, compileSubquery);
    compileClause(own, clause);
    for (const { call } of own.reads) compiler.reads.push({ call, within: [], barrier: BARRIER });
    return undefined;
  }
  // The edges get a specialization of their own, which notes only the `$names` that they read. So one graph serves all
  // values of the query's other `$names`, such as `$from` and `$to`.
  const graph = environment.parameters.choose(
    new Variants(
      (parameters) =>
        new Edges([edgeSpecOf(clause, { ...environment, parameters, cycle: undefined })], parameters.signature),
    ),
  );
  if (graph.signature.names.length > 0) compiler.parameterUses++;
  return { edges: { ...clause, statement: statementOf(query.text, [querySource(query)]) }, graph };
}

/** A plan for the values of a clause's arguments. If its query has a `select`, those must be its columns. */
function edgeSpecOf({ args, statement }: Clause, environment: Environment): EdgeSpec {
  const compiler = new Compiler(statement.text, false, environment, compileSubquery);
  // As a column, a field of a slot comes from its source, which can then look rows up by it.
  const columns = args.map((value, i) => ({ at: value.at, name: `argument${i}·`, value }));
  const query = { ...statement, select: statement.select ?? { at: 0, distinct: false, columns } };
  const { node, slots } = compileBlock(compiler, query, noNames(statement, compiler.language));
  for (const column of slots.values()) compiler.use(column);
  compiler.finish();
  const { names, used, insides } = compiler;
  return { plan: node, layout: { names, used, insides }, columns: [...slots.values()] };
}

function slotsAt(at: number, names: readonly string[]): Syntax[] {
  return names.map((name) => ({ type: "slot", at, name }));
}
