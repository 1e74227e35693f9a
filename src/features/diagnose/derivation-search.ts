import { Buckets } from "../../dag/buckets";
import { call } from "../../dag/build";
import { equal } from "../../dag/equality";
import type { Term } from "../../dag/term";
import { Flow, type Runtime } from "../../engine/flow";
import { Planner } from "../../engine/planner";
import type { RowSite } from "../../engine/rows/row";
import type { Tuple } from "../../engine/tuple";
import { overBudget } from "../../query/match/state";
import { compileSubquery } from "../../query/plan/block";
import { Compiler, type Environment } from "../../query/plan/compiler";
import { type FactsNode, inputsOf, type MatchNode, type PlanNode } from "../../query/plan/logical";
import { noNames } from "../../query/plan/plan";
import type { Catalog } from "../../query/plan/views/catalog";
import type { Definition } from "../../query/plan/views/definition";
import { isDemandable } from "../../query/plan/views/demand";
import { freshSlot, guardedBy, slotName } from "../../query/plan/views/synthesis";
import { callSyntax } from "../../query/syntax/grouping";
import type { DerivationStep } from "../../store/diagnosis";
import type { Place } from "../../table/place";
import { SortedList } from "../../table/sorted-list";

/** A fact that a derivation may need. */
interface Goal {
  readonly fact: Term;
  /** Where its view is defined. One after `with` may have the name of one of the store. */
  readonly catalog: Catalog;
  /** The derivations that have it among their premises, once for each time. */
  readonly uses: Derivation[];
  /** Its shortest derivation, once that is known. */
  best?: Derivation;
}

interface Derivation extends Omit<DerivationStep, "premises" | "fact"> {
  readonly goal: Goal;
  readonly premises: readonly Goal[];
  /** How many of its premises have no derivation yet, and the number of steps that those of the others take. */
  missing: number;
  size: number;
}

/** The rows of one definition that could give a fact. */
type RowFinder = (
  fact: Term,
) => { readonly args: readonly (Term | undefined)[]; readonly facts: Term[]; readonly sites: RowSite[] }[];

/** One of the shortest derivations of a fact that holds, with the fact itself last. */
export function shortestDerivation(
  fact: Term,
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
  private readonly finders = new Map<Definition, RowFinder>();
  private steps = 0;

  constructor(
    private readonly environment: Environment,
    private readonly runtime: Runtime,
  ) {}

  prove(fact: Term, catalog: Catalog): Goal {
    const target = this.goal(fact, catalog);
    const all: Derivation[] = [];
    for (let goal; (goal = this.unexplored.pop());) for (const derivation of this.explore(goal)) all.push(derivation);
    while (!target.best) {
      // Under `min`, a fact may rest on one that has since been bettered. The search then starts from such a fact as it is.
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

  private goal(fact: Term, seenFrom: Catalog): Goal {
    const catalog = seenFrom.ownerOf(fact.label.name);
    const known = this.goals.find(fact.hash, (goal) => goal.catalog === catalog && equal(goal.fact, fact));
    if (!known) this.unexplored.push(this.goals.add(fact.hash, { fact, catalog, uses: [] }));
    return known ?? this.unexplored.at(-1)!;
  }

  private explore(goal: Goal): Derivation[] {
    const { fact, catalog } = goal;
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
    const whole = {
      definition: (rows[0] ?? { definition: definitions[0].written.text }).definition,
      facts: [],
      sites: [],
    };
    const ways =
      isOneRow && rows.length > 0
        ? rows
        : [{ ...whole, facts: rows.flatMap(({ facts }) => facts), sites: rows.flatMap(({ sites }) => sites) }];
    return ways.map(({ definition, facts, sites }) => {
      const premises = facts.map((premise) => this.goal(premise, catalog));
      const derivation = { goal, definition, premises, sites, missing: premises.length, size: 1 };
      for (const { uses } of premises) uses.push(derivation);
      if (premises.length === 0) this.ready.add(derivation);
      return derivation;
    });
  }

  /** A definition as an inner query, whose outer values are the fact's arguments. */
  private finder(definition: Definition, catalog: Catalog): RowFinder {
    if (this.finders.has(definition)) return this.finders.get(definition)!;
    const { name, args, aggregates, statement } = definition;
    const cycle = { relationOf: () => undefined, queries: catalog.componentOf(name).queries };
    const compiler = new Compiler(
      statement.text,
      false,
      { ...this.environment, views: catalog, cycle },
      compileSubquery,
    );
    const given = args.map((_, i) => freshSlot(`given${i}`));
    const slots = new Map(given.map((slot) => [slotName(slot)!, compiler.column(slotName(slot))]));
    const tests = args.flatMap((arg, i) =>
      !aggregates[i] && isDemandable(arg, definition) && arg.type !== "leaf"
        ? [callSyntax("==", [arg, given[i]], 0)]
        : [],
    );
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
    for (const leaf of leaves) if (leaf.op === "match") compiler.use(leaf.term);
    compiler.finish();
    const query = new Planner(new Flow(this.runtime, compiler)).planInner(subquery);
    const rowOf = (tuple: Tuple): ReturnType<RowFinder>[number] => {
      const [facts, sites]: [Term[], RowSite[]] = [[], []];
      for (const leaf of leaves) {
        const place = leaf.op === "match" ? (tuple[leaf.place] as Place | undefined) : undefined;
        if (place?.key !== undefined)
          sites.push({ key: place.key, path: place.path.steps(), term: tuple[leaf.term] as Term });
        if (leaf.op !== "facts" || typeof leaf.view === "number" || !leaf.args.every((column) => tuple[column]))
          continue;
        facts.push(
          call(
            leaf.view.name,
            leaf.args.map((column) => tuple[column] as Term),
          ),
        );
      }
      return { args: Array.from(block.slots.values(), (column) => tuple[column] as Term | undefined), facts, sites };
    };
    const finder: RowFinder = (fact) =>
      query.ask([undefined, ...fact.childArray()]).rows!.list.map(({ tuple }) => rowOf(tuple));
    this.finders.set(definition, finder);
    return finder;
  }
}
