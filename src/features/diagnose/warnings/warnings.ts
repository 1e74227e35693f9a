import { LivedagError } from "../../../dag/error";
import { normalName } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import { type Misreading, misreadingsIn } from "../../../dag/text/misreading";
import type { Language } from "../../../query/language";
import { parameterTerm } from "../../../query/plan/specialization";
import { asCall, type Statement, type Syntax, type ViewSyntax } from "../../../query/syntax/syntax";
import { bareNames } from "../../../query/syntax/warnings/bare-names";
import { constantOrders } from "../../../query/syntax/warnings/constant-order";
import { QueryParts } from "../../../query/syntax/warnings/query-parts";
import type { Roots } from "../../../table/roots";
import type { Table } from "../../../table/table";
import { droppedFields } from "./dropped-fields";
import { causesIn } from "./empty-answer";
import { mixedKinds } from "./mixed-kinds";
import type { Setting } from "./slot-values";
import { templateCalls } from "./template-calls";
import { Vocabulary } from "./vocabulary";

/** The store that a query is meant for. */
interface WarningContext {
  readonly table: Table;
  readonly roots: Roots;
  readonly language: Language;
  /** The definitions of each view. A call of a view's name is no unknown head, and its definitions are checked too. */
  readonly views?: ReadonlyMap<string, readonly ViewSyntax[]>;
  /** The values of the query's `$name`s, as the caller gave them. */
  readonly params?: object;
}

/** More than a few at once would bury the first, which is the likeliest. */
const MAX_WARNINGS = 5;

/** An explanation with the warnings of its query, which its text ends with too. */
export function withWarnings<T extends { readonly text: string }>(
  explanation: T,
  warnings: readonly LivedagError[],
): T & { readonly warnings: readonly LivedagError[] } {
  const lines = warnings.map(({ reason, hint }) => `warning: ${reason}\nhint: ${hint}`);
  return { ...explanation, text: [explanation.text, ...lines].join("\n"), warnings };
}

/** What is probably a slip in a valid query or rule. Nothing is run, and more than a sample of the store is read only to make sure of a slip. */
export function warningsOf(query: Statement, context: WarningContext): LivedagError[] {
  const { table, roots, language, views: ofStore = new Map<string, readonly ViewSyntax[]>() } = context;
  const vocabulary = new Vocabulary(table);
  const local = query.views ?? [];
  const ofQuery = new Map(ofStore);
  for (const { name } of local)
    ofQuery.set(
      name,
      local.filter((view) => view.name === name),
    );
  const warnings = new Map<string, LivedagError>();
  // A Map's iterator also visits the entries that are added on the way: the views that the query leads to.
  const files = new Map([[query, "<query>"]]);

  function* slipsIn(statement: Statement): Generator<Misreading> {
    const views = files.get(statement) === "<query>" ? ofQuery : ofStore;
    const evidence = { vocabulary, views, keys: () => roots.keys() };
    const setting: Setting = {
      ...evidence,
      roots: () => roots.ordered(),
      isUserFunction: (name) => language.functions.has(name),
      constant: (syntax) => constantOf(syntax, context.params ?? {}),
    };
    yield* misreadingsIn(statement.text);
    yield* droppedFields(statement);
    yield* templateCalls(statement, setting);
    const parts = new QueryParts(statement, language);
    yield* bareNames(parts);
    yield* constantOrders(parts);
    const explained = new Set<number>();
    for (const cause of causesIn(parts, evidence)) {
      explained.add(cause.offset);
      yield cause;
    }
    // `?id == "3"` is of mixed kinds too, but the first warning says which constant was meant.
    for (const slip of mixedKinds(statement, setting)) if (!explained.has(slip.offset)) yield slip;
    const called = parts.patterns.flatMap(({ syntax, mayReadView }) =>
      mayReadView ? (asCall(syntax)?.head ?? []) : [],
    );
    for (const name of [...called, ...parts.graphs])
      for (const view of views.get(name) ?? [])
        files.set(view.statement, local.includes(view) ? "<query>" : `<view ${view.name}>`);
  }

  for (const [statement, file] of files) {
    for (const { offset, code, reason, hint } of slipsIn(statement)) {
      const at = { file, text: statement.text, offset };
      if (!warnings.has(reason)) warnings.set(reason, new LivedagError(code, reason, { at, hint }));
      if (warnings.size === MAX_WARNINGS) return [...warnings.values()];
    }
  }
  return [...warnings.values()];
}

function constantOf(syntax: Syntax, params: object): Term | undefined {
  if (syntax.type !== "parameter") return syntax.type === "leaf" ? syntax.term : undefined;
  const value: unknown = Object.entries(params).find(([name]) => normalName(name) === syntax.name)?.[1];
  return value === undefined ? undefined : parameterTerm(value);
}
