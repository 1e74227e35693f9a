// The functions that go by rules: `normal`, `steps` and `simplest`.
import { sizeOf } from "../../dag/sharing";
import type { Term } from "../../dag/term";
import type { MatchState } from "../../query/match/state";
import type { Environment } from "../../query/plan/compiler";
import { type Arguments, type Builtin, type Expression, fault } from "../../query/values/scope";
import { TermCache } from "../../query/values/term-cache";
import { checkSelfContained, DefinedRules, type Selection } from "./defined-rules";

/** The nodes that `simplest` may add, unless its second argument says otherwise. */
const DEFAULT_NODES = 10_000;

/** The results of `steps`, by the rules and then by term. */
const traces = new TermCache<Term>();
/** The results of `simplest`, by the rules and then by term, each with the limit on nodes that it was found within. */
const simplestForms = new TermCache<{ readonly nodes: number; readonly term: Term }>();

const NORMAL: Builtin = {
  usage: "normal(template)",
  quotes: true,
  need: "normal",
  compile(args) {
    // In a rule's guard, `normal` goes by the rules that were given to `rewrite` or `normalize`, which may not be the
    // store's. The caller puts them into the match's context.
    if (args.scope.isRule) return ofTemplate(args, "any", (term, { context }) => context.normal(term));
    const rules = rulesFor(args, "directed");
    return ofTemplate(args, "any", (term, state) => rules!.normal(term, state));
  },
};

const STEPS: Builtin = {
  usage: "steps(template)",
  quotes: true,
  need: "rules",
  compile(args) {
    const rules = rulesFor(args, "directed");
    return ofTemplate(args, "compound", (term, state) => {
      const known = traces.get(rules!, term);
      if (known) return known;
      const steps = rules!.steps(term, state);
      return traces.set(rules!, term, steps, steps.weight);
    });
  },
};

const SIMPLEST: Builtin = {
  usage: "simplest(template), or simplest(template, nodes)",
  arity: [1, 2],
  quotes: true,
  need: "rules",
  compile(args) {
    const rules = rulesFor(args, "all");
    rules?.equations();
    const nodesIn = args.syntax.length > 1 ? nodesArgument(args) : () => DEFAULT_NODES;
    return ofTemplate(args, "any", (term, state) => {
      const nodes = nodesIn(state);
      if (nodes === undefined) return undefined;
      const known = simplestForms.get(rules!, term);
      if (known?.nodes === nodes) return known.term;
      const simplest = rules!.simplest(term, nodes, state);
      return simplestForms.set(rules!, term, { nodes, term: simplest }, sizeOf(simplest)).term;
    });
  },
};

export const RULE_FUNCTIONS: readonly Builtin[] = [NORMAL, STEPS, SIMPLEST];

/** The store's rules, as far as the call uses them. Undefined while a text is only checked, and will not run. */
function rulesFor({ scope, call }: Arguments, selection: Selection): DefinedRules | undefined {
  const environment = scope.environment as Environment | undefined;
  if (!environment?.parameters) return undefined;
  const defined = DefinedRules.for(environment.language, environment.parameters, selection);
  checkSelfContained(defined.rules, call.head);
  return defined;
}

/** A function of the term that the first argument builds. Outside a rule, a slot of the wrong kind gives no value. */
function ofTemplate(
  { template, scope }: Arguments,
  type: Expression["type"],
  compute: (term: Term, state: MatchState) => Term | undefined,
): Expression {
  const build = template(0, !scope.isRule);
  return {
    type,
    value: (state) => {
      const term = build(state);
      return term && compute(term, state);
    },
  };
}

function nodesArgument({ number, scope, syntax }: Arguments): (state: MatchState) => number | undefined {
  const numberIn = number(1);
  return (state) => {
    const nodes = numberIn(state);
    if (!nodes || (nodes.isInteger && nodes.sign >= 0)) return nodes?.truncated();
    const reason = `simplest takes a whole number of nodes that it may add, and this is ${nodes.toTerm()}.`;
    throw fault(scope, syntax[1], "bad-guard", reason, "write simplest(?f, 1000)");
  };
}
