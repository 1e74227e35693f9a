import { string } from "../../dag/build";
import { LivedagError, quote } from "../../dag/error";
import { follow, partAt, type Path, showPath } from "../../dag/path";
import { Flow } from "../../engine/flow";
import { eachTuple } from "../../engine/once/execution";
import type { Operator } from "../../engine/operator";
import { bindingsOf } from "../../engine/rows/row";
import { StoreRuntime } from "../../engine/runtime";
import { MatchSource } from "../../engine/sources/match-source";
import type { Tuple } from "../../engine/tuple";
import type { Site } from "../../query/match/site";
import { FIRST_ROW, limited } from "../../query/plan/clauses/limit";
import type { Environment } from "../../query/plan/compiler";
import type { MatchNode, PlanNode, TopNode } from "../../query/plan/logical";
import { type Plan, planOf } from "../../query/plan/plan";
import { brief, showStatement, showSyntax } from "../../query/plan/show";
import { hasLaws, slotName } from "../../query/plan/views/synthesis";
import { callSyntax } from "../../query/syntax/precedence";
import { conjuncts, faultAt, type Statement, statementOf, type Syntax, usesIn } from "../../query/syntax/syntax";
import type { Diagnosis } from "../../store/diagnosis";
import { Cursor } from "../../table/cursor";
import type { Place } from "../../table/place";
import type { Root } from "../../table/root";
import { firstMismatch } from "./mismatch";
import { remediesOf } from "./remedy";

/** A runtime in which one source is tried at one node alone, whatever its scope. */
class AtOneNode extends StoreRuntime {
  constructor(
    { snapshot, indexes, meter, budget, parameters }: StoreRuntime,
    private readonly node: MatchNode,
    private readonly cursor: Cursor,
    private readonly isOnlySource: boolean,
  ) {
    super(snapshot, indexes, meter, budget);
    this.parameters = parameters;
  }

  override source(node: MatchNode, flow: Flow, columns: readonly number[], counted: boolean): Operator {
    if (node !== this.node) return super.source(node, flow, columns, counted);
    const source = new MatchSource(
      { ...node, window: this.isOnlySource ? FIRST_ROW : undefined },
      flow,
      columns,
      this,
      counted,
    );
    return {
      fetch: (_, visit) => source.changedAt(this.cursor, undefined, visit),
      drain: () => {},
      estimate: () => 0,
      sorts: () => 0,
    };
  }
}

/** The first row of a query at a node. */
type Found = readonly [Plan, Tuple];

/** Finds out why a query has no row at a node, by asking smaller and looser queries. */
export class Diagnoser {
  private readonly site: Cursor;
  /** The query up to its guard. What `select` makes of rows has no place. */
  private readonly plan: Plan;

  constructor(
    private readonly asked: Plan,
    private readonly environment: Environment,
    private readonly runtime: StoreRuntime,
    root: Root,
    path: Path,
  ) {
    const { statement } = asked;
    this.site = follow(root.term, path).indexes.reduce((site, index) => site.child(index), Cursor.atTop(root));
    this.plan = statement.select
      ? planOf({ ...statement, select: undefined, order: [], limit: undefined, offset: undefined }, environment)
      : asked;
    if (this.plan.sites.length > 0) return;
    const hint =
      "for a fact of a view, ask why without a key, as in why needs(app, openssl); in a program, call whyFact";
    throw faultAt(
      statement.text,
      statement.sources[0].at,
      "bad-pattern",
      "This source matches no node of the store.",
      hint,
    );
  }

  diagnosis(): Diagnosis {
    const { plan, site } = this;
    const { source } = plan.sites[0];
    if (source.takesKey?.(site.key) === false) {
      return this.failure(site, `the key ${quote(site.key)} is not among those of from ${quote(source.glob!)}`);
    }
    if (source.atRoot && site.depth > 0) return this.failure(site, "the node is no root, and the query says at root");
    if (source.laws.isLink(site)) {
      const head = source.laws.chainHeadOf(site.parent!.term);
      return this.failure(
        site,
        `the node is part of a longer chain of ${head}, and only the whole chain is a place to match`,
      );
    }
    const found = this.firstAt(plan);
    if (!found) return this.cause();
    return { matches: true, path: site.path(), reason: `It matches${given(found)}.`, hint: this.hidden() };
  }

  /** A hint if `having`, `limit` or `offset` may keep the node's rows out of the answer, although the node matches. */
  private hidden(): string | undefined {
    const { plan, site, asked } = this;
    if (asked.statement.select?.having) return "having may still leave its rows out";
    if (!ownTopOf(plan)) return undefined;
    const [first, here] = [plan.sites[0], site.place(0)];
    let shown = false;
    eachTuple(this.runtime, plan, plan.node, [first.term], (tuple) => {
      const place = tuple[first.place] as Place;
      return (shown =
        place.isAt(here) || (site.term.pinned && place.key === here.key && tuple[first.term] === site.term));
    });
    const { offset, limits } = plan.window;
    const clauses = [limits.length > 0 && `past limit ${limits[0]}`, offset !== 0 && `before offset ${offset}`];
    return shown ? undefined : `its rows lie ${clauses.filter(Boolean).join(" or ")}`;
  }

  private firstAt(plan: Plan): Found | undefined {
    const [first] = plan.sites;
    const rows = withoutLimit(plan);
    const runtime = new AtOneNode(this.runtime, first, this.site, plan.onlySource !== undefined);
    let found: Found | undefined;
    eachTuple(runtime, plan, rows, [...plan.slots.values()], (tuple) => !!(found = [plan, tuple]));
    return found;
  }

  private cause(): Diagnosis {
    const { plan, site } = this;
    const mismatch = firstMismatch(plan, site, new Flow(this.runtime, plan.layout).state());
    if (mismatch) return this.failure(mismatch.site, mismatch.clause, this.remedy());
    const { sources, guard, text } = plan.statement;
    let statement: Statement = { ...plan.statement, guard: undefined, order: [] };
    let last: Found | undefined;
    const holds = (changed: Statement): boolean => {
      const found = this.firstAt(planOf((statement = changed), this.environment));
      last = found ?? last;
      return found !== undefined;
    };
    const required = sources.filter(({ optional }) => !optional);
    for (const [i, source] of required.entries()) {
      if (holds({ ...statement, sources: required.slice(0, i + 1) })) continue;
      const clause = last
        ? `the first ${i > 1 ? `${i} patterns match` : "pattern matches"}${given(last)}, but nothing that agrees matches ${showStatement(statementOf(text, [source]))}`
        : source.query
          ? "the pattern matches, but the query in parentheses has no row there"
          : "the term has the pattern's shape, but under strict it must share the same nodes too";
      return this.failure(site, clause, this.remedy());
    }
    if (required.length < sources.length) holds({ ...statement, sources });
    const failed = conjuncts(guard).find(
      (next) =>
        !holds({ ...statement, guard: statement.guard ? callSyntax("and", [statement.guard, next], next.at) : next }),
    );
    if (!failed) return this.failure(site, "the term has the pattern's shape, but its parts do not all fit together");
    return this.failure(
      site,
      `the pattern matches, but ${showSyntax(failed)} is false${given(last!, failed)}`,
      this.remedy(),
    );
  }

  private failure(site: Site, clause: string, hint?: string): Diagnosis {
    const path = site.path();
    return { matches: false, path, reason: `At ${path.length > 0 ? showPath(path) : "the root"}, ${clause}.`, hint };
  }

  private remedy(): string | undefined {
    const { statement, sites, needs } = this.plan;
    const [first] = statement.sources;
    try {
      // A pattern built by hand has no text to change.
      for (const [changed, hint] of first?.pattern ? remediesOf(statement) : []) {
        // A store without the feature `laws` cannot try them.
        if (hasLaws(changed) && !this.environment.language.theory) continue;
        if (this.firstAt(planOf(changed, this.environment))) return hint;
      }
      return statement.sources.length > 1 || sites.length > 1 || needs.has("query") ? undefined : this.elsewhere();
    } catch (error) {
      // A looser query may explode, or have no meaning, where the user's does not. A hint is not worth an error.
      if (!(error instanceof LivedagError && ["step-budget", "bad-pattern", "bad-view"].includes(error.code)))
        throw error;
      return undefined;
    }
  }

  /** Where else in its root a query of one pattern matches. */
  private elsewhere(): string | undefined {
    const { statement } = this.plan;
    const [first] = statement.sources;
    const from = { type: "leaf", at: 0, term: string(this.site.key.replaceAll("*", "\\*")) } as const;
    const plan = first?.pattern
      ? planOf({ ...statement, sources: [{ ...first, from }], order: [], offset: undefined }, this.environment)
      : this.plan;
    let path: Path | undefined;
    eachTuple(this.runtime, plan, limited(plan), [], (tuple) => {
      const place = tuple[plan.sites[0].place] as Place;
      return place.key === this.site.key && !!(path = place.path.steps());
    });
    return path && `it does match at ${showPath(path)}`;
  }
}

/** The values of a row's slots; with a `test`, only of the slots and the fields that it reads. */
function given([{ slots }, tuple]: Found, test?: Syntax): string {
  const parts = test ? [...usesIn(test).keys()] : [];
  const fields = parts.filter((part) => part.type === "field");
  const whole = parts.filter((part) => !fields.some(({ record }) => record === part)).map(slotName);
  const values = Object.entries(bindingsOf([...slots], tuple)).flatMap(([name, value]) => [
    ...(!test || whole.includes(name) ? [`?${name} = ${brief(value)}`] : []),
    ...fields
      .filter(({ record }) => slotName(record) === name)
      .map((field) => {
        const part = partAt(value, field.path);
        return part ? `${showSyntax(field)} = ${brief(part)}` : `no ${showSyntax(field)}`;
      }),
  ]);
  return values.length === 0 ? "" : ` with ${[...new Set(values)].join(", ")}`;
}

/**
 * The plan's node that applies the query's limit. A `project` may stand above it, for columns that the order does not
 * need.
 */
function ownTopOf({ node }: Plan): TopNode | undefined {
  const top = node.op === "project" ? node.input : node;
  return top.op === "top" ? top : undefined;
}

function withoutLimit(plan: Plan): PlanNode {
  const [{ node }, top] = [plan, ownTopOf(plan)];
  return !top ? node : node.op === "project" ? { ...node, input: top.input } : top.input;
}
