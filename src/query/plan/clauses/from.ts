import type { TermNode } from "../../../dag/term-node";
import { lawsOf } from "../../match/lawful-pattern";
import type { Laws } from "../../match/laws";
import { surelyBound } from "../../match/pattern";
import {
  conjuncts,
  isCall,
  type SourceSyntax,
  type Statement,
  statementOf,
  type Syntax,
  usesIn,
} from "../../syntax/syntax";
import { parameterComparisons, relationshipsOf } from "../comparisons";
import type { Block, Compiler, Names } from "../compiler";
import { BY_VALUE, equalityUnder } from "../equality";
import { compileCondition, compileValue } from "../expression";
import { ascending, type MatchNode, type PlanNode, type SortKey } from "../logical";
import { type JoinInput, JoinTree } from "./join-tree";
import { meetsConstants } from "./outer-constants";
import { factsNode, factsReadBy, matchNode, namedPattern, type NamedPattern, plainSource } from "./sources";

/** What one written source adds to its query's rows. */
type Contribution = Omit<Block, "node">;

/** Compiles a query that is a source and runs on its own. */
type BlockCompiler = (statement: Statement, names: Names) => Block;

/**
 * The most `and`s and `or`s around the `exists` that read a cycle. Each `or` becomes a union, which repeats its input.
 */
const MAX_BRANCHES = 64;

/** The laws of an inner query. It inherits `strict`, and inherits `modulo` unless it has its own. */
export function lawsWithin(statement: Statement, outer: Laws): Laws {
  const own = lawsOf(statement, outer.makeTheory);
  if (!own.any && (outer.strict || !own.strict)) return outer;
  return lawsOf({ ...(own.any ? own : outer), strict: own.strict || outer.strict }, outer.makeTheory);
}

/** The sources and the guard of one query. They are compiled in written order, and then put together by `tree`. */
export class From {
  /** The column that each name stands for. It comes from the first source that has the name. */
  readonly slots: Map<string, number>;
  readonly tree: JoinTree;
  /** For each column in `slots`, the columns of later sources that have the same name. */
  private readonly repeats = new Map<number, { readonly column: number; readonly laws: Laws | undefined }[]>();

  constructor(
    private readonly compiler: Compiler,
    private readonly outer: Names,
    private readonly compileBlock: BlockCompiler,
  ) {
    this.slots = new Map(outer.slots);
    this.tree = new JoinTree(compiler);
  }

  /** Adds a statement's sources and guard. An inner query that only joins and filters is added in the same way. */
  add(statement: Statement, laws: Laws): Contribution {
    const { sources, guard, template } = statement;
    const added = new Map<SourceSyntax, Contribution>();
    for (const source of sources) {
      if (source.optional) continue;
      this.checkLeftSlots(source, sources);
      added.set(
        source,
        source.query ? this.query(source.query, laws) : this.pattern(source.pattern!, source, laws, template),
      );
    }
    for (const source of sources) {
      if (!source.optional) continue;
      // If the whole query is a source in parentheses, it is joined with earlier sources on the slots that they share.
      // An optional source that alone binds such a slot must therefore match after all.
      const isJoinedOn = (name: string): boolean =>
        this.outer.slots.has(name) &&
        !this.outer.constants.has(name) &&
        ![...added.values()].some(({ slots }) => slots.has(name));
      const alone = statementOf(statement.text, [{ ...source, optional: false }]);
      added.set(source, this.lateral(alone, laws, { unless: isJoinedOn }));
    }
    if (guard) {
      const names = { ...this.names(laws), positive: underAndOr(guard) };
      for (const syntax of conjuncts(guard)) this.condition(syntax, names);
    }
    const first = added.get(sources[0]);
    const slots = new Map<string, number>();
    const order: SortKey[] = [];
    const sites: MatchNode[] = [];
    for (const source of sources) {
      const own = added.get(source)!;
      for (const name of own.slots.keys()) slots.set(name, this.slots.get(name)!);
      order.push(...own.order);
      if (first!.sites.length > 0) sites.push(...own.sites);
    }
    return { slots, order, sites, term: first?.term };
  }

  /** Adds a source that is a pattern. One that is built by hand has no `syntax`. */
  pattern(given: Syntax | TermNode, syntax: SourceSyntax | undefined, laws: Laws, template?: Syntax): Contribution {
    const { compiler, tree } = this;
    const first = compiler.names.length;
    const list = syntax?.in && compiler.useInputsOf(compileValue(compiler, syntax.in, this.names(laws)));
    const facts = syntax && factsReadBy(compiler, syntax);
    const named = namedPattern(compiler, given, laws, this.slots);
    const slots = new Map(named.slots.map((slot) => [compiler.names[slot]!, slot]));
    let added: Omit<Contribution, "slots">;
    if (list) {
      const column = compiler.column();
      const place = compiler.column();
      const term = compiler.column();
      const source = plainSource(compiler, named);
      for (const slot of named.slots) compiler.elements.set(slot, { list, source, place });
      tree.add(first, {
        reads: list.used,
        over: (rows) => {
          const input: PlanNode = { op: "project", input: rows, columns: [{ column, computed: list }] };
          return { op: "unnest", input, list: column, source, place, term };
        },
      });
      added = { order: [ascending(place)], sites: [], term };
    } else if (facts) {
      const node = factsNode(compiler, named, facts);
      tree.add(first, { node });
      const order = [
        ...node.args.map((column) => ascending(column, true)),
        ...(node.direct ? [] : [ascending(node.ordinal)]),
      ];
      added = { order, sites: [], term: node.term };
    } else {
      added = this.match(first, named, syntax, template);
    }
    const homes = this.constantsPassedOver(named);
    if (homes.size > 0) tree.where(meetsConstants(plainSource(compiler, named), added.term!, homes));
    const joined = homes.size > 0 ? new Map([...slots].filter(([, slot]) => !homes.has(slot))) : slots;
    this.bind(joined, facts?.demand ? undefined : laws);
    return { slots, order: added.order, sites: added.sites, term: added.term };
  }

  /**
   * Links the columns that have one name. Call it once all patterns are compiled, since a later pattern can put a
   * sequence slot under `comm`, which changes how all its columns are compared.
   */
  link(): void {
    const { compiler, tree } = this;
    for (const [home, repeats] of this.repeats) {
      const columns = [home, ...repeats.map(({ column }) => column)];
      const bag = columns.some((column) => compiler.bags.has(column));
      if (bag) for (const column of columns) compiler.bags.add(column);
      repeats.forEach(({ column, laws }, i) => {
        const equality = laws ? equalityUnder(laws, bag) : BY_VALUE;
        tree.link({ a: home, b: column, equality });
        // Links between the repeats are redundant, but let the join take its sources in any order.
        for (const other of repeats.slice(0, i)) {
          if (!laws || other.laws === laws) tree.link({ a: other.column, b: column, equality });
        }
      });
    }
  }

  private names(laws: Laws): Names {
    return { slots: this.slots, constants: this.outer.constants, laws };
  }

  /** The slots of a pattern that name an outer constant and that a match need not bind, each with its outer column. */
  private constantsPassedOver({ pattern, repeated }: NamedPattern): Map<number, number> {
    const homes = new Map<number, number>();
    for (const slot of repeated) {
      const home = this.outer.constants.get(this.compiler.names[slot]!);
      if (home !== undefined && !surelyBound(pattern).includes(slot)) homes.set(slot, home);
    }
    return homes;
  }

  /** Gives names their columns. A name that has one already becomes a join: under `laws`, or without them by `==`. */
  private bind(slots: ReadonlyMap<string, number>, laws: Laws | undefined): void {
    for (const [name, column] of slots) {
      const home = this.slots.get(name);
      if (home === undefined) this.slots.set(name, column);
      if (home === undefined || home === column) continue;
      if (!this.repeats.has(home)) this.repeats.set(home, []);
      this.repeats.get(home)!.push({ column: this.compiler.use(column), laws });
      this.compiler.use(home);
    }
  }

  private match(
    first: number,
    named: NamedPattern,
    syntax: SourceSyntax | undefined,
    template: Syntax | undefined,
  ): Omit<Contribution, "slots"> {
    const { compiler } = this;
    const node = matchNode(compiler, named, syntax, template);
    const above = syntax?.under && this.nodeOf(syntax.under, node, named.laws);
    this.tree.add(first, { node, ...above?.part });
    return { order: [ascending(node.place)], sites: above?.placeless ? [] : [node], term: node.term };
  }

  /** Joins a source to the node of the slot that it stands `under`. */
  private nodeOf(
    syntax: Syntax,
    below: MatchNode,
    laws: Laws,
  ): { part: Pick<JoinInput, "reads" | "over">; placeless: boolean } {
    const { compiler } = this;
    const [slot] = compileValue(compiler, syntax, this.names(laws)).used;
    const owner = compiler.owners.get(slot);
    const column = compiler.use(owner?.nodes.get(slot) ?? slot);
    const frames = compiler.frames.filter(({ first }) => slot < first);
    if (!owner) for (const each of below.nodes.keys()) compiler.owners.delete(each);
    // If this source depends on what surrounds its nodes, as with `inside`, a change around the node above affects it.
    // It learns of such a change only if the source above gives its rows anew, so that one becomes contextual too.
    compiler.deferred.push(() => {
      if (!owner || !below.contextual) return;
      owner.contextual = true;
      for (const { parameters } of frames) parameters.placed = true;
    });
    const links = [{ a: column, b: below.ancestor!, equality: undefined }];
    const over = (rows: PlanNode): PlanNode => ({
      op: "join",
      inputs: [rows, below],
      links,
      conditions: [],
      comparisons: [],
    });
    return { part: { reads: new Set([column]), over }, placeless: !owner };
  }

  /** Adds a source that is a query. */
  private query(statement: Statement, outer: Laws): Contribution {
    const { compiler } = this;
    const { select, limit, offset, order, sources } = statement;
    if (!select && !limit && !offset) {
      if (order.length > 0 || sources.some(({ optional }) => optional)) return this.lateral(statement, outer);
      const since = compiler.reads.length;
      const added = this.add(statement, lawsWithin(statement, outer));
      for (const { within } of compiler.reads.slice(since)) within.push(statement);
      return added;
    }
    const first = compiler.names.length;
    const { constants } = this.outer;
    const block = this.compileBlock(statement, { slots: constants, constants, laws: outer });
    if (select) for (const column of block.slots.values()) if (column >= first) compiler.dropPlace(column);
    this.tree.add(first, { node: block.node });
    this.bind(block.slots, outer);
    if (!select) return block;
    // Rows with `select` have no node, so a record of their columns serves as the term.
    const term = this.tree.record(block.slots);
    return { ...block, term };
  }

  /**
   * Adds a query that is run for each row of the sources before it. With `optional` it is a left join, unless the query
   * binds a slot for which `optional.unless` is true.
   */
  private lateral(statement: Statement, laws: Laws, optional?: { unless: (slot: string) => boolean }): Contribution {
    const { compiler } = this;
    const first = compiler.names.length;
    const since = compiler.reads.length;
    const { subquery, block } = compiler.compileSubquery(compiler, "join", statement, this.names(laws));
    if (optional) compiler.markBarrier(since, "optional");
    const mayBeAbsent = !!optional && ![...block.slots.keys()].some(optional.unless);
    const over = (input: PlanNode): PlanNode => ({ op: "lateral", input, subquery, optional: mayBeAbsent });
    this.tree.add(first, { reads: subquery.parameters.columns, over, last: !!optional });
    for (const [name, column] of block.slots) if (!this.slots.has(name)) this.slots.set(name, column);
    return block;
  }

  private condition(syntax: Syntax, names: Names): void {
    if (this.readsCycle(syntax)) return this.tree.finally(this.branches(syntax, names));
    const condition = compileCondition(this.compiler, syntax, names);
    const relationships = relationshipsOf(this.compiler, condition, names, (value) =>
      this.tree.columnOf(value, names.slots),
    );
    this.tree.where({ ...condition, comparisons: parameterComparisons(relationships) }, relationships);
  }

  private readsCycle(syntax: Syntax): boolean {
    const queries = this.compiler.environment?.cycle?.queries;
    return !!queries && [...underAndOr(syntax)].some((part) => part.type === "branch" && queries.has(part.query!));
  }

  /**
   * A condition with an `exists` that reads its own cycle. A fact must know which facts it is derived from, so the
   * `exists` becomes a join, and an `or` around it a union.
   */
  private branches(syntax: Syntax, names: Names, counter = { branches: 0 }): (input: PlanNode) => PlanNode {
    const { compiler } = this;
    if (!this.readsCycle(syntax)) {
      const conditions = [compiler.useInputsOf(compileCondition(compiler, syntax, names))];
      return (input) => ({ op: "filter", input, conditions });
    }
    if (!isCall(syntax, "and", 2) && !isCall(syntax, "or", 2)) {
      const { query } = syntax as Syntax & { query: Statement };
      const { subquery } = compiler.compileSubquery(compiler, "join", query, { ...names, constants: names.slots });
      return (input) => ({ op: "lateral", input, subquery, optional: false });
    }
    if (++counter.branches > MAX_BRANCHES) {
      const hint = "give the view one definition for each alternative";
      throw compiler.fault(syntax.at, "bad-view", "This guard has too many ways into its cycle.", hint);
    }
    const [left, right] = syntax.children.map((child) => this.branches(child, names, counter));
    if (syntax.head === "and") return (input) => right(left(input));
    const tag = compiler.column();
    return (input) => ({ op: "union", inputs: [left(input), right(input)], tag });
  }

  /** Refuses a source that depends on an optional one without being optional itself. */
  private checkLeftSlots(source: SourceSyntax, all: readonly SourceSyntax[]): void {
    const value = source.under ?? source.in;
    const left = all.slice(0, all.indexOf(source)).filter(({ optional }) => optional);
    if (!value || left.length === 0) return;
    const optional = new Set(left.flatMap(({ pattern }) => (pattern ? slotNamesIn(pattern) : [])));
    const name = slotNamesIn(value).find((name) => optional.has(name) && !this.slots.has(name));
    if (name === undefined) return;
    const reason = `?${name} comes from an optional source, and those are joined after the others.`;
    throw this.compiler.fault(value.at, "unbound-slot", reason, "make this source optional too");
  }
}

/** The names of the slots that stand in a pattern or a value. */
export function slotNamesIn(root: Syntax): string[] {
  return [...usesIn(root).keys()].flatMap((part) => {
    if (part.type === "slot" || part.type === "bind" || part.type === "sequence") return part.name ?? [];
    if (part.type !== "branch") return [];
    const fields = part.fields.filter((_, i) => part.forms?.[i] === "slot") as string[];
    return part.headIsSlot ? [part.head, ...fields] : fields;
  });
}

/** The parts of a guard that stand under nothing but `and` and `or`. */
function underAndOr(guard: Syntax | undefined): Set<Syntax> {
  const parts = new Set(guard ? [guard] : []);
  for (const part of parts) {
    if (isCall(part, "and", 2) || isCall(part, "or", 2)) for (const child of part.children) parts.add(child);
  }
  return parts;
}
