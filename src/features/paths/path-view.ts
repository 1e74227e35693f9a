import type { Term } from "../../dag/term";
import { Rational } from "../../dag/value/rational";
import type { Evaluation } from "../../engine/evaluation";
import type { Dependent, Runtime } from "../../engine/flow";
import { withoutBinders } from "../../query/match/pattern";
import type { ParameterValues } from "../../query/match/state";
import type { ComputedView, EdgeSpec, FactsNode } from "../../query/plan/logical";
import type { Signature } from "../../query/plan/specialization";
import type { Along } from "../../query/syntax/syntax";
import { PathEvaluation, type Problem } from "./evaluation";
import { Budget } from "./graph/budget";
import { type Edges, levelAbove } from "./graph/edges";
import { Explorer } from "./graph/explorer";
import { PATH_KINDS, type PathKind, type Shortcuts } from "./kinds";
import type { Solver, Workspace } from "./solver";
import type { Edge } from "./witness";

/** A path source as it was compiled. */
export interface PathSource extends Pick<ComputedView, "name" | "along" | "edges"> {
  readonly graph: Edges;
  /** What follows `within`: a number, or the name of a parameter. */
  readonly limit: Term | string | undefined;
}

/** The position of the list of a path's nodes. */
const NODES = 3;

/** The facts of one path source. */
export class PathView implements ComputedView, Problem {
  readonly name: string;
  readonly arity: number;
  readonly signature: Signature;
  readonly recursive = true;
  readonly level: number;
  readonly along: Along;
  readonly edges: ComputedView["edges"];
  readonly inputs: readonly EdgeSpec[];
  readonly graph: Edges;
  readonly meaning: string;
  readonly advice: string;
  private readonly kind: PathKind;
  /**
   * The views that `forSource` has made. They are kept, since two readers share their facts only if they read the same
   * object.
   */
  private readonly variants = new Map<string, PathView>();

  constructor(
    private readonly source: PathSource,
    private readonly shortcuts: Shortcuts = { closed: false, listsNodes: true },
  ) {
    ({ name: this.name, along: this.along, edges: this.edges, graph: this.graph } = source);
    this.kind = PATH_KINDS.get(source.name)!;
    ({ arity: this.arity, meaning: this.meaning, advice: this.advice } = this.kind);
    const { graph, limit } = source;
    const names = new Set([...graph.signature.names, ...(typeof limit === "string" ? [limit] : [])]);
    this.signature = { ...graph.signature, names: [...names] };
    this.level = levelAbove(graph.level);
    this.inputs = graph.inputs;
  }

  narrowing(known: readonly number[]): readonly number[] {
    const ends = known.filter((position) => position < 2);
    return this.kind.hasEnds && !this.shortcuts.closed ? ends : ends.slice(0, 1);
  }

  forSource(node: FactsNode, isRead: (column: number) => boolean): ComputedView {
    const { pattern, laws } = node.source;
    const call = withoutBinders(pattern);
    if (!this.kind.hasEnds || call.type !== "shape" || laws.any) return this;
    const [from, to] = call.children;
    const closed = from.type === "slot" && to?.type === "slot" && from.slot === to.slot;
    // `paths` needs each list of nodes to tell two paths between the same ends apart. `shortest` can skip a list that
    // nothing reads.
    const isOpen = node.direct && /^(slot|any)$/.test(call.children[NODES]?.type);
    const listsNodes = this.name !== "shortest" || !isOpen || isRead(node.args[NODES]) || isRead(node.term);
    const key = `${closed} ${listsNodes}`;
    if (!this.variants.has(key)) this.variants.set(key, new PathView(this.source, { closed, listsNodes }));
    return this.variants.get(key)!;
  }

  evaluate(bound: readonly number[], runtime: Runtime, owner: Dependent): Evaluation {
    return new PathEvaluation(this, bound, runtime, owner);
  }

  within(parameters: ParameterValues): number {
    const { limit } = this.source;
    if (limit === undefined) return Infinity;
    return Rational.of(typeof limit === "string" ? parameters.get(limit)! : limit)!.truncated();
  }

  solver(workspace: Workspace): Solver {
    return this.kind.solver(workspace, this.shortcuts);
  }

  method(bound: readonly number[]): string {
    if (!this.shortcuts.closed) return this.kind.method(bound.length);
    const isLinear = this.name === "reach" && bound.length === 0 && this.source.limit === undefined;
    return isLinear ? PATH_KINDS.get("strong_component")!.method(0) : this.kind.method(2);
  }

  edgesBehind(fact: Term, runtime: Runtime): Edge[] {
    const explorer = new Explorer(this.graph, runtime, runtime.parameters, new Budget(runtime, this));
    return this.kind.witness(fact.children, explorer);
  }
}
