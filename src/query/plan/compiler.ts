import { symbol } from "../../dag/build";
import { identical } from "../../dag/equality";
import { LivedagError } from "../../dag/error";
import { checkHeap } from "../../dag/heap";
import { NUMBER, RECORD } from "../../dag/label";
import { partAt } from "../../dag/path";
import type { Term } from "../../dag/term";
import { TermNode } from "../../dag/term-node";
import type { Language } from "../language";
import { leftOut } from "../left-out";
import { checkUnderLaws } from "../match/lawful-pattern";
import type { Laws } from "../match/laws";
import { isAtom, NONE, type Pattern, Slots, valuePattern } from "../match/pattern";
import { patternOf } from "../match/pattern-from-dag";
import type { Source } from "../match/source";
import { type MatchState, NO_VALUE } from "../match/state";
import { nodesOf } from "../syntax/marks";
import {
  type Branch,
  faultAt,
  type FieldAccess,
  querySpot,
  type Statement,
  type Syntax,
  usesIn,
  type ViewSyntax,
} from "../syntax/syntax";
import type { Expression, Need } from "../values/scope";
import {
  type CompiledExpression,
  isContextual,
  type Layout,
  type MatchNode,
  type ParametersNode,
  type PlanNode,
  type SortKey,
  type Subquery,
  type View,
} from "./logical";
import { showAccess } from "./show";
import type { Specialization } from "./specialization";

/** What a store gives the compiler. Without an environment, a query is only checked. */
export interface Environment {
  /** Undefined while a view's definition is checked, since the values come with the query that reads the view. */
  readonly parameters: Specialization | undefined;
  readonly language: Language;
  readonly views?: Views;
  readonly cycle?: Cycle;
}

/** The views that a query can read. A `Catalog` is such a set. */
export interface Views {
  get(name: string, parameters: Specialization): View | undefined;
  /** These views, together with the `local` ones that a query defines after `with`. */
  within(local: readonly ViewSyntax[] | undefined): Views;
}

/** What the compiler must know when the query is a rule of a view's program. */
export interface Cycle {
  /**
   * The relation of the program that a source reads, if it reads one. A `demand` relation is joined by a guard's `==`.
   */
  relationOf(call: Branch): { readonly relation: number; readonly arity: number; readonly demand: boolean } | undefined;
  /** The inner queries that read such a relation. */
  readonly queries: ReadonlySet<Statement>;
}

/**
 * A source whose top is a call, and which therefore reads the view of that name if there is one. These are noted so
 * that a cycle of views can be checked.
 */
export interface Read {
  readonly call: Branch;
  /** The queries around it. */
  readonly within: Statement[];
  /**
   * A clause above the source that is not monotonic, so that more facts can mean fewer rows, such as "negation" or
   * "limit". A cycle of views may not pass through one.
   */
  barrier: string | undefined;
}

/** The slots and laws that are in scope for a piece of a query. */
export interface Names {
  /** The column of each slot. */
  readonly slots: ReadonlyMap<string, number>;
  /**
   * The `slots` that come from outside the nearest `exists`, `first` or `all`. They are visible even in a source such
   * as `(… select …)`, which sees no other outer slot.
   */
  readonly constants: ReadonlyMap<string, number>;
  readonly laws: Laws;
  /** Compiles an aggregate, where one may stand, and gives the column of its result. */
  readonly aggregate?: (call: Branch) => { readonly column: number; readonly type: Expression["type"] };
  /** The column that `select` has for a field of a slot, if it has one. After grouping, the slot itself is gone. */
  readonly selected?: (field: FieldAccess) => number | undefined;
  /** The `exists` of a guard that stand under nothing but `and` and `or`. */
  readonly positive?: ReadonlySet<Syntax>;
}

/** A compiled query, or inner query. */
export interface Block {
  readonly node: PlanNode;
  /** What its rows bind. */
  readonly slots: ReadonlyMap<string, number>;
  readonly order: readonly SortKey[];
  /** Its sources that have a place, in written order. */
  readonly sites: readonly MatchNode[];
  /** The column for what its first source has matched; with `select` there is none. */
  readonly term: number | undefined;
}

/** `P in V`. The column `place` tells which match of which element a row is for. */
interface ElementSource {
  readonly list: CompiledExpression;
  readonly source: Source;
  readonly place: number;
}

/** An inner query that is being compiled. The columns below `first` are outer ones. */
interface Frame {
  readonly first: number;
  readonly parameters: ParametersNode;
  /** How often it has read an outer column so far. */
  uses: number;
}

/** Compiles an inner query. This is handed to the compiler, since queries and values contain each other. */
export type SubqueryCompiler = (
  compiler: Compiler,
  kind: Subquery["kind"],
  statement: Statement,
  names: Names,
) => { subquery: Subquery; block: Block };

/** `let` can make a short text stand for a huge number of inner queries. */
const MAX_COLUMNS = 100_000;

/** What the parts of one query share while it is compiled: its columns, its parameters, and what reads what. */
export class Compiler implements Layout {
  /** Each column's name, if it has one. The first column is `PARAMETERS`. */
  readonly names: (string | undefined)[] = [undefined];
  readonly used = new Set<number>();
  readonly insides: Source[] = [];
  /**
   * What the query uses beyond plain values, such as `inside` or an inner query, each with its first offset in the
   * text.
   */
  readonly needs = new Map<Need, number>();
  /** The sequence slots that stand under `comm`. */
  readonly bags = new Set<number>();
  /** For each slot that is bound to a stored node, the source that binds it. */
  readonly owners = new Map<number, MatchNode>();
  /** For each slot of a `P in V`, that source. */
  readonly elements = new Map<number, ElementSource>();
  readonly frames: Frame[] = [];
  /** The queries that are being compiled, the innermost last. */
  readonly statements: Statement[] = [];
  readonly reads: Read[] = [];
  /** For each source that reads a fact of its own cycle, the column with the round in which the fact was derived. */
  readonly rounds: number[] = [];
  /**
   * Work that must wait until the whole query is compiled, since a later part may need more of a source. `finish` does
   * it, last to first.
   */
  readonly deferred: (() => void)[] = [];
  /** How often a `$name` has been read so far. A part reads one if this grows while it is compiled. */
  parameterUses = 0;
  /** The highest `level` among the views that the query reads. */
  level = 0;
  readonly language: Language;
  readonly environment: Environment | undefined;

  /** Given a language alone, it only checks the query. */
  constructor(
    public text: string,
    readonly isRule: boolean,
    context: Environment | Language,
    readonly compileSubquery: SubqueryCompiler,
  ) {
    [this.language, this.environment] = "language" in context ? [context.language, context] : [context, undefined];
  }

  /** A new column. */
  column(name?: string): number {
    if (this.names.length >= MAX_COLUMNS)
      throw this.fault(0, "nesting-limit", "This query has too many parts.", "move a repeated inner query into a view");
    // Each source of a query holds on to the columns of those before it, so memory grows with the square of their number.
    if (this.names.length % 256 === 255) checkHeap();
    return this.names.push(name) - 1;
  }

  /** Notes that a slot no longer has a place in the store, only a value, as after `select`. */
  dropPlace(slot: number): void {
    this.owners.delete(slot);
    this.elements.delete(slot);
  }

  /** Notes that something reads a column. */
  use(column: number): number {
    this.used.add(column);
    for (const frame of this.frames) {
      if (column >= frame.first) continue;
      frame.parameters.columns.add(column);
      frame.uses++;
    }
    return column;
  }

  /** Notes that an expression is computed from rows, which must therefore carry all that it reads. */
  useInputsOf<F extends CompiledExpression>(expression: F): F {
    for (const column of expression.used) this.use(column);
    for (const source of expression.placed) {
      this.use(source.place);
      this.use(source.detail);
      source.contextual ||= isContextual(expression);
      for (const frame of this.frames) frame.parameters.placed ||= source.place < frame.first;
    }
    return expression;
  }

  /** Compiles a pattern. Its slots get new columns, unless they are in `known`. */
  pattern(given: Syntax | TermNode, laws: Laws, known: ReadonlyMap<string, number> = new Map()): Pattern {
    const at = given instanceof TermNode ? 0 : given.at;
    if (!(given instanceof TermNode) && this.text.includes("$")) {
      for (const part of usesIn(given).keys()) if (part.type === "parameter") this.valueOf(part.name, part.at);
    }
    const node = given instanceof TermNode ? given : nodesOf(given, this.text);
    const slots = new Slots(this.names, new Map(known));
    const pattern = patternOf(node, slots, {
      value: (name, path) => this.parameterPattern(name, path, at, laws),
      fields: (name, path) => this.fieldsOfParameter(name, path, at),
    });
    if (pattern.type === "sequence")
      throw new LivedagError("bad-pattern", "A sequence slot is no pattern by itself.", {
        hint: "it stands among children, as in f(...?xs)",
      });
    if (laws.any && !laws.theory && this.environment) throw leftOut("modulo", "laws", querySpot(this.text, at));
    checkUnderLaws(pattern, laws, this.text, at);
    for (const slot of laws.theory?.bagSlots(pattern) ?? []) this.bags.add(slot);
    return pattern;
  }

  /** Gives the value of a `$name`. */
  parameter(name: string, at: number): (state: MatchState) => Term | undefined {
    const value = this.valueOf(name, at);
    if (this.environment?.parameters?.literal) return () => value;
    this.parameterUses++;
    return ({ parameters }) => parameters.get(name);
  }

  /** Answers a question about the value of a `$name`, and specializes the plan to that answer. Undefined without values. */
  shapeOf<T>(name: string, at: number, question: (value: Term) => T): T | undefined {
    this.valueOf(name, at);
    return this.environment?.parameters?.assume((parameters) => question(parameters.get(name)!));
  }

  /** What follows `limit`, `offset` or `from`: a literal's term, or the name of a parameter. False if it fails `isValid`. */
  argument(syntax: Syntax, isValid: (value: Term) => boolean): Term | string | false {
    if (syntax.type !== "parameter") return syntax.type === "leaf" && isValid(syntax.term) && syntax.term;
    if (this.shapeOf(syntax.name, syntax.at, isValid) === false) return false;
    if (this.environment?.parameters?.literal) return this.valueOf(syntax.name, syntax.at)!;
    this.parameterUses++;
    return syntax.name;
  }

  /** The view of that name, as it is for the parameters in hand. */
  view(name: string): View | undefined {
    const { views, parameters } = this.environment ?? {};
    const view = parameters && views?.get(name, parameters);
    if (view?.signature.names.length) this.parameterUses++;
    this.level = Math.max(this.level, view?.level ?? 0);
    return view;
  }

  private valueOf(name: string, at: number): Term | undefined {
    return this.environment?.parameters?.read(name, this.text, at);
  }

  private parameterPattern(name: string, path: readonly string[], at: number, laws: Laws): Pattern {
    const whole = this.valueOf(name, at);
    if (!whole) return valuePattern(symbol(name));
    const value = partAt(whole, path);
    if (path.length > 0) this.shapeOf(name, at, (other) => !partAt(other, path));
    if (!value) return valuePattern(NO_VALUE);
    // Under laws a value matches as if it were written there: a sum is opened into its operands, and a number's sign moves.
    const isSpelledOut = ({ label }: Term): boolean => !isAtom(label) || (laws.algebra && label.kind === NUMBER);
    if (this.environment!.parameters!.literal) return valuePattern(value);
    if (laws.any && this.shapeOf(name, at, (other) => isSpelledOut(partAt(other, path)!))) {
      this.shapeOf(name, at, (other) => identical(partAt(other, path)!, value));
      return valuePattern(value);
    }
    return { type: "parameter", name, path, column: NONE - ++this.parameterUses };
  }

  /** The names of the fields of `...$name`. The plan then serves only values that have the same fields. */
  private fieldsOfParameter(name: string, path: readonly string[], at: number): readonly string[] {
    const whole = this.valueOf(name, at);
    if (!whole) return [];
    const label = partAt(whole, path)?.label;
    if (label?.kind !== RECORD) {
      const reason = `In a pattern, ... takes a record, and ${showAccess(`$${name}`, path)} is none.`;
      throw this.fault(at, "bad-pattern", reason, "pass an object; {} asks for no field");
    }
    this.shapeOf(name, at, (other) => {
      const own = partAt(other, path)?.label;
      return own?.kind === RECORD && own.canonical;
    });
    return label.fields;
  }

  /** Notes that `barrier` lies above the reads from the index `since` on. */
  markBarrier(since: number, barrier: string): void {
    for (const read of this.reads.slice(since)) read.barrier ??= barrier;
  }

  fault(at: number, code: string, reason: string, hint?: string): LivedagError {
    return faultAt(this.text, at, code, reason, hint);
  }

  finish(): void {
    for (const work of this.deferred.splice(0).reverse()) work();
  }
}
