import { LivedagError, quote } from "../../dag/error";
import { follow, type Path, showPath } from "../../dag/path";
import { callSyntax } from "../../query/syntax/grouping";
import { conjuncts } from "../../query/values/guard";
import { firstMismatch } from "./mismatch";
import { type Environment, type Plan, planOf } from "../../query/plan/plan";
import { remediesOf } from "./remedy";
import { brief, showPattern, showSyntax } from "../../query/plan/show";
import { sameNode, Site } from "../../query/match/site";
import { type Statement, usesIn } from "../../query/syntax/syntax";
import { bindingsOf, type Found } from "../row";
import { Search } from "../search";
import type { Root } from "../commit/storage";

/**
 * Whether a query matches at a node, and if not, why.
 *
 * @example
 * store.why("1 + ?rest", "a").hint; // "it matches with modulo comm(+)"
 */
export interface Diagnosis {
  readonly matches: boolean;
  /** The first place where the match fails, from the root; or the node's path if it matches. */
  readonly path: Path;
  /** One sentence. */
  readonly reason: string;
  /** What would make it match, if a small change would. */
  readonly hint: string | undefined;
}

/** Finds out why a query has no row at a node, by asking smaller and looser queries. */
export class Inquiry {
  private readonly site: Site;

  constructor(
    private readonly plan: Plan,
    private readonly environment: Environment,
    private readonly search: Search,
    private readonly root: Root,
    path: Path,
  ) {
    this.site = follow(root.term, path).indexes.reduce(
      (site, index) => site.child(index),
      new Site(root.term, undefined, root.key),
    );
  }

  diagnosis(): Diagnosis {
    const { plan, site } = this;
    const [source] = plan.sources;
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
    const members = this.search.firstAt(plan, site);
    if (!members) return this.cause();
    let shown = plan.limit === Infinity;
    if (!shown) this.search.each(plan, Infinity, ([first]) => (shown ||= sameNode(first.site, site)));
    const reason = `It matches${this.given(plan, members)}.`;
    return {
      matches: true,
      path: site.path(),
      reason,
      hint: shown ? undefined : `its rows lie past limit ${plan.limit}`,
    };
  }

  private cause(): Diagnosis {
    const { plan, site } = this;
    const mismatch = firstMismatch(plan, site, this.search.state(plan.slotCount));
    if (mismatch) return this.failure(mismatch.site, mismatch.clause, this.remedy());
    const { sources, guard } = plan.statement;
    let statement: Statement = { ...plan.statement, guard: undefined, order: [] };
    let last: [Plan, readonly Found[]] | undefined;
    const holds = (changed: Statement): boolean => {
      const smaller = planOf((statement = changed), this.environment);
      const members = this.search.firstAt(smaller, site);
      if (members) last = [smaller, members];
      return members !== undefined;
    };
    for (const [i, { pattern }] of plan.sources.entries()) {
      if (holds({ ...statement, sources: sources.slice(0, i + 1) })) continue;
      const clause = last
        ? `the first ${i > 1 ? `${i} patterns match` : "pattern matches"}${this.given(...last)}, but nothing that agrees matches ${showPattern(pattern, plan.slotNames)}`
        : "the term has the pattern's shape, but under strict it must share the same nodes too";
      return this.failure(site, clause, this.remedy());
    }
    const failed = conjuncts(guard).find((next) => {
      return !holds({
        ...statement,
        guard: statement.guard ? callSyntax("and", [statement.guard, next], next.at) : next,
      });
    })!;
    const used = new Set([...usesIn(failed).keys()].map((part) => (part.type === "slot" ? part.name : "")));
    return this.failure(
      site,
      `the pattern matches, but ${showSyntax(failed)} is false${this.given(...last!, used)}`,
      this.remedy(),
    );
  }

  private failure(site: Site, clause: string, hint?: string): Diagnosis {
    const path = site.path();
    return { matches: false, path, reason: `At ${path.length > 0 ? showPath(path) : "the root"}, ${clause}.`, hint };
  }

  private given({ slots }: Plan, members: readonly Found[], only?: ReadonlySet<string>): string {
    const bindings = Object.entries(bindingsOf(slots, members)).filter(([name]) => only?.has(name) ?? true);
    return bindings.length === 0
      ? ""
      : ` with ${bindings.map(([name, value]) => `?${name} = ${brief(value)}`).join(", ")}`;
  }

  private remedy(): string | undefined {
    const { plan, site, search } = this;
    let elsewhere: Path | undefined;
    try {
      // A pattern built by hand has no text to change.
      for (const [changed, hint] of plan.statement.sources.length > 0 ? remediesOf(plan.statement) : []) {
        if (search.firstAt(planOf(changed, this.environment), site)) return hint;
      }
      if (plan.sources.length > 1 || plan.exists.length > 0) return undefined;
      const inRoot = new Search({ ...search.collection, instead: [this.root] }, search.meter, search.budget);
      inRoot.each({ ...plan, order: [] }, 1, ([first]) => (elsewhere = first.site.path()));
    } catch (error) {
      // A looser query may explode, or have no meaning, where the user's does not. A hint is not worth an error.
      if (!(error instanceof LivedagError && ["step-budget", "bad-pattern"].includes(error.code))) throw error;
    }
    return elsewhere && `it does match at ${showPath(elsewhere)}`;
  }
}
