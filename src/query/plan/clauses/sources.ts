import { list } from "../../../dag/build";
import { STRING } from "../../../dag/label";
import { Term } from "../../../dag/term";
import type { TermNode } from "../../../dag/term-node";
import { showName } from "../../../dag/text/printer";
import { leftOut } from "../../left-out";
import { earlyGuards } from "../../match/early-guards";
import { alternativesOf, type RouteStep } from "../../match/index-key";
import type { Laws } from "../../match/laws";
import { isAtom, type Pattern, slotsIn, valueOfParameter } from "../../match/pattern";
import { Source } from "../../match/source";
import { type Along, asCall, type Branch, querySpot, type SourceSyntax, type Syntax } from "../../syntax/syntax";
import type { Compiler } from "../compiler";
import {
  type Comparison,
  type Computed,
  type FactsNode,
  isPlaced,
  type MatchNode,
  readingColumns,
  type View,
} from "../logical";

// The leaves of a plan: a pattern that is matched in the store, and one that is matched against a view's facts.

/** A pattern, with the slots that it names. */
export interface NamedPattern {
  readonly pattern: Pattern;
  readonly laws: Laws;
  readonly slots: readonly number[];
  /** The `slots` whose names an earlier source, or an outer query, has bound already. */
  readonly repeated: readonly number[];
}

export function namedPattern(
  compiler: Compiler,
  given: Syntax | TermNode,
  laws: Laws,
  known: ReadonlyMap<string, number>,
): NamedPattern {
  const pattern = compiler.pattern(given, laws);
  const slots = slotsIn(pattern).filter((slot) => compiler.names[slot] !== undefined);
  return { pattern, laws, slots, repeated: slots.filter((slot) => known.has(compiler.names[slot]!)) };
}

/** A matcher without a guard. */
export function plainSource(compiler: Compiler, { pattern, laws, slots, repeated }: NamedPattern): Source {
  return new Source({ pattern, setting: { laws, bags: compiler.bags }, slots, outer: repeated });
}

/**
 * A source in the store; `template` is the right side of a rule. Its matcher is made at the very end, once it is known
 * which conditions it can decide alone, and whether anything asks where its slots are.
 */
export function matchNode(
  compiler: Compiler,
  { pattern, laws, slots, repeated }: NamedPattern,
  syntax: SourceSyntax | undefined,
  template: Syntax | undefined,
): MatchNode {
  const node: MatchNode = {
    op: "match",
    source: undefined as never,
    place: compiler.column(),
    term: compiler.column(),
    detail: compiler.column(),
    ancestor: syntax?.under && compiler.column(),
    nodes: new Map(compiler.text.includes("under") ? slots.map((slot) => [slot, compiler.column()]) : []),
    fields: [],
    conditions: [],
    comparisons: [],
    contextual: false,
    window: undefined,
  };
  for (const slot of slots) compiler.owners.set(slot, node);
  const from = syntax?.from && fromOf(compiler, syntax.from);
  compiler.deferred.push(() => {
    const guard = node.conditions;

    const byName = new Map(slots.map((slot) => [compiler.names[slot]!, slot]));
    node.source = new Source({
      pattern,
      setting: { laws, bags: compiler.bags, filters: earlyGuards(pattern, laws, guard, template, byName) },
      slots,
      outer: repeated,
      fields: node.fields,
      atRoot: syntax?.atRoot,
      glob: typeof from === "string" ? undefined : from?.label.name,
      globParameter: typeof from === "string" ? from : undefined,
      guard: guard.length > 1 ? (state) => guard.every(({ holds }) => holds(state)) : guard[0]?.holds,
      guardIsPlaced: guard.some(isPlaced),
      keepsWays: [node.detail, ...node.nodes.values()].some((column) => compiler.used.has(column)),
    });
  });
  return node;
}

function fromOf(compiler: Compiler, syntax: Syntax): Term | string {
  const argument = compiler.argument(syntax, ({ label }) => label.kind === STRING);
  if (argument !== false) return argument;
  throw compiler.fault(syntax.at, "syntax", "from takes a string.", 'write from "a/*"');
}

/** The call at the top of a pattern, under any `?n @`. */
export function topCall(syntax: Syntax): Branch | undefined {
  return syntax.type === "bind" ? topCall(syntax.pattern) : asCall(syntax);
}

function alternativesAtTop(syntax: Syntax): readonly Syntax[] {
  if (syntax.type === "bind") return alternativesAtTop(syntax.pattern);
  return syntax.type === "either" ? [...new Set(syntax.children.flatMap(alternativesAtTop))] : [syntax];
}

/** A view, or a relation of the program that is being compiled. */
interface Facts {
  readonly view: View | number;
  readonly arity: number;
  readonly demand: boolean;
}

/** The facts that a source reads, unless it reads the store. */
export function factsReadBy(compiler: Compiler, source: SourceSyntax): Facts | undefined {
  if (source.atRoot || source.from || source.under || source.in) return undefined;
  if (source.along) return factsAlong(compiler, source.pattern!, source.along);
  const cycle = compiler.environment?.cycle;
  const alternatives = alternativesAtTop(source.pattern!);
  for (const call of alternatives.flatMap((alternative) => topCall(alternative) ?? [])) {
    compiler.reads.push({ call, within: [], barrier: undefined });
    const own = cycle?.relationOf(call);
    const view = own ? undefined : compiler.view(call.head);
    if (!own && !view) continue;
    const name = showName(call.head);
    if (alternatives.length > 1) {
      const hint = `give a view one definition for each alternative; from "*" reads the stored calls of ${name}`;
      throw compiler.fault(call.at, "bad-view", `The view ${name} cannot stand beside |.`, hint);
    }
    const { arity } = own ?? view!;
    const given = call.children.filter(({ type }) => type !== "sequence").length;
    if (given === arity || (given < arity && given < call.children.length)) {
      return { view: own?.relation ?? view!, arity, demand: own?.demand ?? false };
    }
    const reason = `The view ${name} has ${arity} argument${arity === 1 ? "" : "s"}, and this gives it ${given}.`;
    const hint = `write _ for an argument that does not matter; from "*" reads the stored calls of ${name}`;
    throw compiler.fault(call.at, "bad-view", reason, hint);
  }
  return undefined;
}

function factsAlong(compiler: Compiler, pattern: Syntax, along: Along): Facts | undefined {
  const { language, environment, text } = compiler;
  if (!language.along && environment) throw leftOut("along", "paths", querySpot(text, pattern.at));
  const view = language.along?.viewOf(compiler, pattern, along) as View | undefined;
  return view && { view, arity: view.arity, demand: false };
}

export function factsNode(compiler: Compiler, named: NamedPattern, { view, arity }: Facts): FactsNode {
  const { pattern, laws } = named;
  const parts = pattern.type === "shape" && !laws.any ? pattern.children : undefined;
  const slots = (parts ?? []).flatMap((part) => (part.type === "slot" ? [part.slot] : []));
  const direct =
    parts !== undefined && parts.every((part) => isPlainArgument(part, laws)) && new Set(slots).size === slots.length;
  const args = Array.from({ length: arity }, (_, i) => {
    const part = direct ? parts[i] : undefined;
    return part?.type === "slot" ? part.slot : compiler.column();
  });
  const term = compiler.column();
  const ordinal = compiler.column();
  const round = compiler.column();
  if (typeof view === "number") compiler.rounds.push(round);
  const source = plainSource(compiler, named);
  return { op: "facts", view, source, direct, args, term, ordinal, round, comparisons: choicesOf(source, args) };
}

/** `reach(a | b, ?x)` says that the first argument is in `[a, b]`, which narrows the view. */
function choicesOf(source: Source, args: readonly number[]): Comparison[] {
  const alternatives = alternativesOf(source);
  if (alternatives.length < 2) return [];
  return args.flatMap((column, position): Comparison[] => {
    const isHere = (route: readonly RouteStep[] | undefined): boolean => argumentAt(route) === position;
    const options = alternatives.map(
      ({ keys, routes }) =>
        keys.find(({ route }) => isHere(route))?.term ??
        source.parameters.find((parameter) => isHere(routes.get(parameter.column))),
    );
    if (!options.every((option) => option !== undefined)) return [];
    const value: Computed["value"] = ({ parameters }) =>
      list(options.map((option) => (option instanceof Term ? option : valueOfParameter(option, parameters))));
    const parameterized = options.some((option) => !(option instanceof Term));
    return [{ column, operator: "in", operand: { ...readingColumns([]), parameterized, value } }];
  });
}

/** The argument of a fact that a route leads to, if it leads to just one. */
export function argumentAt(route: readonly RouteStep[] | undefined): number | undefined {
  return route?.length === 1 && !route[0].chain && typeof route[0].step === "number" ? route[0].step : undefined;
}

/** Whether an argument is a slot, `_`, or a value that only needs to be compared. */
function isPlainArgument(part: Pattern, { strict }: Laws): boolean {
  if (part.type === "parameter") return !strict;
  if (part.type === "value") return part.term.first === undefined;
  if (part.type !== "shape") return part.type === "slot" || part.type === "any";
  return isAtom(part.label);
}
