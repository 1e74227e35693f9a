import type { FactsNode } from "../../query/plan/logical";
import { joinedBounds } from "../constraints";
import { ACTIVE, type Relation } from "../facts/relation";
import type { Flow, ParameterKeys } from "../flow";
import type { Emit, Request, Visit } from "../operator";
import { FactSource, type Known } from "./fact-source";

/** In a view's rule: the facts of a relation that is being computed with it. Each round reports those of the last. */
export class CycleSource extends FactSource {
  constructor(
    node: FactsNode,
    flow: Flow,
    columns: readonly number[],
    private readonly relation: Relation,
    private readonly keys: ParameterKeys | undefined,
  ) {
    super(node, flow, columns);
  }

  fetch(request: Request, visit: Visit): boolean {
    const { positions, values } = this.knownBy(request);
    return this.relation.lookUp(positions, values, ACTIVE).some((row) => this.read(row, visit));
  }

  drain(emit: Emit): void {
    const { delta, deltaSign } = this.relation;
    if (delta.length === 0) return;
    const visit: Visit = (tuple) => (emit(tuple, deltaSign), false);
    for (let i = 0; i < delta.length; i++) this.read(delta[i], visit);
  }

  estimate(request: Request): number {
    const { positions, values } = this.knownBy(request);
    return this.relation.count(positions, values);
  }

  sorts(): number {
    return 0;
  }

  private knownBy(request: Request): Known {
    const { constraints, flow, keys } = this;
    const set = flow.sets?.partitionIn(request);
    const own = keys && !set ? constraints.common : constraints.for(flow.parametersOf(set));
    return this.known(joinedBounds(own ?? [], request.bounds), set && keys!.keyOf(set));
  }

  private read(row: number, visit: Visit): boolean {
    const { relation, node, keys } = this;
    const set = keys?.setFor(relation.value(row, node.args.length));
    if (keys && !set) return false;
    const tuple = this.blank(set);
    for (let i = 0; i < node.args.length; i++) tuple[node.args[i]] = relation.value(row, i);
    tuple[node.round] = relation.round(row);
    return this.match(tuple, visit);
  }
}
