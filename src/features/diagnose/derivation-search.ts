import { Buckets } from "../../dag/buckets";
import { list } from "../../dag/build";
import { equal } from "../../dag/equality";
import type { Term } from "../../dag/term";
import { compareTerms } from "../../dag/value/value";
import { isComputed } from "../../engine/evaluation";
import { Flow, type Runtime } from "../../engine/flow";
import { Planner } from "../../engine/planner";
import type { RowSite } from "../../engine/rows/row";
import type { Tuple } from "../../engine/tuple";
import { overBudget } from "../../query/match/state";
import { compileSubquery } from "../../query/plan/block";
import { Compiler, type Cycle, type Environment } from "../../query/plan/compiler";
import {
  type ComputedView,
  type FactsNode,
  inputsOf,
  type MatchNode,
  type PlanNode,
  type View,
} from "../../query/plan/logical";
import { noNames } from "../../query/plan/plan";
import { showAlong } from "../../query/plan/show";
import type { Catalog } from "../../query/plan/views/catalog";
import type { Clause, Definition } from "../../query/plan/views/definition";
import { isDemandable } from "../../query/plan/views/demand";
import { freshSlot, guardedBy, slotName } from "../../query/plan/views/synthesis";
import { callSyntax } from "../../query/syntax/precedence";
import type { DerivationStep } from "../../store/diagnosis";
import type { Place } from "../../table/place";
import { SortedList } from "../../table/sorted-list";

/** A fact, and the view that has it. */
interface Fact {
  readonly fact: Term;
  readonly view: View;
}

/** A fact that a derivation may need. */
interface Goal extends Fact {
  /** Where its view is defined, or for a path source, where its edges are looked up. */
  readonly catalog: Catalog;
  /** The derivations that have it among their premises, once for each time. */
  readonly uses: Derivation[];
  /** Its shortest derivation, once that is known. */
  best?: Derivation;
}

interface Derivation extends Omit<DerivationStep, "premises" | "fact"> {
  readonly goal: Goal;
  readonly premises: readonly Goal[];
  /**
   * `missing` counts the premises without a derivation so far. `size` is this step, plus the steps of the other
   * premises.
   */
  missing: number;
  size: number;
}

/** What a row has matched. */
interface Grounds {
  readonly facts: readonly Fact[];
  readonly sites: readonly RowSite[];
}

/** One way in which a fact follows. */
type Way = Grounds & { readonly definition: string };

/** The rows of one definition that could give a fact. */
type RowFinder = (fact: Term) => (Grounds & { readonly args: readonly (Term | undefined)[] })[];

/** One of the shortest derivations of a fact that holds, with the fact itself last. */
export function shortestDerivation(
  fact: Fact,
  catalog: Catalog,
  environment: Environment,
  runtime: Runtime,
): DerivationStep[] {
  return stepsTo(new Search(environment, runtime).prove(fact, catalog));
}

/** The sources whose matches the rows of a plan still show. */
export function leavesOf(node: PlanNode): (MatchNode | FactsNode)[] {
  if (node.op === "match" || node.op === "facts") return [node];
  if (node.op === "aggregate") return [];
  return [...new Set([...inputsOf(node), ...(node.op === "lateral" ? [node.subquery.plan] : [])].flatMap(leavesOf))];
}

/** The steps of a goal's derivation, each after those that it needs. */
function stepsTo(goal: Goal): DerivationStep[] {
  const [steps, numbers]: [DerivationStep[], Map<Goal, number>] = [[], new Map()];
  for (const pending = [goal]; pending.length > 0;) {
    const next = pending.at(-1)!;
    const { definition, premises, sites } = next.best!;
    const open = premises.filter((premise) => !numbers.has(premise));
    for (const premise of open.reverse()) pending.push(premise);
    if (open.length > 0 || numbers.has(pending.pop()!)) continue;
    numbers.set(
      next,
      steps.push({ fact: next.fact, definition, premises: premises.map((premise) => numbers.get(premise)!), sites }) -
        1,
    );
  }
  return steps;
}

/** Goes back from a fact through all its derivations, and then forward along the shortest, as Dijkstra's algorithm does. */
class Search {
  private readonly goals = new Buckets<Goal>();
  private readonly unexplored: Goal[] = [];
  /** The derivations whose premises all have one, the shortest last. */
  private readonly ready = new SortedList<Derivation>((a, b) => b.size - a.size);
  private readonly finders = new Map<Clause, RowFinder>();
  private steps = 0;

  constructor(
    private readonly environment: Environment,
    private readonly runtime: Runtime,
  ) {}

  prove(fact: Fact, catalog: Catalog): Goal {
    const target = this.goal(fact, catalog);
    const all: Derivation[] = [];
    for (let goal; (goal = this.unexplored.pop());) for (const derivation of this.explore(goal)) all.push(derivation);
    while (!target.best) {
      // Under `min`, a fact may have been derived from a worse fact that the view no longer has. Nothing is ready then,
      // so one such fact is taken as given, without premises.
      const next =
        this.ready.size > 0 ? this.ready.pop() : { ...all.findLast(({ goal }) => !goal.best)!, premises: [] };
      if (next.goal.best) continue;
      next.goal.best = next;
      for (const use of next.goal.uses) {
        use.size += next.size;
        if (--use.missing === 0) this.ready.add(use);
      }
    }
    return target;
  }

  private goal({ fact, view }: Fact, seenFrom: Catalog): Goal {
    const catalog = isComputed(view) ? seenFrom : seenFrom.ownerOf(view.name);
    const known = this.goals.find(fact.hash, (goal) => goal.view === view && equal(goal.fact, fact));
    if (!known) this.unexplored.push(this.goals.add(fact.hash, { fact, view, catalog, uses: [] }));
    return known ?? this.unexplored.at(-1)!;
  }

  private explore(goal: Goal): Derivation[] {
    const { fact, view, catalog } = goal;
    const ways = isComputed(view) ? [this.alongEdges(fact, view, catalog)] : this.byDefinitions(fact, catalog);
    return ways.map(({ definition, facts, sites }) => {
      const premises = facts.map((premise) => this.goal(premise, catalog));
      const derivation = { goal, definition, premises, sites, missing: premises.length, size: 1 };
      for (const { uses } of premises) uses.push(derivation);
      if (premises.length === 0) this.ready.add(derivation);
      return derivation;
    });
  }

  /** A path follows from one row for each of its edges, the cheapest. */
  private alongEdges(fact: Term, view: ComputedView, catalog: Catalog): Way {
    const { edges } = view;
    if (!this.finders.has(edges)) this.finders.set(edges, this.finderOf(edges, [0, 1], catalog, new Set()));
    const rows = view.edgesBehind(fact, this.runtime).flatMap(([from, to]) =>
      this.finders.get(edges)!(list([from, to]))
        .filter(({ args }) => !args.includes(undefined) && equal(args[0]!, from) && equal(args[1]!, to))
        .sort((a, b) => compareTerms(a.args[2], b.args[2]))
        .slice(0, 1),
    );
    return { ...together(rows), definition: `${view.name} ${showAlong(view.along)}` };
  }

  private byDefinitions(fact: Term, catalog: Catalog): Way[] {
    const definitions = catalog.definitions.get(fact.label.name)!;
    const { aggregates } = definitions[0];
    // `min` and `max` follow from one row, and the other aggregates from all the rows of their group.
    const isOneRow =
      aggregates.filter(Boolean).length < 2 && aggregates.every((each) => !each || /^m(in|ax)$/.test(each.name));
    const rows = definitions.flatMap((definition) => {
      const gives = (value: Term | undefined, i: number): boolean =>
        (aggregates[i] && !isOneRow) || (!!value && equal(value, fact.child(i)));
      const found = this.finder(definition, catalog)(fact);
      if ((this.steps += found.length) > this.runtime.budget)
        throw overBudget("Finding a derivation", this.runtime.budget);
      return found
        .filter(({ args }) => args.every(gives))
        .map((row) => ({ ...row, definition: definition.written.text }));
    });
    if (isOneRow && rows.length > 0) return rows;
    return [{ ...together(rows), definition: rows[0]?.definition ?? definitions[0].written.text }];
  }

  private finder(definition: Definition, catalog: Catalog): RowFinder {
    if (!this.finders.has(definition)) {
      const { name, args, aggregates } = definition;
      const known = [...args.keys()].filter(
        (i) => !aggregates[i] && isDemandable(args[i], definition) && args[i].type !== "leaf",
      );
      this.finders.set(definition, this.finderOf(definition, known, catalog, catalog.componentOf(name).queries));
    }
    return this.finders.get(definition)!;
  }

  /**
   * Compiles a view's clause as an inner query that is given a fact's arguments. The arguments at the positions `known`
   * must equal the fact's, which lets the query use indexes.
   */
  private finderOf(
    { args, statement }: Clause,
    known: readonly number[],
    views: Catalog,
    queries: Cycle["queries"],
  ): RowFinder {
    const cycle = { relationOf: () => undefined, queries };
    const compiler = new Compiler(statement.text, false, { ...this.environment, views, cycle }, compileSubquery);
    const given = args.map((_, i) => freshSlot(`given${i}`));
    const slots = new Map(given.map((slot) => [slotName(slot)!, compiler.column(slotName(slot))]));
    const tests = known.map((i) => callSyntax("==", [args[i], given[i]], 0));
    const select = {
      at: 0,
      distinct: false,
      columns: args.map((value, i) => ({ at: 0, name: `argument${i}·`, value })),
    };
    const { subquery, block } = compileSubquery(
      compiler,
      "join",
      { ...guardedBy(statement, tests), select },
      { ...noNames(statement, compiler.language), slots },
    );
    const leaves = leavesOf(subquery.plan);
    for (const leaf of leaves) compiler.use(leaf.term);
    compiler.finish();
    const query = new Planner(new Flow(this.runtime, compiler)).planInner(subquery);
    const rowOf = (tuple: Tuple): ReturnType<RowFinder>[number] => {
      const [facts, sites]: [Fact[], RowSite[]] = [[], []];
      for (const leaf of leaves) {
        const place = leaf.op === "match" ? (tuple[leaf.place] as Place | undefined) : undefined;
        if (place?.key !== undefined)
          sites.push({ key: place.key, path: place.path.steps(), term: tuple[leaf.term] as Term });
        if (leaf.op === "facts" && typeof leaf.view !== "number" && tuple[leaf.term])
          facts.push({ fact: tuple[leaf.term] as Term, view: leaf.view });
      }
      return { args: Array.from(block.slots.values(), (column) => tuple[column] as Term | undefined), facts, sites };
    };
    return (fact) => query.ask([undefined, ...fact.childArray()]).rows!.list.map(({ tuple }) => rowOf(tuple));
  }
}

function together(rows: readonly Grounds[]): Grounds {
  return { facts: rows.flatMap(({ facts }) => facts), sites: rows.flatMap(({ sites }) => sites) };
}
