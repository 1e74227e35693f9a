import { CALL, STRING } from "../../dag/label";
import { showName } from "../../dag/text/printer";
import type { TermNode } from "../../dag/term-node";
import { earlyGuards } from "../match/early-guards";
import type { Laws } from "../match/laws";
import { isAtom, type Pattern, slotsIn } from "../match/pattern";
import { Source } from "../match/source";
import type { Branch, SourceSyntax, Syntax } from "../syntax/syntax";
import type { Compiler } from "./compiler";
import { type FactsNode, isPlaced, type MatchNode, type View } from "./logical";

// The leaves of a plan: a pattern that is matched in the store, and one that is matched against a view's facts.

/** A pattern, with the slots that it names. */
export interface NamedPattern {
  readonly pattern: Pattern;
  readonly laws: Laws;
  readonly slots: readonly number[];
  /** Those of `slots` whose names have a value already. */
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
    conditions: [],
    comparisons: [],
    contextual: false,
    most: Infinity,
  };
  for (const slot of slots) compiler.owners.set(slot, node);
  compiler.deferred.push(() => {
    const guard = node.conditions;
    const conjuncts = guard.map(({ syntax, holds, ...scope }) => ({ syntax, holds, scope }));
    const byName = new Map(slots.map((slot) => [compiler.names[slot]!, slot]));
    node.source = new Source({
      pattern,
      setting: { laws, bags: compiler.bags, filters: earlyGuards(pattern, laws, conjuncts, template, byName) },
      slots,
      outer: repeated,
      atRoot: syntax?.atRoot,
      glob: globOf(compiler, syntax?.from),
      guard: guard.length > 1 ? (state) => guard.every(({ holds }) => holds(state)) : guard[0]?.holds,
      guardIsPlaced: guard.some(isPlaced),
      keepsWays: [node.detail, ...node.nodes.values()].some((column) => compiler.used.has(column)),
    });
  });
  return node;
}

function globOf(compiler: Compiler, syntax: Syntax | undefined): string | undefined {
  const term = compiler.constant(syntax);
  if (!term || term.label.kind === STRING) return term?.label.name;
  throw compiler.fault(syntax!.at, "syntax", "from takes a string.", 'write from "a/*"');
}

/** The call at the top of a pattern, under any `?n @`. */
export function topCall(syntax: Syntax): Branch | undefined {
  if (syntax.type === "bind") return topCall(syntax.pattern);
  return syntax.type === "branch" && syntax.kind === CALL && !syntax.headIsSlot ? syntax : undefined;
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
  const { views, cycle } = compiler.environment ?? {};
  const alternatives = alternativesAtTop(source.pattern!);
  for (const call of alternatives.flatMap((alternative) => topCall(alternative) ?? [])) {
    compiler.reads.push({ call, within: [], barrier: undefined });
    const own = cycle?.relationOf(call);
    const view = own ? undefined : views?.get(call.head);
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

export function factsNode(compiler: Compiler, named: NamedPattern, { view, arity }: Facts): FactsNode {
  const { pattern, laws } = named;
  const parts = pattern.type === "shape" && !laws.any ? pattern.children : undefined;
  const slots = (parts ?? []).flatMap((part) => (part.type === "slot" ? [part.slot] : []));
  const direct = parts !== undefined && parts.every(isPlainArgument) && new Set(slots).size === slots.length;
  const args = Array.from({ length: arity }, (_, i) => {
    const part = direct ? parts[i] : undefined;
    return part?.type === "slot" ? part.slot : compiler.column();
  });
  const term = compiler.column();
  const ordinal = compiler.column();
  const rank = compiler.column();
  if (typeof view === "number") compiler.ranks.push(rank);
  return {
    op: "facts",
    view,
    source: plainSource(compiler, named),
    direct,
    args,
    term,
    ordinal,
    rank,
    comparisons: [],
  };
}

/** Whether an argument is a slot, `_`, or an atom. */
function isPlainArgument(part: Pattern): boolean {
  if (part.type === "value") return part.term.first === undefined;
  if (part.type !== "shape") return part.type === "slot" || part.type === "any";
  return isAtom(part.label);
}
