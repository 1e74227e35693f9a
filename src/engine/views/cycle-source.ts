import type { FactsNode } from "../../query/plan/logical";
import type { Flow } from "../flow";
import type { Emit, Request, Visit } from "../operator";
import { FactSource } from "./fact-source";
import { ACTIVE, type Relation } from "./facts/relation";

/** In a view's rule: the facts of a relation that is being computed with it. Each round pushes those of the last. */
export class CycleSource extends FactSource {
  constructor(
    node: FactsNode,
    flow: Flow,
    columns: readonly number[],
    private readonly relation: Relation,
  ) {
    super(node, flow, columns);
  }

  fetch({ bounds }: Request, visit: Visit): boolean {
    const { positions, values } = this.known(bounds);
    return this.relation.lookUp(positions, values, ACTIVE).some((row) => this.read(row, visit));
  }

  drain(emit: Emit): void {
    const { delta, deltaSign } = this.relation;
    if (delta.length === 0) return;
    const visit: Visit = (tuple) => (emit(tuple, deltaSign), false);
    for (let i = 0; i < delta.length; i++) this.read(delta[i], visit);
  }

  estimate({ bounds }: Request): number {
    const { positions, values } = this.known(bounds);
    return this.relation.count(positions, values);
  }

  sorts(): number {
    return 0;
  }

  private read(row: number, visit: Visit): boolean {
    const { relation, node } = this;
    const tuple = this.blank();
    for (let i = 0; i < node.args.length; i++) tuple[node.args[i]] = relation.value(row, i);
    tuple[node.rank] = relation.rank(row);
    return this.match(tuple, visit);
  }
}
