import { symbol } from "../../dag/build";
import { LivedagError, placing } from "../../dag/error";
import { normalName, STRING, SYMBOL } from "../../dag/label";
import { closest } from "../../dag/suggestion";
import { Term } from "../../dag/term";
import { TermNode } from "../../dag/term-node";
import type { MatchState } from "../match/state";
import { conditionOf, conjuncts, expressionOf, isCall, templateOf } from "../values/guard";
import { earlyGuards } from "../match/early-guards";
import type { Laws } from "../match/laws";
import { nodesOf } from "../syntax/marks";
import { bagSlots, checkUnderLaws, lawsOf } from "../match/lawful-pattern";
import { type Pattern, patternOf, Slots, slotsIn } from "../match/pattern";
import { Rational } from "../values/rational";
import type { GuardFunction, Need, Scope } from "../values/scope";
import { Source } from "../match/source";
import { faultAt, partsOf, type Statement, statementOf, type Syntax, usesIn } from "../syntax/syntax";
import type { Template } from "../values/template";
import type { Value } from "../values/value";

/** The values of a query's `$names`. A JavaScript string here is a string, never source text. */
export type Params = object;

/** What a query is run with. Without one it is only checked. */
export interface Environment {
  readonly params: Params | undefined;
  readonly functions: ReadonlyMap<string, GuardFunction>;
}

type Condition = (state: MatchState) => boolean;

/** A query or rule, compiled for its parameters and functions. */
export interface Plan {
  readonly statement: Statement;
  readonly laws: Laws;
  readonly sources: readonly Source[];
  /** The slots that rows show, by name. */
  readonly slots: ReadonlyMap<string, number>;
  readonly slotCount: number;
  /** By number; a hidden slot has no name. */
  readonly slotNames: readonly (string | undefined)[];
  /** The part of the guard that no one source can decide. */
  readonly residue: Condition | undefined;
  readonly order: readonly { readonly value: (state: MatchState) => Value; readonly descending: boolean }[];
  readonly limit: number;
  /** The patterns under `exists`, and under `inside`. */
  readonly exists: readonly Source[];
  readonly insides: readonly Source[];
  readonly needs: ReadonlyMap<Need, number>;
  readonly template: Template | undefined;
}

/** A compiled condition, with what it relies on. */
interface Clause {
  readonly syntax?: Syntax;
  readonly holds: Condition;
  readonly scope: Scope;
}

const PLACED: readonly Need[] = ["inside", "key", "shared", "same"];
const isPlaced = ({ needs }: Scope): boolean => PLACED.some((need) => needs.has(need));
/** `let` can make a short guard stand for a huge one. */
const MAX_GUARD_SIZE = 100_000;

function allOf(clauses: readonly Clause[]): Condition | undefined {
  if (clauses.length <= 1) return clauses[0]?.holds;
  return (state) => clauses.every(({ holds }) => holds(state));
}

/** Compiles a statement, or a pattern built by hand. Every fault that can be known beforehand is thrown here. */
export function planOf(query: Statement | TermNode, environment: Environment | undefined): Plan {
  const byHand = query instanceof TermNode;
  const statement = byHand ? statementOf("", []) : query;
  return new Planner(statement, environment).plan(byHand ? query : undefined);
}

class Planner {
  private readonly laws: Laws;
  private readonly slots = new Slots();
  private readonly bags = new Set<number>();
  private readonly probes = { exists: [] as Source[], inside: [] as Source[], here: [] as Source[] };
  private readonly scopes: Scope[] = [];
  private readonly values = new Map<string, Term>();

  constructor(
    private readonly statement: Statement,
    private readonly environment: Environment | undefined,
  ) {
    this.laws = lawsOf(statement);
  }

  plan(byHand: TermNode | undefined): Plan {
    const { statement } = this;
    const later =
      statement.select ?? statement.offset ?? statement.sources.find((s) => s.query ?? s.under ?? s.in ?? s.optional);
    if (later) throw faultAt(statement.text, later.at, "syntax", "This form of query cannot be run yet.");
    const patterns = byHand
      ? [this.read(byHand, this.slots, 0)]
      : statement.sources.map(({ pattern }) => this.pattern(pattern!, this.slots));
    for (const syntax of [statement.guard, ...statement.order.map(({ value }) => value)]) this.checkSize(syntax);
    const clauses = conjuncts(statement.guard).map((syntax): Clause => {
      const scope = this.scope();
      return { syntax, scope, holds: conditionOf(syntax, scope) };
    });
    const late = this.scope();
    const template = statement.template && templateOf(statement.template, late);
    if (template?.computable) clauses.push({ holds: template.computable, scope: late });
    const order = statement.order.map(({ value, descending }) => ({
      value: expressionOf(value, late).value,
      descending,
    }));

    // Each condition goes to the source that binds all its slots first, so that a join sees fewer matches.
    const named = patterns.map((pattern) => this.named(pattern));
    const homeOf = (slot: number): number => named.findIndex((slots) => slots.includes(slot));
    const belongsTo = ({ scope }: Clause, index: number): boolean =>
      patterns.length === 1 ||
      (scope.used.size > 0 && !scope.needs.has("user") && [...scope.used].every((slot) => homeOf(slot) === index));
    const residue = clauses.filter((clause) => !patterns.some((_, index) => belongsTo(clause, index)));
    const keepsWays = isPlaced(late) || residue.some(({ scope }) => isPlaced(scope));
    const sources = patterns.map((pattern, index) => {
      const own = clauses.filter((clause) => belongsTo(clause, index));
      const filters = earlyGuards(pattern, this.laws, own, statement.template, this.slots.byName);
      return new Source({
        pattern,
        setting: { laws: this.laws, bags: this.bags, filters },
        slots: named[index],
        outer: named[index].filter((slot) => homeOf(slot) < index),
        atRoot: statement.sources[index]?.atRoot,
        glob: this.glob(statement.sources[index]?.from),
        guard: allOf(own),
        guardIsPlaced: own.some(({ scope }) => isPlaced(scope)),
        keepsWays,
        required: this.required(own),
      });
    });
    return {
      statement,
      laws: this.laws,
      sources,
      slots: this.slots.byName,
      slotCount: this.slots.names.length,
      slotNames: this.slots.names,
      residue: allOf(residue),
      order,
      limit: this.limit(statement.limit),
      exists: this.probes.exists,
      insides: this.probes.inside,
      needs: new Map(this.scopes.flatMap(({ needs }) => [...needs])),
      template,
    };
  }

  private named(pattern: Pattern): number[] {
    return slotsIn(pattern).filter((slot) => this.slots.names[slot] !== undefined);
  }

  private pattern(syntax: Syntax, slots: Slots): Pattern {
    const { text } = this.statement;
    if (text.includes("$"))
      for (const part of usesIn(syntax).keys()) if (part.type === "parameter") this.parameter(part.name, part.at);
    return this.read(nodesOf(syntax, text), slots, syntax.at);
  }

  private read(node: TermNode, slots: Slots, at: number): Pattern {
    const pattern = patternOf(node, slots, (name) => this.parameter(name, at) ?? symbol(name));
    if (pattern.type === "sequence") throw new LivedagError("bad-pattern", "A sequence slot is no pattern by itself.");
    checkUnderLaws(pattern, this.laws, this.statement.text, at);
    for (const slot of bagSlots(pattern, this.laws)) this.bags.add(slot);
    return pattern;
  }

  private parameter(name: string, offset: number): Term | undefined {
    if (!this.environment || this.values.has(name)) return this.values.get(name);
    const { text } = this.statement;
    const params = (this.environment.params ?? {}) as Readonly<Record<string, unknown>>;
    const given = Object.keys(params).find((key) => normalName(key) === name);
    if (given === undefined || params[given] === undefined) {
      const near = given === undefined ? closest(name, Object.keys(params)) : undefined;
      const hint = near ? `did you mean $${near}?` : `pass it in params, as in { ${name}: 1 }`;
      throw faultAt(text, offset, "missing-parameter", `The parameter $${name} has no value.`, hint);
    }
    const term = placing({ file: "<query>", text, offset }, () => Term.fromJS(params[given]));
    this.values.set(name, term);
    return term;
  }

  private scope(): Scope {
    const scope: Scope = {
      text: this.statement.text,
      laws: this.laws,
      slots: this.slots.byName,
      isRule: this.statement.template !== undefined,
      functions: this.environment?.functions,
      used: new Set(),
      needs: new Map(),
      isLocal: (name) => this.slots.names.includes(name),
      parameter: (name, at) => this.parameter(name, at),
      probe: (syntax, use) => {
        const known = this.slots.names.length;
        const pattern = this.pattern(syntax, this.slots.inner());
        const outer = slotsIn(pattern).filter((slot) => slot < known);
        for (const slot of outer) scope.used.add(slot);
        const source = new Source({ pattern, setting: { laws: this.laws, bags: this.bags }, slots: outer, outer });
        this.probes[use].push(source);
        return source;
      },
    };
    this.scopes.push(scope);
    return scope;
  }

  private checkSize(root: Syntax | undefined): void {
    const sizes = new Map<Syntax, number>();
    const size = (syntax: Syntax): number => {
      const takesPattern =
        syntax.type === "branch" && /^(matches|contains|inside|exists|normal|term)$/.test(syntax.head);
      const parts = takesPattern ? syntax.children.slice(0, -1).slice(0, 1) : partsOf(syntax);
      if (!sizes.has(syntax))
        sizes.set(
          syntax,
          parts.reduce((sum, part) => sum + size(part), 1),
        );
      return sizes.get(syntax)!;
    };
    if (!root || size(root) <= MAX_GUARD_SIZE) return;
    throw faultAt(this.statement.text, root.at, "nesting-limit", "This guard passes the limit of 100,000 operations.");
  }

  private constant(syntax: Syntax): Term | undefined {
    return syntax.type === "leaf"
      ? syntax.term
      : syntax.type === "parameter"
        ? this.parameter(syntax.name, syntax.at)
        : undefined;
  }

  /** The slots that a condition such as `?name == "Ada"` pins down. A number will not do: `3/2 == 1.5`. */
  private required(clauses: readonly Clause[]): Map<number, Term> {
    const required = new Map<number, Term>();
    for (const { syntax } of clauses) {
      if (!syntax || !(isCall(syntax, "==", 2) || isCall(syntax, "=", 2))) continue;
      for (const [slot, other] of [syntax.children, syntax.children.toReversed()]) {
        const term = this.constant(other);
        if (slot.type !== "slot" || (term?.label.kind !== SYMBOL && term?.label.kind !== STRING)) continue;
        required.set(this.slots.byName.get(slot.name)!, term);
      }
    }
    return required;
  }

  private glob(syntax: Syntax | undefined): string | undefined {
    const term = syntax && this.constant(syntax);
    if (!term || term.label.kind === STRING) return term?.label.name;
    throw faultAt(this.statement.text, syntax!.at, "syntax", "from takes a string.", 'write from "a/*"');
  }

  private limit(syntax: Syntax | undefined): number {
    const term = syntax && this.constant(syntax);
    if (!term) return Infinity;
    const number = Rational.of(term);
    if (number?.isInteger && number.numerator >= 0n) return Number(number.numerator / number.denominator);
    throw faultAt(this.statement.text, syntax!.at, "syntax", "limit takes a whole number.");
  }
}
