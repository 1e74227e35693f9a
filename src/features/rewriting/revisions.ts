import { globTest } from "../../dag/glob";
import { indexOfStep, type Path, type Step } from "../../dag/path";
import { copy } from "../../dag/sharing";
import type { Term } from "../../dag/term";
import { Flow, load, locate, waysOf } from "../../engine/flow";
import { eachTuple } from "../../engine/once/execution";
import type { StoreRuntime } from "../../engine/runtime";
import type { Detail } from "../../engine/tuple";
import { NONE } from "../../query/match/pattern";
import { Site } from "../../query/match/site";
import { FIRST_ROW, limited } from "../../query/plan/clauses/limit";
import type { Plan } from "../../query/plan/plan";
import { PathNode, type Place } from "../../table/place";
import type { Snapshot } from "../../table/snapshot";
import type { LeftAlone } from "./left-alone";
import { Normalizer } from "./normalize/normalizer";
import { Pass } from "./pass";
import { replacement } from "./replacement";
import { rewriteOf, type Rule } from "./rule";
import { DEFAULT_LIMIT } from "./normalize/step-counter";

/** A root's new term. All are worked out before any is written, since matching reads the store. */
interface Revision {
  readonly key: string;
  readonly term: Term;
  readonly path: Path;
}

export interface Outcome {
  readonly revisions: Revision[];
  readonly leftAlone: LeftAlone[];
}

/** One pass of a rule over the store. */
export function rewritten(plan: Plan, rules: readonly Rule[], runtime: StoreRuntime): Outcome & { rewrites: number } {
  const normalizer = new Normalizer(rules, DEFAULT_LIMIT, runtime, runtime.meter, runtime.budget);
  runtime.normal = (term) => normalizer.normalize(undefined, term) ?? term;
  const state = new Flow(runtime, plan.layout).state(runtime);
  const rule = rewriteOf(plan);
  const [first] = plan.sites;
  const own = new Set(first.source.slots);
  const sites = new Sites(runtime.snapshot);
  const passes = new Map<Site, Pass>();
  // Only the first match at a node is used.
  const node = plan.node === plan.onlySource ? { ...first, window: FIRST_ROW } : plan.node;
  eachTuple(runtime, plan, limited({ ...plan, node }), [first.detail, ...own], (tuple) => {
    const site = sites.at(tuple[first.place] as Place);
    if (!passes.has(site.top)) passes.set(site.top, new Pass(site.top, rule.code));
    passes.get(site.top)!.add(site, (image) => {
      load(state, tuple);
      for (const source of plan.template!.placed) locate(state, source, waysOf(source, tuple)[0]);
      // What a later source has bound comes from elsewhere, and is copied.
      return replacement(rule, site.term, (tuple[first.detail] as Detail).match.chain, state, (value, slot) =>
        slot === NONE || own.has(slot) ? image(value) : copy(value),
      );
    });
    return false;
  });
  const revisions = Array.from(passes, ([{ key }, pass]) => ({ key, term: pass.run(), path: pass.path() }));
  const all = [...passes.values()];
  const leftAlone = all.flatMap((pass) => pass.leftAlone);
  return { revisions, leftAlone, rewrites: all.reduce((sum, { rewrites }) => sum + rewrites, 0) };
}

/** Gives one site for each place, however many searches have led to it. */
class Sites {
  private readonly tops = new Map<string, Site>();
  private readonly children = new Map<Site, Map<Step, Site>>();
  /** The sites of the paths that have been followed in the root in hand. */
  private known = new Map<PathNode, Site>();

  constructor(private readonly snapshot: Snapshot) {}

  at({ key, path }: Place): Site {
    if (!this.tops.has(key!)) this.tops.set(key!, new Site(this.snapshot.get(key!)!.term, undefined, key!));
    if (this.known.get(PathNode.TOP)?.key !== key) this.known = new Map([[PathNode.TOP, this.tops.get(key!)!]]);
    const pending: PathNode[] = [];
    for (let node = path; !this.known.has(node); node = node.parent!) pending.push(node);
    for (const node of pending.reverse()) this.known.set(node, this.child(this.known.get(node.parent!)!, node.step));
    return this.known.get(path)!;
  }

  private child(parent: Site, step: Step): Site {
    const children = this.children.get(parent) ?? new Map<Step, Site>();
    if (!children.has(step))
      this.children.set(parent, children.set(step, parent.child(indexOfStep(parent.term, step))));
    return children.get(step)!;
  }
}

/** The normal forms of the roots that the rules touch. */
export function normalized(
  rules: readonly Rule[],
  limit: number,
  from: string,
  runtime: StoreRuntime,
): Outcome & { steps: number } {
  const normalizer = new Normalizer(rules, limit, runtime, runtime.meter, runtime.budget);
  const takes = globTest(from);
  const revisions: Revision[] = [];
  const leftAlone: LeftAlone[] = [];
  for (const { key, term } of runtime.snapshot.ordered()) {
    if (!takes(key)) continue;
    const normal = normalizer.normalize(key, term);
    for (const match of normalizer.leftAlone.in(key, term, normal)) leftAlone.push(match);
    if (normal) revisions.push({ key, term: normal, path: [] });
  }
  return { revisions, leftAlone, steps: normalizer.steps };
}
