import type { LivedagError } from "../../dag/error";
import { showPath } from "../../dag/path";
import { closest } from "../../dag/suggestion";
import type { Term } from "../../dag/term";
import { showName } from "../../dag/text/printer";
import { isComputed } from "../../engine/evaluation";
import type { Runtime } from "../../engine/flow";
import { eachTuple } from "../../engine/once/execution";
import { limited } from "../../query/plan/clauses/limit";
import type { Environment } from "../../query/plan/compiler";
import type { View } from "../../query/plan/logical";
import type { Plan } from "../../query/plan/plan";
import { brief, showAlong, showWholePattern } from "../../query/plan/show";
import type { Catalog } from "../../query/plan/views/catalog";
import { faultAt, type Statement } from "../../query/syntax/syntax";
import type { FactDiagnosis } from "../../store/diagnosis";
import { counted } from "./counted";
import { leavesOf, shortestDerivation } from "./derivation-search";

/** The most stored nodes and premises that the text names in one step. */
const MAX_SHOWN = 6;

/** Explains the first fact that a query of one view matches. */
export function whyFact(plan: Plan, catalog: Catalog, environment: Environment, runtime: Runtime): FactDiagnosis {
  const { sources, select } = plan.statement;
  const [node] = leavesOf(plan.unlimited);
  if (sources.length !== 1 || select || node?.op !== "facts") throw notAFact(plan.statement, catalog);
  const view = node.view as View;
  let fact: Term | undefined;
  eachTuple(runtime, plan, limited(plan, 1), [node.term], (tuple) => !!(fact = tuple[node.term] as Term));
  if (!fact) {
    const text = whyAbsent(showWholePattern(node.source.pattern, plan.layout.names), view, catalog);
    return { holds: false, derivation: [], text };
  }
  const derivation = shortestDerivation({ fact, view }, catalog, environment, runtime);
  const lines = derivation.map(({ fact, premises, sites }, i) => {
    const reasons = [
      ...premises.map((premise) => `step ${premise + 1}`),
      ...sites.map(({ key, path, term }) => `${brief(term)} at ${key}${path.length > 0 ? ` ${showPath(path)}` : ""}`),
    ];
    const shown =
      reasons.length > MAX_SHOWN
        ? [...reasons.slice(0, MAX_SHOWN - 1), `${reasons.length - MAX_SHOWN + 1} more`]
        : reasons;
    return `${String(i + 1).padStart(String(derivation.length).length)}. ${brief(fact)}, from ${shown.join(" and ") || "its definition"}`;
  });
  return {
    holds: true,
    derivation,
    text: [`${brief(fact)} holds, in ${counted(lines.length, "step")}:`, ...lines].join("\n"),
  };
}

function whyAbsent(pattern: string, view: View, catalog: Catalog): string {
  if (isComputed(view)) return `There is no fact ${pattern} ${showAlong(view.along)}. ${view.meaning}`;
  const aggregate = catalog.ownerOf(view.name).definitions.get(view.name)![0].aggregates.find(Boolean);
  return aggregate
    ? `The view has no fact ${pattern}. It keeps only the ${aggregate.name} of each group.`
    : `No definition of the view gives ${pattern}.`;
}

function notAFact({ text, sources: [{ at, pattern }] }: Statement, { definitions }: Catalog): LivedagError {
  const refusal = (hint: string): LivedagError => faultAt(text, at, "bad-view", "This is not a fact of a view.", hint);
  const head = pattern?.type === "branch" ? pattern.head : pattern?.type === "leaf" ? pattern.term.label.name : "";
  if (definitions.has(head))
    return refusal(`ask for one fact, ${showName(head)}(…), with no other source and no select`);
  const near = closest(head, definitions.keys());
  if (near) return refusal(`did you mean ${showName(near)}?`);
  const views = [...definitions.keys()].map(showName).join(", ");
  return refusal(`${views ? `the views are ${views}` : "no view is defined"}; for a stored node, give why its key`);
}
